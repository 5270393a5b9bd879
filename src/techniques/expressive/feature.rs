//! What a transition needs to know of a building or a block.

use std::sync::OnceLock;

use glam::{DVec2, DVec3, UVec4, Vec2, Vec4};

use super::records::{Role, halves, plan_bounds_m};
use crate::camera::{Camera, Relief};
use crate::scene::{BuildingOptions, FeatureType};
use crate::techniques::fixed_point::FixedPoint;
use crate::world::{BestView, Building, Part, StructureKind};

pub(crate) struct Feature {
    pub feature_type: FeatureType,
    /// Its own interest value, which does not depend on the view.
    pub interest: f32,
    /// The object that stands in for it, or else itself.
    pub group: u32,
    role: Role,
    center_m: DVec2,
    half_m: Vec2,
    /// Of its walls and its roof.
    heights_m: Vec2,
    /// See `footing.rs`; zero without a terrain.
    footing: Vec4,
    /// A landmark is kept, to find its best view when that is first needed.
    landmark: Option<Box<(Building, OnceLock<BestView>)>>,
}

impl Feature {
    /// A block has no building.
    pub(super) fn new(
        building: Option<&Building>,
        parts: &[Part],
        (role, group): (Role, u32),
        footing: Vec4,
    ) -> Self {
        let [low_m, high_m] = plan_bounds_m(parts);
        let vertices = parts.iter().flat_map(|part| &part.mesh.vertices);
        let heights_m = vertices.map(|it| Vec2::new(it.wall_m, it.roof_m));
        let landmark = building.filter(|it| it.is_landmark() && it.kind == StructureKind::Building);
        let kind = building.map_or(StructureKind::Building, |it| it.kind);
        Self {
            feature_type: landmark
                .map_or(FeatureType::ALL[kind as usize], |_| FeatureType::Landmark),
            interest: building.map_or(0.0, |it| it.interest),
            group,
            role,
            center_m: low_m.midpoint(high_m),
            half_m: (high_m - low_m).as_vec2() / 2.0,
            heights_m: heights_m
                .max_by(|a, b| a.element_sum().total_cmp(&b.element_sum()))
                .unwrap_or_default(),
            footing,
            landmark: landmark.map(|it| Box::new((it.clone(), OnceLock::new()))),
        }
    }

    /// Only a landmark has one.
    pub fn best_view(&self) -> Option<BestView> {
        self.landmark.as_deref().map(|(building, view)| *view.get_or_init(|| building.best_view()))
    }

    /// The middle of its box at its base, in the camera's ground coordinates, and its height as drawn.
    pub fn foot_and_height_m(
        &self,
        camera: &Camera,
        relief: Option<&Relief>,
        options: &BuildingOptions,
    ) -> (DVec3, f64) {
        // As `base_of` in `footing.glsl`.
        let (footing, exaggeration) =
            (self.footing.as_dvec4(), relief.map_or(0.0, |it| it.exaggeration));
        let base_m = (footing.y * exaggeration)
            .max(footing.z * exaggeration - footing.w * f64::from(options.wall_scale));
        let height_m = self.heights_m.dot(Vec2::new(options.wall_scale, options.roof_scale));
        ((self.center_m - camera.center_m).extend(base_m - camera.center_height_m), height_m.into())
    }

    /// Of a sphere round its middle that holds it, down to the lowest ground under it.
    pub fn radius_m(&self, height_m: f64, relief: Option<&Relief>) -> f64 {
        let drop_m =
            f64::from(self.footing.z - self.footing.x) * relief.map_or(0.0, |it| it.exaggeration);
        self.half_m.as_dvec2().extend(height_m / 2.0 + drop_m).length()
    }

    /// For `abstraction/objects.comp`.
    pub(super) fn record(&self, fixed_point: FixedPoint) -> UVec4 {
        let center = fixed_point.encode(self.center_m).as_uvec2();
        let kinds = self.feature_type as u32 | (self.role as u32) << 4;
        UVec4::new(center.x, center.y, halves(self.heights_m), kinds | self.group << 6)
    }
}

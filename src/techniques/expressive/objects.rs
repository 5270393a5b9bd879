//! The city as a list of things that can be told apart: blocks, then buildings, then trees.

use glam::{DVec2, Vec2};

use super::feature::Feature;
use super::records::halves;
use crate::scene::{BuildingOptions, BuildingSelector, FeatureType};
use crate::world::{BuildingId, Part, Projection};

/// Blocks and buildings, by their numbers.
#[derive(Default)]
pub(crate) struct Objects {
    /// `None` for a block.
    ids: Vec<Option<BuildingId>>,
    heights_m: Vec<f32>,
    pub(super) boxes: Vec<PartBox>,
    features: Vec<Feature>,
    /// That of each of the world's buildings, if it is drawn.
    pub(super) numbers: Vec<Option<u32>>,
    /// Where the faces of each object start.
    pub(super) first_faces: Vec<u32>,
    /// By falling interest.
    landmarks: Vec<u32>,
    /// A bit for each type that there is.
    types: u32,
}

/// An upright box round a part, turned to lie along its longest wall.
pub(super) struct PartBox {
    pub center_m: DVec2,
    pub axis: Vec2,
    pub half_m: Vec2,
    /// Of its walls and its roof.
    pub heights_m: Vec2,
    pub base_m: f32,
    pub object: u32,
}

impl Objects {
    pub(super) fn add(&mut self, id: Option<BuildingId>, parts: &[Part], feature: Feature) {
        let (object, first) = (self.len(), self.boxes.len());
        self.boxes.extend(parts.iter().filter_map(|part| PartBox::round(part, object)));
        let heights_m = self.boxes[first..].iter().map(|part| part.heights_m.element_sum());
        self.heights_m.push(heights_m.fold(0.0, f32::max));
        self.ids.push(id);
        self.types |= 1 << feature.feature_type as u32;
        self.landmarks.extend((feature.feature_type == FeatureType::Landmark).then_some(object));
        self.features.push(feature);
    }

    pub(super) fn rank_landmarks(&mut self) {
        let interest = |object: &u32| self.features[*object as usize].interest;
        self.landmarks.sort_by(|a, b| interest(b).total_cmp(&interest(a)));
    }

    pub fn features(&self) -> &[Feature] {
        &self.features
    }

    /// By its place among the world's buildings.
    pub fn feature_of(&self, building: usize) -> Option<&Feature> {
        Some(&self.features[self.numbers[building]? as usize])
    }

    /// The place among the world's buildings of the one that a value of the surface image shows, if any.
    pub fn building_of(&self, surface: u32) -> Option<usize> {
        let face = surface.checked_sub(1).filter(|&face| face < 1 << 30)?;
        let object = self.first_faces.partition_point(|&first| first <= face) as u32 - 1;
        self.numbers.iter().position(|&number| number == Some(object))
    }

    pub fn landmarks(&self) -> impl Iterator<Item = (u32, &Feature)> {
        self.landmarks.iter().map(|&object| (object, &self.features[object as usize]))
    }

    pub fn has(&self, feature: FeatureType) -> bool {
        self.types >> feature as u32 & 1 != 0
    }

    pub fn len(&self) -> u32 {
        self.ids.len() as u32
    }

    /// The middle and the height of each part of a building.
    pub fn tops_m(&self) -> impl Iterator<Item = (DVec2, f32)> {
        let parts = self.boxes.iter().filter(|part| self.ids[part.object as usize].is_some());
        parts.map(|part| (part.center_m, part.heights_m.element_sum()))
    }

    /// For each object its opacity, negative if it is highlighted, and its height, as `veil.glsl` reads them; and the entries that
    /// name no building.
    pub(super) fn records(
        &self,
        options: &BuildingOptions,
        projection: Projection,
    ) -> (Vec<u32>, Vec<BuildingSelector>) {
        let (mut opacities, mut missing) = (vec![options.opacity; self.ids.len()], Vec::new());
        for entry in &options.opacities {
            match self.find(entry.building, projection) {
                Some(object) => opacities[object] = entry.opacity,
                None => missing.push(entry.building),
            }
        }
        for &building in &options.highlight {
            match self.find(building, projection) {
                Some(object) => opacities[object] = -opacities[object].abs(),
                None => missing.push(building),
            }
        }
        let pairs = opacities.into_iter().zip(&self.heights_m);
        (pairs.map(|(opacity, &height_m)| halves(Vec2::new(opacity, height_m))).collect(), missing)
    }

    fn find(&self, selector: BuildingSelector, projection: Projection) -> Option<usize> {
        let by_id = |id| self.ids.iter().position(|known| *known == Some(id));
        match selector {
            BuildingSelector::Way(id) => by_id(BuildingId::Way(id)),
            BuildingSelector::Relation(id) => by_id(BuildingId::Relation(id)),
            BuildingSelector::At(place) => {
                let point_m = projection.project(place);
                let parts = self.boxes.iter().filter(|part| part.holds(point_m));
                let parts = parts.filter(|part| self.ids[part.object as usize].is_some());
                // A house in a courtyard is also in the box of what surrounds it.
                let area_m2 = |part: &PartBox| part.half_m.element_product();
                let smallest = parts.min_by(|a, b| area_m2(a).total_cmp(&area_m2(b)));
                smallest.map(|part| part.object as usize)
            }
        }
    }
}

impl PartBox {
    fn round(Part { solid, mesh }: &Part, object: u32) -> Option<Self> {
        let ring = &solid.plan.outer;
        let walls_m = ring.iter().zip(ring.iter().cycle().skip(1)).map(|(from, to)| to - from);
        let longest_m = walls_m.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?;
        let axis = longest_m.try_normalize().unwrap_or(DVec2::X);
        let turned =
            ring.iter().map(|&point_m| DVec2::new(axis.dot(point_m), axis.perp_dot(point_m)));
        let [low_m, high_m] = turned
            .fold([DVec2::MAX, DVec2::MIN], |[low, high], point| [low.min(point), high.max(point)]);
        let heights_m = mesh.vertices.iter().map(|vertex| Vec2::new(vertex.wall_m, vertex.roof_m));
        Some(Self {
            center_m: axis.rotate(low_m.midpoint(high_m)),
            axis: axis.as_vec2(),
            half_m: (high_m - low_m).as_vec2() / 2.0,
            heights_m: heights_m.reduce(Vec2::max)?,
            base_m: solid.base_m as f32,
            object,
        })
    }

    fn holds(&self, point_m: DVec2) -> bool {
        let offset_m = (point_m - self.center_m).as_vec2();
        Vec2::new(self.axis.dot(offset_m), self.axis.perp_dot(offset_m))
            .abs()
            .cmple(self.half_m)
            .all()
    }
}

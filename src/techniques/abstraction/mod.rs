//! Transitions between graphic styles, after Semmo, Trapp, Kyprianidis and Döllner, "Interactive
//! Visualization of Generalized Virtual 3D City Models using Level-of-Abstraction Transitions".
//! Section numbers here and in the shaders are that paper's; `docs/abstraction.md` says where we
//! depart from it.

mod city;
mod faithful;
mod ground;
mod interest;
mod landmarks;
mod region;
mod staging;
mod table;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::{DVec3, UVec4};

use super::cached::Cached;
use super::expressive::{Feature, Objects, Role};
use super::routes::Pieces;
use super::{Canvas, Setting};
use crate::camera::{Camera, Relief};
use crate::error::{Error, Result};
use crate::gpu::TypedBuffer;
use crate::scene::{
    FeatureType, Part, SaliencyOptions, Scenario, ScenarioChoice, Scene, TreeStyle,
};
use crate::world::Projection;
pub(crate) use city::StyledCity;
use ground::Plates;
use interest::{FALLOFF_M, Interest};
pub(crate) use landmarks::Standing;
use region::{DistanceMap, Shape};

/// The radius of the region that a scene with none gets, as a share of the view's height.
const USUAL_RADIUS: f64 = 0.25;
/// Regions that are all this far beyond the view were probably misplaced.
const ASTRAY_M: f64 = 100e3;

/// A graphic style, as the scene that draws everything in it.
pub(crate) struct Style {
    pub name: String,
    pub scene: Scene,
    pub setting: Setting,
}

/// What lasts from frame to frame.
pub(crate) struct Abstraction {
    projection: Projection,
    tables: Cached<(ScenarioChoice, Vec<TreeStyle>), Arc<Tables>>,
    map: Cached<(Vec<Shape>, f64), Arc<DistanceMap>>,
}

struct Tables {
    entries: TypedBuffer<UVec4>,
    plates: Plates,
}

/// A scenario in one frame.
pub(crate) struct Transition<'a> {
    scenario: &'a Scenario,
    /// With the scenario's defaults.
    scene: Scene,
    styles: &'a [Style],
    camera: Camera,
    relief: Option<Relief>,
    interest: Interest,
    tables: Arc<Tables>,
    pub standing: Vec<Standing>,
}

impl Abstraction {
    pub fn new(projection: Projection) -> Self {
        Self { projection, tables: Cached::default(), map: Cached::default() }
    }

    /// `None` if the scene has no scenario.
    pub fn begin<'a>(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &'a Scene,
        styles: &'a [Style],
        relief: Option<Relief>,
        routes: &Pieces,
        objects: &Objects,
    ) -> Result<Option<Transition<'a>>> {
        let choice = &scene.abstraction.scenario;
        let Some(scenario) = choice.get() else { return Ok(None) };
        puffin::profile_function!();
        let (scene, camera, gpu) = (scenario.completed(scene), canvas.camera, canvas.gpu);
        let trees: Vec<_> = styles.iter().map(|style| style.scene.tree_style()).collect();
        let tables = self.tables.get(&(choice.clone(), trees.clone()), || {
            let entries =
                gpu.upload_buffer("abstraction.table", &table::entries(scenario, &trees))?;
            Ok(Arc::new(Tables { entries, plates: Plates::new(gpu, scenario)? }))
        });
        let tables = Arc::clone(tables?);
        let interest =
            Interest::new(&camera, &scene.saliency, || self.map(canvas, &scene.saliency, routes))?;
        let options = &scene.saliency;
        if options.regions.iter().flatten().next().is_some()
            && options.region.unwrap_or_default() == 0.0
        {
            canvas
                .warnings
                .push("saliency.regions do nothing unless saliency.region has a weight".into());
        }
        let landmarks = objects.landmarks().filter(|_| scene.shows(Part::Buildings));
        let standing = landmarks::stand(&camera, relief.as_ref(), &scene, &interest, landmarks);
        Ok(Some(Transition { scenario, scene, styles, camera, relief, interest, tables, standing }))
    }

    fn map(
        &mut self,
        canvas: &mut Canvas<'_>,
        options: &SaliencyOptions,
        routes: &Pieces,
    ) -> Result<Arc<DistanceMap>> {
        let regions = options.regions.iter().flatten().map(|region| Shape {
            points_m: region.points.iter().map(|&place| self.projection.project(place)).collect(),
            is_closed: region.is_polygon,
            radius_m: region.radius_m,
        });
        let mut shapes: Vec<_> = regions.collect();
        if shapes.iter().flat_map(|shape| &shape.points_m).any(|point_m| !point_m.is_finite()) {
            return Err(Error::usage(
                "a region of interest is on the far side of the Earth from the data",
            ));
        }
        let camera = canvas.camera;
        let is_astray = |shape: &Shape| {
            let reach_m = ASTRAY_M + 10.0 * camera.distance_m + shape.radius_m;
            shape.points_m.iter().all(|point_m| point_m.distance(camera.center_m) > reach_m)
        };
        if !shapes.is_empty() && shapes.iter().all(is_astray) {
            canvas.warnings.push(
                "no region of interest is near the view; places are [longitude, latitude]".into(),
            );
        }
        if let Some(radius_m) = options.route_m {
            for line in routes.all.chunk_by(|a, b| a.ends_m[1] == b.ends_m[0]) {
                let points_m =
                    [line[0].ends_m[0]].into_iter().chain(line.iter().map(|it| it.ends_m[1]));
                shapes.push(Shape { points_m: points_m.collect(), is_closed: false, radius_m });
            }
            if routes.all.is_empty() {
                canvas
                    .warnings
                    .push("interest is to follow the routes, but the scene has none".into());
            }
        }
        if shapes.is_empty() {
            let radius_m = USUAL_RADIUS * camera.size().y * camera.center_m_per_px();
            shapes.push(Shape { points_m: vec![camera.center_m], is_closed: false, radius_m });
        }
        let key = (shapes, options.falloff_m.unwrap_or(FALLOFF_M));
        let map =
            self.map.get(&key, || DistanceMap::new(canvas.gpu, &key.0, key.1).map(Arc::new))?;
        canvas.warnings.extend(map.warning());
        Ok(Arc::clone(map))
    }
}

impl Transition<'_> {
    /// With their indices, the styles that any of the types can have in this frame.
    fn styles_of(&self, types: &[FeatureType]) -> impl Iterator<Item = (usize, &Style)> {
        let is_used =
            move |index| overlap(self.interest.range(), table::hull(self.scenario, types, index));
        self.styles.iter().enumerate().filter(move |(index, _)| is_used(*index))
    }

    /// For what is drawn only once: the style that a type has at the highest interest where it has any.
    pub fn chief_style(&self, feature: FeatureType) -> Option<&Style> {
        let range = self.interest.range();
        let all = self.scenario.configurations(feature).iter();
        let drawn = all.filter(|it| it.style.is_some() && overlap(it.range, range));
        let rank = |it: &crate::scene::Configuration| (it.validity(range[1]), it.range[1]);
        let chief = drawn.reduce(|a, b| if rank(b) > rank(a) { b } else { a });
        Some(&self.styles[chief?.style?])
    }

    /// How far a street is labelled at a point of the map.
    pub fn label_share(&self, point_m: DVec3) -> f64 {
        let center_m = self.camera.center_m.extend(self.camera.center_height_m);
        table::share(
            self.scenario,
            FeatureType::Label,
            self.interest.at(point_m - center_m),
            |_, _| true,
        )
    }

    /// The share of its height with which a building, or the block in its place, stands where it is built.
    pub fn height_share(&self, feature: &Feature, objects: &Objects) -> f64 {
        let by_group = table::goes_by_group(self.scenario, feature.feature_type);
        let focus = if by_group { &objects.features()[feature.group as usize] } else { feature };
        let (foot_m, height_m) =
            focus.foot_and_height_m(&self.camera, self.relief.as_ref(), &self.scene.buildings);
        let interest = self.interest.at(foot_m + DVec3::Z * height_m / 2.0);
        let is_landmark = feature.feature_type == FeatureType::Landmark;
        let transformed = if is_landmark { landmarks::amount(&self.scene, interest) } else { 0.0 };
        table::statures(self.scenario, feature.feature_type, interest)[2 * Role::Alone as usize]
            * (1.0 - transformed)
    }

    /// What follows is drawn in the style's air, and its passes have its name.
    fn enter(&self, canvas: &mut Canvas<'_>, style: &Style) {
        canvas.surround(style.setting);
        canvas.graph.prefix = format!("{}.", style.name);
    }

    fn leave(&self, canvas: &mut Canvas<'_>) {
        canvas.surround(self.chief_style(FeatureType::Terrain).unwrap_or(&self.styles[0]).setting);
        canvas.graph.prefix.clear();
    }
}

fn overlap(a: [f64; 2], b: [f64; 2]) -> bool {
    a[0] <= b[1] && b[0] <= a[1]
}

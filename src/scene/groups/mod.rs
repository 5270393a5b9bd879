//! Every option, one file a group.
//!
//! To add a group, declare it with `options!` in a file of its own, export it here and give it a
//! line in [`Scene`]. Then run `VEDUTA_UPDATE=1 cargo test` to rewrite docs/options.md and
//! docs/scene.schema.json.

mod abstraction;
mod antialiasing;
mod buildings;
mod camera;
mod ground;
mod imagery;
mod labels;
mod light;
mod lod;
mod looks;
mod models;
mod occlusion;
mod path;
mod roads;
mod strokes;
mod terrain;
mod transparency;

use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use abstraction::*;
pub(crate) use antialiasing::*;
pub(crate) use buildings::*;
pub(crate) use camera::*;
pub(crate) use ground::*;
pub(crate) use imagery::*;
pub(crate) use labels::*;
pub(crate) use light::*;
pub(crate) use lod::*;
pub(crate) use looks::*;
pub(crate) use models::*;
pub(crate) use occlusion::*;
pub(crate) use path::*;
pub(crate) use roads::*;
pub(crate) use strokes::*;
pub(crate) use terrain::*;
pub(crate) use transparency::*;

use super::option::{choices, options};
use super::path::Keyframes;
use super::{Color, Data, RoadStyle, Route};
use crate::bounds::Bounds;
use crate::error::{Error, Result};
use crate::formats::crs::Crs;

options! {
    /// What to draw and how: the data, the camera and the options of every technique.
    ///
    /// ```
    /// let mut scene = veduta::Scene::from_inputs(&["city.osm.pbf"])?;
    /// scene.set("camera.pitch", "55")?;
    /// scene.set("roads.hide", "path,service")?;
    /// # Ok::<(), veduta::Error>(())
    /// ```
    pub struct Scene {
        /// The map data: files, a city such as `generated:10000` or `generated:10000:seed=7`,
        /// a country such as `country:7800000`, or roads alone such as `network:5571:ways=1028`.
        /// Data named after the scene on the command line replaces it.
        "data" => data: Data;
        /// The box that the data files are cut to: `[west, south, east, north]` in degrees. Across
        /// 180°, west is greater than east. Unset, they are read whole.
        "bbox" => bbox: Option<Bounds>;
        /// The coordinate system of the data files that name none: a code such as `EPSG:25832`, a
        /// PROJ string or WKT. Unset, their coordinates must be longitude and latitude.
        "crs" => crs: Option<Crs>;
        /// The column of shapefiles and GeoJSON that holds a feature's class. Unset, it is
        /// `highway`, `railway`, `fclass`, `type` or `class`.
        "class_field" => class_field: Option<String>;
        /// Lines that are drawn above all roads, the first on top.
        "routes" => routes: Vec<Route>;
        /// The parts of the map that are drawn.
        "show" => show: Vec<Part> = Part::ALL.to_vec();
        /// The colour behind the map. Unset, it is the road style's `sky`.
        "background" => background: Option<Color>;
        /// How far the distance fades to the background in a tilted view. Unset, it is 0.25 on
        /// terrain and with `textured` buildings, 0.45 when others but `flat` are drawn on flat ground, and otherwise 0,
        /// as it is over a `background` that is not opaque.
        "haze" => haze: Option<f32>, 0.0..=1.0;
        /// An image with a longer side than this, in pixels and with its samples counted, is drawn
        /// in tiles of this side. They are larger only if their overlap leaves no room.
        "tile_px" => tile_px: u32 = 4096, 256.0..=16384.0;
        /// The plane under the map.
        "ground" => ground: GroundOptions;
        /// The terrain.
        "terrain" => terrain: TerrainOptions;
        /// Aerial and satellite images among the data.
        "imagery" => imagery: ImageryOptions;
        /// City models among the data.
        "models" => models: ModelOptions;
        /// The view.
        "camera" => camera: CameraOptions;
        /// The frames between keyframes.
        "path" => path: PathOptions;
        /// The road network.
        "roads" => roads: RoadOptions;
        /// The names of streets.
        "labels" => labels: LabelOptions;
        /// The buildings.
        "buildings" => buildings: BuildingOptions;
        /// The lines along the edges of buildings.
        "strokes" => strokes: StrokeOptions;
        /// The abstraction of textures.
        "textures" => textures: TextureOptions;
        /// Water.
        "water" => water: WaterOptions;
        /// Parks and woods.
        "green" => green: GreenOptions;
        /// Single trees.
        "trees" => trees: TreeOptions;
        /// Halos from the depth buffer.
        "unsharp" => unsharp: UnsharpOptions;
        /// The light.
        "sun" => sun: SunOptions;
        /// The shadows on the ground.
        "shadows" => shadows: ShadowOptions;
        /// Level-of-abstraction transitions.
        "abstraction" => abstraction: AbstractionOptions;
        /// The metrics of interest that drive a transition.
        "saliency" => saliency: SaliencyOptions;
        /// The landmarks in a transition.
        "landmarks" => landmarks: LandmarkOptions;
        /// The blending of what is translucent.
        "transparency" => transparency: TransparencyOptions;
        /// Keeping routes visible.
        "occlusion" => occlusion: OcclusionOptions;
        /// The smoothing of edges.
        "antialiasing" => antialiasing: AntialiasingOptions;
    }
    state {
        /// The scene file, if there was one.
        file: Option<PathBuf>;
        /// Shared, since the scene is copied for every frame.
        keyframes: Arc<Keyframes>;
        /// In a transition, the scenes whose looks water, parks and woods have.
        covers: Option<Arc<[Scene; 3]>>;
    }
}

choices! {
    /// A part of the map that can be shown or left out.
    pub(crate) enum Part {
        Ground = "ground",
        Areas = "areas",
        Roads = "roads",
        Buildings = "buildings",
        Trees = "trees",
        Labels = "labels",
        Routes = "routes",
        Credit = "credit",
    }
}

impl Scene {
    pub(crate) fn shows(&self, part: Part) -> bool {
        self.show.contains(&part)
    }

    pub(crate) fn without(&self, parts: &[Part]) -> Self {
        let show = self.show.iter().copied().filter(|part| !parts.contains(part)).collect();
        Self { show, ..self.clone() }
    }

    /// Whether the two scenes load the same world.
    pub(crate) fn has_world_of(&self, other: &Self) -> bool {
        self.data == other.data
            && self.bbox == other.bbox
            && self.crs == other.crs
            && self.class_field == other.class_field
            && self.imagery == other.imagery
            && self.models == other.models
    }

    /// Takes from another scene its world, and all that names a place in it.
    pub(crate) fn move_to(&mut self, place: &Self) -> Result<()> {
        if place.routes.is_empty() && !self.routes.is_empty() {
            return Err(Error::usage("this needs a scene file with `routes`"));
        }
        let place = place.clone();
        (self.data, self.crs, self.class_field) = (place.data, place.crs, place.class_field);
        self.bbox = place.bbox;
        (self.imagery, self.models, self.file) = (place.imagery, place.models, place.file);
        if !self.routes.is_empty() {
            self.routes = place.routes;
        }
        self.saliency.regions = place.saliency.regions;
        self.roads.lod.region_path = place.roads.lod.region_path;
        let camera = &mut self.camera;
        (camera.center, camera.distance) = (place.camera.center, place.camera.distance);
        camera.bearing = place.camera.bearing.or(camera.bearing);
        camera.pitch = place.camera.pitch.or(camera.pitch);
        Ok(())
    }

    /// The style that roads, ground and sky are drawn in: `roads.style`, with `auto` resolved.
    pub(crate) fn road_style(&self, has_terrain: bool) -> RoadStyle {
        self.roads.style.or_suiting(&self.buildings, has_terrain)
    }

    /// The rules that span several options, and so cannot hold while they are set one by one.
    pub(crate) fn check(&self) -> Result<()> {
        self.buildings.check()?;
        self.check_abstraction()?;
        self.roads.check(self.camera.distance)
    }
}

//! Buildings and trees, drawn after Döllner and Walther, "Real-Time Expressive Rendering of City
//! Models". Section numbers here and in the shaders are that paper's; `docs/expressive.md` says
//! where we depart from it.

mod buffers;
mod culling;
mod drawing;
mod feature;
mod footing;
mod glass;
mod objects;
mod ranks;
mod records;
mod shading;
mod shadows;
mod strokes;
mod sunlight;
mod surfaces;
#[cfg(test)]
pub(super) mod tests;
mod unsharp;
mod veil;
mod woodland;

use std::sync::Arc;

use glam::{UVec2, UVec4, Vec2, Vec4};

use super::Canvas;
use super::cached::Cached;
use super::fixed_point::FixedPoint;
use super::textures::Textures;
use crate::error::Result;
use crate::gpu::{Gpu, Image, Program, TypedBuffer, shader_struct};
use crate::graph::{Bindings, Graph, ImageHandle};
use crate::scene::{BuildingOpacity, BuildingSelector, Part, Scene, TreeStyle};
use crate::world::{Projection, World};
use buffers::Records;
pub(super) use feature::Feature;
pub(super) use footing::BURIED_SHARE;
pub(crate) use objects::Objects;
pub(super) use records::Role;
pub(super) use surfaces::Surfaces;
pub(super) use veil::{Region, RegionKind, Share, Veil};

/// Unless the scene says otherwise, blocks replace buildings where a pixel covers this much.
const BLOCKS_M_PER_PX: f64 = 4.0;

shader_struct! {
    /// See `city.glsl`.
    struct City {
        sun: Vec4,
        shadow_per_m: Vec2,
        height_scales: Vec2,
        blocks_from_m: f32,
        shadow_texel_px: f32,
        skirt_px: f32,
        _padding: f32,
    }
}

/// Records on the GPU, and how many there are.
struct Array {
    buffer: TypedBuffer<UVec4>,
    len: u32,
}

impl Array {
    fn new(gpu: &Gpu, name: &str, texels: &[UVec4], texels_per_record: usize) -> Result<Self> {
        Ok(Self {
            buffer: gpu.upload_buffer(name, texels)?,
            len: (texels.len() / texels_per_record) as u32,
        })
    }
}

/// Each object's record, and the entries of the scene that name no building.
type Opacities = (TypedBuffer<u32>, Vec<BuildingSelector>);

/// How a transition has set the city up for a frame; see `abstraction/staging.glsl`.
pub(super) struct Staging {
    pub macros: Program,
    pub bindings: Bindings,
    pub tree_shapes: Vec<TreeStyle>,
    /// Whether it leaves anything translucent.
    pub fades: bool,
}

/// A city on the GPU.
pub(crate) struct Expressive {
    pub(super) staging: Option<Staging>,
    features: TypedBuffer<UVec4>,
    vertices: Array,
    triangles: Array,
    faces: Array,
    edges: Array,
    triangle_clusters: Array,
    edge_clusters: Array,
    trees: Array,
    footings: TypedBuffer<Vec4>,
    stances: TypedBuffer<UVec2>,
    owners: TypedBuffer<u32>,
    creases: TypedBuffer<u32>,
    boxes: Array,
    paints: Array,
    textures: Textures,
    objects: Objects,
    opacities: Cached<(f32, Vec<BuildingOpacity>, Vec<BuildingSelector>), Opacities>,
    projection: Projection,
    /// How many buildings and trees are left out for lack of terrain under them.
    off_terrain: usize,
    fixed_point: FixedPoint,
    stroke_textures: strokes::Textures,
}

/// What the passes of one frame share.
pub(super) struct Passes<'a> {
    pub graph: &'a mut Graph,
    pub bindings: Bindings,
    /// Has the frame's macros, and no shaders.
    pub macros: Program,
    city: &'a Expressive,
    scene: &'a Scene,
    color: ImageHandle,
    size_px: [u32; 2],
    samples: u32,
    shows_buildings: bool,
    shows_trees: bool,
    has_terrain: bool,
    is_veiled: bool,
    /// Whether an occlusion technique makes anything give way.
    gives_way: bool,
    is_ghost: bool,
    sunlight: sunlight::Sunlight,
    /// If the style has strokes.
    stroke_textures: Option<Arc<Image>>,
}

impl Expressive {
    pub fn new(gpu: &Gpu, world: &World) -> Result<Self> {
        puffin::profile_function!();
        let corners = world
            .city
            .buildings
            .iter()
            .flat_map(|building| building.bounds_m)
            .map(|corner| corner.truncate());
        let fixed_point =
            FixedPoint::covering(corners.chain(world.cover.trees.iter().map(|tree| tree.point_m)));
        let terrain = world.terrain.as_deref();
        let records = Records::of(&world.city, terrain, fixed_point);
        let trees: Vec<_> = (world.cover.trees.iter())
            .filter(|tree| terrain.is_none_or(|terrain| footing::covers(terrain, tree.point_m)))
            .copied()
            .collect();
        let boxes = records.objects.boxes.iter();
        let boxes: Vec<_> = boxes.flat_map(|part| records::box_record(part, fixed_point)).collect();
        let features = records.objects.features().iter().map(|it| it.record(fixed_point));
        Ok(Self {
            staging: None,
            features: gpu.upload_buffer("buildings.features", &Vec::from_iter(features))?,
            vertices: Array::new(gpu, "buildings.vertices", &records.vertices, 1)?,
            triangles: Array::new(gpu, "buildings.triangles", &records.triangles, 1)?,
            faces: Array::new(gpu, "buildings.faces", &records.faces, 3)?,
            edges: Array::new(gpu, "buildings.edges", &records.edges, 1)?,
            triangle_clusters: Array::new(
                gpu,
                "buildings.triangle-clusters",
                &records.triangle_clusters,
                2,
            )?,
            edge_clusters: Array::new(gpu, "buildings.edge-clusters", &records.edge_clusters, 2)?,
            trees: Array::new(gpu, "trees", &woodland::records(&trees, fixed_point), 1)?,
            footings: gpu.upload_buffer("buildings.footings", &records.footings)?,
            stances: gpu.upload_buffer("buildings.stances", &records.stances)?,
            owners: gpu.upload_buffer("buildings.owners", &records.owners)?,
            creases: gpu.upload_buffer("buildings.creases", &records.creases)?,
            boxes: Array::new(gpu, "buildings.boxes", &boxes, 2)?,
            paints: Array::new(gpu, "buildings.paints", &records.paints, 3)?,
            textures: Textures::new(&world.city.textures),
            objects: records.objects,
            opacities: Cached::default(),
            projection: world.projection,
            off_terrain: records.off_terrain + world.cover.trees.len() - trees.len(),
            fixed_point,
            stroke_textures: Default::default(),
        })
    }

    pub fn shows_buildings(&self, scene: &Scene) -> bool {
        scene.shows(Part::Buildings) && self.triangles.len > 0
    }

    /// How far a stroke's pixel can be from the point of its edge that decides whether it is hidden.
    pub fn stroke_reach_px(scene: &Scene) -> u32 {
        strokes::reach_px(scene)
    }

    pub fn shows_trees(&self, scene: &Scene) -> bool {
        scene.shows(Part::Trees) && self.trees.len > 0
    }

    pub fn objects(&self) -> &Objects {
        &self.objects
    }

    /// With the woodland that may stand in for them.
    pub(super) fn tree_count(&self) -> u32 {
        self.trees.len
    }

    /// How many objects there are, and how many boxes of parts and trees among them are shown.
    pub(super) fn count_objects(&self, scene: &Scene) -> (u32, [u32; 2]) {
        let boxes = self.boxes.len * u32::from(self.shows_buildings(scene));
        (
            self.objects.len() + self.trees.len,
            [boxes, self.trees.len * u32::from(self.shows_trees(scene))],
        )
    }
}

impl Passes<'_> {
    fn program(&self, paths: &[&'static str]) -> Program {
        self.macros.with(paths)
    }
}

impl City {
    fn new(canvas: &Canvas<'_>, scene: &Scene) -> Self {
        let (camera, options) = (&canvas.camera, &scene.buildings);
        let sun = canvas.towards_sun(&scene.sun);
        let coarseness = camera.center_m_per_px() / BLOCKS_M_PER_PX;
        let blocks_from_m = match options.blocks_from_m {
            _ if !options.blocks || options.names_any() => f32::MAX,
            Some(depth_m) => depth_m,
            None if camera.is_perspective() => (camera.distance_m / coarseness) as f32,
            None if coarseness >= 1.0 => f32::MIN,
            None => f32::MAX,
        };
        Self {
            sun: sun.extend(0.0),
            shadow_per_m: -sun.truncate() / sun.z,
            height_scales: Vec2::new(options.wall_scale, options.roof_scale),
            blocks_from_m,
            shadow_texel_px: shadows::texel_px(scene, canvas.window.samples) as f32,
            skirt_px: (scene.terrain.tolerance_px as f32 + 1.0) * canvas.window.samples as f32,
            _padding: 0.0,
        }
    }
}

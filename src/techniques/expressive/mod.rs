//! Buildings and trees, drawn after Döllner and Walther, "Real-Time Expressive Rendering of City
//! Models". Section numbers here and in the shaders are that paper's; `docs/expressive.md` says
//! where we depart from it.

mod buffers;
mod culling;
mod footing;
mod shading;
mod shadows;
mod strokes;
mod surfaces;
#[cfg(test)]
mod tests;

use glam::{DVec2, UVec2, UVec4, Vec2, Vec3, Vec4};

use super::Canvas;
use super::view::FixedPoint;
use crate::error::Result;
use crate::gpu::{Gpu, Program, TypedBuffer, shader_struct};
use crate::graph::{Bindings, Graph};
use crate::scene::{BuildingStyle, Part, Scene};
use crate::world::World;
use buffers::Records;

/// Unless the scene says otherwise, blocks replace buildings where a pixel covers this much.
const BLOCKS_M_PER_PX: f64 = 4.0;
/// Unless the scene says otherwise, the light comes from this far clockwise of the view's bearing.
const SUN_OFF_BEARING_DEG: f64 = -115.0;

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

/// A city on the GPU.
pub(crate) struct Expressive {
    vertices: Array,
    triangles: Array,
    faces: Array,
    edges: Array,
    triangle_clusters: Array,
    edge_clusters: Array,
    trees: Array,
    footings: TypedBuffer<Vec4>,
    stances: TypedBuffer<UVec2>,
    /// How many buildings and trees are left out for lack of terrain under them.
    off_terrain: usize,
    fixed_point: FixedPoint,
    stroke_textures: strokes::Textures,
}

/// What the passes of one frame share.
struct Passes<'a> {
    graph: &'a mut Graph,
    city: &'a Expressive,
    scene: &'a Scene,
    size_px: [u32; 2],
    samples: u32,
    shows_buildings: bool,
    shows_trees: bool,
    has_terrain: bool,
    bindings: Bindings,
    /// Has the frame's macros, and no shaders.
    macros: Program,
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
            .map(|tree| buffers::tree_record(tree, fixed_point))
            .collect();
        Ok(Self {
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
            trees: Array::new(gpu, "trees", &trees, 1)?,
            footings: gpu.upload_buffer("buildings.footings", &records.footings)?,
            stances: gpu.upload_buffer("buildings.stances", &records.stances)?,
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

    /// Draws buildings and trees over the ground, and their shadows on it.
    pub fn draw(&mut self, canvas: &mut Canvas<'_>, scene: &Scene) -> Result<()> {
        puffin::profile_function!();
        let (shows_buildings, shows_trees) = (self.shows_buildings(scene), self.shows_trees(scene));
        let has_strokes = shows_buildings
            && scene.buildings.style != BuildingStyle::Flat
            && scene.strokes.width_px > 0.0;
        let textures = has_strokes
            .then(|| self.stroke_textures.get(canvas.gpu, &scene.strokes.texture))
            .transpose()?;
        let bindings = (canvas.ground_bindings())
            .uniform("anchor", &self.fixed_point.anchor(canvas.camera.center_m))
            .uniform("city", &City::new(canvas, scene))
            .uniform("inks", &shading::Inks::new(canvas, scene))
            .fetch("vertices", &self.vertices.buffer)
            .fetch("triangles", &self.triangles.buffer)
            .fetch("faces", &self.faces.buffer)
            .fetch("edges", &self.edges.buffer)
            .fetch("trees", &self.trees.buffer)
            .fetch("footings", &self.footings)
            .fetch("stances", &self.stances);
        if self.off_terrain > 0 {
            let count = self.off_terrain;
            canvas
                .warnings
                .push(format!("buildings and trees beyond the terrain are not drawn: {count}"));
        }
        let macros = canvas.program(&[]).define("HIDER_PX", culling::HIDER_PX);
        let (size_px, samples) = (canvas.window.target_px(), canvas.window.samples);
        let graph = &mut canvas.graph;
        let mut passes = Passes {
            graph,
            city: self,
            scene,
            size_px,
            samples,
            shows_buildings,
            shows_trees,
            has_terrain: canvas.terrain.is_some(),
            bindings,
            macros,
        };

        let surfaces = passes.draw_surfaces();
        let shadow_mask = passes.draw_shadows(surfaces.hiders);
        passes.shade(&surfaces, shadow_mask, canvas.color);
        if let Some(textures) = textures {
            passes.draw_strokes(&surfaces, &textures, canvas.color);
        }
        Ok(())
    }
}

impl Passes<'_> {
    fn program(&self, paths: &[&'static str]) -> Program {
        Program { defines: self.macros.defines.clone(), ..Program::new(paths) }
    }
}

impl City {
    fn new(canvas: &Canvas<'_>, scene: &Scene) -> Self {
        let (camera, options) = (&canvas.camera, &scene.buildings);
        let off_bearing_deg =
            scene.sun.azimuth.map_or(SUN_OFF_BEARING_DEG, |azimuth| azimuth - camera.bearing_deg);
        let towards_sun =
            DVec2::from_angle(-off_bearing_deg.to_radians()).rotate(camera.heading).as_vec2();
        let (sine, cosine) = (scene.sun.elevation.to_radians() as f32).sin_cos();
        let coarseness = camera.center_m_per_px() / BLOCKS_M_PER_PX;
        let blocks_from_m = match options.blocks_from_m {
            _ if !options.blocks => f32::MAX,
            Some(depth_m) => depth_m,
            None if camera.is_perspective() => (camera.distance_m / coarseness) as f32,
            None if coarseness >= 1.0 => f32::MIN,
            None => f32::MAX,
        };
        Self {
            sun: Vec3::from((towards_sun * cosine, sine)).extend(0.0),
            shadow_per_m: -towards_sun * cosine / sine,
            height_scales: Vec2::new(options.wall_scale, options.roof_scale),
            blocks_from_m,
            shadow_texel_px: shadows::texel_px(scene, canvas.window.samples) as f32,
            skirt_px: (scene.terrain.tolerance_px as f32 + 1.0) * canvas.window.samples as f32,
            _padding: 0.0,
        }
    }
}

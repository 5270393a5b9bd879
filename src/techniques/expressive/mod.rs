//! Buildings and trees, drawn after Döllner and Walther, "Real-Time Expressive Rendering of City
//! Models". Section numbers here and in the shaders are that paper's; `docs/expressive.md` says
//! where we depart from it.

mod buffers;
mod culling;
mod footing;
mod glass;
mod objects;
mod records;
mod shading;
mod shadows;
mod strokes;
mod surfaces;
#[cfg(test)]
pub(super) mod tests;
mod veil;

use std::sync::Arc;

use glam::{DVec2, UVec2, UVec4, Vec2, Vec3, Vec4};

use super::Canvas;
use super::cached::Cached;
use super::transparency::Translucent;
use super::view::FixedPoint;
use crate::error::Result;
use crate::gpu::{Gpu, Image, Program, TypedBuffer, shader_struct};
use crate::graph::{Bindings, Graph, ImageHandle};
use crate::scene::{BuildingOpacity, BuildingSelector, BuildingStyle, Part, Scene};
use crate::world::{Projection, World};
use buffers::Records;
pub(super) use objects::Objects;
pub(super) use surfaces::Surfaces;
pub(super) use veil::{Region, RegionKind, Share, Veil};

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
    owners: TypedBuffer<u32>,
    creases: TypedBuffer<u32>,
    boxes: Array,
    objects: Objects,
    opacities: Cached<(f32, Vec<BuildingOpacity>), (TypedBuffer<u32>, Vec<BuildingSelector>)>,
    projection: Projection,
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
    is_veiled: bool,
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
            .map(|tree| records::tree_record(tree, fixed_point))
            .collect();
        let boxes = records.objects.boxes.iter();
        let boxes: Vec<_> = boxes.flat_map(|part| records::box_record(part, fixed_point)).collect();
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
            owners: gpu.upload_buffer("buildings.owners", &records.owners)?,
            creases: gpu.upload_buffer("buildings.creases", &records.creases)?,
            boxes: Array::new(gpu, "buildings.boxes", &boxes, 2)?,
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

    pub(super) fn objects(&self) -> &Objects {
        &self.objects
    }

    /// How many objects there are, and how many boxes of parts and trees among them are shown.
    pub(super) fn count_objects(&self, scene: &Scene) -> (u32, [u32; 2]) {
        let boxes = self.boxes.len * u32::from(self.shows_buildings(scene));
        (
            self.objects.len() + self.trees.len,
            [boxes, self.trees.len * u32::from(self.shows_trees(scene))],
        )
    }

    /// Draws a share of the buildings and trees over the canvas, and the shadows of all.
    pub(super) fn draw(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        veil: &Veil,
        share: Share,
    ) -> Result<Surfaces> {
        puffin::profile_function!();
        if self.off_terrain > 0 {
            let count = self.off_terrain;
            canvas
                .warnings
                .push(format!("buildings and trees beyond the terrain are not drawn: {count}"));
        }
        let (textures, color) = (self.stroke_textures(canvas.gpu, scene)?, canvas.color);
        let mut passes = self.passes(canvas, scene, veil, share)?;
        let surfaces = passes.draw_surfaces();
        if passes.shows_buildings || passes.shows_trees {
            // A ghost is drawn over a picture that has them already.
            let shadow_mask =
                if veil.is_ghost() { None } else { passes.draw_shadows(surfaces.hiders) };
            passes.shade(&surfaces, shadow_mask, color);
        }
        if let Some(textures) = textures {
            passes.draw_strokes(&surfaces, &textures, color);
        }
        Ok(surfaces)
    }

    /// The draws of all that is translucent and not hidden by what is solid.
    pub(super) fn glass(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        veil: &Veil,
        solid: &Surfaces,
    ) -> Result<Vec<Translucent>> {
        Ok(self.passes(canvas, scene, veil, Share::Glass)?.glass(solid.hiders, !veil.is_none()))
    }

    /// Draws the strokes of the nearest glass, and returns the nearest surfaces of any kind.
    pub(super) fn draw_glass_strokes(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        veil: &Veil,
    ) -> Result<Surfaces> {
        let (nearest, color) = (self.find_surfaces(canvas, scene, veil)?, canvas.color);
        if let Some(textures) = self.stroke_textures(canvas.gpu, scene)? {
            self.passes(canvas, scene, veil, Share::Glass)?
                .draw_strokes(&nearest, &textures, color);
        }
        Ok(nearest)
    }

    /// The nearest surfaces, without drawing them.
    pub(super) fn find_surfaces(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        veil: &Veil,
    ) -> Result<Surfaces> {
        Ok(self.passes(canvas, scene, veil, Share::Nearest)?.draw_surfaces())
    }

    /// Fills a stencil image with how many faces lie behind one another at each pixel.
    pub(super) fn count_faces(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        stencil: ImageHandle,
    ) -> Result<()> {
        self.passes(canvas, scene, &Veil::NONE, Share::Nearest)?.count_faces(stencil);
        Ok(())
    }

    /// Macros and bindings for `city.glsl`, with nothing veiled.
    pub(super) fn plain(&self, canvas: &Canvas<'_>, scene: &Scene) -> (Program, Bindings) {
        let macros = (canvas.program(&[]).define("HIDER_PX", culling::HIDER_PX))
            .define("VEILED", false)
            .define("SHARE", Share::Solid as u32);
        let bindings = (canvas.ground_bindings())
            .uniform("anchor", &self.fixed_point.anchor(canvas.camera.center_m))
            .uniform("city", &City::new(canvas, scene))
            .uniform("inks", &shading::Inks::new(canvas, scene))
            .fetch("vertices", &self.vertices.buffer)
            .fetch("triangles", &self.triangles.buffer)
            .fetch("faces", &self.faces.buffer)
            .fetch("edges", &self.edges.buffer)
            .fetch("trees", &self.trees.buffer)
            .fetch("boxes", &self.boxes.buffer)
            .fetch("owners", &self.owners)
            .fetch("creases", &self.creases)
            .fetch("footings", &self.footings)
            .fetch("stances", &self.stances);
        (Veil::NONE.define(macros), bindings)
    }

    fn stroke_textures(&mut self, gpu: &Gpu, scene: &Scene) -> Result<Option<Arc<Image>>> {
        let has_strokes = self.shows_buildings(scene)
            && scene.buildings.style != BuildingStyle::Flat
            && scene.strokes.width_px > 0.0;
        has_strokes.then(|| self.stroke_textures.get(gpu, &scene.strokes.texture)).transpose()
    }

    fn passes<'a>(
        &'a mut self,
        canvas: &'a mut Canvas<'_>,
        scene: &'a Scene,
        veil: &Veil,
        share: Share,
    ) -> Result<Passes<'a>> {
        let (mut macros, mut bindings) = self.plain(canvas, scene);
        let (options, samples) = (&scene.buildings, canvas.window.samples);
        let is_veiled = !veil.is_none() || options.opacity < 1.0 || !options.opacities.is_empty();
        if is_veiled {
            let (objects, missing) =
                self.opacities.get(&(options.opacity, options.opacities.clone()), || {
                    let (records, missing) =
                        self.objects.records(options.opacity, &options.opacities, self.projection);
                    Ok((canvas.gpu.upload_buffer("buildings.opacities", &records)?, missing))
                })?;
            let warning =
                |building| format!("buildings.opacities: there is no building {building}");
            canvas.warnings.extend(missing.iter().map(warning));
            macros = veil.define(macros).define("VEILED", true).define("SHARE", share as u32);
            bindings =
                bindings.fetch("objects", objects).and(&veil.bindings(samples, self.objects.len()));
        }
        Ok(Passes {
            size_px: canvas.window.target_px(),
            samples,
            shows_buildings: self.shows_buildings(scene),
            shows_trees: self.shows_trees(scene),
            has_terrain: canvas.terrain.is_some(),
            is_veiled,
            graph: &mut canvas.graph,
            city: self,
            scene,
            bindings,
            macros,
        })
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
        let off_bearing_deg =
            scene.sun.azimuth.map_or(SUN_OFF_BEARING_DEG, |azimuth| azimuth - camera.bearing_deg);
        let towards_sun =
            DVec2::from_angle(-off_bearing_deg.to_radians()).rotate(camera.heading).as_vec2();
        let (sine, cosine) = (scene.sun.elevation.to_radians() as f32).sin_cos();
        let coarseness = camera.center_m_per_px() / BLOCKS_M_PER_PX;
        let blocks_from_m = match options.blocks_from_m {
            _ if !options.blocks || !options.opacities.is_empty() => f32::MAX,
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

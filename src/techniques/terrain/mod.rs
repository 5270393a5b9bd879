//! The terrain: a mesh that is drawn for its depths alone, and painted pixel by pixel.

mod chunks;
mod cover;
mod images;
mod lines;
mod paints;
mod sea;
#[cfg(test)]
pub(super) mod tests;

use std::sync::Arc;

use glam::{DVec2, IVec2, UVec4, Vec2, Vec4};

use super::Canvas;
use super::canvas::{DrawnTerrain, each_pixel};
use super::ground::detail;
use super::palette::{AREA_KINDS, Colors};
use crate::camera::{Camera, Relief};
use crate::error::Result;
use crate::gpu::{Blend, Format, Gpu, Image, ImageDesc, Load, Sampler, Topology, shader_struct};
use crate::graph::{Bindings, ImageHandle, Target};
use crate::scene::{Part, Scene, TerrainOptions};
use crate::world::{Terrain, World};
use chunks::{CELLS, MOST_CHUNKS, Quadtree, Selection};
use cover::DrapedCover;
use paints::Paints;

/// As in `chunk.glsl`.
const ROW_VERTICES: u32 = 2 * (CELLS + 1) + 2;
/// How many pixels of a row one thread paints. `cover.glsl` takes them as a vector.
const RUN_PX: u32 = 4;

shader_struct! {
    /// See `heights.glsl`.
    struct Grid {
        center_sample: IVec2,
        center_sample_m: Vec2,
        last_sample: IVec2,
        cell_m: f32,
        exaggeration: f32,
        center_height_m: f32,
        foot_m: f32,
    }
}

shader_struct! {
    struct Plinth {
        tones: [Vec4; 2],
        background: Vec4,
    }
}

/// A terrain on the GPU.
pub(crate) struct Landscape {
    terrain: Arc<Terrain>,
    quadtree: Quadtree,
    heights: Arc<Image>,
    slopes: Arc<Image>,
    steep_slope: f32,
    /// Nothing lies or stands on it, so it is all that there is to see.
    is_bare: bool,
    sea: Option<Arc<Image>>,
    cover: Option<DrapedCover>,
    /// With its corners.
    imagery: Option<(Arc<Image>, [DVec2; 2])>,
    is_imagery_texture: bool,
}

/// What all tiles of a frame share.
pub(crate) struct Plan {
    relief: Relief,
    selection: Selection,
}

impl Plan {
    /// How far the terrain in view is above or below the camera's centre.
    pub(super) fn reach_m(&self) -> f64 {
        let [low_m, high_m] = self.selection.heights_m;
        high_m.max(-low_m)
    }

    pub(super) fn depths_m(&self) -> [f64; 2] {
        self.selection.depths_m
    }
}

impl Landscape {
    pub fn new(gpu: &Gpu, world: &World) -> Result<Option<Self>> {
        puffin::profile_function!();
        let Some(terrain) = &world.terrain else { return Ok(None) };
        let imagery = world.imagery.as_ref().map(|imagery| {
            images::upload_imagery(gpu, imagery).map(|image| (image, imagery.corners_m))
        });
        Ok(Some(Self {
            terrain: Arc::clone(terrain),
            quadtree: Quadtree::new(terrain),
            heights: images::upload_heights(gpu, terrain)?,
            slopes: images::upload_slopes(gpu, terrain)?,
            cover: DrapedCover::new(gpu, &world.cover.areas, terrain)?,
            steep_slope: images::steep_slope(terrain),
            is_bare: world.network.roads.is_empty()
                && world.city.buildings.is_empty()
                && world.cover.areas.is_empty()
                && world.imagery.is_none(),
            sea: sea::upload(gpu, world, terrain)?,
            imagery: imagery.transpose()?,
            is_imagery_texture: world.imagery.as_ref().is_some_and(|it| it.is_texture),
        }))
    }

    pub fn relief(&self, options: &TerrainOptions) -> Relief {
        Relief::new(&self.terrain, self.quadtree.range_m(), options.exaggeration)
    }

    pub fn plan(&self, camera: &Camera, options: &TerrainOptions) -> Plan {
        let relief = self.relief(options);
        Plan { selection: self.quadtree.select(camera, &relief, options.tolerance_px), relief }
    }

    /// Writes every pixel, so it comes first in a frame.
    pub fn draw(&self, canvas: &mut Canvas<'_>, scene: &Scene, plan: &Plan) {
        puffin::profile_function!();
        let heights = Bindings::default()
            .uniform("terrain", &Grid::new(&canvas.camera, &plan.relief))
            .fetch("heights", &self.heights);
        // A transition paints one surface in several styles.
        let (drawn, sight) = canvas.terrain.take().map(|it| (it.depths, it.sight)).unzip();
        let depths = drawn.unwrap_or_else(|| draw_surface(canvas, &heights, plan));
        let ellipses = self.shade(canvas, scene, &heights, depths);
        let (relief, top_m) = (plan.relief.clone(), plan.selection.heights_m[1]);
        canvas.terrain =
            Some(DrawnTerrain { relief, depths, ellipses, heights, top_m, sight: sight.flatten() });
        self.draw_lines(canvas, scene);
    }

    fn shade(
        &self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        heights: &Bindings,
        depths: ImageHandle,
    ) -> ImageHandle {
        let [width, height] = canvas.window.target_px();
        let ellipses = canvas
            .graph
            .image("terrain.ellipses", ImageDesc::new([width, height], Format::Rgba16Float));
        let paints = Paints::new(canvas, scene, self);
        let cover = self.cover.as_ref().filter(|_| scene.shows(Part::Areas));
        let sea = self.sea.as_ref().filter(|_| scene.terrain.sea && scene.shows(Part::Areas));
        let program = detail::define(canvas.program(&["terrain/shade.comp"]), scene)
            .define("FINDS_SEA", sea.is_some())
            .define("RUN_PX", RUN_PX)
            .define("FLATTENED", scene.terrain.exaggeration == 0.0)
            .define("COVER", cover.is_some())
            .define("AREA_KINDS", AREA_KINDS as u32)
            .define("IMAGERY", paints.imagery_opacity > 0.0);
        let mut bindings = (canvas.bindings().and(heights).and(&detail::bindings(canvas, scene)))
            .uniform("paints", &paints)
            .sample("slopes", &self.slopes, Sampler::Trilinear)
            .fetch("depths", depths)
            .write("color", canvas.color)
            .write("ellipses", ellipses);
        if let Some(cover) = cover {
            bindings = bindings.and(&cover.bindings(canvas, scene));
        }
        if let Some(sea) = sea {
            bindings = bindings.sample("sea", sea, Sampler::Trilinear);
        }
        if let Some((imagery, _)) = &self.imagery {
            bindings = bindings.sample("imagery", imagery, Sampler::Trilinear);
        }
        let pass = canvas.graph.compute("terrain.shade", program).bind(&bindings);
        pass.dispatch(each_pixel([width.div_ceil(RUN_PX), height]));
        ellipses
    }
}

fn draw_surface(canvas: &mut Canvas<'_>, heights: &Bindings, plan: &Plan) -> ImageHandle {
    let desc = ImageDesc::new(canvas.window.target_px(), Format::Depth32Float);
    let depths = canvas.graph.image("terrain.depths", desc);
    let chunks = plan.selection.surface(&canvas.camera, &canvas.window);
    let (program, bindings) =
        (canvas.program(&["terrain/surface.vert"]), with_chunks(canvas, &chunks).and(heights));
    let pass = canvas.graph.raster("terrain.surface", program).bind(&bindings);
    pass.depth(depths, Load::Clear([0.0; 4]))
        .draw(Topology::Strip, 0..chunks.len() as u32 * CELLS * ROW_VERTICES);
    depths
}

/// The walls under the terrain's rim. They hide its underside, so they come after all that is
/// draped on it.
pub(crate) fn draw_plinth(canvas: &mut Canvas<'_>, scene: &Scene, plan: &Plan) {
    let sides = plan.selection.rim();
    let Some(terrain) =
        canvas.terrain.as_ref().filter(|_| !sides.is_empty() && canvas.camera.pitch_deg > 0.0)
    else {
        return;
    };
    let background = canvas.setting.background;
    let tones = if scene.shows(Part::Ground) {
        Colors::of(&scene.buildings).plinth()
    } else {
        [background; 2]
    };
    let bindings = with_chunks(canvas, &sides)
        .and(&terrain.heights)
        .uniform("plinth", &Plinth { tones, background });
    let program = canvas.program(&["terrain/plinth.vert", "terrain/plinth.frag"]);
    let target = Target { blend: Blend::Replace, ..Target::over(canvas.color) };
    let pass = canvas.graph.raster("terrain.plinth", program).bind(&bindings).target(target);
    pass.depth(terrain.depths, Load::Keep)
        .draw(Topology::Strip, 0..sides.len() as u32 * ROW_VERTICES);
}

fn with_chunks(canvas: &Canvas<'_>, words: &[u32]) -> Bindings {
    let mut padded = vec![UVec4::ZERO; MOST_CHUNKS / 4];
    bytemuck::cast_slice_mut(&mut padded)[..words.len()].copy_from_slice(words);
    canvas.bindings().uniform_array("chunks", &padded)
}

impl Grid {
    fn new(camera: &Camera, relief: &Relief) -> Self {
        let terrain = &relief.terrain;
        let last_sample = (terrain.size - 1).as_ivec2();
        let center_sample = ((camera.center_m - terrain.origin_m) / terrain.cell_m)
            .round()
            .as_ivec2()
            .clamp(IVec2::ZERO, last_sample);
        Self {
            center_sample,
            center_sample_m: (terrain.origin_m + center_sample.as_dvec2() * terrain.cell_m
                - camera.center_m)
                .as_vec2(),
            last_sample,
            cell_m: terrain.cell_m as f32,
            exaggeration: relief.exaggeration as f32,
            center_height_m: camera.center_height_m as f32,
            foot_m: (relief.foot_m() - camera.center_height_m) as f32,
        }
    }
}

//! Waterlines, from the distance to the shore by jump flooding.

use glam::{DVec2, Vec4};

use super::Areas;
use super::plan::{Plan, Plans, SIDE};
use crate::gpu::{Format, ImageDesc, Sampler, shader_struct};
use crate::graph::{Bindings, ImageHandle, Target};
use crate::scene::Scene;
use crate::techniques::canvas::each_pixel;
use crate::techniques::palette::Colors;
use crate::techniques::{Canvas, jump_flood};

/// A texel of the distances covers this many of a plan a side, which place the shore within it.
const BLOCK: u32 = 4;
const FIRST_PX: f64 = 5.0;

shader_struct! {
    /// See `waterlines.glsl`.
    struct Waterlines {
        ink: Vec4,
        mapped_m: Vec4,
        first_m: f32,
        growth: f32,
        count: f32,
        _padding: f32,
    }
}

pub(super) fn draw(canvas: &mut Canvas<'_>, scene: &Scene, areas: &Areas, plans: &Plans) {
    let (options, camera) = (&scene.water, &canvas.camera);
    let first_m = options
        .first_m
        .unwrap_or((FIRST_PX * camera.center_m_per_px()).log2().round().exp2() as f32);
    // Where the sea ends, the map does, and that is no shore. Its sides may be a little askew.
    let [low_m, high_m] =
        areas.sea_m.map_or([DVec2::splat(-1e30), DVec2::splat(1e30)], |[low_m, high_m]| {
            let slack_m = 0.004 * (high_m - low_m).max_element();
            [low_m + slack_m - camera.center_m, high_m - slack_m - camera.center_m]
        });
    let waterlines = Waterlines {
        ink: Colors::of(&scene.buildings).ground_inks()[0],
        mapped_m: Vec4::from((low_m.as_vec2(), high_m.as_vec2())),
        first_m,
        growth: options.growth.max(1.001),
        count: options.lines as f32,
        _padding: 0.0,
    };
    let reach_m = (0..=options.lines).map(|line| first_m * options.growth.powi(line as i32)).sum();
    let shared = Bindings::default().uniform("waterlines", &waterlines);
    let near = shore_distances(canvas, "water.near", &shared, plans.0[0], reach_m);
    let is_single = plans.0[0].kinds.id == plans.0[1].kinds.id;
    let far = if is_single {
        near
    } else {
        shore_distances(canvas, "water.far", &shared, plans.0[1], reach_m)
    };

    let bindings = (canvas.ground_bindings().and(&shared).and(&plans.bindings()))
        .sample("near_distances", near, Sampler::Linear)
        .sample("far_distances", far, Sampler::Linear);
    let pass = canvas
        .graph
        .raster("waterlines", canvas.program(&["fullscreen.vert", "ground/waterlines.frag"]));
    pass.bind(&bindings).target(Target::over(canvas.color)).draw_fullscreen();
}

/// In texels of a plan, and negative on land.
fn shore_distances(
    canvas: &mut Canvas<'_>,
    name: &str,
    shared: &Bindings,
    plan: Plan,
    reach_m: f32,
) -> ImageHandle {
    let (size, bindings) = ([SIDE / BLOCK; 2], shared.clone().and(&Plans([plan; 2]).bindings()));
    let macros = canvas.program(&[]).define("BLOCK", BLOCK);
    let graph = &mut canvas.graph;
    let seeds = graph.image(format!("{name}.shore"), ImageDesc::new(size, Format::Rgba32Float));
    let pass = graph.compute(format!("{name}.shore"), macros.with(&["ground/shore.comp"]));
    pass.bind(&bindings.clone().write("seeds", seeds)).dispatch(each_pixel(size));
    let reach = ((reach_m / plan.square.z) as u32 / BLOCK + 2).min(size[0]);
    let nearest = jump_flood::flood(graph, &format!("{name}.field"), seeds, reach);
    let distances =
        graph.image(format!("{name}.distances"), ImageDesc::new(size, Format::R16Float));
    let pass = graph.raster(
        format!("{name}.distances"),
        macros.with(&["fullscreen.vert", "ground/shore_distances.frag"]),
    );
    pass.bind(&bindings.fetch("nearest", nearest))
        .target(Target::replace(distances))
        .draw_fullscreen();
    distances
}

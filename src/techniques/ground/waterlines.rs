//! Waterlines, from the distance to the shore by jump flooding.

use glam::{DVec2, UVec2, Vec4};

use super::Areas;
use super::plan::{Plan, Plans, SIDE};
use crate::gpu::{Format, ImageDesc, Sampler, Topology, shader_struct};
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
        crops: Vec4,
        box_px: Vec4,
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
        crops: Vec4::ZERO,
        box_px: Vec4::ZERO,
        first_m,
        growth: options.growth.max(1.001),
        count: options.lines as f32,
        _padding: 0.0,
    };
    let reach_m = (0..=options.lines).map(|line| first_m * options.growth.powi(line as i32)).sum();
    let (wet_m, mut plans) = (wet_boxes_m(canvas, areas, reach_m), Plans(plans.0));
    let Some(wet_m) = wet_m.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]) else { return };
    if plans.0[0].holds(wet_m) {
        plans.0[1] = plans.0[0];
    }
    let crops = plans.0.map(|plan| crop(plan, wet_m));
    let mut distances = |name, index: usize| {
        let corner = crops[index][0].as_vec2();
        let waterlines = Waterlines { crops: Vec4::from((corner, corner)), ..waterlines };
        let shared = Bindings::default().uniform("waterlines", &waterlines);
        shore_distances(canvas, name, &shared, plans.0[index], crops[index][1], reach_m)
    };
    let near = distances("water.near", 0);
    let far =
        if plans.0[0].kinds.id == plans.0[1].kinds.id { near } else { distances("water.far", 1) };

    let crops = Vec4::from((crops[0][0].as_vec2(), crops[1][0].as_vec2()));
    let shared = Bindings::default()
        .uniform("waterlines", &Waterlines { crops, box_px: box_px(canvas, wet_m), ..waterlines });
    let bindings = (canvas.ground_bindings().and(&shared).and(&plans.bindings()))
        .sample("near_distances", near, Sampler::Linear)
        .sample("far_distances", far, Sampler::Linear);
    let pass = canvas.graph.raster(
        "waterlines",
        canvas
            .program(&["ground/waterlines.vert", "ground/waterlines.frag"])
            .define("BLOCK", BLOCK),
    );
    pass.bind(&bindings).target(Target::over(canvas.color)).draw(Topology::Triangles, 0..6);
}

/// Boxes round the water whose shores can put a line in view, from the camera's centre.
fn wet_boxes_m(
    canvas: &Canvas<'_>,
    areas: &Areas,
    reach_m: f32,
) -> impl Iterator<Item = [DVec2; 2]> {
    let (center_m, reach_m) = (canvas.camera.center_m, f64::from(reach_m));
    let [low_m, high_m] = canvas.ground_box_m();
    let clipped = areas.water_m.iter().map(move |it| {
        [(it[0] - center_m).max(low_m - reach_m), (it[1] - center_m).min(high_m + reach_m)]
    });
    clipped.filter(|it| it[0].cmple(it[1]).all())
}

/// The part of the target that shows a box of the ground, with room for the line along the shore.
fn box_px(canvas: &Canvas<'_>, [low_m, high_m]: [DVec2; 2]) -> Vec4 {
    let (window, size_px) = (canvas.window, UVec2::from(canvas.window.target_px()).as_dvec2());
    let target_from_ground = window.target_from_image() * canvas.camera.px_from_ground();
    let corners = [low_m, low_m.with_x(high_m.x), high_m.with_x(low_m.x), high_m]
        .map(|corner_m| target_from_ground * corner_m.extend(1.0));
    let mut box_px = [DVec2::ZERO, size_px];
    if !canvas.has_terrain() && corners.iter().all(|corner| corner.z > 1e-3) {
        let (corners_px, room_px) =
            (corners.map(|it| it.truncate() / it.z), f64::from(4 * window.samples));
        box_px[0] = corners_px.into_iter().fold(DVec2::MAX, DVec2::min) - room_px;
        box_px[1] = corners_px.into_iter().fold(DVec2::MIN, DVec2::max) + room_px;
    }
    let [low, high] = box_px.map(|it| it.clamp(DVec2::ZERO, size_px).round().as_vec2());
    Vec4::from((low, high))
}

/// The corner and the size of the part of a plan's distances that holds a box, with land round it.
/// They are multiples of `STEP`, so that a moving camera seldom needs new images.
fn crop(plan: Plan, box_m: [DVec2; 2]) -> [UVec2; 2] {
    const STEP: u32 = 32;
    const STEPS: u32 = SIDE / BLOCK / STEP;
    let square = plan.square.as_dvec4();
    let [low, high] =
        box_m.map(|it| (it - square.truncate().truncate()) / (square.z * f64::from(BLOCK)));
    let low = ((low - 4.0) / f64::from(STEP)).as_uvec2().min(UVec2::splat(STEPS - 1));
    let high =
        ((high + 4.0) / f64::from(STEP)).ceil().as_uvec2().clamp(low + 1, UVec2::splat(STEPS));
    [low * STEP, (high - low) * STEP]
}

/// In texels of a plan, and negative on land.
fn shore_distances(
    canvas: &mut Canvas<'_>,
    name: &str,
    shared: &Bindings,
    plan: Plan,
    size: UVec2,
    reach_m: f32,
) -> ImageHandle {
    let (size, bindings) = (size.to_array(), shared.clone().and(&Plans([plan; 2]).bindings()));
    let macros = canvas.program(&[]).define("BLOCK", BLOCK);
    let graph = &mut canvas.graph;
    let seeds = graph.image(format!("{name}.shore"), ImageDesc::new(size, Format::Rgba32Float));
    let pass = graph.compute(format!("{name}.shore"), macros.with(&["ground/shore.comp"]));
    pass.bind(&bindings.clone().write("seeds", seeds)).dispatch(each_pixel(size));
    let reach = ((reach_m / plan.square.z) as u32 / BLOCK + 2).min(SIDE / BLOCK);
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

//! The detailed look of grass and water; see `ground/detail.glsl`.

use glam::{DVec2, Vec2, Vec4};

use crate::gpu::{Program, shader_struct};
use crate::graph::Bindings;
use crate::scene::{GreenStyle, Scene, WaterStyle};
use crate::techniques::Canvas;

/// As in `detail.glsl`.
const PERIOD_M: f64 = 8192.0;

shader_struct! {
    struct Detail {
        sun: Vec4,
        sky: Vec4,
        origin_m: Vec2,
        _padding: Vec2,
    }
}

pub(crate) fn define(program: Program, scene: &Scene) -> Program {
    let [water, parks, woods] = scene.covers();
    (program.define("DETAILED_WATER", water.water_style() == WaterStyle::Detailed))
        .define("DETAILED_PARKS", parks.green_style() == GreenStyle::Detailed)
        .define("DETAILED_WOODS", woods.green_style() == GreenStyle::Detailed)
}

pub(crate) fn bindings(canvas: &Canvas<'_>, scene: &Scene) -> Bindings {
    let detail = Detail {
        sun: canvas.towards_sun(&scene.sun).extend(0.0),
        sky: scene.covers()[0].road_style(canvas.has_terrain()).sky.linear_premultiplied(),
        origin_m: canvas.camera.center_m.rem_euclid(DVec2::splat(PERIOD_M)).as_vec2(),
        _padding: Vec2::ZERO,
    };
    Bindings::default().uniform("detail", &detail)
}

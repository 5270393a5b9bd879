//! Edge enhancement of the streets that a city model has as surfaces. Roads have their own borders.

use glam::Vec4;

use super::plan::Plans;
use crate::gpu::shader_struct;
use crate::graph::Target;
use crate::scene::Scene;
use crate::techniques::Canvas;
use crate::techniques::palette::{Colors, linear};

const OPACITY: f32 = 0.75;

shader_struct! {
    struct Kerbs {
        ink: Vec4,
    }
}

pub(super) fn draw(canvas: &mut Canvas<'_>, scene: &Scene, plans: &Plans) {
    let kerbs = Kerbs { ink: linear(Colors::of(&scene.buildings).line) * OPACITY };
    let bindings = canvas.ground_bindings().and(&plans.bindings()).uniform("kerbs", &kerbs);
    let pass =
        canvas.graph.raster("kerbs", canvas.program(&["fullscreen.vert", "ground/kerbs.frag"]));
    pass.bind(&bindings).target(Target::over(canvas.color)).draw_fullscreen();
}

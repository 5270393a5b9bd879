//! Signatures of green spaces, by texture bombing.

use glam::Vec4;

use super::plan::Plans;
use crate::gpu::shader_struct;
use crate::graph::Target;
use crate::scene::Scene;
use crate::techniques::Canvas;
use crate::techniques::palette::{Colors, linear};
use crate::techniques::scatter::Scatter;

/// In heights of a signature.
const SPACING: f32 = 3.0;

shader_struct! {
    /// See `signatures.glsl`.
    struct Signatures {
        ink: Vec4,
        fill: Vec4,
        height_px: f32,
        _padding: [f32; 3],
    }
}

pub(super) fn draw(
    canvas: &mut Canvas<'_>,
    scene: &Scene,
    plans: &Plans,
    [in_parks, in_woods]: [bool; 2],
) {
    let (colors, height_px) = (Colors::of(&scene.buildings), scene.green.signature_px);
    let signatures = Signatures {
        ink: colors.ground_inks()[1],
        fill: linear(colors.crowns[0]),
        height_px: height_px * canvas.window.samples as f32,
        _padding: [0.0; 3],
    };
    let bindings = plans.bindings().uniform("signatures", &signatures);
    let scatter = Scatter {
        name: "signatures",
        spacing_px: SPACING * height_px,
        reach_px: height_px,
        texels: 1,
        vertices: 6,
    };
    let program = canvas.program(&["ground/signatures.comp"]);
    let program = program.define("IN_PARKS", in_parks).define("IN_WOODS", in_woods);
    let (drawn, items) = scatter.place(canvas, program, &bindings);
    let program = canvas.program(&["ground/signatures.vert", "ground/signatures.frag"]);
    let bindings = canvas.bindings().and(&bindings).fetch("items", items);
    canvas
        .graph
        .raster("signatures", program)
        .bind(&bindings)
        .target(Target::over(canvas.color))
        .draw_indirect(drawn);
}

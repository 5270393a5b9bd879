//! What lies under the map: a flat ground, and the background beyond it.

use glam::Vec4;

use super::Canvas;
use crate::gpu::shader_struct;
use crate::graph::Target;
use crate::scene::{Part, Scene};

shader_struct! {
    struct Backdrop {
        ground: Vec4,
        background: Vec4,
    }
}

/// Writes every pixel, so it is the first pass of a frame.
pub(crate) fn draw(canvas: &mut Canvas<'_>, scene: &Scene) {
    let style = &scene.roads.style;
    let background = scene.background.unwrap_or(style.sky).linear_premultiplied();
    let mut ground = background;
    if scene.shows(Part::Ground) {
        let paint = scene.ground.color.unwrap_or(style.ground).linear_premultiplied();
        ground = paint + background * (1.0 - paint.w);
    }
    if ground == background || !canvas.has_haze() {
        return canvas.graph.clear("ground", canvas.color, ground.to_array());
    }
    let program = canvas.program(&["fullscreen.vert", "ground.frag"]);
    let bindings = canvas.bindings().uniform("backdrop", &Backdrop { ground, background });
    canvas
        .graph
        .raster("ground", program)
        .bind(&bindings)
        .target(Target::replace(canvas.color))
        .draw_fullscreen();
}

//! Smoothing the edges of what has no filter of its own: areas, buildings, trees and shadows.

use super::Canvas;
use crate::gpu::Sampler;
use crate::graph::Target;

/// Averages the samples of each pixel.
pub(crate) fn resolve(canvas: &mut Canvas<'_>) {
    let program = canvas
        .program(&["fullscreen.vert", "resolve.frag"])
        .define("SAMPLES", canvas.window.samples);
    let samples = canvas.move_to("color.resolved", 1);
    let bindings = canvas.bindings().fetch("samples", samples);
    canvas
        .graph
        .raster("resolve", program)
        .bind(&bindings)
        .target(Target::replace(canvas.color))
        .draw_fullscreen();
}

/// Blurs along the edges that it finds in the picture.
pub(crate) fn filter_edges(canvas: &mut Canvas<'_>) {
    let program = canvas.program(&["fullscreen.vert", "edge_filter.frag"]);
    let picture = canvas.move_to("color.filtered", 1);
    let bindings = canvas.bindings().sample("picture", picture, Sampler::Coded);
    canvas
        .graph
        .raster("edge-filter", program)
        .bind(&bindings)
        .target(Target::replace(canvas.color))
        .draw_fullscreen();
}

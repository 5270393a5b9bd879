//! Smoothing the edges of what has no filter of its own: areas, buildings, trees and shadows.

use super::Canvas;
use super::canvas::each_pixel;
use crate::gpu::Sampler;
use crate::graph::Target;

/// One thread filters a square of this many pixels a side, which share their fetches.
const FILTER_SQUARE_PX: u32 = 2;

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
    let program = canvas.program(&["edge_filter.comp"]).define("SQUARE_PX", FILTER_SQUARE_PX);
    let picture = canvas.move_to("color.filtered", 1);
    let bindings = canvas.bindings().sample("picture", picture, Sampler::Coded);
    let groups = each_pixel(canvas.color.desc.size_px.map(|side| side.div_ceil(FILTER_SQUARE_PX)));
    canvas
        .graph
        .compute("edge-filter", program)
        .bind(&bindings.write("color", canvas.color))
        .dispatch(groups);
}

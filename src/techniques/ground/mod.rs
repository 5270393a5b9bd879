//! What lies under the map: a flat ground with its cover, and the background beyond it.

mod areas;
pub(super) mod detail;
mod kerbs;
mod plan;
mod signatures;
#[cfg(test)]
mod tests;
mod waterlines;

use glam::Vec4;

use super::Canvas;
use crate::gpu::shader_struct;
use crate::graph::{Bindings, Target};
use crate::scene::{BuildingStyle, GreenStyle, Scene, WaterStyle};
pub(crate) use areas::Areas;

shader_struct! {
    struct Backdrop {
        ground: Vec4,
        background: Vec4,
    }
}

fn bindings(canvas: &Canvas<'_>) -> Bindings {
    let backdrop =
        Backdrop { ground: canvas.setting.ground, background: canvas.setting.background };
    canvas.bindings().uniform("backdrop", &backdrop)
}

/// Writes every pixel, so it is the first pass of a frame.
pub(crate) fn draw(canvas: &mut Canvas<'_>) {
    if canvas.setting.ground == canvas.setting.background || !canvas.is_hazy() {
        return canvas.graph.clear("ground", canvas.color, canvas.setting.ground.to_array());
    }
    let (program, bindings) =
        (canvas.program(&["fullscreen.vert", "ground.frag"]), bindings(canvas));
    canvas
        .graph
        .raster("ground", program)
        .bind(&bindings)
        .target(Target::replace(canvas.color))
        .draw_fullscreen();
}

/// Kerbs, waterlines and signatures, on flat ground or on a terrain, as the scene asks.
pub(crate) fn draw_symbols(canvas: &mut Canvas<'_>, scene: &Scene, areas: &Areas) {
    let [water, parks, woods] = scene.covers();
    let has_waterlines = water.water_style() == WaterStyle::Waterlines && !areas.water_m.is_empty();
    let greens = if parks == woods {
        vec![(parks, [true; 2])]
    } else {
        vec![(parks, [true, false]), (woods, [false, true])]
    };
    let has_signatures =
        |scene: &Scene| scene.green_style() == GreenStyle::Signatures && areas.has_green;
    let buildings = &scene.buildings;
    let has_kerbs =
        areas.has_streets && buildings.style == BuildingStyle::Abstract && buildings.edges;
    if has_kerbs || has_waterlines || has_signatures(parks) || has_signatures(woods) {
        let plans = plan::draw(canvas, areas);
        if has_kerbs {
            kerbs::draw(canvas, scene, &plans);
        }
        if has_waterlines {
            waterlines::draw(canvas, water, areas, &plans);
        }
        for (scene, kinds) in greens.into_iter().filter(|it| has_signatures(it.0)) {
            signatures::draw(canvas, scene, &plans, kinds);
        }
    }
}

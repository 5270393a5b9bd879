//! The screen's tiles and, on a terrain, the tree of what ground they show. See `sight/tree.glsl`.

use std::ops::Range;

use glam::{UVec2, Vec4};

use crate::gpu::shader_struct;
use crate::graph::Bindings;
use crate::techniques::{Canvas, queue};

/// As in `tiles.glsl`.
pub(super) const BLOCK_SHIFT: u32 = 3;
/// Tiles are one block, or as much larger as keeps them this few.
const MOST_TILES: u32 = 1 << 17;
const MOST_TILES_A_SIDE: u32 = 512;
/// The code of a node at this depth has the ten bits that `drape.comp` gives it.
const MOST_COARSE_DEPTH: u32 = 5;

shader_struct! {
    struct Sight {
        depth: u32,
        coarse_depth: u32,
        shift: u32,
    }
}

shader_struct! {
    struct Depths {
        first: u32,
        end: u32,
    }
}

/// A tile's side is 2 to this power, in pixels.
pub(super) fn tile_shift(size_px: [u32; 2]) -> u32 {
    let fits = |&shift: &u32| {
        let tiles = squares_in(size_px, shift);
        tiles.max_element() <= MOST_TILES_A_SIDE && tiles.element_product() <= MOST_TILES
    };
    (BLOCK_SHIFT..31).find(fits).unwrap_or(31)
}

/// How many squares of 2^`shift` pixels a side cover an image.
pub(super) fn squares_in(size_px: [u32; 2], shift: u32) -> UVec2 {
    UVec2::from_array(size_px.map(|side| side.div_ceil(1 << shift)))
}

/// Bindings for `sight/walk.glsl`, of a tree that is built once a frame. Flat ground needs none.
pub(crate) fn survey(canvas: &mut Canvas<'_>) -> Bindings {
    let Some(terrain) = &canvas.terrain else { return Bindings::default() };
    let sight = terrain.sight.clone().unwrap_or_else(|| build(canvas));
    canvas.terrain.iter_mut().for_each(|terrain| terrain.sight = Some(sight.clone()));
    sight
}

fn build(canvas: &mut Canvas<'_>) -> Bindings {
    let size_px = canvas.window.target_px();
    let shift = tile_shift(size_px);
    let depth = squares_in(size_px, shift).max_element().next_power_of_two().ilog2().max(2);
    let coarse_depth = (depth - 1).min(MOST_COARSE_DEPTH);
    let sight = Bindings::default().uniform("sight", &Sight { depth, coarse_depth, shift });
    let nodes_at = |depths: Range<u32>| depths.map(|depth| 1 << (2 * depth)).sum::<u32>();
    let seen = canvas.graph.buffer::<Vec4>("roads.sight", 2 * u64::from(nodes_at(0..depth + 1)));

    for (name, depths) in
        [("tiles", depth..depth + 1), ("middle", coarse_depth..depth), ("top", 0..coarse_depth)]
    {
        let program =
            canvas.program(&["roads/sight/build.comp"]).define("OF_PIXELS", depths.start == depth);
        let bindings = (canvas.ground_bindings().and(&sight))
            .uniform("depths", &Depths { first: depths.start, end: depths.end })
            .write("seen", seen);
        let pass = canvas.graph.compute(format!("roads.sight-{name}"), program).bind(&bindings);
        pass.dispatch(queue::threads(nodes_at(depths)));
    }
    sight.fetch("seen", seen)
}

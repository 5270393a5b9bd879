//! A list of fragments for each pixel, in one pool. The pool is an image, since a buffer may be
//! limited to 128 MiB.

use super::{Passes, Room, Stage};
use crate::error::Result;
use crate::gpu::{Feature, Format, Gpu, ImageDesc, Program};
use crate::graph::{Bindings, ImageHandle};
use crate::techniques::canvas::each_pixel;
use crate::techniques::queue;

/// As in `list.glsl`.
const POOL_WIDTH: u32 = 4096;
const BLOCK_PX: u32 = 8;
/// 768 MiB.
const MOST_ROWS: u32 = 12288;

#[derive(Clone, Copy)]
pub(super) struct Lists {
    heads: ImageHandle,
    pool: ImageHandle,
}

pub(super) fn most_nodes(gpu: &Gpu) -> u32 {
    POOL_WIDTH * MOST_ROWS.min(gpu.limits().image_side_px)
}

/// The size of the pool once a frame has wanted so many nodes, with some to spare for the next.
pub(super) fn nodes_for(wanted: u32, had: u32) -> u32 {
    if wanted <= had { had } else { (wanted / POOL_WIDTH * 9 / 8 + 1).saturating_mul(POOL_WIDTH) }
}

impl Lists {
    pub fn empty(passes: &mut Passes<'_>, room: &mut Room) -> Self {
        let [width, height] = passes.size_px();
        room.nodes = room.nodes.max(nodes_for(width * height / 4 + 1, 0));
        let heads = passes.image("heads", Format::R32Uint);
        passes.graph.clear("transparency.clear-heads", heads, [0.0; 4]);
        let pool = ImageDesc::new([POOL_WIDTH, room.nodes / POOL_WIDTH], Format::Rgba32Uint);
        Self { heads, pool: passes.image_of("pool", pool) }
    }

    /// For `append.glsl`.
    pub fn writing(self) -> Bindings {
        Bindings::default().write("list_heads", self.heads).write("list_pool", self.pool)
    }

    /// Sorts and blends the lists of those blocks of pixels that have any.
    pub fn resolve(self, passes: &mut Passes<'_>) {
        let size_blocks = passes.size_px().map(|side| side.div_ceil(BLOCK_PX));
        let capacity = size_blocks[0] * size_blocks[1];
        let [blocks] = queue::empty(passes.graph, "transparency.survey", [("blocks", capacity)]);
        let heads = Bindings::default().fetch("list_heads", self.heads);
        let survey = passes
            .graph
            .compute("transparency.survey", Program::new(&["transparency/survey.comp"]));
        survey.bind(&heads.clone().write("blocks", blocks)).dispatch(each_pixel(size_blocks));

        let bindings = heads.fetch("list_pool", self.pool).fetch("blocks", blocks);
        let bindings = bindings.and(&passes.counting_bindings()).write("color", passes.color);
        let resolve =
            passes.graph.compute("transparency.resolve", Program::new(&["transparency/list.comp"]));
        resolve.bind(&bindings).dispatch(queue::items(blocks));
    }
}

impl Passes<'_> {
    pub(super) fn link(&mut self, room: &mut Room) -> Result<()> {
        self.gpu.require(
            Feature::FragmentStores,
            "transparency.method = linked-list",
            "depth-peeling",
        )?;
        let (lists, opaque) = (Lists::empty(self, room), self.opaque);
        let bindings = lists.writing().and(&self.counting_bindings());
        self.draw_all(("append", Stage::Append), &bindings, |pass, _| pass.depth_test(opaque));
        lists.resolve(self);
        Ok(())
    }
}

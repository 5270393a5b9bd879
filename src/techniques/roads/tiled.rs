//! The tuned variants. Where the papers' techniques search or fill at every pixel, this picks the
//! visible segments once, bins them into screen tiles, and has one shader measure, style and
//! composite the tiles that have any.

use glam::{UVec2, UVec3, UVec4};

use super::Setup;
use super::sight::{self, BLOCK_SHIFT, squares_in, tile_shift};
use crate::error::{Error, Result};
use crate::gpu::{Gpu, shader_struct};
use crate::graph::{
    Bindings, BufferHandle, ComputePass, Graph, ImageHandle, Outcome, ReadBack, Workgroups,
};
use crate::techniques::{Canvas, queue};

// As in `survey.comp` and `batches.glsl`.
const SURVEY_GROUP_SIDE: u32 = 8;
const CLUSTER_RECORDS: u32 = 128;
const CLUSTER_BATCHES: u32 = 8;

/// How many pixels of a row one thread shades.
const RUN_PX: u32 = 8;
/// The size of the bit set that thins crowded tiles.
const SEEN_WORDS: u32 = 1 << 16;
/// A stroke's number has 22 bits in `drape.comp`.
const MOST_STROKES: u32 = 1 << 22;
/// The room that a first frame has for strokes is that of its network, within these.
const FIRST_STROKES: [u32; 2] = [1 << 14, 1 << 17];
/// And for each stroke, this many strokes, pieces and entries.
const FIRST_SHARES: UVec3 = UVec3::new(1, 2, 4);

shader_struct! {
    /// See `tiles.glsl`.
    struct Grid {
        capacities: UVec3,
        shift: u32,
        size: UVec2,
    }
}

shader_struct! {
    struct Counters {
        wanted: UVec3,
        is_crowded: u32,
    }
}

/// What is needed to tell whether a frame's lists had room.
struct Pending {
    counters: ReadBack,
    capacities: UVec3,
    limits: UVec3,
}

#[derive(Default)]
pub(crate) struct Tiled {
    /// They grow with what frames have needed.
    capacities: UVec3,
    /// Whether the last frame had a crowded tile.
    thins: bool,
    pending: Option<Pending>,
}

impl Tiled {
    /// Forgets a frame that was built but may never have run.
    pub fn begin_frame(&mut self) {
        self.pending = None;
    }

    pub fn draw(&mut self, canvas: &mut Canvas<'_>, setup: &Setup<'_>) {
        if setup.layers.stack.is_empty() {
            return;
        }
        let limits = limits(canvas.gpu);
        let first = FIRST_SHARES * setup.segment_count.clamp(FIRST_STROKES[0], FIRST_STROKES[1]);
        let mut capacities = self.capacities.max(first).min(limits);
        // On flat ground any stroke may be a piece.
        capacities.y = capacities.y.max(capacities.x);
        let (size_px, is_draped) = (canvas.window.target_px(), canvas.terrain.is_some());
        let shift = tile_shift(size_px);
        let grid = Grid { capacities, shift, size: squares_in(size_px, shift) };

        let bindings = sight::survey(canvas).and(&setup.bindings).uniform("grid", &grid);
        let graph = &mut canvas.graph;
        let lists = Lists::new(graph, &grid, setup, size_px);
        let bindings = bindings.write("counters", lists.counters);
        let mut passes = Passes { graph, setup, bindings, lists, thins: self.thins };
        passes.select();
        if is_draped {
            passes.drape()
        } else {
            passes.bin()
        }
        passes.shade(canvas.color);
        self.pending = Some(Pending {
            counters: canvas.graph.read_back(lists.counters.id),
            capacities,
            limits,
        });
    }

    /// Looks at a finished frame. False if it ran out of room and must be drawn again.
    pub fn accepts(&mut self, outcome: &Outcome<'_>, warnings: &mut Vec<String>) -> Result<bool> {
        let Some(pending) = self.pending.take() else { return Ok(true) };
        let counters: Counters = bytemuck::pod_read_unaligned(outcome.bytes(pending.counters));
        // Entry 0 is not used.
        let wanted = counters.wanted + UVec3::Z;
        if wanted.cmpgt(pending.limits).any() {
            return Err(Error::unsupported(format!(
                "the roads in view are over {} segments, or touch screen tiles over {} times, which is \
                 more than this device can hold; use narrower roads, a smaller tile_px or a larger \
                 roads.tolerance_px",
                pending.limits.x, pending.limits.z
            )));
        }
        if wanted.cmpgt(pending.capacities).any() {
            self.capacities = pending.capacities.max(wanted + wanted / 4);
            return Ok(false);
        }
        let was_thinned = std::mem::replace(&mut self.thins, counters.is_crowded != 0);
        if self.thins && was_thinned {
            warnings.push("over 16,384 segments fall within a few pixels, so near-duplicates among them are left out".into());
        }
        Ok(was_thinned || !self.thins)
    }
}

/// How many strokes, pieces and entries the device's buffers can hold.
fn limits(gpu: &Gpu) -> UVec3 {
    let bytes = gpu.limits().storage_buffer_bytes.min(1 << 28) as u32;
    UVec3::new((bytes / 32).min(MOST_STROKES), bytes / 8, bytes / 8)
}

/// See `tiles.glsl`.
#[derive(Clone, Copy)]
struct Lists {
    counters: BufferHandle<Counters>,
    strokes: BufferHandle<UVec4>,
    stroke_layers: BufferHandle<u32>,
    entries: BufferHandle<UVec2>,
    heads: BufferHandle<UVec2>,
    tiles: BufferHandle<UVec2>,
    crowd: BufferHandle<u32>,
    batches: BufferHandle<u32>,
    selected: BufferHandle<u32>,
    pieces: BufferHandle<u32>,
    plain_blocks: BufferHandle<u32>,
    shaped_blocks: BufferHandle<u32>,
}

impl Lists {
    fn new(graph: &mut Graph, grid: &Grid, setup: &Setup<'_>, size_px: [u32; 2]) -> Self {
        let name = |part: &str| format!("{}.{part}", setup.name);
        let tile_count = grid.size.element_product();
        let block_count = squares_in(size_px, BLOCK_SHIFT).element_product();
        let queues = [
            ("batches", setup.segment_count.div_ceil(CLUSTER_RECORDS) * CLUSTER_BATCHES),
            ("selected", grid.capacities.x),
            ("pieces", grid.capacities.y),
            ("plain-blocks", block_count),
            ("shaped-blocks", block_count),
        ];
        let [batches, selected, pieces, plain_blocks, shaped_blocks] =
            queue::empty(graph, setup.name, queues);
        let lists = Self {
            counters: graph.buffer(name("counters"), 1),
            strokes: graph.buffer(name("strokes"), 2 * u64::from(grid.capacities.x)),
            stroke_layers: graph.buffer(name("stroke-layers"), grid.capacities.x.into()),
            entries: graph.buffer(name("entries"), grid.capacities.z.into()),
            heads: graph
                .buffer(name("heads"), u64::from(tile_count) * setup.layers.stack.len() as u64),
            tiles: graph.buffer(name("tiles"), tile_count.into()),
            crowd: graph.buffer(name("crowd"), (tile_count + SEEN_WORDS).into()),
            batches,
            selected,
            pieces,
            plain_blocks,
            shaped_blocks,
        };
        graph.zero(name("clear-tiles"), &[lists.counters.id, lists.heads.id, lists.crowd.id]);
        lists
    }

    /// For `lists.glsl`.
    fn for_entering(&self) -> Bindings {
        Bindings::default()
            .write("entries", self.entries)
            .write("heads", self.heads)
            .write("crowd", self.crowd)
    }
}

struct Passes<'a> {
    graph: &'a mut Graph,
    setup: &'a Setup<'a>,
    bindings: Bindings,
    lists: Lists,
    thins: bool,
}

impl Passes<'_> {
    fn compute(&mut self, name: &str, path: &'static str, is_shaped: bool) -> ComputePass<'_> {
        let program = (self.setup.program(&[path]))
            .define("THINS", self.thins)
            .define("SHAPED", is_shaped)
            .define("SEEN_WORDS", SEEN_WORDS)
            .define("RUN_PX", RUN_PX);
        self.graph.compute(format!("{}.{name}", self.setup.name), program).bind(&self.bindings)
    }

    fn select(&mut self) {
        let Lists { batches, selected, .. } = self.lists;
        let clusters = queue::threads(self.setup.segment_count.div_ceil(CLUSTER_RECORDS));
        self.compute("cull", "roads/tiled/cull.comp", false)
            .bind(&Bindings::default().write("batches", batches))
            .dispatch(clusters);
        self.compute("select", "roads/tiled/select.comp", false)
            .bind(&Bindings::default().fetch("batches", batches).write("selected", selected))
            .dispatch(queue::items(batches));
    }

    /// On flat ground, by where strokes land in the image.
    fn bin(&mut self) {
        let Lists { selected, pieces, strokes, .. } = self.lists;
        let lists = self.lists.for_entering().fetch("selected", selected);
        self.compute("bin", "roads/tiled/bin.comp", false)
            .bind(&lists.clone().write("strokes", strokes).write("pieces", pieces))
            .dispatch(queue::items(selected));
        self.compute("bin-large", "roads/tiled/bin_large.comp", false)
            .bind(&lists.fetch("pieces", pieces))
            .dispatch(queue::items(pieces));
    }

    /// On a terrain, by what ground the tiles show.
    fn drape(&mut self) {
        let Lists { selected, pieces, strokes, stroke_layers, .. } = self.lists;
        let made =
            Bindings::default().write("strokes", strokes).write("stroke_layers", stroke_layers);
        self.compute("drape", "roads/tiled/drape.comp", false)
            .bind(&made.fetch("selected", selected).write("pieces", pieces))
            .dispatch(queue::items(selected));
        let lists = self
            .lists
            .for_entering()
            .fetch("strokes", strokes)
            .fetch("stroke_layers", stroke_layers);
        self.compute("drape-pieces", "roads/tiled/drape_pieces.comp", false)
            .bind(&lists.fetch("pieces", pieces))
            .dispatch(queue::items(pieces));
    }

    fn shade(&mut self, color: ImageHandle) {
        let Lists { strokes, entries, heads, tiles, plain_blocks, shaped_blocks, .. } = self.lists;
        let groups = squares_in(color.desc.size_px, BLOCK_SHIFT)
            .map(|side| side.div_ceil(SURVEY_GROUP_SIDE));
        let heads = Bindings::default().fetch("heads", heads);
        let found = heads.clone().write("tiles", tiles);
        self.compute("survey", "roads/tiled/survey.comp", false)
            .bind(&found.write("plain_blocks", plain_blocks).write("shaped_blocks", shaped_blocks))
            .dispatch(Workgroups::Count([groups.x, groups.y, 1]));
        let lists = (self.setup.outputs(color).and(&heads))
            .fetch("tiles", tiles)
            .fetch("entries", entries)
            .fetch("strokes", strokes);
        for (name, blocks, is_shaped) in
            [("shade", plain_blocks, false), ("shade-shaped", shaped_blocks, true)]
        {
            self.compute(name, "roads/tiled/shade.comp", is_shaped)
                .bind(&lists.clone().fetch("blocks", blocks))
                .dispatch(queue::items(blocks));
        }
    }
}

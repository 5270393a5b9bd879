//! The same fields without layers in memory: segments are simplified, culled and binned into
//! screen tiles, and one shader measures, styles and composites the tiles that have any.

use glam::{UVec2, UVec4, Vec4};

use super::Setup;
use super::looks::{Looks, ROUTE};
use crate::error::{Error, Result};
use crate::gpu::{Gpu, TypedBuffer, shader_struct};
use crate::graph::{
    Bindings, BufferHandle, ComputePass, Graph, ImageHandle, Outcome, ReadBack, Workgroups,
};
use crate::scene::RoadStyle;
use crate::techniques::cached::Cached;
use crate::techniques::{Canvas, queue};

// As in `tiles.glsl`, `survey.comp` and `look_table.glsl`.
const BLOCK_SHIFT: u32 = 3;
const SURVEY_GROUP_SIDE: u32 = 8;
const LOD_STEPS: u32 = 512;

/// How many pixels of a row one thread shades.
const RUN_PX: u32 = 8;
/// Tiles are one block, or as much larger as keeps them this few.
const MOST_TILES: u32 = 1 << 17;
/// The size of the bit set that thins crowded tiles.
const SEEN_WORDS: u32 = 1 << 16;
const LEAST_CAPACITY: u32 = 1 << 16;

shader_struct! {
    /// See `tiles.glsl`.
    struct Grid {
        size: UVec2,
        shift: u32,
        capacity: u32,
    }
}

shader_struct! {
    struct Counters {
        entries: u32,
        is_crowded: u32,
    }
}

/// What is needed to tell whether a frame's lists had room.
struct Pending {
    counters: ReadBack,
    capacity: u32,
    most_capacity: u32,
}

#[derive(Default)]
pub(crate) struct Tiled {
    look_table: Cached<(RoadStyle, u32), TypedBuffer<Vec4>>,
    /// Grows with what frames have needed.
    capacity: u32,
    /// Whether the last frame had a crowded tile.
    thins: bool,
    pending: Option<Pending>,
}

impl Tiled {
    pub fn begin_frame(&mut self) {
        self.pending = None;
    }

    pub fn draw(&mut self, canvas: &mut Canvas<'_>, setup: &Setup<'_>) -> Result<()> {
        if setup.layers.stack.is_empty() {
            return Ok(());
        }
        let look_table =
            self.look_table.get(&(setup.style.clone(), canvas.window.samples), || {
                upload_look_table(canvas.gpu, setup.looks)
            })?;
        let most_capacity = (canvas.gpu.limits().storage_buffer_bytes / 8).min(1 << 25) as u32;
        let capacity = self.capacity.max(LEAST_CAPACITY).min(most_capacity);
        let grid = Grid::new(canvas.window.target_px(), capacity);

        let graph = &mut canvas.graph;
        let lists = Lists::new(graph, &grid, setup, canvas.color.desc.size_px);
        let bindings =
            setup.bindings.clone().uniform("grid", &grid).fetch("look_table", look_table);
        let mut passes = Passes {
            graph,
            setup,
            bindings: bindings.write("counters", lists.counters),
            lists,
            thins: self.thins,
        };
        passes.select();
        passes.bin();
        passes.shade(canvas.color);
        self.pending = Some(Pending {
            counters: canvas.graph.read_back(lists.counters.id),
            capacity,
            most_capacity,
        });
        Ok(())
    }

    pub fn accepts(&mut self, outcome: &Outcome<'_>, warnings: &mut Vec<String>) -> Result<bool> {
        let Some(pending) = self.pending.take() else { return Ok(true) };
        let counters: Counters = bytemuck::pod_read_unaligned(outcome.bytes(pending.counters));
        if counters.entries >= pending.most_capacity {
            return Err(Error::unsupported(format!(
                "the roads touch screen tiles over {} times, which is more than this device can hold; \
                 use narrower roads, a smaller image or a larger roads.tolerance_px",
                pending.most_capacity
            )));
        }
        if counters.entries >= pending.capacity {
            self.capacity = counters.entries + counters.entries / 4;
            return Ok(false);
        }
        let was_thinned = std::mem::replace(&mut self.thins, counters.is_crowded != 0);
        if self.thins && was_thinned {
            warnings.push("over 16,384 segments fall within a few pixels, so near-duplicates among them are left out".into());
        }
        Ok(was_thinned || !self.thins)
    }
}

/// See `tiles.glsl`.
#[derive(Clone, Copy)]
struct Lists {
    counters: BufferHandle<Counters>,
    strokes: BufferHandle<UVec4>,
    entries: BufferHandle<UVec2>,
    heads: BufferHandle<UVec2>,
    tiles: BufferHandle<UVec2>,
    crowd: BufferHandle<u32>,
    selected: BufferHandle<u32>,
    large: BufferHandle<u32>,
    plain_blocks: BufferHandle<u32>,
    shaped_blocks: BufferHandle<u32>,
}

impl Lists {
    fn new(graph: &mut Graph, grid: &Grid, setup: &Setup<'_>, size_px: [u32; 2]) -> Self {
        let tile_count = grid.size.element_product();
        let block_count = blocks_in(size_px, BLOCK_SHIFT).element_product();
        let lists = Self {
            counters: graph.buffer("roads.counters", 1),
            strokes: graph
                .buffer("roads.strokes", 2 * u64::from(grid.capacity.min(setup.segment_count))),
            entries: graph.buffer("roads.entries", grid.capacity.into()),
            heads: graph
                .buffer("roads.heads", u64::from(tile_count) * setup.layers.stack.len() as u64),
            tiles: graph.buffer("roads.tiles", tile_count.into()),
            crowd: graph.buffer("roads.crowd", (tile_count + SEEN_WORDS).into()),
            selected: queue::new(graph, "roads.selected", setup.segment_count),
            large: queue::new(graph, "roads.large", setup.segment_count),
            plain_blocks: queue::new(graph, "roads.plain-blocks", block_count),
            shaped_blocks: queue::new(graph, "roads.shaped-blocks", block_count),
        };
        let queues = [lists.selected, lists.large, lists.plain_blocks, lists.shaped_blocks]
            .map(|queue| queue.id);
        graph.zero(
            "roads.clear",
            &[&[lists.counters.id, lists.heads.id, lists.crowd.id][..], &queues].concat(),
        );
        lists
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
            .define("SIMPLIFIES", self.setup.options.tolerance_px > 0.0)
            .define("THINS", self.thins)
            .define("SHAPED", is_shaped)
            .define("SEEN_WORDS", SEEN_WORDS)
            .define("RUN_PX", RUN_PX);
        self.graph.compute(name, program).bind(&self.bindings)
    }

    fn select(&mut self) {
        let (selected, threads) = (self.lists.selected, queue::threads(self.setup.segment_count));
        self.compute("roads.select", "roads/tiled/select.comp", false)
            .bind(&Bindings::default().write("selected", selected))
            .dispatch(threads);
    }

    fn bin(&mut self) {
        let Lists { selected, large, strokes, entries, heads, crowd, .. } = self.lists;
        let lists = Bindings::default()
            .fetch("selected", selected)
            .write("entries", entries)
            .write("heads", heads)
            .write("crowd", crowd);
        self.compute("roads.bin", "roads/tiled/bin.comp", false)
            .bind(&lists.clone().write("strokes", strokes).write("large", large))
            .dispatch(queue::items(selected));
        self.compute("roads.bin-large", "roads/tiled/bin_large.comp", false)
            .bind(&lists.read("large", large))
            .dispatch(queue::items(large));
    }

    fn shade(&mut self, color: ImageHandle) {
        let Lists { strokes, entries, heads, tiles, plain_blocks, shaped_blocks, .. } = self.lists;
        let groups =
            blocks_in(color.desc.size_px, BLOCK_SHIFT).map(|side| side.div_ceil(SURVEY_GROUP_SIDE));
        let heads = Bindings::default().fetch("heads", heads);
        self.compute("roads.survey", "roads/tiled/survey.comp", false)
            .bind(
                &heads
                    .clone()
                    .write("tiles", tiles)
                    .write("plain_blocks", plain_blocks)
                    .write("shaped_blocks", shaped_blocks),
            )
            .dispatch(Workgroups::Count([groups.x, groups.y, 1]));
        let lists = heads
            .fetch("tiles", tiles)
            .fetch("entries", entries)
            .fetch("strokes", strokes)
            .write("color", color);
        for (name, blocks, is_shaped) in
            [("roads.shade", plain_blocks, false), ("roads.shade-shaped", shaped_blocks, true)]
        {
            self.compute(name, "roads/tiled/shade.comp", is_shaped)
                .bind(&lists.clone().fetch("blocks", blocks))
                .dispatch(queue::items(blocks));
        }
    }
}

impl Grid {
    fn new(size_px: [u32; 2], capacity: u32) -> Self {
        let fits = |&shift: &u32| {
            blocks_in(size_px, shift).as_u64vec2().element_product() <= MOST_TILES.into()
        };
        let shift = (BLOCK_SHIFT..31).find(fits).unwrap_or(31);
        Self { size: blocks_in(size_px, shift), shift, capacity }
    }
}

/// How many squares of 2^`shift` pixels a side cover an image.
fn blocks_in(size_px: [u32; 2], shift: u32) -> UVec2 {
    UVec2::from_array(size_px.map(|side| side.div_ceil(1 << shift)))
}

fn upload_look_table(gpu: &Gpu, looks: &Looks) -> Result<TypedBuffer<Vec4>> {
    let row = |class| {
        (0..=LOD_STEPS)
            .flat_map(move |step| looks.at(class, step as f32 / LOD_STEPS as f32).texels())
    };
    gpu.upload_buffer("roads.look-table", &(0..=ROUTE).flat_map(row).collect::<Vec<_>>())
}

//! The same fields without layers in memory: segments are binned into screen tiles, and one pass
//! measures, styles and composites them.

use glam::{UVec2, UVec4, Vec4};

use super::Setup;
use super::looks::{Looks, ROUTE};
use crate::error::{Error, Result};
use crate::gpu::{Gpu, TypedBuffer, shader_struct};
use crate::graph::{Bindings, BufferHandle, Graph, ImageHandle, Outcome, ReadBack, Workgroups};
use crate::scene::RoadStyle;
use crate::techniques::Canvas;
use crate::techniques::cached::Cached;

// As in `bin.glsl` and `look_table.glsl`.
const GROUP_SIZE: u32 = 64;
const GROUPS_PER_ROW: u32 = 32768;
const LOD_STEPS: u32 = 512;

/// Tiles are 8 pixels a side, or as much larger as keeps them this few.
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
        thinned: u32,
    }
}

/// See `tiles.glsl`.
#[derive(Clone, Copy)]
struct Lists {
    tiles: BufferHandle<UVec4>,
    heads: BufferHandle<UVec2>,
    geometry: BufferHandle<Vec4>,
    links: BufferHandle<UVec4>,
}

/// What is needed to tell whether a frame's lists had room.
struct Pending {
    counters: ReadBack,
    capacity: u32,
    most_capacity: u32,
}

#[derive(Default)]
pub(super) struct Tuned {
    look_table: Cached<RoadStyle, TypedBuffer<Vec4>>,
    /// Grows with what frames have needed.
    capacity: u32,
    pending: Option<Pending>,
}

impl Tuned {
    pub fn begin_frame(&mut self) {
        self.pending = None;
    }

    pub fn draw(&mut self, canvas: &mut Canvas<'_>, setup: &Setup<'_>) -> Result<()> {
        if setup.layers.stack.is_empty() {
            return Ok(());
        }
        let look_table = self
            .look_table
            .get(&setup.options.style, || upload_look_table(canvas.gpu, setup.looks))?;
        let limits = canvas.gpu.limits();
        let most_capacity = (limits.storage_buffer_bytes / 16)
            .min(limits.texel_buffer_elements)
            .min(1 << 28) as u32;
        let capacity = self.capacity.max(LEAST_CAPACITY).min(most_capacity);
        let grid = Grid::new(canvas.camera.size_px, capacity);
        let bindings =
            setup.bindings.clone().uniform("grid", &grid).fetch("look_table", look_table);

        let lists = Lists::new(&mut canvas.graph, &grid, setup.layers.stack.len());
        let counters = bin(&mut canvas.graph, setup, &bindings, lists);
        shade(&mut canvas.graph, setup, &bindings, lists, canvas.color);
        self.pending = Some(Pending {
            counters: canvas.graph.read_back(counters.id),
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
        if counters.thinned != 0 {
            warnings.push("over 16,384 segments fall within a few pixels, so near-duplicates among them are left out".into());
        }
        Ok(true)
    }
}

fn bin(
    graph: &mut Graph,
    setup: &Setup<'_>,
    bindings: &Bindings,
    lists: Lists,
) -> BufferHandle<Counters> {
    let counters = graph.buffer::<Counters>("roads.counters", 1);
    let seen = graph.buffer::<u32>("roads.seen", SEEN_WORDS.into());
    let large = graph.buffer::<u32>("roads.large", u64::from(setup.segment_count) + 4);
    graph.zero("roads.clear", &[lists.tiles.id, lists.heads.id, counters.id, seen.id, large.id]);

    let program = |path| {
        let simplifies = setup.options.tolerance_px > 0.0;
        setup.program(&[path]).define("SIMPLIFIES", simplifies).define("SEEN_WORDS", SEEN_WORDS)
    };
    let bindings = (bindings.clone())
        .write("tiles", lists.tiles)
        .write("heads", lists.heads)
        .write("geometry", lists.geometry)
        .write("links", lists.links)
        .write("seen", seen)
        .write("counters", counters);
    let groups = setup.segment_count.div_ceil(GROUP_SIZE);
    graph
        .compute("roads.bin", program("distance_field/tuned/bin.comp"))
        .bind(&bindings.clone().write("large", large))
        .dispatch(Workgroups::Count([
            groups.min(GROUPS_PER_ROW),
            groups.div_ceil(GROUPS_PER_ROW),
            1,
        ]));
    graph
        .compute("roads.bin-large", program("distance_field/tuned/bin_large.comp"))
        .bind(&bindings.read("large", large))
        .dispatch(Workgroups::Indirect(large.id, 0));
    counters
}

fn shade(
    graph: &mut Graph,
    setup: &Setup<'_>,
    bindings: &Bindings,
    lists: Lists,
    color: ImageHandle,
) {
    let run: u32 = 8;
    let program = |path| setup.program(&[path]).define("RUN_PX", run);
    let [columns, rows] = color.desc.size_px.map(|side| side.div_ceil(8));
    let [plain, shaped] = ["plain", "shaped"].map(|kind| {
        graph.buffer::<u32>(format!("roads.{kind}-blocks"), u64::from(columns * rows) + 4)
    });
    graph.zero("roads.clear-blocks", &[plain.id, shaped.id]);
    let bindings = bindings.clone().fetch("tiles", lists.tiles);
    graph
        .compute("roads.sort-blocks", program("distance_field/tuned/sort_blocks.comp"))
        .bind(&bindings.clone().write("plain_blocks", plain).write("shaped_blocks", shaped))
        .dispatch(Workgroups::Count([columns.div_ceil(8), rows.div_ceil(8), 1]));
    let bindings = bindings
        .fetch("heads", lists.heads)
        .fetch("geometry", lists.geometry)
        .fetch("links", lists.links)
        .write("color", color);
    for (name, blocks, is_shaped) in
        [("roads.shade", plain, false), ("roads.shade-shaped", shaped, true)]
    {
        graph
            .compute(name, program("distance_field/tuned/shade.comp").define("SHAPED", is_shaped))
            .bind(&bindings.clone().fetch("blocks", blocks))
            .dispatch(Workgroups::Indirect(blocks.id, 0));
    }
}

impl Grid {
    fn new(size_px: [u32; 2], capacity: u32) -> Self {
        let size_at = |shift: u32| UVec2::from_array(size_px.map(|side| side.div_ceil(1 << shift)));
        let shift =
            (3..16).find(|&shift| size_at(shift).element_product() <= MOST_TILES).unwrap_or(16);
        Self { size: size_at(shift), shift, capacity }
    }
}

impl Lists {
    fn new(graph: &mut Graph, grid: &Grid, layer_count: usize) -> Self {
        let tile_count = u64::from(grid.size.element_product());
        Self {
            tiles: graph.buffer("roads.tiles", tile_count),
            heads: graph.buffer("roads.heads", tile_count * layer_count as u64),
            geometry: graph.buffer("roads.geometry", grid.capacity.into()),
            links: graph.buffer("roads.links", grid.capacity.into()),
        }
    }
}

fn upload_look_table(gpu: &Gpu, looks: &Looks) -> Result<TypedBuffer<Vec4>> {
    let row = |class| {
        (0..=LOD_STEPS)
            .flat_map(move |step| looks.at(class, step as f32 / LOD_STEPS as f32).texels())
    };
    gpu.upload_buffer("roads.look-table", &(0..=ROUTE).flat_map(row).collect::<Vec<_>>())
}

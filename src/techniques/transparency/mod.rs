//! Order-independent transparency: one interface, and five methods behind it.
//!
//! A pass describes itself as a [`Translucent`]. Its last stage before rasterisation includes
//! `transparency/vertex.glsl`, and its fragment shader hands its colour to `emit` in
//! `transparency/fragment.glsl`. The method then draws it as often as it needs.

mod k_buffer;
mod linked_list;
mod peeling;
mod stencil_routed;
#[cfg(test)]
mod tests;
mod weighted;

use glam::UVec4;

use super::Canvas;
use super::canvas::each_pixel;
use crate::error::Result;
use crate::gpu::{Format, Gpu, ImageDesc, Program, Topology, shader_struct};
use crate::graph::{
    Bindings, BufferHandle, Counter, Graph, ImageHandle, Outcome, RasterPass, ReadBack, Vertices,
};
use crate::scene::{TransparencyMethod, TransparencyOptions};

/// With eight slots a pixel, a tile of this side takes about half a gibibyte.
const TILE_PX: f64 = 2048.0;

/// A draw whose fragments are to be blended in the order of their depths.
#[derive(Clone)]
pub(crate) struct Translucent {
    pub name: &'static str,
    pub program: Program,
    pub bindings: Bindings,
    pub topology: Topology,
    /// Of one instance.
    pub vertices: Vertices,
}

/// What `emit` does, as in `fragment.glsl`.
#[derive(Clone, Copy)]
enum Stage {
    Route,
    InsertDepth,
    InsertColor,
    Append,
    Peel,
    Sum,
    Weigh,
}

shader_struct! {
    /// See `tally.glsl`.
    struct Tile {
        kept_px: UVec4,
    }
}

/// What the shaders counted; see `tally.glsl`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Tally {
    overflowed: u32,
    nodes: u32,
    deepest: u32,
    _padding: u32,
}

/// How much the methods provide for, which they learn from frame to frame.
#[derive(Clone, Copy, Debug, Default)]
struct Room {
    nodes: u32,
    /// Of peeling or of routing.
    rounds: u32,
}

/// A blending that was added to a graph.
struct Pending {
    options: TransparencyOptions,
    tally: ReadBack,
    bytes: u64,
    samples: u32,
    most_nodes: u32,
}

/// Blends one set of draws in each frame.
#[derive(Default)]
pub(crate) struct Transparency {
    room: Room,
    pending: Option<Pending>,
}

/// What the passes of one blending share.
struct Passes<'a> {
    graph: &'a mut Graph,
    gpu: &'a Gpu,
    draws: &'a [Translucent],
    /// The depths of what is opaque.
    opaque: ImageHandle,
    color: ImageHandle,
    tally: BufferHandle<u32>,
    tile: Tile,
    layers: u32,
    /// Of the images made so far.
    bytes: u64,
}

impl Transparency {
    /// The longest side of a target whose fragments are sure to fit a small device.
    pub fn tile_px(options: &TransparencyOptions) -> u32 {
        let has_slots = matches!(
            options.method(),
            TransparencyMethod::StencilRouted | TransparencyMethod::KBuffer
        );
        let excess = if has_slots { f64::from(options.layers.max(8)) / 8.0 } else { 1.0 };
        (TILE_PX / excess.sqrt()) as u32
    }

    /// Forgets a frame that was built but may never have run.
    pub fn begin_frame(&mut self) {
        self.pending = None;
    }

    /// Blends over the canvas those fragments of the draws that are nearer than `opaque`.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas<'_>,
        options: &TransparencyOptions,
        opaque: ImageHandle,
        draws: &[Translucent],
    ) -> Result<()> {
        if draws.is_empty() {
            return Ok(());
        }
        let window = canvas.window;
        let [low, high] = window.kept_px.map(|px| (px - window.origin_px) * window.samples);
        let tally = canvas.graph.buffer("transparency.tally", size_of::<Tally>() as u64 / 4);
        canvas.graph.zero("transparency.clear", &[tally.id]);
        let mut passes = Passes {
            graph: &mut canvas.graph,
            gpu: canvas.gpu,
            draws,
            opaque,
            color: canvas.color,
            tally,
            tile: Tile { kept_px: UVec4::from((low, high)) },
            layers: options.layers,
            bytes: 0,
        };
        match options.method() {
            TransparencyMethod::StencilRouted => passes.route(options.repeat, &mut self.room)?,
            TransparencyMethod::KBuffer => passes.keep_nearest()?,
            TransparencyMethod::LinkedList => passes.link(&mut self.room)?,
            TransparencyMethod::DepthPeeling => passes.peel(&mut self.room),
            TransparencyMethod::Weighted => passes.weigh(),
        }
        self.pending = Some(Pending {
            options: options.clone(),
            bytes: passes.bytes,
            tally: canvas.graph.read_back(tally.id),
            samples: window.samples,
            most_nodes: linked_list::most_nodes(canvas.gpu),
        });
        Ok(())
    }

    /// Looks at a finished tile. False if it ran out of room and must be drawn again.
    pub fn accepts(
        &mut self,
        outcome: &Outcome<'_>,
        warnings: &mut Vec<String>,
        counters: &mut Vec<Counter>,
    ) -> bool {
        let Some(Pending { options, tally, bytes, samples, most_nodes }) = self.pending.take()
        else {
            return true;
        };
        let tally: Tally = bytemuck::pod_read_unaligned(outcome.bytes(tally));
        let had = self.room;
        self.room.nodes =
            had.nodes.max(linked_list::nodes_for(tally.nodes, had.nodes).min(most_nodes));
        self.room.rounds = match options.method() {
            TransparencyMethod::StencilRouted => stencil_routed::rounds_for(tally, had, &options),
            TransparencyMethod::DepthPeeling => peeling::rounds_for(tally, had),
            _ => had.rounds,
        };
        let rounds = match options.method() {
            TransparencyMethod::StencilRouted | TransparencyMethod::DepthPeeling => had.rounds,
            _ => 1,
        };
        counters.extend([
            Counter::most("transparency.bytes", bytes),
            Counter::sum(
                "transparency.overflowed_px",
                tally.overflowed.div_ceil(samples * samples).into(),
            ),
            Counter::most("transparency.rounds", rounds.into()),
        ]);
        if tally.overflowed > 0 {
            let fate = match options.method() {
                TransparencyMethod::KBuffer => "the furthest are blended without order",
                _ => "those left over are not drawn",
            };
            let method = options.method().name();
            warnings.push(format!(
                "some pixels have more fragments than {method} has room for; {fate}"
            ));
        }
        self.room.nodes == had.nodes && self.room.rounds <= had.rounds
    }
}

impl Passes<'_> {
    fn size_px(&self) -> [u32; 2] {
        self.color.desc.size_px
    }

    fn image_of(&mut self, name: &str, desc: ImageDesc) -> ImageHandle {
        self.bytes += desc.bytes() / desc.format.texel_bytes() * desc.format.stored_bytes();
        self.graph.image(format!("transparency.{name}"), desc)
    }

    fn image(&mut self, name: &str, format: Format) -> ImageHandle {
        self.image_of(name, ImageDesc::new(self.size_px(), format))
    }

    /// With a layer for each slot.
    fn slots(&mut self, name: &str, format: Format) -> ImageHandle {
        self.image_of(name, ImageDesc::new(self.size_px(), format).layered(self.layers))
    }

    /// 1 where a pixel has overflowed. It is for looking at, and so no part of a method's memory.
    fn overflow_map(&mut self) -> Bindings {
        let desc = ImageDesc::new(self.size_px(), Format::R32Float);
        Bindings::default().write("overflow_map", self.graph.image("transparency.overflow", desc))
    }

    /// Draws everything once. `attach` gives each draw its targets, and is told if it is the first.
    fn draw_all(
        &mut self,
        (name, stage): (&str, Stage),
        bindings: &Bindings,
        attach: impl Fn(RasterPass<'_>, bool) -> RasterPass<'_>,
    ) {
        for (index, draw) in self.draws.iter().enumerate() {
            let program =
                (draw.program.clone()).define("EMIT", stage as u32).define("SLOTS", self.layers);
            let pass = self.graph.raster(format!("{}.{name}", draw.name), program);
            attach(pass.bind(bindings).bind(&draw.bindings), index == 0)
                .draw_vertices(draw.topology, draw.vertices.clone());
        }
    }

    fn counting_bindings(&self) -> Bindings {
        Bindings::default().write("tally", self.tally).uniform("tile", &self.tile)
    }

    /// A compute pass with a thread for each pixel.
    fn for_each_pixel(&mut self, name: &str, program: Program, bindings: &Bindings) {
        let (counting, groups) = (self.counting_bindings(), each_pixel(self.size_px()));
        let program = program.define("SLOTS", self.layers);
        let pass = self.graph.compute(format!("transparency.{name}"), program);
        pass.bind(bindings).bind(&counting).dispatch(groups);
    }
}

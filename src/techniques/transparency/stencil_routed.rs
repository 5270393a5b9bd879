//! Myers and Bavoil, "Stencil Routed A-Buffer". Core Vulkan cannot rasterise once into several
//! samples, so a slot is a layer, and each triangle is drawn into every layer as an instance. Layer
//! i's stencil starts i above the value that passes, so it keeps the i-th fragment of its pixel.

use super::linked_list::Lists;
use super::{Passes, Room, Stage, Tally, Translucent};
use crate::error::Result;
use crate::gpu::{Blend, Depth, Feature, Format, Load, Program, shader_struct};
use crate::graph::{Bindings, Target, Vertices, Workgroups};
use crate::scene::TransparencyOptions;

shader_struct! {
    /// See `routed.glsl`.
    struct Routing {
        skipped: u32,
    }
}

pub(super) fn rounds_for(tally: Tally, had: Room, options: &TransparencyOptions) -> u32 {
    if tally.deepest <= had.rounds * options.layers {
        tally.deepest.div_ceil(options.layers).max(1)
    } else {
        (2 * had.rounds).min(most_rounds(options.repeat, options.layers))
    }
}

/// The last layer's stencil must start within eight bits.
fn most_rounds(repeats: bool, layers: u32) -> u32 {
    if repeats { (u32::from(u8::MAX) + 1 - Depth::ROUTED) / layers } else { 1 }
}

impl Passes<'_> {
    pub(super) fn route(&mut self, repeats: bool, room: &mut Room) -> Result<()> {
        self.gpu.require(
            Feature::VertexLayer,
            "transparency.method = stencil-routed",
            "linked-list",
        )?;
        room.rounds = room.rounds.clamp(1, most_rounds(repeats, self.layers));
        let draws: Vec<_> = self.draws.iter().map(|draw| self.for_every_layer(draw)).collect();
        let mut passes = Passes { graph: &mut *self.graph, draws: &draws, ..*self };
        passes.route_rounds(room);
        self.bytes = passes.bytes;
        Ok(())
    }

    /// Fragments arrive in no order of depth, so those of several rounds are gathered in lists.
    fn route_rounds(&mut self, room: &mut Room) {
        let fragments = self.slots("fragments", Format::Rg32Uint);
        let stencil = self.slots("stencil", self.gpu.stencil_format());
        let lists = (room.rounds > 1).then(|| Lists::empty(self, room));
        let routed = Bindings::default().fetch("fragments", fragments).fetch("stencil", stencil);
        let routed = routed.and(&self.overflow_map());

        for round in 0..room.rounds {
            let skipped = round * self.layers;
            let bindings = Bindings::default().fetch("opaque_depths", self.opaque);
            self.draw_all(("route", Stage::Route), &bindings, |pass, is_first| {
                let [load, stencil_load] = if is_first {
                    [Load::Discard, Load::Ramp(Depth::ROUTED + skipped)]
                } else {
                    [Load::Keep; 2]
                };
                pass.target(Target { image: fragments, load, blend: Blend::Replace })
                    .depth_or_stencil(stencil, stencil_load, Depth::Route)
            });
            let (name, path, output) = match lists {
                Some(lists) => ("gather", "transparency/gather.comp", lists.writing()),
                None => (
                    "resolve",
                    "transparency/routed.comp",
                    Bindings::default().write("color", self.color),
                ),
            };
            let program = Program::new(&[path]).define("IS_LAST", round + 1 == room.rounds);
            self.for_each_pixel(
                name,
                program,
                &output.and(&routed).uniform("routing", &Routing { skipped }),
            );
        }
        if let Some(lists) = lists {
            lists.resolve(self);
        }
    }

    fn for_every_layer(&mut self, draw: &Translucent) -> Translucent {
        let vertices = match draw.vertices.clone() {
            Vertices::Range(range, _) => Vertices::Range(range, self.layers),
            Vertices::Indirect(single) => {
                let name = format!("{}.instances", draw.name);
                let counts = self.graph.buffer::<u32>(&name, 4);
                let program =
                    Program::new(&["transparency/instances.comp"]).define("SLOTS", self.layers);
                let bindings = Bindings::default().fetch("single", single).write("counts", counts);
                self.graph
                    .compute(name, program)
                    .bind(&bindings)
                    .dispatch(Workgroups::Count([1; 3]));
                Vertices::Indirect(counts)
            }
        };
        Translucent { vertices, ..draw.clone() }
    }
}

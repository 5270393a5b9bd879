//! Depth peeling, from the front to the last layer. Each layer takes a draw for its depth and one for
//! its colour, so that fragments of equal depth all count.

use super::weighted::Sums;
use super::{Passes, Room, Stage, Tally};
use crate::gpu::{Depth, Format, Load, Program, shader_struct};
use crate::graph::Bindings;

const FIRST_ROUNDS: u32 = 8;
const MOST_ROUNDS: u32 = 512;

shader_struct! {
    /// See `peel.comp`.
    struct Round {
        number: u32,
    }
}

/// One for each layer, and one that finds nothing.
pub(super) fn rounds_for(tally: Tally, had: Room) -> u32 {
    if tally.deepest < had.rounds { tally.deepest + 1 } else { (2 * had.rounds).min(MOST_ROUNDS) }
}

impl Passes<'_> {
    pub(super) fn peel(&mut self, room: &mut Room) {
        if room.rounds == 0 {
            room.rounds = FIRST_ROUNDS;
        }
        let [mut peeled, mut depths] =
            ["even-depths", "odd-depths"].map(|name| self.image(name, Format::Depth32Float));
        let (layer, front) = (Sums::new(self), self.image("front", Format::Rgba32Float));
        let start = self.graph.raster("transparency.start", Program::new(&["fullscreen.vert"]));
        start.clear_depth(peeled, 1.0);

        for number in 0..room.rounds {
            let bindings = Bindings::default()
                .fetch("opaque_depths", self.opaque)
                .fetch("peeled_depths", peeled);
            self.draw_all(("peel", Stage::Peel), &bindings, |pass, is_first| {
                pass.depth(depths, if is_first { Load::Clear([0.0; 4]) } else { Load::Keep })
            });
            self.draw_all(("layer", Stage::Sum), &Bindings::default(), |pass, is_first| {
                layer.attach(pass, is_first).depth_or_stencil(depths, Load::Keep, Depth::Equal)
            });
            let bindings = (layer.bindings().write("front", front).write("color", self.color))
                .uniform("peeling", &Round { number });
            let program = Program::new(&["transparency/peel.comp"])
                .define("IS_LAST", number + 1 == room.rounds);
            self.for_each_pixel("blend", program, &bindings);
            std::mem::swap(&mut peeled, &mut depths);
        }
    }
}

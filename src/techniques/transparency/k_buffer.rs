//! The k nearest fragments. A first draw sorts their depths by atomic maxima, and a second puts each
//! colour in the slot with its depth, so no fragment ever waits for another.

use super::weighted::Sums;
use super::{Passes, Stage};
use crate::error::Result;
use crate::gpu::{Feature, Format, Program};
use crate::graph::Bindings;

impl Passes<'_> {
    pub(super) fn keep_nearest(&mut self) -> Result<()> {
        self.gpu.require(
            Feature::FragmentStores,
            "transparency.method = k-buffer",
            "depth-peeling",
        )?;
        let [depths, colors] = ["depths", "colors"].map(|name| {
            let slots = self.slots(name, Format::R32Uint);
            self.graph.clear(format!("transparency.clear-{name}"), slots, [0.0; 4]);
            slots
        });
        let (tail, opaque) = (Sums::new(self), self.opaque);
        let bindings = Bindings::default().write("k_buffer", depths);
        self.draw_all(("depths", Stage::InsertDepth), &bindings, |pass, _| pass.depth_test(opaque));

        let sorted = Bindings::default().fetch("slot_depths", depths);
        let bindings = sorted.clone().write("slot_colors", colors);
        self.draw_all(("colors", Stage::InsertColor), &bindings, |pass, is_first| {
            tail.attach(pass, is_first).depth_test(opaque)
        });

        let bindings = sorted.fetch("slot_colors", colors).and(&tail.bindings());
        let bindings = bindings.and(&self.overflow_map()).write("color", self.color);
        self.for_each_pixel("resolve", Program::new(&["transparency/k_buffer.comp"]), &bindings);
        Ok(())
    }
}

//! McGuire and Bavoil, "Weighted Blended Order-Independent Transparency".

use super::{Passes, Stage};
use crate::gpu::{Blend, Format, Load, Program};
use crate::graph::{Bindings, ImageHandle, RasterPass, Target};

/// Fragments that are blended without order; see `sums.glsl`.
#[derive(Clone, Copy)]
pub(super) struct Sums {
    colors: ImageHandle,
    densities: ImageHandle,
}

impl Sums {
    pub fn new(passes: &mut Passes<'_>) -> Self {
        Self {
            colors: passes.image("summed-colors", Format::Rgba16Float),
            densities: passes.image("summed-densities", Format::R16Float),
        }
    }

    pub fn attach(self, pass: RasterPass<'_>, is_first: bool) -> RasterPass<'_> {
        let load = if is_first { Load::Clear([0.0; 4]) } else { Load::Keep };
        let target = |image| Target { image, load, blend: Blend::Add };
        pass.target(target(self.colors)).target(target(self.densities))
    }

    pub fn bindings(self) -> Bindings {
        Bindings::default()
            .fetch("summed_colors", self.colors)
            .fetch("summed_densities", self.densities)
    }
}

impl Passes<'_> {
    pub(super) fn weigh(&mut self) {
        let (sums, opaque) = (Sums::new(self), self.opaque);
        self.draw_all(("weigh", Stage::Weigh), &Bindings::default(), |pass, is_first| {
            sums.attach(pass, is_first).depth_test(opaque)
        });
        let program = Program::new(&["transparency/weighted.comp"]);
        self.for_each_pixel("resolve", program, &sums.bindings().write("color", self.color));
    }
}

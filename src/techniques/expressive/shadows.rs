//! Shadows on the ground (section 7), as a mask that `shade.comp` styles.

use super::culling::{Cull, Purpose};
use super::{Passes, Surfaces};
use crate::gpu::{Blend, Format, ImageDesc, Load};
use crate::graph::{Bindings, ImageHandle, Target};
use crate::scene::{BuildingStyle, Scene, ShadowStyle};

/// A soft shadow is drawn this much coarser than the image, and blurred over seven such texels.
const SOFT_TEXEL_PX: u32 = 2;
const BLUR_TEXELS: u32 = 4;

pub(super) fn style(scene: &Scene) -> ShadowStyle {
    scene.shadows.style.unwrap_or(match scene.buildings.style {
        BuildingStyle::Flat | BuildingStyle::Abstract => ShadowStyle::None,
        BuildingStyle::Sketch | BuildingStyle::Textured => ShadowStyle::Hard,
        BuildingStyle::Blueprint => ShadowStyle::Hatched,
    })
}

/// The side of a texel of the mask, in the target's pixels.
pub(super) fn texel_px(scene: &Scene, samples: u32) -> u32 {
    if style(scene) == ShadowStyle::Soft { SOFT_TEXEL_PX * samples } else { 1 }
}

impl Passes<'_> {
    pub fn draw_shadows(&mut self, surfaces: &Surfaces) -> Option<ImageHandle> {
        // A ghost is drawn over a picture that has them already.
        if self.is_ghost || !(self.shows_buildings || self.shows_trees) {
            return None;
        }
        let style = Some(style(self.scene)).filter(|&style| style != ShadowStyle::None)?;
        let texel_px = texel_px(self.scene, self.samples);
        let desc =
            ImageDesc::new(self.size_px.map(|side| side.div_ceil(texel_px)), Format::R8Unorm);
        let mask = self.graph.image("shadows.mask", desc);
        let cull = |name| Cull {
            name,
            purpose: Purpose::Shadows,
            hiders: surfaces.hiders,
            margin_px: (BLUR_TEXELS * texel_px) as f32,
        };
        let buildings =
            self.shows_buildings.then(|| ("shadows", self.cull_buildings(&cull("shadows")), false));
        let trees = self
            .shows_trees
            .then(|| ("shadows.trees", self.cull_trees(&cull("shadows.trees"), None), true));

        let mut load = Load::Clear([0.0; 4]);
        for (name, drawn, is_trees) in buildings.into_iter().chain(trees) {
            let program = self
                .program(&["expressive/shadows.vert", "expressive/shadows.frag"])
                .define("OF_TREES", is_trees);
            let blend = if is_trees || self.is_veiled { Blend::Max } else { Blend::Replace };
            let target =
                Target { image: mask, load: std::mem::replace(&mut load, Load::Keep), blend };
            let pass =
                self.graph.raster(name, program).bind(&self.bindings.clone().fetch("drawn", drawn));
            pass.target(target).draw_indirect(drawn);
        }
        Some(if style == ShadowStyle::Soft { self.soften(mask) } else { mask })
    }

    fn soften(&mut self, mut mask: ImageHandle) -> ImageHandle {
        for (name, is_vertical) in
            [("shadows.soften-rows", false), ("shadows.soften-columns", true)]
        {
            let program = self
                .program(&["fullscreen.vert", "expressive/soften.frag"])
                .define("VERTICAL", is_vertical);
            let bindings = Bindings::default().fetch("mask", mask);
            mask = self.graph.image(name, mask.desc);
            self.graph
                .raster(name, program)
                .bind(&bindings)
                .target(Target::replace(mask))
                .draw_fullscreen();
        }
        mask
    }
}

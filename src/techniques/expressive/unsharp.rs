//! Luft, Colditz and Deussen, "Image Enhancement by Unsharp Masking the Depth Buffer", with depths
//! weighted by alpha as in section 3.2.4 of the paper on level-of-abstraction transitions.

use super::Passes;
use super::surfaces::Surfaces;
use crate::gpu::{Format, ImageDesc, shader_struct};
use crate::graph::{Bindings, Target};

/// The side of a texel of the blurred depths, in the image's pixels.
const TEXEL_PX: u32 = 2;

shader_struct! {
    struct Unsharp {
        strength: f32,
    }
}

impl Passes<'_> {
    pub fn unsharp(&mut self, surfaces: &Surfaces) {
        let texel_px = TEXEL_PX * self.samples;
        let has_surfaces = self.shows_buildings || self.shows_trees;
        let fades = self.city.staging.as_ref().is_some_and(|staging| staging.fades);
        let is_translucent = fades || self.gives_way || self.scene.buildings.are_any_translucent();
        let macros = (self.shading_macros().define("HAS_SURFACES", has_surfaces))
            .define("TRANSLUCENT", is_translucent)
            .define("TEXEL_PX", texel_px)
            .define("RADIUS", self.scene.unsharp.radius_px.div_ceil(TEXEL_PX));
        let bindings = (surfaces.bindings().and(&self.bindings))
            .uniform("unsharp", &Unsharp { strength: self.scene.unsharp_strength() });
        let desc =
            ImageDesc::new(self.size_px.map(|side| side.div_ceil(texel_px)), Format::Rgba32Float);
        let mut inputs = bindings.clone();
        for (name, path, is_vertical) in [
            ("unsharp.depths", "expressive/unsharp_depths.frag", false),
            ("unsharp.rows", "expressive/unsharp_blur.frag", false),
            ("unsharp.blurred", "expressive/unsharp_blur.frag", true),
        ] {
            let image = self.graph.image(name, desc);
            let pass = self.graph.raster(
                name,
                macros.with(&["fullscreen.vert", path]).define("VERTICAL", is_vertical),
            );
            pass.bind(&inputs).target(Target::replace(image)).draw_fullscreen();
            inputs = Bindings::default().fetch("weighted", image);
        }
        let bindings = bindings.and(&inputs);
        let pass = self
            .graph
            .raster("unsharp", macros.with(&["fullscreen.vert", "expressive/unsharp.frag"]));
        pass.bind(&bindings).target(Target::over(self.color)).draw_fullscreen();
    }
}

//! Two techniques in one picture, each where a mask says (section 4.2).

use super::Drawing;
use crate::error::Result;
use crate::gpu::{Blend, Format, ImageDesc, Load, shader_struct};
use crate::graph::{Bindings, ImageHandle, Target};
use crate::scene::{CombinationMask, OcclusionTechnique};
use crate::techniques::expressive::Veil;

shader_struct! {
    /// See `mask.frag`.
    struct Threshold {
        least: f32,
    }
}

impl Drawing<'_, '_> {
    /// Replaces the canvas by `second` where the mask is set.
    pub(super) fn combine(&mut self, second: ImageHandle) -> Result<()> {
        let mask = match self.scene.occlusion.combine_mask {
            CombinationMask::Depth => self.depth_mask()?,
            CombinationMask::Overdraw => self.overdraw_mask()?,
        };
        let scale = second.desc.size_px[0] / mask.desc.size_px[0];
        let program = self
            .canvas
            .program(&["fullscreen.vert", "occlusion/combine.frag"])
            .define("MASK_PX", scale);
        let target = Target { image: self.canvas.color, load: Load::Keep, blend: Blend::Replace };
        let pass = self.canvas.graph.raster("occlusion.combine", program).target(target);
        pass.bind(&Bindings::default().fetch("mask", mask).fetch("second", second))
            .draw_fullscreen();
        Ok(())
    }

    fn depth_mask(&mut self) -> Result<ImageHandle> {
        let depths = self.city.find_surfaces(self.canvas, self.scene, &Veil::NONE)?.depths;
        let least =
            self.scene.occlusion.combine_depth_m.unwrap_or(self.canvas.camera.distance_m as f32);
        let mask =
            self.threshold("occlusion.input-mask", depths, least, self.canvas.window.samples);
        // The lines round a near building lie outside it, and must go with it.
        let options = &self.scene.occlusion;
        let has_outlines = options.techniques().any(|it| it == OcclusionTechnique::Outline);
        let rim_px = if has_outlines { options.outline_near_px.ceil() as u32 } else { 0 };
        Ok(self.morph(mask, "occlusion.mask", rim_px + 2, true))
    }

    fn overdraw_mask(&mut self) -> Result<ImageHandle> {
        let (options, window) = (&self.scene.occlusion, self.canvas.window);
        let desc = ImageDesc::new(window.target_px(), self.canvas.gpu.stencil_format());
        let stencil = self.canvas.graph.image("occlusion.overdraw", desc);
        self.city.count_faces(self.canvas, self.scene, stencil)?;
        let mut mask = self.threshold(
            "occlusion.input-mask",
            stencil,
            options.combine_overdraw as f32,
            window.samples,
        );
        // Figure 10.
        mask = self.morph(mask, "occlusion.dilated-mask", options.combine_closing_px, false);
        mask = self.morph(mask, "occlusion.mask", options.combine_closing_px, true);
        Ok(mask)
    }

    /// Dilates or erodes with a square, one direction at a time.
    fn morph(
        &mut self,
        mut mask: ImageHandle,
        name: &str,
        radius_px: u32,
        erodes: bool,
    ) -> ImageHandle {
        for (name, is_vertical) in [(&*format!("{name}.rows"), false), (name, true)] {
            let program = (self.canvas.program(&["fullscreen.vert", "occlusion/morphology.frag"]))
                .define("RADIUS_PX", radius_px)
                .define("ERODES", erodes)
                .define("VERTICAL", is_vertical);
            let (graph, bindings) =
                (&mut self.canvas.graph, Bindings::default().fetch("mask", mask));
            mask = graph.image(name, mask.desc);
            graph
                .raster(name, program)
                .bind(&bindings)
                .target(Target::replace(mask))
                .draw_fullscreen();
        }
        mask
    }

    /// A mask with a texel for each `texel_px` pixels of the target.
    fn threshold(
        &mut self,
        name: &str,
        values: ImageHandle,
        least: f32,
        texel_px: u32,
    ) -> ImageHandle {
        let program = (self.canvas.program(&["fullscreen.vert", "occlusion/mask.frag"]))
            .define("BY_DEPTH", values.desc.format == Format::Depth32Float)
            .define("MASK_PX", texel_px);
        let bindings = self
            .canvas
            .ground_bindings()
            .fetch("values", values)
            .uniform("threshold", &Threshold { least });
        let desc = ImageDesc::new(values.desc.size_px.map(|side| side / texel_px), Format::R8Unorm);
        let mask = self.canvas.graph.image(name, desc);
        self.canvas
            .graph
            .raster(name, program)
            .bind(&bindings)
            .target(Target::replace(mask))
            .draw_fullscreen();
        mask
    }
}

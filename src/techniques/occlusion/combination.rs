//! Two techniques in one picture, each where a mask says (section 4.2).

use super::Drawing;
use crate::error::Result;
use crate::gpu::{Blend, Format, ImageDesc, Load, shader_struct};
use crate::graph::{Bindings, ImageHandle, Target};
use crate::scene::CombinationMask;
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
        Ok(self.threshold("occlusion.mask", depths, least, 1))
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
        // Figure 10: a closing with a square, one direction at a time.
        for (name, erodes, is_vertical) in [
            ("occlusion.dilated-rows", false, false),
            ("occlusion.dilated-mask", false, true),
            ("occlusion.eroded-rows", true, false),
            ("occlusion.mask", true, true),
        ] {
            let program = (self.canvas.program(&["fullscreen.vert", "occlusion/morphology.frag"]))
                .define("RADIUS_PX", options.combine_closing_px)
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
        Ok(mask)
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

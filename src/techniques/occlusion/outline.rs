//! Outline hints (section 3.6). Fences of full height are rasterised, and those of their fragments
//! that lie on an occluder's silhouette go into a k-buffer. Each is then widened to a disc, which
//! shows only beside the occluder.

use glam::{UVec4, Vec2};

use super::Drawing;
use crate::error::Result;
use crate::gpu::{Blend, Feature, Format, ImageDesc, Load, shader_struct};
use crate::graph::{Bindings, ImageHandle, Target};
use crate::scene::Scene;
use crate::techniques::queue;

/// The side of a cell of the k-buffer, in the image's pixels. A silhouette is found within it.
const CELL_PX: u32 = 2;

shader_struct! {
    /// See `outline.glsl`.
    struct Outline {
        thickness_px: Vec2,
    }
}

pub(super) fn reach_px(scene: &Scene) -> u32 {
    let options = &scene.occlusion;
    options.outline_layers.min(scene.routes.len() as u32)
        * options.outline_near_px.max(options.outline_far_px).ceil() as u32
        + 2 * CELL_PX
}

impl Drawing<'_, '_> {
    pub(super) fn draw_outlines(&mut self, depths: ImageHandle) -> Result<()> {
        self.canvas.gpu.require(
            Feature::FragmentStores,
            "occlusion.technique = outline",
            "fence",
        )?;
        let fences = self.raise_fences("outline.fences", "occlusion/silhouettes.frag", true)?;
        let (options, window) = (&self.scene.occlusion, self.canvas.window);
        let (size, slots) =
            (window.size_px.to_array().map(|side| side.div_ceil(CELL_PX)), options.outline_layers);
        let thickness_px =
            Vec2::new(options.outline_near_px, options.outline_far_px) * window.samples as f32;
        let macros =
            fences.program.define("SLOTS", slots).define("CELL_PX", CELL_PX * window.samples);
        let shared =
            fences.bindings.fetch("depths", depths).uniform("outline", &Outline { thickness_px });

        let graph = &mut self.canvas.graph;
        let k_buffer =
            graph.image("outline.k-buffer", ImageDesc::new(size, Format::R32Uint).layered(slots));
        graph.clear("outline.clear-k-buffer", k_buffer, [0.0; 4]);
        let [drawn] = queue::empty(graph, "outline", [("drawn", 0)]);
        let marks = graph.buffer::<UVec4>("outline.marks", (size[0] * size[1]).into());
        // Figure 7b: the fences, white where they are hidden.
        let image = graph.image("outline.fences", ImageDesc::new(size, Format::R8Unorm));
        let outputs = Bindings::default()
            .write("k_buffer", k_buffer)
            .write("drawn", drawn)
            .write("marks", marks);
        (graph.raster(fences.name, macros.clone()).bind(&shared).bind(&outputs))
            .target(Target { image, load: Load::Clear([0.0; 4]), blend: Blend::Max })
            .draw_vertices(fences.topology, fences.vertices);

        let order = graph.copy_image("outline.depths", depths);
        let program = macros.with(&["occlusion/outline.vert", "occlusion/outline.frag"]);
        (graph
            .raster("outline", program)
            .bind(&shared.fetch("slot_depths", k_buffer).fetch("marks", marks)))
        .target(Target { image: self.canvas.color, load: Load::Keep, blend: Blend::Replace })
        .depth(order, Load::Keep)
        .draw_indirect(drawn);
        Ok(())
    }
}

//! Compositing as the paper has it (section 3.2.4): each feature is drawn once for each style that is
//! valid for it, foliage into a ping-pong buffer and the rest into an A-buffer.

use glam::DVec3;

use super::city::{Drawing, StyledCity};
use super::{Transition, overlap, table};
use crate::error::Result;
use crate::gpu::{Blend, Format, ImageDesc, Load};
use crate::graph::{Bindings, ImageHandle, Target};
use crate::scene::FeatureType;
use crate::techniques::Canvas;
use crate::techniques::expressive::{Objects, Surfaces};

impl StyledCity<'_> {
    /// `geometry` is the paper's geometry buffer, in which edges are found.
    pub(super) fn composite(
        &mut self,
        canvas: &mut Canvas<'_>,
        drawing: Drawing<'_>,
        geometry: &Surfaces,
    ) -> Result<()> {
        let transition = drawing.transition;
        let foliage_depths = self.draw_foliage(canvas, drawing, geometry)?;
        let valid = transition.traverse(canvas, self.city.objects());
        let valid = canvas.gpu.upload_buffer("abstraction.valid-styles", &valid)?;
        let mut draws = Vec::new();
        for (index, style) in transition.styles_of(FeatureType::SOLIDS) {
            let mut passes = self.passes(canvas, drawing, index, style)?;
            passes.macros = passes.macros.define("TRAVERSED", true);
            passes.bindings = passes.bindings.fetch("valid_styles", &valid);
            draws.extend(passes.every_face());
        }
        transition.leave(canvas);
        let a_buffer = self.a_buffers.next().expect("there is one for each technique");
        a_buffer.draw(canvas, &transition.scene.transparency.for_a_buffer(), foliage_depths, &draws)
    }

    /// Each style's trees are drawn with a depth test, and merged with those of the styles before into
    /// the other of two images. Being opaque, the result goes under all that the A-buffer will hold.
    /// Returns its depths, with the terrain's.
    fn draw_foliage(
        &mut self,
        canvas: &mut Canvas<'_>,
        drawing: Drawing<'_>,
        geometry: &Surfaces,
    ) -> Result<ImageHandle> {
        let (size_px, color) = (canvas.window.target_px(), canvas.color);
        let ground = self.shared_passes(canvas, drawing)?.draw_ground().depths;
        if !self.city.shows_trees(&drawing.transition.scene) {
            return Ok(ground);
        }
        let [mut read, mut written] = ["ping", "pong"].map(|name| {
            [("", Format::Rgba16Float), ("-depths", Format::Depth32Float)].map(|(end, format)| {
                canvas.graph.image(format!("foliage.{name}{end}"), ImageDesc::new(size_px, format))
            })
        });
        canvas.graph.clear("foliage.clear", read[0], [0.0; 4]);
        let (mut depths, load) = (ground, Load::Clear([0.0; 4]));
        for (index, style) in drawing.transition.styles_of(FeatureType::TREES) {
            let mut passes = self.passes(canvas, drawing, index, style)?;
            let trees = passes.draw_trees_alone();
            let bindings = (Bindings::default().fetch("depths", geometry.depths))
                .fetch("trees_depths", trees.depths)
                .and(&trees.bindings())
                .fetch("earlier", read[0])
                .fetch("earlier_depths", depths);
            let program =
                passes.shading_macros().with(&["fullscreen.vert", "abstraction/foliage.frag"]);
            (passes.graph.raster("foliage.merge", program).bind(&bindings).bind(&passes.bindings))
                .target(Target { image: written[0], load, blend: Blend::Replace })
                .depth(written[1], load)
                .draw_fullscreen();
            std::mem::swap(&mut read, &mut written);
            depths = read[1];
        }
        drawing.transition.leave(canvas);
        let program = canvas.program(&["fullscreen.vert", "abstraction/foliage_over.frag"]);
        (canvas
            .graph
            .raster("foliage", program)
            .bind(&Bindings::default().fetch("foliage", read[0])))
        .target(Target::over(color))
        .draw_fullscreen();
        Ok(depths)
    }
}

impl Transition<'_> {
    /// Algorithm 1: for each object, a bit for each style whose validity range it is in.
    fn traverse(&self, canvas: &Canvas<'_>, objects: &Objects) -> Vec<u32> {
        puffin::profile_function!();
        let middle_m = |object: u32| {
            let feature = &objects.features()[object as usize];
            let (foot_m, height_m) = feature.foot_and_height_m(
                &canvas.camera,
                self.relief.as_ref(),
                &self.scene.buildings,
            );
            (foot_m + DVec3::Z * height_m / 2.0, feature.radius_m(height_m, self.relief.as_ref()))
        };
        let valid = objects.features().iter().zip(0..).map(|(feature, object)| {
            let (center_m, radius_m) = middle_m(object);
            let [low, high] = self.interest.bounds(center_m, radius_m);
            let of_group = self.interest.at(middle_m(feature.group).0);
            let bounds = [low.min(of_group), high.max(of_group)];
            let hull = |style| table::hull(self.scenario, &[feature.feature_type], style);
            (0..self.styles.len())
                .map(|style| u32::from(overlap(bounds, hull(style))) << style)
                .sum()
        });
        valid.collect()
    }
}

//! Edges as textured strokes (section 5).

use std::sync::Arc;

use glam::Vec4;
use image::imageops::{FilterType, crop_imm, resize};

use super::Passes;
use super::culling::{Cull, Purpose};
use super::surfaces::Surfaces;
use crate::error::Result;
use crate::gpu::{Format, Gpu, Image, ImageDesc, Sampler, shader_struct};
use crate::graph::Target;
use crate::scene::{Scene, StrokeTexture};
use crate::techniques::cached::CachedByStyle;
use crate::techniques::palette::{Colors, linear};

/// `strokes.frag` uses no coarser level, since thinner strokes are filtered analytically.
const MIP_LEVELS: u32 = 3;
/// A pen no wider than this never shows its texture's profile.
const THIN_PX: f32 = 1.5;
/// However long a stroke is, it strays no further than one of this length would at its tilt.
const TILT_REACH_PX: f32 = 150.0;

shader_struct! {
    /// See `strokes.glsl`.
    struct Pen {
        color: Vec4,
        width_px: f32,
        overshoot_px: f32,
        tilt: f32,
        most_tilt_px: f32,
        uncertainty: f32,
        three_parts_px: f32,
        least_px: f32,
        far_m: f32,
    }
}

impl Pen {
    fn new(scene: &Scene, samples: f32) -> Self {
        let options = &scene.strokes;
        let color = options.color.map_or(linear(Colors::of(&scene.buildings).line), |color| {
            color.linear_premultiplied()
        });
        let tilt = options.tilt_deg.to_radians().tan();
        Self {
            color: color * options.opacity,
            width_px: options.width_px * samples,
            overshoot_px: options.overshoot_px * samples,
            tilt,
            most_tilt_px: tilt * TILT_REACH_PX * samples,
            uncertainty: options.uncertainty,
            three_parts_px: options.three_parts_px * samples,
            least_px: options.least_px * samples,
            far_m: options.far_m.unwrap_or(1e30).max(1e-6),
        }
    }

    /// As `stray_px` in `strokes.glsl`.
    fn stray_px(&self) -> f32 {
        2.0 * (self.overshoot_px.abs() + self.width_px) + self.most_tilt_px + 1.0
    }
}

pub(super) fn reach_px(scene: &Scene) -> u32 {
    Pen::new(scene, 1.0).stray_px().ceil() as u32
}

/// The start, middle and end of the texture last used, as three layers.
#[derive(Default)]
pub(super) struct Textures(CachedByStyle<StrokeTexture, Arc<Image>>);

impl Textures {
    pub fn get(&mut self, gpu: &Gpu, texture: &StrokeTexture) -> Result<Arc<Image>> {
        let upload = || {
            let strip = texture.image();
            let [width, height] = [strip.width() / 3, strip.height()];
            let mut texels = Vec::new();
            for (level, part) in
                (0..MIP_LEVELS).flat_map(|level| (0..3).map(move |part| (level, part)))
            {
                let part = crop_imm(strip, part * width, 0, width, height).to_image();
                texels.extend(
                    resize(&part, width >> level, height >> level, FilterType::Triangle).into_raw(),
                );
            }
            let desc = ImageDesc::new([width, height], Format::R8Unorm).layered(3);
            gpu.upload_image(
                "strokes.textures",
                ImageDesc { mip_levels: MIP_LEVELS, ..desc },
                &texels,
            )
        };
        self.0.get(texture, upload).cloned()
    }
}

impl Passes<'_> {
    pub fn draw_strokes(&mut self, surfaces: &Surfaces) {
        let Some(textures) = &self.stroke_textures.clone() else { return };
        let pen = Pen::new(self.scene, self.samples as f32);
        self.bindings = std::mem::take(&mut self.bindings)
            .uniform("pen", &pen)
            .fetch("depths", surfaces.depths);
        let cull = Cull {
            name: "strokes",
            purpose: Purpose::Strokes,
            hiders: surfaces.hiders,
            margin_px: pen.stray_px(),
        };
        let drawn = self.cull_buildings(&cull);
        let program = self
            .program(&["expressive/strokes.vert", "expressive/strokes.frag"])
            .define("THIN", pen.width_px <= THIN_PX);
        let bindings = (self.bindings.clone()).fetch("drawn", drawn).sample(
            "stroke_textures",
            textures,
            Sampler::Strip,
        );
        self.graph
            .raster("strokes", program)
            .bind(&bindings)
            .target(Target::over(self.color))
            .depth_test(surfaces.depths)
            .draw_indirect(drawn);
    }
}

//! Draws placed labels: all halos, and then all letters.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::{Vec3, Vec4};

use super::atlas::Atlas;
use super::field::{SPREAD_EM, TEXELS_PER_EM};
use super::fonts::Fonts;
use super::placement::Label;
use super::text::Glyph;
use crate::error::Result;
use crate::gpu::{Gpu, Image, Sampler, Topology, TypedBuffer, shader_struct};
use crate::graph::Target;
use crate::scene::{Color, LabelOptions};
use crate::techniques::Canvas;

const DARK_INK: Color = Color::rgb(0x36312b);
const LIGHT_INK: Color = Color::rgb(0xf4f7fb);
/// The luminance that contrasts equally with black and white.
const MIDDLE_GREY: f32 = 0.18;
const HALO_OPACITY: f32 = 0.92;
/// As in `glyphs.vert`.
const TEXELS_PER_GLYPH: usize = 3;

shader_struct! {
    /// See `glyphs.vert`.
    struct Inks {
        ink: Vec4,
        halo: Vec4,
        halo_em: f32,
        spread_em: f32,
        texels_per_em: f32,
        glyph_count: u32,
    }
}

/// The glyphs of a frame, on the GPU.
pub(super) struct Lettering {
    glyphs: TypedBuffer<Vec4>,
    glyph_count: u32,
    atlas: Arc<Image>,
}

impl Lettering {
    /// `None` if there is nothing to draw.
    pub fn new(
        gpu: &Gpu,
        labels: &[Label],
        fonts: &Fonts,
        atlas: &mut Atlas,
        warnings: &mut Vec<String>,
    ) -> Result<Option<Self>> {
        puffin::profile_function!();
        let keys: BTreeSet<_> =
            labels.iter().flat_map(|label| &label.text.glyphs).map(|glyph| glyph.key).collect();
        atlas.hold(&keys, fonts, gpu.limits().image_side_px);
        let records: Vec<_> = labels.iter().filter_map(|label| records(label, atlas)).collect();
        if records.len() < labels.len() {
            let count = labels.len() - records.len();
            warnings.push(format!("labels left out, as the glyph atlas is full: {count}"));
        }
        let texels = records.concat().into_flattened();
        if texels.is_empty() {
            return Ok(None);
        }
        Ok(Some(Self {
            glyphs: gpu.upload_buffer("labels.glyphs", &texels)?,
            glyph_count: (texels.len() / TEXELS_PER_GLYPH) as u32,
            atlas: atlas.image(gpu)?,
        }))
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>, options: &LabelOptions) {
        let [ink, halo] = colors(options, canvas.setting.ground);
        let inks = Inks {
            ink,
            halo: if options.halo > 0.0 { halo } else { Vec4::ZERO },
            halo_em: options.halo as f32,
            spread_em: SPREAD_EM,
            texels_per_em: TEXELS_PER_EM,
            glyph_count: self.glyph_count,
        };
        let bindings = (canvas.bindings().uniform("inks", &inks))
            .fetch("glyphs", &self.glyphs)
            .sample("atlas", &self.atlas, Sampler::Linear);
        let program = canvas.program(&["labels/glyphs.vert", "labels/glyphs.frag"]);
        let pass = canvas.graph.raster("labels", program).bind(&bindings);
        pass.target(Target::over(canvas.color)).draw(Topology::Triangles, 0..12 * self.glyph_count);
    }
}

/// `None` if the atlas lacks one of its glyphs.
fn records(label: &Label, atlas: &Atlas) -> Option<Vec<[Vec4; TEXELS_PER_GLYPH]>> {
    let record = |glyph: &Glyph| {
        let cell = atlas.cells.get(&glyph.key)?;
        let (origin_px, right_px) = label.spine.frame_px(glyph);
        let texel_px = right_px.as_vec2() / TEXELS_PER_EM;
        Some([
            Vec4::from((origin_px.as_vec2() + texel_px.rotate(cell.corner_texels), texel_px)),
            Vec4::from((cell.origin.as_vec2(), cell.size.as_vec2())),
            Vec4::splat(label.opacity as f32),
        ])
    };
    label.text.glyphs.iter().map(record).collect()
}

/// Of the letters and the halo, linear and premultiplied like the ground's.
pub(super) fn colors(options: &LabelOptions, ground: Vec4) -> [Vec4; 2] {
    let is_dark = |color: Vec3| color.dot(Vec3::new(0.2126, 0.7152, 0.0722)) < MIDDLE_GREY;
    // A clear background most often ends up on white.
    let ground = ground.truncate() + (1.0 - ground.w);
    let ink = options.color.unwrap_or(if is_dark(ground) { LIGHT_INK } else { DARK_INK });
    let opaque_ink = Color([ink.0[0], ink.0[1], ink.0[2], u8::MAX]).linear_premultiplied();
    let halo = match (is_dark(opaque_ink.truncate()), is_dark(ground)) {
        (true, false) => ground.lerp(Vec3::ONE, 0.75),
        (true, true) => Vec3::splat(0.9),
        (false, true) => ground * 0.6,
        (false, false) => ground * 0.03,
    };
    let halo = halo.extend(1.0) * HALO_OPACITY;
    [ink.linear_premultiplied(), options.halo_color.map_or(halo, Color::linear_premultiplied)]
}

//! The data's credit, in the bottom right corner.

use std::sync::Arc;

use ab_glyph::{Font, FontRef, Glyph, ScaleFont, point};
use glam::Vec4;

use super::Canvas;
use super::cached::Cached;
use crate::error::{Error, Result};
use crate::gpu::{Format, Image, ImageDesc, Topology};
use crate::graph::Target;
use crate::picture::srgb_from_linear;

const PLATE: Vec4 = Vec4::new(0.7, 0.7, 0.7, 0.7);
const INK: Vec4 = Vec4::new(0.02, 0.02, 0.02, 1.0);
/// The text's height as a share of the image's longer side, and the least that can be read.
const HEIGHT_SHARE: f32 = 0.0098;
const LEAST_HEIGHT_PX: f32 = 10.0;
/// Around the text, as a share of its height.
const PADDING: [f32; 2] = [0.45, 0.15];

pub(crate) struct Credit {
    text: String,
    image: Cached<[u32; 2], Arc<Image>>,
}

impl Credit {
    pub fn new(credits: &[String]) -> Self {
        Self { text: credits.join(" · "), image: Cached::default() }
    }

    pub fn draw(&mut self, canvas: &mut Canvas<'_>) -> Result<()> {
        if self.text.is_empty() {
            return Ok(());
        }
        let size_px = canvas.camera.size_px;
        let image = self.image.get(&size_px, || {
            let (plate_px, texels) = letter(&self.text, size_px)?;
            canvas.gpu.upload_image(
                "credit",
                ImageDesc::new(plate_px, Format::Rgba8Srgb),
                texels.as_flattened(),
            )
        })?;
        let program = canvas.program(&["credit.vert", "credit.frag"]);
        let bindings = canvas.bindings().fetch("credit", image);
        let pass = canvas.graph.raster("credit", program).bind(&bindings);
        pass.target(Target::over(canvas.color)).draw(Topology::Triangles, 0..6);
        Ok(())
    }
}

/// The text on its plate, shrunk if the image is too narrow for it.
fn letter(text: &str, image_px: [u32; 2]) -> Result<([u32; 2], Vec<[u8; 4]>)> {
    let font = FontRef::try_from_slice(dejavu::sans::regular()).map_err(Error::new)?;
    let wanted_px = (HEIGHT_SHARE * image_px[0].max(image_px[1]) as f32).max(LEAST_HEIGHT_PX);
    let height_px = wanted_px.min(image_px[0] as f32 / lay_out(&font, text, 1.0).1);
    let (glyphs, width_px) = lay_out(&font, text, height_px);
    let size_px =
        [width_px, height_px * (1.0 + 2.0 * PADDING[1])].map(|side| (side.round() as u32).max(1));

    let mut coverage = vec![0.0; (size_px[0] * size_px[1]) as usize];
    for outline in glyphs.into_iter().filter_map(|glyph| font.outline_glyph(glyph)) {
        let corner = outline.px_bounds().min;
        outline.draw(|x, y, covered| {
            let (x, y) = (x + corner.x as u32, y + corner.y as u32);
            if x < size_px[0] && y < size_px[1] {
                coverage[(y * size_px[0] + x) as usize] += covered;
            }
        });
    }
    // Small dark text looks starved when blended in linear light, so its edges are made heavier.
    let texel = |covered: &f32| srgb_from_linear(INK.lerp(PLATE, (1.0 - covered.min(1.0)).powi(2)));
    Ok((size_px, coverage.iter().map(texel).collect()))
}

/// The glyphs in place, and the plate's width.
fn lay_out(font: &FontRef<'_>, text: &str, height_px: f32) -> (Vec<Glyph>, f32) {
    let font = font.as_scaled(height_px);
    let mut pen = point(PADDING[0] * height_px, (PADDING[1] * height_px + font.ascent()).round());
    let place = |character| {
        let glyph = Glyph { position: pen, ..font.scaled_glyph(character) };
        pen.x += font.h_advance(glyph.id);
        glyph
    };
    let glyphs = text.chars().map(place).collect();
    (glyphs, pen.x + PADDING[0] * height_px)
}

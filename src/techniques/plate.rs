//! A line of text on a pale plate, in a corner of the image: the data's credit, or a legend.

use std::sync::Arc;

use ab_glyph::{Font, FontRef, Glyph, ScaleFont, point};
use glam::Vec4;

use super::Canvas;
use super::cached::Cached;
use crate::error::{Error, Result};
use crate::gpu::{Format, Image, ImageDesc, Topology};
use crate::graph::Target;
use crate::srgb::srgb_from_linear;

const PLATE: Vec4 = Vec4::new(0.7, 0.7, 0.7, 0.7);
pub(super) const INK: Vec4 = Vec4::new(0.02, 0.02, 0.02, 1.0);
/// The text's height as a share of the image's longer side, and the least that can be read.
const HEIGHT_SHARE: f32 = 0.0098;
const LEAST_HEIGHT_PX: f32 = 10.0;
/// Around the text, as a share of its height.
const PADDING: [f32; 2] = [0.45, 0.15];

/// Some text, and its colour.
pub(super) type Span = (String, Vec4);

#[derive(Default)]
pub(crate) struct Plate {
    image: Cached<(Vec<Span>, [u32; 2]), Arc<Image>>,
}

impl Plate {
    /// In the bottom right corner.
    pub fn draw_credit(&mut self, canvas: &mut Canvas<'_>, credits: &[String]) -> Result<()> {
        if credits.is_empty() {
            return Ok(());
        }
        self.draw(canvas, "credit", credit_spans(credits), true)
    }

    /// The size of the plate that [`Self::draw_credit`] draws.
    pub(super) fn credit_size_px(credits: &[String], image_px: [u32; 2]) -> Result<[u32; 2]> {
        Ok(fit(&font()?, &credit_spans(credits), image_px).1)
    }

    /// In the top left corner.
    pub(super) fn draw_legend(&mut self, canvas: &mut Canvas<'_>, spans: Vec<Span>) -> Result<()> {
        self.draw(canvas, "legend", spans, false)
    }

    fn draw(
        &mut self,
        canvas: &mut Canvas<'_>,
        name: &str,
        spans: Vec<Span>,
        is_at_bottom_right: bool,
    ) -> Result<()> {
        let key = (spans, canvas.camera.size_px);
        let image = self.image.get(&key, || {
            let (plate_px, texels) = letter(&key.0, key.1)?;
            canvas.gpu.upload_image(
                name,
                ImageDesc::new(plate_px, Format::Rgba8Srgb),
                texels.as_flattened(),
            )
        })?;
        let program = canvas
            .program(&["plate.vert", "plate.frag"])
            .define("AT_BOTTOM_RIGHT", is_at_bottom_right);
        let bindings = canvas.bindings().fetch("plate", image);
        let pass = canvas.graph.raster(name, program).bind(&bindings);
        pass.target(Target::over(canvas.color)).draw(Topology::Triangles, 0..6);
        Ok(())
    }
}

fn credit_spans(credits: &[String]) -> Vec<Span> {
    vec![(credits.join(" · "), INK)]
}

fn font() -> Result<FontRef<'static>> {
    FontRef::try_from_slice(dejavu::sans::regular()).map_err(Error::new)
}

/// The glyphs, shrunk if the image is too narrow for them, and the plate's size.
fn fit(font: &FontRef<'_>, spans: &[Span], image_px: [u32; 2]) -> (Vec<(Glyph, Vec4)>, [u32; 2]) {
    let wanted_px = (HEIGHT_SHARE * image_px[0].max(image_px[1]) as f32).max(LEAST_HEIGHT_PX);
    let height_px = wanted_px.min(image_px[0] as f32 / lay_out(font, spans, 1.0).1);
    let (glyphs, width_px) = lay_out(font, spans, height_px);
    let size_px = [width_px, height_px * (1.0 + 2.0 * PADDING[1])];
    (glyphs, size_px.map(|side| (side.round() as u32).max(1)))
}

/// The text on its plate.
fn letter(spans: &[Span], image_px: [u32; 2]) -> Result<([u32; 2], Vec<[u8; 4]>)> {
    let font = font()?;
    let (glyphs, size_px) = fit(&font, spans, image_px);
    let mut inks = vec![(0.0, INK); (size_px[0] * size_px[1]) as usize];
    for (glyph, color) in glyphs {
        let Some(outline) = font.outline_glyph(glyph) else { continue };
        let corner = outline.px_bounds().min;
        outline.draw(|x, y, covered| {
            let (x, y) = (x + corner.x as u32, y + corner.y as u32);
            if x < size_px[0] && y < size_px[1] {
                let ink = &mut inks[(y * size_px[0] + x) as usize];
                *ink = (ink.0 + covered, color);
            }
        });
    }
    // Small dark text looks starved when blended in linear light, so its edges are made heavier.
    let texel = |&(covered, color): &(f32, Vec4)| {
        srgb_from_linear(color.lerp(PLATE, (1.0 - covered.min(1.0)).powi(2)))
    };
    Ok((size_px, inks.iter().map(texel).collect()))
}

/// The glyphs in place, and the plate's width.
fn lay_out(font: &FontRef<'_>, spans: &[Span], height_px: f32) -> (Vec<(Glyph, Vec4)>, f32) {
    let font = font.as_scaled(height_px);
    let mut pen = point(PADDING[0] * height_px, (PADDING[1] * height_px + font.ascent()).round());
    let place = |(character, color)| {
        let glyph = Glyph { position: pen, ..font.scaled_glyph(character) };
        pen.x += font.h_advance(glyph.id);
        (glyph, color)
    };
    let characters =
        spans.iter().flat_map(|(text, color)| text.chars().map(|character| (character, *color)));
    let glyphs = characters.map(place).collect();
    (glyphs, pen.x + PADDING[0] * height_px)
}

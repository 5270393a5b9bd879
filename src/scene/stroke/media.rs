//! The generated strokes.
//!
//! A medium is a function of the place on one stroke, in stroke widths, so its grain has one size
//! in all three parts although they are stretched differently. Its noise repeats with the middle
//! part and the shapes of its ends die out before the joins, so that no join has a seam.

use image::{GrayImage, Luma};

use super::{PART_COLUMNS, ROWS, StrokeTexture};
use crate::easing::ease;
use crate::scene::noise::noise;

const END: f32 = StrokeTexture::END_WIDTHS;
const REPEAT: f32 = StrokeTexture::REPEAT_WIDTHS;

#[derive(Clone, Copy)]
pub(super) struct Medium {
    pub name: &'static str,
    pub doc: &'static str,
    coverage: fn(Place) -> f32,
}

pub(super) const MEDIA: [Medium; 3] = [
    Medium { name: "pencil", doc: "Grainy, with thin, soft ends.", coverage: pencil },
    Medium { name: "ink", doc: "Solid, from a small blot to a taper.", coverage: ink },
    Medium { name: "marker", doc: "Streaky, with blunt, darker ends.", coverage: marker },
];

impl Medium {
    pub fn draw(&self) -> GrayImage {
        GrayImage::from_fn(3 * PART_COLUMNS, ROWS, |x, y| {
            let share = ((x % PART_COLUMNS) as f32 + 0.5) / PART_COLUMNS as f32;
            let along = match x / PART_COLUMNS {
                0 => share * END,
                1 => END + share * REPEAT,
                _ => END + REPEAT + share * END,
            };
            let across = 2.0 * (y as f32 + 0.5) / ROWS as f32 - 1.0;
            let coverage = (self.coverage)(Place { along, across });
            Luma([(coverage.clamp(0.0, 1.0) * 255.0).round() as u8])
        })
    }
}

/// A place on a stroke with one repeat of its middle, in stroke widths.
#[derive(Clone, Copy)]
struct Place {
    /// From the start.
    along: f32,
    /// From the centre line: the nominal edges are at ±0.5.
    across: f32,
}

impl Place {
    fn to_end(self) -> f32 {
        2.0 * END + REPEAT - self.along
    }

    /// Noise from -1 to 1, with `columns` cells a repeat and `rows` over the texture's height.
    fn grain(self, seed: u32, columns: u32, rows: u32) -> f32 {
        // Each seed has a band of the lattice to itself.
        let across = (self.across + 1.0) / 2.0 + 2.0 * seed as f32;
        2.0 * noise(self.along / REPEAT, across, columns, rows) - 1.0
    }

    /// Noise from -1 to 1 that varies only along the stroke, as the hand does.
    fn drift(self, seed: u32, columns: u32) -> f32 {
        Self { across: -1.0, ..self }.grain(seed, columns, 1)
    }
}

/// Rises smoothly from 0 at `from` to 1 at `to`, which may be the smaller.
fn ramp(from: f32, to: f32, value: f32) -> f32 {
    ease(((value - from) / (to - from)).clamp(0.0, 1.0))
}

/// Graphite catches on the paper's tooth, and fills more of it under more pressure.
fn pencil(at: Place) -> f32 {
    let contact = ramp(-1.0, 3.5, at.along) * ramp(-1.5, END, at.to_end());
    let pressure = contact.sqrt() * (0.84 + 0.15 * at.drift(1, 4) + 0.06 * at.drift(2, 13));
    let centre = 0.09 * at.drift(3, 3) + 0.03 * at.drift(4, 11);
    let radius = 0.1 + 0.56 * pressure * contact.sqrt();
    let profile = ramp(radius + 0.22, radius - 0.3, (at.across - centre).abs());
    let tooth = 0.6 * at.grain(5, 128, 12) + 0.25 * at.grain(6, 61, 7) + 0.3 * at.grain(7, 9, 14);
    let tips = ramp(0.0, 0.6, at.along) * ramp(0.0, 1.2, at.to_end());
    let deposit = pressure * profile;
    tips * ramp(0.0, 0.2, deposit) * (1.02 * deposit + 0.42 * tooth).min(0.97)
}

/// The nib leaves a blot where it lands, and thins to a point as it lifts.
fn ink(at: Place) -> f32 {
    const BLOT_ALONG: f32 = 0.85;
    let centre = 0.11 * at.drift(11, 3) + 0.035 * at.drift(12, 10);
    let flow = 0.5 + 0.055 * at.drift(13, 5) + 0.02 * at.drift(14, 17);
    let blot = 0.17 * ramp(2.8, BLOT_ALONG, at.along);
    let lift = (at.to_end() / END).min(1.0);
    let radius = (flow + blot) * lift * (2.0 - lift);
    let bleed = 0.025 * at.grain(15, 96, 3);
    let distance = (at.across - centre).hypot((BLOT_ALONG - at.along).max(0.0)) + bleed;
    ramp(0.06, -0.06, distance - radius) * ramp(0.0, 0.5, at.to_end())
}

/// A felt tip lays even dye, streaked by its fibres, which pools wherever it rests.
fn marker(at: Place) -> f32 {
    const CORNER: f32 = 0.22;
    let across = at.across - 0.04 * at.drift(21, 3);
    // The chisel's slant.
    let from_tip = (at.along + 0.25 * across).min(at.to_end() - 0.25 * across) - 0.25;
    let rest = ramp(1.7, 0.5, from_tip);
    let radius = 0.54 + 0.05 * rest + 0.015 * at.grain(22, 70, 3);
    let outside = (across.abs() - radius + CORNER).max(0.0).hypot((CORNER - from_tip).max(0.0));
    let streaks = 0.1 * at.grain(23, 3, 16) + 0.04 * at.grain(24, 14, 12);
    let dye = 0.8 + streaks + 0.06 * ramp(0.3, 0.5, across.abs());
    ramp(0.06, -0.06, outside - CORNER) * (dye + (1.0 - dye) * rest)
}

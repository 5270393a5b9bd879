//! The procedural textures.
//!
//! Each is one ink of varying opacity. Clear texels carry the ink's colour too, so filtering the
//! straight-alpha image leaves no dark fringe.

use image::{Rgba, RgbaImage};

use crate::scene::Color;
use crate::scene::noise::{noise, random};

const WIDTH: u32 = 256;
const HEIGHT: u32 = 32;
const SAMPLES_PER_SIDE: u32 = 4;

const WHITE: Option<Color> = Some(Color::rgb(0xffffff));
const DARK: Option<Color> = Some(Color::rgb(0x3a342e));

#[derive(Clone, Copy)]
pub(super) struct Pattern {
    pub name: &'static str,
    /// `None` is the colour of the ground.
    ink: Option<Color>,
    /// From the place along the period and the place from centre line to edge, both 0 to 1.
    opacity: fn(f32, f32) -> f32,
}

pub(super) const PATTERNS: [Pattern; 6] = [
    Pattern { name: "ties", ink: DARK, opacity: ties },
    Pattern { name: "centre-line", ink: WHITE, opacity: centre_line },
    Pattern { name: "chevrons", ink: WHITE, opacity: chevrons },
    Pattern { name: "dots", ink: WHITE, opacity: dots },
    Pattern { name: "cobbles", ink: DARK, opacity: cobbles },
    Pattern { name: "pencil", ink: None, opacity: pencil },
];

impl Pattern {
    pub fn draw(&self, ground: Color) -> RgbaImage {
        let Color([red, green, blue, _]) = self.ink.unwrap_or(ground);
        let count = SAMPLES_PER_SIDE * SAMPLES_PER_SIDE;
        let place = |texel: u32, sample: u32, size: u32| {
            (texel as f32 + (sample as f32 + 0.5) / SAMPLES_PER_SIDE as f32) / size as f32
        };
        RgbaImage::from_fn(WIDTH, HEIGHT, |x, y| {
            let sample = |index| {
                let along = place(x, index % SAMPLES_PER_SIDE, WIDTH);
                (self.opacity)(along, place(y, index / SAMPLES_PER_SIDE, HEIGHT))
            };
            let opacity = (0..count).map(sample).sum::<f32>() / count as f32;
            Rgba([red, green, blue, (opacity * 255.0).round() as u8])
        })
    }
}

fn ties(along: f32, _across: f32) -> f32 {
    ((along - 0.5).abs() < 0.125).into()
}

fn centre_line(along: f32, across: f32) -> f32 {
    ((along - 0.5).abs() < 0.25 && across < 0.0625).into()
}

/// The tip is on the centre line and points along the road.
fn chevrons(along: f32, across: f32) -> f32 {
    ((0.55..0.7).contains(&(along + 0.3 * across)) && across < 0.75).into()
}

/// Round when the period is twice the width of the fill, which is four times its half.
fn dots(along: f32, across: f32) -> f32 {
    ((4.0 * (along - 0.5)).hypot(across) < 0.6).into()
}

/// Staggered rows of rounded stones, square when the period is twice the width of the fill.
fn cobbles(along: f32, across: f32) -> f32 {
    const STONES: u32 = 10;
    // Half a row, since the road's other side mirrors this one.
    let y = across * 2.5 + 0.5;
    let x = along * STONES as f32 + 0.5 * y.floor();
    let from_middle = (x.fract() - 0.5).powi(4) + (y.fract() - 0.5).powi(4);
    let is_joint = from_middle > 0.44_f32.powi(4);
    if is_joint { 0.5 } else { 0.18 * random(x as u32 % STONES, y as u32) }
}

/// Streaks of paper that show through the stroke, more of them towards its edge.
fn pencil(along: f32, across: f32) -> f32 {
    let grain = 0.6 * noise(along, across, 12, 7) + 0.4 * noise(along, across, 64, 16);
    (2.2 * (grain - 0.45) + 0.3 * across * across).clamp(0.0, 0.9)
}

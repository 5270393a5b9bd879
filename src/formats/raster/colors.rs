//! Bands to a picture.

use glam::Vec2;
use rayon::prelude::*;

use super::bands::{Bands, Meaning, Number};

/// The share of the pixels that stretching makes black, and the share that it makes white.
const CLIPPED_SHARE: f64 = 0.005;
/// The range of a band is judged from about this many pixels.
const SAMPLED_PIXELS: usize = 200_000;
/// Stretching brightens until the median is this bright, but by no exponent below the second:
/// a sensor's numbers grow with the light, and most of the land is dark.
const MEDIAN_BRIGHTNESS: f32 = 0.42;
const LEAST_EXPONENT: f32 = 0.55;

/// How bands become colours; see the options `imagery.*`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rendition {
    /// Counted from 1. Empty leaves the choice to the file.
    pub bands: Vec<u32>,
    pub stretch: Option<bool>,
    pub range: Option<Vec2>,
}

/// sRGB with straight alpha.
pub(super) fn of(bands: &Bands, rendition: &Rendition) -> Result<Vec<[u8; 4]>, String> {
    let pixels = (0..bands.pixels()).into_par_iter();
    if let Meaning::Palette(palette) = &bands.meaning {
        let color = |pixel| match palette.get(bands.value(pixel, 0) as usize) {
            Some(&[red, green, blue]) if !bands.is_void(pixel, &[0]) => [red, green, blue, 255],
            _ => [0; 4],
        };
        return Ok(pixels.map(color).collect());
    }
    let chosen = chosen_bands(bands, &rendition.bands)?;
    let white = match bands.number {
        Number::U8 | Number::I8 => 255.0,
        Number::F16 | Number::F32 | Number::F64 => 1.0,
        _ => 65535.0,
    };
    let is_picture =
        bands.number == Number::U8 && (bands.meaning == Meaning::Rgb || bands.channels() <= 3);
    let tones = match (rendition.range, rendition.stretch.unwrap_or(!is_picture)) {
        (Some(range), _) => [Tone { black: range.x, white: range.y, exponent: 1.0 }; 3],
        (None, true) => chosen.map(|band| Tone::stretching(bands, band, &chosen)),
        (None, false) => [Tone { black: 0.0, white, exponent: 1.0 }; 3],
    };
    let color = |pixel| {
        if bands.is_void(pixel, &chosen) {
            return [0; 4];
        }
        let alpha = bands.alpha.map_or(1.0, |band| (bands.value(pixel, band) / white).min(1.0));
        let factor = if bands.is_premultiplied { alpha } else { 1.0 };
        let [red, green, blue] =
            [0, 1, 2].map(|index| tones[index].of(bands.value(pixel, chosen[index]) / factor));
        [red, green, blue, alpha].map(|share| (share * 255.0 + 0.5) as u8)
    };
    Ok(pixels.map(color).collect())
}

/// The bands for red, green and blue, counted from 0.
fn chosen_bands(bands: &Bands, asked: &[u32]) -> Result<[usize; 3], String> {
    let count = bands.count;
    if let Some(band) = asked.iter().find(|&&band| !(1..=count).contains(&(band as usize))) {
        return Err(format!("`imagery.bands` names band {band}, but the file has {count}"));
    }
    Ok(match *asked {
        [] if bands.channels() < 3 => [0; 3],
        [] if bands.channels() == 3 || bands.meaning == Meaning::Rgb => [0, 1, 2],
        // Satellites number their bands by wavelength, from blue.
        [] => [2, 1, 0],
        [grey] => [grey as usize - 1; 3],
        [red, green, blue] => [red, green, blue].map(|band| band as usize - 1),
        _ => return Err(format!("`imagery.bands` takes 1 or 3 bands, not {}", asked.len())),
    })
}

/// A curve from a band's numbers to brightness.
#[derive(Clone, Copy)]
struct Tone {
    black: f32,
    white: f32,
    exponent: f32,
}

impl Tone {
    fn stretching(bands: &Bands, band: usize, chosen: &[usize]) -> Self {
        // An odd step does not keep to the same few columns.
        let pixels = (0..bands.pixels()).step_by((bands.pixels() / SAMPLED_PIXELS) | 1);
        // Scenes often have a collar of zeros that they do not declare.
        let is_collar = |pixel| chosen.iter().all(|&band| bands.value(pixel, band) == 0.0);
        let pixels = pixels.filter(|&pixel| !bands.is_void(pixel, chosen) && !is_collar(pixel));
        let mut values: Vec<f32> = pixels.map(|pixel| bands.value(pixel, band)).collect();
        values.retain(|value| value.is_finite());
        values.sort_unstable_by(f32::total_cmp);
        let at = |share: f64| values.get((values.len() as f64 * share) as usize).copied();
        let [black, median, white] =
            [CLIPPED_SHARE, 0.5, 1.0 - CLIPPED_SHARE].map(|share| at(share).unwrap_or(0.0));
        if black == white {
            return Self { black: black - 1.0, white: white + 1.0, exponent: 1.0 };
        }
        let median = ((median - black) / (white - black)).clamp(0.01, 0.99);
        Self { black, white, exponent: MEDIAN_BRIGHTNESS.log(median).clamp(LEAST_EXPONENT, 1.0) }
    }

    fn of(self, value: f32) -> f32 {
        let share = ((value - self.black) / (self.white - self.black)).clamp(0.0, 1.0);
        if self.exponent == 1.0 { share } else { share.powf(self.exponent) }
    }
}

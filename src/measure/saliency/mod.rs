//! Where a picture draws the eye: Graph-Based Visual Saliency (Harel, Koch and Perona, NIPS 2006).
//!
//! Seven features (intensity, two colour opponencies and four orientations) are taken at three
//! scales, and each is reduced to a map with 32 cells on its longer side. One Markov chain gathers
//! mass on the cells that differ from their surroundings (activation, σ = 0.15 of the map's mean
//! side), and a second concentrates it (normalisation, σ = 0.06). The 21 results are added and
//! blurred (σ = 0.02 of the longer side). These figures are the defaults of the authors' toolbox,
//! and so is the absolute difference as the dissimilarity, where the paper has a log ratio.
//!
//! Departures from the toolbox, whose maps will therefore differ in detail:
//!
//! - Normalisation is the paper's second chain. The toolbox defaults to a power of 1.5.
//! - Equilibria are exact, from a closed form, and not iterated.
//! - Colour is signed red-green and blue-yellow, not DKL. Intensity is the mean of red, green and
//!   blue, not their maximum.
//! - The scales are 320, 160 and 80 pixels long, where the toolbox takes 1/4, 1/8 and 1/16 of the
//!   picture. The two agree at 1280 pixels, and here the size of a render hardly matters.
//! - The Gabor filters are round, not twice as long as wide, and their two phases add as energy.
//! - A feature that hardly varies is faded out, since a chain would give its noise full weight.
//! - Borders are not darkened and the minimum is not subtracted: both would distort shares. The
//!   chains' own bias towards the centre remains, and can outweigh a weak cue: on grey, a red disc
//!   among green ones wins in the middle but not at the border.

mod chains;
mod features;
mod plane;
#[cfg(test)]
mod tests;

use super::flip::magma;
use crate::Picture;
use plane::Plane;

/// On the map's longer side. The work of activation grows with the fourth power of this.
const MAP_CELLS: usize = 32;

/// The final blur's σ, as a share of the map's longer side.
const BLUR_SIGMA: f32 = 0.02;

/// A feature counts for nothing if its values span less than the first, and fully from the second.
const FADE_SPANS: [f32; 2] = [1.0 / 255.0, 4.0 / 255.0];

/// The grey that white is dimmed to under the heat colours.
const BACKDROP_WHITE: f32 = 0.7;

/// The opacity of the heat colours at no saliency and at the peak. The picture shows through both.
const HEAT_OPACITIES: [f32; 2] = [0.42, 0.85];

/// The saliency map of one picture.
pub(crate) struct Saliency {
    size_px: [usize; 2],
    /// In no unit, and zero everywhere if nothing stands out.
    map: Plane,
}

impl Saliency {
    /// Transparent pixels are taken over white.
    pub fn of(picture: &Picture) -> Self {
        let size_px = size_px(picture);
        let size_cells = plane::fit(size_px, MAP_CELLS);
        let mut sum = Plane::zeros(size_cells);
        if size_px.contains(&0) {
            return Self { size_px, map: sum };
        }
        for feature in features::of(picture) {
            let feature = feature.resized(size_cells);
            let weight = visibility(&feature);
            if weight > 0.0 {
                let mass = chains::normalise(&chains::activate(&feature));
                sum = sum.zip(&mass, |sum, mass| sum + weight * mass);
            }
        }
        let blur = plane::gaussian(BLUR_SIGMA * size_cells[0].max(size_cells[1]) as f32);
        Self { size_px, map: sum.filtered_across(&blur).filtered_down(&blur) }
    }

    /// The share, 0 to 1, of all saliency that lies under the mask. `mask` has one weight from 0 to
    /// 1 for each pixel of the picture, row by row.
    ///
    /// If nothing stands out, all pixels count alike. Panics if the mask has another length.
    pub fn share_in(&self, mask: &[f32]) -> f64 {
        assert_eq!(mask.len(), self.size_px[0] * self.size_px[1], "a mask has one weight a pixel");
        let (mut under_mask, mut total, mut mask_area_px) = (0.0, 0.0, 0.0);
        for (&saliency, &weight) in self.at_size(self.size_px).values.iter().zip(mask) {
            under_mask += f64::from(saliency) * f64::from(weight);
            total += f64::from(saliency);
            mask_area_px += f64::from(weight);
        }
        if total > 0.0 { under_mask / total } else { mask_area_px / mask.len().max(1) as f64 }
    }

    /// The map as heat colours over a dimmed grey copy of the picture, at the picture's size.
    ///
    /// The colours run from zero to this map's own peak. To compare pictures, use their shares.
    pub fn over(&self, picture: &Picture) -> Picture {
        let saliency = self.at_size(size_px(picture));
        let peak = saliency.max().max(f32::MIN_POSITIVE);
        let magma = magma();
        let pixels = picture.rgba.as_chunks().0.iter().zip(&saliency.values);
        let rgba = pixels.flat_map(|(&pixel, saliency)| {
            let heat = saliency / peak;
            // Squaring spreads a map's pale tints, which would otherwise drown under the colours.
            let grey = 255.0 * BACKDROP_WHITE * luma(pixel).powi(2);
            let opacity = mix(HEAT_OPACITIES[0], HEAT_OPACITIES[1], heat.sqrt());
            let [red, green, blue] = magma[usize::from((heat * 255.0).round() as u8)]
                .map(|value| mix(grey, value.into(), opacity).round() as u8);
            [red, green, blue, u8::MAX]
        });
        Picture { width: picture.width, height: picture.height, rgba: rgba.collect() }
    }

    fn at_size(&self, size_px: [usize; 2]) -> Plane {
        // Cubic interpolation undershoots beside a peak.
        self.map.resized(size_px).map(|saliency| saliency.max(0.0))
    }
}

fn size_px(picture: &Picture) -> [usize; 2] {
    [picture.width as usize, picture.height as usize]
}

/// How much a feature counts, from 0 to 1.
fn visibility(feature: &Plane) -> f32 {
    let [unseen, seen] = FADE_SPANS;
    ((feature.max() - feature.min() - unseen) / (seen - unseen)).clamp(0.0, 1.0)
}

/// By the weights of Rec. 709.
fn luma(pixel: [u8; 4]) -> f32 {
    let [red, green, blue] = [0, 1, 2].map(|channel| over_white(pixel, channel));
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}

/// One channel from 0 to 1, mixed in sRGB values as image viewers mix them.
fn over_white(pixel: [u8; 4], channel: usize) -> f32 {
    mix(1.0, f32::from(pixel[channel]) / 255.0, f32::from(pixel[3]) / 255.0)
}

fn mix(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}

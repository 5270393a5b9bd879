//! The perceived difference of two pictures, by NVIDIA's FLIP for low dynamic range.

use nv_flip::{DEFAULT_PIXELS_PER_DEGREE, FlipImageRgb8};
use rayon::prelude::*;

use crate::Picture;

/// FLIP takes about 100 bytes a pixel and one core, so it is given bands of this many rows.
const BAND_ROWS: usize = 256;

/// Rows added on both sides of a band. FLIP's filters reach 10 at the default pixels per degree.
const MARGIN_ROWS: usize = 12;

/// For each pixel, an error from 0 (the same) to 1.
pub(crate) struct ErrorMap {
    size: [u32; 2],
    errors: Vec<f32>,
}

impl ErrorMap {
    /// `None` if the sizes differ.
    ///
    /// FLIP knows no alpha. Pictures that have some are compared over black and over white, and
    /// each pixel takes the larger error: no change of coverage can hide against both.
    pub fn between(reference: &Picture, test: &Picture) -> Option<Self> {
        puffin::profile_function!();
        let size = [reference.width, reference.height];
        if size != [test.width, test.height] {
            return None;
        }
        if reference.rgba == test.rgba {
            return Some(Self { size, errors: vec![0.0; test.rgba.len() / 4] });
        }
        let errors_over =
            |backdrop| flip_in_bands(size, &flatten(reference, backdrop), &flatten(test, backdrop));
        let mut errors = errors_over(0.0);
        if !(is_opaque(reference) && is_opaque(test)) {
            for (error, over_white) in errors.iter_mut().zip(errors_over(1.0)) {
                *error = error.max(over_white);
            }
        }
        Some(Self { size, errors })
    }

    /// The mean error, which is the figure that FLIP's authors recommend.
    pub fn mean(&self) -> f64 {
        self.errors.iter().copied().map(f64::from).sum::<f64>() / self.errors.len() as f64
    }

    /// The largest error of any pixel.
    pub fn max(&self) -> f64 {
        self.errors.iter().copied().fold(0.0, f32::max).into()
    }

    /// The errors in the magma colour map.
    pub fn picture(&self) -> Picture {
        let magma = magma();
        let rgba = self.errors.iter().flat_map(|error| {
            let [red, green, blue] = magma[usize::from((error * 255.0).round() as u8)];
            [red, green, blue, u8::MAX]
        });
        Picture { width: self.size[0], height: self.size[1], rgba: rgba.collect() }
    }
}

/// The 256 colours of an error map, from no error to the largest.
pub(crate) fn magma() -> Vec<[u8; 3]> {
    nv_flip::magma_lut().to_vec().as_chunks().0.to_vec()
}

fn flip_in_bands(size: [u32; 2], reference: &[u8], test: &[u8]) -> Vec<f32> {
    let [width, height] = size.map(|side| side as usize);
    let mut errors = vec![0.0; width * height];
    errors.par_chunks_mut(width * BAND_ROWS).enumerate().for_each(|(index, band)| {
        let first_row = index * BAND_ROWS;
        let top = first_row.saturating_sub(MARGIN_ROWS);
        let bottom = (first_row + BAND_ROWS + MARGIN_ROWS).min(height);
        let bytes = top * width * 3..bottom * width * 3;
        let padded =
            flip([size[0], (bottom - top) as u32], &reference[bytes.clone()], &test[bytes]);
        band.copy_from_slice(&padded[(first_row - top) * width..][..band.len()]);
    });
    errors
}

fn flip([width, height]: [u32; 2], reference: &[u8], test: &[u8]) -> Vec<f32> {
    let image = |rgb| FlipImageRgb8::with_data(width, height, rgb);
    nv_flip::flip(image(reference), image(test), DEFAULT_PIXELS_PER_DEGREE).to_vec()
}

fn is_opaque(picture: &Picture) -> bool {
    picture.rgba.chunks_exact(4).all(|pixel| pixel[3] == u8::MAX)
}

/// RGB of the picture over a grey backdrop, mixed in sRGB values as image viewers mix them.
fn flatten(picture: &Picture, backdrop: f32) -> Vec<u8> {
    let pixels = picture.rgba.as_chunks().0.iter().flat_map(|&[red, green, blue, alpha]| {
        let behind = backdrop * f32::from(u8::MAX - alpha);
        let alpha = f32::from(alpha) / 255.0;
        [red, green, blue].map(|value| (f32::from(value) * alpha + behind).round() as u8)
    });
    pixels.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plain(pixel: [u8; 4]) -> Picture {
        Picture { width: 8, height: 6, rgba: pixel.repeat(48) }
    }

    fn mean(reference: [u8; 4], test: [u8; 4]) -> f64 {
        ErrorMap::between(&plain(reference), &plain(test)).unwrap().mean()
    }

    #[test]
    fn green_against_blue_is_the_largest_error() {
        // FLIP normalises its colour distance by that of this pair.
        assert!((mean([0, 255, 0, 255], [0, 0, 255, 255]) - 1.0).abs() < 1e-3);
        assert_eq!(mean([0, 255, 0, 255], [0, 255, 0, 255]), 0.0);
    }

    #[test]
    fn a_change_of_alpha_alone_is_seen_in_black_and_in_white() {
        assert!(mean([0, 0, 0, 255], [0, 0, 0, 0]) > 0.9);
        assert!(mean([255, 255, 255, 255], [255, 255, 255, 0]) > 0.9);
    }

    #[test]
    fn the_colour_of_a_clear_pixel_does_not_count() {
        assert_eq!(mean([255, 0, 0, 0], [0, 0, 255, 0]), 0.0);
    }

    #[test]
    fn pictures_of_different_shape_have_no_error_map() {
        let turned = Picture { width: 6, height: 8, ..plain([0; 4]) };
        assert!(ErrorMap::between(&plain([0; 4]), &turned).is_none());
    }

    #[test]
    fn bands_give_what_the_whole_picture_gives() {
        let size = [9, 2 * BAND_ROWS as u32 + 5];
        let noise = |seed: &[u8]| {
            let mut bytes = vec![0; (size[0] * size[1] * 3) as usize];
            blake3::Hasher::new().update(seed).finalize_xof().fill(&mut bytes);
            bytes
        };
        let (reference, test) = (noise(b"reference"), noise(b"test"));
        assert_eq!(flip_in_bands(size, &reference, &test), flip(size, &reference, &test));
    }

    #[test]
    fn the_map_runs_from_black_to_pale_yellow() {
        let map = ErrorMap { size: [2, 1], errors: vec![0.0, 1.0] };
        assert_eq!(map.picture().rgba, [0, 0, 4, 255, 252, 253, 191, 255]);
        assert_eq!((map.mean(), map.max()), (0.5, 1.0));
    }
}

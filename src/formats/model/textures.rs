//! Decodes a model's images in parallel, within a budget of memory.

use std::io::{BufRead, BufReader, Cursor, Seek};
use std::path::PathBuf;

use image::{ImageError, ImageReader, Limits, RgbaImage};
use rayon::prelude::*;

use crate::formats::warning::{Flaw, Warnings};
use crate::formats::{companion, jpeg};

const MAX_SIDE_PX: u32 = 16_384;
/// 2 GiB for all the images of a model.
const MAX_TOTAL_PIXELS: u64 = 1 << 29;
const MAX_FILE_BYTES: u64 = 1 << 30;
/// Larger images are decoded one at a time, since each is whole before it is shrunk.
const MAX_PARALLEL_PIXELS: u64 = 1 << 25;

const SHRUNK: Flaw =
    Flaw { kind: "shrunk-texture", meaning: "the largest textures were shrunk to fit in memory" };

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Encoded<'a> {
    File(PathBuf),
    Bytes(&'a [u8]),
}

trait Stream: BufRead + Seek {}
impl<T: BufRead + Seek> Stream for T {}

impl Encoded<'_> {
    /// From the header alone.
    pub fn size_px(&self) -> Option<(u32, u32)> {
        self.reader().ok()?.into_dimensions().ok()
    }

    /// With no side longer than `side_px`.
    fn decode(&self, side_px: u32) -> Result<RgbaImage, ImageError> {
        let bytes = match self {
            Self::File(path) => {
                return Encoded::Bytes(&companion::read(path, MAX_FILE_BYTES)?).decode(side_px);
            }
            Self::Bytes(bytes) => bytes,
        };
        if jpeg::is_cut(bytes) {
            return Err(std::io::Error::other("the JPEG is cut short").into());
        }
        let image = self.reader()?.decode()?;
        let is_too_large = image.width().max(image.height()) > side_px;
        Ok(if is_too_large { image.thumbnail(side_px, side_px) } else { image }.into_rgba8())
    }

    fn reader(&self) -> Result<ImageReader<Box<dyn Stream + '_>>, ImageError> {
        let stream: Box<dyn Stream> = match self {
            Self::File(path) => Box::new(BufReader::new(companion::open(path, MAX_FILE_BYTES)?)),
            Self::Bytes(bytes) => Box::new(Cursor::new(bytes)),
        };
        let mut limits = Limits::no_limits();
        limits.max_image_width = Some(MAX_SIDE_PX);
        limits.max_image_height = Some(MAX_SIDE_PX);
        limits.max_alloc = Some(4 * u64::from(MAX_SIDE_PX).pow(2));
        let mut reader = ImageReader::new(stream).with_guessed_format()?;
        reader.limits(limits);
        Ok(reader)
    }
}

/// Each image, or why it cannot be read.
pub(super) fn decode(
    sources: &[Encoded],
    warnings: &mut Warnings,
) -> Vec<Result<RgbaImage, String>> {
    puffin::profile_function!();
    let sizes: Vec<_> = sources.par_iter().map(|it| it.size_px().unwrap_or((1, 1))).collect();
    let side_px = side_limit(&sizes, MAX_TOTAL_PIXELS);
    if side_px < MAX_SIDE_PX {
        warnings.add(SHRUNK, format_args!("to {side_px} pixels a side"));
    }
    let explain = |cause| match cause {
        ImageError::Unsupported(_) => "only PNG and JPEG are read".to_owned(),
        ImageError::Limits(_) => format!("larger than {MAX_SIDE_PX} pixels a side"),
        cause => cause.to_string(),
    };
    let decode = |source: &Encoded| source.decode(side_px).map_err(explain);
    let small = sources.par_iter().zip(sizes).map(|(source, (width, height))| {
        (u64::from(width) * u64::from(height) <= MAX_PARALLEL_PIXELS).then(|| decode(source))
    });
    let images = small.collect::<Vec<_>>().into_iter().zip(sources);
    images.map(|(image, source)| image.unwrap_or_else(|| decode(source))).collect()
}

/// The longest side, a power of two, at which images of these sizes fit in `max_pixels`.
fn side_limit(sizes: &[(u32, u32)], max_pixels: u64) -> u32 {
    let fits = |side_px: &u32| {
        let pixels = |&(width, height): &(u32, u32)| {
            let scale = (f64::from(*side_px) / f64::from(width.max(height))).min(1.0);
            (f64::from(width) * f64::from(height) * scale * scale) as u64
        };
        sizes.iter().map(pixels).sum::<u64>() <= max_pixels
    };
    (0..MAX_SIDE_PX.ilog2()).map(|halvings| MAX_SIDE_PX >> halvings).find(fits).unwrap_or(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_jpeg_that_is_cut_short_is_refused() {
        let image = image::RgbImage::from_fn(64, 64, |x, y| [(x * y) as u8, x as u8, 9].into());
        let mut bytes = Vec::new();
        image.write_to(&mut Cursor::new(&mut bytes), image::ImageFormat::Jpeg).unwrap();
        let sources = [&bytes[..], &bytes[..bytes.len() - 200]].map(Encoded::Bytes);
        let images = decode(&sources, &mut Warnings::default());
        assert!(images[0].is_ok() && images[1].is_err());
    }

    #[test]
    fn only_the_largest_images_give_way_to_the_budget() {
        let sizes = [(4096, 2048), (256, 256)];
        assert_eq!(side_limit(&sizes, 4096 * 2048 + 256 * 256), MAX_SIDE_PX);
        assert_eq!(side_limit(&sizes, 1024 * 512 + 256 * 256), 1024);
    }
}

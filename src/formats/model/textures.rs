//! Decodes a model's images in parallel, within a budget of memory.

use std::borrow::Cow;
use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Seek};
use std::path::PathBuf;

use image::{ImageError, ImageReader, Limits, RgbaImage};
use rayon::prelude::*;

use crate::formats::warning::{Flaw, Warnings};

const MAX_SIDE_PX: u32 = 16_384;
/// 2 GiB for all the images of a model.
const MAX_TOTAL_PIXELS: u64 = 1 << 29;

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

    /// Whether it is a JPEG without its end, whose lost part the decoder would fill with grey.
    fn is_cut_jpeg(&self) -> std::io::Result<bool> {
        const START_OF_SCAN: u8 = 0xda;
        let bytes = match self {
            Self::File(path) => Cow::Owned(std::fs::read(path)?),
            Self::Bytes(bytes) => Cow::Borrowed(*bytes),
        };
        let Some(mut rest) = bytes.strip_prefix(&[0xff, 0xd8]) else { return Ok(false) };
        // A thumbnail in one of the headers has an end of its own.
        while let [0xff, marker @ ..=0xfe, high, low, ..] = *rest
            && marker != START_OF_SCAN
        {
            rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default();
        }
        Ok(!rest.windows(2).rev().any(|pair| pair == [0xff, 0xd9]))
    }

    fn reader(&self) -> Result<ImageReader<Box<dyn Stream + '_>>, ImageError> {
        let stream: Box<dyn Stream> = match self {
            Self::File(path) => Box::new(BufReader::new(File::open(path)?)),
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
    let sizes: Vec<_> = sources.par_iter().filter_map(Encoded::size_px).collect();
    let side_px = side_limit(&sizes, MAX_TOTAL_PIXELS);
    if side_px < MAX_SIDE_PX {
        warnings.add(SHRUNK, format_args!("to {side_px} pixels a side"));
    }
    let decode = |source: &Encoded| {
        let image = source.reader()?.decode()?;
        if source.is_cut_jpeg()? {
            return Err(std::io::Error::other("the JPEG is cut short").into());
        }
        let is_too_large = image.width().max(image.height()) > side_px;
        Ok(if is_too_large { image.thumbnail(side_px, side_px) } else { image }.into_rgba8())
    };
    let explain = |cause| match cause {
        ImageError::Unsupported(_) => "only PNG and JPEG are read".to_owned(),
        ImageError::Limits(_) => format!("larger than {MAX_SIDE_PX} pixels a side"),
        cause => cause.to_string(),
    };
    sources.par_iter().map(|source| decode(source).map_err(explain)).collect()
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

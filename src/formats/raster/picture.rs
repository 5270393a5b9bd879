//! PNG and JPEG images, placed by a world file.

use std::io::Cursor;

use image::{ImageDecoder, ImageReader, Limits};

use super::bands::{Bands, Meaning, Number};
use super::{File, Placement, Rasters, size};
use crate::error::Result;
use crate::formats::jpeg;

/// For what a decoder keeps beside the pixels, such as a compressed colour profile.
const MOST_DECODER_BYTES: u64 = 64 << 20;

pub(super) const WORLD_FILES: &[&str] = &["pgw", "pngw", "jgw", "jpw", "jpgw", "jpegw", "wld"];

pub(super) fn starts(head: &[u8]) -> bool {
    matches!(head, [0x89, b'P', b'N', b'G', ..] | [0xff, 0xd8, 0xff, ..])
}

pub(super) fn read(file: &File, rasters: &mut Rasters) -> Result<()> {
    let crs_from_pixel = file.sidecars.world_file(WORLD_FILES)?.ok_or_else(|| {
        file.error("an image needs a world file (.pgw, .jgw or .wld) of the same name beside it")
    })?;
    if jpeg::is_cut(file.bytes) {
        return Err(file.error("the image is cut short; it may be an unfinished download"));
    }
    let bands = decode(file.bytes, u32::MAX, u32::MAX).map_err(|cause| file.error(cause))?;
    let placement = Placement::of(file, None, crs_from_pixel, bands.size)?;
    bands.add_to(rasters, file, placement)
}

pub(super) fn decode(
    bytes: &[u8],
    most_width: u32,
    most_height: u32,
) -> std::result::Result<Bands, String> {
    let damaged = |cause| format!("the image is cut short or damaged ({cause})");
    let reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format();
    let mut reader = reader.map_err(|cause| cause.to_string())?;
    let mut limits = Limits::no_limits();
    limits.max_image_width = Some(most_width);
    limits.max_image_height = Some(most_height);
    limits.max_alloc = Some(MOST_DECODER_BYTES);
    reader.limits(limits);
    let decoder = reader.into_decoder().map_err(damaged)?;
    let ((width, height), color) = (decoder.dimensions(), decoder.color_type());
    let size = size::checked(width.into(), height.into(), color.bytes_per_pixel().into())?;
    let mut bytes = size::zeros(decoder.total_bytes() as usize)?;
    decoder.read_image(&mut bytes).map_err(damaged)?;
    let count = usize::from(color.channel_count());
    let number =
        if usize::from(color.bytes_per_pixel()) == count { Number::U8 } else { Number::U16 };
    Ok(Bands {
        meaning: if color.has_color() { Meaning::Rgb } else { Meaning::Measures },
        alpha: color.has_alpha().then_some(count - 1),
        ..Bands::new(size, count, number, bytes)
    })
}

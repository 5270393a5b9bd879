//! Strips and tiles, put together.

use glam::UVec2;
use rayon::prelude::*;
use tiff::tags::Tag;

use super::Directory;
use super::compression::Codec;
use crate::formats::raster::bands::{Bands, Number};
use crate::formats::raster::size;

const SEPARATE_PLANES: u64 = 2;

pub(super) fn decode(directory: &mut Directory, file: &[u8]) -> Result<Bands, String> {
    let bits = directory.integer(Tag::BitsPerSample).unwrap_or(1);
    let number = number(directory.integer(Tag::SampleFormat).unwrap_or(1), bits)?;
    let count = directory.integer(Tag::SamplesPerPixel).unwrap_or(1).min(u16::MAX.into()) as usize;
    let pixel_bytes = count * number.bytes();
    let [width, height] =
        [Tag::ImageWidth, Tag::ImageLength].map(|tag| directory.integer(tag).unwrap_or(0));
    let size = size::checked(width, height, pixel_bytes as u64)?;
    let is_planar = directory.integer(Tag::PlanarConfiguration) == Some(SEPARATE_PLANES);
    let planes = if is_planar { count } else { 1 };
    let (chunk, chunks) = layout(directory, file, size, pixel_bytes)?;
    let across = size.x.div_ceil(chunk.x) as usize;
    let in_plane = across * size.y.div_ceil(chunk.y) as usize;
    if chunks.len() != in_plane * planes {
        return Err("its list of strips or tiles does not fit its size".into());
    }
    // Tiles are decoded to their full width, and may all share the same few bytes.
    if (across * chunk.x as usize * pixel_bytes) as u64 * height > 2 * size::MOST_BYTES {
        return Err(format!("its tiles are {} samples wide, but it has only {width}", chunk.x));
    }
    let codec = Codec::new(directory, file, chunk, count / planes, bits as usize)?;

    let [width, chunk_width, chunk_height] = [size.x, chunk.x, chunk.y].map(|it| it as usize);
    let bytes = size::zeros(width * height as usize * pixel_bytes)?;
    let mut bands = Bands::new(size, count, number, bytes);
    let (row_bytes, part_bytes) = (width * pixel_bytes, pixel_bytes / planes);
    let rows_of_chunks = bands.bytes.par_chunks_mut(chunk_height * row_bytes).enumerate();
    rows_of_chunks.try_for_each(|(down, rows)| {
        for (plane, column) in (0..planes).flat_map(|it| (0..across).map(move |at| (it, at))) {
            let index = plane * in_plane + down * across + column;
            if chunks[index].is_empty() {
                continue;
            }
            let decoded = codec.decode(chunks[index], rows.len() / row_bytes).map_err(|cause| {
                format!("strip or tile {index} is cut short or damaged ({cause})")
            })?;
            let decoded_rows = decoded.chunks(chunk_width * part_bytes);
            for (row, decoded) in rows.chunks_mut(row_bytes).zip(decoded_rows) {
                let row = &mut row[column * chunk_width * pixel_bytes..];
                if planes == 1 {
                    let length = row.len().min(decoded.len());
                    row[..length].copy_from_slice(&decoded[..length]);
                    continue;
                }
                for (pixel, part) in row.chunks_mut(pixel_bytes).zip(decoded.chunks(part_bytes)) {
                    pixel[plane * part_bytes..][..part_bytes].copy_from_slice(part);
                }
            }
        }
        Ok::<_, String>(())
    })?;
    if chunks.iter().any(|chunk| chunk.is_empty()) {
        let is_missing = |pixel: usize| {
            let index = pixel / width / chunk_height * across + pixel % width / chunk_width;
            chunks[index..].iter().step_by(in_plane).all(|chunk| chunk.is_empty())
        };
        bands.missing = (0..bands.pixels()).into_par_iter().map(is_missing).collect();
    }
    Ok(bands)
}

fn number(format: u64, bits: u64) -> Result<Number, String> {
    Ok(match (format, bits) {
        (1 | 4, 1 | 2 | 4 | 8) => Number::U8,
        (1 | 4, 16) => Number::U16,
        (1 | 4, 32) => Number::U32,
        (2, 8) => Number::I8,
        (2, 16) => Number::I16,
        (2, 32) => Number::I32,
        (3, 16) => Number::F16,
        (3, 32) => Number::F32,
        (3, 64) => Number::F64,
        _ => {
            return Err(format!(
                "samples of {bits} bits in format {format} are not supported; convert it with \
                 `gdal_translate -ot Float32`"
            ));
        }
    })
}

/// The size of a chunk, and the bytes of each. Those that a sparse file leaves out are empty.
fn layout<'a>(
    directory: &mut Directory,
    file: &'a [u8],
    size: UVec2,
    pixel_bytes: usize,
) -> Result<(UVec2, Vec<&'a [u8]>), String> {
    let (width, height, tags) = match directory.integer(Tag::TileWidth) {
        Some(width) => {
            let height = directory.integer(Tag::TileLength).unwrap_or(0);
            (width, height, [Tag::TileOffsets, Tag::TileByteCounts])
        }
        None => {
            let rows = directory.integer(Tag::RowsPerStrip).unwrap_or(u64::MAX);
            (size.x.into(), rows.min(size.y.into()), [Tag::StripOffsets, Tag::StripByteCounts])
        }
    };
    let [offsets, lengths] = tags.map(|tag| directory.integers(tag));
    let chunks = offsets.iter().zip(lengths).enumerate().map(|(index, (&offset, length))| {
        let bytes = file.get(offset as usize..).and_then(|rest| rest.get(..length as usize));
        bytes.ok_or_else(|| format!("the file is cut short: strip or tile {index} is past its end"))
    });
    Ok((size::checked(width, height, pixel_bytes as u64)?, chunks.collect::<Result<_, _>>()?))
}

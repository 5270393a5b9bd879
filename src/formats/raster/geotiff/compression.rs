//! One strip or tile, from its stored bytes to numbers in this machine's byte order.

use std::io::{self, Read};

use glam::UVec2;
use tiff::tags::Tag;

use super::Directory;
use crate::formats::raster::{picture, size};

const NONE: u64 = 1;
const LZW: u64 = 5;
pub(super) const JPEG: u64 = 7;
const DEFLATE: u64 = 8;
const PACK_BITS: u64 = 32773;
const OLD_DEFLATE: u64 = 32946;
const ZSTD: u64 = 50000;

const HORIZONTAL_PREDICTOR: u64 = 2;
const FLOAT_PREDICTOR: u64 = 3;

pub(super) struct Codec {
    compression: u64,
    predictor: u64,
    jpeg_tables: Vec<u8>,
    is_swapped: bool,
    chunk: UVec2,
    /// Samples in a pixel, and bits in a sample.
    samples: usize,
    bits: usize,
}

impl Codec {
    pub fn new(
        directory: &mut Directory,
        file: &[u8],
        chunk: UVec2,
        samples: usize,
        bits: usize,
    ) -> Result<Self, String> {
        let compression = directory.integer(Tag::Compression).unwrap_or(NONE);
        let unsupported = match compression {
            NONE | LZW | JPEG | DEFLATE | PACK_BITS | OLD_DEFLATE | ZSTD => None,
            2..=4 => Some("CCITT fax".into()),
            34887 => Some("LERC".into()),
            34925 => Some("LZMA".into()),
            50001 => Some("WebP".into()),
            other => Some(format!("number {other}")),
        };
        if let Some::<String>(name) = unsupported {
            return Err(format!(
                "its compression, {name}, is not supported; convert it with \
                 `gdal_translate -co COMPRESS=DEFLATE`"
            ));
        }
        let has_predictor = matches!(compression, LZW | DEFLATE | OLD_DEFLATE | ZSTD) && bits >= 8;
        Ok(Self {
            compression,
            predictor: directory.integer(Tag::Predictor).filter(|_| has_predictor).unwrap_or(1),
            jpeg_tables: directory.0.get_tag_u8_vec(Tag::JPEGTables).unwrap_or_default(),
            is_swapped: file.starts_with(b"MM") != cfg!(target_endian = "big"),
            chunk,
            samples,
            bits,
        })
    }

    /// The first `rows` of a chunk. Samples of less than a byte get one each.
    pub fn decode(&self, stored: &[u8], rows: usize) -> io::Result<Vec<u8>> {
        let row_bytes = (self.chunk.x as usize * self.samples * self.bits).div_ceil(8);
        let mut bytes = self.unpack(stored, row_bytes * rows)?;
        if bytes.len() < row_bytes * rows {
            return Err(io::Error::other("it has too few samples"));
        }
        bytes.truncate(row_bytes * rows);
        if self.bits < 8 {
            return Ok(bytes.chunks(row_bytes).flat_map(|row| self.widen(row)).collect());
        }
        bytes.chunks_mut(row_bytes).for_each(|row| self.restore(row));
        Ok(bytes)
    }

    fn unpack(&self, stored: &[u8], length: usize) -> io::Result<Vec<u8>> {
        let first = |reader: &mut dyn Read| {
            let mut bytes = Vec::new();
            reader.take(length as u64).read_to_end(&mut bytes).map(|_| bytes)
        };
        match self.compression {
            DEFLATE | OLD_DEFLATE => first(&mut flate2::bufread::ZlibDecoder::new(stored)),
            ZSTD => {
                let decoder = ruzstd::decoding::StreamingDecoder::new(stored);
                first(&mut decoder.map_err(io::Error::other)?)
            }
            LZW => unpack_lzw(stored, length),
            PACK_BITS => Ok(unpack_bits(stored, length)),
            JPEG => self.unpack_jpeg(stored),
            _ => first(&mut { stored }),
        }
    }

    fn unpack_jpeg(&self, stored: &[u8]) -> io::Result<Vec<u8>> {
        // The shared tables go in front, without their end marker and the chunk's start marker.
        let whole = match (&self.jpeg_tables[..], stored) {
            ([tables @ .., _, _], [_, _, scan @ ..]) => [tables, scan].concat(),
            _ => stored.to_vec(),
        };
        // Some writers round the last strip up to whole blocks of at most 32 rows.
        let image = picture::decode(&whole, self.chunk.x, self.chunk.y.next_multiple_of(32));
        let image = image.map_err(io::Error::other)?;
        if (image.size.x, image.count, 8) != (self.chunk.x, self.samples, self.bits) {
            return Err(io::Error::other("JPEG is read with 1 or 3 bands of 8 bits"));
        }
        Ok(image.bytes)
    }

    fn widen<'a>(&self, row: &'a [u8]) -> impl Iterator<Item = u8> + 'a {
        let bits = self.bits;
        let starts = (0..self.chunk.x as usize * self.samples).map(move |index| index * bits);
        starts.map(move |bit| (row[bit / 8] << (bit % 8)) >> (8 - bits))
    }

    /// Undoes the predictor and the byte order.
    fn restore(&self, row: &mut [u8]) {
        let size = self.bits / 8;
        if self.predictor == FLOAT_PREDICTOR {
            // Differences of bytes, with the most significant byte of every sample first.
            add_up::<1>(row, self.samples);
            let (planes, count) = (row.to_vec(), row.len() / size);
            for (index, byte) in row.iter_mut().enumerate() {
                let place = index % size;
                let plane = if cfg!(target_endian = "big") { place } else { size - 1 - place };
                *byte = planes[plane * count + index / size];
            }
            return;
        }
        if self.is_swapped {
            row.chunks_mut(size).for_each(<[u8]>::reverse);
        }
        match size {
            _ if self.predictor != HORIZONTAL_PREDICTOR => {}
            1 => add_up::<1>(row, self.samples),
            2 => add_up::<2>(row, self.samples),
            4 => add_up::<4>(row, self.samples),
            _ => add_up::<8>(row, self.samples),
        }
    }
}

/// Adds to each integer of `SIZE` bytes the one that is `stride` before it.
fn add_up<const SIZE: usize>(row: &mut [u8], stride: usize) {
    let start = if cfg!(target_endian = "big") { 8 - SIZE } else { 0 };
    let widen = |bytes: [u8; SIZE]| {
        let mut wide = [0; 8];
        wide[start..start + SIZE].copy_from_slice(&bytes);
        u64::from_ne_bytes(wide)
    };
    let integers = row.as_chunks_mut::<SIZE>().0;
    for index in stride..integers.len() {
        let sum = widen(integers[index]).wrapping_add(widen(integers[index - stride]));
        integers[index].copy_from_slice(&sum.to_ne_bytes()[start..start + SIZE]);
    }
}

fn unpack_lzw(mut stored: &[u8], length: usize) -> io::Result<Vec<u8>> {
    let mut decoder = weezl::decode::Configuration::with_tiff_size_switch(weezl::BitOrder::Msb, 8)
        .with_yield_on_full_buffer(true)
        .build();
    let (mut bytes, mut filled) = (size::zeros(length).map_err(io::Error::other)?, 0);
    while filled < length {
        let step = decoder.decode_bytes(stored, &mut bytes[filled..]);
        step.status.map_err(io::Error::other)?;
        if step.consumed_in + step.consumed_out == 0 {
            break;
        }
        (stored, filled) = (&stored[step.consumed_in..], filled + step.consumed_out);
    }
    bytes.truncate(filled);
    Ok(bytes)
}

fn unpack_bits(stored: &[u8], length: usize) -> Vec<u8> {
    let (mut stored, mut bytes) = (stored.iter().copied(), Vec::new());
    while let Some(header) = stored.next().filter(|_| bytes.len() < length) {
        match usize::from(header) {
            literal @ ..128 => bytes.extend(stored.by_ref().take(literal + 1)),
            128 => {}
            run => bytes.extend(stored.next().into_iter().flat_map(|it| [it].repeat(257 - run))),
        }
    }
    bytes
}

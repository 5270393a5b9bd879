//! `.osm.pbf`: a sequence of separately compressed blocks, decoded in parallel.

mod block;
mod messages;
#[cfg(test)]
mod tests;

use std::io::Read;
use std::path::Path;

use prost::Message;
use prost::bytes::Bytes;
use rayon::prelude::*;

use self::messages::{Blob, BlobHeader, HeaderBlock};
use super::{Document, Position};
use crate::error::{Error, Result};
use crate::formats::unpacking;
use crate::formats::warning::Flaw;

// Both limits are the format's own.
const MAX_HEADER_BYTES: usize = 64 << 10;
const MAX_BLOB_BYTES: usize = 32 << 20;
/// Blocks are held and decoded in batches, which end at the first of these that is reached.
const BLOCKS_PER_THREAD: usize = 8;
const BATCH_BYTES: u64 = 32 << 20;

const KNOWN_FEATURES: [&str; 4] =
    ["OsmSchema-V0.6", "DenseNodes", "HistoricalInformation", "LocationsOnWays"];

const UNKNOWN_BLOCK: Flaw =
    Flaw { kind: "unknown-block", meaning: "PBF blocks of an unknown type were passed over" };

/// A block as it lies in the file.
struct Frame {
    offset: u64,
    kind: String,
    blob: Bytes,
}

impl Frame {
    /// As it claims. Unpacking refuses a claim that is wrong or too large.
    fn unpacked_bytes(&self) -> u64 {
        let claim = Blob::decode(self.blob.clone()).ok().and_then(|blob| blob.raw_size);
        let claim = claim.and_then(|size| usize::try_from(size).ok()).unwrap_or(0);
        claim.clamp(self.blob.len(), MAX_BLOB_BYTES) as u64
    }
}

/// Whether a file starts with a short length and then a header block's header.
pub(in crate::formats) fn is_pbf(head: &[u8]) -> bool {
    head.starts_with(&[0, 0]) && head.windows(11).any(|field| field == b"\x0a\x09OSMHeader")
}

/// Gives the blocks whose number is wanted, in order and not settled.
pub(super) fn scan(
    path: &Path,
    mut source: impl Read,
    is_wanted: impl Fn(usize) -> bool,
    mut visit: impl FnMut(Document),
) -> Result<()> {
    let at = |offset: u64, cause: Error| {
        Error::in_file(path, format!("in the block at byte {offset}: {cause}"))
    };
    let batch_blocks = BLOCKS_PER_THREAD * rayon::current_num_threads();
    let (mut offset, mut unpacked_bytes) = (0, 0);
    let (mut batch, mut batch_bytes) = (Vec::new(), 0);
    for number in 0.. {
        let start = offset;
        let frame = read_frame(&mut source, &mut offset).map_err(|cause| at(start, cause))?;
        let is_end = frame.is_none();
        if let Some(frame) = frame.filter(|_| is_wanted(number)) {
            let frame_bytes = frame.unpacked_bytes();
            unpacked_bytes += frame_bytes;
            unpacking::check(offset, unpacked_bytes)
                .map_err(|cause| Error::in_file(path, cause))?;
            batch_bytes += frame_bytes;
            batch.push(frame);
        }
        if is_end || batch.len() == batch_blocks || batch_bytes >= BATCH_BYTES {
            let parts: Vec<_> = batch.par_iter().map(decode_frame).collect();
            for (frame, part) in batch.drain(..).zip(parts) {
                visit(part.map_err(|cause| at(frame.offset, cause))?);
            }
            batch_bytes = 0;
        }
        if is_end {
            break;
        }
    }
    Ok(())
}

/// Reads the frame at `offset` and moves that past it. `None` at the end of the file.
fn read_frame(source: &mut impl Read, offset: &mut u64) -> Result<Option<Frame>> {
    let cut_short = || Error::new("the file ends early; it may be an unfinished download");
    let length = read_up_to(&mut *source, 4)?;
    if length.is_empty() {
        return Ok(None);
    }
    let length = u32::from_be_bytes(length.try_into().map_err(|_| cut_short())?);
    let mut read_exactly = |size: usize| {
        let bytes = read_up_to(&mut *source, size)?;
        if bytes.len() == size { Ok(Bytes::from(bytes)) } else { Err(cut_short()) }
    };
    let header_size = checked_size("header", length.into(), MAX_HEADER_BYTES)?;
    let header: BlobHeader = decode(read_exactly(header_size)?)?;
    let blob_size = checked_size("data", header.data_size.into(), MAX_BLOB_BYTES)?;
    let frame = Frame { offset: *offset, kind: header.kind, blob: read_exactly(blob_size)? };
    *offset += (4 + header_size + blob_size) as u64;
    Ok(Some(frame))
}

fn read_up_to(source: impl Read, size: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(size);
    source.take(size as u64).read_to_end(&mut bytes).map_err(Error::new)?;
    Ok(bytes)
}

fn checked_size(what: &str, size: i64, limit: usize) -> Result<usize> {
    usize::try_from(size).ok().filter(|size| (1..=limit).contains(size)).ok_or_else(|| {
        damaged(format!("its {what} claims {size} bytes, where 1 to {limit} are allowed"))
    })
}

fn decode_frame(frame: &Frame) -> Result<Document> {
    puffin::profile_function!();
    match frame.kind.as_str() {
        "OSMHeader" => decode_header(decode(unpack(decode(frame.blob.clone())?)?)?),
        "OSMData" => block::decode_block(decode(unpack(decode(frame.blob.clone())?)?)?),
        // The format lets writers add their own, but so would a damaged name look.
        other => {
            let mut document = Document::default();
            document.warnings.add(UNKNOWN_BLOCK, format!("{other:?} at byte {}", frame.offset));
            Ok(document)
        }
    }
}

fn unpack(blob: Blob) -> Result<Bytes> {
    if let Some(raw) = blob.raw {
        return Ok(raw);
    }
    let size = match blob.raw_size {
        Some(0) => 0,
        Some(size) => checked_size("unpacked data", size.into(), MAX_BLOB_BYTES)?,
        None => return Err(damaged("it does not give its unpacked size")),
    };
    // One byte more is asked for, to reach the checksum and to notice a longer stream.
    let bytes = if let Some(packed) = blob.zlib {
        read_up_to(flate2::bufread::ZlibDecoder::new(&*packed), size + 1).map_err(damaged)?
    } else if let Some(packed) = blob.lz4 {
        lz4_flex::block::decompress(&packed, size).map_err(damaged)?
    } else if let Some(packed) = blob.zstd {
        let mut decoder = ruzstd::decoding::StreamingDecoder::new(&*packed).map_err(damaged)?;
        let bytes = read_up_to(&mut decoder, size + 1).map_err(damaged)?;
        let frame = decoder.into_frame_decoder();
        if frame
            .get_checksum_from_data()
            .is_some_and(|sum| Some(sum) != frame.get_calculated_checksum())
        {
            return Err(damaged("its checksum is wrong"));
        }
        bytes
    } else {
        let method = if blob.lzma.is_some() { "LZMA" } else { "an unknown method" };
        return Err(Error::new(format!(
            "it is compressed with {method}; raw, zlib, LZ4 and zstd blocks can be read"
        )));
    };
    if bytes.len() != size {
        return Err(damaged(format!("it does not unpack to the {size} bytes that it claims")));
    }
    Ok(bytes.into())
}

fn decode_header(header: HeaderBlock) -> Result<Document> {
    let mut features = header.required_features.iter();
    if let Some(feature) = features.find(|feature| !KNOWN_FEATURES.contains(&feature.as_str())) {
        return Err(Error::new(format!("the file requires the unknown feature {feature:?}")));
    }
    let corner = |lon: i64, lat: i64| Position::from_nanodegrees(lon as f64, lat as f64);
    let bounds = header.bounds.and_then(|bounds| {
        Some([corner(bounds.left, bounds.bottom)?, corner(bounds.right, bounds.top)?])
    });
    Ok(Document { header_bounds: bounds.into_iter().collect(), ..Document::default() })
}

fn decode<M: Message + Default>(bytes: Bytes) -> Result<M> {
    M::decode(bytes).map_err(damaged)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the data is damaged ({cause})"))
}

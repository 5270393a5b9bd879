//! How large a raster may be. docs/elevation.md states these limits.

use std::io::Read;
use std::path::Path;

use glam::UVec2;

use super::hgt;
use crate::error::Error;
use crate::formats::companion::too_large;

/// The most samples in one band of a file: 16,384 squared.
const MOST_PIXELS: u64 = 1 << 28;
/// Resampling keeps whole rows, and weights for each column, on every thread.
const MOST_SIDE: u64 = 1 << 20;
/// The most that a file may hold, unpacked, and the most that its decoded bands may take.
pub(super) const MOST_BYTES: u64 = 2 << 30;
/// For the decoded samples of all the rasters in an archive.
const MOST_ARCHIVE_BYTES: u64 = 8 << 30;
const MOST_SRTM_BYTES: u64 = 32 << 20;
const ADVICE: &str = "cut or reduce it with `gdal_translate`";

pub(super) fn most_file_bytes(path: &Path) -> u64 {
    if hgt::is_named(path) { MOST_SRTM_BYTES } else { MOST_BYTES }
}

/// All of `source`. `stated_bytes` is what is known of its length, and spares reading it in vain.
pub(super) fn read_up_to(
    path: &Path,
    source: impl Read,
    stated_bytes: u64,
    most_bytes: u64,
) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    if stated_bytes <= most_bytes {
        let read = source.take(most_bytes + 1).read_to_end(&mut bytes);
        if read.map_err(|cause| Error::in_file(path, cause))? as u64 <= most_bytes {
            return Ok(bytes);
        }
    }
    let cause = too_large(most_bytes);
    Err(match most_bytes {
        MOST_BYTES => Error::in_file(path, format!("{cause}; {ADVICE}")),
        _ => Error::in_file(path, format!("{cause}, which no file of its kind is")),
    })
}

pub(super) fn check_archive(bytes: u64) -> Result<(), String> {
    let most_gib = MOST_ARCHIVE_BYTES >> 30;
    match bytes {
        ..=MOST_ARCHIVE_BYTES => Ok(()),
        _ => Err(format!("its rasters take more than {most_gib} GiB; unpack those that you need")),
    }
}

/// The size of a grid, if it is within the limits.
pub(super) fn checked(width: u64, height: u64, pixel_bytes: u64) -> Result<UVec2, String> {
    let pixels = width.saturating_mul(height);
    if pixels == 0 || pixel_bytes == 0 {
        Err(format!("a grid of {width} × {height} samples is empty"))
    } else if pixels > MOST_PIXELS
        || width.max(height) > MOST_SIDE
        || pixels.saturating_mul(pixel_bytes) > MOST_BYTES
    {
        Err(format!(
            "{width} × {height} samples are too many: a file may have {MOST_PIXELS}, in {} GiB, \
             and {MOST_SIDE} along a side; {ADVICE}",
            MOST_BYTES >> 30
        ))
    } else {
        Ok(UVec2::new(width as u32, height as u32))
    }
}

/// Room for what a header promises. It takes no memory until it is written to.
pub(super) fn zeros(length: usize) -> Result<Vec<u8>, String> {
    bytemuck::try_zeroed_vec(length)
        .map_err(|()| format!("there is no memory for its {} MiB; {ADVICE}", length >> 20))
}

//! Rasters in a zip archive, with their sidecars.

use std::io::{Cursor, Read};
use std::path::Path;

use zip::ZipArchive;

use super::{File, Rasters, Settings, Sidecars, hgt, picture, read_all, reader_for};
use crate::error::{Error, Result};
use crate::formats::has_extension;

const HEAD_BYTES: u64 = 256;
const MOST_SIDECAR_BYTES: u64 = 256 << 10;

/// Returns how many there were.
pub(super) fn read(
    path: &Path,
    bytes: &[u8],
    settings: &Settings,
    rasters: &mut Rasters,
) -> Result<usize> {
    let damaged = |cause| Error::in_file(path, format!("the archive cannot be read ({cause})"));
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut members, mut small_files) = (Vec::new(), Vec::new());
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).map_err(damaged)?;
        let Some(name) = entry.enclosed_name() else { continue };
        // macOS adds a hidden twin of each file.
        if entry.is_dir() || name.iter().any(|part| part.to_string_lossy().starts_with("._")) {
            continue;
        }
        let (member, is_small) = (path.join(name), entry.size() <= MOST_SIDECAR_BYTES);
        let limit = if is_small { MOST_SIDECAR_BYTES } else { HEAD_BYTES };
        let start = read_all(&member, entry.by_ref().take(limit))?;
        match reader_for(&member, &start) {
            // An overview file is a TIFF too.
            Some(_) if has_extension(&member, "ovr") => {}
            Some(read) => {
                let is_picture = picture::starts(&start) && !hgt::is_named(&member);
                members.push((index, member, read, is_picture));
            }
            None if is_small => small_files.push((member, start)),
            None => {}
        }
    }
    let mut count = 0;
    for (index, member, read, is_picture) in &members {
        let sidecars = Sidecars::InArchive(member, &small_files);
        // Downloads often bring a preview.
        if *is_picture && sidecars.world_file(picture::WORLD_FILES)?.is_none() {
            continue;
        }
        let bytes = read_all(member, archive.by_index(*index).map_err(damaged)?)?;
        read(&File { path: member, bytes: &bytes, sidecars, settings }, rasters)?;
        count += 1;
    }
    Ok(count)
}

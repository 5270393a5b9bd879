//! Rasters in a zip archive, with their sidecars.

use std::path::Path;

use super::{File, Rasters, Settings, Sidecars, hgt, picture, reader_for, size};
use crate::error::{Error, Result};
use crate::formats::has_extension;
use crate::formats::zip::{Member, Zip};

const HEAD_BYTES: u64 = 256;

/// Returns how many there were.
pub(super) fn read(path: &Path, settings: &Settings, rasters: &mut Rasters) -> Result<usize> {
    let zip = Zip::open(path)?;
    let mut wanted = Vec::new();
    // An overview file is a TIFF too.
    for member in zip.members.iter().filter(|member| !has_extension(&member.path, "ovr")) {
        let head = zip.head(member, HEAD_BYTES)?;
        let sidecars = Sidecars::InArchive(&member.path, &zip);
        // Downloads often bring a preview.
        let is_picture = picture::starts(&head) && !hgt::is_named(&member.path);
        if !is_picture || sidecars.world_file(picture::WORLD_FILES)?.is_some() {
            wanted.extend(reader_for(&member.path, &head).map(|read| (member, read, sidecars)));
        }
    }
    let stated = wanted.iter().map(|(member, ..)| member.stated_bytes);
    zip.check_room(stated.fold(0, u64::saturating_add))?;
    let bytes_before = rasters.bytes();
    for &(member, read, sidecars) in &wanted {
        let bytes = bytes(&zip, member, size::most_file_bytes(&member.path))?;
        read(&File { path: &member.path, bytes: &bytes, sidecars, settings }, rasters)?;
        // A member may be compressed in itself.
        size::check_archive(rasters.bytes() - bytes_before)
            .map_err(|it| Error::in_file(path, it))?;
    }
    Ok(wanted.len())
}

pub(super) fn bytes(zip: &Zip, member: &Member, most_bytes: u64) -> Result<Vec<u8>> {
    let Member { path, stated_bytes, .. } = member;
    zip.bytes(member, |stream| size::read_up_to(path, stream, *stated_bytes, most_bytes))
}

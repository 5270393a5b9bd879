//! Rasters in a zip archive, with their sidecars.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fs;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use zip::ZipArchive;

use super::{File, Rasters, Reader, Settings, Sidecars, hgt, picture, reader_for, size};
use crate::error::{Error, Result};
use crate::formats::companion::folded;
use crate::formats::{has_extension, unpacking};

const HEAD_BYTES: u64 = 256;

pub(super) struct Archive {
    zip: RefCell<ZipArchive<BufReader<fs::File>>>,
    file_bytes: u64,
    members: Vec<Member>,
    /// Places in `members`, by their [`folded`] paths.
    by_path: HashMap<String, usize>,
}

pub(super) struct Member {
    index: usize,
    /// As if the archive were a folder.
    pub path: PathBuf,
    /// What the archive says that it unpacks to.
    stated_bytes: u64,
    /// `None` if it is no raster.
    reader: Option<Reader>,
    is_picture: bool,
}

/// Returns how many there were.
pub(super) fn read(path: &Path, settings: &Settings, rasters: &mut Rasters) -> Result<usize> {
    let archive = Archive::open(path)?;
    let mut wanted = Vec::new();
    for member in &archive.members {
        let sidecars = Sidecars::InArchive(&member.path, &archive);
        // Downloads often bring a preview.
        if !member.is_picture || sidecars.world_file(picture::WORLD_FILES)?.is_some() {
            wanted.extend(member.reader.map(|read| (member, read, sidecars)));
        }
    }
    let stated = wanted.iter().map(|(member, ..)| member.stated_bytes);
    let unpacked = unpacking::check(archive.file_bytes, stated.fold(0, u64::saturating_add));
    unpacked.map_err(|cause| Error::in_file(path, cause))?;
    let bytes_before = rasters.bytes();
    for &(member, read, sidecars) in &wanted {
        let bytes = archive.bytes(member, size::most_file_bytes(&member.path))?;
        read(&File { path: &member.path, bytes: &bytes, sidecars, settings }, rasters)?;
        // A member may be compressed in itself.
        size::check_archive(rasters.bytes() - bytes_before)
            .map_err(|it| Error::in_file(path, it))?;
    }
    Ok(wanted.len())
}

impl Archive {
    fn open(path: &Path) -> Result<Self> {
        let damaged = |cause| Error::in_file(path, format!("the archive cannot be read ({cause})"));
        let file = fs::File::open(path).map_err(|cause| Error::in_file(path, cause))?;
        let file_bytes = file.metadata().map_err(|cause| Error::in_file(path, cause))?.len();
        let mut zip = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
        let mut members = Vec::new();
        for index in 0..zip.len() {
            let entry = zip.by_index(index).map_err(damaged)?;
            let Some(name) = entry.enclosed_name() else { continue };
            // macOS adds a hidden twin of each file.
            if entry.is_dir() || name.iter().any(|part| part.to_string_lossy().starts_with("._")) {
                continue;
            }
            let (path, stated_bytes) = (path.join(name), entry.size());
            let head = size::read_up_to(&path, entry.take(HEAD_BYTES), 0, HEAD_BYTES)?;
            // An overview file is a TIFF too.
            let reader = reader_for(&path, &head).filter(|_| !has_extension(&path, "ovr"));
            let is_picture = picture::starts(&head) && !hgt::is_named(&path);
            members.push(Member { index, path, stated_bytes, reader, is_picture });
        }
        let by_path = members.iter().map(|member| folded(&member.path)).zip(0..).collect();
        Ok(Self { zip: zip.into(), file_bytes, members, by_path })
    }

    pub fn find(&self, path: &Path) -> Option<&Member> {
        self.by_path.get(&folded(path)).map(|&place| &self.members[place])
    }

    pub fn bytes(&self, member: &Member, most_bytes: u64) -> Result<Vec<u8>> {
        let mut zip = self.zip.borrow_mut();
        let entry = zip.by_index(member.index).map_err(|it| Error::in_file(&member.path, it))?;
        // One byte more reaches the checksum, and shows a member that is longer than stated.
        let entry = entry.take(member.stated_bytes.saturating_add(1));
        let bytes = size::read_up_to(&member.path, entry, member.stated_bytes, most_bytes)?;
        if bytes.len() as u64 != member.stated_bytes {
            return Err(Error::in_file(&member.path, "it is not as long as the archive says"));
        }
        Ok(bytes)
    }
}

//! The members of a zip archive, as if it were a folder.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use zip::ZipArchive;

use super::file_name::folded;
use super::unpacking;
use crate::error::{Error, Result};

pub(super) struct Zip {
    path: PathBuf,
    archive: RefCell<ZipArchive<BufReader<File>>>,
    file_bytes: u64,
    /// Of the members that have been read.
    unpacked_bytes: Cell<u64>,
    /// In the order of their paths, without folders and hidden files.
    pub members: Vec<Member>,
    /// Places in `members`, by their [`folded`] paths.
    by_path: HashMap<String, usize>,
}

pub(super) struct Member {
    index: usize,
    /// Under the archive's own path.
    pub path: PathBuf,
    /// What the archive says that it unpacks to.
    pub stated_bytes: u64,
}

impl Zip {
    pub fn open(path: &Path) -> Result<Self> {
        // The list of members is at the end, and opening a pipe again could wait for ever.
        if !path.is_file() {
            return Err(Error::in_file(path, "a zip archive must be a file; save it first"));
        }
        let damaged = |cause| {
            Error::in_file(path, format!("the zip archive is cut short or damaged ({cause})"))
        };
        let file = File::open(path).map_err(|cause| Error::in_file(path, cause))?;
        let file_bytes = file.metadata().map_err(|cause| Error::in_file(path, cause))?.len();
        let mut archive = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
        let mut members = Vec::new();
        for index in 0..archive.len() {
            let entry = archive.by_index_raw(index).map_err(damaged)?;
            let name = entry.name().unwrap_or_default().replace('\\', "/");
            // macOS stores each file's metadata under its name with `._` in front.
            if name.rsplit('/').next().is_some_and(|it| !it.is_empty() && !it.starts_with('.')) {
                let path = path.join(name.trim_start_matches('/'));
                members.push(Member { index, path, stated_bytes: entry.size() });
            }
        }
        members.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(Self {
            path: path.to_owned(),
            archive: archive.into(),
            file_bytes,
            unpacked_bytes: Cell::new(0),
            by_path: members.iter().map(|member| folded(&member.path)).zip(0..).collect(),
            members,
        })
    }

    /// The member at this path, or else at one that is spelt alike.
    pub fn find(&self, path: &Path) -> Option<&Member> {
        let exact = self.members.binary_search_by(|member| member.path.as_path().cmp(path)).ok();
        exact.or_else(|| self.by_path.get(&folded(path)).copied()).map(|it| &self.members[it])
    }

    /// Whether the archive may unpack this much more.
    pub fn check_room(&self, bytes: u64) -> Result<()> {
        unpacking::check(self.file_bytes, self.unpacked_bytes.get().saturating_add(bytes))
            .map_err(|cause| Error::in_file(&self.path, cause))
    }

    /// A member's first bytes.
    pub fn head(&self, member: &Member, count: u64) -> Result<Vec<u8>> {
        self.unpack(member, count, |stream| {
            let mut bytes = Vec::new();
            stream.read_to_end(&mut bytes).map_err(|cause| Error::in_file(&member.path, cause))?;
            Ok(bytes)
        })
    }

    /// A whole member. `read` takes the stream to its end, within the limits of its format.
    pub fn bytes(
        &self,
        member: &Member,
        read: impl FnOnce(&mut dyn Read) -> Result<Vec<u8>>,
    ) -> Result<Vec<u8>> {
        self.check_room(member.stated_bytes)?;
        self.unpacked_bytes.update(|bytes| bytes.saturating_add(member.stated_bytes));
        // One byte more reaches the checksum, and shows a member that is longer than stated.
        let bytes = self.unpack(member, member.stated_bytes.saturating_add(1), read)?;
        if bytes.len() as u64 != member.stated_bytes {
            return Err(Error::in_file(&member.path, "it is not as long as the archive says"));
        }
        Ok(bytes)
    }

    fn unpack(
        &self,
        member: &Member,
        most_bytes: u64,
        read: impl FnOnce(&mut dyn Read) -> Result<Vec<u8>>,
    ) -> Result<Vec<u8>> {
        let mut archive = self.archive.borrow_mut();
        let entry = archive.by_index(member.index).map_err(|cause| {
            Error::in_file(&member.path, format!("{cause}; unpack the archive first"))
        })?;
        read(&mut entry.take(most_bytes))
    }
}

/// An archive of files with these names and contents.
#[cfg(test)]
pub(crate) fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    use std::io::{Cursor, Write};

    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

//! Writing files so that a reader, or a crash, never sees half of one.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::error::{Error, Result};

/// How the name of a file starts while it is being written.
pub(crate) const TEMPORARY_PREFIX: &str = ".veduta-";

/// Replaces `path` with `bytes` in one step, making its folder if need be.
///
/// A symbolic link is followed, and a pipe or device is written to in place.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    write(path, &[bytes], fs::File::sync_all)
        .map_err(|cause| Error::in_file(path, format!("cannot write: {cause}")))
}

/// Replaces `path` with all the `parts` in one step, without waiting for the disk. A power cut
/// may leave it damaged, so it needs a checksum.
pub(crate) fn write_unsynced(path: &Path, parts: &[&[u8]]) -> io::Result<()> {
    write(path, parts, |_| Ok(()))
}

fn write(path: &Path, parts: &[&[u8]], sync: fn(&fs::File) -> io::Result<()>) -> io::Result<()> {
    let fill = |mut file: &fs::File| parts.iter().try_for_each(|part| file.write_all(part));
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        return fill(&fs::File::create(path)?);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let file = temporary_in(folder)?;
    fill(file.as_file())?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    sync(file.as_file())?;
    file.persist(&path).map(drop).map_err(|failure| failure.error)
}

/// An empty file, which is removed when it is dropped.
pub(crate) fn temporary_in(folder: &Path) -> io::Result<tempfile::NamedTempFile> {
    // `File::create_new` honours the umask, where a plain temporary file would be private.
    tempfile::Builder::new()
        .prefix(TEMPORARY_PREFIX)
        .make_in(folder, |name| fs::File::create_new(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn replaces_a_file_and_leaves_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/out.txt");
        write_atomically(&path, b"first").unwrap();
        write_atomically(&path, b"second").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"second");
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    }

    #[test]
    fn a_folder_in_the_way_is_an_error_that_names_it() {
        let folder = tempfile::tempdir().unwrap();
        let message = write_atomically(folder.path(), b"x").unwrap_err().to_string();
        assert!(message.contains(&folder.path().display().to_string()), "{message}");
    }
}

//! Files that come with another: sidecars, material libraries, buffers and textures.
//!
//! The user did not name them, so they may be anything, under a name that another system spelt.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// For world files and coordinate systems. GDAL's `.aux.xml` also holds histograms.
pub(super) const MOST_SIDECAR_BYTES: u64 = 16 << 20;

/// Opens a regular file, to be read as far as its length. A pipe or a device could be waited on
/// for ever, and so could the kernel's files, which look regular but have no length.
pub(super) fn open(path: &Path, most_bytes: u64) -> io::Result<io::Take<File>> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if metadata.len() > most_bytes {
        return Err(io::Error::other(too_large(most_bytes)));
    }
    Ok(File::open(path)?.take(metadata.len()))
}

/// All the bytes of a file that [`open`] accepts.
pub(super) fn read(path: &Path, most_bytes: u64) -> io::Result<Vec<u8>> {
    let mut file = open(path, most_bytes)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(file.limit() as usize)?;
    file.read_to_end(&mut bytes).map(|_| bytes)
}

pub(super) fn too_large(most_bytes: u64) -> String {
    match most_bytes >> 30 {
        0 => format!("it is larger than {} MiB", most_bytes >> 20),
        gibibytes => format!("it is larger than {gibibytes} GiB"),
    }
}

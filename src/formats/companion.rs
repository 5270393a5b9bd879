//! Files that come with another: sidecars, material libraries, buffers and textures.
//!
//! The user did not name them, so they may be anything, under a name that another system spelt.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{UTF_8, WINDOWS_1252};

use super::text::marked_encoding;

/// For world files and coordinate systems. GDAL's `.aux.xml` also holds histograms.
pub(super) const MOST_SIDECAR_BYTES: u64 = 16 << 20;

/// UTF-8 if it can be, and otherwise Windows-1252.
pub(super) fn unmarked_text(bytes: &[u8]) -> String {
    let encoding = if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

/// Text in which only comments and names can depend on the code page. Lines end in `\n`.
pub(super) fn text(bytes: &[u8]) -> String {
    let mut text = match marked_encoding(bytes) {
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0.into(),
        None => unmarked_text(bytes),
    };
    // DOS ends a file with Ctrl-Z, and some writers pad it with zeros.
    text.truncate(text.trim_end_matches(['\x1a', '\0', '\r', '\n']).len());
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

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

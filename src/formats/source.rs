//! A file as a stream of plain bytes: unpacked if it is compressed, with progress.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::rc::Rc;

use bzip2::read::MultiBzDecoder;
use flate2::read::MultiGzDecoder;

use super::unpacking;
use crate::error::{Error, Result};
use crate::progress::Progress;

/// Enough to tell a format, and to hold the message of a server's error page.
pub(super) const HEAD_BYTES: u64 = 16 << 10;
/// As much as a shapefile can address. A compressed file could otherwise unpack without end.
const MAX_FILE_BYTES: u64 = 4 << 30;

/// An open file. It is read once from start to end, so it may be a pipe.
pub(crate) struct Source<'a> {
    head: Cursor<Vec<u8>>,
    rest: Box<dyn Read + 'a>,
}

impl<'a> Source<'a> {
    pub fn open(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(|cause| Error::in_file(path, cause))?;
        let metadata = file.metadata().map_err(|cause| Error::in_file(path, cause))?;
        if metadata.is_dir() {
            return Err(Error::in_file(path, "this is a folder; name the files in it"));
        }
        let name = path.file_name().unwrap_or_default().display();
        let progress = Progress::start(format!("Reading {name}"), metadata.len());
        Self::new(path, Metered { file, progress })
    }

    /// `path` only names the bytes in errors.
    pub fn new(path: &Path, bytes: impl Read + 'a) -> Result<Self> {
        let unpacked = Self::peek(bytes).and_then(|packed| match packed.head() {
            [0x1f, 0x8b, ..] => Self::peek(Unpacker::new("gzip", packed, MultiGzDecoder::new)),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
                Self::peek(Unpacker::new("bzip2", packed, MultiBzDecoder::new))
            }
            _ => Ok(packed),
        });
        unpacked.map_err(|cause| Error::in_file(path, cause))
    }

    /// The first bytes, after unpacking. Reading starts with them.
    pub fn head(&self) -> &[u8] {
        self.head.get_ref()
    }

    fn peek(mut rest: impl Read + 'a) -> io::Result<Self> {
        let mut head = Vec::new();
        rest.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
        Ok(Self { head: Cursor::new(head), rest: Box::new(rest) })
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.head.read(buffer)? {
            0 => self.rest.read(buffer),
            count => Ok(count),
        }
    }
}

/// `bytes` come from the file at `path`, which may be a member of an archive.
pub(super) fn read_whole(path: &Path, bytes: impl Read) -> Result<Vec<u8>> {
    let too_large = || {
        let cause = format!("a file of this kind can have at most {} GiB", MAX_FILE_BYTES >> 30);
        Error::in_file(path, cause)
    };
    if path.metadata().is_ok_and(|file| file.len() > MAX_FILE_BYTES) {
        return Err(too_large());
    }
    let mut whole = Vec::new();
    let read = bytes.take(MAX_FILE_BYTES + 1).read_to_end(&mut whole);
    if read.map_err(|cause| Error::in_file(path, cause))? as u64 > MAX_FILE_BYTES {
        return Err(too_large());
    }
    Ok(whole)
}

struct Metered {
    file: File,
    progress: Progress,
}

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.read(buffer).inspect(|&count| self.progress.advance(count as u64))
    }
}

/// The packed bytes, counted for the [`Unpacker`] whose decoder has taken them.
struct Counted<'a>(Source<'a>, Rc<Cell<u64>>);

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| self.1.update(|total| total + count as u64))
    }
}

/// A decompressor whose output is limited, and whose errors name its format.
struct Unpacker<R> {
    format: &'static str,
    decoder: R,
    packed_bytes: Rc<Cell<u64>>,
    unpacked_bytes: u64,
}

impl<R> Unpacker<R> {
    fn new<'a>(format: &'static str, packed: Source<'a>, decoder: fn(Counted<'a>) -> R) -> Self {
        let packed_bytes = Rc::default();
        let decoder = decoder(Counted(packed, Rc::clone(&packed_bytes)));
        Self { format, decoder, packed_bytes, unpacked_bytes: 0 }
    }
}

impl<R: Read> Read for Unpacker<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let format = self.format;
        let count = self.decoder.read(buffer).map_err(|cause| match cause.kind() {
            io::ErrorKind::Interrupted => cause,
            _ => io::Error::other(format!("the {format} data is cut short or damaged ({cause})")),
        })?;
        self.unpacked_bytes += count as u64;
        unpacking::check(self.packed_bytes.get(), self.unpacked_bytes).map_err(io::Error::other)?;
        Ok(count)
    }
}

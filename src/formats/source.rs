//! A file as a stream of plain bytes: unpacked if it is compressed, with progress.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use bzip2::read::MultiBzDecoder;
use flate2::read::MultiGzDecoder;

use crate::error::{Error, Result};
use crate::progress::Progress;

/// Enough to tell a format, and to hold the message of a server's error page.
const HEAD_BYTES: u64 = 16 << 10;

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
            [0x1f, 0x8b, ..] => Self::peek(Unpacker("gzip", MultiGzDecoder::new(packed))),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
                Self::peek(Unpacker("bzip2", MultiBzDecoder::new(packed)))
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

struct Metered {
    file: File,
    progress: Progress,
}

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.read(buffer).inspect(|&count| self.progress.advance(count as u64))
    }
}

/// A decompressor whose errors name its format.
struct Unpacker<R>(&'static str, R);

impl<R: Read> Read for Unpacker<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.read(buffer).map_err(|cause| match cause.kind() {
            io::ErrorKind::Interrupted => cause,
            _ => io::Error::other(format!("the {} data is cut short or damaged ({cause})", self.0)),
        })
    }
}

//! Large entries: lists of arrays, of which the least recently used make room for new ones.
//!
//! Each array is its length in bytes, a checksum and its bytes. The checksum also covers the
//! entry's key and the array's place, so an entry that was made for anything else is refused.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use bytemuck::Pod;
use rayon::prelude::*;

use super::DiskCache;
use crate::output::{TEMPORARY_PREFIX, write_unsynced};

const FOLDER: &str = "prepared";
const EXTENSION: &str = "arrays";
const MOST_BYTES: u64 = 2 << 30;
/// How many bytes one task hashes.
const BLOCK: usize = 1 << 20;

type Checksum = [u8; blake3::OUT_LEN];

/// A hash of all that an entry depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Key(blake3::Hash);

impl Key {
    /// `version` names the kind of entry, and changes with the code that makes it.
    pub fn new(version: &str, input: &[u8]) -> Self {
        let context = format!("veduta {} {version}", env!("CARGO_PKG_VERSION"));
        Self(blake3::derive_key(&context, input).into())
    }

    /// The key of something that is made from this key's entry alone.
    pub fn derive(self, version: &str) -> Self {
        Self::new(version, self.0.as_bytes())
    }

    fn checksum(self, place: usize, bytes: &[u8]) -> Checksum {
        let blocks: Vec<Checksum> =
            bytes.par_chunks(BLOCK).map(|block| blake3::hash(block).into()).collect();
        let mut hasher = blake3::Hasher::new_keyed(self.0.as_bytes());
        hasher.update(&place.to_ne_bytes()).update(blocks.as_flattened()).finalize().into()
    }
}

/// An entry that is being read, array by array.
pub(crate) struct Entry {
    file: File,
    key: Key,
    place: usize,
    bytes_left: u64,
}

impl Entry {
    /// The next array, unless it is damaged.
    pub fn array<T: Pod>(&mut self) -> Option<Vec<T>> {
        let (mut length, mut checksum) = ([0; 8], Checksum::default());
        self.fill(&mut length)?;
        self.fill(&mut checksum)?;
        let length =
            Some(u64::from_le_bytes(length)).filter(|&length| length <= self.bytes_left)?;
        let mut array = bytemuck::zeroed_vec(usize::try_from(length).ok()? / size_of::<T>());
        let bytes = bytemuck::cast_slice_mut(&mut array);
        self.fill(bytes)?;
        let is_sound =
            bytes.len() as u64 == length && self.key.checksum(self.place, bytes) == checksum;
        self.place += 1;
        is_sound.then_some(array)
    }

    /// The next array, which has one element.
    pub fn value<T: Pod>(&mut self) -> Option<T> {
        <[T; 1]>::try_from(self.array()?).ok().map(|[value]| value)
    }

    fn fill(&mut self, bytes: &mut [u8]) -> Option<()> {
        self.bytes_left = self.bytes_left.checked_sub(bytes.len() as u64)?;
        self.file.read_exact(bytes).ok()
    }
}

impl DiskCache {
    /// What `read` makes of the entry, if it is there and is read to its end.
    pub fn load<T>(&self, key: Key, read: impl FnOnce(&mut Entry) -> Option<T>) -> Option<T> {
        puffin::profile_function!();
        let path = self.path(key)?;
        let bytes_left = fs::metadata(&path).ok().filter(fs::Metadata::is_file)?.len();
        let mut entry = Entry { file: File::open(&path).ok()?, key, place: 0, bytes_left };
        let value = read(&mut entry).filter(|_| entry.bytes_left == 0)?;
        // Many file systems keep no time of access, so this one stands for the last use.
        let _ = File::options()
            .write(true)
            .open(&path)
            .and_then(|file| file.set_modified(SystemTime::now()));
        Some(value)
    }

    pub fn store(&self, key: Key, arrays: &[&[u8]]) {
        self.store_within(key, arrays, MOST_BYTES);
    }

    pub(super) fn store_within(&self, key: Key, arrays: &[&[u8]], most_bytes: u64) {
        puffin::profile_function!();
        let (Some(folder), Some(path)) = (&self.folder, self.path(key)) else { return };
        let headers: Vec<_> = (arrays.iter().enumerate())
            .map(|(place, bytes)| ((bytes.len() as u64).to_le_bytes(), key.checksum(place, bytes)))
            .collect();
        let parts: Vec<&[u8]> = (headers.iter().zip(arrays))
            .flat_map(|((length, checksum), &bytes)| [length, &checksum[..], bytes])
            .collect();
        if let Some(others) =
            most_bytes.checked_sub(parts.iter().map(|part| part.len() as u64).sum())
        {
            let _ = fs::remove_file(&path);
            shrink(&folder.join(FOLDER), others);
            let _ = write_unsynced(&path, &parts);
        }
    }

    pub fn path(&self, key: Key) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(FOLDER).join(format!("{}.{EXTENSION}", key.0)))
    }
}

/// Removes the least recently used entries until the rest take at most `most_bytes`.
fn shrink(folder: &Path, most_bytes: u64) {
    let files = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut entries: Vec<_> = (files.filter(|file| file.file_name().to_str().is_some_and(is_ours)))
        .filter_map(|file| {
            let metadata = file.metadata().ok().filter(fs::Metadata::is_file)?;
            Some((metadata.modified().ok()?, metadata.len(), file.path()))
        })
        .collect();
    entries.sort();
    let mut kept_bytes = 0;
    for (_, bytes, path) in entries.iter().rev() {
        kept_bytes += bytes;
        if kept_bytes > most_bytes {
            let _ = fs::remove_file(path);
        }
    }
}

/// An entry, or the part of one that an interrupted run left behind.
fn is_ours(name: &str) -> bool {
    let is_entry = |(key, extension)| extension == EXTENSION && blake3::Hash::from_hex(key).is_ok();
    name.starts_with(TEMPORARY_PREFIX) || name.split_once('.').is_some_and(is_entry)
}

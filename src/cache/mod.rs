//! Compiled shaders, pipelines and prepared networks, kept on disk between runs.

mod arrays;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

use etcetera::BaseStrategy;

use crate::output::write_unsynced;
pub(crate) use arrays::{Entry, Key};

/// A folder of entries, each behind a checksum, since drivers crash on damaged ones.
///
/// The cache only saves time, so an entry that cannot be read or written is no error. The
/// default is a cache that is off.
#[derive(Default)]
pub(crate) struct DiskCache {
    folder: Option<PathBuf>,
}

impl DiskCache {
    pub fn for_user() -> Self {
        let chosen = std::env::var_os("VEDUTA_CACHE").filter(|path| !path.is_empty());
        let usual = || Some(etcetera::choose_base_strategy().ok()?.cache_dir().join("veduta"));
        Self { folder: chosen.map(PathBuf::from).or_else(usual) }
    }

    #[cfg(test)]
    pub fn in_folder(folder: &std::path::Path) -> Self {
        Self { folder: Some(folder.to_owned()) }
    }

    pub fn is_on(&self) -> bool {
        self.folder.is_some()
    }

    pub fn read(&self, name: &str) -> Option<Vec<u8>> {
        let stored = std::fs::read(self.folder.as_ref()?.join(name)).ok()?;
        let (checksum, bytes) = stored.split_at_checked(blake3::OUT_LEN)?;
        (blake3::hash(bytes).as_bytes() == checksum).then(|| bytes.to_vec())
    }

    pub fn write(&self, name: &str, bytes: &[u8]) {
        if let Some(folder) = &self.folder {
            let _ = write_unsynced(&folder.join(name), &[blake3::hash(bytes).as_bytes(), bytes]);
        }
    }
}

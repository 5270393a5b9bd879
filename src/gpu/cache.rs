//! Compiled shaders and pipelines, kept on disk between runs.

use std::path::PathBuf;

use etcetera::BaseStrategy;

use crate::output::write_atomically;

/// A folder of entries, each behind a checksum, since drivers crash on damaged ones.
///
/// The cache only saves time, so an entry that cannot be read or written is no error.
#[derive(Default)]
pub(super) struct DiskCache {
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

    pub fn read(&self, name: &str) -> Option<Vec<u8>> {
        let stored = std::fs::read(self.folder.as_ref()?.join(name)).ok()?;
        let (checksum, bytes) = stored.split_at_checked(blake3::OUT_LEN)?;
        (blake3::hash(bytes).as_bytes() == checksum).then(|| bytes.to_vec())
    }

    pub fn write(&self, name: &str, bytes: &[u8]) {
        if let Some(folder) = &self.folder {
            let stored = [blake3::hash(bytes).as_bytes(), bytes].concat();
            let _ = write_atomically(&folder.join(name), &stored);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_damaged_entry_is_a_miss() {
        let folder = tempfile::tempdir().unwrap();
        let cache = DiskCache::in_folder(folder.path());
        cache.write("entry", b"compiled");
        assert_eq!(cache.read("entry").unwrap(), b"compiled");
        let stored = std::fs::read(folder.path().join("entry")).unwrap();
        std::fs::write(folder.path().join("entry"), &stored[..stored.len() - 1]).unwrap();
        assert_eq!(cache.read("entry"), None);
    }
}

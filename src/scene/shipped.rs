//! The folder `scenes`, embedded so that an installed program has it too.

use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};
use tempfile::TempDir;

use crate::error::{Error, Result};

static EMBEDDED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/scenes");

/// A copy on disk, for as long as this lives.
pub(crate) struct Shipped(TempDir);

impl Shipped {
    /// The name that the manual's commands know the folder by.
    pub const FOLDER: &str = "scenes";

    pub fn unpack() -> Result<Self> {
        let folder = TempDir::with_prefix("veduta-scenes-");
        let folder = folder.and_then(|folder| EMBEDDED.extract(&folder).map(|()| folder));
        folder.map(Self).map_err(|cause| {
            Error::in_file(&std::env::temp_dir(), format!("cannot unpack the scenes: {cause}"))
        })
    }

    /// Each file's path within the folder, and its content.
    pub fn files() -> Vec<(&'static Path, &'static [u8])> {
        let (mut files, mut folders) = (Vec::new(), vec![&EMBEDDED]);
        while let Some(folder) = folders.pop() {
            files.extend(folder.files().map(|file| (file.path(), file.contents())));
            folders.extend(folder.dirs());
        }
        files
    }

    pub fn has(name: &Path) -> bool {
        EMBEDDED.get_file(name).is_some()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }
}

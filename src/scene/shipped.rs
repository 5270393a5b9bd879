//! The folder `scenes`, embedded so that an installed program has it too.

use std::path::PathBuf;

use include_dir::{Dir, include_dir};
use tempfile::TempDir;

use crate::error::{Error, Result};

static EMBEDDED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/scenes");

/// A copy on disk, for as long as this lives.
pub(crate) struct Shipped(TempDir);

impl Shipped {
    pub fn unpack() -> Result<Self> {
        let folder = TempDir::with_prefix("veduta-scenes-");
        let folder = folder.and_then(|folder| EMBEDDED.extract(&folder).map(|()| folder));
        folder.map(Self).map_err(|cause| {
            Error::in_file(&std::env::temp_dir(), format!("cannot unpack the scenes: {cause}"))
        })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }
}

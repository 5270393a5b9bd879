//! How a scene file names the files that the command line named.

use std::fs;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use crate::Scene;
use crate::cli::destinations::resolve;
use crate::error::{Error, Result};

/// The way to `path` from the folder of `scene_file`, with forward slashes.
pub(super) fn spelling(path: &Path, scene_file: &Path) -> String {
    let path = located(path);
    let way = pathdiff::diff_paths(&path, folder_of(scene_file)).unwrap_or(path);
    let way = way.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    // A bare word could be taken for a built-in name.
    if way.contains(['.', '/']) { way } else { format!("./{way}") }
}

/// That `text`, saved as `scene_file`, loads and names the files of `wanted`. A scene cannot spell
/// every name that a system allows.
pub(super) fn check(wanted: &Scene, text: &str, scene_file: &Path) -> Result<()> {
    // A style's path leads through the folder, so that must exist.
    let folder = folder_of(scene_file);
    fs::create_dir_all(&folder).map_err(|cause| Error::in_file(&folder, cause))?;
    let written = Scene::parse(text, scene_file)?;
    let named: Vec<_> = written.files().iter().map(|path| located(path)).collect();
    match wanted.files().iter().find(|path| !named.contains(&located(path))) {
        Some(path) => Err(Error::in_file(
            path,
            "a scene cannot name this: its path must be Unicode, with no backslash and no outer space",
        )),
        None => Ok(()),
    }
}

/// A link keeps its own name, which can place an elevation tile, and its own neighbours.
fn located(path: &Path) -> PathBuf {
    folder_of(path).join(path.file_name().unwrap_or_default())
}

/// In full, whether or not it exists yet.
fn folder_of(file: &Path) -> PathBuf {
    resolve(&Path::new(".").join(file.parent().unwrap_or(file)))
}

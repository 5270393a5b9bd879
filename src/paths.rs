//! Where a path leads, and how a scene file names it.

use std::fs;
use std::path::{self, MAIN_SEPARATOR, Path, PathBuf};

use serde_json::Value as Json;
use toml_edit::Item;

use crate::scene::{Declaration, Kind, Scene, toml};

/// One spelling for each file, whether or not it exists yet.
pub(crate) fn resolve(path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for part in path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        if part == path::Component::ParentDir {
            resolved.pop();
        } else {
            resolved.push(part);
            resolved = fs::canonicalize(&resolved).unwrap_or(resolved);
        }
    }
    resolved
}

/// A value of `scene` as it is to stand in `file`, with its paths leading from there.
pub(crate) fn written(option: &Declaration, value: &Json, scene: &Scene, file: &Path) -> Item {
    let mut item = Item::Value(toml::from_json(value));
    if matches!(option.kind, Kind::Path | Kind::Style | Kind::Route) {
        let files = scene.files();
        toml::map_texts(&mut item, &|text| {
            files.iter().find(|path| *path == Path::new(text)).map(|path| spelling(path, file))
        });
    }
    item
}

/// The way to `path` from the folder of `scene_file`, with forward slashes.
fn spelling(path: &Path, scene_file: &Path) -> String {
    let path = located(path);
    let way = pathdiff::diff_paths(&path, folder_of(scene_file)).unwrap_or(path);
    let way = way.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    // A bare word could be taken for a built-in name.
    if way.contains(['.', '/']) { way } else { format!("./{way}") }
}

/// A link keeps its own name, which can place an elevation tile, and its own neighbours.
pub(crate) fn located(path: &Path) -> PathBuf {
    folder_of(path).join(path.file_name().unwrap_or_default())
}

/// In full, whether or not it exists yet.
pub(crate) fn folder_of(file: &Path) -> PathBuf {
    resolve(&Path::new(".").join(file.parent().unwrap_or(file)))
}

//! File names as Windows and macOS match them: in any letter case, with accents composed or not.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::companion::folded;

/// `path` if it exists, else the one existing path that is spelt alike, else `path`.
///
/// The error is the cause, where several are alike.
pub(crate) fn as_on_disk(path: PathBuf) -> Result<PathBuf, String> {
    if path.exists() {
        return Ok(path);
    }
    let mut found = PathBuf::new();
    for part in &path {
        if found.join(part).exists() {
            found.push(part);
            continue;
        }
        match &alike(&found, part)[..] {
            [] => return Ok(path),
            [only] => found.push(only),
            [first, second, ..] => {
                let [first, second] = [first, second].map(|name| name.display());
                return Err(format!(
                    "{}: there is no such file, and both `{first}` and `{second}` are spelt like it",
                    path.display()
                ));
            }
        }
    }
    Ok(found)
}

fn alike(folder: &Path, name: &OsStr) -> Vec<PathBuf> {
    let wanted = folded(name);
    let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
    let names = entries.map(|entry| entry.file_name());
    let mut names: Vec<_> =
        names.filter(|name| folded(name) == wanted).map(PathBuf::from).collect();
    names.sort();
    names
}

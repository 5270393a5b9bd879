//! File names as Windows and macOS match them: in any letter case, with accents composed or not.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::text;

/// The same for names that differ in letter case, in how accents are composed (macOS splits
/// them), or in being Windows-1252, which some unzip programs leave as it is.
pub(super) fn folded(name: impl AsRef<OsStr>) -> String {
    text::unmarked(name.as_ref().as_encoded_bytes()).to_lowercase().nfc().collect()
}

/// A folder's entries, by their [`folded`] names.
pub(super) struct Listing(HashMap<String, Vec<OsString>>);

impl Listing {
    /// A folder that cannot be read has none.
    pub fn of(folder: &Path) -> Self {
        let mut names = HashMap::<_, Vec<_>>::new();
        for entry in Path::new(".").join(folder).read_dir().into_iter().flatten().flatten() {
            names.entry(folded(entry.file_name())).or_default().push(entry.file_name());
        }
        names.values_mut().for_each(|alike| alike.sort());
        Self(names)
    }

    /// The entries that are spelt like `name`, in order.
    pub fn alike(&self, name: impl AsRef<OsStr>) -> &[OsString] {
        self.0.get(&folded(name)).map_or(&[], Vec::as_slice)
    }
}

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
        match Listing::of(&found).alike(part) {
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

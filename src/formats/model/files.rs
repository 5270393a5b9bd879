//! Finds the files that a model names, however the system that wrote it spelled them.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

pub(super) struct Files {
    folder: PathBuf,
    /// For each folder that was searched, its entries by their names in lower case.
    listings: HashMap<PathBuf, HashMap<String, OsString>>,
}

impl Files {
    pub fn beside(model: &Path) -> Self {
        let folder = model.parent().filter(|folder| !folder.as_os_str().is_empty());
        Self { folder: folder.unwrap_or(Path::new(".")).to_owned(), listings: HashMap::new() }
    }

    /// The regular file that `name` means, starting from the model's folder.
    ///
    /// An absolute path or a URL is of the author's computer, so only its tail is of use. Leading
    /// folders are dropped until the rest is found.
    pub fn find(&mut self, name: &str) -> Option<PathBuf> {
        const MAX_STEPS: usize = 32;
        [name.to_owned(), percent_decoded(name)].iter().find_map(|name| {
            let steps = name.trim().split(['/', '\\']).filter(|step| !matches!(*step, "" | "."));
            // A drive letter would make the path absolute again.
            let steps: Vec<_> = steps.filter(|step| !step.contains(':')).collect();
            let mut starts = steps.len().saturating_sub(MAX_STEPS)..steps.len();
            starts.find_map(|start| self.follow(&steps[start..]))
        })
    }

    fn follow(&mut self, steps: &[&str]) -> Option<PathBuf> {
        let mut path = self.folder.clone();
        for step in steps {
            if path.join(step).exists() {
                path.push(step);
            } else {
                let listing = self.listings.entry(path.clone()).or_insert_with(|| list(&path));
                path.push(listing.get(&step.to_lowercase())?);
            }
        }
        path.is_file().then_some(path)
    }
}

fn list(folder: &Path) -> HashMap<String, OsString> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.map(|entry| entry.file_name()).collect();
    names.sort();
    names.into_iter().map(|name| (name.to_string_lossy().to_lowercase(), name)).collect()
}

/// A path's last step.
pub(super) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn percent_decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece.bytes().skip(2))),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

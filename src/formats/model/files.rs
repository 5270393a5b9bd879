//! Finds the files that a model names, however the system that wrote it spelled them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253,
    WINDOWS_1254, WINDOWS_1255, WINDOWS_1256, WINDOWS_1257,
};

use crate::formats::file_name::Listing;
use crate::formats::text;

/// What a name that was taken for Windows-1252 may be in instead.
static OTHER_CODE_PAGES: [&Encoding; 11] = [
    WINDOWS_1250,
    WINDOWS_1251,
    WINDOWS_1253,
    WINDOWS_1254,
    WINDOWS_1255,
    WINDOWS_1256,
    WINDOWS_1257,
    SHIFT_JIS,
    GBK,
    BIG5,
    EUC_KR,
];

pub(super) struct Files {
    folder: PathBuf,
    /// Of the folders that were searched.
    listings: HashMap<PathBuf, Listing>,
}

impl Files {
    pub fn beside(model: &Path) -> Self {
        let folder = model.parent().filter(|folder| !folder.as_os_str().is_empty());
        Self { folder: folder.unwrap_or(Path::new(".")).to_owned(), listings: HashMap::new() }
    }

    /// The regular file that `name` means, starting from the model's folder.
    ///
    /// An absolute path or a URL is of the author's computer, so only its tail is of use. Leading
    /// folders are dropped until the rest is found. So no name reaches a host or a drive.
    pub fn find(&mut self, name: &str) -> Option<PathBuf> {
        const MAX_STEPS: usize = 32;
        let spellings = [name.to_owned(), percent_decoded(name)].into_iter();
        spellings.chain(in_other_code_pages(name)).find_map(|name| {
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
                let listing =
                    self.listings.entry(path.clone()).or_insert_with(|| Listing::of(&path));
                path.push(listing.alike(step).last()?);
            }
        }
        path.is_file().then_some(path)
    }
}

/// A path's last step.
pub(super) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// OBJ names no encoding. Finding the file shows which it was.
fn in_other_code_pages(name: &str) -> impl Iterator<Item = String> {
    let (bytes, _, is_foreign) = WINDOWS_1252.encode(name);
    let code_pages = OTHER_CODE_PAGES.iter().filter(move |_| !is_foreign && !name.is_ascii());
    code_pages.map(move |code_page| code_page.decode_without_bom_handling(&bytes).0.into_owned())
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
    text::unmarked(&bytes)
}

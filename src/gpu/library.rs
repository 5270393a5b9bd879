//! The text of the shaders: embedded in the binary, and overridden from a folder.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};

use crate::error::{Error, Result};
use crate::output::write_atomically;

static EMBEDDED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/shaders");

/// By path under `shaders/`.
#[derive(Clone)]
pub(crate) struct Library(BTreeMap<PathBuf, Cow<'static, str>>);

impl Library {
    pub fn embedded() -> Self {
        let (mut sources, mut entries) = (BTreeMap::new(), Vec::from_iter(EMBEDDED.entries()));
        while let Some(entry) = entries.pop() {
            entries.extend(entry.children());
            let file = entry.as_file();
            sources
                .extend(file.map(|it| (it.path().into(), String::from_utf8_lossy(it.contents()))));
        }
        Self(sources)
    }

    /// The embedded shaders, but for those that the folder has a file for.
    pub(super) fn with_folder(folder: Option<&Path>) -> Result<Self> {
        let mut library = Self::embedded();
        let Some(folder) = folder else { return Ok(library) };
        std::fs::read_dir(folder).map_err(|cause| Error::in_file(folder, cause))?;
        for path in Self::files_in(folder) {
            // An editor may be replacing it at this moment, and will then cause another reload.
            let Ok(bytes) = std::fs::read(&path) else { continue };
            let text = String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').to_owned();
            library.0.insert(path.strip_prefix(folder).unwrap_or(&path).into(), text.into());
        }
        Ok(library)
    }

    /// The shaders in a folder and in those under it.
    pub fn files_in(folder: &Path) -> Vec<PathBuf> {
        /// Deeper than the library goes. It ends a loop of links.
        const DEEPEST: usize = 5;
        let (mut files, mut open) = (Vec::new(), vec![(folder.to_owned(), 0)]);
        while let Some((path, depth)) = open.pop() {
            let ending = path.extension().and_then(|it| it.to_str()).unwrap_or_default();
            if ["glsl", "vert", "geom", "frag", "comp"].contains(&ending) {
                files.push(path);
            } else if depth < DEEPEST {
                let inside = std::fs::read_dir(&path).into_iter().flatten().flatten();
                open.extend(inside.map(|entry| (entry.path(), depth + 1)));
            }
        }
        files.sort();
        files
    }

    pub fn write_to(&self, folder: &Path) -> Result<()> {
        self.0
            .iter()
            .try_for_each(|(path, text)| write_atomically(&folder.join(path), text.as_bytes()))
    }

    pub(super) fn file(&self, path: &str) -> std::result::Result<&str, String> {
        let text = self.0.get(Path::new(path)).map(|text| &**text);
        text.ok_or_else(|| format!("there is no `{path}` among Veduta's shaders"))
    }

    /// Adds a text, and all that it may include, to a hash.
    pub(super) fn hash_into<'a>(&'a self, glsl: &'a str, hasher: &mut blake3::Hasher) {
        let (mut seen, mut open) = (BTreeSet::new(), vec![glsl]);
        while let Some(text) = open.pop() {
            hasher.update(&text.len().to_le_bytes()).update(text.as_bytes());
            let paths = text.lines().filter(|line| line.contains("include"));
            let paths = paths.filter_map(|line| line.split(['"', '<', '>']).nth(1));
            open.extend(
                paths.filter(|&path| seen.insert(path)).filter_map(|path| self.file(path).ok()),
            );
        }
    }
}

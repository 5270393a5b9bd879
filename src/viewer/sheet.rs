//! A road style or a scenario while it is being edited.

use std::path::{Path, PathBuf};

use toml_edit::DocumentMut;

use crate::error::{Error, Result};
use crate::output::write_atomically;
use crate::scene::toml;
use crate::scene::{Origin, Scene};

pub(super) const STYLE: &str = "roads.style";
pub(super) const SCENARIO: &str = "abstraction.scenario";

pub(super) struct Sheet {
    /// The option that names it.
    pub key: &'static str,
    pub text: DocumentMut,
    /// Its file, with the text that that had, unless it is built in.
    origin: Option<(PathBuf, String)>,
    /// Holds a copy for the scene to read until it is saved.
    scratch: tempfile::TempDir,
}

impl Sheet {
    pub fn open(key: &'static str, origin: Origin) -> Result<Self> {
        let (text, path) = match origin {
            Origin::BuiltIn(text) => (text.to_owned(), None),
            Origin::File(path) => (Scene::read_text(&path)?, Some(path)),
        };
        let scratch = tempfile::tempdir()
            .map_err(|cause| Error::new(format!("no temporary folder: {cause}")))?;
        Ok(Self {
            key,
            text: text.parse().map_err(Error::new)?,
            origin: path.map(|it| (it, text)),
            scratch,
        })
    }

    pub fn draft_path(&self) -> PathBuf {
        self.scratch.path().join("edited.toml")
    }

    pub fn file(&self) -> Option<PathBuf> {
        self.origin.as_ref().map(|it| it.0.clone())
    }

    /// Makes the scene draw with it, unless it is wrong.
    pub fn put_in(&self, scene: &mut Scene) -> Result<()> {
        self.write_draft()?;
        let draft = self.draft_path().display().to_string();
        scene.set(self.key, &serde_json::json!(draft).to_string()).map_err(|error| {
            Error::usage(error.to_string().replace(&draft, "as edited in the panel"))
        })
    }

    /// Takes up what was changed in its file meanwhile.
    pub fn reload(&mut self) -> Result<()> {
        let Some((path, known)) = self.origin.as_mut().filter(|it| it.0.exists()) else {
            return Ok(());
        };
        let now = Scene::read_text(path)?;
        if now == *known {
            return Ok(());
        }
        let parse =
            |text: &str| text.parse::<DocumentMut>().map_err(|cause| Error::in_file(&*path, cause));
        let (base, mut merged) = (parse(known)?, parse(&now)?);
        toml::merge(base.as_item(), self.text.as_item(), merged.as_item_mut());
        (self.text, *known) = (merged, now);
        self.write_draft()
    }

    fn write_draft(&self) -> Result<()> {
        write_atomically(&self.draft_path(), self.anywhere().as_bytes())
    }

    /// Its text, with the files that it names given in full.
    fn anywhere(&self) -> String {
        let mut text = self.text.clone();
        if let Some(folder) = self.origin.as_ref().and_then(|it| it.0.parent()) {
            let in_full = |name: &str| {
                let path = folder.join(name).canonicalize().ok().filter(|it| it.is_file())?;
                path.to_str().map(String::from)
            };
            toml::map_texts(text.as_item_mut(), &in_full);
        }
        text.to_string()
    }

    /// Into its own file. One that is built in gets a new file beside the scene's.
    pub fn save(&self, scene_file: &Path) -> Result<PathBuf> {
        let (path, text) = match &self.origin {
            Some((path, _)) => (path.clone(), self.text.to_string()),
            None => {
                let (stem, kind) = (
                    scene_file.file_stem().unwrap_or_default().display(),
                    self.key.rsplit('.').next(),
                );
                let name = format!("{stem}-{}.toml", kind.unwrap_or_default());
                (super::document::free_name(&scene_file.with_file_name(name)), self.anywhere())
            }
        };
        write_atomically(&path, text.as_bytes()).map(|()| path)
    }
}

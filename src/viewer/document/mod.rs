//! The scene as the user has changed it, and how that goes back into its file.

use std::path::{Path, PathBuf};

use serde_json::{Value as Json, json};
use toml_edit::{DocumentMut, Item, Table};

use super::sheet::Sheet;
use crate::error::{Error, Result};
use crate::formats::has_extension;
use crate::output::write_atomically;
use crate::paths;
use crate::scene::toml;
use crate::scene::{Data, Scene};

pub(super) const CAMERA_KEYS: [&str; 4] =
    ["camera.center", "camera.distance", "camera.bearing", "camera.pitch"];
/// How long after the last keyframe a new one comes.
const KEYFRAME_STEP_S: f64 = 3.0;

pub(super) struct Document {
    /// Where it is saved. There may be no such file yet.
    pub path: PathBuf,
    pub is_on_disk: bool,
    /// What the file says, with the keyframes that were added. All else that differs in `scene` is a change.
    saved: Scene,
    scene: Scene,
    keyframes: Vec<Table>,
    pub sheets: Vec<Sheet>,
    /// A sheet that is shown but not edited, with the `revision` that it was opened at.
    pub viewed: Option<(u64, Sheet)>,
    /// The moment of the camera path that is shown.
    pub time_s: f64,
    /// Grows with every change.
    pub revision: u64,
}

/// The path, or one with a number in it if there is such a file.
pub(super) fn free_name(path: &Path) -> PathBuf {
    let (stem, ending) =
        (path.file_stem().unwrap_or_default(), path.extension().unwrap_or_default());
    let numbered = (2..).map(|number| {
        path.with_file_name(format!("{}-{number}.{}", stem.display(), ending.display()))
    });
    std::iter::once(path.to_owned()).chain(numbered).find(|it| !it.exists()).unwrap_or_default()
}

impl Document {
    pub fn new(scene: Scene) -> Result<Self> {
        let file = scene.file().map(PathBuf::from);
        Ok(Self {
            saved: file.as_ref().map_or(Ok(Scene::default()), Scene::load)?,
            is_on_disk: file.is_some(),
            path: file.unwrap_or_else(|| free_name(Path::new("scene.toml"))),
            scene,
            keyframes: Vec::new(),
            sheets: Vec::new(),
            viewed: None,
            time_s: 0.0,
            revision: 0,
        })
    }

    /// What is to be drawn.
    pub fn still(&self) -> Result<Scene> {
        self.scene.at(self.time_s)
    }

    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// `text` is as after `--set`. Nothing changes if it is wrong.
    pub fn set_text(&mut self, key: &str, text: &str) -> Result<()> {
        self.scene.set(key, text)?;
        self.sheets.retain(|sheet| self.scene.get(sheet.key) == Some(json!(sheet.draft_path())));
        self.revision += 1;
        Ok(())
    }

    pub fn set(&mut self, key: &str, value: &Json) -> Result<()> {
        self.set_text(key, &toml::from_json(value).to_string())
    }

    /// Draws with a sheet from now on. If it is wrong, it stays open to be mended, and the scene keeps
    /// the last one that was right.
    pub fn apply(&mut self, sheet: Sheet) -> Result<()> {
        let applied = sheet.put_in(&mut self.scene);
        self.sheets.retain(|known| known.key != sheet.key);
        self.sheets.push(sheet);
        self.revision += 1;
        applied
    }

    /// The moment that is shown and the length of the path, if there is one.
    pub fn times_s(&self) -> Option<[f64; 2]> {
        self.saved.duration_s().map(|duration_s| [self.time_s, duration_s])
    }

    /// Puts the camera, and all else that has keyframes, back on the path.
    pub fn go_to(&mut self, time_s: f64) -> Result<()> {
        let mut changes = self.changes();
        changes.retain(|(key, _)| !CAMERA_KEYS.contains(key) && !self.saved.moves(key));
        (self.scene, self.time_s) = (with_changes(self.saved.clone(), &changes)?, time_s);
        self.revision += 1;
        Ok(())
    }

    /// `camera` has the values of `CAMERA_KEYS`. Returns its time.
    pub fn add_keyframe(&mut self, camera: [Json; 4]) -> Result<f64> {
        let time_s = self.saved.duration_s().map_or(0.0, |last_s| last_s + KEYFRAME_STEP_S);
        let names = CAMERA_KEYS.map(|key| key.trim_start_matches("camera.").to_owned());
        let camera = Json::Object(names.into_iter().zip(camera).collect());
        self.keyframes.push(Table::from_iter([
            ("time", time_s.into()),
            ("camera", toml::from_json(&camera)),
        ]));
        self.reload().map(|()| time_s).inspect_err(|_| drop(self.keyframes.pop()))
    }

    fn changes(&self) -> Vec<(&'static str, Json)> {
        self.changes_from(&self.saved)
    }

    fn changes_from(&self, saved: &Scene) -> Vec<(&'static str, Json)> {
        let pairs = self.scene.values().into_iter().zip(saved.values());
        pairs.filter(|(now, saved)| now != saved).map(|(now, _)| now).collect()
    }

    /// The options that have keyframes, but were taken off the path in the window.
    pub fn held(&self) -> Vec<(&'static str, Json)> {
        let mut values = self.scene.values();
        values.retain(|(key, _)| self.saved.moves(key) && !self.scene.moves(key));
        values
    }

    /// Whether there is more to lose than where the camera is and what data is open.
    pub fn has_unsaved_work(&self) -> bool {
        let is_work = |(key, _): &(&str, Json)| !CAMERA_KEYS.contains(key) && *key != "data";
        !self.keyframes.is_empty() || !self.sheets.is_empty() || self.changes().iter().any(is_work)
    }

    /// The scene file, and the styles, scenarios, textures and routes that it names.
    pub fn settings_files(&self) -> Vec<PathBuf> {
        let data = if let Data::Files(paths) = &self.scene.data { &paths[..] } else { &[] };
        let drafts: Vec<_> = self.sheets.iter().map(Sheet::draft_path).collect();
        let origins = self.sheets.iter().filter_map(Sheet::file);
        let files = self.scene.files().into_iter().chain(origins);
        files.filter(|path| !data.contains(path) && !drafts.contains(path)).collect()
    }

    /// As it is on disk now, with the keyframes that were added.
    fn text(&self) -> Result<DocumentMut> {
        let is_there = self.is_on_disk && self.path.exists();
        let text = if is_there { Scene::read_text(&self.path)? } else { "format = 1\n".into() };
        // Its own reader says best what is wrong with it.
        let explain = |cause| {
            Scene::parse(&text, &self.path).err().unwrap_or(Error::in_file(&self.path, cause))
        };
        let mut text: DocumentMut = text.parse().map_err(explain)?;
        self.keyframes.iter().for_each(|it| toml::push(&mut text, "keyframes", it.clone()));
        Ok(text)
    }

    /// Reads its files again. The user's changes stay, except to what the file has changed too.
    pub fn reload(&mut self) -> Result<()> {
        let (saved, changes) = if self.is_on_disk && !self.path.exists() {
            (Scene::default(), self.changes_from(&Scene::default()))
        } else {
            let saved = Scene::parse(&self.text()?.to_string(), &self.path)?;
            let mut changes = [self.changes(), self.held()].concat();
            changes.retain(|(key, _)| self.saved.get(key) == saved.get(key));
            (saved, changes)
        };
        self.sheets.iter_mut().try_for_each(Sheet::reload)?;
        (self.scene, self.saved) = (with_changes(saved.clone(), &changes)?, saved);
        self.revision += 1;
        Ok(())
    }

    /// Returns the files that it wrote. A file is replaced only by one that is known to load.
    pub fn save(&mut self) -> Result<Vec<PathBuf>> {
        if !self.is_on_disk && self.path.exists() {
            return Err(Error::in_file(
                &self.path,
                "there is such a file already; choose another name",
            ));
        }
        if !has_extension(&self.path, "toml") {
            return Err(Error::in_file(&self.path, "a scene's name must end in .toml"));
        }
        self.sheets.iter().try_for_each(|sheet| sheet.put_in(&mut self.scene))?;
        self.reload()?;
        self.scene.check()?;
        let folder = self.path.parent().unwrap_or(Path::new("")).to_owned();
        std::fs::create_dir_all(&folder).map_err(|cause| Error::in_file(&folder, cause))?;
        let mut written = Vec::new();
        while let Some(sheet) = self.sheets.last() {
            let (key, path) = (sheet.key, sheet.save(&self.path)?);
            self.scene.set(key, &json!(path).to_string())?;
            self.sheets.pop();
            written.push(path);
        }
        let (mut text, declarations) = (self.text()?, Scene::declarations());
        for (key, value) in self.changes() {
            let option = declarations.iter().find(|it| it.key == key);
            let item = option.map(|it| paths::written(it, &value, &self.scene, &self.path));
            if let Some(Item::Value(value)) = item {
                toml::set(text.as_table_mut(), key, value);
            }
        }
        let text = text.to_string();
        let saved = Scene::parse(&text, &self.path)?;
        let scene = with_changes(saved.clone(), &self.held())?;
        write_atomically(&self.path, text.as_bytes())?;
        (self.scene, self.saved, self.is_on_disk) = (scene, saved, true);
        self.keyframes.clear();
        written.push(self.path.clone());
        Ok(written)
    }
}

fn with_changes(mut scene: Scene, changes: &[(&str, Json)]) -> Result<Scene> {
    changes
        .iter()
        .try_for_each(|(key, value)| scene.set(key, &toml::from_json(value).to_string()))?;
    Ok(scene)
}

#[cfg(test)]
mod tests;

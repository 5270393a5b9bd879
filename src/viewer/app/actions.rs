//! What the user can ask for, by a key or a button.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::{App, Dialog};
use crate::Scene;
use crate::error::{Error, Result};
use crate::viewer::document::{CAMERA_KEYS, Document, free_name};
use crate::viewer::navigation::Navigator;
use crate::viewer::tools::{self, Tool};

impl App {
    /// Writes the camera into the scene.
    pub(super) fn navigate(&mut self, change: impl FnOnce(&mut Navigator)) {
        let Some(navigator) = &mut self.navigator else { return };
        change(navigator);
        let mut values = CAMERA_KEYS.into_iter().zip(navigator.values());
        let outcome = values.try_for_each(|(key, value)| self.document.set(key, &value));
        (self.moved_at, self.picked.1) = (self.number() + 1, None);
        self.report(outcome);
    }

    pub(super) fn show_everything(&mut self) {
        let outcome = CAMERA_KEYS.iter().try_for_each(|key| self.document.set_text(key, "auto"));
        self.report(outcome);
    }

    pub(super) fn choose(&mut self, tool: Tool) {
        (self.tool, self.route_start) = (tool, None);
        let outcome = tool.prepare(&mut self.document);
        self.report(outcome);
    }

    /// Returns whether it was saved.
    pub(super) fn save(&mut self) -> bool {
        let saved = self.document.save().map(|paths| {
            let names: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
            let [width, height] = self.ordered.as_ref().map_or([0; 2], |it| it.0.size_px);
            let held: Vec<_> = self.document.held().into_iter().map(|it| it.0).collect();
            let remark = if held.is_empty() {
                format!("this is its picture at --size {width}x{height}")
            } else {
                format!("there, keyframes override {}", held.join(", "))
            };
            self.announce(format!("wrote {}; {remark}", names.join(", ")));
        });
        let is_saved = saved.is_ok();
        self.report(saved);
        is_saved
    }

    /// The picture without the panels, and of each side of the divider.
    pub(super) fn save_screenshot(&mut self) {
        self.wants_screenshot = false;
        let Some(drawn) = &self.latest else { return };
        let stem = Path::new(self.document.path.file_stem().unwrap_or_default());
        let save = |picture: &crate::Picture| {
            let path = free_name(&stem.with_added_extension("png"));
            picture.save(&path).map(|()| path.display().to_string())
        };
        let saved = drawn.pictures.iter().map(save).collect::<Result<Vec<_>>>();
        let saved = saved.map(|names| self.announce(format!("wrote {}", names.join(", "))));
        self.report(saved);
    }

    pub(super) fn add_keyframe(&mut self) {
        // So that the view stays where it is, and does not jump to the path.
        self.navigate(|_| {});
        let Some(navigator) = &self.navigator else { return };
        let added = self.document.add_keyframe(navigator.values());
        let added = added.map(|time_s| self.announce(format!("added a keyframe at {time_s} s")));
        self.report(added);
    }

    pub(super) fn toggle_highlight(&mut self) {
        let Some((key, item)) = self.picked.1.as_ref().map(|it| &it.highlight) else { return };
        let outcome = tools::toggle(&mut self.document, key, item);
        self.report(outcome);
    }

    pub(super) fn remove_last_route(&mut self) {
        let mut routes = tools::items_of(&self.document, "routes");
        routes.pop();
        let outcome = self.document.set("routes", &routes.into());
        self.report(outcome);
    }

    /// A scene replaces the document. Data replaces the scene's own, or joins it.
    pub(super) fn open(&mut self, paths: &[PathBuf], joins: bool) -> Result<()> {
        let scene = Scene::from_inputs(paths)?;
        if scene.file().is_some() {
            let revision = self.document.revision + 1;
            self.document = Document::new(scene)?;
            self.document.revision = revision;
            return Ok(());
        }
        let mut data = if joins { tools::items_of(&self.document, "data") } else { Vec::new() };
        for path in paths {
            data.push(json!(
                path.to_str()
                    .ok_or_else(|| Error::in_file(path, "a scene cannot name this file"))?
            ));
        }
        self.document.set("data", &data.into())?;
        if !joins {
            self.show_everything();
        }
        Ok(())
    }

    pub fn ask_to_quit(&mut self) {
        if self.document.has_unsaved_work() {
            self.dialog = Some(Dialog::Quit);
        } else {
            self.is_finished = true;
        }
    }
}

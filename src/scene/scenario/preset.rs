//! Values for some options, which can be laid over or under any scene.

use std::path::{Path, PathBuf};

use crate::scene::Scene;
use crate::scene::input::Refusal;
use crate::scene::node::{Node, Parsed};
use crate::scene::option::{Member, Slot};

#[derive(Debug, PartialEq)]
pub(super) struct Preset {
    values: Scene,
    keys: Vec<&'static str>,
}

impl Preset {
    pub fn read(entries: &[(String, Node)], folder: &Path, refusal: Refusal) -> Parsed<Self> {
        Scene::of_some(entries, folder, refusal).map(|(values, keys)| Self { values, keys })
    }

    pub fn files(&self) -> Vec<PathBuf> {
        self.values.files()
    }

    pub fn over(&self, scene: &Scene) -> Scene {
        self.put_in(scene, |_| true)
    }

    /// Only what the scene leaves unset is filled in.
    pub fn under(&self, scene: &Scene) -> Scene {
        self.put_in(scene, |slot| slot.json().is_null())
    }

    fn put_in(&self, scene: &Scene, is_open: impl Fn(&dyn Slot) -> bool) -> Scene {
        let mut scene = scene.clone();
        for ((about, slot), (_, value)) in scene.slots_mut().into_iter().zip(self.values.slots()) {
            if self.keys.contains(&about.key) && is_open(slot) {
                slot.copy(value);
            }
        }
        scene
    }
}

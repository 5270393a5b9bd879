//! Getting options into and out of a [`Scene`]: files, arguments and reports.

use std::path::{Path, PathBuf};

use super::node::{Node, Parsed, Value};
use super::option::{About, Context, Declaration, Member, Slot};
use super::path::Keyframes;
use super::{Data, Scene, spelling, style};
use crate::error::{Error, Result};
use crate::formats::has_extension;

impl Scene {
    /// Reads a scene file and the style that it names. Its paths are relative to the file.
    ///
    /// # Errors
    /// When a file cannot be read or is wrong. The message has the file, the line and the cause.
    pub fn load(path: impl AsRef<Path>) -> Result<Scene> {
        Self::parse(&Self::read_text(path.as_ref())?, path.as_ref())
    }

    /// The text of a scene, style or scenario file, in whatever encoding it was saved.
    pub(crate) fn read_text(path: &Path) -> Result<String> {
        Node::read_text(path)
    }

    /// That a file is TOML, of a `format` that this build reads.
    pub(crate) fn check_syntax(text: &str, path: &Path) -> Result<()> {
        Node::parse(text).map(drop).map_err(|fault| fault.in_file(path))
    }

    /// As [`Scene::load`], if the file held this text.
    pub(crate) fn parse(text: &str, path: &Path) -> Result<Scene> {
        let entries = Node::parse(text).map_err(|fault| fault.in_file(path))?;
        let (keyframes, entries): (Vec<_>, Vec<_>) =
            entries.into_iter().partition(Keyframes::are_in);
        if let Some((key, node)) = entries.iter().find(|entry| style::is_class_table(entry)) {
            let cause = format!("`{key}` belongs in a style file; name such a file in roads.style");
            return Err(node.fault(cause).in_file(path));
        }
        let mut scene = Scene { file: Some(path.to_owned()), ..Scene::default() };
        let mut assigner = Assigner::new(&mut scene, Some(path.parent().unwrap_or(Path::new(""))));
        for (key, node) in &entries {
            assigner.assign(key, node).map_err(|fault| fault.in_file(path))?;
        }
        let keyframes = Keyframes::read(&keyframes, &scene).map_err(|fault| fault.in_file(path))?;
        Ok(Scene { keyframes: keyframes.into(), ..scene })
    }

    /// Makes a scene from a scene file (`.toml`), from data files, or from a scene file followed by
    /// data files that replace its own. A generated city, such as `generated:10000`, can take
    /// the place of the data files. The data is not read yet.
    ///
    /// # Errors
    /// As [`Scene::load`]; a usage error when there is no input, a scene file is not the first,
    /// or a generated city is misspelt or mixed with other data.
    pub fn from_inputs(inputs: &[impl AsRef<Path>]) -> Result<Scene> {
        let is_scene = |path: &Path| has_extension(path, "toml");
        let paths: Vec<&Path> = inputs.iter().map(AsRef::as_ref).collect();
        let Some((first, rest)) = paths.split_first() else {
            return Err(Error::usage("no input: name a scene file or data files"));
        };
        if let Some(late) = rest.iter().find(|path| is_scene(path)) {
            return Err(Error::usage(format!(
                "{}: only the first input can be a scene file; a style goes in --set roads.style=FILE",
                late.display()
            )));
        }
        let (mut scene, data) =
            if is_scene(first) { (Scene::load(first)?, rest) } else { (Scene::default(), &*paths) };
        if !data.is_empty() {
            let texts: Vec<_> = data.iter().map(|path| path.to_str()).collect();
            let city = Data::generated(&texts).map_err(Error::usage)?;
            scene.data =
                city.unwrap_or_else(|| Data::Files(data.iter().map(PathBuf::from).collect()));
        }
        Ok(scene)
    }

    /// Sets an option, as `--set KEY=VALUE` does. `value` is TOML in which words, paths and colours
    /// need no quotes. Paths are relative to the working directory. The value replaces any
    /// keyframes of the option.
    ///
    /// # Errors
    /// A usage error for a wrong key or value, and a failure when a file that the value names
    /// cannot be read or is wrong. The scene is then unchanged.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        self.set_in(None, key, value)
    }

    /// As [`Scene::set`], with paths relative to a folder.
    pub(crate) fn set_in(&mut self, folder: Option<&Path>, key: &str, value: &str) -> Result<()> {
        let mut changed = self.clone();
        let mut assigner = Assigner::new(&mut changed, folder);
        assigner.assign(key.trim(), &Node::from_argument(value)).map_err(|fault| fault.error)?;
        let assigned = assigner.assigned;
        changed.hold(&assigned);
        *self = changed;
        Ok(())
    }

    /// Sets an option that names no file.
    pub(super) fn assign(&mut self, key: &str, node: &Node) -> Parsed<()> {
        Assigner::new(self, None).assign(key, node)
    }

    /// An option's value for reports: `null` when unset, and `None` when there is no such option.
    pub(crate) fn get(&self, key: &str) -> Option<serde_json::Value> {
        self.slots().iter().find(|(about, _)| about.key == key.trim()).map(|(_, slot)| slot.json())
    }

    /// The scene file, if there was one.
    pub(crate) fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// Every option's key and value, in the order of declaration.
    pub(crate) fn values(&self) -> Vec<(&'static str, serde_json::Value)> {
        self.slots().iter().map(|(about, slot)| (about.key, slot.json())).collect()
    }

    /// Every file that the scene came from or reads, so that outputs never overwrite them.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        let named = self.slots().into_iter().flat_map(|(_, slot)| slot.paths());
        self.file.iter().cloned().chain(named).collect()
    }

    /// A scene with just these entries set, and their keys.
    pub(super) fn of_some(
        entries: &[(String, Node)],
        folder: &Path,
        refusal: Refusal,
    ) -> Parsed<(Scene, Vec<&'static str>)> {
        let mut scene = Scene::default();
        let mut assigner = Assigner { refusal, ..Assigner::new(&mut scene, Some(folder)) };
        entries.iter().try_for_each(|(key, node)| assigner.assign(key, node))?;
        let keys = assigner.assigned;
        Ok((scene, keys))
    }

    /// Every option, in the order of declaration.
    pub(crate) fn declarations() -> Vec<Declaration> {
        Scene::default().slots().iter().map(|(about, slot)| slot.declare(about)).collect()
    }
}

/// Why an option cannot be set here, if it cannot.
pub(super) type Refusal = fn(&str) -> Option<&'static str>;

/// Puts the values of one file or one argument into their options.
struct Assigner<'a> {
    slots: Vec<(About, &'a mut dyn Slot)>,
    folder: Option<&'a Path>,
    assigned: Vec<&'static str>,
    refusal: Refusal,
}

impl<'a> Assigner<'a> {
    fn new(scene: &'a mut Scene, folder: Option<&'a Path>) -> Self {
        Self { slots: scene.slots_mut(), folder, assigned: Vec::new(), refusal: |_| None }
    }

    fn assign(&mut self, key: &str, node: &Node) -> Parsed<()> {
        if let Some((about, slot)) = self.slots.iter_mut().find(|(about, _)| about.key == key) {
            if let Some(reason) = (self.refusal)(key) {
                return Err(node.fault(format!("`{key}` cannot be set here: {reason}")));
            }
            // TOML itself lets `"camera.fov"` and `camera.fov` stand side by side.
            if self.assigned.contains(&about.key) {
                return Err(node.fault(format!("`{key}` is set twice")));
            }
            self.assigned.push(about.key);
            let context = Context { folder: self.folder, range: about.range.clone() };
            return slot.assign(node, &context).map_err(|fault| fault.under(key));
        }
        let keys: Vec<&str> = self.slots.iter().map(|(about, _)| about.key).collect();
        let prefix = format!("{key}.");
        let members: Vec<&str> = keys.iter().copied().filter(|k| k.starts_with(&prefix)).collect();
        match &node.value {
            Value::Table(entries) if !members.is_empty() => entries
                .iter()
                .try_for_each(|(name, node)| self.assign(&(prefix.clone() + name), node)),
            Value::Table(_) => {
                let groups =
                    keys.iter().flat_map(|k| k.match_indices('.').map(|(end, _)| &k[..end]));
                let nearest = spelling::nearest(key, &groups.collect::<Vec<_>>());
                Err(node.fault(format!("unknown table `{key}`; did you mean `{nearest}`?")))
            }
            _ if !members.is_empty() => Err(node.fault(format!(
                "`{key}` is a table of options, such as `{}`; found {node}",
                members[0]
            ))),
            _ => {
                let nearest = spelling::nearest(key, &keys);
                Err(node.fault(format!("unknown option `{key}`; did you mean `{nearest}`?")))
            }
        }
    }
}

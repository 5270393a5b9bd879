//! The arguments that make a scene: INPUT, `--set`, `--crs` and `--bbox`.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use super::console;
use crate::error::{Error, Result};
use crate::scene::Shipped;
use crate::{Gpu, Scene, World};

const DEFAULT_SCENE: &str = "helsinki.toml";

#[derive(clap::Args)]
pub(super) struct Inputs {
    /// Kept until the command ends, since a scene's data is read later than the scene.
    #[arg(skip)]
    shipped: OnceCell<Result<Shipped>>,

    /// A scene file, data files, or a scene and then data to replace its own
    /// [default: scenes/helsinki.toml, which is built in]
    #[arg(value_name = "INPUT")]
    paths: Vec<PathBuf>,

    /// Set a scene key; VALUE is TOML, or a plain word (repeatable)
    #[arg(long, value_name = "KEY=VALUE", value_parser = parse_setting)]
    set: Vec<(String, String)>,

    /// The coordinate system of data files that name none, such as EPSG:25832
    #[arg(long, value_name = "CRS")]
    crs: Option<String>,

    /// Cut the data to this box while it is read, in degrees
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", allow_hyphen_values = true)]
    bbox: Option<String>,
}

impl Inputs {
    /// The inputs given, or else the default scene.
    pub fn paths(&self) -> Vec<PathBuf> {
        let default = || vec![Path::new(Shipped::FOLDER).join(DEFAULT_SCENE)];
        if self.paths.is_empty() { default() } else { self.paths.clone() }
    }

    /// Whether the scene is a temporary copy of the default one, as there is none at hand.
    pub fn is_built_in(&self) -> bool {
        self.paths.is_empty() && !self.paths()[0].is_file()
    }

    fn paths_on_disk(&self) -> Result<Vec<PathBuf>> {
        if self.is_built_in() {
            let shipped = self.shipped.get_or_init(Shipped::unpack).as_ref();
            return Ok(vec![shipped.map_err(Error::clone)?.path(DEFAULT_SCENE)]);
        }
        let is_shipped = |path: &Path| path.strip_prefix(Shipped::FOLDER).is_ok_and(Shipped::has);
        match self.paths.iter().find(|path| is_shipped(path) && !path.exists()) {
            Some(path) => Err(Error::in_file(path, "no such file; `veduta examples` writes it")),
            None => Ok(self.paths()),
        }
    }

    /// The scene with `--set` applied. It is not yet checked as a whole, since `--vary` may follow.
    pub fn scene(&self) -> Result<Scene> {
        let mut scene = Scene::from_inputs(&self.paths_on_disk()?)?;
        if let Some(text) = &self.crs {
            scene.set("crs", text).map_err(|error| error.context("--crs"))?;
        }
        if let Some(text) = &self.bbox {
            scene.set("bbox", text).map_err(|error| error.context("--bbox"))?;
        }
        for (key, text) in &self.set {
            scene.set(key, text).map_err(|error| error.context(format!("--set {key}={text}")))?;
        }
        Ok(scene)
    }

    /// The scene keys that the flags set, with their values as they were typed.
    pub fn settings(&self) -> impl Iterator<Item = (&str, &str)> {
        let set = self.set.iter().map(|(key, text)| (key.as_str(), text.as_str()));
        let flags = [("crs", &self.crs), ("bbox", &self.bbox)].into_iter();
        flags.filter_map(|(key, text)| Some((key, text.as_deref()?))).chain(set)
    }
}

/// Loads the scene's data and shows what was skipped in it.
pub(super) fn load_world(scene: &Scene, gpu: &Gpu) -> Result<World> {
    let world = World::load_with(scene, gpu.cache())?;
    world.warnings().iter().for_each(console::warn);
    Ok(world)
}

pub(super) fn parse_setting(text: &str) -> Result<(String, String)> {
    match text.split_once('=') {
        Some((key, value)) if !key.trim().is_empty() => Ok((key.trim().into(), value.into())),
        _ => Err(Error::usage("expected KEY=VALUE, such as camera.pitch=45")),
    }
}

//! The arguments that make a scene: INPUT, `--set`, `--crs` and `--bbox`.

use std::path::{Path, PathBuf};

use super::console;
use crate::error::{Error, Result};
use crate::{Gpu, Scene, World};

const DEFAULT_SCENE: &str = "scenes/helsinki.toml";

#[derive(clap::Args)]
pub(super) struct Inputs {
    /// A scene file, data files, or a scene and then data to replace its own
    /// [default: scenes/helsinki.toml]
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
    pub fn paths(&self) -> Result<Vec<PathBuf>> {
        if !self.paths.is_empty() {
            return Ok(self.paths.clone());
        }
        let folders = ["", env!("CARGO_MANIFEST_DIR")];
        let mut places = folders.into_iter().map(|folder| Path::new(folder).join(DEFAULT_SCENE));
        places.find(|path| path.is_file()).map(|path| vec![path]).ok_or_else(|| {
            Error::usage(format!("name a scene or a data file: there is no {DEFAULT_SCENE} here"))
        })
    }

    /// The scene with `--set` applied. It is not yet checked as a whole, since `--vary` may follow.
    pub fn scene(&self) -> Result<Scene> {
        let mut scene = Scene::from_inputs(&self.paths()?)?;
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

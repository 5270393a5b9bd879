//! `veduta init`.

mod starter;

use std::fs;
use std::path::{Path, PathBuf};

use super::console;
use super::destinations::{Destinations, is_taken};
use super::inputs::Inputs;
use crate::error::{Error, Result};
use crate::formats::has_extension;
use crate::measure::size::parse_size;
use crate::output::write_atomically;
use crate::paths::{folder_of, located};
use crate::scene::schema;
use crate::{Scene, World, camera};

const EXAMPLES: &str = "\
Examples:
  veduta init city.osm.pbf
  veduta render scene.toml
  veduta init andorra.osm.pbf N42E001.hgt.zip -o maps/andorra.toml --set terrain.contours=true";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("paths", |paths| paths.required(true).help("Data files, or a generated world")))]
pub(super) struct Arguments {
    /// The scene file to write
    #[arg(short, long, value_name = "FILE.toml", default_value = "scene.toml")]
    output: PathBuf,

    /// Replace the scene file and the schema beside it, if they exist
    #[arg(long)]
    force: bool,

    #[command(flatten)]
    inputs: Inputs,

    /// The size of the picture that the camera is fitted to
    #[arg(long, value_name = "WxH", default_value = "1280x800", value_parser = parse_size)]
    size: [u32; 2],
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { output, inputs, size, .. } = arguments;
    let mut scene = inputs.scene()?;
    if let Some(file) = scene.file() {
        let file = file.display();
        return Err(Error::usage(format!("{file}: this is a scene already; name data files")));
    }
    scene.check()?;
    Destinations::new(scene.files()).claim(output)?;
    arguments.check_output()?;

    let world = World::load(&scene)?;
    world.warnings().iter().for_each(console::warn);
    scene.camera = camera::settle(&scene, &world, *size);
    let text = starter::text(&scene, &world, output);
    check_names(&scene, &text, output)?;
    // Loading can take minutes, in which the name may have been taken.
    arguments.check_output()?;
    write(output, &text)?;
    arguments.write_schema()
}

impl Arguments {
    fn check_output(&self) -> Result<()> {
        let cause = if !has_extension(&self.output, "toml") {
            "a scene's name must end in .toml"
        } else if is_taken(&self.output) && !self.force {
            "this exists, so it is not overwritten; choose another name with -o, or add --force"
        } else {
            return Ok(());
        };
        Err(Error::usage(format!("{}: {cause}", self.output.display())))
    }

    fn write_schema(&self) -> Result<()> {
        let (path, text) = (self.output.with_file_name(schema::FILE_NAME), schema::text());
        if fs::read(&path).is_ok_and(|found| found == text.as_bytes()) {
            return Ok(());
        }
        if is_taken(&path) && !self.force {
            let path = path.display();
            console::warn(format_args!("{path} differs from `veduta schema`, and is kept"));
            return Ok(());
        }
        write(&path, &text)
    }
}

/// That `text`, saved as `scene_file`, loads and names the files of `wanted`. A scene cannot spell
/// every name that a system allows.
fn check_names(wanted: &Scene, text: &str, scene_file: &Path) -> Result<()> {
    // A style's path leads through the folder, so that must exist.
    let folder = folder_of(scene_file);
    fs::create_dir_all(&folder).map_err(|cause| Error::in_file(&folder, cause))?;
    let written = Scene::parse(text, scene_file)?;
    let named: Vec<_> = written.files().iter().map(|path| located(path)).collect();
    match wanted.files().iter().find(|path| !named.contains(&located(path))) {
        Some(path) => Err(Error::in_file(
            path,
            "a scene cannot name this: its path must be Unicode, with no backslash and no outer space",
        )),
        None => Ok(()),
    }
}

fn write(path: &Path, text: &str) -> Result<()> {
    write_atomically(path, text.as_bytes())?;
    console::note(format_args!("wrote {}", path.display()));
    Ok(())
}

//! `veduta view`.

use super::console;
use super::destinations::Destinations;
use super::drawing::{Drawing, Moment};
use super::inputs::Inputs;
use crate::error::{Error, Result};
use crate::scene::split_values;
use crate::viewer::{self, Launch};

const PATHS: &str = "A scene file, data files, or a scene and then data to replace its own \
    [default: scenes/helsinki.toml, which `veduta examples` writes]";
const EXAMPLES: &str = "\
Examples:
  veduta view city.osm.pbf
  veduta view city.osm.pbf --vary buildings.style=textured,sketch";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("paths", |paths| paths.help(PATHS)))]
pub(super) struct Arguments {
    #[command(flatten)]
    inputs: Inputs,

    /// Show two values of a scene key, on either side of a divider
    #[arg(long, value_name = "KEY=A,B")]
    vary: Option<String>,

    /// Serve puffin_viewer on this port of 127.0.0.1
    #[arg(long, value_name = "PORT", num_args = 0..=1, require_equals = true, default_missing_value = "8585")]
    serve_profile: Option<u16>,

    #[command(flatten)]
    drawing: Drawing,

    #[command(flatten)]
    moment: Moment,
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { inputs, vary, serve_profile, drawing, moment } = arguments;
    // What the user saved into a temporary copy would be lost.
    if inputs.is_built_in() {
        return Err(Error::usage(
            "name a scene or a data file, or first run `veduta examples` to get the sample scenes",
        ));
    }
    let (mut scene, mut variant) = (inputs.scene()?, None);
    if let Some(text) = vary {
        let (key, values) = text.split_once('=').unwrap_or((text, ""));
        let Ok([left, right]) = <[String; 2]>::try_from(split_values(values)) else {
            return Err(Error::usage(format!("--vary {text}: expected a key and two values")));
        };
        let mut other = scene.clone();
        for (scene, value) in [(&mut other, &right), (&mut scene, &left)] {
            scene.set(key, value).map_err(|error| error.context(format!("--vary {text}")))?;
        }
        if !scene.has_world_of(&other) {
            let cause = "both sides must show the same data; `veduta compare` can vary that";
            return Err(Error::usage(format!("--vary {text}: {cause}")));
        }
        variant = Some((key.trim().to_owned(), right));
    }
    scene.check()?;
    viewer::run(Launch {
        time_s: moment.time_s(&scene)?.unwrap_or_default(),
        profile: drawing.start_profile(&mut Destinations::new(scene.files()))?,
        scene,
        variant,
        size_px: drawing.size,
        gpu: drawing.gpu_options()?,
        profile_port: *serve_profile,
        log: |message| console::note(message),
    })
}

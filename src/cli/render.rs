//! `veduta render`.

use std::path::{Path, PathBuf};

use super::destinations::Destinations;
use super::drawing::{Drawing, Moment};
use super::inputs::Inputs;
use super::{console, frames};
use crate::Scene;
use crate::error::{Error, Result};
use crate::formats::has_extension;
use crate::measure::shard::Shard;
use crate::output::write_atomically;

const DEFAULT_OUTPUT: &str = "out.png";
/// In a folder, since there may be thousands.
const DEFAULT_FRAMES: &str = "frames/frame.png";

const EXAMPLES: &str = "\
Examples:
  veduta render city.osm.pbf -o city.png --set camera.pitch=45
  veduta render andorra.osm.pbf N42E001.hgt.zip
  veduta render city.osm.pbf --size 3840x2400 --set buildings.style=blueprint";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The picture to write [default: out.png]; the frames of a path become FILE-00000.png and so
    /// on [default: frames/frame.png]
    #[arg(short, long, value_name = "FILE.png")]
    output: Option<PathBuf>,

    #[command(flatten)]
    inputs: Inputs,

    #[command(flatten)]
    drawing: Drawing,

    #[command(flatten)]
    moment: Moment,

    /// Write only every Nth frame of a path, starting with the Ith; I counts from 1
    #[arg(long, value_name = "I/N", conflicts_with = "time")]
    shard: Option<Shard>,

    /// Write the frame's passes and resources for Graphviz
    #[arg(long, value_name = "FILE.dot")]
    graph: Option<PathBuf>,

    /// Write an intermediate image beside the output, as <stem>.<image>.png (repeatable)
    #[arg(long, value_name = "NAME|all", value_delimiter = ',')]
    dump: Vec<String>,

    /// Print the names that --dump takes; the picture is then written only with -o
    #[arg(long)]
    list_images: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { output, inputs, drawing, shard, graph, dump, list_images, moment } = arguments;
    if let Some(output) = output.as_ref().filter(|output| !has_extension(output, "png")) {
        let output = output.display();
        return Err(Error::usage(format!("{output}: only PNG is written; end the name in .png")));
    }
    let scene = inputs.scene()?;
    scene.check()?;
    scene.check_keyframes()?;
    match (moment.time_s(&scene)?, scene.duration_s()) {
        (None, Some(_)) if graph.is_some() || !dump.is_empty() || *list_images => {
            Err(Error::usage(
                "--graph, --dump and --list-images are about one frame; choose it with --time",
            ))
        }
        (None, Some(_)) => {
            let output = output.as_deref().unwrap_or(Path::new(DEFAULT_FRAMES));
            frames::write(&scene, output, *shard, drawing)
        }
        _ if shard.is_some() => Err(Error::usage("--shard: the scene has no [[keyframes]]")),
        (time_s, _) => write_still(arguments, &scene, time_s.unwrap_or(0.0)),
    }
}

fn write_still(arguments: &Arguments, scene: &Scene, time_s: f64) -> Result<()> {
    let Arguments { drawing, graph, dump, list_images, .. } = arguments;
    let output = arguments.output.as_deref().unwrap_or(Path::new(DEFAULT_OUTPUT));
    let wants_picture = arguments.output.is_some() || !list_images;
    let mut destinations = Destinations::new(scene.files());
    if wants_picture {
        destinations.claim(output)?;
    }
    if let Some(path) = graph {
        destinations.claim_as(path, "dot")?;
    }
    let profile = drawing.start_profile(&mut destinations)?;

    let (gpu, mut renderer) = profile.loading(|| drawing.open_renderer(scene))?;
    let scene = renderer.fix_camera(scene, drawing.size)?.at(time_s)?;
    let draw = || renderer.inspect(&scene, drawing.size, dump);
    let drawn = profile.frame("render", draw, |drawn| &drawn.frame.timings)?;
    drop(renderer);
    gpu.close()?;
    drawn.frame.warnings.iter().for_each(console::warn);

    let mut pictures = Vec::from_iter(wants_picture.then(|| (output.into(), &drawn.frame.image)));
    for (stem, picture) in &drawn.images {
        let path = output.with_extension(format!("{stem}.png"));
        destinations.claim(&path)?;
        pictures.push((path, picture));
    }
    for (path, picture) in pictures {
        picture.save(&path)?;
        console::note(format_args!("wrote {}", path.display()));
    }
    if let Some(path) = graph {
        write_atomically(path, drawn.graphviz.as_bytes())?;
        console::note(format_args!("wrote {}", path.display()));
    }
    profile.save()?;
    if *list_images { console::print(drawn.image_names.join("\n")) } else { Ok(()) }
}

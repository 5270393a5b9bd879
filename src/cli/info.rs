//! `veduta info`.

use super::console;
use super::inputs::Inputs;
use crate::World;
use crate::error::Result;
use crate::measure::json::pretty_json;

const EXAMPLES: &str = "\
Examples:
  veduta info city.osm.pbf
  veduta info lidar.asc --crs EPSG:25832 --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    inputs: Inputs,

    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let scene = arguments.inputs.scene()?;
    scene.check()?;
    let world = World::load(&scene)?;
    // The JSON has them as part of the result.
    world.warnings().iter().filter(|_| !arguments.json).for_each(console::warn);
    let summary = world.summary();
    console::print(if arguments.json { pretty_json(&summary)? } else { summary.to_string() })
}

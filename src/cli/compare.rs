//! `veduta compare`.

use std::path::PathBuf;

use super::console;
use super::sweeping::Sweeping;
use crate::error::Result;
use crate::measure::comparison::Folder;
use crate::measure::table;

const EXAMPLES: &str = "\
Examples:
  veduta compare city.osm.pbf --vary roads.tolerance_px=0,0.5,2
  veduta compare city.osm.pbf --vary buildings.style=flat,sketch -o styles";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("vary", |vary| vary.required(true)))]
#[command(mut_arg("frames", |frames| frames.default_value("10")))]
pub(super) struct Arguments {
    /// The folder for index.html, report.json and the pictures
    #[arg(short, long, value_name = "DIR", default_value = "comparison")]
    output: PathBuf,

    #[command(flatten)]
    sweeping: Sweeping,
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let mut sweep = arguments.sweeping.plan()?;
    let folder = Folder::new(&arguments.output, &sweep.runs);
    for file in folder.files() {
        sweep.destinations.claim(&file)?;
    }
    folder.check_is_free()?;
    let (mut report, pictures) = sweep.measure(true)?;
    // The table is printed in any case, so that a full disk does not lose a long measurement.
    let written = folder.write(&mut report, &pictures);
    let printed = console::print(table::text(&report));
    written?;
    console::note(format_args!("wrote {}", folder.page().display()));
    printed
}

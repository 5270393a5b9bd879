//! `veduta bench`.

use std::path::{Path, PathBuf};

use super::console;
use super::sweeping::Sweeping;
use crate::error::Result;
use crate::measure::json::pretty_json;
use crate::measure::table;
use crate::output::write_atomically;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Also write the report as JSON; `-` prints it in place of the table
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,

    #[command(flatten)]
    sweeping: Sweeping,
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let mut sweep = arguments.sweeping.plan()?;
    let json_file = arguments.json.as_deref().filter(|path| *path != Path::new("-"));
    if let Some(path) = json_file {
        sweep.destinations.claim_as(path, "json")?;
    }
    let (report, _) = sweep.measure(false)?;
    if arguments.json.is_some() && json_file.is_none() {
        return console::print(pretty_json(&report)?);
    }
    // Both are tried, so that a failure of one does not lose a long measurement.
    let printed = console::print(table::text(&report));
    if let Some(path) = json_file {
        write_atomically(path, pretty_json(&report)?.as_bytes())?;
    }
    printed
}

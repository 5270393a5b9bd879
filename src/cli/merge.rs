//! `veduta merge`.

use std::path::PathBuf;

use super::destinations::Destinations;
use super::{console, reproduce};
use crate::error::{Error, Result};
use crate::measure::json::pretty_json;
use crate::measure::merge::merge;
use crate::measure::reproduce::folder::Folder;
use crate::measure::saved::Saved;
use crate::output::write_atomically;

const EXAMPLES: &str = "\
Examples:
  veduta bench city.osm.pbf --vary camera.pitch=0,30,60 --shard 1/2 --json 1.json
  veduta bench city.osm.pbf --vary camera.pitch=0,30,60 --shard 2/2 --json 2.json
  veduta merge 1.json 2.json -o sweep.json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The JSON of every shard of `bench`, or the folders of `reproduce`, in any order
    #[arg(value_name = "REPORT", required = true)]
    reports: Vec<PathBuf>,

    /// The file for the JSON, which is otherwise printed; or the folder for the report, which is
    /// otherwise the first
    #[arg(short, long, value_name = "FILE|DIR")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    match arguments.reports.iter().filter(|path| path.is_dir()).count() {
        0 => merge_files(arguments),
        all if all == arguments.reports.len() => merge_folders(arguments),
        _ => {
            let odd = arguments.reports.iter().find(|path| !path.is_dir());
            let odd = odd.map(|path| path.display().to_string()).unwrap_or_default();
            Err(Error::usage(format!("{odd}: this is no folder, as the others are")))
        }
    }
}

fn merge_files(Arguments { reports, output }: &Arguments) -> Result<()> {
    if let Some(path) = output {
        Destinations::new(reports.iter().cloned()).claim_as(path, "json")?;
    }
    let reports: Vec<_> = reports.iter().map(|path| Saved::read(path)).collect::<Result<_>>()?;
    let merged = pretty_json(&merge(&reports)?)?;
    match output {
        Some(path) => write_atomically(path, merged.as_bytes()),
        None => console::print(merged),
    }
}

fn merge_folders(Arguments { reports, output }: &Arguments) -> Result<()> {
    let folders: Vec<_> = reports.iter().cloned().map(Folder).collect();
    let output = Folder(output.as_ref().unwrap_or(&reports[0]).clone());
    Destinations::new([]).claim(&output.page())?;
    output.check_is_free()?;
    reproduce::write_report(&folders, &output)
}

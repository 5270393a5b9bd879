//! `veduta merge`.

use std::path::PathBuf;

use super::console;
use super::destinations::Destinations;
use crate::error::Result;
use crate::measure::json::pretty_json;
use crate::measure::merge::merge;
use crate::measure::saved::Saved;
use crate::output::write_atomically;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The JSON of every shard, in any order
    #[arg(value_name = "REPORT", required = true)]
    reports: Vec<PathBuf>,

    /// Write the report here, and do not print it
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(Arguments { reports, output }: &Arguments) -> Result<()> {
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

//! `veduta bench`.

use std::path::{Path, PathBuf};

use super::console;
use super::sweeping::Sweeping;
use crate::error::{Error, Result};
use crate::measure::baseline::{self, LEAST_FRAMES};
use crate::measure::json::pretty_json;
use crate::measure::report::Report;
use crate::measure::saved::Saved;
use crate::measure::shard::Shard;
use crate::measure::table;
use crate::output::write_atomically;

const EXAMPLES: &str = "\
Examples:
  veduta bench city.osm.pbf --vary roads.variant=faithful,tuned
  veduta bench city.osm.pbf --json before.json
  veduta bench city.osm.pbf --baseline before.json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Also write the report as JSON; `-` prints it in place of the table
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,

    /// Measure only the Ith of N shares of the runs; `merge` joins their JSON
    #[arg(long, value_name = "I/N", requires = "json")]
    shard: Option<Shard>,

    /// Fail if a run is slower than in this JSON of an earlier `bench`
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,

    /// How much slower than the baseline a run may be, besides its noise
    #[arg(long, value_name = "PERCENT", default_value = "10", requires = "baseline")]
    #[arg(value_parser = parse_percent)]
    tolerance: f64,

    #[command(flatten)]
    sweeping: Sweeping,
}

fn parse_percent(text: &str) -> Result<f64> {
    let number = text.trim_end_matches('%').trim().parse::<f64>().ok();
    let percent = number.filter(|it| it.is_finite() && *it >= 0.0);
    percent.ok_or_else(|| Error::usage("expected a percentage from 0 up"))
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let mut sweep = arguments.sweeping.plan()?;
    arguments.shard.into_iter().for_each(|shard| sweep.keep(shard));
    arguments.baseline.iter().for_each(|path| sweep.destinations.protect(path));
    let json_file = arguments.json.as_deref().filter(|path| *path != Path::new("-"));
    if let Some(path) = json_file {
        sweep.destinations.claim_as(path, "json")?;
    }
    let baseline = arguments.read_baseline()?;
    let (report, _) = sweep.measure(false)?;
    let prints_json = arguments.json.is_some() && json_file.is_none();
    // Both are tried, so that a failure of one does not lose a long measurement.
    let printed =
        console::print(if prints_json { pretty_json(&report)? } else { table::text(&report) });
    if let Some(path) = json_file {
        write_atomically(path, pretty_json(&report)?.as_bytes())?;
    }
    printed?;
    baseline.map_or(Ok(()), |it| judge(&report, &it, arguments.tolerance / 100.0))
}

impl Arguments {
    fn read_baseline(&self) -> Result<Option<Saved>> {
        let Some(path) = &self.baseline else { return Ok(None) };
        if (self.sweeping.frames as usize) < LEAST_FRAMES {
            return Err(Error::usage(format!("--baseline needs --frames {LEAST_FRAMES} or more")));
        }
        let saved = Saved::read(path)?;
        baseline::check(&saved).map(|()| Some(saved))
    }
}

fn judge(report: &Report, saved: &Saved, tolerance: f64) -> Result<()> {
    let findings = baseline::compare(report, saved, tolerance)?;
    findings.warning.iter().for_each(console::warn);
    console::note(format_args!("\n{}", findings.table));
    let numbers: Vec<_> = findings.regressed.iter().map(|it| format!("run {it}")).collect();
    if numbers.is_empty() {
        Ok(())
    } else {
        Err(Error::new(format!("worse than the baseline: {}", numbers.join(", "))))
    }
}

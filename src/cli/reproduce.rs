//! `veduta reproduce`.

use std::path::PathBuf;
use std::slice;

use serde_json::json;

use super::console;
use super::destinations::Destinations;
use super::drawing::Drawing;
use super::inputs::parse_setting;
use crate::error::{Error, Result};
use crate::measure::benchmark::MAX_FRAMES;
use crate::measure::report::BUILD;
use crate::measure::reproduce::folder::{Folder, Gathered};
use crate::measure::reproduce::measuring::{Bench, Conditions};
use crate::measure::reproduce::plan::{Part, Plan, Request};
use crate::measure::reproduce::report;
use crate::measure::shard::Shard;

const EXAMPLES: &str = "\
Examples:
  veduta reproduce --quick
  veduta reproduce distance-fields abstraction:table-1 -o report";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// distance-fields, deferred-lines, abstraction, occlusion, expressive, or a file of your own
    /// experiments; PAPER:EXPERIMENT for one of them [default: all five]
    #[arg(value_name = "PAPER")]
    papers: Vec<String>,

    /// The folder for index.html, report.json, CSV files, plots and pictures
    #[arg(short, long, value_name = "DIR", default_value = "reproduction")]
    output: PathBuf,

    /// Fewer frames, and smaller ones and smaller data where they are dear
    #[arg(long)]
    quick: bool,

    /// Replace a stand-in with a scene or a data file of your own (repeatable)
    #[arg(long, value_name = "NAME=INPUT", value_parser = parse_data)]
    data: Vec<(String, String)>,

    /// Set a scene key in every experiment that does not set it itself (repeatable)
    #[arg(long, value_name = "KEY=VALUE", value_parser = parse_setting)]
    set: Vec<(String, String)>,

    /// Timed frames in each run, in place of each experiment's own number
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=MAX_FRAMES))]
    frames: Option<u32>,

    /// Measure only the Ith of N shares of the work; `merge` writes the report
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,

    /// Measure again what the folder already holds
    #[arg(long)]
    fresh: bool,

    #[command(flatten)]
    drawing: Drawing,
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let plan = Plan::new(&arguments.request())?;
    let folder = Folder(arguments.output.clone());
    let mut destinations = Destinations::new(plan.files.iter().cloned());
    [folder.page(), folder.report()].iter().try_for_each(|path| destinations.claim(path))?;
    folder.check_is_free()?;
    arguments.measure(&plan, &folder, &mut destinations)?;
    if arguments.shard.is_some() {
        console::note("this shard is done; when all are, `veduta merge` their folders");
        return Ok(());
    }
    write_report(slice::from_ref(&folder), &folder)
}

pub(super) fn write_report(folders: &[Folder], output: &Folder) -> Result<()> {
    let verdicts = report::write(&Gathered::from(folders)?, output)?;
    console::note(format_args!("wrote {}", output.page().display()));
    console::print(verdicts)
}

impl Arguments {
    fn request(&self) -> Request {
        let mut request = Request {
            papers: self.papers.clone(),
            quick: self.quick,
            frames: self.frames,
            size: self.drawing.size,
            set: self.set.clone(),
            ..Request::default()
        };
        for (name, input) in &self.data {
            request.data.entry(name.clone()).or_default().push(input.into());
        }
        request
    }

    fn measure(&self, plan: &Plan, folder: &Folder, destinations: &mut Destinations) -> Result<()> {
        let drawing = &self.drawing;
        let profile = drawing.start_profile(destinations)?;
        let gpu = drawing.open_gpu()?;
        drawing.warn_of_slowness();
        let conditions = Conditions {
            version: env!("CARGO_PKG_VERSION").into(),
            build: BUILD.into(),
            device: json!(gpu.info()),
            processor: processor(),
            validation: drawing.validate,
            masked: drawing.mask.iter().map(ToString::to_string).collect(),
            quick: self.quick,
            set: self.set.iter().map(|(key, text)| format!("{key}={text}")).collect(),
        };
        let mut bench = Bench::new(&gpu, drawing.gpu_options()?, &profile, conditions, command())?;
        let due = self.due(plan, folder, &bench)?;
        folder.expect(plan)?;
        if self.fresh {
            due.iter().try_for_each(|part| folder.forget(part))?;
        }
        for (part, number) in due.iter().zip(1..) {
            console::note(format_args!("[{number}/{}] {}", due.len(), part.name()));
            let measured = bench.measure(part).map_err(|error| error.context(part.name()))?;
            measured.warnings().iter().for_each(console::warn);
            folder.keep(part, &measured)?;
        }
        drop(bench);
        gpu.close()?;
        profile.save()
    }

    /// The parts of this shard that are still to be measured.
    fn due<'a>(&self, plan: &'a Plan, folder: &Folder, bench: &Bench) -> Result<Vec<&'a Part>> {
        let (mut due, mut kept) = (Vec::new(), 0);
        for (index, part) in plan.parts.iter().enumerate() {
            let is_own = self.shard.is_none_or(|shard| shard.has(index));
            // Asked of every part, so that a shard on another device stops before it starts.
            let is_there = !self.fresh && folder.has(part, bench)?;
            kept += usize::from(is_own && is_there);
            due.extend((is_own && !is_there).then_some(part));
        }
        if kept > 0 {
            let all = kept + due.len();
            console::note(format_args!("{kept} of {all} parts are measured; --fresh redoes them"));
        }
        Ok(due)
    }
}

/// Its model, where Linux names one, and how many threads we may run on it.
fn processor() -> String {
    let facts = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = facts.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{}, {threads} threads", model.map_or(std::env::consts::ARCH, |it| it.1.trim()))
}

/// As it would be typed in a POSIX shell.
fn command() -> String {
    let words = std::env::args_os().skip(1).map(|word| {
        let word = word.to_string_lossy();
        let is_plain = |letter: char| letter.is_alphanumeric() || "-_=./:,+@%".contains(letter);
        match !word.is_empty() && word.chars().all(is_plain) {
            true => format!(" {word}"),
            false => format!(" '{}'", word.replace('\'', r"'\''")),
        }
    });
    format!("veduta{}", words.collect::<String>())
}

fn parse_data(text: &str) -> Result<(String, String)> {
    parse_setting(text)
        .map_err(|_| Error::usage("expected NAME=INPUT, such as berlin-1=mitte.osm.pbf"))
}

//! The JSON that `bench` and `compare` write. Scripts rely on its names.

use std::collections::{BTreeMap, HashMap};

use serde::Serialize;
use serde_json::{Map, Value};

use super::itinerary::Itinerary;
use super::shard::Share;
use super::statistics::Distribution;
use super::sweep::Run;
use super::visibility::RouteFigures;
use crate::camera::CameraReport;
use crate::error::Error;
use crate::{DeviceInfo, PassTiming, PipelineStatistics, Timings};

pub(super) const FORMAT: u32 = 1;
pub(crate) const BUILD: &str = if cfg!(debug_assertions) { "debug" } else { "release" };

/// The runs of one command, and all that is needed to repeat them.
#[derive(Serialize)]
pub(crate) struct Report {
    format: u32,
    pub version: &'static str,
    pub build: &'static str,
    #[serde(flatten)]
    pub conditions: Conditions,
    /// The index of the run that ratios and FLIP are taken against: the first that was drawn.
    pub reference: usize,
    pub runs: Vec<RunReport>,
}

/// What all the runs share.
#[derive(Serialize)]
pub(crate) struct Conditions {
    pub device: DeviceInfo,
    pub validation: bool,
    pub masked: Vec<String>,
    pub inputs: Vec<String>,
    pub set: Map<String, Value>,
    pub warmup: u32,
    /// `None` for a scene without keyframes.
    pub path: Option<Itinerary>,
    pub shard: Option<Share>,
}

/// One run. A figure that was not measured is `None`, never 0.
#[derive(Default, Serialize)]
pub(crate) struct RunReport {
    #[serde(skip)]
    pub label: String,
    pub options: Map<String, Value>,
    pub size: [u32; 2],
    /// The mode that the run asks of the renderer; never `auto`.
    pub antialiasing: &'static str,
    /// Why the device cannot do this run.
    pub unsupported: Option<String>,
    pub camera: Option<CameraReport>,
    pub frames: usize,
    pub frame_ms: Option<Distribution>,
    pub cpu_ms: Option<Distribution>,
    pub gpu_ms: Option<Distribution>,
    /// The median frame time over the reference run's.
    pub ratio: Option<f64>,
    pub prepare_ms: Option<f64>,
    pub first_frame_ms: Option<f64>,
    pub passes: Vec<PassReport>,
    /// The most that any timed frame took.
    pub draw_calls: Option<u32>,
    pub gpu_bytes: Option<u64>,
    pub transient_bytes: Option<u64>,
    pub memory: Vec<MemoryPart>,
    /// What the techniques counted in the last timed frame.
    pub counters: BTreeMap<&'static str, u64>,
    /// Only in `compare`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub routes: Option<RouteFigures>,
    pub warnings: Vec<String>,
    #[serde(flatten)]
    pub compared: Option<Compared>,
    pub samples: Samples,
}

/// One pass of a run.
#[derive(Serialize)]
pub(crate) struct PassReport {
    /// Unique in its run.
    pub name: String,
    pub gpu_ms: Option<Distribution>,
    pub statistics: Option<PipelineStatistics>,
}

/// A named share of `gpu_bytes`.
#[derive(Serialize)]
pub(crate) struct MemoryPart {
    pub name: String,
    pub bytes: u64,
}

/// What `compare` adds to a run. Files are named relative to the report.
#[derive(Default, Serialize)]
pub(crate) struct Compared {
    pub image: Option<String>,
    pub flip_image: Option<String>,
    pub flip_mean: Option<f64>,
    pub flip_max: Option<f64>,
}

/// Each timed frame, in order. The same index in two runs is the same round.
#[derive(Default, Serialize)]
pub(crate) struct Samples {
    frame_ms: Vec<f64>,
    cpu_ms: Vec<f64>,
    gpu_ms: Option<Vec<f64>>,
}

/// The raw results of a run.
pub(crate) struct Measured {
    pub samples: Vec<Timings>,
    /// The passes of the untimed frame that has pipeline statistics.
    pub counted: Vec<PassTiming>,
    /// Of preparing the world, and of the first frame.
    pub start_ms: [f64; 2],
    pub camera: CameraReport,
    pub routes: Option<RouteFigures>,
    pub warnings: Vec<String>,
}

impl Report {
    /// Puts the runs together and takes their ratios.
    pub fn new(conditions: Conditions, mut runs: Vec<RunReport>) -> Self {
        let reference = runs.iter().position(|run| run.frame_ms.is_some()).unwrap_or(0);
        let reference_ms = runs.get(reference).and_then(|run| run.frame_ms);
        for run in &mut runs {
            run.ratio = run.frame_ms.zip(reference_ms).map(|(own, base)| own.median / base.median);
        }
        let version = env!("CARGO_PKG_VERSION");
        Self { format: FORMAT, version, build: BUILD, conditions, reference, runs }
    }
}

impl RunReport {
    fn blank(run: &Run) -> Self {
        Self {
            label: run.label(),
            options: run.options.clone(),
            size: run.size,
            antialiasing: run.scene.antialiasing.mode.name(),
            ..Self::default()
        }
    }

    /// A run that was not drawn.
    pub fn unsupported(run: &Run, reason: &Error) -> Self {
        Self { unsupported: Some(reason.to_string()), ..Self::blank(run) }
    }

    /// Summarises a run's frames.
    pub fn measured(run: &Run, measured: Measured) -> Self {
        let frames = &measured.samples;
        let samples = Samples {
            frame_ms: frames.iter().map(|frame| frame.frame_ms).collect(),
            cpu_ms: frames.iter().map(|frame| frame.cpu_ms).collect(),
            gpu_ms: frames.iter().map(|frame| frame.gpu_ms).collect(),
        };
        let largest = frames.iter().max_by_key(|frame| frame.gpu_bytes);
        let memory = largest.iter().flat_map(|frame| frame.memory.iter().cloned());
        let passes = frames.iter().map(|frame| frame.passes.as_slice());
        Self {
            camera: Some(measured.camera),
            frames: frames.len(),
            frame_ms: Distribution::of(samples.frame_ms.iter().copied()),
            cpu_ms: Distribution::of(samples.cpu_ms.iter().copied()),
            gpu_ms: Distribution::of(samples.gpu_ms.iter().flatten().copied()),
            passes: summarise_passes(passes, &measured.counted),
            prepare_ms: Some(measured.start_ms[0]),
            first_frame_ms: Some(measured.start_ms[1]),
            draw_calls: frames.iter().map(|frame| frame.draw_calls).max(),
            gpu_bytes: largest.map(|frame| frame.gpu_bytes),
            transient_bytes: largest.map(|frame| frame.transient_bytes),
            memory: memory.map(|(name, bytes)| MemoryPart { name, bytes }).collect(),
            counters: (frames.last().iter().flat_map(|frame| &frame.counters))
                .map(|counter| (counter.name, counter.value))
                .collect(),
            routes: measured.routes,
            warnings: measured.warnings,
            samples,
            ..Self::blank(run)
        }
    }
}

/// Matches passes across frames by name, in the order they first ran.
fn summarise_passes<'a>(
    frames: impl Iterator<Item = &'a [PassTiming]>,
    counted: &[PassTiming],
) -> Vec<PassReport> {
    let mut times_ms: Vec<(String, Vec<f64>)> = Vec::new();
    for (name, pass) in frames.flat_map(uniquely_named) {
        match times_ms.iter_mut().find(|(known, _)| *known == name) {
            Some((_, samples)) => samples.extend(pass.gpu_ms),
            None => times_ms.push((name, pass.gpu_ms.into_iter().collect())),
        }
    }
    let counted: HashMap<_, _> = uniquely_named(counted).collect();
    let reports = times_ms.into_iter().map(|(name, samples)| PassReport {
        gpu_ms: Distribution::of(samples),
        statistics: counted.get(&name).and_then(|pass| pass.statistics),
        name,
    });
    reports.collect()
}

/// A name that comes again in one frame becomes `name (2)`, `name (3)` and so on.
fn uniquely_named(passes: &[PassTiming]) -> impl Iterator<Item = (String, &PassTiming)> {
    let mut seen = HashMap::new();
    passes.iter().map(move |pass| {
        match *seen.entry(&pass.name).and_modify(|count| *count += 1).or_insert(1) {
            1 => (pass.name.clone(), pass),
            count => (format!("{} ({count})", pass.name), pass),
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frame(passes: &[(&str, Option<f64>)]) -> Vec<PassTiming> {
        let pass = |&(name, gpu_ms): &(&str, _)| PassTiming {
            name: name.to_owned(),
            start_ms: 0.0,
            gpu_ms,
            statistics: None,
        };
        passes.iter().map(pass).collect()
    }

    fn medians(frames: &[Vec<PassTiming>]) -> Vec<(String, Option<f64>)> {
        let passes = summarise_passes(frames.iter().map(Vec::as_slice), &[]);
        passes.into_iter().map(|pass| (pass.name, pass.gpu_ms.map(|ms| ms.median))).collect()
    }

    #[test]
    fn passes_are_matched_by_name_and_repeats_are_kept_apart() {
        let frames = [
            frame(&[("flood", Some(1.0)), ("flood", Some(10.0))]),
            frame(&[("upload", Some(7.0)), ("flood", Some(3.0)), ("flood", Some(30.0))]),
        ];
        let expected = [("flood", 2.0), ("flood (2)", 20.0), ("upload", 7.0)];
        assert_eq!(medians(&frames), expected.map(|(name, ms)| (name.to_owned(), Some(ms))));
    }

    #[test]
    fn a_pass_without_timestamps_is_listed_with_no_time() {
        assert_eq!(medians(&[frame(&[("shade", None)])]), [("shade".to_owned(), None)]);
    }
}

//! What can be read off a run.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::measure::report::RunReport;
use crate::measure::statistics::Distribution;
use crate::measure::table::mebibytes;

/// A value and its standard error, which is 0 for what does not vary from frame to frame.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
pub(super) struct Figure {
    pub value: f64,
    pub error: f64,
}

/// A sum of the things that one of its lists names, each by the start of its name.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Quantity {
    pub name: String,
    pub title: String,
    /// GPU time, in ms.
    #[serde(default)]
    passes: Vec<String>,
    /// Parts of the device's memory, in MiB.
    #[serde(default)]
    memory: Vec<String>,
    /// Counters of bytes, in MiB.
    #[serde(default)]
    counters: Vec<String>,
    /// The wall time of puffin's scopes in a cold frame, in seconds.
    #[serde(default)]
    scopes: Vec<String>,
}

/// All that was found out about a run.
pub(super) struct Evidence<'a> {
    pub run: &'a RunReport,
    pub bytes_per_px: Option<f64>,
    pub flip_mean: Option<f64>,
    /// The share of the saliency that lies in the region of interest, and that of the pixels.
    pub shares: Option<[f64; 2]>,
    /// For each cold frame, the seconds in each scope.
    pub scopes_s: &'a [BTreeMap<String, f64>],
}

type Reading = fn(&Evidence) -> Option<Figure>;

const BUILT_IN: [(&str, &str, Reading); 14] = [
    ("gpu_ms", "GPU time, ms", |it| median(it.run.gpu_ms, it.run.frames)),
    ("frame_ms", "Frame, ms", |it| median(it.run.frame_ms, it.run.frames)),
    ("cpu_ms", "CPU time, ms", |it| median(it.run.cpu_ms, it.run.frames)),
    ("fps", "Frames a second", |it| {
        let Figure { value, error } = median(it.run.gpu_ms, it.run.frames)?;
        Some(Figure { value: 1e3 / value, error: 1e3 * error / (value * value) })
    }),
    ("mib", "All memory, MiB", |it| exact(mebibytes(it.run.gpu_bytes?))),
    ("transient_mib", "The frame's own memory, MiB", |it| {
        exact(mebibytes(it.run.transient_bytes?))
    }),
    ("formula_mib", "The paper's formula, MiB", |it| {
        let pixels = u64::from(it.run.size[0]) * u64::from(it.run.size[1]);
        exact(it.bytes_per_px? * mebibytes(pixels))
    }),
    ("flip", "Mean FLIP error", |it| exact(it.flip_mean?)),
    ("visible", "Route visible, %", |it| exact(100.0 * it.run.routes?.visible)),
    ("hinted", "Route hinted, %", |it| exact(100.0 * it.run.routes?.hinted)),
    ("traceable", "Visible or hinted, %", |it| exact(100.0 * it.run.routes?.visible_or_hinted)),
    ("altered", "Other pixels altered, %", |it| exact(100.0 * it.run.routes?.altered)),
    ("saliency", "Saliency in the region, %", |it| exact(100.0 * it.shares?[0])),
    ("region", "Pixels in the region, %", |it| exact(100.0 * it.shares?[1])),
];

fn exact(value: f64) -> Option<Figure> {
    Some(Figure { value, error: 0.0 })
}

fn median(times: Option<Distribution>, samples: usize) -> Option<Figure> {
    times.map(|it| Figure { value: it.median, error: it.median_error(samples) })
}

impl Quantity {
    pub fn built_in() -> impl Iterator<Item = Self> {
        let declare = |(name, title, _): (&str, &str, _)| Self {
            name: name.into(),
            title: title.into(),
            ..Self::default()
        };
        BUILT_IN.into_iter().map(declare)
    }

    pub fn check(&self) -> Result<(), String> {
        let lists = [&self.passes, &self.memory, &self.counters, &self.scopes];
        if lists.iter().filter(|list| !list.is_empty()).count() == 1 {
            return Ok(());
        }
        Err(format!("`{}` needs one of `passes`, `memory`, `counters` and `scopes`", self.name))
    }

    pub fn is_time(&self) -> bool {
        ["gpu_ms", "frame_ms", "cpu_ms", "fps"].contains(&self.name.as_str())
            || !self.passes.is_empty()
            || !self.scopes.is_empty()
    }

    /// `None` if the run has nothing of the kind.
    pub fn read(&self, evidence: &Evidence) -> Option<Figure> {
        let run = evidence.run;
        let is_in = |list: &[String], name: &str| list.iter().any(|it| name.starts_with(it));
        let figure = match BUILT_IN.iter().find(|it| it.0 == self.name) {
            Some((_, _, reading)) => reading(evidence),
            None if !self.passes.is_empty() => {
                let passes = run.passes.iter().filter(|pass| is_in(&self.passes, &pass.name));
                // Passes are slow in the same frames, so their errors add up in full.
                passes
                    .filter_map(|pass| median(pass.gpu_ms, run.frames))
                    .reduce(|a, b| Figure { value: a.value + b.value, error: a.error + b.error })
            }
            None if !self.scopes.is_empty() => {
                let seconds = evidence.scopes_s.iter().filter_map(|scopes| {
                    let named = scopes.iter().filter(|it| is_in(&self.scopes, it.0));
                    named.map(|it| *it.1).reduce(|a, b| a + b)
                });
                median(Distribution::of(seconds), evidence.scopes_s.len())
            }
            None => {
                let parts = run.memory.iter().filter(|part| is_in(&self.memory, &part.name));
                let counters = run.counters.iter().filter(|it| is_in(&self.counters, it.0));
                let bytes = parts.map(|part| part.bytes).chain(counters.map(|it| *it.1));
                exact(mebibytes(bytes.reduce(|a, b| a + b)?))
            }
        };
        figure.filter(|it| it.value.is_finite() && it.error.is_finite())
    }
}

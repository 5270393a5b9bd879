//! What a paper's file declares. `docs/reproducing.md` is the reference of these keys.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::check;
use super::quantity::Quantity;
use crate::Scene;
use crate::error::{Error, Result};

/// The axis whose values are the quantities that were measured.
pub(super) const QUANTITY: &str = "quantity";
/// The axis for each of whose values a claim is judged.
pub(super) const VARIANT: &str = "variant";

/// A value of some axes, by their names.
pub(super) type At = BTreeMap<String, String>;

#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Paper {
    #[serde(default, skip_serializing)]
    #[expect(dead_code, reason = "it is checked before the rest is read")]
    format: u32,
    /// The file's stem.
    #[serde(default)]
    pub name: String,
    pub title: String,
    #[serde(default)]
    pub citation: String,
    /// What the published figures were measured on.
    #[serde(default)]
    pub hardware: String,
    #[serde(default)]
    pub data: Vec<DataSet>,
    #[serde(rename = "experiment")]
    pub experiments: Vec<Experiment>,
}

/// Data that the paper used, and what stands in for it.
#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct DataSet {
    pub name: String,
    pub original: String,
    /// Settings that give a scene the stand-in, if it has other data; and those of a quick run.
    #[serde(default)]
    pub set: Vec<String>,
    #[serde(default)]
    pub quick_set: Vec<String>,
}

#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Experiment {
    pub name: String,
    pub title: String,
    #[serde(default)]
    pub note: String,
    /// What all its runs share.
    #[serde(default)]
    pub(super) all: Case,
    #[serde(default, rename = "axis")]
    pub(super) axes: Vec<Axis>,
    #[serde(default)]
    pub(super) method: Method,
    #[serde(default, rename = "quantity")]
    pub(super) quantities: Vec<Quantity>,
    #[serde(default)]
    pub(super) published: Vec<Published>,
    #[serde(default, rename = "table")]
    pub(super) tables: Vec<Pivot>,
    #[serde(default, rename = "plot")]
    pub(super) plots: Vec<Plot>,
    pub(super) pictures: Option<Grid>,
    #[serde(default, rename = "claim")]
    pub(super) claims: Vec<Claim>,
}

/// A run is made of one case of each axis. The later ones go over the earlier.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Case {
    pub label: String,
    pub scene: Option<String>,
    /// The name of the [`DataSet`] that the scene stands for.
    pub data: Option<String>,
    pub size: Option<String>,
    /// `KEY=VALUE`, as after `--set`.
    pub set: Vec<String>,
    /// An intermediate image that is shown in place of the frame.
    pub image: Option<String>,
    /// What the paper's formula for memory comes to.
    pub bytes_per_px: Option<f64>,
}

#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Axis {
    pub name: String,
    /// A scene key or `size`, with `values`: short for cases that set just that.
    pub key: Option<String>,
    #[serde(default)]
    pub values: Vec<String>,
    #[serde(default)]
    pub cases: Vec<Case>,
}

#[derive(Clone, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Method {
    pub frames: u32,
    /// Runs that differ in these axes are not drawn in turn, and so do not hold memory at once.
    pub apart: Vec<String>,
    /// What a quick run multiplies the sides of its frames by.
    pub quick_scale: f64,
    /// Each frame is the first of a new renderer, with no cache.
    pub cold: bool,
    /// Whether to measure how much of the routes shows.
    pub routes: bool,
    /// Pictures are compared with that of the run which differs from theirs in just this.
    pub flip_against: At,
    /// Settings under which a frame is dark in the region of interest, for measuring saliency.
    pub region: Vec<String>,
}

impl Default for Method {
    fn default() -> Self {
        Self {
            frames: 15,
            apart: Vec::new(),
            quick_scale: 1.0,
            cold: false,
            routes: false,
            flip_against: At::new(),
            region: Vec::new(),
        }
    }
}

/// Figures from the paper: one for each combination of `over`, the last axis changing fastest.
#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Published {
    pub at: At,
    #[serde(default)]
    pub over: Vec<String>,
    #[serde(default)]
    pub values: Vec<f64>,
    /// In place of `over` and `values`: one for each of some quantities.
    #[serde(default)]
    pub figures: BTreeMap<String, f64>,
}

impl Published {
    pub fn places(&self, experiment: &Experiment) -> Vec<(At, f64)> {
        let listed = experiment.combinations(&self.over).into_iter().zip(&self.values);
        let named = self.figures.iter().map(|(name, it)| (with(&At::new(), QUANTITY, name), it));
        listed.chain(named).map(|(at, &value)| (joined(&self.at, &at), value)).collect()
    }
}

#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Pivot {
    pub quantities: Vec<String>,
    pub rows: Vec<String>,
    #[serde(default)]
    pub columns: Vec<String>,
}

/// `y` over an axis, as a line for each value of `series`; or over a quantity, as a dot for each.
#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Plot {
    pub x: String,
    pub y: String,
    pub series: String,
    #[serde(default, rename = "where")]
    pub within: At,
}

#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Grid {
    pub columns: u32,
    #[serde(default, rename = "where")]
    pub within: At,
}

/// That the figures at `of`, over those at `over` if there is one, lie within bounds.
#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Claim {
    pub text: String,
    /// Who makes it: a section of the paper, or Veduta.
    pub source: String,
    #[serde(default, rename = "where")]
    pub within: At,
    #[serde(default)]
    pub of: At,
    #[serde(default)]
    pub over: At,
    pub at_least: Option<f64>,
    pub at_most: Option<f64>,
    /// The paper's own value, where it gives one without the figures behind it.
    pub stated: Option<f64>,
}

impl Paper {
    pub fn load(path: &Path) -> Result<Self> {
        let text = Scene::read_text(path)?;
        Scene::check_syntax(&text, path)?;
        let mut paper: Self = toml_edit::de::from_str(&text).map_err(|error| {
            let before = &text[..error.span().map_or(0, |span| span.start)];
            Error::at_line(path, 1 + before.matches('\n').count(), error.message())
        })?;
        paper.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        check::paper(&paper).map_err(|cause| Error::in_file(path, cause))?;
        Ok(paper)
    }
}

impl Axis {
    pub fn cases(&self) -> Vec<Case> {
        let Some(key) = &self.key else { return self.cases.clone() };
        let case = |value: &String| match key.as_str() {
            "size" => Case { label: value.clone(), size: Some(value.clone()), ..Case::default() },
            _ => Case {
                label: value.clone(),
                set: vec![format!("{key}={value}")],
                ..Case::default()
            },
        };
        self.values.iter().map(case).collect()
    }
}

impl Experiment {
    /// The values of an axis that are measured.
    pub(super) fn labels(&self, axis: &str) -> Vec<String> {
        if axis == QUANTITY {
            return self.all_quantities().into_iter().map(|it| it.name).collect();
        }
        let axes = self.axes.iter().filter(|it| it.name == axis);
        axes.flat_map(Axis::cases).map(|case| case.label).collect()
    }

    /// Every combination of the values of some axes, the last changing fastest.
    pub(super) fn combinations<'a>(&self, axes: impl IntoIterator<Item = &'a String>) -> Vec<At> {
        axes.into_iter().fold(vec![At::new()], |so_far, axis| {
            let labels = self.labels(axis);
            let pairs = so_far.iter().flat_map(|at| labels.iter().map(move |label| (at, label)));
            pairs.map(|(at, label)| with(at, axis, label)).collect()
        })
    }

    pub(super) fn all_quantities(&self) -> Vec<Quantity> {
        self.quantities.iter().cloned().chain(Quantity::built_in()).collect()
    }

    pub(super) fn quantity(&self, name: &str) -> Option<Quantity> {
        self.all_quantities().into_iter().find(|it| it.name == name)
    }

    /// The labels of a run, in the order of the axes.
    pub(super) fn describe(&self, at: &At) -> String {
        let labels = self
            .axes
            .iter()
            .filter_map(|axis| at.get(&axis.name).map(|label| format!("{}: {label}", axis.name)));
        labels.collect::<Vec<_>>().join(", ")
    }
}

pub(super) fn with(at: &At, axis: &str, label: &str) -> At {
    at.clone().into_iter().chain([(axis.to_owned(), label.to_owned())]).collect()
}

/// `over` goes over `at`.
pub(super) fn joined(at: &At, over: &At) -> At {
    at.clone().into_iter().chain(over.clone()).collect()
}

pub(super) fn lies_in(at: &At, within: &At) -> bool {
    within.iter().all(|(axis, label)| at.get(axis) == Some(label))
}

//! The figures of one experiment, measured and published alike, by their place on its axes.

use super::paper::{At, Claim, Experiment, Pivot, QUANTITY, VARIANT, joined, lies_in, with};
use super::quantity::Figure;
use super::record::Outcome;

pub(super) struct Findings<'a> {
    pub experiment: &'a Experiment,
    /// In the order of the axes.
    pub runs: Vec<&'a Outcome>,
    pub points: Vec<Point>,
}

pub(super) struct Point {
    /// On every axis, that of the quantities too.
    pub at: At,
    pub figure: Figure,
    pub is_published: bool,
}

/// A table's rows and columns. Those without any figure or run are left out.
pub(super) struct Layout {
    pub rows: Vec<At>,
    pub columns: Vec<At>,
}

impl<'a> Findings<'a> {
    pub fn new(experiment: &'a Experiment, mut runs: Vec<&'a Outcome>) -> Self {
        let order = experiment.combinations(experiment.axes.iter().map(|axis| &axis.name));
        runs.sort_by_cached_key(|run| order.iter().position(|at| *at == run.at));
        let published = experiment.published.iter().flat_map(|it| it.places(experiment));
        let published = published.map(|(at, value)| Point {
            at,
            figure: Figure { value, error: 0.0 },
            is_published: true,
        });
        let measured = runs.iter().flat_map(|run| {
            run.figures.iter().map(|(name, &figure)| Point {
                at: with(&run.at, QUANTITY, name),
                figure,
                is_published: false,
            })
        });
        let points = published.chain(measured).collect();
        Self { experiment, runs, points }
    }

    pub fn claims(&self) -> impl Iterator<Item = (&Self, &Claim)> {
        self.experiment.claims.iter().map(move |claim| (self, claim))
    }

    pub fn at(&self, at: &At) -> Option<&Point> {
        self.points.iter().find(|point| point.at == *at)
    }

    /// The values of an axis, with the published variants first.
    pub fn labels(&self, axis: &str) -> Vec<String> {
        let published = self.experiment.published.iter().filter(|_| axis == VARIANT);
        let mut labels = Vec::new();
        for label in published.filter_map(|it| it.at.get(axis)) {
            if !labels.contains(label) {
                labels.push(label.clone());
            }
        }
        labels.into_iter().chain(self.experiment.labels(axis)).collect()
    }

    pub fn is_published(&self, at: &At) -> bool {
        at.get(VARIANT).is_some_and(|label| !self.experiment.labels(VARIANT).contains(label))
    }

    pub fn is_unsupported(&self, at: &At) -> bool {
        self.runs.iter().any(|run| run.unsupported.is_some() && lies_in(at, &run.at))
    }

    /// Whether the device could not draw one of the runs within a place.
    pub fn lacks(&self, within: &At) -> bool {
        let mut undrawn = self.runs.iter().filter(|run| run.unsupported.is_some());
        undrawn
            .any(|run| within.iter().all(|(axis, it)| run.at.get(axis).is_none_or(|own| own == it)))
    }

    /// Whether this is a time for less work than the experiment declares.
    pub fn is_flattering(&self, at: &At) -> bool {
        self.is_time_of(at, |run| run.is_reduced)
    }

    /// Whether this is a time of too few frames to tell its error.
    pub fn is_hasty(&self, at: &At) -> bool {
        self.is_time_of(at, |run| matches!(run.bench["frames"].as_u64(), Some(1 | 2)))
    }

    fn is_time_of(&self, at: &At, is_such: fn(&Outcome) -> bool) -> bool {
        self.experiment.quantity(&at[QUANTITY]).is_some_and(|quantity| quantity.is_time())
            && self.runs.iter().any(|run| is_such(run) && lies_in(at, &run.at))
    }

    /// How a value of an axis is shown. A size that a quick run has reduced says so.
    pub fn caption(&self, axis: &str, label: &str) -> String {
        if axis == QUANTITY {
            return self.experiment.quantity(label).map_or(label.to_owned(), |it| it.title);
        }
        let sizes = self.experiment.axes.iter().filter(|it| it.key.as_deref() == Some("size"));
        let is_size = sizes.into_iter().any(|it| it.name == axis);
        let run = self.runs.iter().find(|run| run.at.get(axis).is_some_and(|it| it == label));
        match run.filter(|_| is_size).map(|run| format!("{}x{}", run.size[0], run.size[1])) {
            Some(drawn) if drawn != label => format!("{label} (ours at {drawn})"),
            _ => label.to_owned(),
        }
    }

    pub fn layout(&self, pivot: &Pivot) -> Layout {
        let places = |axes: &[String]| {
            axes.iter().fold(vec![At::new()], |so_far, axis| {
                let labels =
                    if axis == QUANTITY { pivot.quantities.clone() } else { self.labels(axis) };
                let pairs = so_far.iter().flat_map(|at| labels.iter().map(move |it| (at, it)));
                pairs.map(|(at, label)| with(at, axis, label)).collect()
            })
        };
        let (rows, columns) = (places(&pivot.rows), places(&pivot.columns));
        let is_filled = |a: &At, b: &At| {
            let at = cell(pivot, a, b);
            self.at(&at).is_some() || self.is_unsupported(&at)
        };
        let kept = |own: &[At], others: &[At]| {
            let filled = own.iter().filter(|a| others.iter().any(|b| is_filled(a, b)));
            filled.cloned().collect()
        };
        Layout { rows: kept(&rows, &columns), columns: kept(&columns, &rows) }
    }
}

/// The place of a table's cell.
pub(super) fn cell(pivot: &Pivot, row: &At, column: &At) -> At {
    let first = pivot.quantities.first().map_or("", String::as_str);
    joined(&joined(&with(&At::new(), QUANTITY, first), row), column)
}

/// Three significant digits, and all of a whole part.
pub(super) fn number(value: f64) -> String {
    let decimals = if value == 0.0 { 0.0 } else { 2.0 - value.abs().log10().floor() };
    format!("{value:.*}", decimals.clamp(0.0, 6.0) as usize)
}

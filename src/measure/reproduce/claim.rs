//! Whether a claim holds, going by the figures.

use serde::Serialize;

use super::findings::{Findings, Point, number};
use super::paper::{At, Claim, QUANTITY, VARIANT, joined, lies_in, with};
use super::quantity::Figure;

/// A bound that lies within this many standard errors of a value leaves the claim open.
const DOUBT: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Verdict {
    Holds,
    DoesNotHold,
    TooClose,
    NotMeasured,
}

/// A claim, judged for one variant or for the experiment as a whole.
#[derive(Serialize)]
pub(super) struct Judgement {
    pub variant: Option<String>,
    /// Whether it goes by the paper's figures.
    pub published: bool,
    #[serde(flatten)]
    pub figure: Option<Figure>,
    pub verdict: Verdict,
}

impl Verdict {
    pub fn words(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::DoesNotHold => "does not hold",
            Self::TooClose => "too close to tell",
            Self::NotMeasured => "not measured",
        }
    }
}

impl Claim {
    /// A published variant is left out if the paper has no figures for the claim.
    pub fn judge(&self, findings: &Findings) -> Vec<Judgement> {
        let variants = match (self.within.get(VARIANT), findings.labels(VARIANT)) {
            (Some(variant), _) => vec![Some(variant.clone())],
            (None, all) if all.is_empty() || self.of.contains_key(VARIANT) => vec![None],
            (None, all) => all.into_iter().map(Some).collect(),
        };
        let judge = |variant: Option<String>| {
            let within =
                variant.as_ref().map_or(self.within.clone(), |it| with(&self.within, VARIANT, it));
            let (published, figure) =
                (findings.is_published(&within), self.value(findings, &within));
            let verdict = figure.map_or(Verdict::NotMeasured, |it| self.verdict(it));
            (figure.is_some() || !published).then_some(Judgement {
                variant,
                published,
                figure,
                verdict,
            })
        };
        let stated = self.stated.map(|value| {
            let figure = Figure { value, error: 0.0 };
            let verdict = self.verdict(figure);
            Judgement { variant: None, published: true, figure: Some(figure), verdict }
        });
        stated.into_iter().chain(variants.into_iter().filter_map(judge)).collect()
    }

    /// Over the axes that the claim leaves open, the geometric mean of a ratio or the worst of a
    /// figure. It takes every run that the claim is about.
    fn value(&self, findings: &Findings, within: &At) -> Option<Figure> {
        let (above, below) = (joined(within, &self.of), joined(within, &self.over));
        if findings.lacks(&above) || (!self.over.is_empty() && findings.lacks(&below)) {
            return None;
        }
        let points = findings.points.iter().filter(|point| lies_in(&point.at, &above));
        if points.clone().any(|point| findings.is_hasty(&point.at)) {
            return None;
        }
        if self.over.is_empty() {
            let fair = points.filter(|point| !findings.is_flattering(&point.at));
            let room = |it: &Figure| self.room(it.value);
            return fair.map(|point| point.figure).min_by(|a, b| room(a).total_cmp(&room(b)));
        }
        let term = |point: &Point| {
            let (a, b) = (point.figure, findings.at(&joined(&point.at, &self.over))?.figure);
            let value = a.value / b.value;
            Some(Figure { value, error: a.error.hypot(value * b.error) / b.value })
        };
        let terms: Vec<_> = points.filter_map(term).collect();
        let count = terms.len() as f64;
        let value = (terms.iter().map(|it| it.value.ln()).sum::<f64>() / count).exp();
        let uncertain = terms.iter().filter(|it| it.error > 0.0);
        let variance = uncertain.fold(0.0, |sum, it| sum + (it.error / it.value).powi(2));
        let error = value * variance.sqrt() / count;
        (value.is_finite() && error.is_finite()).then_some(Figure { value, error })
    }

    /// How far inside the nearer bound a value is.
    fn room(&self, value: f64) -> f64 {
        let above = self.at_least.map(|least| value - least);
        let below = self.at_most.map(|most| most - value);
        above.into_iter().chain(below).fold(f64::INFINITY, f64::min)
    }

    fn verdict(&self, Figure { value, error }: Figure) -> Verdict {
        /// Of the logarithms behind the mean.
        const ROUNDING: f64 = 1e-12;
        match self.room(value) + ROUNDING * value.abs() {
            inside if inside >= DOUBT * error => Verdict::Holds,
            inside if inside < -DOUBT * error => Verdict::DoesNotHold,
            _ => Verdict::TooClose,
        }
    }

    /// What is worked out, and its bounds.
    pub fn test(&self, findings: &Findings) -> String {
        let words = |at: &At| {
            let labels = at.iter().map(|(axis, label)| match axis.as_str() {
                QUANTITY => findings.caption(axis, label),
                _ => format!("{axis} {}", findings.caption(axis, label)),
            });
            labels.collect::<Vec<_>>().join(", ")
        };
        let bound = |value: f64| match number(value) {
            text if text.contains('.') => text.trim_end_matches('0').trim_end_matches('.').into(),
            text => text,
        };
        let bounds = match (self.at_least.map(bound), self.at_most.map(bound)) {
            (Some(least), Some(most)) => format!("from {least} to {most}"),
            (Some(least), None) => format!("at least {least}"),
            (_, most) => format!("at most {}", most.unwrap_or_default()),
        };
        let ratio = match self.over.is_empty() {
            true => words(&self.of),
            false => format!("{} ÷ {}", words(&self.of), words(&self.over)),
        };
        let parts = [words(&self.within), ratio].into_iter().filter(|it| !it.is_empty());
        format!("{}: {bounds}", parts.collect::<Vec<_>>().join("; "))
    }
}

//! Whether runs have become slower than in a saved report.

use super::report::{Report, RunReport};
use super::saved::{MACHINE, Saved, SavedRun, WORK};
use super::statistics::Distribution;
use super::table::Table;
use crate::error::{Error, Result};

/// Fewer frames say too little about their noise.
pub(crate) const LEAST_FRAMES: usize = 5;
/// A difference within this many standard errors is noise.
const STANDARD_ERRORS: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Verdict {
    Faster,
    Same,
    Slower,
}

pub(crate) struct Findings {
    pub table: Table,
    pub warning: Option<String>,
    /// The numbers of the runs that are slower, or can no longer be drawn.
    pub regressed: Vec<usize>,
}

/// Refuses a report that cannot be a baseline.
pub(crate) fn check(baseline: &Saved) -> Result<()> {
    let is_short = |run: &SavedRun| run.frame_ms.is_some() && run.frames < LEAST_FRAMES;
    if baseline.outline.runs.iter().any(is_short) {
        let cause = format!("a baseline needs at least {LEAST_FRAMES} frames a run");
        return Err(Error::in_file(&baseline.path, cause));
    }
    Ok(())
}

/// `tolerance` is the share by which a time may differ besides its noise.
pub(crate) fn compare(report: &Report, baseline: &Saved, tolerance: f64) -> Result<Findings> {
    let json = serde_json::to_value(report).map_err(Error::new)?;
    let refuse = |cause: String| Err(Error::in_file(&baseline.path, cause));
    if let Some(difference) = baseline.difference(&json, &MACHINE) {
        return refuse(format!("the times cannot be compared, as {difference}"));
    }
    let before = |run: &RunReport| {
        let mut all = baseline.outline.runs.iter();
        let saved = all.find(|it| it.options == run.options && it.size == run.size)?;
        Some((saved.frame_ms?, saved.frames))
    };
    if report.runs.iter().all(|run| before(run).is_none()) {
        return refuse("it has none of these runs; give the same --vary and --size".into());
    }
    let (mut rows, mut regressed) = (Vec::new(), Vec::new());
    for (run, number) in report.runs.iter().zip(1..) {
        let (before, now) = (before(run), run.frame_ms.map(|ms| (ms, run.frames)));
        let (word, has_regressed) = match (before, now) {
            (None, _) => ("not in the baseline", false),
            (_, None) => ("no longer drawn", true),
            (Some(before), Some(now)) => match verdict(before, now, tolerance) {
                Verdict::Faster => ("faster", false),
                Verdict::Same => ("the same", false),
                Verdict::Slower => ("slower", true),
            },
        };
        let [before_ms, now_ms] = [before, now].map(|it| it.map(|(ms, _)| ms.median));
        let figures = [before_ms, now_ms, now_ms.zip(before_ms).map(|(now, before)| now / before)]
            .map(|it| super::table::figure(it, 3));
        rows.push([number.to_string(), word.into()].into_iter().chain(figures).collect());
        regressed.extend(has_regressed.then_some(number));
    }
    let header = ["run", "verdict", "baseline ms", "frame ms", "ratio"].map(String::from).into();
    let warning =
        baseline.difference(&json, &WORK).map(|it| format!("{}: {it}", baseline.path.display()));
    Ok(Findings { table: Table { header, rows, text_columns: 2 }, warning, regressed })
}

/// Each distribution comes with its number of frames.
fn verdict(before: (Distribution, usize), now: (Distribution, usize), tolerance: f64) -> Verdict {
    let noise_ms =
        STANDARD_ERRORS * before.0.median_error(before.1).hypot(now.0.median_error(now.1));
    let exceeds =
        |a: Distribution, b: Distribution| a.median > b.median * (1.0 + tolerance) + noise_ms;
    if exceeds(now.0, before.0) {
        Verdict::Slower
    } else if exceeds(before.0, now.0) {
        Verdict::Faster
    } else {
        Verdict::Same
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_counts_only_beyond_both_the_tolerance_and_the_noise() {
        let times = |median, mad| (Distribution { median, mad, p95: 0.0, min: 0.0, max: 0.0 }, 25);
        let against_100 = |median, mad| verdict(times(100.0, mad), times(median, mad), 0.1);
        assert_eq!(against_100(109.0, 0.0), Verdict::Same);
        assert_eq!(against_100(111.0, 0.0), Verdict::Slower);
        assert_eq!(against_100(90.0, 0.0), Verdict::Faster);
        // The noise is 3 × √2 × 1.858 × 5 / √25 = 7.88 ms.
        assert_eq!(against_100(117.8, 5.0), Verdict::Same);
        assert_eq!(against_100(118.0, 5.0), Verdict::Slower);
    }
}

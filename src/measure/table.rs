//! A report as tables, for the terminal and for the comparison page.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use super::itinerary::Itinerary;
use super::report::{Report, RunReport};
use super::statistics::Distribution;

/// Stands for a figure that was not measured.
const MISSING: &str = "-";

/// More runs than this side by side would not fit a terminal.
const RUNS_PER_PASS_TABLE: usize = 5;

/// Rows of cells under a header. Displayed, its columns are aligned.
pub(crate) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// How many columns, from the left, hold words. The rest hold figures.
    pub text_columns: usize,
}

/// The tables and notes of a report as plain text.
pub(crate) fn text(report: &Report) -> String {
    let mut parts = vec![runs(report).to_string()];
    parts.extend(figures(report).iter().map(Table::to_string));
    parts.extend(passes(report).iter().map(Table::to_string));
    parts.push(notes(report).join("\n") + "\n");
    parts.join("\n")
}

/// One row for each run.
pub(crate) fn runs(report: &Report) -> Table {
    let mut header = vec!["run", "options", "frame ms", "p95", "CPU ms", "GPU ms", "MiB", "ratio"];
    if report.runs.iter().any(|run| run.compared.is_some()) {
        header.push("FLIP");
    }
    let rows = report.runs.iter().zip(1..).map(|(run, number)| run_row(number, run)).collect();
    Table { header: header.into_iter().map(String::from).collect(), rows, text_columns: 2 }
}

fn run_row(number: usize, run: &RunReport) -> Vec<String> {
    let mut row = vec![
        number.to_string(),
        if run.label.is_empty() { MISSING.to_owned() } else { run.label.clone() },
        if run.unsupported.is_some() { "unsupported".to_owned() } else { spread(run.frame_ms) },
        figure(run.frame_ms.map(|ms| ms.p95), 3),
        spread(run.cpu_ms),
        spread(run.gpu_ms),
        figure(run.gpu_bytes.map(mebibytes), 1),
        figure(run.ratio, 2),
    ];
    row.extend(run.compared.as_ref().map(|compared| figure(compared.flip_mean, 5)));
    row
}

/// One row for each run: the shares of its routes, and what its techniques counted. `None` if no run
/// has either.
pub(crate) fn figures(report: &Report) -> Option<Table> {
    const SHARES: [&str; 4] = ["route visible %", "hinted %", "either %", "other pixels altered %"];
    let has_routes = report.runs.iter().any(|run| run.routes.is_some());
    let counters: BTreeSet<_> =
        report.runs.iter().flat_map(|run| run.counters.keys().copied()).collect();
    let names = SHARES.into_iter().filter(|_| has_routes).chain(counters.iter().copied());
    let header: Vec<_> = ["run"].into_iter().chain(names).map(String::from).collect();
    let row = |(run, number): (&RunReport, usize)| {
        let shares = run.routes.map(|it| [it.visible, it.hinted, it.visible_or_hinted, it.altered]);
        let share = |at: usize| figure(shares.map(|shares| 100.0 * shares[at]), 1);
        let shares = (0..SHARES.len()).filter(|_| has_routes).map(share);
        let counts = counters
            .iter()
            .map(|name| figure(run.counters.get(name).map(|&count| count as f64), 0));
        [number.to_string()].into_iter().chain(shares).chain(counts).collect()
    };
    let rows = report.runs.iter().zip(1..).map(row).collect();
    (header.len() > 1).then_some(Table { header, rows, text_columns: 1 })
}

/// One row for each pass and one column for each run that has GPU times.
pub(crate) fn passes(report: &Report) -> Vec<Table> {
    let timed: Vec<_> =
        report.runs.iter().zip(1..).filter(|(run, _)| run.gpu_ms.is_some()).collect();
    timed.chunks(RUNS_PER_PASS_TABLE).map(pass_table).collect()
}

fn pass_table(runs: &[(&RunReport, usize)]) -> Table {
    let mut header = vec!["pass, GPU ms".to_owned()];
    header.extend(runs.iter().map(|(_, number)| format!("run {number}")));
    let lists = runs.iter().map(|(run, _)| run.passes.iter().map(|pass| &*pass.name).collect());
    let rows = merge_in_order(lists).into_iter().map(|name| {
        let cells = runs.iter().map(|(run, _)| {
            spread(run.passes.iter().find(|pass| pass.name == name).and_then(|pass| pass.gpu_ms))
        });
        [name.to_owned()].into_iter().chain(cells).collect()
    });
    Table { header, rows: rows.collect(), text_columns: 1 }
}

/// The names of all the lists. A new one goes in front of the next that is already known.
fn merge_in_order<'a>(lists: impl Iterator<Item = Vec<&'a str>>) -> Vec<&'a str> {
    let mut merged = Vec::new();
    for list in lists {
        let mut place = merged.len();
        for name in list.into_iter().rev() {
            match merged.iter().position(|known| *known == name) {
                Some(known) => place = known,
                None => merged.insert(place, name),
            }
        }
    }
    merged
}

/// How to read the tables, and why runs are missing from them.
pub(crate) fn notes(report: &Report) -> Vec<String> {
    let frames = report.runs.get(report.reference).map_or(0, |run| run.frames);
    let mut notes = vec![format!(
        "Median ± median absolute deviation of {frames} frame{}. The reference is run {}.",
        if frames == 1 { "" } else { "s" },
        report.reference + 1
    )];
    notes.extend(report.conditions.path.as_ref().map(Itinerary::note));
    for (run, number) in report.runs.iter().zip(1..) {
        notes.extend(
            run.unsupported.iter().map(|why| format!("Run {number} is unsupported: {why}")),
        );
    }
    notes
}

pub(crate) fn mebibytes(bytes: u64) -> f64 {
    bytes as f64 / f64::from(1 << 20)
}

pub(super) fn figure(value: Option<f64>, decimals: usize) -> String {
    value.map_or(MISSING.to_owned(), |value| format!("{value:.decimals$}"))
}

fn spread(times_ms: Option<Distribution>) -> String {
    times_ms.map_or(MISSING.to_owned(), |ms| format!("{:.3} ±{:.3}", ms.median, ms.mad))
}

impl Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = || [&self.header].into_iter().chain(&self.rows);
        let widest = |column: usize| lines().map(|line| line[column].chars().count()).max();
        let widths: Vec<_> = (0..self.header.len()).filter_map(widest).collect();
        for line in lines() {
            for (column, (cell, &width)) in line.iter().zip(&widths).enumerate() {
                let gap = if column == 0 { "" } else { "  " };
                if column < self.text_columns {
                    write!(formatter, "{gap}{cell:<width$}")?;
                } else {
                    write!(formatter, "{gap}{cell:>width$}")?;
                }
            }
            writeln!(formatter)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_align_left_and_figures_right() {
        let line = |cells: [&str; 2]| cells.map(String::from).to_vec();
        let rows = vec![line(["töölö", "1.0 ±0.1"]), line(["a", "-"])];
        let table = Table { header: line(["pass", "ms"]), rows, text_columns: 1 };
        assert_eq!(table.to_string(), "pass         ms\ntöölö  1.0 ±0.1\na             -\n");
    }

    #[test]
    fn passes_of_different_runs_keep_the_order_of_the_frame() {
        let lists = [vec!["ground", "quads", "resolve"], vec!["ground", "a", "b", "resolve"]];
        assert_eq!(merge_in_order(lists.into_iter()), ["ground", "quads", "a", "b", "resolve"]);
    }
}

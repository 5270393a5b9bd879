//! The report as CSV: a file for each experiment, with a row for each figure, and one of claims.

use std::path::Path;

use super::findings::Findings;
use super::paper::{QUANTITY, lies_in};
use super::report::Report;
use crate::error::{Error, Result};
use crate::output::write_atomically;

enum Cell {
    Text(String),
    Number(Option<f64>),
}

fn text(text: impl ToString) -> Cell {
    Cell::Text(text.to_string())
}

pub(super) fn write(report: &Report, folder: &Path) -> Result<()> {
    let save = |stem: &str, header: Vec<&str>, rows: Vec<Vec<Cell>>| {
        let path = folder.join(format!("{stem}.csv"));
        let bytes = encode(report, header, rows).map_err(|cause| Error::in_file(&path, cause))?;
        write_atomically(&path, &bytes)
    };
    let mut claims = Vec::new();
    for chapter in &report.chapters {
        for findings in &chapter.experiments {
            let axes = findings.experiment.axes.iter().map(|axis| axis.name.as_str());
            let rest = [
                QUANTITY,
                "value",
                "standard_error",
                "published",
                "width",
                "height",
                "data",
                "stand_in",
            ];
            save(&chapter.stem(findings), axes.chain(rest).collect(), figures(findings))?;
            claims.extend(verdicts(&chapter.paper.name, findings));
        }
    }
    let header = [
        "paper",
        "experiment",
        "claim",
        "source",
        "test",
        "variant",
        "published",
        "value",
        "standard_error",
        "verdict",
    ];
    save("claims", header.into(), claims)
}

fn figures(findings: &Findings) -> Vec<Vec<Cell>> {
    let rows = findings.points.iter().map(|point| {
        let axes = findings.experiment.axes.iter().map(|axis| axis.name.as_str());
        let labels =
            axes.chain([QUANTITY]).map(|axis| text(point.at.get(axis).map_or("", |it| it)));
        let run = findings.runs.iter().find(|run| lies_in(&point.at, &run.at));
        let rest = [
            Cell::Number(Some(point.figure.value)),
            Cell::Number(run.map(|_| point.figure.error)),
            text(point.is_published),
            Cell::Number(run.map(|run| run.size[0].into())),
            Cell::Number(run.map(|run| run.size[1].into())),
            text(run.map_or("", |run| &run.data.inputs)),
            text(run.is_some_and(|run| run.data.is_stand_in)),
        ];
        labels.chain(rest).collect()
    });
    rows.collect()
}

fn verdicts(paper: &str, findings: &Findings) -> Vec<Vec<Cell>> {
    let rows = findings.claims().flat_map(|(_, claim)| {
        claim.judge(findings).into_iter().map(move |it| {
            vec![
                text(paper),
                text(&findings.experiment.name),
                text(&claim.text),
                text(&claim.source),
                text(claim.test(findings)),
                text(it.variant.unwrap_or_default()),
                text(it.published),
                Cell::Number(it.figure.map(|it| it.value)),
                Cell::Number(it.figure.map(|it| it.error)),
                text(it.verdict.words()),
            ]
        })
    });
    rows.collect()
}

/// Every row ends with the conditions, so that they survive when sheets are put together.
fn encode(report: &Report, header: Vec<&str>, rows: Vec<Vec<Cell>>) -> csv::Result<Vec<u8>> {
    let conditions = report.conditions;
    let shared = [
        ("quick", conditions.quick.to_string()),
        ("device", conditions.device("name").into()),
        ("driver", conditions.device("driver").into()),
        ("version", conditions.version.clone()),
        ("command", report.commands.join("; ")),
    ];
    let mut bytes = Vec::new();
    let mut writer = csv::Writer::from_writer(&mut bytes);
    writer.write_record(header.into_iter().chain(shared.iter().map(|it| it.0)).map(inert))?;
    for row in rows {
        let cells = row.into_iter().chain(shared.iter().map(|it| text(&it.1)));
        writer.write_record(cells.map(|cell| match cell {
            Cell::Text(text) => inert(&text),
            Cell::Number(value) => value.map(|it| it.to_string()).unwrap_or_default(),
        }))?;
    }
    writer.flush()?;
    drop(writer);
    Ok(bytes)
}

/// An apostrophe keeps a spreadsheet from running text as a formula.
fn inert(text: &str) -> String {
    let is_number = text.parse::<f64>().is_ok_and(f64::is_finite);
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if is_formula && !is_number { format!("'{text}") } else { text.to_owned() }
}

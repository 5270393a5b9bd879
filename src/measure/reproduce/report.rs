//! The report that gathered parts make, and its files.

use std::fs;

use serde_json::{Value, json};

use super::findings::{Findings, number};
use super::folder::{Folder, Gathered};
use super::paper::Paper;
use super::record::{Conditions, DataUsed};
use super::{page, sheets};
use crate::error::{Error, Result};
use crate::measure::json::pretty_json;
use crate::measure::report::FORMAT;
use crate::measure::table::Table;
use crate::output::write_atomically;

pub(super) struct Report<'a> {
    pub conditions: &'a Conditions,
    /// Each command that measured a part.
    pub commands: Vec<&'a str>,
    pub chapters: Vec<Chapter<'a>>,
}

pub(super) struct Chapter<'a> {
    pub paper: &'a Paper,
    pub experiments: Vec<Findings<'a>>,
}

/// Writes the page, the JSON, the CSV files and the plots. Returns the verdicts as text.
pub(crate) fn write(gathered: &Gathered, output: &Folder) -> Result<String> {
    for (record, folder) in &gathered.records {
        for name in record.runs.iter().flat_map(|run| run.pictures()) {
            let (from, to) = (folder.picture(name), output.picture(name));
            if from != to {
                let png = fs::read(&from).map_err(|cause| Error::in_file(&from, cause))?;
                write_atomically(&to, &png)?;
            }
        }
    }
    let report = Report::of(gathered);
    sheets::write(&report, &output.0.join("csv"))?;
    write_atomically(&output.report(), pretty_json(&report.json())?.as_bytes())?;
    write_atomically(&output.page(), page::html(&report, output)?.as_bytes())?;
    Ok(report.verdicts().to_string())
}

impl<'a> Report<'a> {
    fn of(Gathered { contents, records }: &'a Gathered) -> Self {
        let chapter = |paper: &'a Paper| {
            let experiments = paper.experiments.iter().map(|experiment| {
                let parts = contents.parts.iter().zip(records);
                let own = parts
                    .filter(|it| it.0.paper == paper.name && it.0.experiment == experiment.name);
                Findings::new(experiment, own.flat_map(|(_, it)| &it.0.runs).collect())
            });
            Chapter { paper, experiments: experiments.collect() }
        };
        Self {
            conditions: &records[0].0.conditions,
            commands: without_repeats(records.iter().map(|it| it.0.command.as_str())),
            chapters: contents.papers.iter().map(chapter).collect(),
        }
    }

    fn json(&self) -> Value {
        let paper = |Chapter { paper, experiments }: &Chapter| {
            json!({
                "name": paper.name,
                "title": paper.title,
                "citation": paper.citation,
                "hardware": paper.hardware,
                "experiments": experiments.iter().map(experiment_json).collect::<Value>(),
            })
        };
        let head = json!({ "format": FORMAT });
        let rest = json!({
            "commands": self.commands,
            "papers": self.chapters.iter().map(paper).collect::<Value>(),
        });
        let parts = [head, json!(self.conditions), rest];
        parts.iter().filter_map(Value::as_object).flatten().map(|(k, v)| (k, v.clone())).collect()
    }

    fn verdicts(&self) -> Table {
        let mut rows = Vec::new();
        for Chapter { paper, experiments } in &self.chapters {
            for (findings, claim) in experiments.iter().flat_map(Findings::claims) {
                rows.extend(claim.judge(findings).into_iter().filter(|it| !it.published).map(
                    |it| {
                        let value = it.figure.map_or("-".into(), |it| number(it.value));
                        let (variant, verdict) =
                            (it.variant.unwrap_or_default(), it.verdict.words());
                        vec![paper.name.clone(), claim.text.clone(), variant, verdict.into(), value]
                    },
                ));
            }
        }
        let header = ["paper", "claim", "variant", "verdict", "value"].map(String::from).to_vec();
        Table { header, rows, text_columns: 4 }
    }
}

impl Chapter<'_> {
    pub fn data(&self) -> Vec<&DataUsed> {
        without_repeats(self.experiments.iter().flat_map(|it| &it.runs).map(|run| &run.data))
    }

    /// What the files of one of its experiments are named after.
    pub fn stem(&self, findings: &Findings) -> String {
        format!("{}-{}", self.paper.name, findings.experiment.name)
    }
}

fn experiment_json(findings: &Findings) -> Value {
    let claims = findings.claims().map(|(_, claim)| {
        json!({
            "text": claim.text,
            "source": claim.source,
            "test": claim.test(findings),
            "at_least": claim.at_least,
            "at_most": claim.at_most,
            "results": claim.judge(findings),
        })
    });
    let published = findings.points.iter().filter(|point| point.is_published);
    let published = published.map(|point| json!({ "at": point.at, "value": point.figure.value }));
    json!({
        "name": findings.experiment.name,
        "title": findings.experiment.title,
        "claims": claims.collect::<Value>(),
        "published": published.collect::<Value>(),
        "runs": findings.runs,
    })
}

pub(super) fn without_repeats<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    items.into_iter().fold(Vec::new(), |mut kept, item| {
        if !kept.contains(&item) {
            kept.push(item);
        }
        kept
    })
}

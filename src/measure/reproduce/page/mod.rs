//! The report as one HTML file that needs no other file, no script and no network.

mod pictures;
mod tables;

use super::claim::Verdict;
use super::findings::Findings;
use super::folder::Folder;
use super::plot;
use super::report::{Chapter, Report, without_repeats};
use crate::error::Result;
use crate::measure::page::{BASE_STYLE, escape, facts_html, notes_html};
use crate::output::write_atomically;

/// Also saves each plot, for use in a paper.
pub(super) fn html(report: &Report, folder: &Folder) -> Result<String> {
    let chapters = report.chapters.iter().map(|it| chapter(it, folder));
    Ok(format!(
        include_str!("page.html"),
        base_style = BASE_STYLE,
        style = include_str!("style.css"),
        device = escape(report.conditions.device("name")),
        facts = facts(report),
        cautions = cautions(report),
        overview = report.chapters.iter().map(overview).collect::<String>(),
        chapters = chapters.collect::<Result<String>>()?,
    ))
}

fn facts(Report { conditions, commands, .. }: &Report) -> String {
    facts_html(&[
        ("Device", conditions.device("name").into()),
        ("Driver", conditions.device("driver").into()),
        ("Processor", conditions.processor.clone()),
        ("Masked", conditions.masked.join(", ")),
        ("Veduta", format!("{}, {} build", conditions.version, conditions.build)),
        ("Command", commands.join("\n")),
    ])
}

fn cautions(Report { conditions, .. }: &Report) -> String {
    let cautions = [
        (
            conditions.quick,
            "This is a quick run: it has few frames, and some frames and data sets are smaller \
             than the papers'. Claims about an absolute time are not judged on those. Quote a full \
             run.",
        ),
        (
            conditions.device["software"] == true,
            "This device draws on the CPU, so its times say little about GPUs.",
        ),
        (conditions.validation, "Validation was on, and its cost is in the times."),
        (conditions.build != "release", "This is a debug build, so CPU times are too long."),
    ];
    let due = cautions.iter().filter(|it| it.0);
    due.map(|it| format!("<p class=\"caution\">{}</p>", it.1)).collect()
}

/// A row with the paper's verdicts, counted.
fn overview(chapter: &Chapter) -> String {
    let claims = chapter.experiments.iter().flat_map(Findings::claims);
    let judged = claims.flat_map(|(findings, claim)| claim.judge(findings));
    let verdicts: Vec<_> = judged.filter(|it| !it.published).map(|it| it.verdict).collect();
    let kinds = [Verdict::Holds, Verdict::DoesNotHold, Verdict::TooClose, Verdict::NotMeasured];
    let counts = kinds.map(|kind| {
        format!("<td class=\"figure\">{}</td>", verdicts.iter().filter(|it| **it == kind).count())
    });
    let (name, title) = (escape(&chapter.paper.name), escape(&chapter.paper.title));
    format!("<tr><td><a href=\"#{name}\">{title}</a></td>{}</tr>\n", counts.concat())
}

fn chapter(chapter: &Chapter, folder: &Folder) -> Result<String> {
    let paper = chapter.paper;
    let facts = [("Paper", paper.citation.clone()), ("Its hardware", paper.hardware.clone())];
    let experiments = chapter.experiments.iter().map(|it| experiment(chapter, it, folder));
    Ok(format!(
        "<section id=\"{}\"><h2>{}</h2><dl>{}</dl>{}{}{}</section>\n",
        escape(&paper.name),
        escape(&paper.title),
        facts_html(&facts),
        tables::claims(chapter),
        tables::data(chapter),
        experiments.collect::<Result<String>>()?,
    ))
}

fn experiment(chapter: &Chapter, findings: &Findings, folder: &Folder) -> Result<String> {
    let (declared, stem) = (findings.experiment, chapter.stem(findings));
    let mut plots = String::new();
    for (declared, number) in declared.plots.iter().zip(1..) {
        let Some(svg) = plot::svg(declared, findings)? else { continue };
        write_atomically(&folder.0.join(format!("plots/{stem}-{number}.svg")), svg.as_bytes())?;
        let within = declared
            .within
            .iter()
            .map(|(axis, label)| format!("{axis}: {}", findings.caption(axis, label)));
        let caption = escape(&within.collect::<Vec<_>>().join(", "));
        let svg = svg.replacen("<svg ", "<svg role=\"img\" ", 1);
        plots += &format!("<figure>{svg}<figcaption>{caption}</figcaption></figure>");
    }
    Ok(format!(
        "<article id=\"{}\"><h3>{}</h3><p class=\"method\">{}</p>{}{}\
         <div class=\"plots\">{plots}</div>{}</article>\n",
        escape(&stem),
        escape(&declared.title),
        escape(declared.note.trim()),
        declared.tables.iter().map(|it| tables::pivot(it, findings)).collect::<String>(),
        notes_html(&notes(findings)),
        pictures::grid(findings, folder)?,
    ))
}

/// What was drawn, and whatever went wrong in it.
fn notes(findings: &Findings) -> Vec<String> {
    let runs = || findings.runs.iter();
    let data = without_repeats(runs().map(|run| {
        let label = if run.data.is_stand_in { " (stand-in)" } else { "" };
        format!("{}{label}", run.data.inputs)
    }));
    let sizes = without_repeats(runs().map(|run| format!("{} × {}", run.size[0], run.size[1])));
    let frames = runs().filter_map(|run| run.bench["frames"].as_u64()).max().filter(|it| *it > 1);
    let frames = frames.map(|count| format!(" Times are medians of {count} frames."));
    let drawn = format!(
        "Drawn: {} at {}.{}",
        data.join(", "),
        sizes.join(", "),
        frames.unwrap_or_default()
    );
    let unsupported =
        runs().flat_map(|run| &run.unsupported).map(|it| format!("Unsupported: {it}"));
    let warnings = runs().flat_map(|run| &run.warnings);
    let warnings = without_repeats(warnings).into_iter().map(|warning| {
        let of: Vec<_> = runs().filter(|run| run.warnings.contains(warning)).collect();
        match of[..] {
            [run] if !run.at.is_empty() => {
                format!("Warning for {}: {warning}", findings.experiment.describe(&run.at))
            }
            _ => format!("Warning for {} of {} runs: {warning}", of.len(), findings.runs.len()),
        }
    });
    without_repeats([drawn].into_iter().chain(unsupported).chain(warnings))
}

//! The page's tables: of claims, of data sets and of figures.

use serde_json::json;

use super::super::claim::Judgement;
use super::super::findings::{Findings, Layout, cell, number};
use super::super::paper::{At, Pivot, QUANTITY};
use super::super::quantity::Figure;
use super::super::report::Chapter;
use crate::measure::page::{escape, table_html};
use crate::measure::table::Table;

pub(super) fn claims(chapter: &Chapter) -> String {
    let claims = chapter.experiments.iter().flat_map(Findings::claims);
    let rows = claims.map(|(findings, claim)| {
        let judged = claim.judge(findings);
        let side = |published: bool| -> String {
            judged.iter().filter(|it| it.published == published).map(judgement).collect()
        };
        format!(
            "<tr><td><a href=\"#{}\">{}</a><small>{} · {}</small></td><td>{}</td><td>{}</td></tr>\n",
            escape(&chapter.stem(findings)),
            escape(&claim.text),
            escape(&claim.source),
            escape(&claim.test(findings)),
            side(true),
            side(false),
        )
    });
    let rows: String = rows.collect();
    if rows.is_empty() {
        return rows;
    }
    format!(
        "<div class=\"table\"><table class=\"claims\"><thead><tr><th>Claim</th><th>In the paper</th>\
         <th>On this device</th></tr></thead><tbody>{rows}</tbody></table></div>"
    )
}

fn judgement(Judgement { variant, published, figure, verdict }: &Judgement) -> String {
    let variant = escape(variant.as_deref().unwrap_or_default());
    let value = match (figure, published) {
        (Some(figure), true) => number(figure.value),
        (figure, _) => figure.map(with_error).unwrap_or_default(),
    };
    let class = json!(verdict);
    let verdict = if *published {
        String::new()
    } else {
        format!("<b class={class}>{}</b>", verdict.words())
    };
    format!("<div class=\"judged\"><i>{variant}</i><span>{value}</span>{verdict}</div>")
}

pub(super) fn data(chapter: &Chapter) -> String {
    let rows = chapter.data().into_iter().map(|used| {
        let declared = chapter.paper.data.iter().find(|it| Some(&it.name) == used.name.as_ref());
        let label = if used.is_stand_in { "Stand-in" } else { "Your data" };
        let credits: String = used.credits.iter().map(|credit| format!(". {credit}")).collect();
        vec![
            used.name.clone().unwrap_or_default(),
            declared.map(|it| it.original.clone()).unwrap_or_default(),
            format!("{label}: {}, with {}{credits}", used.inputs, used.holds),
        ]
    });
    let header = ["Data set", "In the paper", "Here"].map(String::from).to_vec();
    let table = table_html(&Table { header, rows: rows.collect(), text_columns: 3 });
    format!("<div class=\"data\">{table}</div>")
}

pub(super) fn pivot(pivot: &Pivot, findings: &Findings) -> String {
    let Layout { rows, columns } = findings.layout(pivot);
    let caption = match &pivot.quantities[..] {
        [only] => format!("<caption>{}</caption>", escape(&findings.caption(QUANTITY, only))),
        _ => String::new(),
    };
    let mut head = String::new();
    for depth in 0..pivot.columns.len().max(1) {
        let is_last = depth + 1 >= pivot.columns.len();
        let names =
            pivot.rows.iter().map(|axis| if is_last && axis != QUANTITY { axis } else { "" });
        head += "<tr>";
        head.extend(names.map(|name| format!("<th class=\"words\">{}</th>", escape(name))));
        let axes = &pivot.columns[..(depth + 1).min(pivot.columns.len())];
        for group in columns.chunk_by(|a, b| agree(a, b, axes)) {
            let label = axes.last().map(|axis| match findings.caption(axis, &group[0][axis]) {
                bare if bare.parse::<f64>().is_ok() => format!("{axis} {bare}"),
                label => label,
            });
            let class = if is_last { "figure" } else { "group" };
            let (span, label) = (group.len(), escape(&label.unwrap_or_default()));
            head += &format!("<th class=\"{class}\" colspan=\"{span}\">{label}</th>");
        }
        head += "</tr>";
    }
    let mut body = String::new();
    for (index, row) in rows.iter().enumerate() {
        body += "<tr>";
        for (depth, axis) in pivot.rows.iter().enumerate() {
            let is_repeat = index > 0 && agree(&rows[index - 1], row, &pivot.rows[..=depth]);
            let label = if is_repeat { String::new() } else { findings.caption(axis, &row[axis]) };
            body += &format!("<td class=\"words\">{}</td>", escape(&label));
        }
        body.extend(columns.iter().map(|column| figure(findings, &cell(pivot, row, column))));
        body += "</tr>\n";
    }
    format!(
        "<div class=\"table\"><table class=\"pivot\">{caption}<thead>{head}</thead>\
         <tbody>{body}</tbody></table></div>"
    )
}

fn agree(a: &At, b: &At, axes: &[String]) -> bool {
    axes.iter().all(|axis| a[axis] == b[axis])
}

fn figure(findings: &Findings, at: &At) -> String {
    let (class, text) = match findings.at(at) {
        Some(point) if point.is_published => {
            (" published", as_published(findings, point.figure.value))
        }
        Some(point) => ("", with_error(point.figure)),
        None if findings.is_unsupported(at) => (" absent", "unsupported".into()),
        None => (" absent", "–".into()),
    };
    format!("<td class=\"figure{class}\">{text}</td>")
}

/// A file cannot say whether the paper printed 3 or 3.0, so the other figures decide.
fn as_published(findings: &Findings, value: f64) -> String {
    let mut published = findings.points.iter().filter(|point| point.is_published);
    let has_decimals = published.any(|point| point.figure.value.fract() != 0.0);
    if has_decimals { format!("{value:?}") } else { value.to_string() }
}

fn with_error(Figure { value, error }: Figure) -> String {
    let value = number(value);
    let decimals = value.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    if error > 0.0 { format!("{value}<small> ±{error:.decimals$}</small>") } else { value }
}

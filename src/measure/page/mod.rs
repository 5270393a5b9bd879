//! The comparison as one HTML file that needs no other file and no network.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::flip::magma;
use super::report::Report;
use super::table::{self, Table};

pub(super) const BASE_STYLE: &str = include_str!("base.css");
const WIPE_SCRIPT: &str = include_str!("wipe.js");

/// The encoded pictures of one run.
pub(crate) struct Figure {
    /// An index into the report's runs.
    pub run: usize,
    pub png: Vec<u8>,
    pub flip_png: Option<Vec<u8>>,
}

/// The whole page.
pub(crate) fn html(report: &Report, figures: &[Figure]) -> String {
    let keys = report.runs.iter().take(1).flat_map(|run| run.options.keys().map(String::as_str));
    let title = escape(&keys.collect::<Vec<_>>().join(" × "));
    format!(
        include_str!("page.html"),
        title = title,
        style = [BASE_STYLE, include_str!("style.css")].concat(),
        facts = facts(report),
        runs = [table::runs(report)]
            .iter()
            .chain(&table::figures(report))
            .map(table_html)
            .collect::<String>(),
        notes = notes(report),
        figures = figures.iter().map(|figure| figure_html(report, figure)).collect::<String>(),
        reference = report.reference + 1,
        magma = magma_stops(),
        passes = passes(report),
        script = WIPE_SCRIPT,
    )
}

fn facts(report: &Report) -> String {
    let conditions = &report.conditions;
    let device = &conditions.device;
    let software = if device.software { ", software" } else { "" };
    let validation = if conditions.validation { ", validation on" } else { "" };
    let set: Vec<_> = conditions.set.iter().map(|(key, value)| format!("{key}={value}")).collect();
    facts_html(&[
        ("Input", conditions.inputs.join(", ")),
        ("Set", set.join("  ")),
        ("Device", format!("{}, {}{software}", device.name, device.driver)),
        ("Masked", conditions.masked.join(", ")),
        ("Veduta", format!("{}, {} build{validation}", report.version, report.build)),
    ])
}

/// The entries of a `dl`, without those that are empty.
pub(super) fn facts_html(facts: &[(&str, String)]) -> String {
    let given = facts.iter().filter(|(_, text)| !text.is_empty());
    given.map(|(name, text)| format!("<dt>{name}</dt><dd>{}</dd>", escape(text))).collect()
}

fn notes(report: &Report) -> String {
    let mut notes = table::notes(report);
    for (run, number) in report.runs.iter().zip(1..) {
        notes.extend(run.warnings.iter().map(|warning| format!("Run {number}: {warning}")));
    }
    notes_html(&notes)
}

pub(super) fn notes_html(notes: &[String]) -> String {
    notes.iter().map(|note| format!("<p class=\"note\">{}</p>", escape(note))).collect()
}

fn passes(report: &Report) -> String {
    let tables: String = table::passes(report).iter().map(table_html).collect();
    if tables.is_empty() { tables } else { format!("<h2>Passes</h2>{tables}") }
}

pub(super) fn table_html(table: &Table) -> String {
    let line = |tag: &str, cells: &[String]| {
        let cells = cells.iter().enumerate().map(|(column, cell)| {
            let class = if column < table.text_columns { "words" } else { "figure" };
            format!("<{tag} class=\"{class}\">{}</{tag}>", escape(cell))
        });
        format!("<tr>{}</tr>\n", cells.collect::<String>())
    };
    let header = line("th", &table.header);
    let rows: String = table.rows.iter().map(|row| line("td", row)).collect();
    format!(
        "<div class=\"table\"><table><thead>{header}</thead><tbody>{rows}</tbody></table></div>"
    )
}

fn figure_html(report: &Report, figure: &Figure) -> String {
    let run = &report.runs[figure.run];
    let name = escape(&format!("{} · {}", figure.run + 1, run.label));
    let [width, height] = run.size;
    let image = |class: &str, name: &str, png: &[u8], caption: &str| {
        format!(
            "<figure><img class=\"{class}\" alt=\"{name}\" width=\"{width}\" height=\"{height}\" \
             src=\"data:image/png;base64,{}\"><figcaption>{caption}</figcaption></figure>",
            BASE64_STANDARD.encode(png)
        )
    };
    let errors = run.compared.as_ref().and_then(|found| found.flip_mean.zip(found.flip_max));
    let beside = match figure.flip_png.as_ref().zip(errors) {
        Some((png, (mean, max))) => {
            let caption = format!("FLIP: mean {mean:.5}, largest {max:.3}");
            image("flip", &format!("FLIP of {name}"), png, &caption)
        }
        None if figure.run == report.reference => "<p class=\"blank\">The reference</p>".to_owned(),
        None => "<p class=\"blank\">No FLIP: its size is not the reference's</p>".to_owned(),
    };
    let picture = image("picture", &name, &figure.png, &format!("{name} · {width} × {height}"));
    format!("<div class=\"pair\">{picture}{beside}</div>\n")
}

/// The error maps' colours as the stops of a CSS gradient.
fn magma_stops() -> String {
    let stops = magma().into_iter().step_by(15);
    let stops = stops.map(|[red, green, blue]| format!("#{red:02x}{green:02x}{blue:02x}"));
    stops.collect::<Vec<_>>().join(",")
}

/// Makes text safe between tags and inside quoted attributes.
pub(super) fn escape(text: &str) -> String {
    quick_xml::escape::escape(text).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_a_cell_is_shown_and_not_obeyed() {
        let rows = vec![vec!["<b>\"R&D\"</b>".to_owned()]];
        let html = table_html(&Table { header: vec!["run".to_owned()], rows, text_columns: 1 });
        assert!(html.contains(">&lt;b&gt;&quot;R&amp;D&quot;&lt;/b&gt;</td>"), "{html}");
    }
}

//! Plots as SVG. Values are on logarithmic scales, where equal ratios are equal slopes.

use plotters::prelude::*;

use super::findings::{Findings, number};
use super::paper::{At, Plot, QUANTITY, with};
use crate::error::{Error, Result};

const SIZE_PX: (u32, u32) = (620, 380);
const FONT: (&str, u32) = ("sans-serif", 16);
/// Okabe and Ito's colours, which stay apart for the colour-blind.
const COLORS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(220, 208, 46),
];
const PUBLISHED: [RGBColor; 2] = [RGBColor(70, 70, 70), RGBColor(160, 160, 160)];
const RULE: RGBColor = RGBColor(232, 230, 225);
const LEGEND_PX: u32 = 150;

struct Series {
    label: String,
    color: RGBColor,
    /// Along the two [`Scale`]s.
    points: Vec<(f64, f64)>,
}

/// A side of the plot: its title, its extent, and its labelled places.
struct Scale {
    title: String,
    extent: std::ops::Range<f64>,
    ticks: Vec<(f64, String)>,
}

/// `None` if there is nothing to plot.
pub(super) fn svg(plot: &Plot, findings: &Findings) -> Result<Option<String>> {
    let is_scatter = findings.experiment.quantity(&plot.x).is_some();
    let steps = if is_scatter { Vec::new() } else { findings.labels(&plot.x) };
    let value = |at: &At, name: &str| Some(findings.at(&with(at, QUANTITY, name))?.figure.value);
    let (mut all, mut colors, mut greys) =
        (Vec::new(), COLORS.iter().cycle(), PUBLISHED.iter().cycle());
    for label in findings.labels(&plot.series) {
        let at = with(&plot.within, &plot.series, &label);
        let points: Vec<_> = if is_scatter {
            value(&at, &plot.x).zip(value(&at, &plot.y)).into_iter().collect()
        } else {
            let step = |(label, x): (&String, u32)| {
                Some((x.into(), value(&with(&at, &plot.x, label), &plot.y)?))
            };
            steps.iter().zip(0..).filter_map(step).collect()
        };
        let color = if findings.is_published(&at) { greys.next() } else { colors.next() };
        all.push(Series { label, color: *color.unwrap_or(&BLACK), points });
    }
    all.retain(|series| !series.points.is_empty());
    if all.is_empty() {
        return Ok(None);
    }
    let y = Scale::fit(findings.caption(QUANTITY, &plot.y), &mut all, |point| &mut point.1);
    let x = if is_scatter {
        Scale::fit(findings.caption(QUANTITY, &plot.x), &mut all, |point| &mut point.0)
    } else {
        let ticks = (0..).map(f64::from).zip(steps.iter().cloned()).collect();
        let is_reduced = findings.runs.iter().any(|run| run.is_reduced);
        let title =
            format!("{}{}", plot.x, if is_reduced { " (ours from a quick run)" } else { "" });
        Scale { title, extent: -0.3..steps.len() as f64 - 0.7, ticks }
    };
    let mut svg = String::new();
    draw(&mut svg, &all, &x, &y).map_err(|cause| Error::new(format!("cannot plot: {cause}")))?;
    Ok(Some(svg))
}

impl Scale {
    /// Moves the points onto it. It is linear only if a value is not above 0.
    fn fit(title: String, all: &mut [Series], side: fn(&mut (f64, f64)) -> &mut f64) -> Self {
        let mut values: Vec<_> = all.iter_mut().flat_map(|it| &mut it.points).map(side).collect();
        let least = values.iter().fold(f64::INFINITY, |least, it| least.min(**it));
        let most = values.iter().fold(f64::NEG_INFINITY, |most, it| most.max(**it));
        let label = |value: f64| number(value).parse::<f64>().unwrap_or(value).to_string();
        if least <= 0.0 {
            let span = if most > least { most - least } else { 1.0 };
            let power = 10_f64.powf((span / 5.0).log10().floor());
            let fits = |step: &f64| span / step <= 6.0;
            let step =
                [1.0, 2.0, 5.0].map(|it| it * power).into_iter().find(fits).unwrap_or(10.0 * power);
            let extent = least - 0.08 * span..least + 1.1 * span;
            let places = (0..8).map(|at| ((least / step).floor() + f64::from(at)) * step);
            let ticks = places.filter(|it| extent.contains(it)).map(|it| (it, label(it))).collect();
            return Self { title, extent, ticks };
        }
        values.iter_mut().for_each(|value| **value = value.log10());
        let (least, most) = (least.log10(), most.log10());
        let margin = (0.08 * (most - least)).max((0.5 - (most - least)) / 2.0);
        let extent = least - margin..most + margin;
        let factors: &[f64] = match extent.end - extent.start {
            ..1.0 => &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
            ..3.0 => &[1.0, 2.0, 5.0],
            _ => &[1.0],
        };
        let powers = extent.start.floor() as i32..=extent.end.ceil() as i32;
        let places = powers.flat_map(|power| factors.iter().map(move |it| it * 10_f64.powi(power)));
        let ticks = places.map(|it| (it.log10(), label(it))).filter(|it| extent.contains(&it.0));
        Self { title, ticks: ticks.collect(), extent }
    }
}

fn draw(
    svg: &mut String,
    all: &[Series],
    x: &Scale,
    y: &Scale,
) -> std::result::Result<(), Box<dyn std::error::Error>> {
    use plotters::style::text_anchor::{HPos, Pos, VPos};
    let sheet = SVGBackend::with_string(svg, SIZE_PX).into_drawing_area();
    sheet.fill(&WHITE)?;
    let mut builder = ChartBuilder::on(&sheet);
    builder.margin_top(40).margin_left(56).margin_bottom(56).margin_right(LEGEND_PX);
    let mut chart = builder.build_cartesian_2d(x.extent.clone(), y.extent.clone())?;
    let write = |text: &str, at_px: (i32, i32), across| {
        let style = TextStyle::from(FONT.into_font()).pos(Pos::new(across, VPos::Center));
        sheet.draw_text(text, &style, at_px)
    };
    for (place, label) in &y.ticks {
        let ends = [(x.extent.start, *place), (x.extent.end, *place)];
        chart.draw_series(LineSeries::new(ends, RULE))?;
        let (left, height) = chart.backend_coord(&ends[0]);
        write(label, (left - 8, height), HPos::Right)?;
    }
    for (place, label) in &x.ticks {
        let ends = [(*place, y.extent.start), (*place, y.extent.end)];
        chart.draw_series(LineSeries::new(ends, RULE))?;
        let (along, bottom) = chart.backend_coord(&ends[0]);
        write(label, (along, bottom + 14), HPos::Center)?;
    }
    let (right, bottom) = chart.backend_coord(&(x.extent.end, y.extent.start));
    write(&y.title, (12, 18), HPos::Left)?;
    write(&x.title, ((56 + right) / 2, bottom + 38), HPos::Center)?;
    for (Series { label, color, points }, row) in all.iter().zip(0..) {
        chart.draw_series(LineSeries::new(points.iter().copied(), color.stroke_width(2)))?;
        chart.draw_series(points.iter().map(|&point| Circle::new(point, 4, color.filled())))?;
        let height = 50 + 22 * row;
        sheet.draw(&Circle::new((right + 18, height), 5, color.filled()))?;
        write(label, (right + 29, height), HPos::Left)?;
    }
    Ok(sheet.present()?)
}

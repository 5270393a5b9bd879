//! The rules of a paper's file that its types do not keep. An error is the cause.

use super::paper::{At, Claim, Experiment, Paper, Plot, Published, QUANTITY, VARIANT};
use crate::measure::benchmark::MAX_FRAMES;
use crate::measure::sweep::MAX_RUNS;
use crate::scene::spelling;

type Checked = Result<(), String>;

pub(super) fn paper(paper: &Paper) -> Checked {
    distinct("data set", paper.data.iter().map(|it| it.name.clone()))?;
    distinct("experiment", paper.experiments.iter().map(|it| it.name.clone()))?;
    let data: Vec<_> = paper.data.iter().map(|it| it.name.clone()).collect();
    paper.experiments.iter().try_for_each(|it| {
        experiment(it, &data).map_err(|cause| format!("experiment `{}`: {cause}", it.name))
    })
}

fn experiment(it: &Experiment, data: &[String]) -> Checked {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-_".contains(letter);
    if it.name.is_empty() || !it.name.chars().all(is_plain) {
        return Err("its name becomes that of files: use letters, digits, - and _".into());
    }
    axes(it, data)?;
    method(it)?;
    distinct("quantity", it.labels(QUANTITY))?;
    it.quantities.iter().try_for_each(|quantity| quantity.check())?;
    for figures in &it.published {
        published(it, figures).map_err(|cause| format!("published figures: {cause}"))?;
    }
    for table in &it.tables {
        table.quantities.iter().try_for_each(|name| known(QUANTITY, name, &it.labels(QUANTITY)))?;
        let mut placed: Vec<_> = table.rows.iter().chain(&table.columns).cloned().collect();
        if table.quantities.len() == 1 && !placed.iter().any(|axis| axis == QUANTITY) {
            placed.push(QUANTITY.into());
        }
        covers(it, placed).map_err(|cause| format!("a table: {cause}"))?;
    }
    for drawn in &it.plots {
        plot(it, drawn).map_err(|cause| format!("a plot: {cause}"))?;
    }
    if let Some(grid) = &it.pictures {
        place(it, &grid.within)?;
        if !(1..=12).contains(&grid.columns) {
            return Err("pictures.columns is from 1 to 12".into());
        }
    }
    it.claims.iter().try_for_each(|made| {
        claim(it, made).map_err(|cause| format!("the claim \"{}\": {cause}", made.text))
    })
}

fn axes(it: &Experiment, data: &[String]) -> Checked {
    distinct("axis", axis_names(it))?;
    let mut runs = 1_usize;
    for axis in &it.axes {
        let (name, cases) = (&axis.name, axis.cases());
        if cases.is_empty() || cases.len() != axis.values.len() + axis.cases.len() {
            return Err(format!("the axis `{name}` needs either `key` and `values`, or `cases`"));
        }
        if cases.iter().any(|case| case.label.is_empty()) {
            return Err(format!("a case of `{name}` has no label"));
        }
        distinct(name, it.labels(name))?;
        runs = runs.saturating_mul(cases.len());
    }
    if runs > MAX_RUNS {
        return Err(format!("it has {runs} runs; the most is {MAX_RUNS}"));
    }
    let cases = it.axes.iter().flat_map(|axis| &axis.cases).chain([&it.all]);
    cases.flat_map(|case| &case.data).try_for_each(|name| known("data set", name, data))
}

fn method(it: &Experiment) -> Checked {
    let method = &it.method;
    if !(1..=MAX_FRAMES).contains(&method.frames.into()) {
        return Err(format!("method.frames is from 1 to {MAX_FRAMES}"));
    }
    if !(method.quick_scale > 0.0 && method.quick_scale <= 1.0) {
        return Err("method.quick_scale is above 0 and at most 1".into());
    }
    let names: Vec<_> = it.axes.iter().map(|axis| axis.name.clone()).collect();
    let named = method.apart.iter().chain(method.flip_against.keys());
    named.into_iter().try_for_each(|axis| known("axis", axis, &names))?;
    distinct("axis", method.apart.clone())?;
    place(it, &method.flip_against)?;
    match method.apart.iter().find(|axis| method.flip_against.contains_key(*axis)) {
        Some(axis) => Err(format!("pictures cannot be compared across `{axis}`, which is apart")),
        None => Ok(()),
    }
}

fn published(it: &Experiment, published: &Published) -> Checked {
    let Published { at, over, values, figures } = published;
    if at.get(VARIANT).is_none_or(|label| it.labels(VARIANT).contains(label)) {
        return Err(format!("`at` needs a `{VARIANT}` of their own, such as \"paper\""));
    }
    let named = figures.keys().take(1).map(|_| QUANTITY.into());
    covers(it, at.keys().chain(over).cloned().chain(named).collect())?;
    let due = if figures.is_empty() || !over.is_empty() { it.combinations(over).len() } else { 0 };
    if values.len() != due {
        return Err(format!("expected {due} `values`, found {}", values.len()));
    }
    published.places(it).iter().try_for_each(|(at, value)| match value.is_finite() {
        true => place(it, at),
        false => Err(format!("{value} is no figure")),
    })
}

fn plot(it: &Experiment, Plot { x, y, series, within }: &Plot) -> Checked {
    known(QUANTITY, y, &it.labels(QUANTITY))?;
    place(it, within)?;
    let along = if it.quantity(x).is_some() { None } else { Some(x) };
    let placed = within.keys().chain(along).chain([series]).cloned();
    covers(it, placed.chain([QUANTITY.into()]).collect())
}

fn claim(it: &Experiment, claim: &Claim) -> Checked {
    [&claim.within, &claim.of, &claim.over].into_iter().try_for_each(|at| place(it, at))?;
    if !claim.within.contains_key(QUANTITY) && !claim.of.contains_key(QUANTITY) {
        return Err(format!("`where` or `of` must name a {QUANTITY}"));
    }
    if !claim.over.is_empty() && !claim.of.keys().eq(claim.over.keys()) {
        return Err("`of` and `over` must name the same axes".into());
    }
    if [claim.at_least, claim.at_most, claim.stated].iter().flatten().any(|it| !it.is_finite()) {
        return Err("its numbers must be finite".into());
    }
    match (claim.at_least, claim.at_most) {
        (None, None) => Err("it needs `at_least` or `at_most`".into()),
        (Some(least), Some(most)) if least > most => Err("`at_least` is above `at_most`".into()),
        _ => Ok(()),
    }
}

fn axis_names(it: &Experiment) -> Vec<String> {
    it.axes.iter().map(|axis| axis.name.clone()).chain([QUANTITY.into()]).collect()
}

/// That each axis is there once, so that one place means one figure.
fn covers(it: &Experiment, placed: Vec<String>) -> Checked {
    let names = axis_names(it);
    placed.iter().try_for_each(|axis| known("axis", axis, &names))?;
    if let Some(axis) = names.iter().find(|axis| !placed.contains(axis)) {
        return Err(format!("the axis `{axis}` has no place"));
    }
    distinct("axis", placed)
}

fn place(it: &Experiment, at: &At) -> Checked {
    at.iter().try_for_each(|(axis, label)| {
        known("axis", axis, &axis_names(it))?;
        let mut labels = it.labels(axis);
        if axis == VARIANT {
            labels.extend(it.published.iter().filter_map(|it| it.at.get(VARIANT).cloned()));
        }
        known(axis, label, &labels)
    })
}

pub(super) fn known(what: &str, name: &str, names: &[String]) -> Checked {
    let names: Vec<_> = names.iter().map(String::as_str).collect();
    if names.contains(&name) { Ok(()) } else { Err(spelling::unknown(what, name, &names)) }
}

/// Without regard to case, as some file systems have none.
pub(super) fn distinct(what: &str, names: impl IntoIterator<Item = String>) -> Checked {
    let mut seen = std::collections::HashSet::new();
    match names.into_iter().find(|name| !seen.insert(name.to_lowercase())) {
        Some(name) => Err(format!("the {what} `{name}` is there twice")),
        None => Ok(()),
    }
}

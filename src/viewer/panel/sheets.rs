//! Editing the road style and the scenario: a control for each value that their files have.

use egui::Ui;
use toml_edit::{Item, TableLike, Value};

use super::{Document, Outcome, widgets};
use crate::scene::Origin;
use crate::scene::toml;
use crate::viewer::navigation::rounded;
use crate::viewer::sheet::Sheet;

/// The numbers that run from 0 to 1.
const SHARES: [&str; 7] =
    ["range", "fade_in", "fade_out", "lod", "border", "opacity", "tunnel_opacity"];

pub(super) fn show(
    ui: &mut Ui,
    document: &mut Document,
    key: &'static str,
    origin: Option<Origin>,
) -> Outcome {
    let Some(origin) = origin else {
        ui.label("The scene has no scenario.");
        return ui
            .button("Start from `distance`")
            .clicked()
            .then(|| document.set_text(key, "distance"));
    };
    let open = document.sheets.iter().position(|sheet| sheet.key == key);
    let viewed = document.viewed.take().filter(|it| it.0 == document.revision && it.1.key == key);
    let known = open.map(|at| document.sheets.remove(at)).or(viewed.map(|it| it.1));
    let mut sheet = match known.map_or_else(|| Sheet::open(key, origin), Ok) {
        Ok(sheet) => sheet,
        Err(error) => return Some(Err(error)),
    };
    ui.weak("Saving the scene saves this too: into its own file, or a new one if it is built in.");
    if show_table(ui, sheet.text.as_table_mut()) {
        return Some(document.apply(sheet));
    }
    match open {
        Some(_) => document.sheets.push(sheet),
        None => document.viewed = Some((document.revision, sheet)),
    }
    None
}

/// Each returns whether it was changed.
fn show_table(ui: &mut Ui, table: &mut dyn TableLike) -> bool {
    let mut has_changed = false;
    for (key, item) in table.iter_mut().filter(|it| it.0.get() != "format") {
        let key = key.get();
        has_changed |= ui.push_id(key, |ui| show_item(ui, key, item)).inner;
    }
    has_changed
}

fn show_item(ui: &mut Ui, key: &str, item: &mut Item) -> bool {
    let mut tables: Vec<&mut dyn TableLike> = match item {
        Item::Table(table) => vec![table],
        Item::Value(Value::InlineTable(table)) => vec![table],
        Item::ArrayOfTables(tables) => tables.iter_mut().map(|it| it as _).collect(),
        Item::Value(value)
            if value.as_array().is_none_or(|it| !it.iter().any(Value::is_inline_table)) =>
        {
            return widgets::row(ui, key, "", |ui| show_value(ui, key, value));
        }
        Item::Value(Value::Array(items)) => {
            items.iter_mut().filter_map(|it| Some(it.as_inline_table_mut()? as _)).collect()
        }
        _ => return false,
    };
    let list = ui.collapsing(key, |ui| {
        let mut has_changed = false;
        for (number, table) in tables.iter_mut().enumerate() {
            (number > 0).then(|| ui.separator());
            has_changed |=
                ui.push_id(number, |ui| show_table(ui, *table) | show_addition(ui, *table)).inner;
        }
        has_changed
    });
    list.body_returned.unwrap_or_default()
}

/// A field for a key that the table does not have yet.
fn show_addition(ui: &mut Ui, table: &mut dyn TableLike) -> bool {
    let typed = widgets::row(ui, "add KEY=VALUE", "An empty value removes the key", |ui| {
        widgets::text(ui, "")
    });
    let Some((key, value)) = typed.as_deref().and_then(|it| it.split_once('=')) else {
        return false;
    };
    match value.trim() {
        "" => _ = table.remove(key.trim()),
        value => toml::set(table, key.trim(), value.parse().unwrap_or_else(|_| value.into())),
    }
    true
}

fn show_value(ui: &mut Ui, key: &str, value: &mut Value) -> bool {
    let number = |value: &Value| value.as_float().or(value.as_integer().map(|it| it as f64));
    let range = if SHARES.contains(&key) { 0.0..=1.0 } else { -1e9..=1e9 };
    let old = number(value);
    let new = match (&mut *value, old) {
        (Value::Array(ends), _) if key == "range" => {
            let sliders = ui.vertical(|ui| {
                let ends = ends.iter_mut().enumerate();
                ends.fold(false, |any, (at, end)| {
                    any | ui.push_id(at, |ui| show_value(ui, key, end)).inner
                })
            });
            return sliders.inner;
        }
        (_, Some(old)) => widgets::number(ui, old, range, false).map(|it| rounded(it, 3).into()),
        (Value::Boolean(old), _) => {
            let mut flag = *old.value();
            ui.checkbox(&mut flag, "").changed().then(|| flag.into())
        }
        (Value::String(old), _) => {
            widgets::color(ui, old.value()).or(widgets::text(ui, old.value())).map(Value::from)
        }
        (other, _) => widgets::text(ui, other.to_string().trim())
            .map(|it| it.parse().unwrap_or_else(|_| it.into())),
    };
    new.map(|new| toml::replace(value, new)).is_some()
}

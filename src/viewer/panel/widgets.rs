//! A control for each kind of value. Each gives the new value, if the user has changed it.

use std::ops::RangeInclusive;

use egui::{Color32, ComboBox, DragValue, Slider, TextEdit, Ui};
use serde_json::{Value as Json, json};

use super::text_of;
use crate::scene::{Color, Declaration, Kind};

const NAME_WIDTH: f32 = 118.0;

pub(super) fn row<T>(ui: &mut Ui, name: &str, hint: &str, control: impl FnOnce(&mut Ui) -> T) -> T {
    let row = ui.horizontal(|ui| {
        let layout = egui::Layout::left_to_right(egui::Align::Center);
        ui.allocate_ui_with_layout(egui::vec2(NAME_WIDTH, 18.0), layout, |ui| {
            ui.set_width(NAME_WIDTH);
            let label = ui.add(egui::Label::new(name).truncate());
            (!hint.is_empty()).then(|| label.on_hover_text(hint));
        });
        control(ui)
    });
    row.inner
}

/// As after `--set`.
pub(super) fn of_option(ui: &mut Ui, option: &Declaration, value: &Json) -> Option<String> {
    let (shown, names) = (text_of(value), option.choices.iter().map(|it| (it.name, it.doc)));
    let names = option.is_optional.then_some(("auto", "")).into_iter().chain(names);
    match (option.kind, option.is_list, value) {
        (Kind::Choice, true, Json::Array(items)) => several(ui, option, items),
        (Kind::Flag, false, &Json::Bool(mut flag)) => {
            ui.checkbox(&mut flag, "").changed().then(|| flag.to_string())
        }
        (Kind::Flag, false, _) => choice(ui, &shown, names.chain([("true", ""), ("false", "")])),
        (Kind::Choice, false, _) => choice(ui, &shown, names),
        (Kind::Style, false, _) => {
            let menu =
                ui.menu_button("⏷", |ui| names.filter(|it| ui.button(it.0).clicked()).last());
            let chosen = menu.inner.flatten().map(|it| it.0.to_owned());
            chosen.or(text(ui, &shown))
        }
        (Kind::Integer | Kind::Number, false, Json::Number(old)) => {
            let [least, most] = option.range.unwrap_or([f64::MIN, f64::MAX]);
            number(ui, old.as_f64()?, least..=most, option.kind == Kind::Integer)
                .map(|it| it.to_string())
        }
        (Kind::Color, false, Json::String(old)) => color(ui, old).or(text(ui, old)),
        _ => text(ui, &shown),
    }
}

pub(super) fn number(
    ui: &mut Ui,
    mut value: f64,
    range: RangeInclusive<f64>,
    is_whole: bool,
) -> Option<f64> {
    let span = range.end() - range.start();
    ui.spacing_mut().slider_width = 95.0;
    let response = if span <= 720.0 {
        let slider = Slider::new(&mut value, range).clamping(egui::SliderClamping::Edits);
        ui.add(if is_whole {
            slider.step_by(1.0).fixed_decimals(0)
        } else {
            slider.max_decimals(3)
        })
    } else {
        let (speed, decimals) = (0.01 * value.abs().max(1.0), if is_whole { 0 } else { 3 });
        ui.add(
            DragValue::new(&mut value)
                .range(range)
                .clamp_existing_to_range(false)
                .speed(speed)
                .max_decimals(decimals),
        )
    };
    response.changed().then_some(value)
}

pub(super) fn color(ui: &mut Ui, old: &str) -> Option<String> {
    let [red, green, blue, alpha] = Color::parse(old)?.0;
    let mut color = Color32::from_rgba_unmultiplied(red, green, blue, alpha);
    ui.color_edit_button_srgba(&mut color)
        .changed()
        .then(|| Color(color.to_srgba_unmultiplied()).to_string())
}

/// It counts once the user has left the field, since half a value is seldom one.
pub(super) fn text(ui: &mut Ui, old: &str) -> Option<String> {
    let id = ui.id().with("text");
    let mut typed =
        ui.data_mut(|it| it.remove_temp::<String>(id)).unwrap_or_else(|| old.to_owned());
    let field =
        ui.add(TextEdit::singleline(&mut typed).id(id).desired_width(ui.available_width() - 8.0));
    if field.has_focus() {
        ui.data_mut(|it| it.insert_temp(id, typed.clone()));
    }
    let is_cancelled = ui.input(|it| it.key_pressed(egui::Key::Escape));
    (field.lost_focus() && !is_cancelled && typed != old).then_some(typed)
}

/// Each choice is a name and what it means.
pub(super) fn choice<'a>(
    ui: &mut Ui,
    old: &str,
    choices: impl Iterator<Item = (&'a str, &'a str)>,
) -> Option<String> {
    let list = ComboBox::from_id_salt("choice").selected_text(old).width(140.0).show_ui(ui, |ui| {
        let chosen = choices.filter(|&(name, doc)| {
            let item = ui.selectable_label(name == old, name);
            if doc.is_empty() { item } else { item.on_hover_text(doc) }.clicked()
        });
        chosen.last().map(|it| it.0.to_owned())
    });
    list.inner.flatten()
}

fn several(ui: &mut Ui, option: &Declaration, items: &[Json]) -> Option<String> {
    let (mut kept, mut has_changed) = (Vec::new(), false);
    ui.horizontal_wrapped(|ui| {
        for choice in &option.choices {
            let mut is_on = items.contains(&json!(choice.name));
            has_changed |= ui.toggle_value(&mut is_on, choice.name).changed();
            kept.extend(is_on.then_some(choice.name));
        }
    });
    has_changed.then(|| json!(kept).to_string())
}

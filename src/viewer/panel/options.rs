//! Every option, from its declaration; and the one in which two variants differ.

use egui::{Key, TextEdit, Ui};

use super::{Document, Outcome, Panel, text_of, widgets};
use crate::scene::{Declaration, Kind};

impl Panel {
    pub(super) fn show_filter(&mut self, ui: &mut Ui, document: &mut Document) -> Outcome {
        let field = TextEdit::singleline(&mut self.filter)
            .hint_text("Find an option, or type KEY=VALUE (/)");
        let field = ui.add(field.desired_width(f32::INFINITY));
        if std::mem::take(&mut self.is_finding) {
            field.request_focus();
        }
        let is_entered = field.lost_focus() && ui.input(|it| it.key_pressed(Key::Enter));
        let (key, value) = self.filter.split_once('=').filter(|_| is_entered)?;
        Some(document.set_text(key, value))
    }

    pub(super) fn show_options(&self, ui: &mut Ui, document: &mut Document) -> Outcome {
        let wanted = self.filter.split('=').next().unwrap_or_default().trim().to_lowercase();
        let values = document.still().unwrap_or_else(|_| document.scene().clone()).values();
        let rows: Vec<_> =
            self.declarations.iter().zip(values).filter(|it| it.0.key.contains(&wanted)).collect();
        let top_group =
            |option: &Declaration| option.key.split_once('.').map_or("scene", |it| it.0);
        let mut outcome = None;
        for group in rows.chunk_by(|a, b| top_group(a.0) == top_group(b.0)) {
            let name = top_group(group[0].0);
            let header =
                egui::CollapsingHeader::new(name).open((!wanted.is_empty()).then_some(true));
            header.default_open(name == "camera").show(ui, |ui| {
                for (option, (key, value)) in group {
                    if let Some(text) = show_row(ui, option, value) {
                        outcome = Some(document.set_text(key, &text));
                    }
                }
            });
        }
        outcome
    }

    pub(super) fn show_comparison(&mut self, ui: &mut Ui, document: &mut Document) -> Outcome {
        ui.label("Two values of one option, on either side of a divider that can be dragged.");
        let chosen = self.variant.as_ref().map(|it| it.0.clone());
        egui::ComboBox::from_id_salt("varied")
            .width(250.0)
            .height(500.0)
            .selected_text(chosen.as_deref().unwrap_or("off"))
            .show_ui(ui, |ui| {
                if ui.selectable_label(chosen.is_none(), "off").clicked() {
                    self.variant = None;
                }
                // Techniques and variants first.
                let (choices, rest): (Vec<_>, Vec<_>) =
                    self.declarations.iter().partition(|it| it.kind == Kind::Choice);
                for option in choices.into_iter().chain(rest) {
                    if ui
                        .selectable_label(chosen.as_deref() == Some(option.key), option.key)
                        .clicked()
                    {
                        let own = text_of(&document.scene().get(option.key).unwrap_or_default());
                        let other = option.choices.iter().find(|it| it.name != own);
                        self.variant =
                            Some((option.key.into(), other.map_or(own, |it| it.name.into())));
                    }
                }
            });
        let (key, right) = self.variant.as_mut()?;
        let option = self.declarations.iter().find(|it| it.key == key)?;
        let (mut other, mut outcome) = (document.scene().clone(), None);
        // A value that is wrong is reported when the frame is ordered.
        let _ = other.set(key, right);
        for (name, is_left) in [("Left", true), ("Right", false)] {
            let value =
                if is_left { document.scene() } else { &other }.get(key).unwrap_or_default();
            ui.strong(name);
            match ui.push_id(name, |ui| show_row(ui, option, &value)).inner {
                Some(text) if is_left => outcome = Some(document.set_text(key, &text)),
                Some(text) => *right = text,
                None => {}
            }
        }
        outcome
    }
}

/// Returns its new value, as after `--set`.
fn show_row(ui: &mut Ui, option: &Declaration, value: &serde_json::Value) -> Option<String> {
    let name = option.key.split_once('.').map_or(option.key, |it| it.1);
    let row = ui.push_id(option.key, |ui| {
        widgets::row(ui, name, &format!("{}\n\n{}", option.key, option.doc), |ui| {
            let is_default = *value == option.default;
            let reset = ui
                .add_visible(!is_default, egui::Button::new("↺").small())
                .on_hover_text("Back to the default");
            let changed = widgets::of_option(ui, option, value);
            reset.clicked().then(|| text_of(&option.default)).or(changed)
        })
    });
    row.inner
}

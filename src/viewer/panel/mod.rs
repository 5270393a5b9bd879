//! The panel at the side, one file a tab.

mod options;
mod profile;
mod sheets;
mod widgets;

use egui::{FontData, FontFamily, Ui};
use serde_json::Value as Json;

use super::document::Document;
use super::sheet::{SCENARIO, STYLE};
use crate::Timings;
use crate::error::Result;
use crate::scene::toml;
use crate::scene::{Declaration, Scene};
pub(super) use profile::times;

pub(super) const WIDTH: f32 = 360.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tab {
    Options,
    Style,
    Transition,
    Compare,
    Profile,
}

const TABS: [(Tab, &str); 5] = [
    (Tab::Options, "Options"),
    (Tab::Style, "Style"),
    (Tab::Transition, "Transition"),
    (Tab::Compare, "Compare"),
    (Tab::Profile, "Profile"),
];

pub(super) struct Panel {
    pub is_shown: bool,
    pub shows_flame_graph: bool,
    /// Of the frame graph, to be shown in place of the picture.
    pub image: Option<String>,
    tab: Tab,
    declarations: Vec<Declaration>,
    filter: String,
    /// Whether the filter is to get the keyboard.
    is_finding: bool,
    /// A key, and the value that it has right of the divider.
    variant: Option<(String, String)>,
    flame_graph: puffin_egui::GlobalProfilerUi,
}

/// What is known of the last frame.
pub(super) struct Facts<'a> {
    pub timings: &'a [Timings],
    pub device: &'a str,
    pub has_terrain: bool,
    pub image_names: &'a [String],
    /// Of the frame, and of the data.
    pub warnings: [&'a [String]; 2],
}

/// What came of a change, if the user made one.
type Outcome = Option<Result<()>>;

impl Panel {
    pub fn new(context: &egui::Context, variant: Option<(String, String)>) -> Self {
        context.set_theme(egui::Theme::Light);
        // Each frame of an animation would cost a slow device more than it gives.
        context.style_mut(|style| {
            (style.animation_time, style.visuals.text_cursor.blink) = (0.0, false)
        });
        // For the names of places in other scripts.
        let mut fonts = egui::FontDefinitions::default();
        fonts
            .font_data
            .insert("DejaVu".into(), FontData::from_static(dejavu::sans::regular()).into());
        fonts.families.entry(FontFamily::Proportional).or_default().push("DejaVu".into());
        context.set_fonts(fonts);
        Self {
            is_shown: true,
            shows_flame_graph: false,
            image: None,
            tab: Tab::Options,
            declarations: Scene::declarations(),
            filter: String::new(),
            is_finding: false,
            variant,
            flame_graph: Default::default(),
        }
    }

    pub fn variant(&self) -> Option<(&str, &str)> {
        self.variant.as_ref().map(|(key, value)| (key.as_str(), value.as_str()))
    }

    pub fn find(&mut self) {
        (self.is_shown, self.tab, self.is_finding) = (true, Tab::Options, true);
        self.filter.clear();
    }

    pub fn show(&mut self, ui: &mut Ui, document: &mut Document, facts: &Facts<'_>) -> Outcome {
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            TABS.into_iter()
                .for_each(|(tab, name)| drop(ui.selectable_value(&mut self.tab, tab, name)))
        });
        ui.separator();
        let typed = if self.tab == Tab::Options { self.show_filter(ui, document) } else { None };
        let tab = egui::ScrollArea::vertical().id_salt(self.tab as u8).auto_shrink(false).show(
            ui,
            |ui| match self.tab {
                Tab::Options => {
                    show_warnings(ui, facts);
                    self.show_options(ui, document)
                }
                Tab::Style => {
                    let scene = document.scene();
                    if scene.abstraction.scenario.get().is_some() {
                        let note = "An edit makes this the road style of the whole transition, in \
                                    place of those that its styles bring.";
                        ui.colored_label(ui.visuals().warn_fg_color, note);
                    }
                    let origin = scene.road_style(facts.has_terrain).origin();
                    sheets::show(ui, document, STYLE, Some(origin))
                }
                Tab::Transition => sheets::show(
                    ui,
                    document,
                    SCENARIO,
                    document.scene().abstraction.scenario.origin(),
                ),
                Tab::Compare => self.show_comparison(ui, document),
                Tab::Profile => {
                    self.show_profile(ui, facts);
                    None
                }
            },
        );
        typed.or(tab.inner)
    }
}

fn show_warnings(ui: &mut Ui, facts: &Facts<'_>) {
    let warnings = facts.warnings.concat();
    if !warnings.is_empty() {
        let title = egui::RichText::new(format!("Warnings: {}", warnings.len()))
            .color(ui.visuals().warn_fg_color);
        let list = egui::CollapsingHeader::new(title).id_salt("warnings");
        list.show(ui, |ui| warnings.iter().for_each(|it| drop(ui.label(it))));
    }
}

/// As it would be typed after `--set`.
pub(super) fn text_of(value: &Json) -> String {
    value.as_str().map_or_else(|| toml::from_json(value).to_string(), String::from)
}

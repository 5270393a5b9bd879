//! Times, memory and the images of the frame graph.

use egui::{Align, Layout, Ui};

use super::{Facts, Panel, widgets};
use crate::Timings;
use crate::measure::table::mebibytes;

/// In a line.
pub(crate) fn times(timings: &Timings) -> String {
    let gpu = timings.gpu_ms.map(|it| format!("GPU {it:.1} ms, ")).unwrap_or_default();
    format!("{gpu}CPU {:.1} ms, {:.0} MiB", timings.cpu_ms, mebibytes(timings.gpu_bytes))
}

impl Panel {
    pub(super) fn show_profile(&mut self, ui: &mut Ui, facts: &Facts<'_>) {
        ui.weak(facts.device);
        ui.checkbox(&mut self.shows_flame_graph, "Flame graph of the frames from now on");
        let names = ["picture"].into_iter().chain(facts.image_names.iter().map(String::as_str));
        let shown = self.image.as_deref().unwrap_or("picture");
        let chosen = widgets::row(ui, "Image", "Any image of the frame graph", |ui| {
            widgets::choice(ui, shown, names.map(|it| (it, "")))
        });
        if let Some(name) = chosen {
            self.image = Some(name).filter(|it| it != "picture");
        }
        ui.weak("Of one frame at full size; `bench` gives medians.");
        for (side, timings) in facts.timings.iter().enumerate() {
            ui.separator();
            ui.strong(times(timings));
            let passes = timings.passes.iter().filter_map(|it| Some((&it.name, it.gpu_ms?)));
            let passes_header = egui::CollapsingHeader::new("Passes, ms").id_salt(("passes", side));
            passes_header.default_open(true).show(ui, |ui| show_bars(ui, passes.collect()));
            let memory = timings.memory.iter().map(|(name, bytes)| (name, mebibytes(*bytes)));
            egui::CollapsingHeader::new("Memory, MiB")
                .id_salt(("memory", side))
                .show(ui, |ui| show_bars(ui, memory.collect()));
            timings
                .counters
                .iter()
                .for_each(|it| drop(ui.label(format!("{}: {}", it.name, it.value))));
        }
    }

    pub fn show_flame_graph(&mut self, context: &egui::Context) {
        if self.shows_flame_graph {
            let panel =
                egui::TopBottomPanel::bottom("flame graph").resizable(true).default_height(330.0);
            panel.show(context, |ui| {
                ui.weak("The last frame at rest is supersampled; the times above are of the one before.");
                egui::ScrollArea::horizontal().show(ui, |ui| self.flame_graph.ui(ui))
            });
        }
    }
}

/// The largest first.
fn show_bars(ui: &mut Ui, mut rows: Vec<(&String, f64)>) {
    rows.sort_by(|a, b| b.1.total_cmp(&a.1));
    let most = rows.first().map_or(1.0, |it| it.1.max(1e-9));
    for (name, value) in rows {
        let size = egui::vec2(ui.available_width() * (value / most) as f32, 17.0);
        let bar = egui::Rect::from_min_size(ui.cursor().min, size);
        ui.painter().rect_filled(bar, 2.0, ui.visuals().selection.bg_fill.gamma_multiply(0.6));
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.monospace(format!("{value:.2}"));
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(egui::Label::new(name).truncate())
                });
            });
        });
    }
}

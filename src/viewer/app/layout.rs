//! What is where in the window. The picture fills all of it, and the panels lie on top.

use egui::{Align, Color32, Layout, Pos2, Rect, RichText, Sense, Stroke, Ui, pos2, vec2};
use glam::DVec2;

use super::{App, Dialog};
use crate::viewer::panel::{self, Facts};
use crate::viewer::tools::{self, Tool};
use crate::viewer::worker::Quality;

impl App {
    pub(super) fn show(&mut self, context: &egui::Context, size_px: [u32; 2]) {
        self.follow_keys(context);
        let area = Rect::from_min_size(
            Pos2::ZERO,
            vec2(size_px[0] as f32, size_px[1] as f32) / context.pixels_per_point(),
        );
        // Shapes are painted in order, so the picture takes its place before the panels do.
        let painter = context.layer_painter(egui::LayerId::background());
        let lags = self.latest.as_ref().is_some_and(|drawn| drawn.number < self.moved_at);
        self.stage.paint(
            &painter,
            area,
            self.navigator.as_ref().filter(|_| lags).map(|it| &it.camera),
        );
        if self.panel.is_shown {
            egui::TopBottomPanel::top("tools")
                .show(context, |ui| ui.horizontal_wrapped(|ui| self.show_tools(ui)));
            let side = egui::SidePanel::right("panel").default_width(panel::WIDTH).min_width(260.0);
            side.show(context, |ui| self.show_panel(ui));
            self.panel.show_flame_graph(context);
        }
        let revision = self.document.revision;
        egui::CentralPanel::default().frame(egui::Frame::NONE).show(context, |ui| {
            self.follow_pointer(&ui.interact(
                ui.max_rect(),
                "map".into(),
                Sense::CLICK | Sense::DRAG,
            ));
            self.show_route_start(ui);
            if let Some(captions) = self.captions() {
                self.stage.show_divider(ui, area, captions);
            }
            self.show_messages(context, ui.max_rect());
        });
        self.show_picked(context);
        self.show_dialog(context);
        if revision != self.document.revision {
            context.request_repaint();
        }
    }

    fn show_tools(&mut self, ui: &mut Ui) {
        for ((tool, name, usage), key) in Tool::ALL.into_iter().zip(1..) {
            if ui
                .selectable_label(self.tool == tool, name)
                .on_hover_text(format!("{usage} ({key})"))
                .clicked()
            {
                self.choose(tool);
            }
        }
        ui.separator();
        self.wants_screenshot |= ui.button("Screenshot").clicked();
        if ui.button("Keyframe").on_hover_text("Add this view to the camera path (K)").clicked() {
            self.add_keyframe();
        }
        if let Some([mut time_s, duration_s]) = self.document.times_s()
            && ui.add(egui::Slider::new(&mut time_s, 0.0..=duration_s).suffix(" s")).changed()
        {
            let moved = self.document.go_to(time_s);
            self.report(moved);
        }
        if ui.button("Save").on_hover_text(self.document.path.display().to_string()).clicked() {
            self.save();
        }
        let mut name = self.document.path.display().to_string();
        if !self.document.is_on_disk
            && ui.add(egui::TextEdit::singleline(&mut name).desired_width(110.0)).changed()
        {
            self.document.path = name.into();
        }
        if ui.button("Help").clicked() {
            self.dialog = Some(Dialog::Help);
        }
    }

    fn show_panel(&mut self, ui: &mut Ui) {
        let drawn = self.latest.as_deref();
        let facts = Facts {
            timings: &self.timings,
            device: &self.device,
            has_terrain: drawn.is_some_and(|it| it.relief.is_some()),
            image_names: drawn.map_or(&[], |it| &it.image_names),
            warnings: [drawn.map_or(&[], |it| &it.warnings), &self.data_warnings],
        };
        if let Some(outcome) = self.panel.show(ui, &mut self.document, &facts) {
            self.report(outcome);
        }
    }

    /// For each side of the divider, if there is one.
    fn captions(&self) -> Option<[String; 2]> {
        let ((key, _), (job, ..)) = self.panel.variant().zip(self.ordered.as_ref())?;
        Some([0, 1].map(|side| {
            let value = job.scenes.get(side).and_then(|it| it.get(key)).unwrap_or_default();
            let times = self.timings.get(side).map(panel::times).unwrap_or_default();
            format!("{key} = {}\n{times}", panel::text_of(&value))
        }))
    }

    fn show_route_start(&self, ui: &Ui) {
        let Some((place, navigator)) = self.route_start.as_ref().zip(self.navigator.as_ref())
        else {
            return;
        };
        let (camera, place) =
            (&navigator.camera, [0, 1].map(|at| place[at].as_f64().unwrap_or_default()));
        let point_m = navigator.projection.project(DVec2::from(place));
        let height_m = navigator.relief.as_ref().map_or(0.0, |it| it.height_at(point_m));
        let projected = camera
            .project((point_m - camera.center_m).extend(height_m - camera.center_height_m))
            .as_vec3();
        let center =
            pos2(projected.x, projected.y) / (projected.z.max(1e-6) * ui.pixels_per_point());
        ui.painter().circle(
            center,
            6.0,
            Color32::from_rgb(224, 58, 30),
            Stroke::new(2.0_f32, Color32::WHITE),
        );
    }

    fn show_picked(&mut self, context: &egui::Context) {
        let (px, Some(picked)) = &self.picked else { return };
        let mut is_highlighted =
            tools::items_of(&self.document, picked.highlight.0).contains(&picked.highlight.1);
        let place = pos2(px.x as f32, px.y as f32) / context.pixels_per_point() + vec2(12.0, 12.0);
        let card = egui::Area::new("picked".into()).fixed_pos(place).show(context, |ui| {
            let card = egui::Frame::popup(ui.style()).show(ui, |ui| {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                ui.strong(picked.name.as_deref().unwrap_or("Unnamed"));
                ui.label(&picked.class);
                ui.weak(&picked.identity);
                ui.checkbox(&mut is_highlighted, "Highlight (H)").changed()
            });
            card.inner
        });
        if card.inner {
            self.toggle_highlight();
        }
    }

    /// Errors show even while the panels are hidden.
    fn show_messages(&self, context: &egui::Context, free: Rect) {
        let drawn = self.latest.as_deref();
        let shader_errors = drawn.map_or(&[][..], |it| &it.shader_errors);
        let refusal = self.notice.iter().filter(|it| it.1).map(|it| &it.0);
        let errors: Vec<_> = refusal
            .chain(self.failure.iter().map(|it| &it.1))
            .chain(shader_errors.iter().take(2))
            .collect();
        if errors.is_empty() && !self.panel.is_shown && drawn.is_some() {
            return;
        }
        let corner =
            egui::Area::new("messages".into()).pivot(egui::Align2::LEFT_BOTTOM).interactable(false);
        corner.fixed_pos(free.left_bottom() + vec2(8.0, -8.0)).show(context, |ui| {
            ui.set_max_width((free.width() - 30.0).clamp(100.0, 720.0));
            egui::Frame::popup(ui.style()).show(ui, |ui| {
                for error in errors {
                    let lines: Vec<_> = error.lines().take(6).collect();
                    ui.label(
                        RichText::new(lines.join("\n"))
                            .monospace()
                            .color(ui.visuals().error_fg_color),
                    );
                }
                if !shader_errors.is_empty() {
                    ui.label("The last shaders that compiled are in use.");
                }
                self.notice.iter().filter(|it| !it.1).for_each(|it| drop(ui.label(&it.0)));
                ui.with_layout(Layout::top_down(Align::Min), |ui| self.show_status(ui));
                // The panel covers those on the picture.
                drawn.iter().flat_map(|it| &it.credits).for_each(|it| drop(ui.weak(it)));
            });
        });
    }

    fn show_status(&self, ui: &mut Ui) {
        let is_draft = self.latest.as_ref().is_some_and(|it| it.quality == Quality::Draft);
        match (self.activity(), crate::progress::latest()) {
            (Some(_), Some((label, Some(share)))) => {
                _ = ui.add(egui::ProgressBar::new(share).text(label).desired_width(260.0))
            }
            (Some(_), Some((label, None))) => _ = ui.label(format!("{label}…")),
            (Some(activity), None) => {
                _ = ui.label(format!("{activity}…{}", if is_draft { " (draft)" } else { "" }))
            }
            (None, _) => {
                let usage = Tool::ALL.iter().find(|it| it.0 == self.tool).map_or("", |it| it.2);
                let times = self.timings.first().map(panel::times).unwrap_or_default();
                ui.label(format!("{usage}.   {times}   F1:\u{a0}help"));
            }
        }
    }
}

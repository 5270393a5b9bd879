//! The help, and the questions that the viewer asks.

use std::path::PathBuf;

use egui::{Key, Ui};

use super::input::HELP;
use super::{App, Dialog};
use crate::formats::has_extension;

impl App {
    pub(super) fn show_dialog(&mut self, context: &egui::Context) {
        let dropped = context.input(|it| {
            Vec::from_iter(it.raw.dropped_files.iter().filter_map(|it| it.path.clone()))
        });
        // The files of one drop may come one by one.
        match &mut self.dialog {
            _ if dropped.is_empty() => {}
            Some(Dialog::Dropped(paths)) => paths.extend(dropped),
            dialog => *dialog = Some(Dialog::Dropped(dropped)),
        }
        let Some(dialog) = self.dialog.take() else { return };
        let modal = egui::Modal::new("dialog".into()).show(context, |ui| match &dialog {
            Dialog::Help => show_help(ui),
            Dialog::Quit => self.ask_about_saving(ui),
            Dialog::Dropped(paths) => self.ask_about_files(ui, paths),
        });
        if !modal.inner && !modal.should_close() {
            self.dialog = Some(dialog);
        }
    }

    /// Each returns whether it is answered.
    fn ask_about_saving(&mut self, ui: &mut Ui) -> bool {
        ui.label(format!("Save the changes to {}?", self.document.path.display()));
        let answer = choose(
            ui,
            &[("Save (Enter)", Key::Enter), ("Discard (D)", Key::D), ("Cancel", Key::Escape)],
        );
        self.is_finished = answer == Some(1) || (answer == Some(0) && self.save());
        answer.is_some()
    }

    fn ask_about_files(&mut self, ui: &mut Ui, paths: &[PathBuf]) -> bool {
        let is_scene = |path: &PathBuf| has_extension(path, "toml");
        let mut paths = paths.to_vec();
        paths.sort_by_key(|path| !is_scene(path));
        paths.iter().for_each(|path| drop(ui.monospace(path.display().to_string())));
        let mut answers = vec![("Cancel", Key::Escape), ("Open (Enter)", Key::Enter)];
        if !is_scene(&paths[0]) {
            answers.push(("Add to this map (A)", Key::A));
        } else if self.document.has_unsaved_work() {
            ui.label(format!("The changes to {} will be lost.", self.document.path.display()));
        }
        let answer = choose(ui, &answers);
        if let Some(answer @ 1..) = answer {
            let opened = self.open(&paths, answer == 2);
            self.report(opened);
        }
        answer.is_some()
    }
}

fn show_help(ui: &mut Ui) -> bool {
    ui.heading("Veduta");
    egui::Grid::new("help").striped(true).show(ui, |ui| {
        for (keys, action) in HELP {
            ui.strong(keys);
            ui.label(action);
            ui.end_row();
        }
    });
    ui.label(
        "Drop files on the window to open them. Scenes, styles and shaders reload when saved.",
    );
    choose(ui, &[("Close", Key::F1)]).is_some()
}

fn choose(ui: &mut Ui, answers: &[(&str, Key)]) -> Option<usize> {
    ui.add_space(6.0);
    let row = ui.horizontal(|ui| {
        let mut is_chosen = |&(name, key): &(&str, Key)| {
            ui.button(name).clicked() || ui.input(|it| it.key_pressed(key))
        };
        Vec::from_iter(answers.iter().map(&mut is_chosen))
    });
    row.inner.into_iter().position(|it| it)
}

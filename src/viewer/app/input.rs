//! The mouse and the keys.

use egui::{Key, Modifiers, PointerButton, Pos2, Response};
use glam::{DVec2, dvec2};
use serde_json::json;

use super::{App, Dialog};
use crate::viewer::tools::{self, Tool};
use crate::viewer::worker::Order;

type Action = fn(&mut App);

const DEGREES_PER_POINT: f64 = 0.3;
/// Scrolling this far doubles the scale.
const POINTS_PER_DOUBLING: f64 = 140.0;
/// What one press of a key does: a share of the height, degrees, and a factor.
const KEY_PAN: f64 = 0.08;
const KEY_TURN_DEG: f64 = 5.0;
const KEY_ZOOM: f64 = 1.25;

pub(super) const HELP: [(&str, &str); 14] = [
    ("Drag, or the arrows", "Pan"),
    ("Right-drag or Ctrl-drag, or Shift and the arrows", "Turn and tilt"),
    ("Wheel or pinch, or + and -", "Zoom"),
    ("Home", "Show all of the data"),
    ("1 to 5", "Inspect, route, style lens, line lens, region"),
    ("H", "Highlight what was clicked"),
    ("Backspace", "Remove the last route"),
    ("/", "Find an option, or type KEY=VALUE"),
    ("Space", "Hide or show the panels"),
    ("K", "Add a camera keyframe"),
    ("P", "Save a screenshot"),
    ("Ctrl+S", "Save the scene"),
    ("F1 or ?", "This help"),
    ("Ctrl+Q", "Quit"),
];

impl App {
    pub(super) fn follow_pointer(&mut self, map: &Response) {
        let scale = map.ctx.pixels_per_point();
        let px_of = |place: Pos2| dvec2((place.x * scale).into(), (place.y * scale).into());
        let (modifiers, pointer, scroll, pinch) = map.ctx.input(|it| {
            (it.modifiers, it.pointer.latest_pos(), it.raw_scroll_delta.y, it.zoom_delta())
        });
        let Some(pointer) = pointer else { return };
        let (px, drag) = (px_of(pointer), map.drag_delta());
        if drag != egui::Vec2::ZERO {
            if map.dragged_by(PointerButton::Secondary) || modifiers.ctrl {
                self.navigate(|it| {
                    it.orbit(
                        f64::from(drag.x) * DEGREES_PER_POINT,
                        f64::from(-drag.y) * DEGREES_PER_POINT,
                    )
                });
            } else {
                self.navigate(|it| it.pan(px_of(pointer - drag), px));
            }
        }
        // With Ctrl, egui makes a pinch of the wheel.
        let scroll = if modifiers.command { 0.0 } else { scroll };
        let factor = f64::from(pinch) * (f64::from(scroll) / POINTS_PER_DOUBLING).exp2();
        if map.hovered() && factor != 1.0 {
            self.navigate(|it| it.zoom(px, factor));
        }
        let has_moved = map.ctx.input(|it| it.pointer.delta() != egui::Vec2::ZERO);
        if let Some(navigator) =
            self.navigator.as_ref().filter(|_| map.hovered() && has_moved && !map.dragged())
        {
            let followed = self.tool.follow(&mut self.document, navigator, px);
            followed.err().into_iter().for_each(|error| self.report(Err(error)));
        }
        if map.clicked() {
            self.click(px);
        }
    }

    fn click(&mut self, px: DVec2) {
        match self.tool {
            Tool::Inspect => {
                self.picked = (px, None);
                self.worker.order(Order::Pick(px));
            }
            Tool::Route => {
                let Some(place) = self.navigator.as_ref().and_then(|it| it.place_at(px)) else {
                    return;
                };
                let Some(start) = self.route_start.take() else {
                    return self.route_start = Some(place);
                };
                let added = tools::toggle(
                    &mut self.document,
                    "routes",
                    &json!({ "from": start, "to": place }),
                );
                self.report(added);
            }
            _ => self.tool = Tool::Inspect,
        }
    }

    pub(super) fn follow_keys(&mut self, context: &egui::Context) {
        let with =
            |modifiers, key| context.input_mut(|it| it.count_and_consume_key(modifiers, key));
        if with(Modifiers::COMMAND, Key::S) > 0 {
            self.save();
        }
        if with(Modifiers::COMMAND, Key::Q) > 0 {
            self.ask_to_quit();
        }
        if context.wants_keyboard_input() || self.dialog.is_some() {
            return;
        }
        let presses = |key| with(Modifiers::NONE, key);
        let way = |modifiers| {
            let [right, left, down, up] =
                [Key::ArrowRight, Key::ArrowLeft, Key::ArrowDown, Key::ArrowUp]
                    .map(|it| with(modifiers, it) as f64);
            dvec2(right - left, down - up)
        };
        let (turn, pan) = (way(Modifiers::SHIFT) * KEY_TURN_DEG, way(Modifiers::NONE) * KEY_PAN);
        let zooms = (presses(Key::Plus) + presses(Key::Equals)) as f64 - presses(Key::Minus) as f64;
        if turn != DVec2::ZERO || pan != DVec2::ZERO || zooms != 0.0 {
            self.navigate(|it| {
                let size_px = it.camera.size();
                it.orbit(turn.x, -turn.y);
                it.pan(size_px / 2.0 + pan * size_px.y, size_px / 2.0);
                it.zoom(size_px / 2.0, KEY_ZOOM.powf(zooms));
            });
        }
        let digits = [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5];
        for ((tool, ..), _) in Tool::ALL.into_iter().zip(digits).filter(|it| presses(it.1) > 0) {
            self.choose(tool);
        }
        let actions: [(Key, Action); 10] = [
            (Key::Home, Self::show_everything),
            (Key::H, Self::toggle_highlight),
            (Key::K, Self::add_keyframe),
            (Key::Backspace, Self::remove_last_route),
            (Key::P, |app| app.wants_screenshot = true),
            (Key::Space, |app| app.panel.is_shown ^= true),
            (Key::Slash, |app| app.panel.find()),
            (Key::F1, |app| app.dialog = Some(Dialog::Help)),
            (Key::Questionmark, |app| app.dialog = Some(Dialog::Help)),
            (Key::Escape, |app| {
                (app.tool, app.route_start, app.picked.1) = (Tool::Inspect, None, None)
            }),
        ];
        for (key, action) in actions {
            (0..presses(key)).for_each(|_| action(self));
        }
    }
}

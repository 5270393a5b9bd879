//! The picture in the window: moved ahead to where the camera is by now, and split by a divider.

use egui::epaint::{Mesh, Vertex};
use egui::{
    Align2, Color32, ColorImage, FontId, Painter, Pos2, Rect, Sense, Stroke, TextureHandle,
    TextureId, Ui, pos2, vec2,
};
use glam::DVec2;

use crate::Picture;
use crate::camera::Camera;

/// A picture that lags behind the camera is laid on the ground as a grid of this many squares a side.
const GRID: u32 = 24;

pub(super) struct Stage {
    /// For each side of the divider.
    textures: Vec<TextureHandle>,
    /// The one that they were drawn with, unless they are no views of the map.
    camera: Option<Camera>,
    /// What lies round a picture that no longer fills the window.
    rim: Color32,
    /// As a share of the width.
    divider: f32,
}

impl Stage {
    pub fn new() -> Self {
        Self { textures: Vec::new(), camera: None, rim: Color32::TRANSPARENT, divider: 0.5 }
    }

    pub fn set(&mut self, context: &egui::Context, pictures: &[Picture], camera: Option<Camera>) {
        let image = |it: &Picture| {
            ColorImage::from_rgba_unmultiplied([it.width as usize, it.height as usize], &it.rgba)
        };
        let images: Vec<_> = pictures.iter().map(image).collect();
        self.rim = images.first().map_or(self.rim, |image| image.pixels[0]);
        self.textures = images
            .into_iter()
            .map(|it| context.load_texture("picture", it, Default::default()))
            .collect();
        self.camera = camera;
    }

    /// `ahead` is the camera by now, if the user has moved it since.
    pub fn paint(&self, painter: &Painter, area: Rect, ahead: Option<&Camera>) {
        let split = area.split_left_right_at_fraction(self.divider);
        let clips = if self.textures.len() == 2 { [split.0, split.1] } else { [area; 2] };
        for (texture, clip) in self.textures.iter().zip(clips) {
            let painter = painter.with_clip_rect(clip);
            if let Some((drawn, ahead)) = self.camera.as_ref().zip(ahead) {
                painter.rect_filled(area, 0.0, self.rim);
                painter.add(warped(texture.id(), area, drawn, ahead));
            } else {
                // An image of the frame graph may have another shape than the window.
                let size = texture.size_vec2() * (area.size() / texture.size_vec2()).min_elem();
                let place = if self.camera.is_some() {
                    area
                } else {
                    Rect::from_center_size(area.center(), size)
                };
                painter.image(
                    texture.id(),
                    place,
                    Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)),
                    Color32::WHITE,
                );
            }
        }
    }

    /// With a caption for each side.
    pub fn show_divider(&mut self, ui: &Ui, area: Rect, captions: [String; 2]) {
        let x = area.min.x + self.divider * area.width();
        let grip = ui.interact(
            Rect::from_x_y_ranges(x - 9.0..=x + 9.0, area.y_range()),
            ui.id().with("divider"),
            Sense::drag(),
        );
        if let Some(pointer) =
            grip.on_hover_cursor(egui::CursorIcon::ResizeHorizontal).interact_pointer_pos()
        {
            self.divider = ((pointer.x - area.min.x) / area.width()).clamp(0.01, 0.99);
        }
        let (painter, dark) = (ui.painter(), Color32::from_black_alpha(190));
        painter.vline(x, area.y_range(), Stroke::new(4.0_f32, dark));
        painter.vline(x, area.y_range(), Stroke::new(2.0_f32, Color32::WHITE));
        painter.circle(pos2(x, area.center().y), 9.0, Color32::WHITE, Stroke::new(1.5_f32, dark));
        for (caption, (side, align)) in
            captions.into_iter().zip([(-1.0, Align2::RIGHT_TOP), (1.0, Align2::LEFT_TOP)])
        {
            let text = painter.layout_no_wrap(caption, FontId::proportional(14.0), Color32::WHITE);
            let place =
                align.anchor_size(pos2(x + 14.0 * side, ui.max_rect().min.y + 14.0), text.size());
            painter.rect_filled(place.expand2(vec2(6.0, 4.0)), 4.0, dark);
            painter.galley(place.min, text, Color32::WHITE);
        }
    }
}

/// Takes all of the picture to lie on level ground, which is near enough until the next one comes.
fn warped(texture: TextureId, area: Rect, drawn: &Camera, ahead: &Camera) -> Mesh {
    let (mut mesh, ground_from_px) =
        (Mesh::with_texture(texture), drawn.px_from_ground().inverse());
    let mut is_seen = Vec::new();
    for at in 0..(GRID + 1) * (GRID + 1) {
        let uv = DVec2::new((at % (GRID + 1)).into(), (at / (GRID + 1)).into()) / f64::from(GRID);
        let ground = ground_from_px * (uv * drawn.size()).extend(1.0);
        let point_m = ground.truncate() / ground.z.max(1e-3) + drawn.center_m - ahead.center_m;
        let projected =
            ahead.project(point_m.extend(drawn.center_height_m - ahead.center_height_m));
        is_seen.push(ground.z > 1e-3 && projected.z > 0.05);
        let share = (projected.truncate() / projected.z.max(0.05) / ahead.size()).as_vec2();
        let pos = area.min + area.size() * vec2(share.x, share.y);
        mesh.vertices.push(Vertex {
            pos,
            uv: pos2(uv.x as f32, uv.y as f32),
            color: Color32::WHITE,
        });
    }
    for first in (0..GRID * GRID).map(|square| square + square / GRID) {
        let [a, b, c, d] = [first, first + 1, first + GRID + 1, first + GRID + 2];
        if [a, b, c, d].iter().all(|&corner| is_seen[corner as usize]) {
            mesh.indices.extend([a, b, c, b, d, c]);
        }
    }
    mesh
}

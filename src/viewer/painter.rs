//! From egui's shapes and textures to the window.

use std::collections::HashMap;
use std::sync::Arc;

use egui::epaint::{ImageDelta, Primitive};
use egui::{ColorImage, ImageData, TextureId};
use winit::window::Window;

use crate::GpuOptions;
use crate::error::Result;
use crate::gpu::{Batch, Format, Image, ImageDesc, Presenter, Vertex};

pub(super) struct Painter {
    /// With their texels, as frames in flight may be reading an image that egui changes a part of.
    textures: HashMap<TextureId, (Arc<ColorImage>, Arc<Image>)>,
    presenter: Presenter,
}

impl Painter {
    pub fn new(options: &GpuOptions, window: &Arc<Window>) -> Result<Self> {
        Ok(Self { textures: HashMap::new(), presenter: Presenter::new(options, window)? })
    }

    pub fn largest_side_px(&self) -> usize {
        self.presenter.gpu.limits().image_side_px as usize
    }

    /// False if it must be painted again.
    pub fn paint(
        &mut self,
        context: &egui::Context,
        output: egui::FullOutput,
        size_px: [u32; 2],
    ) -> Result<bool> {
        for (id, delta) in output.textures_delta.set {
            self.update(id, delta)?;
        }
        let scale = output.pixels_per_point;
        let clip_from_points =
            2.0 * scale * egui::vec2(1.0 / size_px[0] as f32, 1.0 / size_px[1] as f32);
        let (mut vertices, mut batches) = (Vec::new(), Vec::new());
        for clipped in context.tessellate(output.shapes, scale) {
            let Primitive::Mesh(mesh) = clipped.primitive else { continue };
            let Some((_, texture)) = self.textures.get(&mesh.texture_id) else { continue };
            let first = vertices.len() as u32;
            vertices.extend(mesh.indices.iter().map(|&index| {
                let vertex = mesh.vertices[index as usize];
                let place = vertex.pos.to_vec2() * clip_from_points - egui::Vec2::ONE;
                Vertex { place: place.into(), uv: vertex.uv.into(), color: vertex.color.to_array() }
            }));
            let corners = [clipped.clip_rect.min, clipped.clip_rect.max];
            let clip_px =
                corners.map(|it| [it.x, it.y].map(|points| (points * scale).round() as u32));
            batches.push(Batch {
                vertices: first..vertices.len() as u32,
                texture: Arc::clone(texture),
                clip_px,
            });
        }
        self.textures.retain(|id, _| !output.textures_delta.free.contains(id));
        self.presenter.present(&vertices, batches)
    }

    fn update(&mut self, id: TextureId, delta: ImageDelta) -> Result<()> {
        let ImageData::Color(mut texels) = delta.image;
        if let Some(([x, y], (mut whole, _))) = delta.pos.zip(self.textures.remove(&id)) {
            let (width, pixels) = (whole.width(), &mut Arc::make_mut(&mut whole).pixels);
            for (row, y) in texels.pixels.chunks(texels.width().max(1)).zip(y..) {
                pixels[y * width + x..][..row.len()].copy_from_slice(row);
            }
            texels = whole;
        }
        let desc = ImageDesc::new(texels.size.map(|side| side as u32), Format::Rgba8Unorm);
        let image = self.presenter.gpu.upload_image("window.texture", desc, texels.as_raw())?;
        self.textures.insert(id, (texels, image));
        Ok(())
    }

    pub fn close(self) -> Result<()> {
        drop(self.textures);
        self.presenter.close()
    }
}

//! The textures that run along roads, as one mipmapped array.

use std::sync::Arc;

use glam::Vec4;
use image::imageops::{FilterType, resize};
use image::{Rgba, Rgba32FImage};

use crate::error::Result;
use crate::gpu::{Format, Gpu, Image, ImageDesc};
use crate::picture::{linear_from_srgb, srgb_from_linear};
use crate::scene::Texture;

/// Larger textures are scaled down to this.
const LARGEST_PX: [u32; 2] = [1024, 256];

/// One layer for each texture, or a single blank one if there are none.
pub(super) fn upload_patterns(gpu: &Gpu, textures: &[Arc<Texture>]) -> Result<Arc<Image>> {
    let mut layers: Vec<_> = textures.iter().map(|texture| premultiplied(texture)).collect();
    if layers.is_empty() {
        layers.push(Rgba32FImage::new(1, 1));
    }
    let size_px = [0, 1].map(|axis| {
        let sides = layers.iter().map(|layer| <[u32; 2]>::from(layer.dimensions())[axis]);
        sides.fold(1, u32::max).next_power_of_two().min(LARGEST_PX[axis])
    });
    let mip_levels = size_px[0].max(size_px[1]).ilog2() + 1;
    let mut texels = Vec::new();
    for level in 0..mip_levels {
        let [width, height] = size_px.map(|side| (side >> level).max(1));
        for layer in &mut layers {
            *layer = resize(layer, width, height, FilterType::Triangle);
            texels.extend(
                layer.pixels().flat_map(|texel| srgb_from_linear(Vec4::from_array(texel.0))),
            );
        }
    }
    let desc = ImageDesc::new(size_px, Format::Rgba8Srgb).layered(layers.len() as u32);
    gpu.upload_image("roads.textures", ImageDesc { mip_levels, ..desc }, &texels)
}

/// Filtering is only right on linear, premultiplied colour.
fn premultiplied(texture: &Texture) -> Rgba32FImage {
    Rgba32FImage::from_fn(texture.image.width(), texture.image.height(), |x, y| {
        let color = linear_from_srgb(texture.image.get_pixel(x, y).0);
        Rgba((color.truncate() * color.w).extend(color.w).to_array())
    })
}

//! The textures that run along and across roads, as mipmapped arrays.

use std::sync::Arc;

use glam::Vec4;
use half::f16;
use image::imageops::{FilterType, resize};
use image::{Rgba, Rgba32FImage};

use crate::error::Result;
use crate::gpu::{Format, Gpu, Image, ImageDesc};
use crate::scene::Texture;
use crate::srgb::{linear_from_srgb, srgb_from_linear};

/// Larger textures are scaled down to this.
const LARGEST_PX: [u32; 2] = [1024, 256];
/// From a road's centre line to its edge.
const PROFILE_PX: u32 = 2048;
/// Borders go in steps of half a percent.
const PROFILES: u32 = 201;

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

/// The style texture of the deferred lines (their section 4 and Figure 9), as `composite.glsl` lays
/// it out. The paper's has a colour for each class; ours has the share of fill for each width of
/// border, since colours and borders change from pixel to pixel with the level of detail.
pub(super) fn upload_profiles(gpu: &Gpu) -> Result<Arc<Image>> {
    let mip_levels = PROFILE_PX.ilog2() + 1;
    let mut texels = Vec::new();
    for width in (0..mip_levels).map(|mip| (PROFILE_PX >> mip) as usize) {
        for profile in 0..PROFILES {
            let fill = (1.0 - profile as f32 / (PROFILES - 1) as f32) * width as f32;
            let start = texels.len();
            texels.resize(start + fill as usize, f16::ONE);
            texels.push(f16::from_f32(fill.fract()));
            texels.resize(start + width, f16::ZERO);
        }
    }
    let desc = ImageDesc::new([PROFILE_PX, 1], Format::R16Float).layered(PROFILES);
    gpu.upload_image(
        "roads.style-texture",
        ImageDesc { mip_levels, ..desc },
        bytemuck::cast_slice(&texels),
    )
}

/// Filtering is only right on linear, premultiplied colour.
fn premultiplied(texture: &Texture) -> Rgba32FImage {
    Rgba32FImage::from_fn(texture.image.width(), texture.image.height(), |x, y| {
        let color = linear_from_srgb(texture.image.get_pixel(x, y).0);
        Rgba((color.truncate() * color.w).extend(color.w).to_array())
    })
}

//! The terrain's heights, slopes and imagery on the GPU.

use std::sync::Arc;

use glam::{UVec2, Vec2, Vec4};
use half::f16;
use rayon::prelude::*;

use crate::error::Result;
use crate::gpu::{Format, Gpu, Image, ImageDesc};
use crate::srgb::{linear_from_srgb, srgb_from_linear};
use crate::world::{Imagery, Terrain};

/// Well within what 16 bits hold.
const STEEPEST: f32 = 1e3;

pub(super) fn upload_heights(gpu: &Gpu, terrain: &Terrain) -> Result<Arc<Image>> {
    let desc = ImageDesc::new(terrain.size.into(), Format::R32Float);
    gpu.upload_image("terrain.heights", desc, bytemuck::cast_slice(&terrain.heights_m))
}

/// The slope that a tenth of the terrain is steeper than, from a sample of it.
pub(super) fn steep_slope(terrain: &Terrain) -> f32 {
    let step = (terrain.size / 64).max(UVec2::ONE);
    let places = (0..64 * 64)
        .map(|at| UVec2::new(at % 64, at / 64) * step)
        .filter(|place| place.cmplt(terrain.size).all());
    let mut slopes: Vec<_> = places.map(|place| slope_at(terrain, place).length()).collect();
    let rank = slopes.len() * 9 / 10;
    *slopes.select_nth_unstable_by(rank, f32::total_cmp).1
}

fn slope_at(terrain: &Terrain, place: UVec2) -> Vec2 {
    let along = |axis: UVec2| {
        let (before, after) = (place.saturating_sub(axis), (place + axis).min(terrain.size - 1));
        let run_m = (after - before).element_sum() as f32 * terrain.cell_m as f32;
        ((terrain.sample_m(after) - terrain.sample_m(before)) / run_m).clamp(-STEEPEST, STEEPEST)
    };
    Vec2::new(along(UVec2::X), along(UVec2::Y))
}

pub(super) fn upload_slopes(gpu: &Gpu, terrain: &Terrain) -> Result<Arc<Image>> {
    let slope = |place| slope_at(terrain, place);
    let coded = |slope: Vec2| [f16::from_f32(slope.x), f16::from_f32(slope.y)];
    upload_with_mips(gpu, "terrain.slopes", terrain.size, Format::Rg16Float, slope, coded)
}

pub(super) fn upload_imagery(gpu: &Gpu, Imagery { image, .. }: &Imagery) -> Result<Arc<Image>> {
    let premultiplied = |place: UVec2| -> Vec4 {
        let color = linear_from_srgb(image.get_pixel(place.x, place.y).0);
        (color.truncate() * color.w).extend(color.w)
    };
    let size = image.dimensions().into();
    upload_with_mips(
        gpu,
        "terrain.imagery",
        size,
        Format::Rgba8Srgb,
        premultiplied,
        srgb_from_linear,
    )
}

pub(super) fn upload_with_mips<Value, Texel>(
    gpu: &Gpu,
    name: &str,
    mut size: UVec2,
    format: Format,
    value_at: impl Fn(UVec2) -> Value + Sync,
    code: impl Fn(Value) -> Texel + Sync,
) -> Result<Arc<Image>>
where
    Value: Copy + Send + Sync + std::ops::Add<Output = Value> + std::ops::Mul<f32, Output = Value>,
    Texel: bytemuck::Pod + Send,
{
    puffin::profile_function!(name);
    let desc = ImageDesc {
        mip_levels: size.max_element().ilog2() + 1,
        ..ImageDesc::new(size.into(), format)
    };
    let places = |size: UVec2| {
        (0..size.element_product())
            .into_par_iter()
            .map(move |at| UVec2::new(at % size.x, at / size.x))
    };
    let mut values: Vec<Value> = places(size).map(&value_at).collect();
    let mut texels = Vec::with_capacity(desc.bytes() as usize / size_of::<Texel>());
    for _ in 0..desc.mip_levels {
        texels.par_extend(values.par_iter().map(|&value| code(value)));
        let half = (size / 2).max(UVec2::ONE);
        // An odd side does not halve, so each texel is interpolated at its own centre.
        let halved = places(half).map(|place| {
            let center =
                ((place.as_vec2() + 0.5) * size.as_vec2() / half.as_vec2() - 0.5).max(Vec2::ZERO);
            let (low, share) = (center.as_uvec2(), center.fract());
            let high = (low + 1).min(size - 1);
            let row = |y: u32| {
                values[(y * size.x + low.x) as usize] * (1.0 - share.x)
                    + values[(y * size.x + high.x) as usize] * share.x
            };
            row(low.y) * (1.0 - share.y) + row(high.y) * share.y
        });
        (values, size) = (halved.collect(), half);
    }
    gpu.upload_image(name, desc, bytemuck::cast_slice(&texels))
}

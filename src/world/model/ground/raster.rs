//! Draws a model's ground from above, as heights and as a picture.

use std::sync::Arc;

use glam::{DVec2, DVec3, UVec2, Vec3};
use image::{Rgba, RgbaImage};

use super::Ground;
use crate::plane;
use crate::scene::ModelClass as Class;
use crate::world::model::shard::{self, Shard};
use crate::world::{Imagery, Terrain};

/// Along the longer side.
const CELLS: [f64; 2] = [128.0, 2048.0];
const PIXELS: [f64; 2] = [256.0, Terrain::MOST_SAMPLES as f64 - 1.0];
const CELLS_PER_TRIANGLE_SIDE: f64 = 3.0;
/// Ground at exactly 0 m would be taken for sea.
const DRY_M: f32 = 1e-4;

/// Ground without relief is level, at 0.
pub(super) fn heights(ground: &Ground, [low_m, high_m]: [DVec2; 2]) -> Terrain {
    let mut sizes: Vec<_> = ground.walked().map(|(_, it)| (it.area_m2().sqrt(), 1.0)).collect();
    let side_m = shard::quantile(&mut sizes, 0.5).unwrap_or(f64::MAX);
    let is_level =
        ground.levels_m[1] - ground.levels_m[0] <= super::LEAST_RELIEF_M * ground.scale.metre_m;
    let longest_m = (high_m - low_m).max_element().max(ground.scale.grain_m);
    let cells = if is_level { 0.0 } else { longest_m / side_m * CELLS_PER_TRIANGLE_SIDE };
    let cell_m = longest_m / cells.clamp(CELLS[0], CELLS[1]).round();
    let size = ((high_m - low_m) / cell_m).ceil().as_uvec2().max(UVec2::ONE) + 1;
    let mut found = vec![(0, f32::NAN); size.element_product() as usize];
    for (class, shard) in ground.walked().filter(|_| !is_level) {
        // Water hides its bed. The top of a wood and a road on a viaduct are not the ground.
        let rank = match class {
            Class::Water | Class::Terrain => 2,
            _ => 1,
        };
        let corners_m = DVec3::from(shard.points.map(|point| point.z));
        fill(shard.points.map(|it| (it.truncate() - low_m) / cell_m), size, |at, weights| {
            let (own, height_m) = (&mut found[at], weights.dot(corners_m) as f32);
            if rank > own.0 || rank == own.0 && (height_m > own.1) == (rank == 2) {
                *own = (rank, height_m);
            }
        });
    }
    let heights_m = found.into_iter().map(|it| it.1).collect();
    let mut terrain = Terrain { origin_m: low_m, cell_m, size, heights_m };
    terrain.fill_voids();
    let unknown_m = if is_level { 0.0 } else { ground.levels_m[0] as f32 };
    for height_m in &mut terrain.heights_m {
        let known_m = if height_m.is_nan() { unknown_m } else { *height_m };
        *height_m = if known_m == 0.0 { DRY_M } else { known_m };
    }
    terrain
}

/// About as fine as the textures, and clear where there are none.
pub(super) fn picture(mut shards: Vec<&Shard>, images: &[Arc<RgbaImage>]) -> Imagery {
    let corners: Vec<_> = shards.iter().flat_map(|it| it.points.map(DVec3::truncate)).collect();
    let [low_m, high_m] = plane::bounds(&corners);
    let texels = |shard: &Shard| {
        let ([a, b, c], image) = (shard.paint.uvs, &images[shard.paint.texture? as usize]);
        let share = f64::from((b - a).perp_dot(c - a).abs()) / 2.0;
        Some(share * f64::from(image.width()) * f64::from(image.height()))
    };
    let area_m2: f64 = shards.iter().map(|shard| shard.area().z.abs()).sum();
    let texels_per_m = (shards.iter().filter_map(|it| texels(it)).sum::<f64>() / area_m2).sqrt();
    let longest_m = (high_m - low_m).max_element();
    let pixel_m = longest_m / (longest_m * texels_per_m).clamp(PIXELS[0], PIXELS[1]).round();
    let size = ((high_m - low_m) / pixel_m - 1e-6).ceil().as_uvec2().max(UVec2::ONE);
    // Where textures are finer than the picture, several samples a pixel keep them from sparkling.
    let steps = (texels_per_m * pixel_m).round().clamp(1.0, 3.0) as u32;

    let top_m = low_m.y + f64::from(size.y) * pixel_m;
    let in_pixels = |point: DVec3| DVec2::new(point.x - low_m.x, top_m - point.y) / pixel_m - 0.5;
    let height_m = |shard: &Shard| shard.points.iter().map(|point| point.z).sum::<f64>();
    shards.sort_by(|a, b| height_m(a).total_cmp(&height_m(b)));
    let mut image = RgbaImage::new(size.x, size.y);
    for shard in shards {
        let corners = shard.points.map(in_pixels);
        let step = |way: DVec2| weights_at(corners, corners[0] + way) - DVec3::X;
        let (right, down) = (step(DVec2::X), step(DVec2::Y));
        fill(corners, size, |at, weights| {
            let offset = |step: u32| (f64::from(step) + 0.5) / f64::from(steps) - 0.5;
            let colors = (0..steps * steps).filter_map(|sample| {
                let weights =
                    weights + right * offset(sample % steps) + down * offset(sample / steps);
                shard.color_at(weights.as_vec3(), images)
            });
            let color = colors.sum::<Vec3>() * 255.0 / (steps * steps) as f32;
            let [red, green, blue] = color.round().to_array().map(|level| level as u8);
            image.put_pixel(at as u32 % size.x, at as u32 / size.x, Rgba([red, green, blue, 255]));
        });
    }
    Imagery { corners_m: [low_m, low_m + size.as_dvec2() * pixel_m], image, is_texture: true }
}

fn weights_at([a, b, c]: [DVec2; 3], point: DVec2) -> DVec3 {
    let [second, third] = [(point - a).perp_dot(c - a), (b - a).perp_dot(point - a)]
        .map(|part| part / (b - a).perp_dot(c - a));
    DVec3::new(1.0 - second - third, second, third)
}

/// Visits the grid's points within a triangle, with their index and the corners' weights.
fn fill(corners: [DVec2; 3], size: UVec2, mut visit: impl FnMut(usize, DVec3)) {
    const SLACK: f64 = 1e-6;
    let [a, b, c] = corners;
    if (b - a).perp_dot(c - a).abs() < SLACK {
        return;
    }
    let within = |low: f64, high: f64, count: u32| {
        (low - SLACK).ceil() as u32..((high + SLACK + 1.0).floor() as u32).min(count)
    };
    let [low, high] = plane::bounds(&corners);
    for row in within(low.y, high.y, size.y) {
        let y = f64::from(row).clamp(low.y, high.y);
        let crossing = [[a, b], [b, c], [c, a]].into_iter();
        let crossing =
            crossing.filter(|[from, to]| from.y != to.y && (from.y - y) * (to.y - y) <= 0.0);
        let (left, right) = crossing
            .map(|[from, to]| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y))
            .fold((f64::MAX, f64::MIN), |(left, right), x| (left.min(x), right.max(x)));
        for column in within(left, right, size.x) {
            let weights = weights_at(corners, DVec2::new(column.into(), y));
            visit((row * size.x + column) as usize, weights);
        }
    }
}

//! Classes from colour and shape, for what has no telling name.

use std::sync::Arc;

use glam::{DVec3, Vec3};
use image::RgbaImage;

use crate::scene::ModelClass as Class;
use crate::world::model::pieces::Outline;
use crate::world::model::placement::Scale;
use crate::world::model::shard::{self, Shard};
use crate::world::plan::BoxIndex;

/// The height of a normal under which a face is a wall.
const UPRIGHT: f64 = 0.2;
const LEAST_GROUND_M2: f64 = 20.0;
const LARGEST_ROOF_M2: f64 = 20e3;
const LEAST_LAKE_M2: f64 = 500.0;
const LEAST_BUILDING_M: f64 = 2.0;
const LEAST_BUILDING_M2: f64 = 6.0;

fn wall_share(shards: &[Shard]) -> f64 {
    let walls = shards.iter().filter(|shard| shard.normal.z.abs() < UPRIGHT);
    walls.map(Shard::area_m2).sum::<f64>() / shards.iter().map(Shard::area_m2).sum::<f64>()
}

/// Whether it is a sheet or a thin slab that could be walked on.
pub(super) fn lies(shards: &[Shard]) -> bool {
    let [low_m, high_m] = shard::bounds_m(shards);
    let size_m = high_m - low_m;
    wall_share(shards) < 0.15 && size_m.z < 0.6 * size_m.truncate().max_element()
}

/// Tells the ground from roofs and decks, which also lie.
pub(super) struct Floors(Vec<bool>);

impl Floors {
    pub fn of<'a>(
        pieces: impl Iterator<Item = &'a [Shard]>,
        scale: Scale,
        images: &[Arc<RgbaImage>],
    ) -> Self {
        let pieces: Vec<_> = pieces.collect();
        let boxes: Vec<_> = pieces.iter().map(|piece| shard::bounds_m(piece)).collect();
        let lying: Vec<_> = pieces.iter().map(|piece| lies(piece)).collect();
        let index = BoxIndex::new(boxes.iter().map(|it| it.map(DVec3::truncate)));
        let is_ground = |at: usize| {
            let [low_m, high_m] = boxes[at];
            let covered_m2 = Outline::of(pieces[at]).covered_m2;
            let walls_m2 =
                wall_share(pieces[at]) * pieces[at].iter().map(Shard::area_m2).sum::<f64>();
            // A wide, low hall has walls that are higher than a kerb.
            let is_hall = walls_m2 > LEAST_BUILDING_M * scale.metre_m * 4.0 * covered_m2.sqrt()
                && pieces[at]
                    .iter()
                    .all(|it| it.normal.z.abs() < UPRIGHT || it.normal.z.abs() > 0.8);
            let bears_it = |other: usize| {
                !lying[other] && boxes[other][0].z < low_m.z - LEAST_BUILDING_M * scale.metre_m
            };
            let area_m2 = covered_m2 / scale.metre_m.powi(2);
            // The piles of a jetty reach under a lake, but do not bear it.
            let is_lake =
                || area_m2 > LEAST_LAKE_M2 && mean_color(pieces[at], images).is_some_and(is_water);
            let is_roof = area_m2 < LARGEST_ROOF_M2
                && index.near([low_m.truncate(), high_m.truncate()], 0.0).any(bears_it)
                && !is_lake();
            area_m2 > LEAST_GROUND_M2 && !is_hall && !is_roof
        };
        Self((0..pieces.len()).map(|at| lying[at] && is_ground(at)).collect())
    }

    pub fn is_ground(&self, piece: usize) -> bool {
        self.0[piece]
    }
}

/// Divides ground by its materials, and classes each by its mean colour.
pub(super) fn ground_by_color(
    mut shards: Vec<Shard>,
    images: &[Arc<RgbaImage>],
) -> Vec<(Class, Vec<Shard>)> {
    let material = |shard: &Shard| (shard.paint.texture, shard.paint.color);
    shards.sort_by_key(material);
    let class = |shards: &[Shard]| match mean_color(shards, images) {
        Some(color) if is_green(color) => Class::Grass,
        Some(color) if is_water(color) => Class::Water,
        Some(color) if is_asphalt(color) => Class::Street,
        _ => Class::Terrain,
    };
    shards.chunk_by(|a, b| material(a) == material(b)).map(|it| (class(it), it.to_vec())).collect()
}

pub(super) fn of_standing(shards: &[Shard], scale: Scale, images: &[Arc<RgbaImage>]) -> Class {
    let [low_m, high_m] = shard::bounds_m(shards);
    let size_m = (high_m - low_m) / scale.metre_m;
    let (outline, walls) = (Outline::of(shards), wall_share(shards));
    let is_tall = size_m.z >= LEAST_BUILDING_M;
    let is_roofed = outline.covered_m2 > 0.45 * outline.hull.area_m2()
        && outline.covered_m2 > LEAST_BUILDING_M2 * scale.metre_m.powi(2);
    let is_green = mean_color(shards, images).is_some_and(is_green);
    if is_green && !(is_roofed && walls > 0.4) {
        let is_tree = is_tall && size_m.z > 0.6 * size_m.truncate().max_element();
        return if is_tree { tree_by_shape(shards) } else { Class::Vegetation };
    }
    if is_tall && is_roofed && walls > 0.05 { Class::Building } else { Class::Generic }
}

/// A conifer is much narrower in its upper half than below.
pub(super) fn tree_by_shape(shards: &[Shard]) -> Class {
    let [low_m, high_m] = shard::bounds_m(shards);
    let middle_m = low_m.midpoint(high_m);
    let upper = shards.iter().flat_map(|it| it.points).filter(|point| point.z > middle_m.z);
    let upper_m = upper.map(|it| (it - middle_m).truncate().length()).fold(0.0, f64::max);
    let is_cone = upper_m < 0.7 * (high_m - middle_m).truncate().max_element();
    if is_cone { Class::ConiferousTree } else { Class::DeciduousTree }
}

fn is_green(color: Vec3) -> bool {
    color.y > 1.08 * color.x && color.y > 1.2 * color.z
}

fn is_water(color: Vec3) -> bool {
    color.z > 1.2 * color.x && color.z > 0.9 * color.y
}

fn is_asphalt(color: Vec3) -> bool {
    color.max_element() < 0.45 && color.max_element() - color.min_element() < 0.05
}

/// Of the parts of textures that are shown, since an atlas holds much else.
fn mean_color(shards: &[Shard], images: &[Arc<RgbaImage>]) -> Option<Vec3> {
    const SAMPLES: usize = 256;
    let each = SAMPLES.div_ceil(shards.len().max(1));
    let (mut sum, mut total_m2) = (Vec3::ZERO, 0.0);
    for shard in shards {
        let area_m2 = shard.area_m2() as f32;
        for sample in 0..each {
            // A golden-ratio lattice, folded into the triangle.
            let out = ((sample as f32 + 0.5) / each as f32).sqrt();
            let across = (0.5 + sample as f32 * 0.618_034).fract();
            let weights = Vec3::new(1.0 - out, out * across, out * (1.0 - across));
            if let Some(color) = shard.color_at(weights, images) {
                (sum, total_m2) = (sum + color * area_m2, total_m2 + area_m2);
            }
        }
    }
    (total_m2 > 0.0).then(|| sum / total_m2)
}

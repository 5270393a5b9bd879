//! The sea beyond the mapped area, from the heights alone. Elevation models give it exactly 0.

use std::sync::Arc;

use glam::{DVec2, UVec2, Vec2};
use half::f16;

use super::images::upload_with_mips;
use crate::error::Result;
use crate::gpu::{Format, Gpu, Image};
use crate::world::{Terrain, World};

const LEVEL_M: f32 = 0.05;
/// With less of it at sea level than this, a terrain has low fields and no sea.
const LEAST_SHARE: f64 = 0.02;
/// With more than this much ground below the sea for each part at its level, that level is polder.
const MOST_BELOW: f64 = 0.1;

/// For each sample, whether it is at sea level (x), and whether it is beyond the roads and
/// buildings (y), among which the coastline knows better. `None` for a terrain with no shore.
pub(super) fn upload(gpu: &Gpu, world: &World, terrain: &Terrain) -> Result<Option<Arc<Image>>> {
    let is_level = |height_m: f32| height_m.abs() < LEVEL_M;
    let share = |counts: &dyn Fn(f32) -> bool| {
        terrain.heights_m.iter().filter(|&&height_m| counts(height_m)).count() as f64
            / terrain.heights_m.len() as f64
    };
    let (level, below) = (share(&is_level), share(&|height_m| height_m <= -LEVEL_M));
    if !(LEAST_SHARE..1.0).contains(&level) || below > MOST_BELOW * level {
        return Ok(None);
    }
    let is_mapped = !(world.network.roads.is_empty() && world.city.buildings.is_empty());
    let hull_m = if is_mapped { world.bulk_outline() } else { &[] };
    let is_beyond = |point_m: DVec2| {
        let mut sides = hull_m.iter().zip(hull_m.iter().cycle().skip(1));
        hull_m.len() < 3 || sides.any(|(from, to)| (*to - *from).perp_dot(point_m - *from) < 0.0)
    };
    let flags = |place: UVec2| {
        let point_m = terrain.origin_m + place.as_dvec2() * terrain.cell_m;
        Vec2::from(glam::BVec2::new(is_level(terrain.sample_m(place)), is_beyond(point_m)))
    };
    let coded = |flags: Vec2| [f16::from_f32(flags.x), f16::from_f32(flags.y)];
    upload_with_mips(gpu, "terrain.sea", terrain.size, Format::Rg16Float, flags, coded).map(Some)
}

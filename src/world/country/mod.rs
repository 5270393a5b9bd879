//! Plausible countries of any size, from a seed.
//!
//! A seed defines endless land, and on it a net of cells, each of which depends on its place
//! alone. A country is the cells nearest the origin that hold the points asked for, so a larger
//! country contains every smaller one.

mod atlas;
mod border;
mod cell;
mod corridors;
mod course;
mod lake;
mod land;
mod memo;
pub(super) mod network;
mod noise;
mod relief;
mod ring;
mod sides;
mod stored;
mod streets;
#[cfg(test)]
mod tests;
mod towns;

use std::sync::Arc;

use glam::DVec2;
use rayon::prelude::*;

use self::atlas::Atlas;
use self::cell::Cell;
use self::corridors::Corridors;
use self::sides::Sides;
use super::{AreaKind, Cover, Network, Projection, Road, Terrain, World};
use crate::bounds::Bounds;
use crate::cache::DiskCache;
use crate::plane;
use crate::progress::Progress;

#[derive(PartialEq)]
struct Country {
    network: Network,
    cover: Cover,
    terrain: Terrain,
}

impl Country {
    fn generate(points: u32, seed: u64) -> Self {
        puffin::profile_function!();
        let atlas = Atlas::new(seed);
        let (network, mut cover, corners_m) = grow(&atlas, points as usize);
        let lakes = atlas.land.lakes(corners_m);
        let terrain = atlas.land.terrain(plane::bounds(lakes.iter().flatten().chain(&corners_m)));
        cover.areas.sort_by_key(|area| area.kind != AreaKind::Wood);
        cover.areas.extend(lakes.into_iter().map(|outline| cell::area(AreaKind::Water, outline)));
        Self { network, cover, terrain }
    }
}

/// A country of whole roads with at most `points` points in all. Roads are numbered from the
/// centre outwards.
pub(super) fn world(points: u32, seed: u64, cache: &DiskCache) -> World {
    let Country { network, cover, terrain } = stored::country(points, seed, cache);
    let [min, max] = terrain.corners_m();
    let outline = vec![min, min.with_x(max.x), max, min.with_y(max.y)];
    // The sides reach furthest where they cross the axes.
    let axes = [min, max].into_iter().flat_map(|corner| DVec2::AXES.map(|axis| corner * axis));
    let projection = Projection::centered_on(DVec2::ZERO);
    let rim = outline.iter().copied().chain(axes.map(|point| point.clamp(min, max)));
    World {
        bounds: Bounds::around(rim.map(|point| projection.unproject(point))),
        bulk_outline: outline,
        network,
        cover,
        terrain: Some(Arc::new(terrain)),
        ..World::from_parts(projection, Network::default(), Vec::new(), Cover::default())
    }
}

/// The roads and areas of the nearest cells, and the corners of a box around them.
fn grow(atlas: &Atlas, points: usize) -> (Network, Cover, [DVec2; 2]) {
    let progress = Progress::start("Generating the country", points as u64);
    let (sides, corridors) = (Sides::new(), Corridors::new(atlas));
    let cells = (0..).flat_map(|index| {
        let ring = border::ring(index).into_par_iter();
        ring.map(|place| Cell::new(atlas, &sides, &corridors, place)).collect::<Vec<_>>()
    });
    let (mut roads, mut cover, mut corners_m) = (Vec::new(), Cover::default(), [DVec2::ZERO; 2]);
    let mut left = points;
    'cells: for cell in cells {
        corners_m = [corners_m[0].min(cell.bounds_m[0]), corners_m[1].max(cell.bounds_m[1])];
        cover.areas.extend(cell.areas);
        for road in cell.roads {
            let Some(rest) = left.checked_sub(road.points.len()) else { break 'cells };
            progress.advance(road.points.len() as u64);
            left = rest;
            roads.push(Road { way_id: roads.len() as i64 + 1, ..road });
        }
    }
    (Network { roads }, cover, corners_m)
}

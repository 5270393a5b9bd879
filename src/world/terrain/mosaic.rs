//! Rasters on one lattice, as one grid, so that filters reach across their shared edges.

use glam::{DVec2, I64Vec2, UVec2};

use super::warp::pixel_at;
use crate::formats::raster::{Placement, Raster};
use crate::world::Projection;
use crate::world::rectangle::Rectangle;

/// How far a tile's corners may be from the lattice that it joins.
const ALIGNMENT_PX: f64 = 0.02;
/// Farther from the projection's centre, the scale is off by more than 15 %.
const REACH_M: f64 = 5e6;

pub(super) struct Mosaic<'a, T> {
    /// Each with the pixel of its first sample.
    pub tiles: Vec<(UVec2, &'a Raster<T>)>,
    pub size: UVec2,
    pub placement: Placement,
    /// The length on the ground of a step along a row, and of one along a column.
    pub cell_m: DVec2,
}

impl<'a, T: Copy> Mosaic<'a, T> {
    /// Groups rasters by their lattices, the finest first.
    pub fn all(rasters: &[&'a Raster<T>], projection: &Projection) -> Vec<Self> {
        let mut groups: Vec<Vec<(I64Vec2, &Raster<T>)>> = Vec::new();
        // Tiles further apart than all of them in a row cannot be joined by the others.
        let reach: i64 = rasters.iter().map(|it| i64::from(it.size.max_element())).sum();
        let near_offset =
            |raster, other| offset(raster, other).filter(|it| it.abs().max_element() <= reach);
        for &raster in rasters {
            let mut places =
                groups.iter_mut().map(|group| (near_offset(raster, group[0].1), group));
            match places.find_map(|(offset, group)| Some((offset?, group))) {
                Some((offset, group)) => group.push((offset, raster)),
                None => groups.push(vec![(I64Vec2::ZERO, raster)]),
            }
        }
        let mut mosaics: Vec<_> = groups.iter().map(|it| Self::new(it, projection)).collect();
        mosaics.sort_by(|a, b| a.mean_cell_m().total_cmp(&b.mean_cell_m()));
        mosaics
    }

    fn new(tiles: &[(I64Vec2, &'a Raster<T>)], projection: &Projection) -> Self {
        let first = tiles.iter().fold(I64Vec2::ZERO, |first, tile| first.min(tile.0));
        let placed: Vec<_> = tiles.iter().map(|&(at, it)| ((at - first).as_uvec2(), it)).collect();
        let size = placed.iter().fold(UVec2::ZERO, |size, (at, it)| size.max(at + it.size));
        let placement = tiles[0].1.placement.moved(first.as_dvec2(), size);
        // Measured as near to the middle of the map as the grid comes.
        let (middle, last) = (pixel_at(&placement, projection, DVec2::ZERO), (size - 1).as_dvec2());
        let middle = if middle.is_finite() { middle.clamp(DVec2::ZERO, last) } else { last / 2.0 };
        let length_m = |step: DVec2| {
            let [from, to] = [-0.5, 0.5].map(|share| placement.lon_lat(middle + step * share));
            Some(projection.project(from?).distance(projection.project(to?)))
        };
        let cell_m = DVec2::from([DVec2::X, DVec2::Y].map(|it| length_m(it).unwrap_or(1.0)));
        // At a pole, a row has no length.
        let cell_m = cell_m.max(DVec2::splat(cell_m.max_element() / 100.0 + 1e-6));
        Self { tiles: placed, size, placement, cell_m }
    }

    /// The side of a square as large as a cell.
    pub fn mean_cell_m(&self) -> f64 {
        self.cell_m.element_product().sqrt()
    }

    /// The outer edges of the cells, in pixels.
    pub fn extent(&self) -> Rectangle {
        extent(self.size)
    }

    /// Copies a stretch of a row from the tiles that have it, where `is_void` does not refuse.
    pub fn copy_row(&self, start: UVec2, row: &mut [T], is_void: impl Fn(T) -> bool) {
        for &(at, tile) in self.tiles.iter().rev() {
            let from = start.x.max(at.x);
            let to = (start.x + row.len() as u32).min(at.x + tile.size.x);
            if from >= to || !(at.y..at.y + tile.size.y).contains(&start.y) {
                continue;
            }
            let samples = &tile.samples[((start.y - at.y) * tile.size.x + from - at.x) as usize..];
            let row = &mut row[(from - start.x) as usize..(to - start.x) as usize];
            for (slot, &sample) in row.iter_mut().zip(samples).filter(|(_, it)| !is_void(**it)) {
                *slot = sample;
            }
        }
    }
}

pub(super) fn extent(size: UVec2) -> Rectangle {
    Rectangle { min: DVec2::splat(-0.5), max: size.as_dvec2() - 0.5 }
}

/// Places spread over a raster, in degrees.
pub(super) fn lon_lats<T>(raster: &Raster<T>) -> impl Iterator<Item = DVec2> {
    extent(raster.size).scatter().filter_map(|pixel| raster.placement.lon_lat(pixel))
}

/// The rectangle around a raster in local metres, or `None` if it is far round the Earth.
pub(super) fn footprint<T>(raster: &Raster<T>, projection: &Projection) -> Option<Rectangle> {
    let points = lon_lats(raster).map(|lon_lat| projection.project(lon_lat));
    Rectangle::around(points.filter(|point| point.length() < REACH_M))
}

/// The pixel of `other` at which `raster` starts, if their samples line up.
fn offset<T>(raster: &Raster<T>, other: &Raster<T>) -> Option<I64Vec2> {
    let shift =
        |pixel: DVec2| Some(other.placement.pixel(raster.placement.lon_lat(pixel)?)? - pixel);
    let whole = shift(DVec2::ZERO)?.round();
    let is_aligned = |pixel| shift(pixel).is_some_and(|it| it.distance(whole) < ALIGNMENT_PX);
    let corners =
        Rectangle { min: DVec2::ZERO, max: (raster.size.max(UVec2::splat(2)) - 1).as_dvec2() };
    let is_near = whole.abs().max_element() < f64::from(1 << 24);
    (is_near && corners.corners().into_iter().all(is_aligned)).then(|| whole.as_i64vec2())
}

//! The rectangle that elevation fills, without the slivers that reprojection leaves at its sides.

use glam::{DVec2, UVec2};

use super::lattice::Lattice;
use super::mosaic::Mosaic;
use super::warp;
use crate::world::Projection;
use crate::world::rectangle::Rectangle;

/// The footprint is probed at this many points a side.
const PROBES: usize = 400;
/// A collar of voids is cut off only if this share of the heights is left. An island is kept whole.
const LEAST_KEPT_SHARE: f64 = 0.85;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Probe {
    Outside,
    /// A void that reaches the edge.
    Collar,
    Void,
    Height,
}

/// The largest rectangle in `frame` that the mosaics cover. `None` if it would leave out the
/// middle of a tile, as it does when tiles form an L.
pub(super) fn rectangle(
    mosaics: &[Mosaic<f32>],
    frame: Rectangle,
    projection: &Projection,
) -> Option<Rectangle> {
    puffin::profile_function!();
    let (cell_m, size) = (frame.size() / PROBES as f64, UVec2::splat(PROBES as u32));
    let lattice = Lattice { origin_m: frame.min + cell_m / 2.0, cell_m, size };
    let mut probes = vec![Probe::Outside; lattice.count()];
    for mosaic in mosaics {
        let (grid, extent) = ((&mosaic.placement, mosaic.size), mosaic.extent());
        warp::for_each(&mut probes, &lattice, grid, projection, |probe, pixel| {
            if *probe != Probe::Height && extent.holds(pixel) {
                let mut sample = [f32::NAN];
                let pixel = pixel.round().as_uvec2().min(mosaic.size - 1);
                mosaic.copy_row(pixel, &mut sample, f32::is_nan);
                *probe = if sample[0].is_nan() { Probe::Void } else { Probe::Height };
            }
        });
    }
    mark_collar(&mut probes);

    let tiles = mosaics.iter().flat_map(|mosaic| &mosaic.tiles);
    let middles = tiles.filter_map(|(_, it)| it.placement.lon_lat((it.size - 1).as_dvec2() / 2.0));
    let middles: Vec<DVec2> = middles.map(|lon_lat| projection.project(lon_lat)).collect();
    let candidate = |least: Probe, share: f64| {
        let (first, size) = largest(&probes, least)?;
        let covered = probes.iter().filter(|&&probe| probe >= least).count();
        let found =
            Rectangle { min: lattice.point_m(first), max: lattice.point_m(first + size - 1) };
        let keeps_tiles = middles.iter().all(|&it| found.holds(it) || !frame.holds(it));
        (keeps_tiles && f64::from(size.element_product()) >= share * covered as f64)
            .then_some(found)
    };
    let found =
        candidate(Probe::Void, LEAST_KEPT_SHARE).or_else(|| candidate(Probe::Collar, 0.0))?;
    // Past the outermost samples there is nothing to interpolate towards.
    let rim_m = (mosaics[0].cell_m.max_element() - cell_m) / 2.0;
    Some(found.grown(-rim_m.max(DVec2::ZERO).min(found.size() / 4.0)))
}

fn mark_collar(probes: &mut [Probe]) {
    let is_on_edge = |index: usize| {
        [index % PROBES, index / PROBES].iter().any(|&place| place == 0 || place == PROBES - 1)
    };
    let neighbours = |index: usize| [index - 1, index + 1, index - PROBES, index + PROBES];
    let is_seed = |&index: &usize| {
        probes[index] == Probe::Void
            && (is_on_edge(index)
                || neighbours(index).iter().any(|&it| probes[it] == Probe::Outside))
    };
    let mut open: Vec<usize> = (0..probes.len()).filter(is_seed).collect();
    while let Some(index) = open.pop() {
        if probes[index] == Probe::Void {
            probes[index] = Probe::Collar;
            if !is_on_edge(index) {
                open.extend(neighbours(index));
            }
        }
    }
}

/// The first probe and the size of the largest block with none below `least`, found as the
/// largest rectangle under each row's histogram.
fn largest(probes: &[Probe], least: Probe) -> Option<(UVec2, UVec2)> {
    let mut best = (UVec2::ZERO, UVec2::ZERO);
    // The last stays 0, and closes all that are open.
    let mut heights = [0; PROBES + 1];
    for (y, row) in (0..).zip(probes.chunks(PROBES)) {
        for (height, &probe) in heights.iter_mut().zip(row) {
            *height = if probe >= least { *height + 1 } else { 0 };
        }
        let mut open: Vec<(u32, u32)> = Vec::new();
        for (x, &height) in (0..).zip(&heights) {
            let mut start = x;
            while let Some((from, taller)) = open.pop_if(|(_, taller)| *taller >= height) {
                if (x - from) * taller > best.1.x * best.1.y {
                    best = (UVec2::new(from, y + 1 - taller), UVec2::new(x - from, taller));
                }
                start = from;
            }
            open.push((start, height));
        }
    }
    (best.1.min_element() > 1).then_some(best)
}

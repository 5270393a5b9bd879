//! Mosaics of elevation to one terrain.

use glam::{UVec2, Vec2};
use rayon::prelude::*;
use serde::Serialize;

use super::fill::fill;
use super::grid::Grid;
use super::lattice::Lattice;
use super::mosaic::Mosaic;
use super::window::Window;
use super::{Terrain, warp};
use crate::easing::ease;
use crate::world::Projection;

/// Over this many of its cells from its edges and voids, a mosaic gives way to coarser ones.
const FEATHER: f32 = 6.0;
/// The weight of a filled void, which thus counts only where no mosaic has data.
const GUESS_WEIGHT: f32 = 1e-4;

/// What the sources say within the area used.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Survey {
    pub min_m: f32,
    pub max_m: f32,
    /// The sources' samples that had no height.
    pub voids_filled: usize,
}

impl Survey {
    const EMPTY: Self = Self { min_m: f32::INFINITY, max_m: f32::NEG_INFINITY, voids_filled: 0 };

    /// The extremes of the finite heights.
    pub fn of_heights(heights_m: &[f32]) -> Self {
        let one = |&height_m: &f32| Self { min_m: height_m, max_m: height_m, voids_filled: 0 };
        heights_m.iter().filter(|it| it.is_finite()).map(one).fold(Self::EMPTY, Self::merged)
    }

    fn of(mosaic: &Mosaic<f32>, window: &Window) -> Self {
        // Infinity marks what no tile covers, which is no void of the sources.
        let rows = (0..window.pixels.y).into_par_iter().map(|y| {
            let start = window.first + UVec2::Y * y;
            let mut row = vec![f32::INFINITY; window.pixels.x as usize];
            mosaic.copy_row(start, &mut row, |_| false);
            if mosaic.tiles.len() > 1 {
                mosaic.copy_row(start, &mut row, f32::is_nan);
            }
            let voids_filled = row.iter().filter(|height| height.is_nan()).count();
            Self { voids_filled, ..Self::of_heights(&row) }
        });
        rows.reduce(|| Self::EMPTY, Self::merged)
    }

    fn merged(self, other: Self) -> Self {
        Self {
            min_m: self.min_m.min(other.min_m),
            max_m: self.max_m.max(other.max_m),
            voids_filled: self.voids_filled + other.voids_filled,
        }
    }
}

/// `mosaics` are the finest first. `None` if they have no height on the lattice.
pub(super) fn resample(
    mosaics: &[Mosaic<f32>],
    lattice: &Lattice,
    projection: &Projection,
) -> Option<(Terrain, Survey)> {
    puffin::profile_function!();
    let mut survey = Survey::EMPTY;
    // Heights times their weights, and the weights.
    let mut sums = vec![Vec2::ZERO; lattice.count()];
    for mosaic in mosaics {
        let Some(window) = Window::new(mosaic, lattice, projection) else { continue };
        let means =
            window.read(mosaic, f32::NAN, |it| (!it.is_nan()).then_some(Vec2::new(it, 1.0)));
        let mut heights = means.map(|sum| if sum.y >= 0.5 { sum.x / sum.y } else { f32::NAN });
        drop(means);
        if heights.values.iter().all(|height| height.is_nan()) {
            continue;
        }
        survey = survey.merged(Survey::of(mosaic, &window));
        let depths = (mosaics.len() > 1).then(|| depths(&heights));
        fill(&mut heights);
        let (grid, place) = ((&mosaic.placement, mosaic.size), window.placer());
        let extent = mosaic.extent();
        warp::for_each(&mut sums, lattice, grid, projection, |sum, pixel| {
            if sum.y < 1.0 && extent.holds(pixel) {
                let place = place(pixel);
                let trust = depths.as_ref().map_or(1.0, |depths| {
                    let share = (depths.bilinear(place) / FEATHER).min(1.0);
                    ease(share).max(GUESS_WEIGHT)
                });
                *sum += Vec2::new(heights.smooth(place), 1.0) * (trust * (1.0 - sum.y));
            }
        });
    }
    let values = sums.into_par_iter().map(|sum| sum.x / sum.y).collect();
    let mut grid = Grid { size: lattice.size, values };
    fill(&mut grid);
    let terrain = Terrain {
        origin_m: lattice.origin_m,
        cell_m: lattice.cell_m.x,
        size: lattice.size,
        heights_m: grid.values,
    };
    terrain.heights_m[0].is_finite().then_some((terrain, survey))
}

/// The steps from each sample to the nearest void, or out of the grid.
fn depths(heights: &Grid<f32>) -> Grid<u8> {
    let mut depths = heights.map(f32::is_nan).distances();
    let size = heights.size;
    for (y, row) in (0..).zip(depths.values.chunks_mut(size.x as usize)) {
        for (x, depth) in (0..).zip(row) {
            let to_edge = (x + 1).min(y + 1).min(size.x - x).min(size.y - y);
            *depth = to_edge.min((*depth).into()) as u8;
        }
    }
    depths
}

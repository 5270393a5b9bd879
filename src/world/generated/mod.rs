//! Plausible cities of any size, from a seed.
//!
//! A seed defines an endless grid of cells. A city is the cells nearest the origin that hold the
//! buildings asked for, so a larger city contains every smaller one.

mod cell;
mod dice;
mod grid;
mod houses;
mod landmarks;
mod modelled;
mod site;
mod streets;
#[cfg(test)]
mod tests;
mod towers;

use rayon::prelude::*;

use self::cell::{Cell, Design};
use self::grid::Grid;
pub(super) use self::modelled::dress;
use super::{Building, BuildingId, Cover, Network};
use crate::progress::Progress;

/// The city grows by rings of this width, whose cells are laid out in parallel.
const RING_M: f64 = 400.0;

/// Buildings are numbered from the centre outwards.
pub(super) fn city(count: u32, seed: u64) -> (Network, Vec<Building>, Cover) {
    puffin::profile_function!();
    let progress = Progress::start("Generating the city", count.into());
    let grid = Grid::new(seed);
    let count = count as usize;
    let mut buildings = Vec::with_capacity(count);
    let (mut places, mut cover) = (Vec::new(), Cover::default());
    let mut radius_m = 0.0;
    while buildings.len() < count {
        let ring = grid.ring(radius_m, radius_m + RING_M);
        radius_m += RING_M;
        let cells: Vec<_> = ring.into_par_iter().map(|place| Cell::new(&grid, place)).collect();
        let (first, mut designs) = (buildings.len(), Vec::new());
        for cell in cells {
            let wanted = count - first - designs.len();
            if wanted == 0 {
                break;
            }
            designs.extend(cell.designs.into_iter().take(wanted));
            places.push(cell.place);
            cover.areas.extend(cell.areas);
            cover.trees.extend(cell.trees);
        }
        buildings.par_extend(designs.into_par_iter().enumerate().map(
            |(index, Design { interest, solids })| {
                Building::new(BuildingId::Generated((first + index) as u32), interest, solids)
            },
        ));
        progress.advance((buildings.len() - first) as u64);
    }
    cover.areas.extend(streets::river(&grid, &places));
    (streets::network(&grid, &places), buildings, cover)
}

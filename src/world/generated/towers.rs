//! Cells of towers that step back as they rise.

use super::cell::{Cell, Design, STOREY_M, solid};
use super::site::Site;
use crate::world::RoofShape::{Flat, Pyramidal};
use crate::world::{AreaKind, LANDMARK_INTEREST, Solid};

/// From this height up a tower is a landmark.
const LANDMARK_M: f64 = 150.0;
const ALLEY_M: f64 = 4.0;

/// Four towers, up to about `most_m` high.
pub(super) fn raise(cell: &mut Cell, site: &Site, most_m: f64) {
    cell.cover(AreaKind::Square, site.plan());
    let halves = [site.width_m, site.depth_m].map(|size_m| {
        let cut_m = size_m * cell.dice.within(0.42..0.58);
        [[0.0, cut_m - ALLEY_M / 2.0], [cut_m + ALLEY_M / 2.0, size_m]]
    });
    for along in halves[0] {
        for inwards in halves[1] {
            let height_m = most_m * cell.dice.within(0.55..1.0).powi(2);
            let interest = (LANDMARK_INTEREST * (height_m / LANDMARK_M) as f32).min(1.0);
            let solids = tower(cell, &site.lot(along, inwards), height_m);
            cell.designs.push(Design { interest, solids });
        }
    }
}

fn tower(cell: &mut Cell, lot: &Site, height_m: f64) -> Vec<Solid> {
    let whole_storeys = |height_m: f64| (height_m / STOREY_M).round() * STOREY_M;
    let mut level_m = whole_storeys(cell.dice.within(10.0..26.0));
    let mut solids = vec![solid(lot.plan(), [0.0, level_m], Flat, 0.0)];
    let is_round = cell.dice.chance(0.15);
    let shares: &[f64] = cell.dice.pick(&[&[1.0][..], &[0.8, 1.0], &[0.5, 0.8, 1.0]]);
    let mut tier = *lot;
    for share in shares {
        let top_m = whole_storeys(height_m * share);
        if top_m > level_m + STOREY_M {
            tier = tier.inset([tier.shorter_m() * cell.dice.within(0.07..0.13); 4]);
            let plan = if is_round { tier.disc(tier.shorter_m() / 2.0, 24) } else { tier.plan() };
            solids.push(solid(plan, [level_m, top_m], Flat, 0.0));
            level_m = top_m;
        }
    }
    let size_m = tier.shorter_m();
    let crown = match height_m > 90.0 && !is_round && cell.dice.chance(0.5) {
        true => solid(tier.inset([1.5; 4]).plan(), [level_m, level_m + 3.0], Pyramidal, size_m),
        // The lift's machine room.
        false => solid(
            tier.middle(size_m * 0.4, size_m * 0.3).plan(),
            [level_m, level_m + 4.0],
            Flat,
            0.0,
        ),
    };
    solids.push(Solid { storey_m: None, ..crown });
    solids
}

//! Cells of houses: closed around a courtyard in the city, and detached in the suburbs.

use super::cell::{Cell, Design, STOREY_M, solid};
use super::site::Site;
use crate::world::RoofShape::{
    self, Flat, Gabled, Gambrel, HalfHipped, Hipped, Mansard, Pyramidal,
};
use crate::world::{AreaKind, Polygon};

/// How far a rear wing reaches into the courtyard.
const WING_M: f64 = 7.0;
/// From the street to the back of the deepest detached house.
const PLOT_M: f64 = 20.0;

/// An L-shaped house on each corner, and rows between them, of about `storeys`.
pub(super) fn perimeter(cell: &mut Cell, site: &Site, storeys: f64) {
    cell.cover(AreaKind::Residential, site.plan());
    let depth_m = cell.dice.within(10.5..13.0);
    let arms_m = [(); 4].map(|()| cell.dice.within(18.0..23.0).min(site.shorter_m() / 2.0 - 4.0));
    let usual_roof = cell.dice.pick(&[Gabled, Gabled, Gabled, Mansard, Flat]);
    // From the street to the open middle of the courtyard.
    let built_m = depth_m + WING_M + 1.0;
    for side in 0..4 {
        let site = site.turned(side);
        let arm_m = arms_m[side];
        let roof = if usual_roof == Gabled { Hipped } else { usual_roof };
        add(cell, ell(&site, [arm_m; 2], [depth_m; 2]), storeys + 0.5, roof, None);

        let row_m = site.width_m - arm_m - arms_m[(side + 1) % 4];
        let count = (row_m / cell.dice.within(13.0..19.0)).round().max(1.0) as u32;
        let mut left_m = arm_m;
        for house in 1..=count {
            let shift = if house < count { cell.dice.within(-0.15..0.15) } else { 0.0 };
            let right_m = arm_m + row_m * (f64::from(house) + shift) / f64::from(count);
            let lot = site.lot([left_m, right_m], [0.0, depth_m + cell.dice.within(-1.5..1.0)]);
            let has_room = left_m > built_m
                && right_m < site.width_m - built_m
                && site.depth_m > 2.0 * built_m
                && lot.width_m > 13.0;
            let roof = match cell.dice.chance(0.7) {
                true => usual_roof,
                false => cell.dice.pick(&[Flat, Flat, Gabled, Hipped, Gambrel, Mansard]),
            };
            if has_room && cell.dice.chance(0.25) {
                let plan = ell(&lot, [lot.width_m, lot.depth_m + WING_M], [7.0, lot.depth_m]);
                add(cell, plan, storeys, if roof == Gambrel { Hipped } else { roof }, None);
            } else {
                add(cell, lot.plan(), storeys, roof, Some(&lot));
            }
            left_m = right_m;
        }
    }
    if site.shorter_m() > 2.0 * built_m + 8.0 {
        cell.scatter_trees(&site.inset([built_m + 3.0; 4]), 3);
    }
}

/// Detached houses around their gardens.
pub(super) fn suburb(cell: &mut Cell, site: &Site) {
    cell.cover(AreaKind::Residential, site.plan());
    for side in 0..4 {
        // Each row leaves its last corner to the next.
        let site = site.turned(side).inset([0.0, PLOT_M, 0.0, 0.0]);
        let count = (site.width_m / 14.5) as u32;
        let lot_m = site.width_m / f64::from(count);
        for index in 0..count {
            let (width_m, depth_m) = (cell.dice.within(10.0..13.0), cell.dice.within(7.5..10.0));
            let left_m = f64::from(index) * lot_m + (lot_m - width_m) / 2.0;
            let front_m = cell.dice.within(2.0..4.5);
            let lot = site.lot([left_m, left_m + width_m], [front_m, front_m + depth_m]);
            if cell.dice.chance(0.2) {
                let plan = ell(&lot, [lot.width_m, lot.depth_m + 5.0], [6.0, lot.depth_m]);
                let roof = cell.dice.pick(&[Gabled, Hipped]);
                add(cell, plan, 1.7, roof, None);
            } else {
                let roof = cell.dice.pick(&[Gabled, Gabled, Gabled, Hipped, HalfHipped, Pyramidal]);
                add(cell, lot.plan(), 1.7, roof, None);
            }
        }
    }
    if site.shorter_m() > 2.0 * PLOT_M {
        cell.scatter_trees(&site.inset([PLOT_M; 4]), 7);
    }
}

/// An L in the first corner of the site, with its outer and its inner corner's places.
fn ell(site: &Site, [along_m, in_m]: [f64; 2], [wing_m, depth_m]: [f64; 2]) -> Polygon {
    let front = [[0.0, 0.0], [along_m, 0.0], [along_m, depth_m]];
    site.shape([front, [[wing_m, depth_m], [wing_m, in_m], [0.0, in_m]]].as_flattened())
}

/// The ridge follows the first side of `facing`, or else the plan.
fn add(cell: &mut Cell, plan: Polygon, storeys: f64, roof: RoofShape, facing: Option<&Site>) {
    let storeys = (storeys + cell.dice.within(-1.0..1.0)).round().max(1.0);
    let mut solid = solid(plan, [0.0, storeys * STOREY_M], roof, cell.dice.within(3.0..4.5));
    solid.roof.direction = facing.filter(|_| matches!(roof, Gabled | Gambrel)).map(Site::outwards);
    cell.designs.push(Design { interest: cell.dice.within(0.0..0.2) as f32, solids: vec![solid] });
}

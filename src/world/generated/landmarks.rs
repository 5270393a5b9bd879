//! Cells with one building that the city is known by.

use super::cell::{Cell, Design, solid};
use super::site::Site;
use crate::world::RoofShape::{Dome, Gabled, Hipped, Onion, Pyramidal};
use crate::world::{AreaKind, Solid};

const COPPER: [u8; 3] = [0x7f, 0xae, 0x9b];
const GOLD: [u8; 3] = [0xd4, 0xaf, 0x5a];

/// A nave, a transept, and one or two spires at the west end.
pub(super) fn cathedral(cell: &mut Cell, site: &Site) {
    let length_m = (site.width_m - 12.0).min(cell.dice.within(55.0..80.0));
    let ground = site.middle(length_m, 40.0);
    let (eaves_m, belfry_m) = (length_m * 0.27, length_m * cell.dice.within(0.55..0.7));
    let nave = ground.lot([10.0, ground.width_m], [11.0, 29.0]);
    let transept = ground.lot([length_m * 0.62, length_m * 0.62 + 14.0], [0.0, 40.0]);
    let mut solids = vec![
        tall_windows(solid(nave.plan(), [0.0, eaves_m], Gabled, 10.0)),
        tall_windows(solid(transept.plan(), [0.0, eaves_m], Gabled, 8.0)),
    ];
    for &across in cell.dice.pick(&[&[[15.0, 25.0]][..], &[[8.0, 18.0], [22.0, 32.0]]]) {
        let plan = ground.lot([0.0, 10.0], across).plan();
        solids.push(crown(solid(plan, [0.0, belfry_m], Pyramidal, belfry_m * 0.6), COPPER));
    }
    add(cell, site, 0.9, solids);
}

/// A hall with a pavilion at each end, and a dome on a drum.
pub(super) fn domed_hall(cell: &mut Cell, site: &Site) {
    let length_m = (site.width_m - 12.0).min(cell.dice.within(62.0..80.0));
    let ground = site.middle(length_m, 42.0);
    let radius_m = cell.dice.within(9.0..12.0);
    let hall = ground.lot([14.0, ground.width_m - 14.0], [6.0, 36.0]);
    let mut solids = vec![
        solid(hall.plan(), [0.0, 16.0], Hipped, 4.0),
        crown(solid(hall.disc(radius_m, 24), [16.0, 30.0], Dome, radius_m * 1.1), COPPER),
        crown(
            solid(hall.disc(1.8, 8), [29.0 + radius_m, 35.0 + radius_m * 1.1], Pyramidal, 5.0),
            GOLD,
        ),
    ];
    for along in [[0.0, 14.0], [ground.width_m - 14.0, ground.width_m]] {
        solids.push(solid(ground.lot(along, [0.0, 42.0]).plan(), [0.0, 19.2], Hipped, 5.0));
    }
    add(cell, site, 0.8, solids);
}

/// A cube under five onion domes.
pub(super) fn onion_church(cell: &mut Cell, site: &Site) {
    let body = site.middle(26.0, 26.0);
    let mut solids = vec![
        tall_windows(solid(body.plan(), [0.0, 16.0], Pyramidal, 4.0)),
        crown(solid(body.disc(5.0, 16), [16.0, 29.0], Onion, 12.0), GOLD),
    ];
    for side in 0..4 {
        let plan = body.turned(side).lot([1.0, 8.0], [1.0, 8.0]).disc(2.5, 12);
        solids.push(crown(solid(plan, [16.0, 23.0], Onion, 6.0), COPPER));
    }
    add(cell, site, 0.7, solids);
}

fn tall_windows(solid: Solid) -> Solid {
    Solid { storey_m: Some((solid.top_m - solid.roof.height_m) as f32 / 2.0), ..solid }
}

fn crown(solid: Solid, color: [u8; 3]) -> Solid {
    Solid { storey_m: None, roof_color: Some(color), ..solid }
}

fn add(cell: &mut Cell, site: &Site, interest: f32, solids: Vec<Solid>) {
    cell.cover(AreaKind::Square, site.plan());
    cell.designs.push(Design { interest, solids });
}

//! The roads and the river of the cells that were built.

use glam::IVec2;

use super::grid::{Grid, RIVER_ROW, Street};
use crate::world::{Area, AreaKind, Network, Polygon, Road};

/// From the middle of a quay to the water.
const QUAY_M: f64 = 13.0;

pub(super) fn network(grid: &Grid, cells: &[IVec2]) -> Network {
    let mut streets: Vec<_> = cells.iter().flat_map(|&cell| Street::around(cell)).collect();
    streets.sort_unstable();
    streets.dedup();
    let streets: Vec<_> =
        streets.into_iter().filter_map(|street| Some((street, grid.class(street)?))).collect();
    let runs = streets.chunk_by(|(a, a_class), (b, b_class)| {
        *b == Street { step: a.step + 1, ..*a }
            && a_class == b_class
            && a.crosses_river() == b.crosses_river()
    });
    let roads = runs.zip(1..).map(|(run, way_id)| {
        let (first, class) = run[0];
        let ends = run.iter().map(|(street, _)| street.ends()[1]);
        let junctions = [first.ends()[0]].into_iter().chain(ends);
        Road {
            way_id,
            class,
            name: Some(name(first).into()),
            english_name: None,
            level: first.crosses_river().into(),
            bridge: first.crosses_river(),
            buried: false,
            points: junctions.map(|junction| grid.junction(junction)).collect(),
        }
    });
    Network { roads: roads.collect() }
}

fn name(Street { runs_north, line, .. }: Street) -> String {
    match (runs_north, line) {
        (true, 0) => "Meridian Avenue".into(),
        (true, 1..) => format!("East Avenue {line}"),
        (true, _) => format!("West Avenue {}", -line),
        (false, 0) => "Equator Street".into(),
        (false, 1..) => format!("North Street {line}"),
        (false, _) => format!("South Street {}", -line),
    }
}

/// `None` for a city that does not reach it.
pub(super) fn river(grid: &Grid, cells: &[IVec2]) -> Option<Area> {
    let columns = || cells.iter().filter(|cell| cell.y == RIVER_ROW).map(|cell| cell.x);
    let columns = columns().min()?..=columns().max()? + 1;
    let bank = |x, [near, far]: [i32; 2]| {
        let [near, far] = [near, far].map(|y| grid.junction(IVec2::new(x, y)));
        near.move_towards(far, QUAY_M)
    };
    let south = columns.clone().map(|x| bank(x, [RIVER_ROW, RIVER_ROW + 1]));
    let north = columns.rev().map(|x| bank(x, [RIVER_ROW + 1, RIVER_ROW]));
    let polygons = vec![Polygon::new(south.chain(north).collect(), Vec::new())];
    Some(Area::new(AreaKind::Water, polygons))
}

//! The index and its pictures, against a search through every polygon.

mod index;
mod pictures;

use glam::{DVec2, dvec2};

use super::index::BARE;
use crate::techniques::roads::tests::reference::{nearest, random};
use crate::world::{Area, AreaKind, Polygon};

const KINDS: [AreaKind; 5] =
    [AreaKind::Wood, AreaKind::Water, AreaKind::Park, AreaKind::Sand, AreaKind::Square];

fn area(kind: AreaKind, outer: Vec<DVec2>, holes: Vec<Vec<DVec2>>) -> Area {
    Area::new(kind, vec![Polygon::new(outer, holes)])
}

fn square(center_m: DVec2, reach_m: f64) -> Vec<DVec2> {
    let corners = [dvec2(-1.0, -1.0), dvec2(1.0, -1.0), dvec2(1.0, 1.0), dvec2(-1.0, 1.0)];
    corners.map(|corner| center_m + corner * reach_m).to_vec()
}

/// Jagged rings with a hole each, which overlap.
fn stars(seed: u64, count: usize, center_m: DVec2, reach_m: f64) -> Vec<Area> {
    let mut random = random(seed);
    let star = |index: usize| {
        let middle_m = center_m + dvec2(random(), random()) * reach_m;
        let radius_m = reach_m * (0.35 + 0.2 * random());
        let mut ring = |radius_m: f64| {
            let ways = (0..14).map(|at| DVec2::from_angle(f64::from(at) * 0.4488));
            ways.map(|way| middle_m + way * radius_m * (1.0 + 0.4 * random())).collect()
        };
        area(KINDS[index % KINDS.len()], ring(radius_m), vec![ring(0.3 * radius_m)])
    };
    (0..count).map(star).collect()
}

/// By winding angle. `None` within `margin_m` of an outline.
fn true_kind(areas: &[Area], point_m: DVec2, margin_m: f64) -> Option<u32> {
    let mut kind = BARE;
    for area in areas {
        let mut angle = 0.0;
        for ring in area.polygons.iter().flat_map(Polygon::rings) {
            for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                if nearest(&[a, b], point_m).0 < margin_m {
                    return None;
                }
                let (a, b) = (a - point_m, b - point_m);
                angle += a.perp_dot(b).atan2(a.dot(b));
            }
        }
        if (angle / std::f64::consts::TAU).round() % 2.0 != 0.0 {
            kind = area.kind as u32;
        }
    }
    Some(kind)
}

//! Plans with fewer corners.

use glam::DVec2;

use crate::plane::nearest_on;
use crate::world::Polygon;
use crate::world::polygon::signed_area_m2;

/// A rectangular wing or recess has this many corners.
const NOTCH_CORNERS: usize = 4;
/// Of its ring's area; anything larger is the shape itself.
const MAX_NOTCH_SHARE: f64 = 0.1;

/// Drops the corners that matter less than `tolerance_m`, and the rings that this leaves flat.
pub(super) fn simplified(plan: &Polygon, tolerance_m: f64) -> Option<Polygon> {
    let holes = plan.holes.iter().filter_map(|hole| simplified_ring(hole, tolerance_m));
    Some(Polygon::new(simplified_ring(&plan.outer, tolerance_m)?, holes.collect()))
}

/// Douglas and Peucker's, started at an extreme point since that is a true corner.
fn simplified_ring(ring: &[DVec2], tolerance_m: f64) -> Option<Vec<DVec2>> {
    let reach = |index: &usize| ring[*index].distance_squared(ring[0]);
    let start = (0..ring.len()).max_by(|a, b| reach(a).total_cmp(&reach(b)))?;
    let at = |index: usize| ring[(start + index) % ring.len()];
    let mut kept = Vec::new();
    let mut spans = vec![(0, ring.len())];
    while let Some((from, to)) = spans.pop() {
        let offsets = (from + 1..to)
            .map(|i| (nearest_on([at(from), at(to)], at(i)).distance_squared(at(i)), i));
        match offsets.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((squared, i)) if squared > tolerance_m * tolerance_m => {
                spans.extend([(i, to), (from, i)]);
            }
            _ => kept.push(at(from)),
        }
    }
    (kept.len() >= 3).then_some(kept)
}

/// Cuts off wings and fills recesses of up to `most_m2`. Taking one whole keeps the wall straight,
/// where dropping its corners one by one would leave a spike.
pub(super) fn remove_notches(plan: &mut Polygon, most_m2: f64) {
    for ring in [&mut plan.outer].into_iter().chain(&mut plan.holes) {
        let most_m2 = most_m2.min(MAX_NOTCH_SHARE * signed_area_m2(ring).abs());
        while let Some((before, corners)) = least_notch(ring, most_m2) {
            let first = (before + 1) % ring.len();
            ring.rotate_left(first);
            ring.drain(..corners);
        }
    }
}

/// The corner before the run of corners that holds the least area each, and the run's length.
fn least_notch(ring: &[DVec2], most_m2: f64) -> Option<(usize, usize)> {
    let at = |index: usize| ring[index % ring.len()];
    let mut least = (f64::INFINITY, None);
    for corners in 1..=NOTCH_CORNERS.min(ring.len().saturating_sub(4)) {
        for before in 0..ring.len() {
            let chord = (at(before + corners + 1) - at(before)).normalize_or(DVec2::X);
            let trapezoid_m2 = |index| {
                let [a, b] = [at(index) - at(before), at(index + 1) - at(before)];
                chord.dot(b - a).abs() * chord.perp_dot(a).abs().midpoint(chord.perp_dot(b).abs())
            };
            let area_m2: f64 = (before..=before + corners).map(trapezoid_m2).sum();
            if area_m2 <= most_m2 && area_m2 / (corners as f64) < least.0 {
                least = (area_m2 / corners as f64, Some((before, corners)));
            }
        }
    }
    least.1
}

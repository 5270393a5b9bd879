//! The order in which cells join the country, which gives it its outline.

use glam::{DVec2, IVec2};

use super::memo::places;

/// The country's width over its height.
const ASPECT: f64 = 1.45;
/// The most that the border's bays and lobes stretch a distance.
const LOBES: f64 = 1.25;

/// The cells whose distance is at least `index` and less than the next, nearest first.
pub(super) fn ring(index: i32) -> Vec<IVec2> {
    let reach = (DVec2::new(ASPECT, 1.0) * LOBES * f64::from(index + 1)).as_ivec2() + 1;
    let is_near = |place: &IVec2| round_distance(*place) * LOBES >= f64::from(index);
    let is_in_ring = |place: &IVec2| distance(*place) as i32 == index;
    let mut ring: Vec<_> = places(-reach, reach).filter(is_near).filter(is_in_ring).collect();
    ring.sort_by_cached_key(|&place| rank(place));
    ring
}

pub(super) fn precedes(one: IVec2, other: IVec2) -> bool {
    rank(one) < rank(other)
}

fn rank(place: IVec2) -> (u64, [i32; 2]) {
    (distance(place).to_bits(), place.to_array())
}

fn squeezed(place: IVec2) -> DVec2 {
    (place.as_dvec2() + 0.5) / DVec2::new(ASPECT, 1.0)
}

fn round_distance(place: IVec2) -> f64 {
    squeezed(place).length()
}

/// In cells north or south.
fn distance(place: IVec2) -> f64 {
    // Powers of the direction, as a complex number, are the harmonics of its angle.
    let once = squeezed(place).normalize();
    let twice = once.rotate(once);
    let fourfold = twice.rotate(twice);
    let sevenfold = fourfold.rotate(twice).rotate(once);
    let elevenfold = sevenfold.rotate(fourfold);
    round_distance(place) * (1.0 + 0.08 * fourfold.x + 0.05 * sevenfold.y + 0.03 * elevenfold.x)
}

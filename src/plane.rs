//! Points, segments and rings.

use glam::DVec2;

/// The least and the greatest corner of the box around the points.
pub(crate) fn bounds<'a>(points: impl IntoIterator<Item = &'a DVec2>) -> [DVec2; 2] {
    let empty = [DVec2::INFINITY, DVec2::NEG_INFINITY];
    points.into_iter().fold(empty, |[min, max], &point| [min.min(point), max.max(point)])
}

pub(crate) fn ring_sides(ring: &[DVec2]) -> impl Iterator<Item = [DVec2; 2]> + Clone {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}

pub(crate) fn nearest_on([a, b]: [DVec2; 2], point: DVec2) -> DVec2 {
    let share = (point - a).dot(b - a) / a.distance_squared(b).max(f64::MIN_POSITIVE);
    a.lerp(b, share.clamp(0.0, 1.0))
}

/// Touching is not crossing.
pub(crate) fn cross([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> bool {
    (b - a).perp_dot(c - a) * (b - a).perp_dot(d - a) < 0.0
        && (d - c).perp_dot(a - c) * (d - c).perp_dot(b - c) < 0.0
}

pub(crate) fn distance_to_segment(point: DVec2, segment: [DVec2; 2]) -> f64 {
    point.distance(nearest_on(segment, point))
}

/// Whether an odd number of the sides pass east of the point.
pub(crate) fn encloses(sides: impl IntoIterator<Item = [DVec2; 2]>, point: DVec2) -> bool {
    let is_to_the_east = |[a, b]: &[DVec2; 2]| {
        (a.y > point.y) != (b.y > point.y) && ((b - a).perp_dot(point - a) > 0.0) == (b.y > a.y)
    };
    sides.into_iter().filter(is_to_the_east).count() % 2 == 1
}

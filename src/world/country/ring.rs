//! Measures of a face's ring of points, which runs counter-clockwise.

use glam::DVec2;

/// The direction into the face at a point of its ring, and the cosine of the ring's turn there.
pub(super) fn inward(points: &[DVec2], at: usize) -> (DVec2, f64) {
    let count = points.len();
    let before = (points[at] - points[(at + count - 2) % count]).normalize_or_zero();
    let after = (points[(at + 2) % count] - points[at]).normalize_or_zero();
    ((before + after).perp().normalize_or_zero(), before.dot(after))
}

/// The point of the ring next to where a ray from another of its points first leaves the face.
pub(super) fn hit(points: &[DVec2], from: usize, heading: DVec2) -> Option<usize> {
    let (origin_m, mut before) = (points[from], points.len() - 1);
    let mut before_m = heading.perp_dot(points[before] - origin_m);
    let (mut nearest, mut nearest_m) = (None, f64::INFINITY);
    for (at, &point_m) in points.iter().enumerate() {
        let aside_m = heading.perp_dot(point_m - origin_m);
        if before_m < 0.0 && aside_m >= 0.0 && at != from {
            let ahead_m = heading.dot(point_m - origin_m);
            if ahead_m > 0.0 && ahead_m < nearest_m {
                (nearest, nearest_m) =
                    (Some(if aside_m < -before_m { at } else { before }), ahead_m);
            }
        }
        (before, before_m) = (at, aside_m);
    }
    nearest
}

/// How far the ring keeps from the middle part of a chord.
pub(super) fn room_m(points: &[DVec2], from: DVec2, to: DVec2) -> f64 {
    let (middle_m, length_m) = (from.midpoint(to), from.distance(to));
    let along = (to - from) / length_m;
    let beside =
        points.iter().filter(|&&point| along.dot(point - middle_m).abs() < 0.35 * length_m);
    beside.map(|&point| along.perp_dot(point - middle_m).abs()).fold(length_m, f64::min)
}

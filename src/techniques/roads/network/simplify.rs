//! How far a road moves when a node is left out, by Douglas and Peucker.

use glam::DVec2;

/// Every node this far along is kept, which bounds the shader's walk from one kept node to the next.
const LONGEST_RUN: usize = 16;
const ALWAYS_KEPT: u8 = u8::MAX;

/// For each node, a code `c` for an error of at most 2^(c / 8 − 12) metres. Leaving out all nodes
/// whose error is within a tolerance moves the line by no more than that.
pub(super) fn error_codes(points_m: &[DVec2]) -> Vec<u8> {
    let mut codes = vec![ALWAYS_KEPT; points_m.len()];
    for start in (0..points_m.len() - 1).step_by(LONGEST_RUN) {
        let run = start..=(start + LONGEST_RUN).min(points_m.len() - 1);
        split(&points_m[run.clone()], &mut codes[run]);
    }
    codes
}

/// Fills in the codes between the first and last point, and returns the largest.
fn split(points_m: &[DVec2], codes: &mut [u8]) -> u8 {
    let last = points_m.len() - 1;
    let errors_m =
        (1..last).map(|at| (at, distance_to_segment(points_m[at], points_m[0], points_m[last])));
    let Some((at, error_m)) = errors_m.max_by(|a, b| a.1.total_cmp(&b.1)) else { return 0 };
    let before = split(&points_m[..=at], &mut codes[..=at]);
    let after = split(&points_m[at..], &mut codes[at..]);
    // A node is never left out while one that was measured against it stays.
    codes[at] = (((error_m.log2() + 12.0) * 8.0).ceil() as u8).max(before).max(after);
    codes[at]
}

pub(crate) fn distance_to_segment(point: DVec2, a: DVec2, b: DVec2) -> f64 {
    let share = (point - a).dot(b - a) / a.distance_squared(b).max(f64::MIN_POSITIVE);
    point.distance(a.lerp(b, share.clamp(0.0, 1.0)))
}

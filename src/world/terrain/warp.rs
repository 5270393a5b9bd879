//! Reprojection of a whole lattice: exact at every 32nd point, and interpolated between.

use glam::{DVec2, UVec2};
use rayon::prelude::*;

use super::lattice::Lattice;
use crate::formats::raster::Placement;
use crate::world::Projection;

const BLOCK: u32 = 32;
/// A block whose middle is off by more than this, as at a projection's seam, is not interpolated.
const TOLERANCE_PX: f64 = 0.02;

/// The pixel under a point, or NaN.
pub(super) fn pixel_at(placement: &Placement, projection: &Projection, point_m: DVec2) -> DVec2 {
    placement.pixel(projection.unproject(point_m)).unwrap_or(DVec2::NAN)
}

/// Calls `visit` with each of `values`, which lie on `lattice`, and the pixel under it, if that
/// is within a pixel of a grid of `size`.
pub(super) fn for_each<T: Send>(
    values: &mut [T],
    lattice: &Lattice,
    (placement, size): (&Placement, UVec2),
    projection: &Projection,
    visit: impl Fn(&mut T, DVec2) + Sync,
) {
    let exact = |place: UVec2| pixel_at(placement, projection, lattice.point_m(place));
    let (width, low, high) = (lattice.size.x as usize, DVec2::splat(-1.5), size.as_dvec2() + 0.5);
    values.par_chunks_mut(width * BLOCK as usize).enumerate().for_each(|(down, rows)| {
        let side = |start: UVec2| [exact(start), exact(start + UVec2::Y * BLOCK)];
        let mut right = side(UVec2::Y * down as u32 * BLOCK);
        for x in (0..lattice.size.x).step_by(BLOCK as usize) {
            let start = UVec2::new(x, down as u32 * BLOCK);
            let left = std::mem::replace(&mut right, side(start + UVec2::X * BLOCK));
            let corners = [left[0], left[1], right[0], right[1]];
            let error_px = exact(start + BLOCK / 2).distance(corners.iter().sum::<DVec2>() / 4.0);
            let is_even = error_px < TOLERANCE_PX;
            let min = corners.into_iter().fold(DVec2::INFINITY, DVec2::min);
            let max = corners.into_iter().fold(DVec2::NEG_INFINITY, DVec2::max);
            let doubt = 4.0 * error_px;
            if (max + doubt).cmplt(low).any() || (min - doubt).cmpgt(high).any() {
                continue;
            }
            for (y, row) in (0..).zip(rows.chunks_mut(width)) {
                let share = f64::from(y) / f64::from(BLOCK);
                let mut next = left[0].lerp(left[1], share);
                let step = (right[0].lerp(right[1], share) - next) / f64::from(BLOCK);
                for (across, value) in (0..BLOCK).zip(&mut row[x as usize..]) {
                    let at = if is_even { next } else { exact(start + UVec2::new(across, y)) };
                    if at.x > low.x && at.y > low.y && at.x < high.x && at.y < high.y {
                        visit(value, at);
                    }
                    next += step;
                }
            }
        }
    });
}

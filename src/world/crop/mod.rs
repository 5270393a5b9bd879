//! Cuts the map to the scene's `bbox`.
//!
//! The box's edges follow meridians and parallels, so they are curves on the map.

#[cfg(test)]
mod tests;

use glam::DVec2;

use super::{Building, Network, Polygon, Projection, Road};
use crate::bounds::{Bounds, wrap_degrees};

/// Enough that rounding never moves a point on the edge out of the box: 0.1 mm.
const SLACK_DEG: f64 = 1e-9;
/// A cut this near to a point of the line is that point.
const SAME_POINT_M: f64 = 0.01;
/// A parallel strays less than 10 cm from a chord of this length.
const OUTLINE_STEP_DEG: f64 = 0.02;

pub(super) struct Crop {
    bounds: Bounds,
    projection: Projection,
}

impl Crop {
    pub fn new(bounds: Bounds, projection: Projection) -> Self {
        Self { bounds: bounds.grown(SLACK_DEG), projection }
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    pub fn holds(&self, point_m: DVec2) -> bool {
        self.bounds.holds(self.projection.unproject(point_m))
    }

    /// The box's edge, counter-clockwise.
    pub fn outline(&self) -> Polygon {
        let [low, high] = self.bounds.corners();
        let high = high.with_x(low.x + self.bounds.width());
        let corners = [low, low.with_x(high.x), high, low.with_y(high.y), low];
        let points = corners.windows(2).flat_map(|side| {
            let steps = (side[0].distance(side[1]) / OUTLINE_STEP_DEG).ceil() as u32;
            (0..steps).map(move |step| side[0].lerp(side[1], f64::from(step) / f64::from(steps)))
        });
        let points = points.map(|lon_lat| self.projection.project(lon_lat));
        Polygon::new(points.filter(|point| point.is_finite()).collect(), Vec::new())
    }

    pub fn roads(&self, network: Network) -> Network {
        let pieces = |mut road: Road| {
            let lines = self.lines(&std::mem::take(&mut road.points));
            lines.into_iter().map(move |points| Road { points, ..road.clone() })
        };
        Network { roads: network.roads.into_iter().flat_map(pieces).collect() }
    }

    /// Buildings are not cut open, so one that reaches into the box stays whole.
    pub fn reaches(&self, building: &Building) -> bool {
        building.parts.iter().any(|part| {
            let outer = &part.solid.plan.outer;
            let ring = [&outer[..], &outer[..1]].concat();
            !self.lines(&ring).is_empty() || self.is_within(&ring)
        })
    }

    /// The stretches of a line that are in the box. Its own points keep their bits.
    pub fn lines(&self, points_m: &[DVec2]) -> Vec<Vec<DVec2>> {
        let mut lines: Vec<Vec<DVec2>> = Vec::new();
        let mut is_unbroken = false;
        let lon_lats: Vec<_> = points_m.iter().map(|&it| self.projection.unproject(it)).collect();
        for (ends_m, ends) in points_m.windows(2).zip(lon_lats.windows(2)) {
            let step = DVec2::new(wrap_degrees(ends[1].x - ends[0].x), ends[1].y - ends[0].y);
            let point_m = |share: f64| {
                let cut_m = self.projection.project(ends[0] + step * share);
                let own_m = ends_m[usize::from(share > 0.5)];
                if own_m.distance(cut_m) < SAME_POINT_M { own_m } else { cut_m }
            };
            let inside = self.shares_inside(ends[0], step).map(|shares| shares.map(point_m));
            match (inside.filter(|[from, to]| from != to), lines.last_mut()) {
                (Some([from, to]), Some(line)) if is_unbroken && from == ends_m[0] => line.push(to),
                (Some(ends_m), _) => lines.push(ends_m.into()),
                (None, _) => {}
            }
            is_unbroken = lines.last().and_then(|line| line.last()) == Some(&ends_m[1]);
        }
        lines
    }

    /// How far along `step` from `start` the box begins and ends, both in degrees.
    fn shares_inside(&self, start: DVec2, step: DVec2) -> Option<[f64; 2]> {
        let (center, Bounds { south, north, .. }) = (self.bounds.center(), self.bounds);
        let width = self.bounds.width();
        let reach =
            DVec2::new(if width < 360.0 { width } else { f64::INFINITY }, north - south) / 2.0;
        let start = DVec2::new(wrap_degrees(start.x - center.x), start.y - center.y);
        shares_within([-reach, reach], start, step)
    }

    /// Whether the box is inside a closed ring that does not enter it.
    fn is_within(&self, ring_m: &[DVec2]) -> bool {
        let center_m = self.projection.project(self.bounds.center());
        let turns = ring_m.windows(2).map(|side| (side[0] - center_m).angle_to(side[1] - center_m));
        turns.sum::<f64>().abs() > std::f64::consts::PI
    }
}

/// How far along `step` from `start` a rectangle begins and ends, after Liang and Barsky.
pub(super) fn shares_within([min, max]: [DVec2; 2], start: DVec2, step: DVec2) -> Option<[f64; 2]> {
    // Along an axis with no step these are infinite, which keeps all or nothing.
    let (a, b) = ((min - start) / step, (max - start) / step);
    let (from, to) = (a.min(b).max_element().max(0.0), a.max(b).min_element().min(1.0));
    (from < to).then_some([from, to])
}

//! Turns whatever was mapped into plans whose rings neither cross nor touch.

use std::ops::Range;

use glam::DVec2;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;

use super::skeleton::noise;
use crate::plane::{cross, distance_to_segment, encloses, ring_sides};
use crate::world::Polygon;
use crate::world::polygon::signed_area_m2;

/// A node this near to the line between its neighbours is dropped. The small steps come first, so
/// that of a corner and a node close beside it, it is the corner that stays.
const STRAIGHT_M: [f64; 3] = [1e-4, 0.01, 0.04];
/// The same, as a share of that line's length. It keeps thin columns round.
const STRAIGHT_SHARE: f64 = 0.025;
/// Sides that come nearer than this touch.
const TOUCH_M: f64 = 1e-5;
/// How far a corner is drawn back from what it touches.
const GAP_M: f64 = 2e-3;
/// How often a piece that still touches itself is shaken and untangled again.
const MAX_MENDS: u64 = 4;
/// A node further than this from the plan's first is not on Earth.
const MAX_REACH_M: f64 = 1e8;

/// One piece, with the inside on the left of every side. Side `i` starts at corner `i`.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub origin_m: DVec2,
    /// From `origin_m`.
    pub corners: Vec<DVec2>,
    /// The outline first.
    pub rings: Vec<Range<usize>>,
}

impl Plan {
    /// One plan for a sound polygon, more for one that crosses itself, none for one without area.
    pub fn pieces(polygon: &Polygon) -> Vec<Self> {
        let Some(&origin_m) = polygon.outer.iter().find(|point| point.is_finite()) else {
            return Vec::new();
        };
        let local = |ring: &[DVec2]| -> Vec<DVec2> {
            let points = ring.iter().map(|&point| point - origin_m);
            points.filter(|point| point.length_squared() < MAX_REACH_M * MAX_REACH_M).collect()
        };
        let rings: Vec<_> = polygon.rings().map(local).collect();
        if let Some(plan) = Self::sound(origin_m, &rings) {
            return vec![plan];
        }
        let mut pieces = Vec::new();
        let mut tangles = vec![rings];
        for round in 0..MAX_MENDS {
            for rings in std::mem::take(&mut tangles).iter().flat_map(|rings| untangled(rings)) {
                let parted = || Self::sound(origin_m, &drawn_back(&rings));
                match Self::sound(origin_m, &rings).or_else(parted) {
                    Some(plan) => pieces.push(plan),
                    None => tangles.push(shaken(rings, round << 32)),
                }
            }
        }
        pieces
    }

    /// Simplified as far as it stays sound.
    fn sound(origin_m: DVec2, rings: &[Vec<DVec2>]) -> Option<Self> {
        [&STRAIGHT_M[..], &STRAIGHT_M[..1]].into_iter().find_map(|tolerances_m| {
            let mut plan = Self { origin_m, corners: Vec::new(), rings: Vec::new() };
            for (index, ring) in rings.iter().enumerate() {
                let mut ring = simplified(ring, tolerances_m);
                if ring.len() < 3 {
                    if index == 0 {
                        return None;
                    }
                    continue;
                }
                if (signed_area_m2(&ring) > 0.0) != (index == 0) {
                    ring.reverse();
                }
                plan.rings.push(plan.corners.len()..plan.corners.len() + ring.len());
                plan.corners.append(&mut ring);
            }
            (!plan.has_touching_sides() && plan.has_holes_inside()).then_some(plan)
        })
    }

    fn ring_of(&self, corner: usize) -> &Range<usize> {
        &self.rings[self.rings.partition_point(|ring| ring.end <= corner)]
    }

    pub fn next(&self, corner: usize) -> usize {
        let ring = self.ring_of(corner);
        if corner + 1 == ring.end { ring.start } else { corner + 1 }
    }

    pub fn previous(&self, corner: usize) -> usize {
        let ring = self.ring_of(corner);
        if corner == ring.start { ring.end - 1 } else { corner - 1 }
    }

    /// From a corner to the next.
    pub fn side(&self, corner: usize) -> DVec2 {
        self.corners[self.next(corner)] - self.corners[corner]
    }

    pub fn area_m2(&self) -> f64 {
        self.rings.iter().map(|ring| signed_area_m2(&self.corners[ring.clone()])).sum()
    }

    /// The rings as lists of corners.
    pub fn loops(&self) -> Vec<Vec<u32>> {
        self.rings.iter().map(|ring| (ring.start as u32..ring.end as u32).collect()).collect()
    }

    /// The least and the greatest coordinate along an axis.
    pub fn extent(&self, axis: DVec2) -> (f64, f64) {
        let along = self.corners.iter().map(|corner| corner.dot(axis));
        along.fold((f64::MAX, f64::MIN), |(min, max), at| (min.min(at), max.max(at)))
    }

    fn has_touching_sides(&self) -> bool {
        let ends = |side: usize| (self.corners[side], self.corners[self.next(side)], side);
        let mut sides: Vec<_> = (0..self.corners.len()).map(ends).collect();
        sides.sort_unstable_by(|a, b| a.0.x.min(a.1.x).total_cmp(&b.0.x.min(b.1.x)));
        sides.iter().enumerate().any(|(index, &(a, b, side))| {
            let (min, max) = (a.min(b) - TOUCH_M, a.max(b) + TOUCH_M);
            let in_reach = sides[index + 1..].iter().take_while(|(c, d, _)| c.x.min(d.x) <= max.x);
            let mut near =
                in_reach.filter(|(c, d, _)| c.y.min(d.y) <= max.y && c.y.max(d.y) >= min.y);
            near.any(|&(c, d, other)| {
                let is_on = |point, from, to| distance_to_segment(point, [from, to]) < TOUCH_M;
                if self.next(side) == other {
                    return is_on(a, c, d) || is_on(d, a, b);
                }
                if self.next(other) == side {
                    return is_on(b, c, d) || is_on(c, a, b);
                }
                let crosses = cross([a, b], [c, d]);
                crosses || is_on(a, c, d) || is_on(b, c, d) || is_on(c, a, b) || is_on(d, a, b)
            })
        })
    }

    fn has_holes_inside(&self) -> bool {
        self.rings[1..].iter().all(|hole| {
            self.rings.iter().filter(|&ring| ring != hole).all(|ring| {
                encloses(ring_sides(&self.corners[ring.clone()]), self.corners[hole.start])
                    == (ring.start == 0)
            })
        })
    }
}

/// Every dropped node is checked against the side that replaces it, so errors do not add up.
fn simplified(ring: &[DVec2], tolerances_m: &[f64]) -> Vec<DVec2> {
    let mut kept: Vec<usize> = (0..ring.len()).collect();
    for &tolerance_m in tolerances_m {
        let mut count = 0;
        let mut nearest_m = f64::MAX;
        for at in 0..kept.len() {
            let before = if count == 0 { kept[kept.len() - 1] } else { kept[count - 1] };
            let after = *kept.get(at + 1).unwrap_or(&kept[0]);
            let (from, to) = (ring[before], ring[after]);
            let off_m = |node: usize| distance_to_segment(ring[node], [from, to]);
            let own_m = off_m(kept[at]);
            nearest_m = nearest_m.min(own_m);
            let is_straight = own_m <= tolerance_m && count + kept.len() - at > 3 && {
                let limit_m = tolerance_m.min(STRAIGHT_SHARE * from.distance(to));
                let between = (1..ring.len()).map(|step| (before + step) % ring.len());
                between.take_while(|&node| node != after).all(|node| off_m(node) <= limit_m)
            };
            if !is_straight {
                kept[count] = kept[at];
                count += 1;
            }
        }
        kept.truncate(count);
        if tolerances_m.iter().all(|&tolerance_m| nearest_m > tolerance_m) {
            break;
        }
    }
    kept.into_iter().map(|node| ring[node]).collect()
}

/// The outline less the holes, as shapes whose rings meet at points at most.
fn untangled(rings: &[Vec<DVec2>]) -> Vec<Vec<Vec<DVec2>>> {
    if rings[0].len() < 3 {
        return Vec::new();
    }
    let contour = |ring: &Vec<DVec2>| {
        let mut points: Vec<_> = ring.iter().map(DVec2::to_array).collect();
        if signed_area_m2(ring) < 0.0 {
            points.reverse();
        }
        points
    };
    let holes: Vec<_> = rings[1..].iter().filter(|hole| hole.len() >= 3).map(contour).collect();
    let shapes =
        vec![contour(&rings[0])].overlay(&holes, OverlayRule::Difference, FillRule::NonZero);
    let ring = |points: Vec<[f64; 2]>| points.into_iter().map(DVec2::from_array).collect();
    shapes.into_iter().map(|shape| shape.into_iter().map(ring).collect()).collect()
}

/// Parts rings that meet at a point, by moving each corner there into its own narrower angle.
fn drawn_back(rings: &[Vec<DVec2>]) -> Vec<Vec<DVec2>> {
    let sides_at = |point: DVec2| {
        let sides = rings.iter().flat_map(|ring| ring_sides(ring));
        sides.filter(|&side| distance_to_segment(point, side) < GAP_M / 10.0).count()
    };
    let moved = |ring: &[DVec2], at: usize| {
        let towards = |step: usize| (ring[(at + step) % ring.len()] - ring[at]).normalize_or_zero();
        let inwards = (towards(1) + towards(ring.len() - 1)).normalize_or_zero();
        if sides_at(ring[at]) > 2 { ring[at] + inwards * GAP_M } else { ring[at] }
    };
    rings.iter().map(|ring| (0..ring.len()).map(|at| moved(ring, at)).collect()).collect()
}

/// Rings that met at a point then either overlap or lie apart.
fn shaken(mut rings: Vec<Vec<DVec2>>, first_seed: u64) -> Vec<Vec<DVec2>> {
    for (corner, seed) in rings.iter_mut().flatten().zip(first_seed..) {
        *corner += GAP_M * noise(seed);
    }
    rings
}

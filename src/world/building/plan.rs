//! Measures of ground plans, and Boolean operations on them.

use glam::DVec2;
use i_overlay::core::{fill_rule::FillRule, overlay_rule::OverlayRule};
use i_overlay::float::{simplify::SimplifyShape, single::SingleFloatOverlay};
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::style::{LineJoin, OutlineStyle};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::world::Polygon;

/// Corners sharper than this are cut when a plan grows, so that they make no spikes.
const SHARPEST_MITER_RAD: f64 = 0.9;

/// The least and the greatest corner of the box around the points.
pub(super) fn bounds<'a>(points: impl IntoIterator<Item = &'a DVec2>) -> [DVec2; 2] {
    let empty = [DVec2::INFINITY, DVec2::NEG_INFINITY];
    points.into_iter().fold(empty, |[min, max], &point| [min.min(point), max.max(point)])
}

pub(in crate::world) fn bounds_of_all(plans: &[Polygon]) -> [DVec2; 2] {
    bounds(plans.iter().flat_map(|plan| &plan.outer))
}

pub(super) fn area_m2(plans: &[Polygon]) -> f64 {
    plans.iter().map(Polygon::area_m2).sum()
}

pub(super) fn ring_sides(ring: &[DVec2]) -> impl Iterator<Item = [DVec2; 2]> + Clone {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}

pub(super) fn sides(plan: &Polygon) -> impl Iterator<Item = [DVec2; 2]> {
    plan.rings().flat_map(ring_sides)
}

/// The short side of the rectangle with the plan's area and perimeter. Unlike that of a box around
/// the plan, it is the width of the wings of an L or of the ring around a courtyard.
pub(super) fn width_m(plan: &Polygon) -> f64 {
    let quarter_m = sides(plan).map(|[a, b]| a.distance(b)).sum::<f64>() / 4.0;
    let area_m2 = plan.area_m2();
    area_m2 / (quarter_m + (quarter_m * quarter_m - area_m2).max(0.0).sqrt())
}

pub(super) fn extent_m(plan: &Polygon, direction: DVec2) -> f64 {
    let along = || plan.outer.iter().map(|point| point.dot(direction));
    along().fold(f64::NEG_INFINITY, f64::max) - along().fold(f64::INFINITY, f64::min)
}

/// The share that the plan fills of the box along its longest side.
pub(super) fn rectangularity(plan: &Polygon) -> f64 {
    let sides = ring_sides(&plan.outer).map(|[a, b]| b - a);
    let longest = sides.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    let along = longest.unwrap_or_default().normalize_or(DVec2::X);
    plan.area_m2() / (extent_m(plan, along) * extent_m(plan, along.perp()))
}

fn nearest_on([a, b]: [DVec2; 2], point: DVec2) -> DVec2 {
    let share = (point - a).dot(b - a) / a.distance_squared(b).max(f64::MIN_POSITIVE);
    a.lerp(b, share.clamp(0.0, 1.0))
}

pub(super) fn cross([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> bool {
    (b - a).perp_dot(c - a) * (b - a).perp_dot(d - a) < 0.0
        && (d - c).perp_dot(a - c) * (d - c).perp_dot(b - c) < 0.0
}

pub(super) fn contains(plan: &Polygon, point: DVec2) -> bool {
    let is_to_the_east = |[a, b]: &[DVec2; 2]| {
        (a.y > point.y) != (b.y > point.y) && ((b - a).perp_dot(point - a) > 0.0) == (b.y > a.y)
    };
    sides(plan).filter(is_to_the_east).count() % 2 == 1
}

/// The shortest line between two plans. It has no length if they overlap.
pub(super) fn shortest_link(a: &Polygon, b: &Polygon) -> [DVec2; 2] {
    let (mut link, mut least) = ([a.outer[0]; 2], f64::INFINITY);
    for own in sides(a) {
        for other in sides(b) {
            for (point, side) in [(own[0], other), (other[0], own)] {
                let foot = nearest_on(side, point);
                if point.distance_squared(foot) < least {
                    (link, least) = ([point, foot], point.distance_squared(foot));
                }
            }
            if least == 0.0 || cross(own, other) {
                return [link[0]; 2];
            }
        }
    }
    if contains(a, b.outer[0]) || contains(b, a.outer[0]) { [link[0]; 2] } else { link }
}

pub(super) fn are_near(a: &Polygon, b: &Polygon, gap_m: f64) -> bool {
    let [from, to] = shortest_link(a, b);
    from.distance(to) <= gap_m
}

/// Finds things by their boxes.
pub(in crate::world) struct BoxIndex(RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>);

impl BoxIndex {
    pub fn new(boxes: impl Iterator<Item = [DVec2; 2]>) -> Self {
        let entry = |(index, [a, b]): (usize, [DVec2; 2])| {
            GeomWithData::new(Rectangle::from_corners(a.to_array(), b.to_array()), index)
        };
        Self(RTree::bulk_load(boxes.enumerate().map(entry).collect()))
    }

    /// The places in the list of the boxes within `gap_m` of this one, in no order.
    pub fn near(&self, [min, max]: [DVec2; 2], gap_m: f64) -> impl Iterator<Item = usize> {
        let envelope = AABB::from_corners((min - gap_m).to_array(), (max + gap_m).to_array());
        self.0.locate_in_envelope_intersecting(envelope).map(|entry| entry.data)
    }
}

type Ring = Vec<[f64; 2]>;

fn rings<'a>(plans: impl IntoIterator<Item = &'a Polygon>) -> Vec<Ring> {
    let rings = plans.into_iter().flat_map(Polygon::rings);
    rings.map(|ring| ring.iter().map(DVec2::to_array).collect()).collect()
}

fn polygons(shapes: Vec<Vec<Ring>>) -> Vec<Polygon> {
    let polygon = |shape: Vec<Ring>| {
        let mut rings = shape.into_iter().map(|ring| ring.into_iter().map(DVec2::from).collect());
        Some(Polygon::new(rings.next()?, rings.collect()))
    };
    shapes.into_iter().filter_map(polygon).collect()
}

pub(super) fn union<'a>(plans: impl IntoIterator<Item = &'a Polygon>) -> Vec<Polygon> {
    polygons(rings(plans).simplify_shape(FillRule::NonZero))
}

pub(super) fn difference(plans: &[Polygon], cut: &[Polygon]) -> Vec<Polygon> {
    polygons(rings(plans).overlay(&rings(cut), OverlayRule::Difference, FillRule::NonZero))
}

pub(in crate::world) fn shared_m2(a: &[Polygon], b: &[Polygon]) -> f64 {
    area_m2(&polygons(rings(a).overlay(&rings(b), OverlayRule::Intersect, FillRule::NonZero)))
}

/// The union of the plans with their walls moved outwards, or inwards by a negative distance.
pub(super) fn grown<'a>(plans: impl IntoIterator<Item = &'a Polygon>, by_m: f64) -> Vec<Polygon> {
    let shapes: Vec<_> = plans.into_iter().map(|plan| rings([plan])).collect();
    polygons(
        shapes.outline(&OutlineStyle::new(by_m).line_join(LineJoin::Miter(SHARPEST_MITER_RAD))),
    )
}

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

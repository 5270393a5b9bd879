//! Measures of ground plans, and Boolean operations on them.

use glam::DVec2;
use i_overlay::core::{fill_rule::FillRule, overlay_rule::OverlayRule};
use i_overlay::float::{simplify::SimplifyShape, single::SingleFloatOverlay};
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::style::{LineJoin, OutlineStyle};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::Polygon;
use crate::plane::{bounds, cross, encloses, nearest_on, ring_sides};

/// Corners sharper than this are cut when a plan grows, so that they make no spikes.
const SHARPEST_MITER_RAD: f64 = 0.9;

pub(super) fn bounds_of_all(plans: &[Polygon]) -> [DVec2; 2] {
    bounds(plans.iter().flat_map(|plan| &plan.outer))
}

pub(super) fn area_m2(plans: &[Polygon]) -> f64 {
    plans.iter().map(Polygon::area_m2).sum()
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

pub(super) fn contains(plan: &Polygon, point: DVec2) -> bool {
    encloses(sides(plan), point)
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
pub(super) struct BoxIndex(RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>);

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

pub(super) fn shared_m2(a: &[Polygon], b: &[Polygon]) -> f64 {
    area_m2(&polygons(rings(a).overlay(&rings(b), OverlayRule::Intersect, FillRule::NonZero)))
}

/// The union of the plans with their walls moved outwards, or inwards by a negative distance.
pub(super) fn grown<'a>(plans: impl IntoIterator<Item = &'a Polygon>, by_m: f64) -> Vec<Polygon> {
    let shapes: Vec<_> = plans.into_iter().map(|plan| rings([plan])).collect();
    polygons(
        shapes.outline(&OutlineStyle::new(by_m).line_join(LineJoin::Miter(SHARPEST_MITER_RAD))),
    )
}

/// As [`grown`] outwards, and faster for many plain houses.
pub(super) fn widened<'a>(plans: impl Iterator<Item = &'a Polygon>, by_m: f64) -> Vec<Polygon> {
    let each = plans.flat_map(|plan| match mitered(plan, by_m) {
        Some(plan) => vec![plan],
        None => grown([plan], by_m),
    });
    union(&each.collect::<Vec<_>>())
}

/// Moves each corner out along its bisector, if that makes no spike and no tangle.
fn mitered(plan: &Polygon, by_m: f64) -> Option<Polygon> {
    let ring = &plan.outer;
    let ways: Vec<_> = ring_sides(ring).map(|[a, b]| (b - a).normalize_or_zero()).collect();
    let corners = (0..ring.len()).map(|at| {
        let (before, after) = (ways[(at + ring.len() - 1) % ring.len()], ways[at]);
        let straightness = 1.0 + before.dot(after);
        let is_blunt = straightness > 1.0 - SHARPEST_MITER_RAD.cos();
        is_blunt.then(|| ring[at] - (before + after).perp() * by_m / straightness)
    });
    let moved = Polygon { outer: corners.collect::<Option<_>>()?, holes: Vec::new() };
    let keeps_ways = ring_sides(&moved.outer).zip(ways).all(|([a, b], way)| way.dot(b - a) > 0.0);
    (plan.holes.is_empty() && keeps_ways && !is_tangled(&moved)).then_some(moved)
}

/// Whether two sides of the plan cross.
pub(super) fn is_tangled(plan: &Polygon) -> bool {
    let sides: Vec<_> = sides(plan).collect();
    (0..sides.len()).any(|at| sides[..at].iter().any(|&other| cross(sides[at], other)))
}

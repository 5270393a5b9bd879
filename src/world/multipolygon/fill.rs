//! Closed rings, however they touch or cross, become valid polygons.

use std::collections::HashMap;

use glam::DVec2;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::ShapeType;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::overlay::{FloatOverlay, OverlayOptions};
use i_overlay::i_float::adapter::FloatPointAdapter;

use super::rings::Chain;
use crate::world::Polygon;

/// A square centimetre, which is about the finest that OpenStreetMap's coordinates can enclose.
const MIN_AREA_M2: f64 = 1e-4;

/// What lies inside an odd number of rings, and whether any of them cross.
pub(super) fn even_odd(rings: &[Chain]) -> (Vec<Polygon>, bool) {
    overlay(&contours(rings.iter()), &[], OverlayRule::Subject)
}

/// As [`even_odd`], for rings that need not repeat their first point.
pub(super) fn even_odd_of_points(rings: &[Vec<DVec2>]) -> (Vec<Polygon>, bool) {
    let rings: Vec<_> =
        rings.iter().filter(|ring| ring.len() >= 3).map(|ring| contour(ring)).collect();
    overlay(&rings, &[], OverlayRule::Subject)
}

/// As [`even_odd`], but a hole whose outer ring is lost does not turn into an area.
pub(crate) fn within_outer_rings(rings: &[Chain]) -> Vec<Polygon> {
    let outer = contours(rings.iter().filter(|ring| !ring.is_inner));
    // Without the holes between them, rings inside rings would cancel.
    let outer = outer.chunks(1).flat_map(|ring| overlay(ring, &[], OverlayRule::Subject).0);
    let outer: Vec<Contour> = outer.map(|polygon| contour(&polygon.outer)).collect();
    let union = FloatOverlay::<[f64; 2]>::from_subj(&outer)
        .overlay(OverlayRule::Subject, FillRule::NonZero)
        .concat();
    overlay(&contours(rings.iter()), &union, OverlayRule::Intersect).0
}

type Contour = Vec<[f64; 2]>;

fn contour(points: &[DVec2]) -> Contour {
    points.iter().map(DVec2::to_array).collect()
}

fn contours<'a>(rings: impl Iterator<Item = &'a Chain>) -> Vec<Contour> {
    rings.map(|ring| contour(&ring.points[1..])).collect()
}

/// Also says whether the result has points that `subject` has not.
fn overlay(subject: &[Contour], clip: &[Contour], rule: OverlayRule) -> (Vec<Polygon>, bool) {
    let points = || subject.iter().flatten();
    if points().next().is_none() {
        return (Vec::new(), false);
    }
    // The overlay rounds to a grid of its own, which is undone so that neighbours still meet.
    let grid = FloatPointAdapter::<[f64; 2], i32>::with_iter_conservative(points());
    let cell = |point: &[f64; 2]| {
        let cell = grid.float_to_int(point);
        (cell.x, cell.y)
    };
    let exact: HashMap<_, _> = points().map(|point| (cell(point), *point)).collect();
    let shapes = FloatOverlay::new_custom(
        grid.clone(),
        OverlayOptions::ogc(),
        Default::default(),
        exact.len(),
    )
    .unsafe_add_source(subject, ShapeType::Subject)
    .unsafe_add_source(clip, ShapeType::Clip)
    .overlay(rule, FillRule::EvenOdd);
    let has_new_points =
        shapes.iter().flatten().flatten().any(|point| !exact.contains_key(&cell(point)));
    let restored = |ring: &Contour| {
        ring.iter().map(|point| DVec2::from(*exact.get(&cell(point)).unwrap_or(point))).collect()
    };
    let polygons = shapes.iter().filter_map(|shape| {
        let (outer, holes) = shape.split_first()?;
        Some(Polygon::new(restored(outer), holes.iter().map(restored).collect()))
    });
    (polygons.filter(|polygon| polygon.area_m2() >= MIN_AREA_M2).collect(), has_new_points)
}

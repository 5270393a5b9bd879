//! Operations on sets of polygons. All points must be finite.

use std::f64::consts::FRAC_PI_4;

use glam::DVec2;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::overlay::{FloatOverlay, OverlayOptions};
use i_overlay::mesh::float::stroke::offset::StrokeOffset;
use i_overlay::mesh::float::style::{LineCap, LineJoin, StrokeStyle};

use crate::world::Polygon;

type Contour = Vec<[f64; 2]>;

pub(super) fn area_m2(polygons: &[Polygon]) -> f64 {
    polygons.iter().map(Polygon::area_m2).fold(0.0, |sum, area_m2| sum + area_m2)
}

/// What more counter-clockwise rings enclose than clockwise ones.
pub(super) fn left_of(rings: &[Vec<DVec2>]) -> Vec<Polygon> {
    overlay(rings.iter().map(|ring| contour(ring)).collect(), Vec::new(), OverlayRule::Subject)
}

pub(super) fn difference(polygons: &[Polygon], without: &[Polygon]) -> Vec<Polygon> {
    overlay(contours(polygons), contours(without), OverlayRule::Difference)
}

pub(super) fn intersection(polygons: &[Polygon], within: &[Polygon]) -> Vec<Polygon> {
    overlay(contours(polygons), contours(within), OverlayRule::Intersect)
}

/// With round ends and bends, so that lines that meet leave no notch.
pub(super) fn widened(lines: &[Vec<DVec2>], width_m: f64) -> Vec<Polygon> {
    if lines.is_empty() {
        return Vec::new();
    }
    let style = StrokeStyle::new(width_m)
        .line_join(LineJoin::Round(FRAC_PI_4))
        .start_cap(LineCap::Round(FRAC_PI_4))
        .end_cap(LineCap::Round(FRAC_PI_4));
    let lines: Vec<_> = lines.iter().map(|line| contour(line)).collect();
    polygons(lines.stroke_custom(style, false, OverlayOptions::ogc()))
}

fn overlay(subject: Vec<Contour>, clip: Vec<Contour>, rule: OverlayRule) -> Vec<Polygon> {
    if subject.is_empty() {
        return Vec::new();
    }
    let mut overlay = FloatOverlay::<[f64; 2]>::from_subj_and_clip_custom(
        &subject,
        &clip,
        OverlayOptions::ogc(),
        Default::default(),
    );
    polygons(overlay.overlay(rule, FillRule::Positive))
}

fn contour(points: &[DVec2]) -> Contour {
    points.iter().map(DVec2::to_array).collect()
}

fn contours(polygons: &[Polygon]) -> Vec<Contour> {
    polygons.iter().flat_map(Polygon::rings).map(contour).collect()
}

fn polygons(shapes: Vec<Vec<Contour>>) -> Vec<Polygon> {
    let polygon = |shape: Vec<Contour>| {
        let mut rings = shape.into_iter().map(|ring| ring.into_iter().map(DVec2::from).collect());
        Some(Polygon::new(rings.next()?, rings.collect()))
    };
    shapes.into_iter().filter_map(polygon).collect()
}

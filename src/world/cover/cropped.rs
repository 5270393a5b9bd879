//! Ground cover within the scene's `bbox`.

use glam::DVec2;

use super::frame;
use super::{Cover, shapes};
use crate::world::Polygon;
use crate::world::crop::Crop;
use crate::world::multipolygon::{Chain, join};
use crate::world::polygon::signed_area_m2;
use crate::world::rectangle::Rectangle;

/// An end of the coast this near to the frame was cut by it.
const ON_EDGE_M: f64 = 1e-3;

impl Cover {
    pub(super) fn crop(&mut self, crop: &Crop) {
        let outline = [crop.outline()];
        for area in &mut self.areas {
            let mut points = area.polygons.iter().flat_map(|polygon| &polygon.outer);
            if !points.all(|&point| crop.holds(point)) {
                area.polygons = shapes::intersection(&area.polygons, &outline);
            }
        }
        self.areas.retain(|area| !area.polygons.is_empty());
        self.trees.retain(|tree| crop.holds(tree.point_m));
    }
}

/// The parts of the coast in the frame.
pub(super) fn coast_within(pieces: &[Chain], frame: Rectangle) -> Vec<Chain> {
    let lines = pieces.iter().flat_map(|piece| frame.cut(&piece.points));
    lines.map(|points| Chain::new(points, false)).collect()
}

/// Counter-clockwise rings round the sea in the frame, which follow from the coast with no guess.
/// `None` if the coast breaks off inside the frame or contradicts itself.
///
/// `pieces` have the sea on their left, and include those that lie due north, east, south and west.
pub(super) fn sea_rings(pieces: &[Chain], frame: Rectangle) -> Option<Vec<Vec<DVec2>>> {
    let points = |chains: Vec<Chain>| Vec::from_iter(chains.into_iter().map(|it| it.points));
    let (rings, open) = join(coast_within(pieces, frame));
    let (mut rings, open) = (points(rings), points(open));
    let ends = frame.loose_ends(&open);
    let Some(first) = ends.first() else {
        // The largest ring lies in no other, so it tells what is outside them all.
        let areas_m2 = rings.iter().map(|ring| signed_area_m2(ring));
        let largest_m2 = areas_m2.max_by(|a, b| a.abs().total_cmp(&b.abs()));
        if largest_m2.map_or_else(|| is_at_sea(frame.center(), pieces), |m2| m2 < 0.0) {
            rings.push(frame.corners().to_vec());
        }
        return Some(rings);
    };
    if ends.iter().any(|end| frame.depth_m(end.point) > ON_EDGE_M)
        || ends.windows(2).any(|pair| pair[0].is_last == pair[1].is_last)
    {
        return None;
    }
    let link = |from: usize, to: usize| frame.walk(ends[from].point, ends[to].point);
    rings.extend(frame::close(&open, &ends, usize::from(!first.is_last), link)?);
    Some(rings)
}

/// By the nearest coast due north, east, south or west. With none, it is land.
fn is_at_sea(point: DVec2, pieces: &[Chain]) -> bool {
    let sides = pieces.iter().flat_map(|piece| piece.points.windows(2));
    let crossings = sides.flat_map(|side| {
        let (a, b) = (side[0] - point, side[1] - point);
        let crossed = [0, 1].into_iter().filter(move |&axis| (a[axis] < 0.0) != (b[axis] < 0.0));
        crossed.map(move |axis| {
            let distance_m = a.lerp(b, a[axis] / (a[axis] - b[axis])).length();
            (distance_m, a.perp_dot(b) > 0.0)
        })
    });
    crossings.min_by(|a, b| a.0.total_cmp(&b.0)).is_some_and(|(_, is_left)| is_left)
}

/// A rectangle round the box, with room for its curved edges.
pub(super) fn frame_around(outline: &Polygon) -> Option<Rectangle> {
    Rectangle::around(outline.outer.iter().copied()).map(|frame| frame.grown(DVec2::ONE))
}

//! Fast answers to where a point lies among many lines or polygons.

use glam::DVec2;
use rstar::primitives::Line;
use rstar::{AABB, RTree};

use crate::plane;
use crate::world::Polygon;

pub(super) struct Lines(RTree<Line<[f64; 2]>>);

impl Lines {
    pub fn new<'a>(lines: impl Iterator<Item = &'a [DVec2]>) -> Self {
        let sides = lines.flat_map(|line| line.windows(2));
        let sides = sides.map(|side| Line::new(side[0].to_array(), side[1].to_array()));
        Self(RTree::bulk_load(sides.collect()))
    }

    pub fn pass_within(&self, distance_m: f64, point: DVec2) -> bool {
        self.0.locate_within_distance(point.to_array(), distance_m * distance_m).next().is_some()
    }

    /// Touching is not crossing.
    pub fn cross(&self, [a, b]: [DVec2; 2]) -> bool {
        self.near(a, b).any(|side| plane::cross([a, b], side))
    }

    fn near(&self, a: DVec2, b: DVec2) -> impl Iterator<Item = [DVec2; 2]> {
        let sides = self.0.locate_in_envelope_intersecting(AABB::from_corners(a.into(), b.into()));
        sides.map(|side| [side.from.into(), side.to.into()])
    }
}

/// The union of polygons, which may overlap.
pub(super) struct Region(Lines);

impl Region {
    pub fn new<'a>(polygons: impl IntoIterator<Item = &'a Polygon>) -> Self {
        let rings = polygons.into_iter().flat_map(Polygon::rings);
        let rings: Vec<_> = rings.map(|ring| [ring, &ring[..1]].concat()).collect();
        Self(Lines::new(rings.iter().map(Vec::as_slice)))
    }

    pub fn contains(&self, point: DVec2) -> bool {
        let winding = self.0.near(point, point.with_x(f64::MAX)).map(|[a, b]| {
            let is_left = (b - a).perp_dot(point - a) > 0.0;
            match (a.y <= point.y, b.y <= point.y) {
                (true, false) if is_left => 1,
                (false, true) if !is_left => -1,
                _ => 0,
            }
        });
        winding.sum::<i32>() > 0
    }

    /// Whether `point` is inside, or less than `margin_m` outside.
    pub fn reaches(&self, margin_m: f64, point: DVec2) -> bool {
        self.0.pass_within(margin_m, point) || self.contains(point)
    }
}

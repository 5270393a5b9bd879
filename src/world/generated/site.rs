//! A nearly rectangular piece of ground, on which things are laid out as if it were a rectangle.

use std::f64::consts::TAU;

use glam::DVec2;

use crate::world::Polygon;

/// Places on it are metres along its first side and metres in from that side.
#[derive(Clone, Copy)]
pub(super) struct Site {
    /// Counter-clockwise.
    corners: [DVec2; 4],
    pub width_m: f64,
    pub depth_m: f64,
}

impl Site {
    pub fn new(corners @ [a, b, c, d]: [DVec2; 4]) -> Self {
        let width_m = a.distance(b).midpoint(d.distance(c));
        Self { corners, width_m, depth_m: a.distance(d).midpoint(b.distance(c)) }
    }

    pub fn point(&self, [along_m, in_m]: [f64; 2]) -> DVec2 {
        let ([a, b, c, d], share) = (self.corners, along_m / self.width_m);
        a.lerp(b, share).lerp(d.lerp(c, share), in_m / self.depth_m)
    }

    /// The same ground, seen from the side that is `sides` further counter-clockwise.
    pub fn turned(&self, sides: usize) -> Self {
        Self::new(std::array::from_fn(|corner| self.corners[(corner + sides) % 4]))
    }

    pub fn lot(&self, [left, right]: [f64; 2], [front, back]: [f64; 2]) -> Self {
        let corners = [[left, front], [right, front], [right, back], [left, back]];
        Self::new(corners.map(|corner| self.point(corner)))
    }

    /// Without a margin along each side, from the first.
    pub fn inset(&self, [front, right, back, left]: [f64; 4]) -> Self {
        self.lot([left, self.width_m - right], [front, self.depth_m - back])
    }

    /// A lot of this size in the middle.
    pub fn middle(&self, width_m: f64, depth_m: f64) -> Self {
        let (beside_m, before_m) = ((self.width_m - width_m) / 2.0, (self.depth_m - depth_m) / 2.0);
        self.inset([before_m, beside_m, before_m, beside_m])
    }

    pub fn shorter_m(&self) -> f64 {
        self.width_m.min(self.depth_m)
    }

    /// The unit vector out of the first side.
    pub fn outwards(&self) -> DVec2 {
        -(self.corners[1] - self.corners[0]).perp().normalize()
    }

    pub fn plan(&self) -> Polygon {
        Polygon::new(self.corners.into(), Vec::new())
    }

    pub fn shape(&self, places: &[[f64; 2]]) -> Polygon {
        Polygon::new(places.iter().map(|&place| self.point(place)).collect(), Vec::new())
    }

    /// A regular polygon about the middle.
    pub fn disc(&self, radius_m: f64, corners: u32) -> Polygon {
        let center = self.point([self.width_m / 2.0, self.depth_m / 2.0]);
        let turn = |corner| DVec2::from_angle(TAU * (f64::from(corner) + 0.5) / f64::from(corners));
        let ring =
            (0..corners).map(|corner| center + turn(corner).rotate(self.outwards()) * radius_m);
        Polygon::new(ring.collect(), Vec::new())
    }
}

//! A segment with its margin, and the squares that it touches. Lengths are in fixed-point units.

use glam::{DVec2, IVec2, dvec2};

use crate::plane::distance_to_segment;

#[derive(Clone, Copy)]
pub(super) struct Square {
    pub center: DVec2,
    pub half_side: f64,
}

impl Square {
    /// South-west, south-east, north-west and north-east.
    const CORNERS: [DVec2; 4] =
        [dvec2(-1.0, -1.0), dvec2(1.0, -1.0), dvec2(-1.0, 1.0), dvec2(1.0, 1.0)];

    pub fn quarter(self, which: usize) -> Self {
        let half_side = self.half_side / 2.0;
        Self { center: self.center + Self::CORNERS[which] * half_side, half_side }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Capsule {
    pub a: DVec2,
    pub b: DVec2,
    pub radius: f64,
}

impl Capsule {
    pub fn new([a, b]: [IVec2; 2], radius: f64) -> Self {
        Self { a: a.as_dvec2(), b: b.as_dvec2(), radius }
    }

    /// The least and the greatest corner of its box.
    pub fn bounds(self) -> [DVec2; 2] {
        [self.a.min(self.b) - self.radius, self.a.max(self.b) + self.radius]
    }

    pub fn touches(self, Square { center, half_side }: Square) -> bool {
        let (a, b) = (self.a - center, self.b - center);
        let is_near = |end: DVec2| {
            (end.abs() - half_side).max(DVec2::ZERO).length_squared() <= self.radius.powi(2)
        };
        if is_near(a) || is_near(b) {
            return true;
        }
        // The gaps on the three axes that can separate a segment from a square. The one across the
        // segment is in multiples of its length.
        let gap = a.min(b).max(-a.max(b)).max_element() - half_side;
        let gap_across = a.perp_dot(b - a).abs() - half_side * (b - a).abs().element_sum();
        if gap > self.radius || gap_across > self.radius * a.distance(b) {
            return false;
        }
        let is_inside =
            |&corner: &DVec2| distance_to_segment(corner * half_side, [a, b]) <= self.radius;
        (gap <= 0.0 && gap_across <= 0.0) || Square::CORNERS.iter().any(is_inside)
    }

    /// A bit for each quarter that it touches, of a square that it is known to touch.
    pub fn quarters(self, square: Square) -> u8 {
        let [least, greatest] = self.bounds();
        let side = |is_reached: bool, quarters: u8| if is_reached { quarters } else { 0 };
        let center = square.center;
        let boxed = (side(least.x <= center.x, 0b0101) | side(greatest.x >= center.x, 0b1010))
            & (side(least.y <= center.y, 0b0011) | side(greatest.y >= center.y, 0b1100));
        if boxed.is_power_of_two() {
            return boxed;
        }
        let touched =
            (0..4).filter(|&which| boxed >> which & 1 == 1 && self.touches(square.quarter(which)));
        touched.map(|which| 1 << which).sum()
    }
}

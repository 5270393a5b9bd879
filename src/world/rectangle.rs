//! A rectangle along the axes.

use glam::{DVec2, UVec2};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Rectangle {
    pub min: DVec2,
    pub max: DVec2,
}

impl Rectangle {
    pub fn around(points: impl IntoIterator<Item = DVec2>) -> Option<Self> {
        points.into_iter().map(|point| Self { min: point, max: point }).reduce(Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn intersection(self, other: Self) -> Option<Self> {
        let (min, max) = (self.min.max(other.min), self.max.min(other.max));
        min.cmple(max).all().then_some(Self { min, max })
    }

    pub fn grown(self, margin: DVec2) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn holds(self, point: DVec2) -> bool {
        point.cmpge(self.min).all() && point.cmple(self.max).all()
    }

    pub fn size(self) -> DVec2 {
        self.max - self.min
    }

    pub fn center(self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    /// Counter-clockwise from the south-west.
    pub fn corners(self) -> [DVec2; 4] {
        [self.min, self.min.with_x(self.max.x), self.max, self.min.with_y(self.max.y)]
    }

    /// Evenly spread points, with the corners among them.
    pub fn scatter(self) -> impl Iterator<Item = DVec2> {
        const STEPS: u32 = 32;
        let places = (0..=STEPS).flat_map(|y| (0..=STEPS).map(move |x| UVec2::new(x, y)));
        places.map(move |place| self.min + self.size() * place.as_dvec2() / f64::from(STEPS))
    }
}

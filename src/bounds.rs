//! A box of longitudes and latitudes that may lie across 180°.

use std::fmt::{self, Display};
use std::ops::BitAnd;

use glam::DVec2;

/// The same angle, from -180 to 180.
pub(crate) fn wrap_degrees(angle: f64) -> f64 {
    if angle.abs() <= 180.0 { angle } else { (angle + 180.0).rem_euclid(360.0) - 180.0 }
}

/// WGS84 degrees. Across 180°, `west` is greater than `east`, as in GeoJSON.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub west: f64,
    pub south: f64,
    pub east: f64,
    pub north: f64,
}

bitflags::bitflags! {
    /// The sides of a box that something lies wholly beyond: Cohen and Sutherland's outcode.
    ///
    /// A shape is beyond those that all its points are. Beyond none, it may cross or enclose the
    /// box, even with no point inside.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Sides: u8 {
        const WEST = 1;
        const SOUTH = 2;
        const EAST = 4;
        const NORTH = 8;
    }
}

impl Sides {
    pub fn shared(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Self::all(), BitAnd::bitand)
    }
}

impl Bounds {
    /// The narrower of the box across 0° and the box across 180°. `None` without points.
    pub fn around(lon_lats: impl Iterator<Item = DVec2>) -> Option<Self> {
        let (mut min, mut max) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
        let (mut least_eastern, mut greatest_western) = (f64::INFINITY, f64::NEG_INFINITY);
        for point in lon_lats {
            (min, max) = (min.min(point), max.max(point));
            if point.x >= 0.0 {
                least_eastern = least_eastern.min(point.x);
            } else {
                greatest_western = greatest_western.max(point.x);
            }
        }
        let plain = Self { west: min.x, south: min.y, east: max.x, north: max.y };
        let across = Self { west: least_eastern, east: greatest_western, ..plain };
        let is_across = min.x < 0.0 && max.x >= 0.0 && across.width() < plain.width();
        min.is_finite().then_some(if is_across { across } else { plain })
    }

    pub fn center(self) -> DVec2 {
        DVec2::new(wrap_degrees(self.west + self.width() / 2.0), self.south.midpoint(self.north))
    }

    /// In degrees of longitude.
    pub fn width(self) -> f64 {
        self.east - self.west + if self.east < self.west { 360.0 } else { 0.0 }
    }

    /// The south-western and the north-eastern one.
    pub fn corners(self) -> [DVec2; 2] {
        [DVec2::new(self.west, self.south), DVec2::new(self.east, self.north)]
    }

    /// Wider on every side, by about as much ground as `margin_deg` of latitude.
    pub fn grown(self, margin_deg: f64) -> Self {
        let (south, north) = (self.south - margin_deg, self.north + margin_deg);
        let (south, north) = (south.max(-90.0), north.min(90.0));
        let margin_deg = margin_deg / north.max(-south).to_radians().cos();
        if self.width() + 2.0 * margin_deg >= 360.0 {
            return Self { west: -180.0, south, east: 180.0, north };
        }
        let [west, east] = [self.west - margin_deg, self.east + margin_deg].map(wrap_degrees);
        Self { west, south, east, north }
    }

    pub fn sides(self, lon_lat: DVec2) -> Sides {
        let DVec2 { x: lon, y: lat } = lon_lat;
        let is_between = match self.west <= self.east {
            true => self.west <= lon && lon <= self.east,
            false => self.west <= lon || lon <= self.east,
        };
        let mut sides = match is_between {
            true => Sides::empty(),
            false if wrap_degrees(lon - self.center().x) < 0.0 => Sides::WEST,
            false => Sides::EAST,
        };
        sides.set(Sides::SOUTH, lat < self.south);
        sides.set(Sides::NORTH, lat > self.north);
        sides
    }

    pub fn holds(self, lon_lat: DVec2) -> bool {
        self.sides(lon_lat).is_empty()
    }

    /// Whether the box around the points overlaps this one.
    pub fn meets(self, lon_lats: impl IntoIterator<Item = DVec2>) -> bool {
        Sides::shared(lon_lats.into_iter().map(|point| self.sides(point))).is_empty()
    }

    /// The nearest place in the box.
    pub fn clamp(self, lon_lat: DVec2) -> DVec2 {
        let lon = match self.sides(lon_lat) {
            sides if sides.contains(Sides::WEST) => self.west,
            sides if sides.contains(Sides::EAST) => self.east,
            _ => lon_lat.x,
        };
        DVec2::new(lon, lon_lat.y.clamp(self.south, self.north))
    }
}

impl Display for Bounds {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { west, south, east, north } = self;
        write!(formatter, "{west},{south},{east},{north}")
    }
}

//! A box of longitudes and latitudes that may lie across 180°.

use glam::DVec2;

use super::ellipsoid::wrap_degrees;

/// WGS84 degrees. Across 180°, `west` is greater than `east`, as in GeoJSON.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Bounds {
    pub west: f64,
    pub south: f64,
    pub east: f64,
    pub north: f64,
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

    fn width(self) -> f64 {
        self.east - self.west + if self.east < self.west { 360.0 } else { 0.0 }
    }
}

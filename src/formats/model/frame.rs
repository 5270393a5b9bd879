//! What the coordinates of a model mean: their system and the order of their axes.

use glam::{BVec3, DVec2, DVec3, Vec3Swizzles};

use crate::bounds::wrap_degrees;
use crate::formats::crs::Crs;

/// How many points vote on the order of the axes.
const VOTER_COUNT: usize = 32;
/// Further out, a coordinate is damage. This also keeps all later arithmetic finite.
const MAX_COORDINATE: f64 = 1e9;
const EQUATOR_RADIUS_M: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_99;

/// Without a system, coordinates are metres east, north and up.
#[derive(Clone, Debug, Default)]
pub(super) struct Frame {
    pub crs: Option<Crs>,
    is_north_first: bool,
}

impl Frame {
    /// Files break the rules on axis order both ways, so where `points` are possible in one order
    /// only, that outranks `is_north_first`.
    pub fn new(crs: Crs, is_north_first: bool, points: impl Iterator<Item = DVec3>) -> Self {
        let vote = |point: DVec3| {
            i32::from(crs.could_be_east_first(point.yx()))
                - i32::from(crs.could_be_east_first(point.xy()))
        };
        let votes: i32 = points.take(VOTER_COUNT).map(vote).sum();
        let is_north_first = if votes == 0 { is_north_first } else { votes > 0 };
        Self { crs: Some(crs), is_north_first }
    }

    /// A point as [`super::Model`] has it, or `None` if it is not on the Earth.
    pub fn place(&self, point: DVec3) -> Option<DVec3> {
        let is_sane = point.abs().cmplt(DVec3::splat(MAX_COORDINATE)).all();
        let point = is_sane.then_some(self.swapped(point))?;
        let Some(crs) = &self.crs else { return Some(point) };
        let DVec2 { x, y } = crs.to_lon_lat(point.xy())?;
        Some(DVec3::new(wrap_degrees(x), y, point.z * crs.metres_per_height_unit()))
    }

    /// The point of a template that stands at `anchor`. `offset` is east, north and up, and in
    /// metres where the file is in degrees.
    pub fn beside(&self, anchor: DVec3, mut offset: DVec3) -> DVec3 {
        if self.crs.as_ref().is_some_and(Crs::is_geographic) {
            offset /= metres_per_degree(self.swapped(anchor).y).extend(1.0);
        }
        anchor + self.swapped(offset)
    }

    /// Between the file's order and east first, either way.
    pub fn swapped(&self, point: DVec3) -> DVec3 {
        if self.is_north_first { point.yxz() } else { point }
    }
}

fn metres_per_degree(latitude_degrees: f64) -> DVec2 {
    let (sin, cos) = latitude_degrees.to_radians().sin_cos();
    let squeeze = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
    let normal_radius_m = EQUATOR_RADIUS_M / squeeze.sqrt();
    DVec2::new(cos, (1.0 - ECCENTRICITY_SQUARED) / squeeze) * normal_radius_m.to_radians()
}

/// The box around some points.
pub(super) struct Extent {
    pub min: DVec3,
    pub size: DVec3,
}

impl Extent {
    pub fn of(points: impl Iterator<Item = DVec3>) -> Self {
        let boxes = points.filter(|point| point.is_finite()).map(|point| (point, point));
        let (min, max) = boxes.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        Self { min, size: max - min }
    }

    /// The axes on which it is so far from the origin that its coordinates must be a map's.
    pub fn is_far(&self) -> BVec3 {
        const HIGHER_THAN_MOUNTAINS_M: f64 = 10e3;
        let gap = self.min.max(-self.min - self.size);
        gap.cmpgt(DVec3::splat(HIGHER_THAN_MOUNTAINS_M))
    }
}

pub(super) fn z_up_from_y_up(point: DVec3) -> DVec3 {
    DVec3::new(point.x, -point.z, point.y)
}

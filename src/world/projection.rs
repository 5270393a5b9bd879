//! Longitude and latitude to local metres and back.

use glam::{DVec2, DVec3};

use super::ellipsoid::{ECCENTRICITY_SQUARED, SEMI_MAJOR_AXIS_M};
use crate::bounds::wrap_degrees;

/// The oblique stereographic projection of WGS84 (EPSG method 9809, PROJ's `sterea`).
///
/// It maps the ellipsoid conformally to the sphere that fits it best at the centre, and that to
/// the plane. At the centre the scale is 1 and north is up; at a distance d the scale is about
/// 1 + (d / 2R)².
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Projection {
    center_lon: f64,
    sphere_radius_m: f64,
    /// Longitudes and isometric latitudes on the sphere are those on the ellipsoid times this.
    stretch: f64,
    isometric_shift: f64,
    /// Of the centre's latitude on the sphere.
    sin_center: f64,
    cos_center: f64,
}

impl Projection {
    /// `lon_lat` is in degrees.
    pub fn centered_on(lon_lat: DVec2) -> Self {
        let lat = lon_lat.y.clamp(-90.0, 90.0).to_radians();
        let (sin, cos) = lat.sin_cos();
        let bulge = ECCENTRICITY_SQUARED / (1.0 - ECCENTRICITY_SQUARED) * cos * cos;
        let stretch = (1.0 + bulge * cos * cos).sqrt();
        // The cosine is not taken from the sine, which would lose its digits near a pole.
        let (sin_center, cos_center) = (sin / stretch, cos * (1.0 + bulge).sqrt() / stretch);
        Self {
            center_lon: lon_lat.x,
            sphere_radius_m: SEMI_MAJOR_AXIS_M * (1.0 - ECCENTRICITY_SQUARED).sqrt()
                / (1.0 - ECCENTRICITY_SQUARED * sin * sin),
            stretch,
            isometric_shift: (sin_center / cos_center).asinh() - stretch * isometric_latitude(lat),
            sin_center,
            cos_center,
        }
    }

    /// Degrees to metres east (x) and north (y) of the centre.
    pub fn project(&self, lon_lat: DVec2) -> DVec2 {
        let lon = self.stretch * wrap_degrees(lon_lat.x - self.center_lon).to_radians();
        let lat = lon_lat.y.clamp(-90.0, 90.0).to_radians();
        let growth = (self.stretch * isometric_latitude(lat) + self.isometric_shift).exp();
        let cos_lat = 2.0 * growth / (growth * growth + 1.0);
        let sin_lat = 1.0 - cos_lat / growth;
        let (sin_lon, cos_lon) = lon.sin_cos();
        let east = cos_lat * sin_lon;
        let north = sin_lat * self.cos_center - cos_lat * cos_lon * self.sin_center;
        let up = sin_lat * self.sin_center + cos_lat * cos_lon * self.cos_center;
        // The floor keeps the antipode finite.
        DVec2::new(east, north) * (2.0 * self.sphere_radius_m / (1.0 + up).max(1e-9))
    }

    /// Local metres to degrees, with the longitude from -180 to 180.
    pub fn unproject(&self, point_m: DVec2) -> DVec2 {
        let plane = point_m / (2.0 * self.sphere_radius_m);
        // The direction from the sphere's middle; its length does not matter.
        let DVec3 { x: east, y: north, z: up } = (2.0 * plane).extend(1.0 - plane.length_squared());
        let polar = north * self.cos_center + up * self.sin_center;
        let meridional = up * self.cos_center - north * self.sin_center;
        let on_sphere = (polar / east.hypot(meridional).max(1e-100)).asinh();
        let lon = self.center_lon + (east.atan2(meridional) / self.stretch).to_degrees();
        let lat = geodetic_latitude((on_sphere - self.isometric_shift) / self.stretch);
        DVec2::new(wrap_degrees(lon), lat.to_degrees())
    }
}

fn isometric_latitude(lat: f64) -> f64 {
    let (sin, cos) = lat.sin_cos();
    ((1.0 + sin.abs()) / cos).ln().copysign(sin) - flattening_term(sin)
}

/// Inverts [`isometric_latitude`]. Each round gains more than two digits.
fn geodetic_latitude(isometric: f64) -> f64 {
    let tanh = isometric.tanh();
    let term = (0..6).fold(0.0, |term: f64, _| {
        // sin(lat) = tanh(isometric + term), by the addition formula; the term is below 0.007.
        let tanh_term = term - term * term * term / 3.0;
        flattening_term((tanh + tanh_term) / (1.0 + tanh * tanh_term))
    });
    (isometric + term).sinh().atan()
}

/// e · atanh(e · sin), by a series whose first omitted term is below 10⁻¹⁶.
fn flattening_term(sin_lat: f64) -> f64 {
    let square = ECCENTRICITY_SQUARED * sin_lat * sin_lat;
    let terms = [1.0 / 11.0, 1.0 / 9.0, 1.0 / 7.0, 1.0 / 5.0, 1.0 / 3.0, 1.0];
    ECCENTRICITY_SQUARED * sin_lat * terms.iter().fold(0.0, |sum, term| sum * square + term)
}

#[cfg(test)]
mod tests {
    use super::super::ellipsoid::ground_length_m;
    use super::*;

    #[test]
    fn points_land_where_proj_puts_them_and_come_back() {
        // From PROJ's `+proj=sterea +ellps=WGS84`: centre, point, metres.
        let cases = [
            ([24.94, 60.17], [24.95, 60.18], [554.966_040, 1_114.194_582]),
            ([24.94, 60.17], [27.0, 62.5], [106_196.144_126, 261_353.941_446]),
            ([24.94, 60.17], [19.5, 58.0], [-321_505.704_738, -228_652.662_598]),
            ([-58.4, -34.6], [-60.0, -31.0], [-152_958.247_594, 398_216.996_650]),
            ([179.5, -17.0], [-179.2, -16.5], [138_800.531_996, 54_879.802_676]),
            ([0.0, 0.0], [1.0, 1.0], [111_313.913_731, 110_585.654_240]),
            ([15.0, 89.9], [-120.0, 89.5], [-39_490.268_387, 50_659.456_410]),
        ];
        for (center, lon_lat, expected_m) in cases {
            let projection = Projection::centered_on(center.into());
            let point_m = projection.project(lon_lat.into());
            assert!(point_m.distance(expected_m.into()) < 1e-4, "{point_m} for {expected_m:?}");
            assert!(projection.unproject(point_m).distance(lon_lat.into()) < 1e-11, "{lon_lat:?}");
            assert!(projection.project(center.into()).length() < 1e-8);
        }
    }

    #[test]
    fn the_scale_is_the_same_in_all_directions_and_grows_as_documented() {
        let projection = Projection::centered_on(DVec2::new(10.0, 50.0));
        for (distance_m, excess) in [(0.0, 0.0), (10e3, 0.6e-6), (100e3, 61e-6), (500e3, 1534e-6)] {
            for angle in [0.0, 1.0, 2.0] {
                let start = DVec2::new(0.6, 0.8) * distance_m;
                let ends = [start, start + DVec2::from_angle(angle) * 10.0];
                let ground_m =
                    ground_length_m(ends.into_iter().map(|end| projection.unproject(end)));
                let found = 10.0 / ground_m - 1.0;
                assert!((found - excess).abs() < 2e-8 + excess * 0.01, "{found} at {distance_m} m");
            }
        }
    }

    #[test]
    fn poles_and_antipodes_stay_finite() {
        let places = [[0.0, 0.0], [180.0, 0.0], [179.397, 0.0], [0.0, 90.0], [77.0, -90.0]];
        for center in places {
            let projection = Projection::centered_on(center.into());
            assert!(projection.unproject(DVec2::ZERO).is_finite());
            for place in places {
                let point_m = projection.project(place.into());
                assert!(point_m.is_finite() && projection.unproject(point_m).is_finite());
            }
        }
    }
}

//! The WGS84 ellipsoid, and lengths on it.

use glam::{DVec2, DVec3};

pub(super) const SEMI_MAJOR_AXIS_M: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
pub(super) const ECCENTRICITY_SQUARED: f64 = FLATTENING * (2.0 - FLATTENING);

/// The length on the ellipsoid of a line through points given in degrees.
///
/// Each segment is the circular arc on its chord that turns as much as the surface normal does.
/// That is within a millimetre of the geodesic at 40 km, and needs no iteration.
pub(super) fn ground_length_m(lon_lats: impl Iterator<Item = DVec2>) -> f64 {
    let mut places = lon_lats.map(position_and_normal);
    let Some(mut from) = places.next() else { return 0.0 };
    let mut length_m = 0.0;
    for to in places {
        let sin_half_turn = (from.1.distance(to.1) / 2.0).clamp(1e-12, 1.0);
        length_m += from.0.distance(to.0) * sin_half_turn.asin() / sin_half_turn;
        from = to;
    }
    length_m
}

/// In Earth-centred metres.
fn position_and_normal(lon_lat: DVec2) -> (DVec3, DVec3) {
    let (sin_lat, cos_lat) = lon_lat.y.to_radians().sin_cos();
    let normal = (DVec2::from_angle(lon_lat.x.to_radians()) * cos_lat).extend(sin_lat);
    let radius_m = SEMI_MAJOR_AXIS_M / (1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat).sqrt();
    (normal * radius_m * DVec3::new(1.0, 1.0, 1.0 - ECCENTRICITY_SQUARED), normal)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_match_geodesics() {
        // From PROJ's `Geod(ellps="WGS84").inv`, with the error allowed.
        let cases = [
            ([0.0, 0.0], [0.0, 0.001], 110.574_275_8, 1e-6),
            ([24.94, 60.17], [24.95, 60.18], 1_244.755_744_3, 1e-6),
            ([179.9, -17.0], [-179.8, -16.8], 38_878.101_925, 1e-3),
            ([0.0, 0.0], [1.0, 0.0], 111_319.490_793, 1e-3),
            ([10.0, 50.0], [14.0, 53.0], 434_091.961, 0.1),
            ([0.0, 10.0], [60.0, 40.0], 6_756_469.3, 200.0),
        ];
        for (from, to, expected_m, allowed_m) in cases {
            let length_m = ground_length_m([from, to].into_iter().map(DVec2::from));
            assert!((length_m - expected_m).abs() < allowed_m, "{length_m} for {expected_m}");
        }
    }
}

//! Moving the camera as one does on a web map.

use glam::DVec2;
use serde_json::{Value as Json, json};

use crate::camera::{Camera, Relief};
use crate::world::Projection;

/// The limits of `camera.pitch` and `camera.distance` that the mouse can reach.
const MOST_PITCH_DEG: f64 = 85.0;
const DISTANCES_M: [f64; 2] = [1.0, 2e7];
/// Near the horizon a pixel is endless, so a move reaches at most this many distances from the centre.
const MOST_REACH: f64 = 4.0;

/// The camera as the user moves it, which is ahead of the last picture's.
#[derive(Clone)]
pub(super) struct Navigator {
    pub camera: Camera,
    pub relief: Option<Relief>,
    pub projection: Projection,
}

impl Navigator {
    /// `[lon, lat]` of the ground at a pixel.
    pub fn place_at(&self, px: DVec2) -> Option<Json> {
        self.camera.pick(px, self.relief.as_ref()).map(|(point_m, _)| self.place(point_m))
    }

    fn place(&self, point_m: DVec2) -> Json {
        json!(self.projection.unproject(point_m).to_array().map(|degrees| rounded(degrees, 7)))
    }

    /// From the centre, on the level plane through it.
    fn offset_m(&self, px: DVec2) -> DVec2 {
        let point = self.camera.px_from_ground().inverse() * px.extend(1.0);
        let span_m =
            self.camera.distance_m.max(self.camera.size().x * self.camera.center_m_per_px());
        (point.truncate() / point.z.max(1e-6)).clamp_length_max(MOST_REACH * span_m)
    }

    fn shift(&mut self, by_m: DVec2) {
        let center_m = self.camera.center_m + by_m;
        let corners_m = self.relief.as_ref().map(|relief| relief.terrain.corners_m());
        self.camera.center_m = corners_m.map_or(center_m, |[low, high]| center_m.clamp(low, high));
        self.camera.center_height_m =
            self.relief.as_ref().map_or(0.0, |it| it.height_at(self.camera.center_m));
    }

    /// The ground at one pixel comes to lie at the other.
    pub fn pan(&mut self, from_px: DVec2, to_px: DVec2) {
        self.shift(self.offset_m(from_px) - self.offset_m(to_px));
    }

    /// The ground at the pixel stays there. A factor over 1 moves closer.
    pub fn zoom(&mut self, px: DVec2, factor: f64) {
        let (offset_m, before_m) = (self.offset_m(px), self.camera.distance_m);
        self.camera.distance_m =
            (before_m / factor).clamp(DISTANCES_M[0].min(before_m), DISTANCES_M[1].max(before_m));
        self.shift(offset_m * (1.0 - self.camera.distance_m / before_m));
    }

    pub fn orbit(&mut self, turn_deg: f64, tilt_deg: f64) {
        let camera = &mut self.camera;
        camera.bearing_deg = (camera.bearing_deg + turn_deg + 180.0).rem_euclid(360.0) - 180.0;
        camera.heading = DVec2::from_angle(-turn_deg.to_radians()).rotate(camera.heading);
        camera.pitch_deg =
            (camera.pitch_deg + tilt_deg).clamp(0.0, MOST_PITCH_DEG.max(camera.pitch_deg));
    }

    /// Those of `CAMERA_KEYS`, with no more digits than a person would write.
    pub fn values(&self) -> [Json; 4] {
        let Camera { center_m, distance_m, bearing_deg, pitch_deg, .. } = self.camera;
        let [distance, bearing, pitch] =
            [distance_m, bearing_deg, pitch_deg].map(|it| json!(rounded(it, 2)));
        [self.place(center_m), distance, bearing, pitch]
    }
}

pub(super) fn rounded(value: f64, digits: i32) -> f64 {
    (value * 10_f64.powi(digits)).round() / 10_f64.powi(digits)
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;
    use crate::scene::CameraProjection;

    #[test]
    fn the_ground_stays_under_the_pointer_in_a_drag_and_a_zoom() {
        for &projection in CameraProjection::ALL {
            let camera = Camera {
                center_m: dvec2(40.0, -7.0),
                center_height_m: 0.0,
                distance_m: 500.0,
                heading: DVec2::Y,
                bearing_deg: 0.0,
                pitch_deg: 20.0,
                fov_deg: 35.0,
                projection,
                size_px: [800, 500],
            };
            let mut navigator = Navigator {
                camera,
                relief: None,
                projection: Projection::centered_on(DVec2::ZERO),
            };
            navigator.orbit(90.0, 30.0);
            assert!(
                navigator.camera.heading.abs_diff_eq(DVec2::X, 1e-9)
                    && navigator.camera.pitch_deg == 50.0
            );
            let (from_px, to_px) = (dvec2(100.0, 400.0), dvec2(650.0, 120.0));
            let held_m = navigator.camera.pick(from_px, None).unwrap().0;
            navigator.pan(from_px, to_px);
            navigator.zoom(to_px, 2.5);
            assert!(navigator.camera.pick(to_px, None).unwrap().0.abs_diff_eq(held_m, 1e-6));
            assert_eq!(navigator.camera.distance_m, 200.0);
        }
    }
}

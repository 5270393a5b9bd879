//! The camera of one frame: the scene's options, with what they leave open fitted to the data.

use glam::{DMat3, DVec2, DVec3};

use crate::scene::{CameraOptions, CameraProjection};
use crate::world::Projection;

/// How much of the image the fitted data may span.
const FILL: f64 = 0.96;
/// Keeps a fitted camera off data that is a single spot.
const LEAST_FITTED_DISTANCE_M: f64 = 30.0;

/// A view of the map. "Ground" coordinates are map metres relative to `center_m`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Camera {
    pub center_m: DVec2,
    pub distance_m: f64,
    /// The way along the ground that is up in the image.
    pub heading: DVec2,
    pub pitch_rad: f64,
    pub fov_rad: f64,
    pub is_perspective: bool,
    pub size_px: [u32; 2],
}

/// The values of `camera.*` that give a fitted camera again.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct CameraReport {
    pub center: [f64; 2],
    pub distance: f64,
    pub bearing: f64,
    pub pitch: f64,
    pub fov: f64,
    pub projection: &'static str,
}

impl Camera {
    /// Where the options allow, the camera shows all of `outline_m` as large as it can.
    pub fn fit(
        options: &CameraOptions,
        projection: &Projection,
        outline_m: &[DVec2],
        size_px: [u32; 2],
    ) -> Self {
        let chosen_m = options.center.map(|lon_lat| projection.project(lon_lat));
        let north = north_at(projection, chosen_m.unwrap_or_else(|| middle(outline_m, DVec2::Y)));
        let heading = DVec2::from_angle(-options.bearing.unwrap_or(0.0).to_radians()).rotate(north);
        let mut camera = Self {
            center_m: chosen_m.unwrap_or_else(|| middle(outline_m, heading)),
            distance_m: 0.0,
            heading,
            pitch_rad: options.pitch.unwrap_or(0.0).to_radians(),
            fov_rad: options.fov.to_radians(),
            is_perspective: options.projection == CameraProjection::Perspective,
            size_px,
        };
        if chosen_m.is_none() && options.distance.is_none() && camera.is_tilted() {
            camera.center_m = camera.best_center_m(outline_m);
        }
        camera.distance_m = options.distance.unwrap_or_else(|| camera.distance_to_show(outline_m));
        camera
    }

    pub fn report(&self, options: &CameraOptions, projection: &Projection) -> CameraReport {
        CameraReport {
            center: options
                .center
                .unwrap_or_else(|| projection.unproject(self.center_m))
                .to_array(),
            distance: self.distance_m,
            bearing: options.bearing.unwrap_or(0.0),
            pitch: options.pitch.unwrap_or(0.0),
            fov: options.fov,
            projection: if self.is_perspective { "perspective" } else { "orthographic" },
        }
    }

    /// Says so if the camera looks at a place far from all of the data, as swapped coordinates do.
    pub fn warning(&self, outline_m: &[DVec2]) -> Option<String> {
        let middle_m = middle(outline_m, DVec2::Y);
        let radius_m = outline_m.iter().map(|point| point.distance(middle_m)).reduce(f64::max)?;
        let away_m = self.center_m.distance(middle_m);
        let sight_m = self.size().length() * self.center_m_per_px() / self.pitch_rad.cos();
        (away_m > 2.0 * radius_m + sight_m).then(|| {
            format!(
                "camera.center is {:.1} km from the data; it is [longitude, latitude]",
                away_m / 1e3
            )
        })
    }

    pub fn is_tilted(&self) -> bool {
        self.pitch_rad > 0.0
    }

    pub fn size(&self) -> DVec2 {
        DVec2::from_array(self.size_px.map(f64::from))
    }

    /// The size of a pixel at the depth of the centre.
    pub fn center_m_per_px(&self) -> f64 {
        2.0 * self.distance_m * (self.fov_rad / 2.0).tan() / self.size().y
    }

    /// How depth from the eye grows along the ground.
    pub fn depth_per_m(&self) -> DVec2 {
        self.heading * self.pitch_rad.sin()
    }

    /// Homogeneous; the third coordinate is depth over the centre's, or 1 if orthographic.
    pub fn px_from_ground(&self) -> DMat3 {
        let px_per_m = 1.0 / self.center_m_per_px();
        let right = -self.heading.perp() * px_per_m;
        let down = -self.heading * self.pitch_rad.cos() * px_per_m;
        let w = if self.is_perspective {
            (self.depth_per_m() / self.distance_m).extend(1.0)
        } else {
            DVec3::Z
        };
        let middle_px = self.size() / 2.0;
        DMat3::from_cols(right.extend(0.0) + middle_px.x * w, down.extend(0.0) + middle_px.y * w, w)
            .transpose()
    }

    fn distance_to_show(&self, outline_m: &[DVec2]) -> f64 {
        let slope = FILL * (self.fov_rad / 2.0).tan() * self.size() / self.size().y;
        let needed_for = |point_m: &DVec2| {
            let offset_m = *point_m - self.center_m;
            let in_view = DVec2::new(
                offset_m.perp_dot(self.heading),
                offset_m.dot(self.heading) * self.pitch_rad.cos(),
            );
            let further_m =
                if self.is_perspective { offset_m.dot(self.depth_per_m()) } else { 0.0 };
            (in_view.abs() / slope).max_element() - further_m
        };
        outline_m.iter().map(needed_for).fold(LEAST_FITTED_DISTANCE_M, f64::max)
    }

    /// Perspective shrinks the far half of the data, so the point to look at lies short of its
    /// middle: where the nearest and the farthest point are equally far from the image's edges.
    fn best_center_m(&self, outline_m: &[DVec2]) -> DVec2 {
        let reach_m =
            outline_m.iter().map(|point| point.distance(self.center_m)).fold(0.0, f64::max);
        let (mut near_m, mut far_m) = (-reach_m, reach_m);
        let mut trial = *self;
        for _ in 0..40 {
            let shift_m = (near_m + far_m) / 2.0;
            trial.center_m = self.center_m + shift_m * self.heading;
            trial.distance_m = trial.distance_to_show(outline_m);
            let px_from_ground = trial.px_from_ground();
            let row = |point_m: &DVec2| {
                let projected = px_from_ground * (*point_m - trial.center_m).extend(1.0);
                projected.y / projected.z
            };
            let top_px = outline_m.iter().map(row).fold(f64::MAX, f64::min);
            let bottom_px = outline_m.iter().map(row).fold(f64::MIN, f64::max);
            *if top_px + bottom_px > self.size().y { &mut far_m } else { &mut near_m } = shift_m;
        }
        trial.center_m
    }
}

/// The map's y axis is true north only on the meridian through its origin.
fn north_at(projection: &Projection, point_m: DVec2) -> DVec2 {
    const STEP: DVec2 = DVec2::new(0.0, 1e-3);
    let lon_lat = projection.unproject(point_m);
    (projection.project(lon_lat + STEP) - projection.project(lon_lat - STEP)).normalize_or(DVec2::Y)
}

/// The centre of the points' bounding box, with one side along `up`.
fn middle(points: &[DVec2], up: DVec2) -> DVec2 {
    let along = |axis: DVec2| {
        let reaches = || points.iter().map(|point| point.dot(axis));
        axis * (reaches().reduce(f64::min).unwrap_or(0.0)
            + reaches().reduce(f64::max).unwrap_or(0.0))
            / 2.0
    };
    along(up) + along(up.perp())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scene;

    const BOX: [DVec2; 4] = [
        DVec2::new(100.0, 0.0),
        DVec2::new(500.0, 0.0),
        DVec2::new(500.0, 900.0),
        DVec2::new(100.0, 900.0),
    ];

    fn camera(settings: &[(&str, &str)]) -> Camera {
        let mut scene = Scene::default();
        settings.iter().for_each(|(key, value)| scene.set(key, value).unwrap());
        Camera::fit(&scene.camera, &Projection::centered_on(DVec2::ZERO), &BOX, [400, 200])
    }

    fn pixel(camera: &Camera, point_m: DVec2) -> DVec2 {
        let projected = camera.px_from_ground() * (point_m - camera.center_m).extend(1.0);
        projected.truncate() / projected.z
    }

    #[test]
    fn an_orthographic_view_spans_the_documented_height() {
        let camera = camera(&[
            ("camera.center", "[0, 0]"),
            ("camera.distance", "100"),
            ("camera.fov", "90"),
            ("camera.projection", "orthographic"),
        ]);
        assert!(pixel(&camera, DVec2::new(50.0, 100.0)).abs_diff_eq(DVec2::new(250.0, 0.0), 1e-6));
    }

    #[test]
    fn perspective_agrees_with_glams_matrices() {
        let camera =
            camera(&[("camera.bearing", "90"), ("camera.pitch", "60"), ("camera.distance", "800")]);
        let eye = camera.center_m.extend(0.0) + 800.0 * DVec3::new(-(0.75f64.sqrt()), 0.0, 0.5);
        let eye_from_map =
            glam::dcamera::rh::view::look_at_mat4(eye, camera.center_m.extend(0.0), DVec3::Z);
        for corner in BOX {
            let seen = eye_from_map.transform_point3(corner.extend(0.0));
            let expected =
                DVec2::new(seen.x, -seen.y) / -seen.z * 100.0 / 17.5f64.to_radians().tan();
            assert!(pixel(&camera, corner).abs_diff_eq(expected + DVec2::new(200.0, 100.0), 1e-3));
        }
    }

    #[test]
    fn a_fitted_camera_shows_everything_centred_and_touches_an_edge() {
        for (bearing, pitch) in [("0", "0"), ("35", "0"), ("0", "55"), ("-120", "80")] {
            let camera = camera(&[("camera.bearing", bearing), ("camera.pitch", pitch)]);
            let shares = BOX.map(|corner| pixel(&camera, corner) / camera.size() * 2.0 - 1.0);
            let widest = shares.iter().map(|share| share.abs().max_element()).fold(0.0, f64::max);
            assert!((widest - FILL).abs() < 1e-6, "{bearing} {pitch}: {widest}");
            assert!(middle(&shares, DVec2::Y).y.abs() < 1e-6);
        }
    }
}

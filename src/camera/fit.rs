//! Filling in what the scene leaves open about the camera.

use glam::{DVec2, DVec3};

use super::{Camera, Subject};
use crate::scene::{CameraOptions, CameraProjection};
use crate::world::Projection;

/// How much of the image the fitted data may span.
const FILL: f64 = 0.96;
/// Keeps a fitted camera off data that is a single spot.
const LEAST_FITTED_DISTANCE_M: f64 = 30.0;
/// Buildings are seen from the side, unless the data is so wide that they would be specks.
const CITY_PITCH_DEG: f64 = 56.0;
const TERRAIN_PITCH_DEG: f64 = 48.0;
const OBLIQUE_PITCH_DEG: f64 = 45.0;
const LARGEST_CITY_M: f64 = 6000.0;
/// Buildings that span less than both of these are a detail of the map, and not its subject.
const LEAST_CITY_SHARE: f64 = 0.1;
const LEAST_CITY_M: f64 = 500.0;
/// Turned this far from the streets, every building shows two walls, one more than the other.
const OFF_GRID_DEG: [f64; 2] = [35.0, 55.0];

impl Camera {
    /// Where the options allow, the camera shows all of the subject as large as it can.
    pub fn fit(
        options: &CameraOptions,
        projection: &Projection,
        subject: &Subject,
        size_px: [u32; 2],
    ) -> Self {
        let [city_m, data_m] = [&subject.city_m, &subject.outline_m].map(|it| 2.0 * radius_m(it));
        let is_detail =
            !subject.is_modelled && city_m < LEAST_CITY_M.min(LEAST_CITY_SHARE * data_m);
        let is_near = match options.distance {
            Some(distance_m) => distance_m / 2.0 < LARGEST_CITY_M,
            None => city_m < LARGEST_CITY_M && !is_detail,
        };
        let shows_city = options.pitch.is_none() && !subject.peaks_m.is_empty() && is_near;
        let pitch_deg = options.pitch.unwrap_or(match options.projection {
            CameraProjection::Oblique => OBLIQUE_PITCH_DEG,
            _ if shows_city => CITY_PITCH_DEG,
            _ if subject
                .relief
                .as_ref()
                .is_some_and(|relief| relief.range_m[0] < relief.range_m[1]) =>
            {
                TERRAIN_PITCH_DEG
            }
            _ => 0.0,
        });
        let subject = &if shows_city { subject.city() } else { subject.clone() };
        let towards = |bearing_deg| {
            Self::towards(bearing_deg, pitch_deg, options, projection, subject, size_px)
        };
        if options.bearing.is_some() || !shows_city {
            return towards(options.bearing.unwrap_or(0.0));
        }
        // Of the bearings that keep north somewhere ahead, or face a model's front, the
        // one that shows the city largest.
        let turns = (-2..=1).flat_map(|quarter| {
            OFF_GRID_DEG.map(|off| subject.grid_deg + off + 90.0 * f64::from(quarter))
        });
        let is_allowed = |bearing_deg: &f64| match subject.front {
            Some(front) => DVec2::from_angle(-bearing_deg.to_radians()).perp().dot(front) < -0.5,
            None => bearing_deg.abs() <= 90.0,
        };
        let cameras = turns.filter(is_allowed).map(|bearing_deg| towards(bearing_deg.round()));
        let cost = |camera: &Self| (camera.distance_m, camera.bearing_deg.abs());
        cameras
            .reduce(|best, next| if cost(&next) < cost(&best) { next } else { best })
            .unwrap_or_else(|| towards(0.0))
    }

    /// Says so if the camera looks at a place far from all of the data, as swapped coordinates do,
    /// or had to be raised.
    pub fn warnings(&self, options: &CameraOptions, subject: &Subject) -> Vec<String> {
        let away_m = self.center_m.distance(middle(&subject.outline_m, DVec2::Y));
        let sight_m = self.size().length() * self.center_m_per_px() / self.tilt_rad().cos();
        let is_astray =
            !subject.outline_m.is_empty() && away_m > 2.0 * radius_m(&subject.outline_m) + sight_m;
        let astray = is_astray.then(|| {
            format!(
                "camera.center is {:.1} km from the data; it is [longitude, latitude]",
                away_m / 1e3
            )
        });
        let raised =
            options.pitch.filter(|&pitch_deg| pitch_deg > self.pitch_deg).map(|pitch_deg| {
                format!(
                    "camera.pitch = {pitch_deg} would put the eye under the terrain, so it is {}",
                    self.pitch_deg
                )
            });
        let corners_m = subject.relief.as_ref().map(|relief| relief.terrain.corners_m());
        let is_outside =
            corners_m.is_some_and(|[low, high]| self.center_m != self.center_m.clamp(low, high));
        let outside = (is_outside && options.center.is_some())
            .then(|| "camera.center is beyond the terrain's rim".to_owned());
        astray.or(outside).into_iter().chain(raised).collect()
    }

    fn towards(
        bearing_deg: f64,
        pitch_deg: f64,
        options: &CameraOptions,
        projection: &Projection,
        subject: &Subject,
        size_px: [u32; 2],
    ) -> Self {
        let chosen_m = options.center.map(|lon_lat| projection.project(lon_lat));
        let north =
            north_at(projection, chosen_m.unwrap_or_else(|| middle(&subject.outline_m, DVec2::Y)));
        let heading = DVec2::from_angle(-bearing_deg.to_radians()).rotate(north);
        let center_m = chosen_m.unwrap_or_else(|| middle(&subject.outline_m, heading));
        let mut camera = Self {
            center_m,
            center_height_m: subject.height_at(center_m),
            distance_m: 0.0,
            heading,
            bearing_deg,
            pitch_deg,
            fov_deg: options.fov,
            projection: options.projection,
            size_px,
        };
        let points_m = subject.points_m();
        let is_free = chosen_m.is_none() && options.distance.is_none() && pitch_deg > 0.0;
        if is_free {
            camera.center_m = camera.best_center_m(&points_m);
        }
        camera.distance_m = options.distance.unwrap_or_else(|| camera.distance_to_show(&points_m));
        match &subject.relief {
            Some(relief) if is_free => camera.centered_on(relief).above(relief),
            Some(relief) => camera.above(relief),
            None => camera,
        }
    }

    fn distance_to_show(&self, points_m: &[DVec3]) -> f64 {
        let slope = FILL * (self.fov_deg.to_radians() / 2.0).tan() * self.size() / self.size().y;
        let (axes, forward) = (self.right_and_down(), self.forward());
        let needed_for = |point_m: &DVec3| {
            let offset_m = point_m - self.center_m.extend(self.center_height_m);
            let in_view = DVec2::from_array(axes.map(|axis| axis.dot(offset_m)));
            let further_m = if self.is_perspective() { offset_m.dot(forward) } else { 0.0 };
            (in_view.abs() / slope).max_element() - further_m
        };
        // A small model has a height, and may be approached as near as it takes.
        let has_height = points_m.iter().any(|point| point.z != points_m[0].z);
        let least_m = if has_height { 0.0 } else { LEAST_FITTED_DISTANCE_M };
        points_m.iter().map(needed_for).fold(least_m, f64::max)
    }

    /// Perspective and height move the data's image off the middle. This finds, by halving, the
    /// point to look at that leaves equal room above and below it, and to its left and right.
    fn best_center_m(&self, points_m: &[DVec3]) -> DVec2 {
        let rise = self.pitch_deg.to_radians().tan();
        let reaches_m = points_m.iter().map(|point| {
            point.truncate().distance(self.center_m) + (point.z - self.center_height_m).abs() * rise
        });
        let reach_m = reaches_m.fold(0.0, f64::max);
        let mut trial = *self;
        for (axis, way) in [(1, -self.heading), (0, -self.heading.perp())].repeat(3) {
            let (start_m, mut low_m, mut high_m) = (trial.center_m, -reach_m, reach_m);
            for _ in 0..32 {
                let shift_m = (low_m + high_m) / 2.0;
                trial.center_m = start_m + shift_m * way;
                trial.distance_m = trial.distance_to_show(points_m);
                let place_px = |point_m: &DVec3| {
                    let projected =
                        trial.project(point_m - trial.center_m.extend(trial.center_height_m));
                    projected[axis] / projected.z
                };
                let ends_px = points_m
                    .iter()
                    .map(place_px)
                    .fold([f64::MAX, f64::MIN], |[low, high], px| [low.min(px), high.max(px)]);
                *if ends_px[0] + ends_px[1] > self.size()[axis] {
                    &mut low_m
                } else {
                    &mut high_m
                } = shift_m;
            }
        }
        trial.center_m
    }
}

fn radius_m(points_m: &[DVec2]) -> f64 {
    let middle_m = middle(points_m, DVec2::Y);
    points_m.iter().map(|point| point.distance(middle_m)).fold(0.0, f64::max)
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
        let subject = Subject { outline_m: BOX.to_vec(), ..Subject::default() };
        Camera::fit(&scene.camera, &Projection::centered_on(DVec2::ZERO), &subject, [400, 200])
    }

    fn pixel(camera: &Camera, point_m: DVec2) -> DVec2 {
        let projected = camera.px_from_ground() * (point_m - camera.center_m).extend(1.0);
        projected.truncate() / projected.z
    }

    #[test]
    fn one_hut_does_not_take_the_picture_from_the_roads() {
        let city_m = BOX.map(|corner| corner / 50.0).to_vec();
        let peaks_m = vec![DVec3::new(6.0, 9.0, 4.0)];
        let subject = Subject { outline_m: BOX.to_vec(), city_m, peaks_m, ..Subject::default() };
        let projection = Projection::centered_on(DVec2::ZERO);
        let fitted = Camera::fit(&Scene::default().camera, &projection, &subject, [400, 200]);
        assert_eq!((fitted.pitch_deg, fitted.distance_m), (0.0, camera(&[]).distance_m));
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
            assert!(middle(&shares, DVec2::Y).y.abs() < 1e-3);
        }
    }
}

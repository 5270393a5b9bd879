//! The terrain as a camera meets it.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::Camera;
use crate::world::Terrain;

/// The eye stays this share of its distance above the ground, which is ten times the near plane's.
const CLEARANCE: f64 = 0.01;
const PITCH_STEP_DEG: f64 = 0.25;
/// The plinth under the lowest point, as a share of the terrain's diagonal.
const PLINTH_SHARE: f64 = 0.006;

/// A terrain with its heights exaggerated.
#[derive(Clone, Debug)]
pub(crate) struct Relief {
    pub terrain: Arc<Terrain>,
    pub exaggeration: f64,
    /// The least and greatest height, exaggerated.
    pub range_m: [f64; 2],
}

impl Relief {
    /// `range_m` is the terrain's own, which takes too long to find for each frame.
    pub fn new(terrain: &Arc<Terrain>, range_m: [f32; 2], exaggeration: f64) -> Self {
        let range_m = range_m.map(|height_m| f64::from(height_m) * exaggeration);
        Self { terrain: Arc::clone(terrain), exaggeration, range_m }
    }

    pub fn height_at(&self, point_m: DVec2) -> f64 {
        self.exaggeration * self.terrain.height_at(point_m)
    }

    /// The height of the foot of the plinth that the terrain stands on.
    pub fn foot_m(&self) -> f64 {
        let [low_m, high_m] = self.terrain.corners_m();
        self.range_m[0] - PLINTH_SHARE * low_m.distance(high_m)
    }

    /// Where a ray that points down first meets the ground, as a multiple of its direction.
    fn meets(&self, origin_m: DVec3, direction: DVec3, least: f64) -> f64 {
        const MOST_STEPS: f64 = 4096.0;
        let is_under = |at: f64| {
            let point_m = origin_m + at * direction;
            point_m.z <= self.height_at(point_m.truncate())
        };
        let [last, first] = self.range_m.map(|z| ((z - origin_m.z) / direction.z).max(least));
        let cells = (last - first) * direction.truncate().length() / self.terrain.cell_m;
        let steps = (2.0 * cells).ceil().clamp(1.0, MOST_STEPS);
        let step = (last - first) / steps;
        let places = (1..=steps as u32).map(|count| first + f64::from(count) * step);
        let mut under = places.into_iter().find(|&at| is_under(at)).unwrap_or(last);
        for halving in 1..40 {
            let nearer = under - step * 0.5f64.powi(halving);
            under = if is_under(nearer) { nearer } else { under };
        }
        under
    }
}

impl Camera {
    /// The point of the map under a pixel, and its depth. `None` at and above the horizon.
    pub fn pick(&self, px: DVec2, relief: Option<&Relief>) -> Option<(DVec2, f64)> {
        let [origin_m, direction] = self.rays().map(|matrix| matrix * px.extend(1.0));
        let origin_m = origin_m + self.center_m.extend(self.center_height_m);
        let least_m = if self.is_perspective() { 0.0 } else { f64::MIN };
        let depth_m = match relief {
            _ if direction.z > -1e-6 => return None,
            Some(relief) => relief.meets(origin_m, direction, least_m),
            None => -origin_m.z / direction.z,
        };
        Some(((origin_m + depth_m * direction).truncate(), depth_m))
    }

    /// The same view, with its centre moved along the line of sight onto the terrain.
    pub(super) fn centered_on(self, relief: &Relief) -> Self {
        let hit = self.pick(self.size() / 2.0, Some(relief));
        let (center_m, depth_m) = hit.unwrap_or((self.center_m, self.distance_m));
        let distance_m = if self.is_perspective() {
            depth_m.max(self.distance_m / 4.0)
        } else {
            self.distance_m
        };
        Self { center_m, center_height_m: relief.height_at(center_m), distance_m, ..self }
    }

    /// Swings up about the centre until the eye is clear of the ground.
    pub(super) fn above(mut self, relief: &Relief) -> Self {
        let is_buried = |camera: &Self| {
            let eye_m = camera.center_m.extend(camera.center_height_m)
                - camera.forward() * camera.distance_m;
            eye_m.z < relief.height_at(eye_m.truncate()) + CLEARANCE * camera.distance_m
        };
        while self.is_perspective() && self.pitch_deg > 0.0 && is_buried(&self) {
            self.pitch_deg = (self.pitch_deg - PITCH_STEP_DEG).max(0.0);
        }
        self
    }
}

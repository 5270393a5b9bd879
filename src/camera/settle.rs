//! The fitted camera as numbers for a scene file, found without a device.

use std::sync::Arc;

use super::{Camera, Relief, Subject};
use crate::scene::{CameraOptions, Part, Scene};
use crate::world::World;

/// Rounding moves the view by at most this share of its distance: a thousandth of a pixel or so.
const PRECISION: f64 = 1e-6;
const M_PER_DEG: f64 = 111_320.0;

/// The scene's camera with nothing left open, which shows what the scene does at this size.
pub(crate) fn settle(scene: &Scene, world: &World, size_px: [u32; 2]) -> CameraOptions {
    let subject = subject(scene, world);
    let fit = |options: &CameraOptions| Camera::fit(options, &world.projection, &subject, size_px);
    let (asked, fitted) = (&scene.camera, fit(&scene.camera));
    let step_m = PRECISION * fitted.distance_m;
    let center =
        world.projection.unproject(fitted.center_m).map(|it| round(it, step_m / M_PER_DEG));
    let mut settled = CameraOptions {
        center: asked.center.or(Some(center)),
        distance: asked.distance.or(Some(round(fitted.distance_m, step_m))),
        bearing: Some(fitted.bearing_deg),
        pitch: asked.pitch.or(Some(fitted.pitch_deg)),
        ..asked.clone()
    };
    // A fitted camera takes north at the middle of the data, and a placed one at its own centre.
    let turn_deg = fitted.heading.angle_to(fit(&settled).heading).to_degrees();
    settled.bearing = Some(round((fitted.bearing_deg + turn_deg) % 360.0, 1e-4));
    settled
}

fn subject(scene: &Scene, world: &World) -> Subject {
    let exaggeration = scene.terrain.exaggeration;
    let relief = world.terrain.as_ref().map(|terrain| {
        let heights_m = terrain.heights_m.iter().map(|&height_m| f64::from(height_m));
        let range_m = heights_m.fold([f64::MAX, f64::MIN], |[low_m, high_m], height_m| {
            [low_m.min(height_m), high_m.max(height_m)]
        });
        let range_m = range_m.map(|height_m| height_m * exaggeration);
        Relief { terrain: Arc::clone(terrain), exaggeration, range_m }
    });
    let height_scale = if scene.shows(Part::Buildings) { scene.buildings.wall_scale } else { 0.0 };
    Subject { relief, ..Subject::of(world).with_heights(height_scale.into()) }
}

/// To as few decimals as resolve `step`.
fn round(number: f64, step: f64) -> f64 {
    let scale = 10_f64.powi((-step.log10()).ceil().clamp(0.0, 12.0) as i32);
    // Adding zero turns -0 into 0.
    (number * scale).round() / scale + 0.0
}

//! The fitted camera as numbers for a scene file, found without a device.

use super::{Camera, Relief, Subject};
use crate::scene::{CameraOptions, Scene};
use crate::world::World;

/// Rounding moves the view by at most this share of its distance: a thousandth of a pixel or so.
const PRECISION: f64 = 1e-6;
const M_PER_DEG: f64 = 111_320.0;

/// The scene's camera with nothing left open, which shows what the scene does at this size.
pub(crate) fn settle(scene: &Scene, world: &World, size_px: [u32; 2]) -> CameraOptions {
    let exaggeration = scene.terrain.exaggeration;
    let relief = world.terrain.as_ref().map(|it| Relief::new(it, it.range_m(), exaggeration));
    let subject = Subject::of(world).as_drawn(scene, relief);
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

/// To as few decimals as resolve `step`.
fn round(number: f64, step: f64) -> f64 {
    let scale = 10_f64.powi((-step.log10()).ceil().clamp(0.0, 12.0) as i32);
    // Adding zero turns -0 into 0.
    (number * scale).round() / scale + 0.0
}

//! `camera.*`

use glam::DVec2;

use crate::scene::option::{choices, options};

options! {
    /// The view as the user asked for it. What is unset is fitted to the data.
    pub(crate) struct CameraOptions {
        /// The point looked at. Unset, it is fitted to the data.
        "camera.center" => center: Option<DVec2>;
        /// Metres from the eye to the centre. Unset, it is fitted to the data.
        "camera.distance" => distance: Option<f64>, 0.1..=1e8;
        /// The direction of view, in degrees clockwise from north. Unset, it is fitted to the data.
        "camera.bearing" => bearing: Option<f64>, -360.0..=360.0;
        /// Degrees from straight down. Unset, it is fitted to the data.
        "camera.pitch" => pitch: Option<f64>, 0.0..=89.0;
        /// The vertical field of view, in degrees.
        "camera.fov" => fov: f64 = 35.0, 1.0..=120.0;
        /// How the map is projected onto the image.
        "camera.projection" => projection: CameraProjection = CameraProjection::Perspective;
    }
}

choices! {
    /// How the map is projected onto the image.
    pub(crate) enum CameraProjection {
        Perspective = "perspective",
        /// Shows 2 · distance · tan(fov / 2) metres from top to bottom.
        Orthographic = "orthographic",
        /// The pictorial city map: the plan undistorted, as from above, with heights drawn straight
        /// up the image at tan(pitch) times their size.
        Oblique = "oblique",
    }
}

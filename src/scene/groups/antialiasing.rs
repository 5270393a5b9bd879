//! `antialiasing.*`

use crate::scene::option::{choices, options};

options! {
    /// How edges are smoothed.
    pub(crate) struct AntialiasingOptions {
        /// How edges are smoothed. Roads filter themselves, so `auto` and `fast` leave a map of roads
        /// alone as it is.
        "antialiasing.mode" => mode: AntialiasingMode = AntialiasingMode::Auto;
        /// The samples along each side of a supersampled pixel: 3 gives 9 a pixel.
        "antialiasing.samples" => samples: u32 = 3, 2.0..=8.0;
    }
}

choices! {
    /// A way of smoothing edges.
    pub(crate) enum AntialiasingMode {
        /// `supersampled` for stills, and `fast` in `bench` and `compare`.
        Auto = "auto",
        None = "none",
        /// An edge filter, FXAA.
        Fast = "fast",
        /// Draws a larger image and scales it down.
        Supersampled = "supersampled",
    }
}

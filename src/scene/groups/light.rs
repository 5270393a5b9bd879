//! `sun.*` and `shadows.*`

use crate::scene::option::{choices, options};

options! {
    /// Where the light comes from.
    pub(crate) struct SunOptions {
        /// The direction that the light comes from, in degrees clockwise from north. Unset, it comes
        /// from the viewer's left.
        "sun.azimuth" => azimuth: Option<f64>, -360.0..=360.0;
        /// The sun's height above the horizon, in degrees.
        "sun.elevation" => elevation: f64 = 48.0, 2.0..=90.0;
    }
}

options! {
    /// The shadows on the ground.
    pub(crate) struct ShadowOptions {
        /// How shadows are drawn on the ground. Unset, it follows `buildings.style`: `none` for
        /// `flat` and `abstract`, `hard` for `sketch` and `textured`, and `hatched` for `blueprint`.
        "shadows.style" => style: Option<ShadowStyle>;
        /// The opacity of shadows on the ground. Unset, it is 0.35, or 0.62 with `textured` buildings.
        "shadows.opacity" => opacity: Option<f32>, 0.0..=1.0;
    }
}

choices! {
    /// A manner of drawing shadows.
    pub(crate) enum ShadowStyle {
        None = "none",
        Hard = "hard",
        Soft = "soft",
        Hatched = "hatched",
    }
}

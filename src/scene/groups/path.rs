//! `path.*`

use crate::scene::option::{choices, options};

options! {
    /// How the scene's `[[keyframes]]` become frames.
    pub(crate) struct PathOptions {
        /// The frames that `render` writes for each second of a scene with `[[keyframes]]`.
        "path.fps" => fps: f64 = 30.0, 0.01..=1000.0;
        /// How an option moves from one of its keyframes to the next.
        "path.interpolation" => interpolation: PathInterpolation = PathInterpolation::Smooth;
    }
}

choices! {
    /// A way of filling the time between keyframes.
    pub(crate) enum PathInterpolation {
        /// Starts and ends at rest, changes speed gradually, and never overshoots a keyframe.
        Smooth = "smooth",
        /// At a steady rate.
        Linear = "linear",
    }
}

//! `strokes.*`

use crate::scene::option::options;
use crate::scene::{Color, StrokeTexture};

options! {
    /// The lines along the edges of `sketch` and `blueprint` buildings.
    pub(crate) struct StrokeOptions {
        /// The medium that draws the edges of `sketch` and `blueprint` buildings, or a PNG or JPEG
        /// [image of a stroke](#stroke-images).
        "strokes.texture" => texture: StrokeTexture;
        /// The width of a stroke, in pixels. 0 draws none.
        "strokes.width_px" => width_px: f32 = 1.3, 0.0..=32.0;
        /// The colour of strokes. Unset, it is the palette's.
        "strokes.color" => color: Option<Color>;
        /// The opacity of strokes.
        "strokes.opacity" => opacity: f32 = 0.9, 0.0..=1.0;
        /// How far a stroke runs past each end of its edge, in pixels. A negative one stops short.
        "strokes.overshoot_px" => overshoot_px: f32 = 2.0, -32.0..=64.0;
        /// The most that a stroke turns from its edge, in degrees.
        "strokes.tilt_deg" => tilt_deg: f32 = 0.4, 0.0..=20.0;
        /// How much overshoot, position, width and opacity vary from stroke to stroke.
        "strokes.uncertainty" => uncertainty: f32 = 0.4, 0.0..=1.0;
        /// A stroke that is shorter than this on screen, in pixels, is its middle part alone, with
        /// no start and no end.
        "strokes.three_parts_px" => three_parts_px: f32 = 20.0, 0.0..=1e4;
        /// Strokes that are shorter than this on screen, in pixels, fade out.
        "strokes.least_px" => least_px: f32 = 3.0, 0.0..=1e4;
        /// The depth from the eye, in metres, at which strokes have faded out. From half of it they
        /// are their middle part alone. Unset, there is no limit.
        "strokes.far_m" => far_m: Option<f32>, 0.0..=1e9;
    }
}

//! `terrain.*`

use crate::scene::option::{choices, options};

options! {
    /// How the terrain is drawn, if the data has one.
    pub(crate) struct TerrainOptions {
        /// What the terrain's heights are multiplied by. 0 gives a shaded relief map.
        "terrain.exaggeration" => exaggeration: f64 = 1.0, 0.0..=100.0;
        /// The strength of relief shading. Unset, it is 1, or 0.35 under imagery, which has light
        /// and shade of its own.
        "terrain.relief" => relief: Option<f32>, 0.0..=2.0;
        /// The strength of the height tints.
        "terrain.tints" => tints: f32 = 1.0, 0.0..=1.0;
        /// Strokes that run down the slopes.
        "terrain.strokes" => strokes: Vec<SlopeStroke>;
        /// Whether contours are drawn. Every fifth is heavier.
        "terrain.contours" => contours: bool = false;
        /// The height between contours, in metres. Unset, it suits the scale and the slopes.
        "terrain.contour_m" => contour_m: Option<f32>, 0.01..=1e4;
        /// The opacity of imagery, which lies over the tints and the ground cover.
        "terrain.imagery" => imagery: f32 = 1.0, 0.0..=1.0;
        /// Whether ground at exactly 0 m is sea, beyond the roads and buildings.
        "terrain.sea" => sea: bool = true;
        /// The error on screen, in pixels, that a coarser mesh may cause. Shading and whatever lies
        /// on the terrain keep their full detail.
        "terrain.tolerance_px" => tolerance_px: f64 = 2.0, 0.0..=64.0;
    }
}

choices! {
    /// A kind of stroke along the way of steepest descent.
    pub(crate) enum SlopeStroke {
        /// Long, even lines, heavier where it is steep.
        SlopeLines = "slope-lines",
        /// Short, dense strokes, heavier in the shade.
        Hachures = "hachures",
        /// A few free lines on the shaded slopes, and the silhouettes of ridges.
        LooseLines = "loose-lines",
    }
}

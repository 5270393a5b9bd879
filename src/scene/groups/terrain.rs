//! `terrain.*`

use crate::scene::option::options;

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
        /// The opacity of imagery, which lies over the tints and the ground cover.
        "terrain.imagery" => imagery: f32 = 1.0, 0.0..=1.0;
        /// Whether ground at exactly 0 m is sea, beyond the roads and buildings.
        "terrain.sea" => sea: bool = true;
        /// The error on screen, in pixels, that a coarser mesh may cause. Shading and whatever lies
        /// on the terrain keep their full detail.
        "terrain.tolerance_px" => tolerance_px: f64 = 2.0, 0.0..=64.0;
    }
}

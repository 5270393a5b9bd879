//! `roads.*`

use super::LodOptions;
use crate::scene::option::{choices, options};
use crate::scene::{RoadSelector, RoadStyle};

options! {
    /// How the road network is drawn.
    pub(crate) struct RoadOptions {
        /// The technique that draws the roads.
        "roads.technique" => technique: RoadTechnique = RoadTechnique::DistanceField;
        /// Which implementation of the technique runs.
        "roads.variant" => variant: Variant = Variant::Tuned;
        /// A built-in style or a [style file](styles.md). Unset, it is `blueprint` when
        /// `buildings.style` is, and otherwise `paper`.
        "roads.style" => style: RoadStyle;
        /// The error on screen, in pixels, that simplification may cause in the tuned variant.
        /// 0 keeps every point.
        "roads.tolerance_px" => tolerance_px: f32 = 0.1, 0.0..=16.0;
        /// Bits per channel of the faithful variant's render targets.
        "roads.precision" => precision: Precision = Precision::Bits16;
        /// Whether borders open where roads meet. Unset, the style decides.
        "roads.merge_borders" => merge_borders: Option<bool>;
        /// Bridges pass over other roads and tunnels under them. `false` orders roads by class
        /// alone, as the paper does.
        "roads.levels" => levels: bool = true;
        /// A wide road stops at the far edge of the road that it ends on.
        "roads.trim_caps" => trim_caps: bool = true;
        /// When not empty, just these roads are drawn.
        "roads.only" => only: Vec<RoadSelector>;
        /// Roads that are not drawn.
        "roads.hide" => hide: Vec<RoadSelector>;
        /// Roads that are drawn above all others, in the style's `route` look.
        "roads.highlight" => highlight: Vec<RoadSelector>;
        /// The level of detail.
        "roads.lod" => lod: LodOptions;
    }
}

choices! {
    /// A way of drawing roads.
    pub(crate) enum RoadTechnique {
        DistanceField = "distance-field",
    }
}

choices! {
    /// An implementation of a technique.
    pub(crate) enum Variant {
        /// The same picture, faster.
        Tuned = "tuned",
        /// Built as the paper says.
        Faithful = "faithful",
    }
}

choices! {
    /// Bits per channel of a render target.
    pub(crate) enum Precision {
        Bits8 = "8",
        Bits16 = "16",
        Bits32 = "32",
    }
}

//! `roads.*`

use glam::Vec2;

use super::LodOptions;
use crate::error::{Error, Result};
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
        /// `buildings.style` is; `asphalt`, `qualitative` or `colorblind` with the palette `natural` or
        /// those of the same names; `topographic` on a terrain; and otherwise `paper`.
        "roads.style" => style: RoadStyle;
        /// The error on screen, in pixels, that simplification may cause. 0 keeps every point, as
        /// faithful distance fields always do.
        "roads.tolerance_px" => tolerance_px: f32 = 0.1, 0.0..=1000.0;
        /// A constant error on the ground, in metres, in place of `tolerance_px`.
        "roads.tolerance_m" => tolerance_m: Option<f32>, 0.0..=1e5;
        /// The lens that refines or coarsens lines.
        "roads.lens" => lens: LensOptions;
        /// How far each pixel of the faithful deferred lines searches.
        "roads.search" => search: LineSearch = LineSearch::Pen;
        /// Colours the ground by a count of segments.
        "roads.heat_map" => heat_map: HeatMap = HeatMap::None;
        /// Bits per channel of the faithful distance fields' render targets.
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

options! {
    /// A circle on the ground within which lines have their own tolerance.
    pub(crate) struct LensOptions {
        /// The error on screen, in pixels, inside the lens. Less than that outside refines, and
        /// more coarsens. Unset, there is no lens.
        "roads.lens.tolerance_px" => tolerance_px: Option<f32>, 0.0..=1000.0;
        /// The middle of the lens, as shares of the image's width and height from the top left.
        "roads.lens.center" => center: Vec2 = Vec2::splat(0.5), 0.0..=1.0;
        /// The radius of the lens, as a share of the image's height.
        "roads.lens.radius" => radius: f32 = 0.3, 0.0..=10.0;
        /// The width of the lens's soft edge, as a share of the image's height.
        "roads.lens.falloff" => falloff: f32 = 0.02, 0.0..=10.0;
        /// Whether the lens's rim is drawn, in the colour of the style's `route`.
        "roads.lens.rim" => rim: bool = true;
    }
}

impl RoadOptions {
    pub(super) fn check(&self, camera_distance_m: Option<f64>) -> Result<()> {
        let has_no_hierarchy =
            (self.technique, self.variant) == (RoadTechnique::DistanceField, Variant::Faithful);
        let needs = [
            ("roads.tolerance_m", self.tolerance_m.is_some()),
            ("roads.lens", self.lens.tolerance_px.is_some()),
            ("roads.heat_map = tested", self.heat_map == HeatMap::Tested),
        ];
        match needs.iter().find(|(_, is_set)| *is_set && has_no_hierarchy) {
            Some((option, _)) => Err(Error::usage(format!(
                "{option} cannot work with faithful distance fields, which draw every segment; use \
                 roads.variant = tuned or roads.technique = deferred-lines"
            ))),
            None => self.lod.check(camera_distance_m),
        }
    }
}

choices! {
    /// Where a pixel looks for its lines.
    pub(crate) enum LineSearch {
        /// In every leaf that a line can reach it from.
        Pen = "pen",
        /// In its own leaf, as in the paper. Wide lines are cut at the leaves' borders, and distant
        /// ones sparkle.
        Leaf = "leaf",
    }
}

choices! {
    /// A count of segments.
    pub(crate) enum HeatMap {
        None = "none",
        /// Those stored in the deferred lines' quadtree, on the way to each leaf.
        Stored = "stored",
        /// Those tested for each pixel.
        Tested = "tested",
    }
}

choices! {
    /// A way of drawing roads.
    pub(crate) enum RoadTechnique {
        DistanceField = "distance-field",
        DeferredLines = "deferred-lines",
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

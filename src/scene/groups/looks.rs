//! `textures.*`, `water.*`, `green.*`, `trees.*` and `unsharp.*`

use std::sync::Arc;

use super::{BuildingStyle, Part, Scene};
use crate::scene::option::{choices, options};

options! {
    /// How textures are abstracted for `buildings.style = abstract`.
    pub(crate) struct TextureOptions {
        /// Colours that differ by less than about this, in CIELAB, are smoothed together.
        "textures.smoothing" => smoothing: f32 = 8.0, 0.1..=100.0;
        /// The steps that lightness is quantised to.
        "textures.levels" => levels: u32 = 8, 2.0..=100.0;
        /// The least step in lightness that gets an outline.
        "textures.edge_contrast" => edge_contrast: f32 = 12.0, 1.0..=100.0;
        /// The strength of the outlines, which are mixed in when drawing.
        "textures.outlines" => outlines: f32 = 0.6, 0.0..=1.0;
        /// Draws with mip levels this much coarser, and so more abstract, than a pixel needs.
        "textures.coarseness" => coarseness: f32 = 0.0, 0.0..=8.0;
    }
}

options! {
    /// How water is drawn.
    pub(crate) struct WaterOptions {
        /// Its look. Unset, it is `detailed` with `textured` buildings, `waterlines` with `abstract`
        /// ones, and otherwise `plain`.
        "water.style" => style: Option<WaterStyle>;
        /// The distance of the first waterline from the shore, in metres. Unset, it is the power of
        /// two that is nearest to 5 px.
        "water.first_m" => first_m: Option<f32>, 0.01..=1e6;
        /// Each interval is this many times the one before.
        "water.growth" => growth: f32 = 1.35, 1.0..=4.0;
        /// The number of waterlines.
        "water.lines" => lines: u32 = 6, 1.0..=32.0;
    }
}

options! {
    /// How parks and woods are drawn.
    pub(crate) struct GreenOptions {
        /// Their look. Unset, it is `detailed` with `textured` buildings, `signatures` with
        /// `abstract` ones, and otherwise `plain`.
        "green.style" => style: Option<GreenStyle>;
        /// The height of a signature, in pixels. They stand two to three times as far apart.
        "green.signature_px" => signature_px: f32 = 13.0, 4.0..=128.0;
    }
}

options! {
    /// How single trees are drawn.
    pub(crate) struct TreeOptions {
        /// Their look. Unset, it is `detailed` with `textured` buildings, `sprites` with `abstract`
        /// ones, and otherwise `drawn`.
        "trees.style" => style: Option<TreeStyle>;
        /// `sprites` get a line where the depth steps by more than this, in metres.
        "trees.silhouette_m" => silhouette_m: f32 = 1.0, 0.0..=100.0;
    }
}

options! {
    /// Unsharp masking of the depth buffer, which darkens what lies just behind something.
    pub(crate) struct UnsharpOptions {
        /// How dark it gets. Unset, it is 0.2 with `textured` buildings, 0.4 with `abstract` ones, and otherwise 0.
        "unsharp.strength" => strength: Option<f32>, 0.0..=1.0;
        /// How far it reaches, in pixels.
        "unsharp.radius_px" => radius_px: u32 = 14, 2.0..=128.0;
    }
}

choices! {
    /// A look of water.
    pub(crate) enum WaterStyle {
        Plain = "plain",
        /// Waves that mirror the sky.
        Detailed = "detailed",
        /// Lines along the shore, at growing intervals.
        Waterlines = "waterlines",
    }
}

choices! {
    /// A look of green spaces.
    pub(crate) enum GreenStyle {
        Plain = "plain",
        /// Patchy grass and canopy.
        Detailed = "detailed",
        /// Scattered symbols for grass, and for deciduous and coniferous trees.
        Signatures = "signatures",
    }
}

choices! {
    /// A look of trees.
    pub(crate) enum TreeStyle {
        /// A crown with a scalloped outline.
        Drawn = "drawn",
        /// Lit clumps of leaves.
        Detailed = "detailed",
        /// Point sprites, with lines where their depths differ.
        Sprites = "sprites",
    }
}

impl Scene {
    /// Of three looks, the one that suits the buildings: drawn, textured or abstract.
    fn suiting<T>(&self, [drawn, textured, abstracted]: [T; 3]) -> T {
        match self.buildings.style {
            BuildingStyle::Textured => textured,
            BuildingStyle::Abstract => abstracted,
            _ => drawn,
        }
    }

    /// With the looks that water, parks and woods have in three other scenes.
    pub(crate) fn with_covers(&self, covers: [Self; 3]) -> Self {
        Self { covers: Some(Arc::new(covers)), ..self.clone() }
    }

    /// The scenes that say how water, parks and woods look.
    pub(crate) fn covers(&self) -> [&Self; 3] {
        self.covers.as_deref().map_or([self; 3], <[_; 3]>::each_ref)
    }

    pub(crate) fn water_style(&self) -> WaterStyle {
        let looks = [WaterStyle::Plain, WaterStyle::Detailed, WaterStyle::Waterlines];
        let style = self.water.style.unwrap_or(self.suiting(looks));
        if self.shows(Part::Areas) { style } else { WaterStyle::Plain }
    }

    pub(crate) fn green_style(&self) -> GreenStyle {
        let looks = [GreenStyle::Plain, GreenStyle::Detailed, GreenStyle::Signatures];
        let style = self.green.style.unwrap_or(self.suiting(looks));
        if self.shows(Part::Areas) { style } else { GreenStyle::Plain }
    }

    pub(crate) fn tree_style(&self) -> TreeStyle {
        self.trees.style.unwrap_or(self.suiting([
            TreeStyle::Drawn,
            TreeStyle::Detailed,
            TreeStyle::Sprites,
        ]))
    }

    pub(crate) fn unsharp_strength(&self) -> f32 {
        self.unsharp.strength.unwrap_or(self.suiting([0.0, 0.2, 0.4]))
    }

    pub(crate) fn shadow_opacity(&self) -> f32 {
        self.shadows.opacity.unwrap_or(self.suiting([0.35, 0.62, 0.35]))
    }
}

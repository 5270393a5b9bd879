//! `occlusion.*`

use super::Variant;
use crate::scene::option::{choices, options};

options! {
    /// How routes are kept visible behind buildings, trees and hills.
    pub(crate) struct OcclusionOptions {
        /// The technique.
        "occlusion.technique" => technique: OcclusionTechnique = OcclusionTechnique::None;
        /// What raises the fences of `fence` and `outline`: a geometry shader in `faithful`, and the
        /// vertex shader in `tuned`. The picture is the same.
        "occlusion.variant" => variant: Variant = Variant::Tuned;
        /// What `overlay` and `transparency` apply to.
        "occlusion.scope" => scope: OcclusionScope = OcclusionScope::Object;
        /// The opacity of occluders in `overlay`, `transparency` and `ghosted`. Unset, it is 0.2,
        /// or 0.05 in `transparency`, where layers add up.
        "occlusion.opacity" => opacity: Option<f32>, 0.0..=1.0;
        /// Edge enhancement in the same three: at 0 an occluder's lines fade with its faces, and at
        /// 1 they keep their strength. Unset, it is 0.4, or 0.2 in `transparency`.
        "occlusion.edges" => edges: Option<f32>, 0.0..=1.0;
        /// A building begins to give way when the camera is this many degrees, as seen from the
        /// route, short of where it would occlude. At 0 it pops.
        "occlusion.ease_deg" => ease_deg: f32 = 3.0, 0.0..=30.0;
        /// How far from a route `ghosted`, `cut-away` and the `pixel` scope reach, in pixels.
        "occlusion.radius_px" => radius_px: f32 = 32.0, 1.0..=512.0;
        /// The share of that radius over which `ghosted` and the `pixel` scope fade out.
        "occlusion.softness" => softness: f32 = 0.5, 0.0..=1.0;
        /// Whether `flatten` lowers only the buildings that occlude a route.
        "occlusion.flatten.adaptive" => flatten_adaptive: bool = true;
        /// Whether flattened buildings stay as footprints.
        "occlusion.flatten.footprints" => flatten_footprints: bool = true;
        /// The heights of a fence in metres, spread evenly from its route's start to its end. With
        /// none, it rises and falls with the buildings round it.
        "occlusion.fence.height_m" => fence_heights_m: Vec<f32>, 0.0..=1e5;
        /// The opacity of a fence.
        "occlusion.fence.opacity" => fence_opacity: f32 = 0.45, 0.0..=1.0;
        /// The thickness of an outline at half of `camera.distance` and nearer, in pixels.
        "occlusion.outline.near_px" => outline_near_px: f32 = 6.0, 1.0..=64.0;
        /// Its thickness at twice `camera.distance` and further.
        "occlusion.outline.far_px" => outline_far_px: f32 = 2.5, 1.0..=64.0;
        /// How many outlines can be stacked on one silhouette: the slots of their k-buffer.
        "occlusion.outline.layers" => outline_layers: u32 = 4, 1.0..=8.0;
        /// Hints change between bright and dim where a route turns by this many degrees or more.
        "occlusion.turn_deg" => turn_deg: f32 = 40.0, 1.0..=180.0;
        /// A second technique, which is shown where the mask is set.
        "occlusion.combine.with" => combine_with: Option<OcclusionTechnique>;
        /// What sets the mask.
        "occlusion.combine.mask" => combine_mask: CombinationMask = CombinationMask::Depth;
        /// The `depth` mask is set beyond this depth from the eye, in metres. Unset, it is
        /// `camera.distance`.
        "occlusion.combine.depth_m" => combine_depth_m: Option<f32>, 0.0..=1e9;
        /// The `overdraw` mask is set where this many faces or more lie behind one another.
        "occlusion.combine.overdraw" => combine_overdraw: u32 = 4, 1.0..=255.0;
        /// The radius of the closing that fills the `overdraw` mask's gaps, in pixels.
        "occlusion.combine.closing_px" => combine_closing_px: u32 = 12, 0.0..=64.0;
    }
}

choices! {
    /// An occlusion management technique.
    pub(crate) enum OcclusionTechnique {
        None = "none",
        /// Occluders sink to the ground.
        Flatten = "flatten",
        /// The nearest occluder is blended over the ground.
        Overlay = "overlay",
        /// All occluders are translucent, by `transparency.method`.
        Transparency = "transparency",
        /// A cut-away, with a ghost of what was cut.
        Ghosted = "ghosted",
        /// What is in front of a route, and near it on screen, is cut out.
        CutAway = "cut-away",
        /// A translucent fence stands on each route.
        Fence = "fence",
        /// Each route is carried along the silhouette of whatever hides it.
        Outline = "outline",
    }
}

choices! {
    /// What is made translucent.
    pub(crate) enum OcclusionScope {
        /// Every building and tree.
        Scene = "scene",
        /// Those whose boxes occlude a route.
        Object = "object",
        /// Whatever is near a route on screen.
        Pixel = "pixel",
    }
}

choices! {
    /// What decides between two combined techniques.
    pub(crate) enum CombinationMask {
        Depth = "depth",
        Overdraw = "overdraw",
    }
}

impl OcclusionTechnique {
    /// Whether it leaves occluders as they are, and adds a cue to them.
    pub fn is_hint(self) -> bool {
        matches!(self, Self::Fence | Self::Outline)
    }
}

impl OcclusionOptions {
    /// The technique, and the one that it is combined with.
    pub fn techniques(&self) -> impl Iterator<Item = OcclusionTechnique> + use<> {
        [self.technique].into_iter().chain(self.combine_with)
    }
}

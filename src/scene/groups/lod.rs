//! `roads.lod.*`

use glam::{DVec2, Vec2};

use crate::error::{Error, Result};
use crate::scene::option::{choices, options};

options! {
    /// What picks a style's stop at each pixel.
    pub(crate) struct LodOptions {
        /// The level of detail of the whole map: 0 is the most detailed, 1 the most abstract. A
        /// pixel's level is global + (1 − global) · the combined sources.
        "roads.lod.global" => global: f32 = 0.0, 0.0..=1.0;
        /// The sources that vary the level across the image. With none, `global` alone applies.
        "roads.lod.by" => by: Vec<LodSource> = vec![LodSource::Scale];
        /// How several sources become one.
        "roads.lod.combine" => combine: LodCombine = LodCombine::Min;
        /// The scale, in metres a pixel, at which the `scale` source is 0. Less than
        /// `coarse_m_per_px`.
        "roads.lod.fine_m_per_px" => fine_m_per_px: f32 = 2.0, 0.001..=1e6;
        /// The scale at which the `scale` source is 1.
        "roads.lod.coarse_m_per_px" => coarse_m_per_px: f32 = 128.0, 0.001..=1e6;
        /// The depth, in metres, at which the `distance` source is 0. Less than `far_m`. Unset, it
        /// is 0.8 · `camera.distance`.
        "roads.lod.near_m" => near_m: Option<f32>, 0.0..=1e9;
        /// The depth at which the `distance` source is 1. Unset, it is 2 · `camera.distance`.
        "roads.lod.far_m" => far_m: Option<f32>, 0.0..=1e9;
        /// The middle of the lens, as shares of the image's width and height from the top left.
        "roads.lod.lens.center" => lens_center: Vec2 = Vec2::splat(0.5), 0.0..=1.0;
        /// The radius of the lens, as a share of the image's height.
        "roads.lod.lens.radius" => lens_radius: f32 = 0.3, 0.0..=10.0;
        /// The width of the lens's soft edge, as a share of the image's height.
        "roads.lod.lens.falloff" => lens_falloff: f32 = 0.08, 0.0..=10.0;
        /// The point or line that the region surrounds. The `region` source needs it.
        "roads.lod.region.path" => region_path: Vec<DVec2>;
        /// How far the region reaches from its path, in metres.
        "roads.lod.region.radius_m" => region_radius_m: f32 = 100.0, 0.0..=1e7;
        /// The width of the region's soft edge, in metres.
        "roads.lod.region.falloff_m" => region_falloff_m: f32 = 80.0, 0.0..=1e7;
    }
}

choices! {
    /// Something that gives each pixel a level of detail.
    pub(crate) enum LodSource {
        /// Metres a pixel, logarithmic from `fine_m_per_px` to `coarse_m_per_px`.
        Scale = "scale",
        /// Depth from the eye, from `near_m` to `far_m`.
        Distance = "distance",
        /// Detailed inside a circle on the image.
        Lens = "lens",
        /// Detailed near a path on the ground.
        Region = "region",
    }
}

choices! {
    /// How several levels of detail become one.
    pub(crate) enum LodCombine {
        Min = "min",
        Max = "max",
        Mean = "mean",
        Product = "product",
    }
}

impl LodOptions {
    /// Those of `by`, each once and in a fixed order.
    pub fn sources(&self) -> Vec<LodSource> {
        let all = [LodSource::Scale, LodSource::Distance, LodSource::Lens, LodSource::Region];
        all.into_iter().filter(|source| self.by.contains(source)).collect()
    }

    /// The near and far depths of the distance source, with the unset ones filled in.
    ///
    /// One depth that is set can lie on the wrong side of one that follows the camera: an error.
    pub fn depth_range_m(&self, camera_distance_m: f64) -> Result<(f32, f32)> {
        let near_m = self.near_m.unwrap_or((0.8 * camera_distance_m) as f32);
        let far_m = self.far_m.unwrap_or((2.0 * camera_distance_m) as f32);
        if near_m < far_m {
            return Ok((near_m, far_m));
        }
        let origin = |set: Option<f32>| if set.is_some() { "" } else { ", from camera.distance" };
        Err(Error::usage(format!(
            "roads.lod.near_m ({near_m}{}) must be less than roads.lod.far_m ({far_m}{})",
            origin(self.near_m),
            origin(self.far_m),
        )))
    }

    pub(super) fn check(&self, camera_distance_m: Option<f64>) -> Result<()> {
        if self.by.contains(&LodSource::Region) && self.region_path.is_empty() {
            return Err(Error::usage(
                "roads.lod.by has `region`, so roads.lod.region.path needs a [lon, lat] point or more",
            ));
        }
        if self.fine_m_per_px >= self.coarse_m_per_px {
            return Err(Error::usage(format!(
                "roads.lod.fine_m_per_px ({}) must be less than roads.lod.coarse_m_per_px ({})",
                self.fine_m_per_px, self.coarse_m_per_px,
            )));
        }
        let are_both_set = self.near_m.is_some() && self.far_m.is_some();
        if are_both_set || (camera_distance_m.is_some() && self.by.contains(&LodSource::Distance)) {
            self.depth_range_m(camera_distance_m.unwrap_or_default())?;
        }
        Ok(())
    }
}

impl LodCombine {
    /// With no values, it is 0.
    pub fn apply(self, values: impl ExactSizeIterator<Item = f32>) -> f32 {
        let count = values.len() as f32;
        let result = match self {
            Self::Min => values.reduce(f32::min),
            Self::Max => values.reduce(f32::max),
            Self::Mean => values.reduce(|a, b| a + b).map(|sum| sum / count),
            Self::Product => values.reduce(|a, b| a * b),
        };
        result.unwrap_or(0.0)
    }
}

//! The level of detail of a frame (section 5.3), as `lod.glsl` reads it.

use std::ops::RangeInclusive;

use bytemuck::Zeroable;
use glam::{DVec2, Vec2};

use super::region::Region;
use crate::error::Result;
use crate::gpu::{Program, Sampler, shader_struct};
use crate::graph::Bindings;
use crate::scene::{LodCombine, LodOptions, LodSource};
use crate::techniques::Canvas;
use crate::techniques::cached::CachedByStyle;
use crate::world::Projection;

shader_struct! {
    struct Detail {
        log_scale_range: Vec2,
        depth_range: Vec2,
        lens_range: Vec2,
        region_range: Vec2,
        lens_center_px: Vec2,
        region_origin_m: Vec2,
        region_size_m: Vec2,
        scale: Vec2,
        global: f32,
    }
}

/// The region's texture, for a path and how far it reaches.
pub(super) type RegionCache = CachedByStyle<(Vec<DVec2>, f32), Region>;

pub(super) struct LevelOfDetail {
    /// The levels that occur in the frame.
    pub range: RangeInclusive<f32>,
    pub bindings: Bindings,
    /// None if the level is the same everywhere.
    sources: Vec<LodSource>,
    combine: LodCombine,
}

impl LevelOfDetail {
    pub fn new(
        canvas: &Canvas<'_>,
        options: &LodOptions,
        projection: &Projection,
        regions: &mut RegionCache,
    ) -> Result<Self> {
        let sources = options.sources();
        let mut detail = Detail::new(canvas, options)?;
        let mut bindings = Bindings::default();
        if sources.contains(&LodSource::Region) {
            let reach_m = options.region_radius_m + options.region_falloff_m;
            let region = regions.get(&(options.region_path.clone(), reach_m), || {
                let path_m: Vec<_> =
                    options.region_path.iter().map(|&point| projection.project(point)).collect();
                Region::new(canvas.gpu, &path_m, reach_m.into())
            })?;
            let in_texture = |distance_m: f32| distance_m / region.farthest_m as f32;
            let edge_m = options
                .region_falloff_m
                .max(canvas.view.center_m_per_px)
                .min(region.farthest_m as f32 - options.region_radius_m);
            detail.region_range = rise(in_texture(options.region_radius_m), in_texture(edge_m));
            detail.region_origin_m = (region.origin_m - canvas.camera.center_m).as_vec2();
            detail.region_size_m = region.size_m.as_vec2();
            bindings = bindings.sample("region", &region.image, Sampler::Linear);
        }
        // Every source and every way to combine them rises with depth, or is bounded by 0 and 1.
        let depths_m = canvas.view.depth_range_m;
        let [low, high] = [(depths_m.x, 0.0), (depths_m.y, 1.0)].map(|(depth_m, bound)| {
            let values =
                sources.iter().map(|&source| detail.by_depth(source, depth_m).unwrap_or(bound));
            options.global + (1.0 - options.global) * options.combine.apply(values)
        });
        detail.global = if low == high { low } else { options.global };
        let sources = if low == high { Vec::new() } else { sources };
        Ok(Self {
            range: low..=high,
            bindings: bindings.uniform("detail", &detail),
            sources,
            combine: options.combine,
        })
    }

    /// Spares the shaders the work, for a style that looks the same at every level.
    pub fn ignore_sources(&mut self) {
        self.sources.clear();
    }

    pub fn define(&self, program: Program) -> Program {
        program
            .define("BY_SCALE", self.sources.contains(&LodSource::Scale))
            .define("BY_DISTANCE", self.sources.contains(&LodSource::Distance))
            .define("BY_LENS", self.sources.contains(&LodSource::Lens))
            .define("BY_REGION", self.sources.contains(&LodSource::Region))
            .define("COMBINE", self.combine as u32)
    }
}

impl Detail {
    fn new(canvas: &Canvas<'_>, options: &LodOptions) -> Result<Self> {
        let view = &canvas.view;
        let (near_m, far_m) = if options.by.contains(&LodSource::Distance) {
            options.depth_range_m(canvas.camera.distance_m)?
        } else {
            (0.0, 1.0)
        };
        let m_per_px = canvas.camera.center_m_per_px() as f32;
        let octaves = (options.coarse_m_per_px / options.fine_m_per_px).log2();
        Ok(Self {
            log_scale_range: rise(options.fine_m_per_px.log2(), octaves),
            depth_range: rise(near_m, far_m - near_m),
            // An edge of one pixel is a hard one without stair-steps.
            lens_range: rise(
                options.lens_radius * view.image_size_px.y,
                (options.lens_falloff * view.image_size_px.y).max(1.0),
            ),
            lens_center_px: options.lens_center * view.image_size_px,
            scale: if canvas.camera.is_perspective() {
                Vec2::new(0.0, m_per_px / view.center_depth_m)
            } else {
                Vec2::new(m_per_px, 0.0)
            },
            ..Self::zeroed()
        })
    }

    /// The value of a source that depends on depth alone.
    fn by_depth(&self, source: LodSource, depth_m: f32) -> Option<f32> {
        let ramp = |range: Vec2, value: f32| ((value - range.x) * range.y).clamp(0.0, 1.0);
        match source {
            LodSource::Scale => {
                Some(ramp(self.log_scale_range, (self.scale.x + self.scale.y * depth_m).log2()))
            }
            LodSource::Distance => Some(ramp(self.depth_range, depth_m)),
            LodSource::Lens | LodSource::Region => None,
        }
    }
}

fn rise(start: f32, length: f32) -> Vec2 {
    Vec2::new(start, 1.0 / length.max(1e-6))
}

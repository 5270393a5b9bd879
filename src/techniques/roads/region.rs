//! The region-of-interest texture (section 5.3): the distance from a path, in map coordinates.

use std::sync::Arc;

use glam::{DVec2, UVec2};
use half::f16;

use crate::error::Result;
use crate::gpu::{Format, Gpu, Image, ImageDesc};
use crate::plane::distance_to_segment;

/// Distances interpolate well, so this many texels across the region's reach give a clean edge.
const TEXELS_PER_REACH: f64 = 32.0;
const LARGEST_SIDE: f64 = 4096.0;

pub(super) struct Region {
    pub image: Arc<Image>,
    pub origin_m: DVec2,
    pub size_m: DVec2,
    /// The distance that a texel of 1 stands for. The image's border is at least that far away.
    pub farthest_m: f64,
}

impl Region {
    /// The texture is right up to `reach_m` from the path.
    pub fn new(gpu: &Gpu, path_m: &[DVec2], reach_m: f64) -> Result<Self> {
        puffin::profile_function!();
        let low_m = path_m.iter().copied().reduce(DVec2::min).unwrap_or_default();
        let extent_m = path_m.iter().copied().fold(low_m, DVec2::max) - low_m;
        let texel_m = (reach_m / TEXELS_PER_REACH)
            .max(extent_m.max_element() / (LARGEST_SIDE - 80.0))
            .max(0.01);
        let farthest_m = reach_m + 2.0 * texel_m;
        let margin_m = farthest_m + texel_m;
        let (origin_m, size) =
            (low_m - margin_m, ((extent_m + 2.0 * margin_m) / texel_m).ceil().as_uvec2());

        let mut texels = vec![f16::ONE; size.element_product() as usize];
        for (&a, &b) in path_m.iter().zip(path_m.iter().skip(1).chain(path_m.last())) {
            let texel_at =
                |point_m: DVec2| ((point_m - origin_m) / texel_m).as_uvec2().min(size - 1);
            let (first, last) = (texel_at(a.min(b) - farthest_m), texel_at(a.max(b) + farthest_m));
            for place in
                (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| UVec2::new(x, y)))
            {
                let distance_m =
                    distance_to_segment(origin_m + (place.as_dvec2() + 0.5) * texel_m, [a, b]);
                let texel = &mut texels[(place.y * size.x + place.x) as usize];
                *texel = texel.min(f16::from_f64(distance_m / farthest_m));
            }
        }
        let desc = ImageDesc::new(size.to_array(), Format::R16Float);
        let image = gpu.upload_image("roads.region", desc, bytemuck::cast_slice(&texels))?;
        Ok(Self { image, origin_m, size_m: size.as_dvec2() * texel_m, farthest_m })
    }
}

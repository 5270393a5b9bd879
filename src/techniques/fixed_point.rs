//! Map coordinates as integers, which shaders can subtract from the camera's without loss.

use glam::{DVec2, IVec2, Vec2};

use crate::gpu::shader_struct;

shader_struct! {
    /// See `space.glsl`.
    pub(super) struct Anchor {
        origin: IVec2,
        origin_rest_m: Vec2,
        unit_m: f32,
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FixedPoint {
    pub unit_m: f64,
}

impl FixedPoint {
    /// The finest in which all of the points have 29 bits.
    pub fn covering(points_m: impl Iterator<Item = DVec2>) -> Self {
        let reach_m = points_m.map(|point| point.abs().max_element()).fold(1.0, f64::max);
        Self { unit_m: (reach_m.log2().ceil() - 29.0).exp2() }
    }

    /// The nearest point whose difference from any of those fits an `i32`.
    pub fn encode(self, point_m: DVec2) -> IVec2 {
        let limit = DVec2::splat(f64::from(1 << 30));
        (point_m / self.unit_m).round().clamp(-limit, limit).as_ivec2()
    }

    pub(super) fn anchor(self, center_m: DVec2) -> Anchor {
        let origin = self.encode(center_m);
        let origin_rest_m = (center_m - origin.as_dvec2() * self.unit_m).as_vec2();
        Anchor { origin, origin_rest_m, unit_m: self.unit_m as f32 }
    }
}

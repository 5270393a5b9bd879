//! The saliency metrics (section 3.2.1), as `interest.glsl` has them.

use std::sync::Arc;

use glam::{DVec2, DVec3, DVec4, Vec4};

use super::region::DistanceMap;
use crate::camera::Camera;
use crate::error::Result;
use crate::gpu::{Program, Sampler, shader_struct};
use crate::graph::Bindings;
use crate::scene::SaliencyOptions;

/// As a share of the camera's distance.
const NEAR_SHARE: f64 = 0.65;
const FAR_OVER_NEAR: f64 = 2.5;
const ANGLES_DEG: [f64; 2] = [25.0, 70.0];
const M_PER_PX: [f64; 2] = [1.5, 0.3];
pub(super) const FALLOFF_M: f64 = 150.0;

shader_struct! {
    struct Saliency {
        weights: Vec4,
        scales: Vec4,
        shifts: Vec4,
        map_from_ground: Vec4,
        manual: f32,
        _padding: [f32; 3],
    }
}

/// Interest at any point of one frame. Points are in the camera's ground coordinates.
pub(super) struct Interest {
    camera: Camera,
    forward: DVec3,
    center_m_per_px: f64,
    /// Of distance, angle, region and size. Each metric is its measure, scaled, shifted and clamped.
    weights: DVec4,
    scales: DVec4,
    shifts: DVec4,
    /// With its weight.
    manual: f64,
    map: Option<Arc<DistanceMap>>,
}

impl Interest {
    pub fn new(
        camera: &Camera,
        options: &SaliencyOptions,
        map: impl FnOnce() -> Result<Arc<DistanceMap>>,
    ) -> Result<Self> {
        let given = [options.distance, options.angle, options.region, options.size];
        let mut weights = DVec4::from(given.map(Option::unwrap_or_default));
        let mut manual = options.manual.unwrap_or_default();
        if options.value.is_some() && manual == 0.0 {
            (weights, manual) = (DVec4::ZERO, 1.0);
        }
        let sum = weights.element_sum() + manual;
        let usual_near_m =
            options.far_m.map_or(NEAR_SHARE * camera.distance_m, |it| it / FAR_OVER_NEAR);
        let near_m = options.near_m.unwrap_or(usual_near_m);
        let far_m = options.far_m.unwrap_or(FAR_OVER_NEAR * near_m.max(camera.distance_m / 1e3));
        // The measures at which each metric is 0 and 1.
        let ends = [
            [far_m, near_m],
            options.angles.map_or(ANGLES_DEG, |it| it.as_dvec2().into()).map(f64::to_radians),
            [options.falloff_m.unwrap_or(FALLOFF_M), 0.0],
            options.m_per_px.map_or(M_PER_PX, |it| it.as_dvec2().into()).map(f64::log2),
        ];
        let scales = DVec4::from(ends.map(|[zero, one]| 1.0 / (one - zero)));
        Ok(Self {
            camera: *camera,
            forward: camera.forward(),
            center_m_per_px: camera.center_m_per_px(),
            weights: weights / sum,
            scales,
            shifts: -scales * DVec4::from(ends.map(|[zero, _]| zero)),
            manual: manual / sum * options.value.unwrap_or_default(),
            map: (weights.z > 0.0).then(map).transpose()?,
        })
    }

    pub fn at(&self, point_m: DVec3) -> f64 {
        self.bounds(point_m, 0.0)[0]
    }

    /// No interest anywhere is outside these.
    pub fn range(&self) -> [f64; 2] {
        [self.manual, self.manual + self.weights.element_sum()]
    }

    /// No interest in the sphere is outside these.
    pub fn bounds(&self, center_m: DVec3, radius_m: f64) -> [f64; 2] {
        let (distance_m, is_perspective) = (self.camera.distance_m, self.camera.is_perspective());
        let depth_m = distance_m + self.forward.dot(center_m);
        let sight =
            if is_perspective { center_m + self.forward * distance_m } else { self.forward };
        let range_m = if is_perspective { sight.length() } else { depth_m };
        let mut angles = DVec2::ZERO;
        if self.weights.y > 0.0 {
            let spread = match radius_m / range_m {
                _ if !is_perspective => 0.0,
                sine @ ..1.0 => sine.asin(),
                _ => std::f64::consts::PI,
            };
            angles = sight.truncate().length().atan2(-sight.z) + DVec2::new(-spread, spread);
        }
        let place_m = center_m.truncate() + self.camera.center_m;
        let region_m = self.map.as_ref().map_or(0.0, |map| map.distance_m(place_m));
        let [a, b] = [(-radius_m, angles.x), (radius_m, angles.y)].map(|(slack_m, angle)| {
            let scale = if is_perspective { (depth_m + slack_m) / distance_m } else { 1.0 };
            let size = (self.center_m_per_px * scale).max(1e-9).log2();
            let measures = DVec4::new(range_m + slack_m, angle, region_m + slack_m, size);
            (measures * self.scales + self.shifts).clamp(DVec4::ZERO, DVec4::ONE)
        });
        [a.min(b), a.max(b)].map(|metrics| (self.manual + self.weights.dot(metrics)).min(1.0))
    }

    pub fn define(&self, macros: Program) -> Program {
        let names = ["BY_DISTANCE_METRIC", "BY_ANGLE_METRIC", "BY_REGION_METRIC", "BY_SIZE_METRIC"];
        let weights = names.into_iter().zip(self.weights.to_array());
        weights.fold(macros, |macros, (name, weight)| macros.define(name, weight > 0.0))
    }

    pub fn bindings(&self) -> Bindings {
        let (mut bindings, mut map_from_ground) = (Bindings::default(), Vec4::ZERO);
        if let Some(map) = &self.map {
            bindings = bindings.sample("region_distances", &map.image, Sampler::Linear);
            map_from_ground = map.placement(self.camera.center_m);
        }
        let saliency = Saliency {
            weights: self.weights.as_vec4(),
            scales: self.scales.as_vec4(),
            shifts: self.shifts.as_vec4(),
            map_from_ground,
            manual: self.manual as f32,
            _padding: [0.0; 3],
        };
        bindings.uniform("saliency", &saliency)
    }
}

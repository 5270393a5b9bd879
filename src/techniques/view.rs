//! The camera as shaders read it.

use glam::{DMat3, DVec2, DVec3, Vec2, Vec4};

use super::canvas::Setting;
use crate::camera::{Camera, Window};
use crate::gpu::shader_struct;

/// The ground has faded out where it is seen at this angle, in radians.
const HORIZON_ANGLE: f64 = 0.012;
/// It is clear up to this share of the distance at which it has faded out.
const CLEAR_SHARE: f64 = 0.15;
/// Haze builds up over the camera's distance, or over this if the camera is nearer.
const LEAST_AIR_REACH_M: f64 = 1500.0;
/// The near plane, as a share of the camera's distance.
const NEAR_SHARE: f64 = 1e-3;

shader_struct! {
    /// See `view.glsl`.
    pub(super) struct View {
        px_from_ground: [Vec4; 3],
        ground_from_px: [Vec4; 3],
        ray_origin: [Vec4; 3],
        ray_direction: [Vec4; 3],
        up: Vec4,
        forward: Vec4,
        size_px: Vec2,
        origin_px: Vec2,
        image_size_px: Vec2,
        depth_per_m: Vec2,
        depth_range_m: Vec2,
        horizon: Vec2,
        depth_by_row: Vec2,
        center_depth_m: f32,
        center_m_per_px: f32,
        samples: f32,
        depth_scale_m: f32,
        air_density: f32,
        air_reach_m: f32,
    }
}

impl View {
    pub fn of(camera: &Camera, window: &Window, setting: &Setting) -> Self {
        let target_from_image = window.target_from_image();
        let px_from_ground = target_from_image * camera.px_from_ground();
        let (samples, forward) = (f64::from(window.samples), camera.forward());
        let [ray_origin, ray_direction] =
            camera.rays().map(|matrix| matrix * target_from_image.inverse());
        // Nearness is the centre's depth over a point's. Even a very low camera sees its centre clearly.
        let faded = (HORIZON_ANGLE / camera.tilt_rad().cos()).min(CLEAR_SHARE);
        let depth_per_m = camera.heading * camera.tilt_rad().sin();
        let depth_at_row = |row_px: f64| {
            let point = camera.px_from_ground().inverse() * DVec3::new(0.0, row_px, 1.0);
            if camera.is_perspective() {
                camera.distance_m / point.z.max(faded)
            } else {
                camera.distance_m + depth_per_m.dot(point.truncate())
            }
        };
        let [_, by_row, at_top] = px_from_ground.inverse().to_cols_array_2d().map(DVec3::from);
        let depth_by_row = if camera.is_perspective() {
            DVec2::new(at_top.z, by_row.z)
        } else {
            DVec2::new(
                camera.distance_m + depth_per_m.dot(at_top.truncate()),
                depth_per_m.dot(by_row.truncate()),
            )
        };
        let depth_scale_m = if camera.is_perspective() {
            NEAR_SHARE * camera.distance_m
        } else {
            4.0 * (camera.size().y * camera.center_m_per_px() + setting.tallest_m) / -forward.z
        };
        let depth_range_m = match setting.terrain_depths_m {
            Some([near_m, far_m]) if camera.is_perspective() => DVec2::new(near_m.max(0.0), far_m),
            Some(depths_m) => depths_m.into(),
            None => DVec2::new(depth_at_row(camera.size().y), depth_at_row(0.0)),
        };
        let columns =
            |matrix: DMat3| [0, 1, 2].map(|index| matrix.col(index).as_vec3().extend(0.0));
        Self {
            px_from_ground: columns(px_from_ground),
            ground_from_px: columns(px_from_ground.inverse()),
            ray_origin: columns(ray_origin),
            ray_direction: columns(ray_direction),
            up: (target_from_image * camera.project_offset(DVec3::Z)).extend(forward.z).as_vec4(),
            forward: forward.extend(0.0).as_vec4(),
            size_px: (window.size_px * window.samples).as_vec2(),
            origin_px: (window.origin_px * window.samples).as_vec2(),
            image_size_px: (camera.size() * samples).as_vec2(),
            depth_per_m: depth_per_m.as_vec2(),
            depth_range_m: depth_range_m.as_vec2(),
            horizon: DVec2::new(faded, faded / CLEAR_SHARE).as_vec2(),
            depth_by_row: depth_by_row.as_vec2(),
            center_depth_m: camera.distance_m as f32,
            center_m_per_px: (camera.center_m_per_px() / samples) as f32,
            samples: samples as f32,
            depth_scale_m: depth_scale_m as f32,
            air_density: if camera.is_tilted() { setting.haze } else { 0.0 },
            air_reach_m: camera.distance_m.max(LEAST_AIR_REACH_M) as f32,
        }
    }
}

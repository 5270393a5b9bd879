//! What every technique draws into, and the view that it draws.

use glam::{DMat3, DVec2, DVec3, Vec2, Vec4};

use crate::camera::Camera;
use crate::gpu::{Format, Gpu, ImageDesc, Program, shader_struct};
use crate::graph::{Bindings, Graph, ImageHandle};

/// The ground has faded out where it is seen at this angle, in radians.
const HORIZON_ANGLE: f64 = 0.012;
/// It is clear up to this share of the distance at which it has faded out.
const CLEAR_SHARE: f64 = 0.15;

shader_struct! {
    /// See `view.glsl`.
    pub(super) struct View {
        px_from_ground: [Vec4; 3],
        ground_from_px: [Vec4; 3],
        size_px: Vec2,
        depth_per_m: Vec2,
        depth_range_m: Vec2,
        haze: Vec2,
        center_depth_m: f32,
        center_m_per_px: f32,
        _padding: Vec2,
    }
}

pub(crate) struct Canvas<'a> {
    pub gpu: &'a Gpu,
    pub graph: Graph,
    /// Linear light, premultiplied, stored as sRGB.
    pub color: ImageHandle,
    pub camera: Camera,
    /// What the user should know about this frame.
    pub warnings: Vec<String>,
    pub(super) view: View,
}

impl<'a> Canvas<'a> {
    pub fn new(gpu: &'a Gpu, camera: Camera) -> Self {
        let mut graph = Graph::default();
        let color = graph.image("color", ImageDesc::new(camera.size_px, Format::Rgba8Srgb));
        Self { gpu, graph, color, camera, warnings: Vec::new(), view: View::of(&camera) }
    }

    /// Bindings for `view.glsl`.
    pub(super) fn bindings(&self) -> Bindings {
        Bindings::default().uniform("view", &self.view)
    }

    /// A program with the macros that `view.glsl` reads.
    pub(super) fn program(&self, paths: &[&'static str]) -> Program {
        Program::new(paths).define("TILTED", self.camera.is_tilted())
    }

    /// Whether any of the ground in view is faded by distance.
    pub(super) fn has_haze(&self) -> bool {
        self.camera.is_perspective
            && self.view.center_depth_m < self.view.depth_range_m.y * self.view.haze.y
    }
}

impl View {
    fn of(camera: &Camera) -> Self {
        let px_from_ground = camera.px_from_ground();
        let ground_from_px = px_from_ground.inverse();
        // Nearness is the centre's depth over a point's. Even a very low camera sees its centre clearly.
        let faded = (HORIZON_ANGLE / camera.pitch_rad.cos()).min(CLEAR_SHARE);
        let depth_at_row = |row_px: f64| {
            let point = ground_from_px * DVec3::new(0.0, row_px, 1.0);
            if camera.is_perspective {
                camera.distance_m / point.z.max(faded)
            } else {
                camera.distance_m + camera.depth_per_m().dot(point.truncate())
            }
        };
        let columns =
            |matrix: DMat3| [0, 1, 2].map(|index| matrix.col(index).as_vec3().extend(0.0));
        Self {
            px_from_ground: columns(px_from_ground),
            ground_from_px: columns(ground_from_px),
            size_px: camera.size().as_vec2(),
            depth_per_m: camera.depth_per_m().as_vec2(),
            depth_range_m: DVec2::new(depth_at_row(camera.size().y), depth_at_row(0.0)).as_vec2(),
            haze: DVec2::new(faded, faded / CLEAR_SHARE).as_vec2(),
            center_depth_m: camera.distance_m as f32,
            center_m_per_px: camera.center_m_per_px() as f32,
            _padding: Vec2::ZERO,
        }
    }
}

//! The error that simplification may cause at each place (deferred lines, section 3.1): constant,
//! by its size on screen, or changed by a lens.

use bytemuck::Zeroable;
use glam::{DVec2, Vec2, Vec4};

use crate::gpu::shader_struct;
use crate::graph::Target;
use crate::scene::RoadOptions;
use crate::techniques::Canvas;

shader_struct! {
    /// See `hierarchy.glsl`.
    pub(super) struct Threshold {
        scale_per_m: Vec2,
        lens_center_m: Vec2,
        lens_range: Vec2,
        least_scale: f32,
        constant_m: f32,
        outside_m: f32,
        inside_m: f32,
    }
}

shader_struct! {
    struct Rim {
        color: Vec4,
        center_m: Vec2,
        radius_m: f32,
        _padding: f32,
    }
}

/// The lens as a circle on the ground, round the point under its centre in the image.
#[derive(Clone, Copy)]
pub(super) struct Lens {
    center_m: Vec2,
    radius_m: f32,
    falloff_m: f32,
    tolerance_px: f32,
}

impl Lens {
    pub fn of(canvas: &mut Canvas<'_>, options: &RoadOptions) -> Option<Self> {
        let (camera, lens) = (&canvas.camera, &options.lens);
        let tolerance_px = lens.tolerance_px?;
        let relief = canvas.terrain.as_ref().map(|terrain| &terrain.relief);
        let Some((center_m, depth_m)) = camera.pick(lens.center.as_dvec2() * camera.size(), relief)
        else {
            canvas
                .warnings
                .push("roads.lens.center is above the horizon, so there is no lens".into());
            return None;
        };
        let scale = if camera.is_perspective() { depth_m / camera.distance_m } else { 1.0 };
        let height_m = (camera.size().y * camera.center_m_per_px() * scale) as f32;
        Some(Self {
            center_m: (center_m - camera.center_m).as_vec2(),
            radius_m: lens.radius * height_m,
            falloff_m: lens.falloff * height_m,
            tolerance_px,
        })
    }

    pub fn draw_rim(&self, canvas: &mut Canvas<'_>, color: Vec4) {
        let rim = Rim { color, center_m: self.center_m, radius_m: self.radius_m, _padding: 0.0 };
        let program = canvas.program(&["fullscreen.vert", "roads/lens.frag"]);
        let bindings = canvas.ground_bindings().uniform("lens", &rim);
        let pass = canvas.graph.raster("roads.lens", program).bind(&bindings);
        pass.target(Target::over(canvas.color)).draw_fullscreen();
    }
}

impl Threshold {
    pub fn new(canvas: &Canvas<'_>, options: &RoadOptions, lens: Option<Lens>) -> Self {
        let camera = &canvas.camera;
        let (mut scale_per_m, mut least_scale, mut stretch) = (DVec2::ZERO, 1.0, 1.0);
        if camera.is_perspective() {
            let top_m = canvas.terrain.as_ref().map_or(0.0, |terrain| terrain.top_m);
            scale_per_m = camera.forward().truncate() / camera.distance_m;
            least_scale += camera.forward().z * top_m / camera.distance_m;
            // Perspective stretches what lies towards the image's corners.
            let corner_m = camera.size().length() / 2.0 * camera.center_m_per_px();
            stretch = (corner_m * scale_per_m.length()).hypot(1.0);
        }
        let m_per_px = (camera.center_m_per_px() / stretch) as f32;
        let threshold = Self {
            scale_per_m: scale_per_m.as_vec2(),
            least_scale: least_scale as f32,
            constant_m: options.tolerance_m.unwrap_or(0.0),
            outside_m: options.tolerance_m.map_or(options.tolerance_px * m_per_px, |_| 0.0),
            ..Self::zeroed()
        };
        lens.map_or(threshold, |lens| Self {
            lens_center_m: lens.center_m,
            lens_range: Vec2::new(lens.radius_m, 1.0 / lens.falloff_m.max(m_per_px)),
            inside_m: lens.tolerance_px * m_per_px,
            ..threshold
        })
    }
}

//! What every technique draws into.

use glam::{DVec2, UVec2, Vec3, Vec4};

use super::terrain::Plan;
use super::view::View;
use crate::camera::{Camera, Relief, Window};
use crate::gpu::{Format, Gpu, ImageDesc, Program};
use crate::graph::{Bindings, Graph, ImageHandle, Workgroups};
use crate::scene::{Part, Scene, SunOptions};

/// Unless the scene says otherwise, the light comes from this far clockwise of the view's bearing.
const SUN_OFF_BEARING_DEG: f64 = -115.0;

pub(crate) struct Canvas<'a> {
    pub gpu: &'a Gpu,
    pub graph: Graph,
    /// Linear light, premultiplied, stored as sRGB. It has the size of the window's target.
    pub color: ImageHandle,
    /// The nearness of the nearest building, tree or terrain, once the city is drawn; 0 elsewhere.
    pub depths: Option<ImageHandle>,
    /// What is there; see `expressive/surface.glsl`.
    pub surfaces: Option<ImageHandle>,
    pub camera: Camera,
    pub window: Window,
    /// What the user should know about this frame.
    pub warnings: Vec<String>,
    pub(super) setting: Setting,
    pub(super) view: View,
    /// Once the terrain is drawn. Without one, the ground is a plane.
    pub(super) terrain: Option<DrawnTerrain>,
}

/// What the terrain leaves for all that lies or stands on it.
#[derive(Clone)]
pub(super) struct DrawnTerrain {
    pub relief: Relief,
    pub depths: ImageHandle,
    /// The ground that each pixel covers; see `ground.glsl`.
    pub ellipses: ImageHandle,
    /// For `terrain/heights.glsl`.
    pub heights: Bindings,
    /// No ground in view is further above the camera's centre.
    pub top_m: f64,
    /// See `roads::sight`, once something has asked for it.
    pub sight: Option<Bindings>,
}

/// What surrounds the map. Colours are linear and premultiplied.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub background: Vec4,
    /// The background, if the ground is not shown.
    pub ground: Vec4,
    pub haze: f32,
    /// Nothing that is drawn is further above or below the camera's centre.
    pub tallest_m: f64,
    /// The least and greatest depth of the terrain in view.
    pub terrain_depths_m: Option<[f64; 2]>,
}

impl Setting {
    pub fn new(scene: &Scene, haze: f32, tallest_m: f64, terrain: Option<&Plan>) -> Self {
        let style = scene.road_style(terrain.is_some());
        let background = scene.background.unwrap_or(style.sky).linear_premultiplied();
        let paint = scene.ground.color.unwrap_or(style.ground).linear_premultiplied();
        let ground = if scene.shows(Part::Ground) {
            paint + background * (1.0 - paint.w)
        } else {
            background
        };
        let tallest_m = tallest_m + terrain.map_or(0.0, Plan::reach_m);
        Self { background, ground, haze, tallest_m, terrain_depths_m: terrain.map(Plan::depths_m) }
    }
}

/// Workgroups of 8 × 8 threads, with a thread for each pixel.
pub(super) fn each_pixel(size_px: [u32; 2]) -> Workgroups {
    Workgroups::Count([size_px[0].div_ceil(8), size_px[1].div_ceil(8), 1])
}

impl<'a> Canvas<'a> {
    pub fn new(gpu: &'a Gpu, camera: Camera, window: Window, setting: Setting) -> Self {
        let mut graph = Graph::default();
        let color = graph.image("color", ImageDesc::new(window.target_px(), Format::Rgba8Srgb));
        let view = View::of(&camera, &window, &setting);
        Self {
            gpu,
            graph,
            color,
            depths: None,
            surfaces: None,
            camera,
            window,
            warnings: Vec::new(),
            setting,
            view,
            terrain: None,
        }
    }

    /// Carries on in a new, unwritten image with this many samples a pixel, and returns the old one.
    pub(super) fn move_to(&mut self, name: &str, samples: u32) -> ImageHandle {
        self.window.samples = samples;
        self.view = View::of(&self.camera, &self.window, &self.setting);
        let color =
            self.graph.image(name, ImageDesc::new(self.window.target_px(), Format::Rgba8Srgb));
        std::mem::replace(&mut self.color, color)
    }

    /// Carries on in a new, unwritten image of a part of the window.
    pub(super) fn move_to_window(&mut self, name: &str, window: Window) {
        self.window = window;
        self.move_to(name, window.samples);
    }

    /// Goes back to where it was before [`Self::move_to_window`], and returns what was drawn since.
    pub(super) fn return_to(&mut self, window: Window, color: ImageHandle) -> ImageHandle {
        self.window = window;
        self.surround(self.setting);
        std::mem::replace(&mut self.color, color)
    }

    /// Changes the colours and the haze that what follows is drawn with.
    pub fn surround(&mut self, setting: Setting) {
        (self.setting, self.view) = (setting, View::of(&self.camera, &self.window, &setting));
    }

    /// The point of flat ground at a corner of the image's pixels. The sky has that of the horizon.
    pub(super) fn level_ground_m(&self) -> impl Fn(UVec2) -> DVec2 + use<> {
        let (ground_from_px, horizon) =
            (self.camera.px_from_ground().inverse(), self.view.horizon.x);
        move |px| {
            let point = ground_from_px * px.as_dvec2().extend(1.0);
            point.truncate() / point.z.max(horizon.into())
        }
    }

    /// A box round all ground in the window, from the camera's centre. It is endless on a terrain,
    /// and where the horizon is in view.
    pub(super) fn ground_box_m(&self) -> [DVec2; 2] {
        let (low, high) = (self.window.origin_px, self.window.origin_px + self.window.size_px);
        let top = self.camera.px_from_ground().inverse() * low.as_dvec2().extend(1.0);
        if self.has_terrain() || top.z < self.view.horizon.x.into() {
            return [DVec2::splat(-1e30), DVec2::splat(1e30)];
        }
        let corners_m =
            [low, low.with_x(high.x), high.with_x(low.x), high].map(self.level_ground_m());
        corners_m
            .iter()
            .fold([DVec2::MAX, DVec2::MIN], |[low, high], &it| [low.min(it), high.max(it)])
    }

    pub fn has_terrain(&self) -> bool {
        self.setting.terrain_depths_m.is_some()
    }

    /// What a value of [`Self::depths`] means, as `depth_from_nearness` in `space.glsl`.
    pub fn depth_m(&self, nearness: f32) -> f32 {
        match nearness {
            0.0 => f32::INFINITY,
            _ if self.camera.is_perspective() => self.view.depth_scale_m / nearness,
            _ => self.view.center_depth_m + (0.5 - nearness) * self.view.depth_scale_m,
        }
    }

    /// A unit vector.
    pub(super) fn towards_sun(&self, sun: &SunOptions) -> Vec3 {
        let camera = &self.camera;
        let off_bearing_deg =
            sun.azimuth.map_or(SUN_OFF_BEARING_DEG, |azimuth| azimuth - camera.bearing_deg);
        let level =
            DVec2::from_angle(-off_bearing_deg.to_radians()).rotate(camera.heading).as_vec2();
        let (sine, cosine) = (sun.elevation.to_radians() as f32).sin_cos();
        (level * cosine).extend(sine)
    }

    /// A square of the map round what is in view, at least `widths` images wide and divided into `side`
    /// texels: its south-west corner from the camera's centre, and a texel's size. Its texels stay put
    /// while the camera pans, and also in groups of eight.
    pub(super) fn plan_square(&self, widths: f64, side: u32) -> (DVec2, f64) {
        let camera = &self.camera;
        let least_m = widths * camera.size().max_element() * camera.center_m_per_px();
        let texel_m = ((2.0 * (least_m / f64::from(side)).log2()).ceil() / 2.0).exp2();
        let ahead_m = camera.heading * 0.2 * least_m * camera.tilt_rad().sin().powi(2);
        let corner_m = camera.center_m + ahead_m - texel_m * f64::from(side / 2);
        ((corner_m / (8.0 * texel_m)).round() * 8.0 * texel_m - camera.center_m, texel_m)
    }

    /// Bindings for `view.glsl`.
    pub(super) fn bindings(&self) -> Bindings {
        Bindings::default().uniform("view", &self.view)
    }

    /// Bindings for `ground.glsl` and `terrain/heights.glsl`.
    pub(super) fn ground_bindings(&self) -> Bindings {
        let Some(terrain) = &self.terrain else { return self.bindings() };
        (terrain.heights.clone())
            .uniform("view", &self.view)
            .fetch("terrain_depths", terrain.depths)
            .fetch("terrain_ellipses", terrain.ellipses)
    }

    /// A program with the macros that `view.glsl` reads.
    pub(super) fn program(&self, paths: &[&'static str]) -> Program {
        Program::new(paths)
            .define("TERRAIN", self.has_terrain())
            .define("TILTED", self.camera.is_tilted() || self.has_terrain())
            .define("PERSPECTIVE", self.camera.is_perspective())
    }

    /// Whether any of the ground in view is faded by distance.
    pub(super) fn is_hazy(&self) -> bool {
        let view = &self.view;
        let nears_horizon = self.camera.is_perspective()
            && view.center_depth_m < view.depth_range_m.y * view.horizon.y;
        nears_horizon || view.air_density > 0.0
    }
}

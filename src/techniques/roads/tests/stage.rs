//! Makes small worlds and scenes, draws them, and looks at the pixels.

use std::path::Path;
use std::sync::LazyLock;

use glam::{DVec2, Vec4, dvec2};

use super::reference::{FOV_DEGREES, View};
use crate::road_class::RoadClass;
use crate::srgb::linear_from_srgb;
use crate::world::{Network, Projection, Road};
use crate::{Gpu, Picture, Renderer, Scene, World};

/// Shared, so that each shader variant is compiled once.
pub static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::for_tests(&[]));
pub static HELSINKI: LazyLock<World> = LazyLock::new(|| {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("scenes/data/helsinki.osm.pbf");
    World::from_files(&[path]).unwrap()
});

pub const VARIANTS: [&str; 2] = ["tuned", "faithful"];
pub const CLEAR: Vec4 = Vec4::ZERO;
pub const RED: Vec4 = Vec4::new(1.0, 0.0, 0.0, 1.0);
pub const GREEN: Vec4 = Vec4::new(0.0, 1.0, 0.0, 1.0);
pub const BLUE: Vec4 = Vec4::new(0.0, 0.0, 1.0, 1.0);
pub const BLACK: Vec4 = Vec4::W;
/// A little over the largest step of 8-bit sRGB, in linear light.
pub const ONE_STEP: f32 = 0.012;

pub type Settings<'a> = &'a [(&'a str, &'a str)];

pub fn road(class: RoadClass, points_m: &[[f64; 2]]) -> Road {
    let points = points_m.iter().copied().map(DVec2::from_array).collect();
    Road { way_id: 1, ..Road::plain(class, points) }
}

pub fn bridge(road: Road) -> Road {
    Road { level: 1, bridge: true, ..road }
}

pub fn white(width: &str) -> String {
    format!("default = {{ width = '{width}', color = '#fff' }}")
}

fn projection() -> Projection {
    Projection::centered_on(DVec2::ZERO)
}

pub fn lon_lat(point_m: DVec2) -> String {
    format!("{:?}", projection().unproject(point_m).to_array())
}

/// The bearing of true north at a point, from the map's y axis.
pub fn grid_bearing(point_m: DVec2) -> f64 {
    let north_m =
        projection().project(projection().unproject(point_m) + dvec2(0.0, 1e-4)) - point_m;
    north_m.x.atan2(north_m.y).to_degrees()
}

pub fn world(roads: &[Road]) -> World {
    World::new(projection(), Network { roads: roads.to_vec() })
}

pub fn renderer(roads: &[Road]) -> Renderer {
    Renderer::new(&GPU, &world(roads)).unwrap()
}

/// Roads alone and unsimplified on a clear background, so that alpha is coverage.
pub fn scene(view: &View, style: &str, settings: Settings<'_>) -> Scene {
    let folder = tempfile::tempdir().unwrap();
    let style_path = folder.path().join("style.toml");
    std::fs::write(&style_path, style).unwrap();
    let basics: Settings<'_> = &[
        ("show", "roads"),
        ("background", "#0000"),
        ("roads.style", &format!("'{}'", style_path.display())),
        ("roads.tolerance_px", "0"),
        ("camera.center", &lon_lat(view.center_m)),
        ("camera.distance", &view.distance_m().to_string()),
        ("camera.bearing", &view.bearing.to_string()),
        ("camera.pitch", &view.pitch.to_string()),
        ("camera.fov", &FOV_DEGREES.to_string()),
        ("camera.projection", if view.is_perspective { "perspective" } else { "orthographic" }),
    ];
    with(&with(&Scene::default(), basics), settings)
}

pub fn with(scene: &Scene, settings: Settings<'_>) -> Scene {
    let mut scene = scene.clone();
    settings.iter().for_each(|(key, value)| scene.set(key, value).unwrap());
    scene
}

/// A picture from each of [`VARIANTS`].
pub fn draw(roads: &[Road], view: &View, style: &str, settings: Settings<'_>) -> [Shot; 2] {
    let (mut renderer, scene) = (renderer(roads), scene(view, style, settings));
    VARIANTS.map(|variant| {
        let frame = renderer.render(&with(&scene, &[("roads.variant", variant)]), view.size_px);
        Shot::new(format!("{variant} {settings:?} {view:?}"), view, &frame.unwrap().image)
    })
}

pub struct Shot {
    pub label: String,
    pub view: View,
    /// Linear and premultiplied.
    pub pixels: Vec<Vec4>,
}

impl Shot {
    pub fn new(label: String, view: &View, picture: &Picture) -> Self {
        assert_eq!([picture.width, picture.height], view.size_px);
        let colors = picture.rgba.as_chunks().0.iter().map(|&texel| linear_from_srgb(texel));
        let pixels = colors.map(|color| (color.truncate() * color.w).extend(color.w)).collect();
        Self { label, view: *view, pixels }
    }

    pub fn at(&self, point_m: DVec2) -> Vec4 {
        let px = self.view.px(point_m).as_uvec2();
        self.pixels[(px.y * self.view.size_px[0] + px.x) as usize]
    }

    /// The sum of all coverage, in pixels.
    pub fn ink(&self) -> f64 {
        self.pixels.iter().map(|pixel| f64::from(pixel.w)).sum()
    }

    /// For each pixel, the largest difference in any channel.
    pub fn differences(&self, other: &Self) -> Vec<f32> {
        self.pixels.iter().zip(&other.pixels).map(|(a, b)| (*a - *b).abs().max_element()).collect()
    }

    #[track_caller]
    pub fn assert_like(&self, other: &Self, tolerance: f32) {
        let worst = self.differences(other).into_iter().fold(0.0, f32::max);
        assert!(worst <= tolerance, "off by {worst}: {}", self.label);
    }

    #[track_caller]
    pub fn assert_at(&self, [x_m, y_m]: [f64; 2], expected: Vec4) {
        let found = self.at(dvec2(x_m, y_m));
        let is_right = found.abs_diff_eq(expected, ONE_STEP);
        assert!(is_right, "{found} at ({x_m}, {y_m}) m, not {expected}: {}", self.label);
    }

    /// Checks each pixel for whose centre there is an answer.
    #[track_caller]
    pub fn assert_each(&self, tolerance: f32, answer: impl Fn(DVec2) -> Option<Vec4>) {
        let pixels = self.view.pixel_centers().zip(&self.pixels);
        let known: Vec<_> =
            pixels.filter_map(|(px, &found)| Some((px, found, answer(px)?))).collect();
        assert!(known.len() >= 50, "too few pixels have an answer");
        let wrong: Vec<_> =
            known.iter().filter(|(_, a, b)| !a.abs_diff_eq(*b, tolerance)).collect();
        if let Some((px, found, expected)) = wrong.first() {
            panic!("{} wrong; {found} at {px} px, not {expected}: {}", wrong.len(), self.label);
        }
    }

    /// Compares a channel with true coverage. Fields know only the nearest edge, so the few pixels
    /// that two edges cross may be off by up to a half.
    pub fn check_coverage(&self, channel: usize, truth: &[f64]) -> Result<(), String> {
        let found = self.pixels.iter().map(|pixel| f64::from(pixel[channel]));
        let errors: Vec<_> = found.zip(truth).map(|(a, b)| (a - b).abs()).collect();
        let edges = truth.iter().filter(|&&share| share > 0.0 && share < 1.0).count() as f64;
        let mean = errors.iter().sum::<f64>() / edges;
        let outliers = errors.iter().filter(|&&error| error > 0.1).count() as f64 / edges;
        let worst = errors.into_iter().fold(0.0, f64::max);
        if mean < 0.035 && outliers < 0.05 && worst < 0.55 {
            return Ok(());
        }
        Err(format!("mean {mean:.3}, outliers {outliers:.3}, worst {worst:.3}: {}", self.label))
    }
}

/// `is_inside` takes pixel coordinates.
#[track_caller]
pub fn assert_covers(shots: &[Shot; 2], is_inside: impl Fn(DVec2) -> bool) {
    let truth = shots[0].view.coverage(is_inside);
    let faults: Vec<_> =
        shots.iter().filter_map(|shot| shot.check_coverage(3, &truth).err()).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

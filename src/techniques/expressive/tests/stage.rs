//! Makes small cities and scenes, draws them, and looks at the pixels.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec4, dvec2};
use image::{GrayImage, Luma};

use super::reference::{Hull, Line, View, corners_m, nearest};
use crate::techniques::roads::tests::stage as roads;
pub use crate::techniques::roads::tests::stage::{
    BLUE, CLEAR, GPU, GREEN, ONE_STEP, RED, Settings, Shot, lon_lat, road, with,
};
use crate::world::{Building, BuildingId, Mesh, Part, Polygon, Roof, Solid, Tree};
use crate::{Renderer, Scene, World};

pub const SKETCH: (&str, &str) = ("buildings.style", "sketch");
pub const YELLOW: Vec4 = Vec4::new(1.0, 1.0, 0.0, 1.0);
pub const CYAN: Vec4 = Vec4::new(0.0, 1.0, 1.0, 1.0);
pub const WHITE: Vec4 = Vec4::ONE;

/// Bare faces on a clear background. No test depends on a default.
const PLAIN: Settings<'static> = &[
    ("show", "areas,roads,buildings,trees"),
    ("haze", "0"),
    ("tile_px", "4096"),
    ("antialiasing.mode", "none"),
    ("antialiasing.samples", "2"),
    ("buildings.style", "flat"),
    ("buildings.cube_colors", "['#f00', '#0f0', '#00f', '#ff0', '#fff', '#0ff']"),
    ("buildings.tones", "3"),
    ("buildings.tagged_colors", "0"),
    ("buildings.edges", "false"),
    ("buildings.windows", "false"),
    ("buildings.wall_scale", "1"),
    ("buildings.roof_scale", "1"),
    ("buildings.blocks", "false"),
    ("buildings.culling", "true"),
    ("strokes.texture", "pencil"),
    ("strokes.width_px", "0"),
    ("strokes.color", "#f0f"),
    ("strokes.opacity", "1"),
    ("strokes.overshoot_px", "0"),
    ("strokes.tilt_deg", "0"),
    ("strokes.uncertainty", "0"),
    ("strokes.three_parts_px", "10"),
    ("strokes.least_px", "2"),
    ("strokes.far_m", "1000000"),
    ("sun.azimuth", "270"),
    ("sun.elevation", "45"),
    ("shadows.style", "none"),
    ("shadows.opacity", "0.5"),
];

pub fn rectangle([west, east]: [f64; 2], [south, north]: [f64; 2]) -> Polygon {
    let corners = [[west, south], [east, south], [east, north], [west, north]];
    Polygon::new(corners.map(DVec2::from_array).to_vec(), Vec::new())
}

pub fn cuboid(x_m: [f64; 2], y_m: [f64; 2], top_m: f64) -> Solid {
    Solid {
        plan: rectangle(x_m, y_m),
        base_m: 0.0,
        top_m,
        roof: Roof::default(),
        storey_m: Some(3.0),
        wall_color: None,
        roof_color: None,
    }
}

pub fn round_tower(radius_m: f64, top_m: f64) -> Solid {
    let corners = (0..32).map(|at| DVec2::from_angle((f64::from(at) + 0.3) * TAU / 32.0));
    let plan = Polygon::new(corners.map(|corner| corner * radius_m).collect(), Vec::new());
    Solid { plan, ..cuboid([0.0, 1.0], [0.0, 1.0], top_m) }
}

pub fn tree(x_m: f64, y_m: f64, height_m: f32, crown_radius_m: f32) -> Tree {
    Tree { point_m: dvec2(x_m, y_m), height_m, crown_radius_m, is_conifer: false }
}

pub fn part(solid: &Solid) -> Part {
    Part { mesh: Mesh::of(solid), solid: solid.clone() }
}

pub fn building(solids: &[Solid]) -> Building {
    let corners = || solids.iter().flat_map(corners_m);
    Building {
        id: BuildingId::Generated(0),
        kind: crate::world::StructureKind::Building,
        interest: 0.0,
        bounds_m: [corners().fold(DVec3::MAX, DVec3::min), corners().fold(DVec3::MIN, DVec3::max)],
        footprint_m2: solids.iter().map(|solid| solid.plan.area_m2()).sum(),
        parts: solids.iter().map(part).collect(),
        block: None,
        caption: Default::default(),
    }
}

/// Each solid is a building.
pub fn city(solids: &[&Solid]) -> World {
    let mut world = roads::world(&[]);
    for (number, &solid) in (0..).zip(solids) {
        let id = BuildingId::Generated(number);
        world.city.buildings.push(Building { id, ..building(std::slice::from_ref(solid)) });
    }
    world
}

pub fn scene(view: &View, settings: Settings<'_>) -> Scene {
    with(&roads::scene(view, &roads::white("5px"), PLAIN), settings)
}

/// With a stroke image whose thirds are each two bands of these coverages.
pub fn with_stroke_image(scene: &Scene, bands: [f32; 6]) -> Scene {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("stroke.png");
    let coverage = |x: u32, y| if (8..24).contains(&y) { bands[x as usize / 128] } else { 0.0 };
    let image = GrayImage::from_fn(768, 32, |x, y| Luma([(255.0 * (1.0 - coverage(x, y))) as u8]));
    image.save(&path).unwrap();
    with(scene, &[("strokes.texture", &format!("'{}'", path.display()))])
}

pub fn shoot(world: &World, view: &View, scene: &Scene, settings: Settings<'_>) -> Shot {
    let frame = Renderer::new(&GPU, world).unwrap().render(&with(scene, settings), view.size_px);
    Shot::new(format!("{settings:?} {view:?}"), view, &frame.unwrap().image)
}

pub fn draw(world: &World, view: &View, settings: Settings<'_>) -> Shot {
    shoot(world, view, &scene(view, &[]), settings)
}

/// How much an option that is turned on changes each pixel, in every channel.
pub fn effect(world: &World, view: &View, settings: Settings<'_>, key: &str) -> Shot {
    let [off, on] =
        ["false", "true"].map(|value| draw(world, view, &[settings, &[(key, value)]].concat()));
    Shot { pixels: on.differences(&off).into_iter().map(Vec4::splat).collect(), ..on }
}

pub fn brightness(color: Vec4) -> f32 {
    color.dot(Vec4::new(0.2126, 0.7152, 0.0722, 0.0))
}

impl Shot {
    pub fn at_px(&self, px: DVec2) -> Vec4 {
        assert!(px.min_element() >= 0.0 && px.x < f64::from(self.view.size_px[0]));
        self.pixels[px.y as usize * self.view.size_px[0] as usize + px.x as usize]
    }

    /// With alpha in every channel, which leaves the palette out.
    pub fn alpha(self) -> Self {
        Self { pixels: self.pixels.iter().map(|pixel| Vec4::splat(pixel.w)).collect(), ..self }
    }

    #[track_caller]
    pub fn assert_fills(self, hull: &Hull) {
        let shot = self.alpha();
        assert!(shot.ink() > 100.0, "next to nothing is drawn: {}", shot.label);
        shot.assert_each(0.0, |px| Some(if hull.holds(px)? { WHITE } else { CLEAR }));
    }

    /// There is ink all along `drawn`, and none further than `reach_px` from `allowed`.
    #[track_caller]
    pub fn assert_lines(&self, drawn: &[Line], allowed: &[Line], reach_px: f64) {
        let is_far = |px| allowed.iter().all(|line| nearest(line, px).0 > reach_px);
        self.assert_each(ONE_STEP, |px| is_far(px).then_some(CLEAR));
        for &[a, b] in drawn {
            for px in (2..39).map(|step| a.lerp(b, f64::from(step) / 40.0)) {
                let around = (0..9).map(|at| px + dvec2((at % 3).into(), (at / 3).into()) - 1.0);
                let most = around.map(|px| self.at_px(px).w).fold(0.0, f32::max);
                assert!(most > 0.3, "a gap at {px} px, from {a} to {b}: {}", self.label);
            }
        }
    }

    /// Rounding may move an edge across the centres of up to `most` pixels.
    #[track_caller]
    pub fn assert_alike_but_for(&self, most: usize, other: &Self) {
        let differences = self.view.pixel_centers().zip(self.differences(other));
        let wrong: Vec<_> = differences.filter(|(_, by)| *by > 4.0 * ONE_STEP).collect();
        let some: Vec<_> = wrong.iter().step_by(wrong.len() / 12 + 1).collect();
        assert!(wrong.len() <= most, "{} differ, such as {some:?}: {}", wrong.len(), self.label);
    }
}

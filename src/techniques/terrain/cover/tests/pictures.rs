use std::sync::Arc;

use glam::{DVec2, UVec2, Vec4, dvec2};

use super::{BARE, KINDS, area, square, stars, true_kind};
use crate::techniques::palette::Colors;
use crate::techniques::roads::tests::reference::{ABOVE, TILTED, View};
use crate::techniques::roads::tests::stage::{self, CLEAR, GPU, ONE_STEP, Settings, Shot, with};
use crate::world::{Area, AreaKind, Imagery, Terrain};
use crate::{Renderer, Scene, World};

const PARALLEL: View = View { is_perspective: false, ..TILTED };
const RISE: DVec2 = dvec2(0.3, 0.4);

fn flat(areas: &[Area]) -> World {
    let mut world = stage::world(&[]);
    world.cover.areas = areas.to_vec();
    world
}

/// A plane through the origin.
fn sloping(areas: &[Area], reach_m: f64, rise: DVec2) -> World {
    let (origin_m, cell_m) = (DVec2::splat(-reach_m), reach_m / 16.0);
    let points_m =
        (0..33 * 33).map(|at| origin_m + UVec2::new(at % 33, at / 33).as_dvec2() * cell_m);
    let heights_m = points_m.map(|point_m| point_m.dot(rise) as f32).collect();
    let terrain = Terrain { origin_m, cell_m, size: UVec2::splat(33), heights_m };
    let mut world = flat(areas);
    world.terrain = Some(Arc::new(terrain));
    world
}

fn draw(world: &World, view: &View, settings: Settings<'_>) -> Shot {
    let plain = [("show", "areas"), ("haze", "0"), ("antialiasing.mode", "none")];
    let scene = with(&stage::scene(view, &stage::white("1px"), &plain), settings);
    let frame = Renderer::new(&GPU, world).unwrap().render(&scene, view.size_px);
    Shot::new(format!("{settings:?} {view:?}"), view, &frame.unwrap().image)
}

/// Where no ground is shown.
fn tint(kind: u32) -> Vec4 {
    let tints = Colors::area_tints(&Scene::default(), CLEAR);
    if kind == BARE { CLEAR } else { tints[kind as usize] }
}

#[test]
fn on_a_level_terrain_cover_looks_as_it_does_on_flat_ground() {
    let areas = stars(3, 12, DVec2::ZERO, 40.0);
    for (view, show) in [(ABOVE, "areas"), (TILTED, "ground,areas"), (PARALLEL, "ground,areas")] {
        let [flat, draped] = [flat(&areas), sloping(&areas, 30_000.0, DVec2::ZERO)]
            .map(|world| draw(&world, &view, &[("show", show)]));
        assert!(KINDS[..3].iter().all(|&kind| {
            flat.pixels.iter().any(|pixel| pixel.abs_diff_eq(tint(kind as u32), ONE_STEP))
        }));
        draped.assert_each(ONE_STEP, |px| {
            let point_m = view.ground_m(px);
            true_kind(&areas, point_m, 0.05).map(|_| flat.at(point_m))
        });
    }
}

#[test]
fn on_a_slope_cover_lies_where_each_ray_meets_the_ground() {
    let areas = stars(4, 12, DVec2::ZERO, 40.0);
    let world = sloping(&areas, 500.0, RISE);
    for view in [ABOVE, TILTED, PARALLEL] {
        let (forward, normal) = (view.axes()[2], (-RISE).extend(1.0));
        draw(&world, &view, &[]).assert_each(ONE_STEP, |px| {
            let level_m = view.ground_m(px).extend(0.0);
            let ray =
                if view.is_perspective { level_m + forward * view.distance_m() } else { forward };
            let hit_m = level_m - ray * level_m.dot(normal) / ray.dot(normal);
            true_kind(&areas, hit_m.truncate(), 0.05).map(tint)
        });
    }
}

#[test]
fn outlines_are_exact_at_a_centimetre_a_pixel_far_from_the_origin() {
    let center_m = dvec2(150_000.3, -149_000.7);
    let coast = [dvec2(-3e5, -1e5), dvec2(3e5, 1e5), dvec2(0.0, 4e5)].map(|at| center_m + at);
    let mut areas = vec![area(AreaKind::Sea, coast.to_vec(), vec![])];
    areas.extend(stars(5, 6, center_m, 0.4));
    let view = View { center_m, m_per_px: 0.01, ..ABOVE };
    draw(&sloping(&areas, 160_000.0, DVec2::ZERO), &view, &[])
        .assert_each(ONE_STEP, |px| true_kind(&areas, view.ground_m(px), 0.001).map(tint));
}

fn lake_and_wood() -> World {
    let areas = [(AreaKind::Water, -25.0), (AreaKind::Wood, 25.0)]
        .map(|(kind, x_m)| area(kind, square(dvec2(x_m, 0.0), 15.0), vec![]));
    sloping(&areas, 2000.0, RISE)
}

#[test]
fn relief_shades_a_wood_but_not_water() {
    let [plain, shaded] = ["0", "1"].map(|relief| {
        draw(&lake_and_wood(), &ABOVE, &[("show", "ground,areas"), ("terrain.relief", relief)])
    });
    shaded.assert_at([-25.0, 0.0], tint(AreaKind::Water as u32));
    assert_ne!(plain.at(dvec2(25.0, 0.0)), shaded.at(dvec2(25.0, 0.0)));
}

#[test]
fn cover_is_left_out_unless_it_is_shown() {
    let [covered, bare] = [lake_and_wood(), sloping(&[], 2000.0, RISE)];
    let bare = draw(&bare, &ABOVE, &[("show", "ground,areas")]);
    draw(&covered, &ABOVE, &[("show", "ground")]).assert_like(&bare, 0.0);
}

#[test]
fn imagery_lies_over_cover() {
    let image = image::RgbaImage::from_pixel(4, 4, image::Rgba([255, 0, 0, 255]));
    let imagery =
        Imagery { corners_m: [dvec2(0.0, -50.0), dvec2(100.0, 50.0)], image, is_texture: false };
    let mut world = lake_and_wood();
    world.imagery = Some(imagery.into());
    let shot = draw(&world, &ABOVE, &[("show", "ground,areas"), ("terrain.relief", "0")]);
    shot.assert_at([25.0, 0.0], stage::RED);
    shot.assert_at([-25.0, 0.0], tint(AreaKind::Water as u32));
}

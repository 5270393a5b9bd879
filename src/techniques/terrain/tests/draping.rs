//! Roads on a terrain, in both techniques and both variants.

use glam::{DVec2, dvec2};

use super::{cast, hills, shoot};
use crate::road_class::RoadClass::Primary;
use crate::techniques::roads::tests::reference::{ABOVE, TILTED, View, distance, nearest};
use crate::techniques::roads::tests::stage::{Shot, grid_bearing, road, scene, white, with};
use crate::world::World;

fn shoot_all(world: &World, view: &View, width: &str, bearing: f64) -> Vec<Shot> {
    let settings = [
        ("antialiasing.mode", "none"),
        ("haze", "0"),
        ("terrain.tolerance_px", "0"),
        ("camera.bearing", &bearing.to_string()),
    ];
    let scene = scene(view, &white(width), &settings);
    let pairs = ["distance-field", "deferred-lines"]
        .map(|technique| ["tuned", "faithful"].map(|variant| (technique, variant)));
    let shot = |&(technique, variant)| {
        shoot(
            world,
            view,
            &with(&scene, &[("roads.technique", technique), ("roads.variant", variant)]),
        )
    };
    pairs.as_flattened().iter().map(shot).collect()
}

#[track_caller]
fn assert_cover(shots: &[Shot], is_inside: impl Fn(DVec2) -> bool) {
    let truth = shots[0].view.coverage(is_inside);
    shots.iter().for_each(|shot| shot.check_coverage(3, &truth).unwrap());
}

fn valley(point_m: DVec2) -> f64 {
    2000.0 + 0.5 * point_m.x.abs() + 0.25 * point_m.y
}

#[test]
fn a_width_in_metres_covers_that_much_of_the_map() {
    let roads = [
        road(Primary, &[[-70.0, -20.0], [10.0, 5.0], [25.0, 60.0]]),
        road(Primary, &[[-20.0, 40.0], [-15.0, -40.0]]),
    ];
    let world = hills(DVec2::ZERO, 64, 16.0, &roads, valley);
    for view in [ABOVE, TILTED, View { is_perspective: false, ..TILTED }] {
        let shots = shoot_all(&world, &view, "7m", view.bearing);
        assert_cover(&shots, |px| distance(&roads, cast(&view, px, valley).truncate()) < 3.5);
    }
}

#[test]
fn a_width_in_pixels_covers_that_much_screen_on_a_slope() {
    let slope = |point_m: DVec2| 0.6 * point_m.x + 0.3 * point_m.y;
    let on_screen = [dvec2(5.0, 50.0), dvec2(50.0, 20.0), dvec2(90.0, 45.0)];
    let roads = [road(Primary, &on_screen.map(|px| cast(&TILTED, px, slope).truncate().into()))];
    let shots =
        shoot_all(&hills(DVec2::ZERO, 64, 16.0, &roads, slope), &TILTED, "5px", TILTED.bearing);
    assert_cover(&shots, |px| nearest(&on_screen, px).0 < 2.5);
}

#[test]
fn a_ridge_hides_the_road_behind_it() {
    let ridge = |point_m: DVec2| (32.0 - 2.0 * (point_m.y - 16.0).abs()).max(0.0);
    let across = |y: f64| road(Primary, &[[-200.0, y], [200.0, y]]);
    let view = View { bearing: 0.0, m_per_px: 2.0, ..TILTED };
    let ink = |y| {
        shoot_all(&hills(DVec2::ZERO, 64, 16.0, &[across(y)], ridge), &view, "6m", 0.0)
            .iter()
            .map(Shot::ink)
            .collect::<Vec<_>>()
    };
    assert_eq!(ink(45.0), [0.0; 4]);
    assert!(ink(-10.0).iter().all(|&ink| ink > 150.0));
}

#[test]
fn nothing_jitters_on_a_mountain_at_a_centimetre_a_pixel_150_km_from_the_origin() {
    let center_m = dvec2(120_000.0, -90_000.0);
    let slope = |point_m: DVec2| 3000.0 + (point_m - center_m).dot(dvec2(0.25, 0.125));
    let roads = [road(
        Primary,
        &[center_m - dvec2(30.0, 11.0), center_m + dvec2(30.0, 11.1)].map(Into::into),
    )];
    let world = hills(center_m + 24.0, 64, 64.0, &roads, slope);
    for step in 0..3 {
        let bearing = grid_bearing(center_m);
        let view = View {
            center_m: center_m + 0.0023 * f64::from(step),
            m_per_px: 0.01,
            bearing,
            ..TILTED
        };
        let shots = shoot_all(&world, &view, "0.2m", 0.0);
        assert_cover(&shots, |px| distance(&roads, cast(&view, px, slope).truncate()) < 0.1);
    }
}

#[test]
fn thin_lines_on_a_plain_stay_whole_at_a_grazing_angle() {
    let roads = [road(Primary, &[[-300.0, -80.0], [300.0, 120.0]])];
    let view = View { bearing: 0.0, pitch: 84.0, ..TILTED };
    for shot in shoot_all(&hills(DVec2::ZERO, 64, 32.0, &roads, |_| 900.0), &view, "1px", 0.0) {
        for column in 0..96 {
            let weight: f32 = shot.pixels[column..].iter().step_by(96).map(|pixel| pixel.w).sum();
            assert!((weight - 1.0).abs() < 0.3, "{weight} in column {column}: {}", shot.label);
        }
    }
}

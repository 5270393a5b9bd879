//! Coverage against exact distances.

use glam::{DVec2, Vec4, dvec2};

use super::reference::{ABOVE, TILTED, View, distance, random};
use super::stage::*;
use crate::road_class::RoadClass::Primary;
use crate::world::Road;

const VIEWS: [View; 5] = [
    ABOVE,
    View { size_px: [83, 61], bearing: -117.0, m_per_px: 0.8, ..ABOVE },
    View { size_px: [67, 75], bearing: 40.0, is_perspective: false, ..ABOVE },
    View { size_px: [101, 77], ..TILTED },
    View { is_perspective: false, m_per_px: 0.7, ..TILTED },
];

fn random_roads(seed: u64, view: &View) -> Vec<Road> {
    let mut random = random(seed);
    let mut point = |_| (view.center_m + dvec2(random(), random()) * 48.0 * view.m_per_px).into();
    (0..2).map(|_| road(Primary, &[0; 4].map(&mut point))).collect()
}

#[test]
fn a_width_in_metres_covers_that_much_ground() {
    for (seed, view) in (1..).zip(&VIEWS) {
        let roads = random_roads(seed, view);
        let shots = draw(&roads, view, &white("7m"), &[]);
        assert_covers(&shots, |px| distance(&roads, view.ground_m(px)) < 3.5);
    }
}

#[test]
fn a_width_in_pixels_covers_that_much_screen() {
    for (seed, view) in (11..).zip(&VIEWS) {
        let roads = random_roads(seed, view);
        let on_screen = view.on_screen(&roads);
        assert_covers(&draw(&roads, view, &white("5px"), &[]), |px| distance(&on_screen, px) < 2.5);
    }
}

#[test]
fn metres_and_pixels_add_up() {
    let view = View { m_per_px: 2.0, ..ABOVE };
    let roads = random_roads(21, &view);
    let shots = draw(&roads, &view, &white("6m + 3px"), &[]);
    assert_covers(&shots, |px| distance(&roads, view.ground_m(px)) < 6.0);
}

#[test]
fn the_comparison_notices_an_eighth_of_a_pixel() {
    let roads = random_roads(1, &ABOVE);
    let shifted = ABOVE.coverage(|px| distance(&roads, ABOVE.ground_m(px + 0.125)) < 3.5);
    for shot in draw(&roads, &ABOVE, &white("7m"), &[]) {
        assert!(shot.check_coverage(3, &shifted).is_err());
    }
}

#[test]
fn a_border_takes_its_share_of_the_width() {
    let style = "default = { width = '10m', color = '#f00', border = 0.4, border_color = '#00f' }";
    for view in [&VIEWS[1], &VIEWS[3]] {
        let roads = random_roads(31, view);
        let shots = draw(&roads, view, style, &[]);
        assert_covers(&shots, |px| distance(&roads, view.ground_m(px)) < 5.0);
        let fill = view.coverage(|px| distance(&roads, view.ground_m(px)) < 3.0);
        for shot in shots {
            shot.check_coverage(0, &fill).unwrap();
            assert!(shot.pixels.iter().all(|pixel| (pixel.x + pixel.z - pixel.w).abs() < 0.02));
        }
    }
}

#[test]
fn a_road_that_passes_under_the_camera_is_whole() {
    let view = View { m_per_px: 0.04, pitch: 60.0, bearing: 8.0, ..ABOVE };
    for points in [[[0.2, -500.0], [-0.3, 500.0]], [[-0.2, -3.0], [2.0, 9.0]]] {
        let roads = [road(Primary, &points)];
        let shots = draw(&roads, &view, &white("1.6m"), &[]);
        assert_covers(&shots, |px| distance(&roads, view.ground_m(px)) < 0.8);
    }
}

#[test]
fn a_centimetre_a_pixel_is_exact_far_from_the_origin() {
    for view in [ABOVE, TILTED] {
        let view = View { center_m: dvec2(150_000.123, 0.456), m_per_px: 0.01, ..view };
        let roads = random_roads(41, &view);
        let shots = draw(&roads, &view, &white("0.07m"), &[]);
        assert_covers(&shots, |px| distance(&roads, view.ground_m(px)) < 0.035);
    }
}

#[test]
fn a_long_segment_is_exact_at_a_centimetre_a_pixel() {
    let view = View { m_per_px: 0.01, ..ABOVE };
    let roads = [road(Primary, &[[-900.0, -300.0], [600.0, 200.0]])];
    let shots = draw(&roads, &view, &white("0.1m"), &[]);
    assert_covers(&shots, |px| distance(&roads, view.ground_m(px)) < 0.05);
}

#[test]
fn lines_under_a_pixel_fade_and_keep_their_ink() {
    for (width, width_px) in [("0.2m", 0.2), ("0.5px", 0.5), ("0.9m", 0.9)] {
        for slope in [0.0, 0.03, 0.4] {
            let roads = [road(Primary, &[[-99.0, 0.3 - 99.0 * slope], [99.0, 0.3 + 99.0 * slope]])];
            let per_column = width_px * f64::hypot(1.0, slope);
            for shot in draw(&roads, &ABOVE, &white(width), &[]) {
                let share = shot.ink() / (96.0 * per_column);
                assert!((share - 1.0).abs() < 0.02, "{width}: {share}: {}", shot.label);
                for column in 0..96 {
                    let ink: f32 = shot.pixels[column..].iter().step_by(96).map(|p| p.w).sum();
                    assert!((f64::from(ink) / per_column - 1.0).abs() < 0.1, "{}", shot.label);
                }
            }
        }
    }
}

#[test]
fn thin_lines_keep_their_ink_under_perspective() {
    let roads = [road(Primary, &[[-35.0, 30.0], [45.0, 5.0]])];
    let truth = TILTED.coverage(|px| distance(&roads, TILTED.ground_m(px)) < 0.3);
    for shot in draw(&roads, &TILTED, &white("0.6m"), &[]) {
        let share = shot.ink() / truth.iter().sum::<f64>();
        assert!((share - 1.0).abs() < 0.04, "{share}: {}", shot.label);
    }
}

#[test]
fn edges_blend_in_linear_light() {
    let roads = [road(Primary, &[[-99.0, 0.0], [99.0, 0.0]])];
    for shot in draw(&roads, &ABOVE, &white("5m"), &[("background", "#000")]) {
        shot.assert_at([0.5, 2.5], Vec4::new(0.5, 0.5, 0.5, 1.0));
        shot.assert_at([0.5, 3.5], BLACK);
    }
}

#[test]
fn edges_on_a_clear_background_keep_the_roads_colour() {
    let roads = [road(Primary, &[[-99.0, 0.0], [99.0, 0.0]])];
    let color = Vec4::new(1.0, 0.2159, 0.0, 1.0);
    for shot in draw(&roads, &ABOVE, "default = { width = '4.5m', color = '#ff8000' }", &[]) {
        let share = |px: DVec2| (2.75 - ABOVE.ground_m(px).y.abs()).clamp(0.0, 1.0) as f32;
        shot.assert_each(ONE_STEP, |px| Some(color * share(px)));
    }
}

//! The metrics, as the debug view shows them, against exact geometry.

use glam::dvec2;

use super::*;
use crate::srgb::linear_from_srgb;

#[track_caller]
fn assert_interest(view: &View, settings: Settings<'_>, exact: impl Fn(DVec2) -> f64) {
    let scene = with_scenario(&scene(view, &[("abstraction.show_interest", "true")]), RED_AND_BLUE);
    shoot(&city(&[]), view, &scene, settings).assert_each(0.045, |px| {
        let grey = (255.0 * (1.0 - exact(view.ground_m(px)).clamp(0.0, 1.0))).round() as u8;
        Some(linear_from_srgb([grey, grey, grey, u8::MAX]))
    });
}

#[test]
fn distance_angle_and_a_manual_value_combine_by_their_weights() {
    let settings = [
        (
            "saliency",
            "{ distance = 2, angle = 1, manual = 1, value = 0.4, near_m = 120, far_m = 250 }",
        ),
        ("saliency.angles", "45,75"),
    ];
    assert_interest(&SIDE, &settings, |point_m| {
        let sight_m = point_m.extend(0.0) - eye_m(&SIDE);
        let by_angle = ((-sight_m.normalize().z).acos().to_degrees() - 45.0) / 30.0;
        let by_distance = (250.0 - sight_m.length()) / 130.0;
        (2.0 * by_distance.clamp(0.0, 1.0) + by_angle.clamp(0.0, 1.0) + 0.4) / 4.0
    });
    assert_interest(&SIDE, &[("saliency", "{ distance = 1, value = 0.3 }")], |_| 0.3);
}

#[test]
fn size_on_screen_follows_the_resolution() {
    for view in [SIDE, View { size_px: [320, 200], m_per_px: 0.5, ..SIDE }] {
        assert_interest(&view, &[("saliency", "{ size = 1, m_per_px = [2, 0.25] }")], |point_m| {
            (2.0 * view.distance_m() / (view.m_per_px * view.depth_m(point_m))).log2() / 3.0
        });
    }
}

#[test]
fn circles_polygons_lines_and_routes_are_regions_all_at_once() {
    let view = View { size_px: [300, 200], ..ABOVE };
    let places =
        |points: &[[f64; 2]]| Vec::from_iter(points.iter().map(|&it| lon_lat(it.into()))).join(",");
    let regions = format!(
        "[{}, {{ polygon = [{}] }}, {{ line = [{}], radius_m = 4 }}]",
        circle(dvec2(-90.0, 40.0), 22.0),
        places(&[[20.0, 10.0], [110.0, 10.0], [110.0, 70.0], [20.0, 70.0]]),
        places(&[[-120.0, -80.0], [-60.0, -20.0]]),
    );
    let routes = format!("[{{ points = [{}] }}]", places(&[[0.0, -60.0], [100.0, -60.0]]));
    let settings = [
        ("saliency", "{ region = 1, falloff_m = 40, route_m = 9 }"),
        ("saliency.regions", &regions),
        ("routes", &routes),
    ];
    assert_interest(&view, &settings, |it| {
        let on_line = dvec2(-120.0, -80.0) + ((it.x + it.y + 200.0) / 2.0).clamp(0.0, 60.0);
        let distances_m = [
            it.distance(dvec2(-90.0, 40.0)) - 22.0,
            it.distance(it.clamp(dvec2(20.0, 10.0), dvec2(110.0, 70.0))),
            it.distance(on_line) - 4.0,
            it.distance(dvec2(it.x.clamp(0.0, 100.0), -60.0)) - 9.0,
        ];
        1.0 - distances_m.into_iter().fold(f64::MAX, f64::min) / 40.0
    });
}

#[test]
fn metrics_that_cannot_work_are_refused() {
    let scene = with_scenario(&scene(&SIDE, &[]), RED_AND_BLUE);
    let mut renderer = Renderer::new(&GPU, &city(&[])).unwrap();
    for (settings, cause) in [
        (&[][..], "no metric has a weight"),
        (&[("saliency", "{ distance = 1, near_m = 9, far_m = 9 }")], "must be greater"),
        (&[("saliency", "{ angle = 1, angles = [9, 9] }")], "angles needs two different"),
        (&[("abstraction.variant", "faithful"), ("occlusion.technique", "overlay")], "use tuned"),
    ] {
        let error = renderer.render(&with(&scene, settings), SIDE.size_px).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

//! Fences and outlines.

use super::super::profile::after_odd_turns;
use super::*;
use crate::gpu::{Feature, Gpu};
use crate::techniques::routes::Pieces;
use crate::techniques::terrain::tests::hills;
use crate::{ErrorKind, Renderer};

/// The rows of a column that a hint changed, as their distances above the image's middle.
fn changed_px(shot: &Shot, plain: &Shot, x_px: f64) -> Vec<f64> {
    let column = (0..shot.view.size_px[1]).rev().map(|row| dvec2(x_px, f64::from(row) + 0.5));
    column.filter(|&px| shot.at_px(px) != plain.at_px(px)).map(above_px).collect()
}

#[test]
fn a_fence_rises_as_stated_behind_the_occluder_and_before_the_bystander() {
    let plain = look(&street(), &VIEW, "none", &[]);
    for method in ["linked-list", "stencil-routed", "k-buffer", "depth-peeling", "weighted"] {
        for variant in ["tuned", "faithful"] {
            let settings = [
                ("occlusion.fence.height_m", "[10, 70]"),
                ("occlusion.variant", variant),
                ("transparency.method", method),
            ];
            look(&street(), &VIEW, "fence", &settings).assert_each(ONE_STEP, |at| {
                let x_m = at.x - 96.0;
                let under_top_px = at.y - px(&VIEW, dvec3(x_m, 0.0, 40.0 + 0.2 * x_m)).y;
                let is_open = !outline_of(&occluder()).holds(at)? && above_px(at) > 0.0;
                match under_top_px {
                    4.0.. if is_open => Some(over(MAGENTA * 0.4, plain.at_px(at))),
                    0.5..1.5 if is_open => Some(MAGENTA),
                    -0.5..4.0 if is_open => None,
                    _ => Some(plain.at_px(at)),
                }
            });
        }
    }
}

#[test]
fn without_a_geometry_shader_the_default_runs_and_faithful_is_refused() {
    let mut renderer =
        Renderer::new(&Gpu::for_tests(&[Feature::GeometryShader]), &street()).unwrap();
    let routes = route(&[[-50.0, 0.0], [50.0, 0.0]], "#f0f");
    let scene =
        scene(&VIEW, &[("show", "routes"), ("routes", &routes), ("occlusion.technique", "fence")]);
    let shot = Shot::new(routes, &VIEW, &renderer.render(&scene, VIEW.size_px).unwrap().image);
    assert!(shot.at(dvec2(0.0, 30.0)).w > 0.3);
    let error = renderer
        .render(&with(&scene, &[("occlusion.variant", "faithful")]), VIEW.size_px)
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}

#[test]
fn an_outline_runs_round_the_occluder_above_the_route_and_nowhere_else() {
    for view in [VIEW, View { bearing: 20.0, is_perspective: true, ..VIEW }] {
        let (plain, hull) = (look(&street(), &view, "none", &[]), silhouette(&view, &occluder()));
        let (origin_px, along_px) =
            (px(&view, DVec3::ZERO), (px(&view, DVec3::X) - px(&view, DVec3::ZERO)).normalize());
        for variant in ["tuned", "faithful"] {
            look(&street(), &view, "outline", &[("occlusion.variant", variant)]).assert_each(
                ONE_STEP,
                |at| match (-hull.inset(at), (at - origin_px).perp_dot(along_px)) {
                    (..-0.5 | 5.5.., _) | (_, ..-5.5) => Some(plain.at_px(at)),
                    (0.5..2.0, 3.0..) => Some(MAGENTA),
                    _ => None,
                },
            );
        }
    }
}

#[test]
fn with_nothing_in_the_way_outlines_change_nothing() {
    let slope = hills(DVec2::ZERO, 64, 16.0, &[], |point_m| {
        0.3 * point_m.y + 6.0 * (point_m.x / 40.0).sin()
    });
    // The second runs away from the eye between two walls, and ends before a third.
    let canyon = [
        cuboid([-30.0, -8.0], [-60.0, 40.0], 25.0),
        cuboid([8.0, 30.0], [-60.0, 40.0], 25.0),
        cuboid([-30.0, 30.0], [60.0, 70.0], 40.0),
    ];
    let [across, along] = [[[-150.0, 0.0], [150.0, 0.0]], [[0.3, -50.0], [0.0, 50.0]]]
        .map(|ends| route(&ends, "#f0f"));
    for (world, routes) in
        [(city(&[&bystander()]), &across), (slope, &across), (city(&canyon.each_ref()), &along)]
    {
        for is_perspective in [false, true] {
            let view = View { is_perspective, bearing: 2.0, ..VIEW };
            let [plain, hinted] =
                ["none", "outline"].map(|it| look(&world, &view, it, &[("routes", routes)]));
            hinted.assert_like(&plain, 0.0);
        }
    }
}

#[test]
fn outlines_of_two_routes_are_stacked_with_the_nearer_inside() {
    let [far, near] = [(6.0, "#00f"), (-6.0, "#f00")]
        .map(|(y_m, color)| route(&[[-150.0, y_m], [150.0, y_m]], color));
    let shot = look(&street(), &VIEW, "outline", &[("routes", &format!("[{far}, {near}]"))]);
    let top_px = px(&VIEW, dvec3(0.0, -20.0, 32.0));
    assert_eq!(
        [2.0, 6.0, 10.0].map(|rise_px| shot.at_px(top_px - DVec2::Y * rise_px)),
        [RED, BLUE, CLEAR]
    );
}

#[test]
fn near_outlines_are_the_thick_ones_and_dim_after_a_turn() {
    let view = View { is_perspective: true, pitch: 70.0, ..VIEW };
    let world = city(&[
        &cuboid([-20.0, -5.0], [-80.0, -78.0], 8.0),
        &cuboid([20.0, 80.0], [130.0, 140.0], 22.0),
    ]);
    let routes = route(
        &[[-100.0, -70.0], [0.0, -70.0], [0.0, 60.0], [0.0, 160.0], [0.0, 161.0], [100.0, 161.0]],
        "#f0f",
    );
    let settings = [
        ("routes", &*routes),
        ("occlusion.outline.near_px", "9"),
        ("occlusion.outline.far_px", "2"),
    ];
    let [plain, shot] = ["none", "outline"].map(|it| look(&world, &view, it, &settings));
    for top_m in [dvec3(-12.0, -78.0, 8.0), dvec3(50.0, 140.0, 22.0)] {
        let top_px = px(&view, top_m);
        let farness = (view.depth_m(top_m.truncate()) / view.distance_m() - 0.5) / 1.5;
        let rows = changed_px(&shot, &plain, top_px.x).len() as f64;
        assert!((rows - (9.0 - 7.0 * farness)).abs() < 1.3, "{rows} px at {top_m}");
        assert_eq!(shot.at_px(top_px - DVec2::Y * 1.5), MAGENTA);
    }
    let routes = route(&[[-60.0, -90.0], [-60.0, 0.0], [150.0, 0.0]], "#f0f");
    let dim = look(&street(), &VIEW, "outline", &[("routes", &routes)])
        .at_px(px(&VIEW, dvec3(0.0, -20.0, 34.0)));
    assert!(dim.x == dim.z && (0.2..0.6).contains(&dim.x) && dim.w == 1.0, "{dim}");
}

#[test]
fn a_rounded_corner_is_one_turn_and_a_jog_is_none() {
    let arc = (0..=8)
        .map(|step| dvec2(100.0, 10.0) + 10.0 * DVec2::from_angle(f64::from(step - 8) * 0.196));
    let line = [dvec2(0.0, 0.0)].into_iter().chain(arc).chain([
        dvec2(110.0, 80.0),
        dvec2(113.0, 80.0),
        dvec2(113.0, 160.0),
    ]);
    let pieces = Pieces::new(&GPU, &[vec![line.collect()]]).unwrap().all;
    let flags = after_odd_turns(&pieces, 40.0);
    let changes: Vec<_> = (1..flags.len())
        .filter(|&at| flags[at] != flags[at - 1])
        .map(|at| pieces[at].ends_m[0])
        .collect();
    assert!(changes.len() == 1 && changes[0].distance(dvec2(107.0, 3.0)) < 5.0, "{changes:?}");
}

#[test]
fn a_hill_is_outlined_and_hides_the_foot_of_a_fence() {
    let world = hills(DVec2::ZERO, 64, 16.0, &[], |point_m| {
        (32.0 - 2.0 * (point_m.y + 32.0).abs()).max(0.0)
    });
    let settings = [("occlusion.fence.height_m", "40"), ("terrain.tolerance_px", "0")];
    let [plain, outline, fence] =
        ["none", "outline", "fence"].map(|it| look(&world, &VIEW, it, &settings));
    let [ridge_px, top_px] =
        [dvec3(0.0, -32.0, 32.0), dvec3(0.0, 0.0, 40.0)].map(|it| above_px(px(&VIEW, it)));
    for (shot, end_px) in [(outline, ridge_px + 4.0), (fence, top_px)] {
        let rows = changed_px(&shot, &plain, 60.0);
        assert!(
            (rows[0] - ridge_px).abs() < 1.5 && (rows[rows.len() - 1] - end_px).abs() < 1.5,
            "{rows:?}"
        );
    }
}

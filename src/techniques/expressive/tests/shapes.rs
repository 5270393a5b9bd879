//! Where buildings land in the image.

use glam::{DVec3, dvec2, dvec3};

use super::reference::*;
use super::stage::*;
use crate::road_class::RoadClass::Primary;
use crate::world::{Roof, RoofShape, Solid};

#[test]
fn a_box_fills_its_silhouette_in_perspective_and_orthographic_views() {
    let solid = cuboid([-31.3, 22.1], [-18.2, 9.4], 33.0);
    let floating = Solid { base_m: 20.0, ..solid.clone() };
    let aside = View { center_m: dvec2(14.0, -6.0), bearing: -140.0, pitch: 65.0, ..PERSPECTIVE };
    for view in [PLAN, PARALLEL, PERSPECTIVE, aside, View { is_perspective: true, ..PLAN }] {
        for solid in [&solid, &floating] {
            draw(&city(&[solid]), &view, &[]).assert_fills(&silhouette(&view, solid));
        }
    }
}

#[test]
fn an_oblique_view_keeps_the_plan_and_draws_heights_at_the_tangent_of_the_pitch() {
    let solid = cuboid([-31.3, 22.1], [-18.2, 9.4], 20.0);
    for (bearing, pitch) in [(0.0, 45.0), (25.0, 30.0), (-110.0, 60.0)] {
        let view = View { bearing, ..PLAN };
        let rise = dvec2(0.0, -f64::to_radians(pitch).tan());
        let corners = corners_m(&solid).map(|at| view.px(at.truncate()) + rise * at.z);
        let settings = [("camera.projection", "oblique"), ("camera.pitch", &pitch.to_string())];
        draw(&city(&[&solid]), &view, &settings).assert_fills(&Hull::of(corners));
    }
}

#[test]
fn walls_and_roofs_are_scaled_apart() {
    let roof = Roof { shape: RoofShape::Gabled, height_m: 14.0, ..Roof::default() };
    let house = Solid { roof, ..cuboid([-30.0, 30.0], [-12.0, 12.0], 30.0) };
    let view = View { bearing: 70.0, ..PERSPECTIVE };
    for (wall, roof) in [(1.0, 1.0), (2.0, 1.0), (1.0, 2.5), (0.3, 1.7)] {
        let ridge = [-30.0, 30.0].map(|x_m| dvec3(x_m, 0.0, 16.0 * wall + 14.0 * roof));
        let corners = [ring_m(&house, 0.0), ring_m(&house, 16.0 * wall), ridge.to_vec()].concat();
        let [wall, roof] = [wall, roof].map(|scale| scale.to_string());
        let settings = [("buildings.wall_scale", &*wall), ("buildings.roof_scale", &*roof)];
        let hull = Hull::of(corners.into_iter().map(|corner| px(&view, corner)));
        draw(&city(&[&house]), &view, &settings).assert_fills(&hull);
    }
}

#[test]
fn a_box_far_from_the_origin_is_drawn_as_exactly() {
    let solid = cuboid([39_996.87, 40_002.21], [-1.82, 0.94], 3.3);
    let view = View { center_m: dvec2(40_000.0, 0.0), m_per_px: 0.1, ..PERSPECTIVE };
    draw(&city(&[&solid]), &view, &[]).assert_fills(&silhouette(&view, &solid));
}

#[test]
fn the_nearer_of_two_boxes_is_seen_whichever_comes_first() {
    let (near, far) =
        (cuboid([-20.0, 20.0], [-20.0, 0.0], 25.0), cuboid([-40.0, 40.0], [5.0, 15.0], 40.0));
    for view in [PARALLEL, PERSPECTIVE] {
        let faces = front_faces(&view, &near);
        let roof = Hull::of(faces.into_iter().find(|face| face.0 == DVec3::Z).unwrap().1);
        for world in [city(&[&near, &far]), city(&[&far, &near])] {
            draw(&world, &view, &[]).assert_each(0.0, |px| roof.holds(px)?.then_some(WHITE));
        }
    }
}

#[test]
fn supersampling_gives_true_coverage() {
    let solid = cuboid([-31.3, 22.1], [-18.2, 9.4], 33.0);
    let hull = silhouette(&PERSPECTIVE, &solid);
    let truth = PERSPECTIVE.coverage(|px| hull.inset(px) > 0.0);
    let check = |mode| {
        let settings = [("antialiasing.mode", mode), ("antialiasing.samples", "8")];
        draw(&city(&[&solid]), &PERSPECTIVE, &settings).check_coverage(3, &truth)
    };
    check("supersampled").unwrap();
    assert!(check("none").is_err());
}

#[test]
fn the_edge_filter_comes_nearer_to_true_coverage_than_none() {
    let solid = cuboid([-31.3, 22.1], [-18.2, 9.4], 33.0);
    let hull = silhouette(&PERSPECTIVE, &solid);
    let truth = PERSPECTIVE.coverage(|px| hull.inset(px) > 0.0);
    let [none, fast] = ["none", "fast"].map(|mode| -> f64 {
        let shot = draw(&city(&[&solid]), &PERSPECTIVE, &[("antialiasing.mode", mode)]);
        shot.pixels.iter().zip(&truth).map(|(a, b)| (f64::from(a.w) - b).powi(2)).sum()
    });
    assert!(fast < 0.8 * none, "squared errors: {fast} against {none}");
}

#[test]
fn supersampling_keeps_the_width_of_a_road_in_pixels() {
    let mut world = city(&[]);
    world.network.roads.push(road(Primary, &[[-200.0, 0.3], [200.0, 0.3]]));
    for samples in ["2", "8"] {
        let settings = [("antialiasing.mode", "supersampled"), ("antialiasing.samples", samples)];
        let width_px = draw(&world, &PLAN, &settings).ink() / 192.0;
        assert!((width_px - 5.0).abs() < 0.05, "{width_px} px with {samples} samples");
    }
}

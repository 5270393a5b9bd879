//! Cube colours, edges found in the image, tones and windows.

use glam::{DVec3, Vec4, dvec2, dvec3};

use super::reference::*;
use super::stage::*;
use crate::world::Solid;

const EDGE_REACH_PX: f64 = 1.1;
/// Faces the south walls.
const FRONTAL: View = View { pitch: 60.0, ..PLAN };

#[test]
fn each_direction_of_face_has_its_cube_colour() {
    let solid = cuboid([-30.0, 30.0], [-20.0, 20.0], 25.0);
    let overhead = Solid { base_m: 20.0, ..cuboid([-30.0, 30.0], [-50.0, 50.0], 22.0) };
    let low = View { bearing: 0.0, pitch: 80.0, m_per_px: 0.5, ..PERSPECTIVE };
    let normals = [DVec3::X, -DVec3::X, DVec3::Y, -DVec3::Y, DVec3::Z, -DVec3::Z];
    let colors = [RED, GREEN, BLUE, YELLOW, WHITE, CYAN];
    let mut is_seen = [false; 6];
    let behind = View { bearing: 215.0, ..PARALLEL };
    for (view, solid) in [(PERSPECTIVE, &solid), (behind, &solid), (low, &overhead)] {
        let shot = draw(&city(&[solid]), &view, &[]);
        for (normal, corners) in front_faces(&view, solid) {
            let side = normals.iter().position(|known| known.dot(normal) > 0.99).unwrap();
            let hull = Hull::of(corners);
            shot.assert_each(0.0, |px| hull.holds(px)?.then_some(colors[side]));
            is_seen[side] = true;
        }
    }
    assert_eq!(is_seen, [true; 6]);
}

#[test]
fn edges_are_found_at_creases_and_silhouettes_and_not_inside_a_face() {
    let solid = cuboid([-31.3, 22.1], [-18.2, 9.4], 33.0);
    let grazing = View { bearing: 8.0, pitch: 78.0, ..PARALLEL };
    for view in [PARALLEL, PERSPECTIVE, grazing] {
        let edges = front_edges(&view, &solid);
        let found = effect(&city(&[&solid]), &view, &[], "buildings.edges");
        found.assert_lines(&edges, &edges, EDGE_REACH_PX);
    }
}

#[test]
fn an_edge_is_found_at_a_step_between_two_roofs_of_one_building() {
    let parts =
        [cuboid([-40.0, 40.0], [-30.0, 30.0], 10.0), cuboid([-15.0, 15.0], [-9.0, 9.0], 14.0)];
    let mut world = city(&[]);
    world.city.buildings.push(building(&parts));
    let view = View { bearing: 17.0, ..PLAN };
    let edges: Vec<_> = parts.iter().flat_map(|part| front_edges(&view, part)).collect();
    effect(&world, &view, &[], "buildings.edges").assert_lines(&edges, &edges, EDGE_REACH_PX);
}

#[test]
fn flush_buildings_have_an_edge_between_them_and_flush_parts_have_none() {
    let halves = [[-40.0, 0.0], [0.0, 40.0]].map(|x_m| cuboid(x_m, [-15.0, 15.0], 20.0));
    let outer = front_edges(&PARALLEL, &cuboid([-40.0, 40.0], [-15.0, 15.0], 20.0));
    let [foot, eave, back] = [(-15.0, 0.0), (-15.0, 20.0), (15.0, 20.0)]
        .map(|(y_m, z_m)| px(&PARALLEL, dvec3(0.0, y_m, z_m)));
    let all = [&outer[..], &[[foot, eave], [eave, back]]].concat();
    let mut world = city(&halves.each_ref());
    effect(&world, &PARALLEL, &[], "buildings.edges").assert_lines(&all, &all, EDGE_REACH_PX);
    world.city.buildings = vec![building(&halves)];
    effect(&world, &PARALLEL, &[], "buildings.edges").assert_lines(&outer, &outer, EDGE_REACH_PX);
}

#[test]
fn a_round_tower_shows_as_many_tones_as_are_asked_for_darkening_away_from_the_sun() {
    let world = city(&[&round_tower(30.0, 50.0)]);
    for (tones, azimuth, away) in [(2, "270", 1.0), (3, "270", 1.0), (3, "90", -1.0)] {
        let settings = [SKETCH, ("buildings.tones", &tones.to_string()), ("sun.azimuth", azimuth)];
        let shot = draw(&world, &FRONTAL, &settings);
        let across = (-28..=28).map(|x| dvec2(96.0 + away * f64::from(x), 50.0));
        let mut found: Vec<_> = across.map(|px| brightness(shot.at_px(px))).collect();
        found.dedup();
        assert!(found.len() == tones && found.is_sorted_by(|a, b| a > b), "{found:?}");
    }
}

#[test]
fn with_three_tones_the_walls_at_a_square_corner_differ_in_any_sun() {
    let world = city(&[&cuboid([-20.0, 20.0], [-20.0, 20.0], 30.0)]);
    let is_alike = |azimuth: &i32| {
        let shot = draw(&world, &PARALLEL, &[SKETCH, ("sun.azimuth", &azimuth.to_string())]);
        let [south, west] = [dvec3(0.0, -20.0, 15.0), dvec3(-20.0, 0.0, 15.0)];
        shot.at_px(px(&PARALLEL, south)) == shot.at_px(px(&PARALLEL, west))
    };
    let alike: Vec<_> = (0..360).step_by(15).filter(is_alike).collect();
    assert!(alike.is_empty(), "one tone for both walls with the sun at {alike:?}");
}

#[test]
fn there_is_a_row_of_windows_for_each_storey_and_none_on_the_roof() {
    let view = View { m_per_px: 0.4, ..FRONTAL };
    let cases =
        [(6.0, 3.0, "1", 2), (21.0, 3.0, "1", 7), (20.0, 4.0, "1", 5), (12.0, 3.0, "1.5", 4)];
    for (top_m, storey_m, scale, storeys) in cases {
        let solid = Solid { storey_m: Some(storey_m), ..cuboid([-16.0, 16.0], [0.0, 8.0], top_m) };
        let settings = [SKETCH, ("buildings.wall_scale", scale)];
        let windows = effect(&city(&[&solid]), &view, &settings, "buildings.windows");
        let rows: Vec<f32> =
            windows.pixels.chunks(192).map(|row| row.iter().map(|pixel| pixel.w).sum()).collect();
        let half = rows.iter().copied().fold(0.0, f32::max) / 2.0;
        let found = rows.windows(2).filter(|pair| pair[0] <= half && pair[1] > half).count();
        assert_eq!(found, storeys, "{top_m} m at {scale}");
        let eaves_px = px(&view, DVec3::Z * top_m * scale.parse::<f64>().unwrap()).y;
        windows.assert_each(0.0, |px| (px.y < eaves_px).then_some(CLEAR));
    }
}

#[test]
fn a_solid_without_storeys_has_no_windows() {
    let solid = Solid { storey_m: None, ..cuboid([-30.0, 30.0], [0.0, 8.0], 30.0) };
    assert_eq!(effect(&city(&[&solid]), &FRONTAL, &[SKETCH], "buildings.windows").ink(), 0.0);
}

#[test]
fn with_distance_windows_become_bands_and_then_an_even_tint_of_the_same_weight() {
    let solid = Solid { storey_m: Some(6.0), ..cuboid([-160.0, 160.0], [0.0, 8.0], 120.0) };
    let world = city(&[&solid]);
    let cases = [(0.4, [true, true]), (1.6, [false, true]), (3.0, [false, false])];
    let means = cases.map(|(m_per_px, expected)| {
        let windows = effect(&world, &View { m_per_px, ..FRONTAL }, &[SKETCH], "buildings.windows");
        let wall = || (0..80 * 26).map(|at| dvec2((56 + at % 80).into(), (36 + at / 80).into()));
        let varies = [dvec2(1.0, 0.0), dvec2(0.0, 1.0)].map(|step| {
            wall().any(|px| !windows.at_px(px).abs_diff_eq(windows.at_px(px + step), ONE_STEP))
        });
        assert_eq!(varies, expected, "along and up the wall at {m_per_px} m a pixel");
        wall().map(|px| windows.at_px(px)).sum::<Vec4>().w / (80.0 * 26.0)
    });
    assert!(means.iter().all(|mean| (mean / means[0] - 1.0).abs() < 0.2), "{means:?}");
}

#[test]
fn a_blueprint_is_light_lines_on_a_dark_ground() {
    let solid = cuboid([-31.3, 22.1], [-18.2, 9.4], 33.0);
    let settings = [
        ("buildings.style", "blueprint"),
        ("show", "ground,buildings"),
        ("background", "auto"),
        ("roads.style", "auto"),
        ("strokes.color", "auto"),
        ("strokes.width_px", "3"),
    ];
    let scene = with_stroke_image(&scene(&PARALLEL, &[]), [1.0; 6]);
    let mut shot = shoot(&city(&[&solid]), &PARALLEL, &scene, &settings);
    assert!(shot.pixels.iter().all(|pixel| pixel.w == 1.0));
    shot.pixels.iter_mut().for_each(|pixel| *pixel = WHITE * f32::from(brightness(*pixel) > 0.3));
    let edges = front_edges(&PARALLEL, &solid);
    shot.assert_lines(&edges, &edges, 3.5);
}

#[test]
fn two_buildings_that_share_a_wall_do_not_speckle_it() {
    let low = cuboid([-31.3, 22.1], [-18.2, 9.4], 14.0);
    let high = cuboid([-31.3, 22.1], [-18.2, 9.4], 33.0);
    let grazing = View { bearing: 8.0, pitch: 70.0, ..PERSPECTIVE };
    for view in [PERSPECTIVE, grazing] {
        let edges = front_edges(&view, &high);
        let found = effect(&city(&[&low, &high]), &view, &[], "buildings.edges");
        found.assert_lines(&edges, &edges, EDGE_REACH_PX);
    }
}

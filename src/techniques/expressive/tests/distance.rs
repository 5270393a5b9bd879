//! What distance does: blocks and haze.

use std::fmt::Write;

use glam::{DVec2, dvec2, dvec3};

use super::reference::*;
use super::stage::*;
use crate::World;
use crate::world::Block;

const BLOCKS: (&str, &str) = ("buildings.blocks", "true");

#[test]
fn a_block_replaces_its_buildings_past_its_depth() {
    let rows_m = [[-50.0, -30.0], [30.0, 50.0]];
    let houses = rows_m.map(|y_m| [[-40.0, -10.0], [10.0, 40.0]].map(|x_m| cuboid(x_m, y_m, 12.0)));
    let blocks = rows_m.map(|y_m| cuboid([-40.0, 40.0], y_m, 7.0));
    let [[a, b], [c, d]] = &houses;
    let mut world = city(&[a, b, c, d]);
    world.city.blocks = blocks.iter().map(|solid| Block { parts: vec![part(solid)] }).collect();
    for (building, block) in world.city.buildings.iter_mut().zip([0, 0, 1, 1]) {
        building.block = Some(block);
    }
    let look = [SKETCH, ("shadows.style", "hard"), ("strokes.width_px", "2")];
    let scene = with_stroke_image(&scene(&PERSPECTIVE, &look), [1.0; 6]);
    let [near_m, far_m] = [-40.0, 40.0].map(|y_m| PERSPECTIVE.depth_m(dvec2(0.0, y_m)));
    for (is_on, from_m, expected) in [
        ("true", far_m + 1.0, vec![a, b, c, d]),
        ("true", far_m - 1.0, vec![a, b, &blocks[1]]),
        ("true", near_m - 1.0, vec![&blocks[0], &blocks[1]]),
        ("false", 0.0, vec![a, b, c, d]),
    ] {
        let settings = [(BLOCKS.0, is_on), ("buildings.blocks_from_m", &from_m.to_string())];
        let expected = shoot(&city(&expected), &PERSPECTIVE, &scene, &[]);
        shoot(&world, &PERSPECTIVE, &scene, &settings).assert_alike_but_for(0, &expected);
    }
}

/// Five houses, 16 m wide and 4 m apart. The last is a cathedral.
fn terrace() -> World {
    let (mut nodes, mut ways) = (String::new(), String::new());
    for house in 0..5 {
        let west_m = 20.0 * f64::from(house) - 48.0;
        let plan = rectangle([west_m, west_m + 16.0], [-10.0, 10.0]);
        for (id, &corner) in (4 * house + 1..).zip(&plan.outer) {
            let [lon, lat]: [f64; 2] = serde_json::from_str(&lon_lat(corner)).unwrap();
            write!(nodes, "<node id='{id}' lon='{lon:.7}' lat='{lat:.7}'/>").unwrap();
        }
        let refs = [1, 2, 3, 4, 1].map(|at| format!("<nd ref='{}'/>", 4 * house + at)).concat();
        let kind = if house == 4 { "cathedral'/><tag k='tourism' v='attraction" } else { "house" };
        let tags = format!("<tag k='height' v='12'/><tag k='building' v='{kind}'/>");
        write!(ways, "<way id='{}'>{refs}{tags}</way>", house + 1).unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("terrace.osm");
    std::fs::write(&path, format!("<osm version='0.6'>{nodes}{ways}</osm>")).unwrap();
    World::from_files(&[path]).unwrap()
}

#[test]
fn a_landmark_stays_itself_beside_a_block() {
    let world = terrace();
    let [near, far] = ["1000", "0"]
        .map(|from_m| draw(&world, &PLAN, &[BLOCKS, ("buildings.blocks_from_m", from_m)]));
    for gap_m in [-30.0, -10.0, 10.0] {
        near.assert_at([gap_m, 0.0], CLEAR);
        far.assert_at([gap_m, 0.0], WHITE);
    }
    far.assert_at([40.0, 0.0], WHITE);
    far.assert_each(0.0, |px| (PLAN.ground_m(px).x > 29.0).then(|| near.at_px(px)));
}

#[test]
fn haze_fades_roofs_and_ground_alike_towards_the_background_with_depth() {
    let view = View { pitch: 60.0, m_per_px: 20.0, ..PLAN };
    let places_m = [-1800.0, 0.0, 1800.0];
    let solids = places_m.map(|y_m| cuboid([-200.0, 200.0], [y_m - 200.0, y_m + 200.0], 5.0));
    let world = city(&solids.each_ref());
    let look = [("show", "ground,buildings"), ("ground.color", "#fff"), ("background", "#00f")];
    let faded = |view: &View, haze| {
        let shot = shoot(&world, view, &scene(view, &look), &[("haze", haze)]);
        places_m.map(|y_m| {
            let roof = shot.at_px(px(view, dvec3(0.0, y_m, 5.0)));
            assert!(roof.abs_diff_eq(WHITE.lerp(BLUE, 1.0 - roof.x), ONE_STEP), "{roof}");
            assert!(roof.abs_diff_eq(shot.at(DVec2::new(600.0, y_m)), ONE_STEP), "{roof}");
            1.0 - roof.x
        })
    };
    assert_eq!(faded(&view, "0"), [0.0; 3]);
    assert_eq!(faded(&View { m_per_px: 40.0, ..PLAN }, "0.8"), [0.0; 3]);
    let (thin, thick) = (faded(&view, "0.4"), faded(&view, "0.8"));
    assert!(thick.is_sorted_by(|a, b| a < b) && (0.1..=0.8).contains(&thick[2]), "{thick:?}");
    assert!((thick[2] - 2.0 * thin[2]).abs() < 2.0 * ONE_STEP, "{thin:?}, {thick:?}");
}

#[test]
fn strokes_do_not_blacken_the_far_end_of_a_street() {
    let view =
        View { size_px: [384, 256], m_per_px: 0.1, bearing: 0.0, pitch: 88.0, ..PERSPECTIVE };
    let house = |at: u32| {
        let south_m = 12.0 * f64::from(at);
        cuboid([10.0, 22.0], [south_m, south_m + 11.0], 15.0 + f64::from(at % 3))
    };
    let houses: Vec<_> = (0..60).map(house).collect();
    let world = city(&houses.iter().collect::<Vec<_>>());
    let scene = with_stroke_image(&scene(&view, &[SKETCH, ("strokes.color", "#000")]), [1.0; 6]);
    // Along the fronts, from 300 to 500 m away, where a house is less than a pixel wide.
    let [from_px, to_px] = [500.0, 300.0].map(|y_m| px(&view, dvec3(10.0, y_m, 7.0)));
    let [bare, drawn] = ["0", "1.3"].map(|width_px| {
        let shot = shoot(&world, &view, &scene, &[("strokes.width_px", width_px)]);
        let along = (0..=8).map(|step| shot.at_px(from_px.lerp(to_px, f64::from(step) / 8.0)));
        along.map(brightness).sum::<f32>()
    });
    assert!(bare > 1.0 && drawn > 0.6 * bare, "{drawn} of {bare}");
}

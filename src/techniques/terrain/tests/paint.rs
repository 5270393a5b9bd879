//! Relief shading, height tints and imagery.

use std::sync::Arc;

use glam::{DVec2, Vec4, dvec2};
use image::{Rgba, RgbaImage};

use super::{cast, hills, shoot};
use crate::road_class::RoadClass::Primary;
use crate::techniques::roads::tests::reference::{ABOVE, TILTED, View};
use crate::techniques::roads::tests::stage::{
    BLUE, GREEN, RED, Settings, Shot, road, scene, white,
};
use crate::world::{Imagery, World};

const GREY: Vec4 = Vec4::new(0.216, 0.216, 0.216, 1.0);

fn paint(world: &World, view: &View, settings: Settings<'_>) -> Shot {
    let basics: Settings<'_> = &[
        ("show", "ground"),
        ("ground.color", "#808080"),
        ("antialiasing.mode", "none"),
        ("haze", "0"),
    ];
    shoot(world, view, &scene(view, &white("1m"), &[basics, settings].concat()))
}

#[test]
fn slopes_towards_the_sun_are_lighter_than_level_ground_and_the_others_darker() {
    let world = hills(DVec2::ZERO, 64, 4.0, &[], |point_m| 0.4 * (12.0 - point_m.x.abs()).min(0.0));
    for (azimuth, exaggeration, lit_m) in
        [("270", "1", -30.0), ("90", "1", 30.0), ("90", "0", 30.0)]
    {
        let settings = [
            ("sun.azimuth", azimuth),
            ("terrain.tints", "0"),
            ("terrain.exaggeration", exaggeration),
        ];
        let shot = paint(&world, &ABOVE, &settings);
        shot.assert_at([0.0, 0.0], GREY);
        assert!(
            shot.at(dvec2(lit_m, 0.0)).y > GREY.y + 0.05
                && shot.at(dvec2(-lit_m, 0.0)).y < GREY.y - 0.05
        );
    }
    paint(&world, &ABOVE, &[("terrain.relief", "0"), ("terrain.tints", "0")])
        .assert_each(0.005, |_| Some(GREY));
}

#[test]
fn tints_go_from_green_valleys_to_pale_summits_whatever_the_exaggeration() {
    let world = hills(DVec2::ZERO, 64, 100.0, &[], |point_m| 0.5 * point_m.x);
    let view = View { m_per_px: 64.0, is_perspective: false, ..ABOVE };
    let [plain, others @ ..] = ["1", "0", "2.5"].map(|factor| {
        paint(&world, &view, &[("terrain.relief", "0"), ("terrain.exaggeration", factor)])
    });
    let (valley, summit) = (plain.at(dvec2(-3000.0, 0.0)), plain.at(dvec2(3000.0, 0.0)));
    assert!(
        valley.y > valley.x && valley.x > valley.z && summit.min_element() > 0.7,
        "{valley} {summit}"
    );
    others.iter().for_each(|shot| shot.assert_like(&plain, 0.012));
}

#[test]
fn a_plain_is_tinted_only_where_there_is_no_map_on_it() {
    let view = View { m_per_px: 64.0, is_perspective: false, ..ABOVE };
    let greenness = |roads: &[_]| {
        let world = hills(DVec2::ZERO, 64, 100.0, roads, |point_m| 50.0 + 0.01 * point_m.x);
        let low = paint(&world, &view, &[("terrain.relief", "0")]).at(dvec2(-3000.0, 0.0));
        low.y - low.z
    };
    assert!(greenness(&[]) > 0.05);
    assert!(greenness(&[road(Primary, &[[0.0, 0.0], [9.0, 0.0]])]).abs() < 0.005);
}

#[test]
fn imagery_lies_where_its_corners_say() {
    let slope = |point_m: DVec2| 500.0 + 0.3 * point_m.x;
    let mut world = hills(DVec2::ZERO, 64, 16.0, &[], slope);
    let texel = |x, y| {
        Rgba(
            [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [0; 4]]
                [(x / 32 + y / 32 * 2) as usize],
        )
    };
    let corners_m = [dvec2(-30.0, -20.0), dvec2(34.0, 44.0)];
    world.imagery = Some(Arc::new(Imagery {
        corners_m,
        image: RgbaImage::from_fn(64, 64, texel),
        is_texture: false,
    }));
    let settings = [("terrain.relief", "0"), ("terrain.tints", "0")];
    paint(&world, &TILTED, &settings).assert_each(0.02, |px| {
        let from_middle_m = cast(&TILTED, px, slope).truncate() - dvec2(2.0, 12.0);
        let quarter = usize::from(from_middle_m.x > 0.0) + 2 * usize::from(from_middle_m.y < 0.0);
        match from_middle_m.abs() {
            away_m if away_m.max_element() > 33.0 => Some(GREY),
            away_m if away_m.min_element() > 5.0 && away_m.max_element() < 31.0 => {
                Some([RED, GREEN, BLUE, GREY][quarter])
            }
            _ => None,
        }
    });
    paint(&world, &TILTED, &[&settings[..], &[("terrain.imagery", "0")]].concat())
        .assert_each(0.005, |_| Some(GREY));
}

#[test]
fn ground_at_sea_level_is_sea_beyond_the_roads_but_not_in_a_polder() {
    let polder = hills(DVec2::ZERO, 64, 2.0, &[], |point_m| (point_m.x / 30.0).round());
    paint(&polder, &ABOVE, &[("show", "ground,areas")]).assert_at([0.0, 0.0], GREY);
    let town = [road(Primary, &[[0.0, 10.0], [40.0, 10.0], [40.0, 30.0], [0.0, 30.0]])];
    let world = hills(DVec2::ZERO, 64, 2.0, &town, |point_m| (-0.1 * point_m.x).max(0.0));
    let settings = [("show", "ground,areas"), ("terrain.relief", "0")];
    let shot = paint(&world, &ABOVE, &settings);
    let sea = shot.at(dvec2(20.0, -20.0));
    assert!(sea.z > sea.y && sea.y > 1.5 * sea.x, "{sea}");
    shot.assert_at([-20.0, -20.0], GREY);
    shot.assert_at([20.0, 20.0], GREY);
    paint(&world, &ABOVE, &[&settings[..], &[("terrain.sea", "false")]].concat())
        .assert_at([20.0, -20.0], GREY);
}

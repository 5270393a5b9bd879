//! Known colours on a few boxes.

use glam::{DVec3, dvec2};

use super::*;
use crate::scene::FeatureType;
use crate::techniques::abstraction::ground::combinations;
use crate::world::{Area, AreaKind, Block};

const BY_DISTANCE: Settings<'static> =
    &[("saliency.distance", "1"), ("saliency.near_m", "110"), ("saliency.far_m", "190")];

fn by_distance(point_m: DVec3) -> f64 {
    ((190.0 - point_m.distance(eye_m(&SIDE))) / 80.0).clamp(0.0, 1.0)
}

/// The point at a height that a pixel shows.
fn level_point_m(px: DVec2, height_m: f64) -> DVec3 {
    let eye_m = eye_m(&SIDE);
    SIDE.ground_m(px).extend(0.0).lerp(eye_m, height_m / eye_m.z)
}

#[test]
fn a_roof_is_the_opaque_mix_of_its_styles_by_fragment_or_by_object_with_any_a_buffer() {
    let world =
        city(&[&cuboid([-30.0, 30.0], [-30.0, 50.0], 8.0), &cuboid([-9.0, 9.0], [0.0, 9.0], 4.0)]);
    let mut renderer = Renderer::new(&GPU, &world).unwrap();
    let by_object = RED_AND_BLUE.replace("blend =", "interpolation = 'object'\nblend =");
    for (text, focus_m) in [(RED_AND_BLUE, None), (&by_object, Some(DVec3::new(0.0, 10.0, 4.0)))] {
        let scene = with_scenario(&scene(&SIDE, BY_DISTANCE), text);
        for (variant, method) in [
            ("tuned", "auto"),
            ("faithful", "auto"),
            ("faithful", "k-buffer"),
            ("faithful", "linked-list"),
            ("faithful", "depth-peeling"),
        ] {
            let settings = [("abstraction.variant", variant), ("transparency.method", method)];
            take(&mut renderer, &SIDE, &scene, &settings).assert_each(2.0 * ONE_STEP, |px| {
                let point_m = level_point_m(px, 8.0);
                let is_on_roof = point_m.x.abs() < 28.0 && (point_m.y - 10.0).abs() < 37.0;
                is_on_roof.then(|| mixed(by_distance(focus_m.unwrap_or(point_m))))
            });
        }
    }
}

#[test]
fn the_ground_is_the_mix_of_its_styles_in_one_piece_and_in_tiles() {
    let view = View { size_px: [400, 300], m_per_px: 1.0 / 3.0, ..SIDE };
    let scene = with_scenario(&scene(&view, BY_DISTANCE), RED_AND_BLUE);
    let mut renderer = Renderer::new(&GPU, &city(&[])).unwrap();
    for tile_px in ["4096", "256"] {
        let shot = take(&mut renderer, &view, &scene, &[("show", "ground"), ("tile_px", tile_px)]);
        shot.assert_each(1.5 * ONE_STEP, |px| {
            Some(mixed(by_distance(view.ground_m(px).extend(0.0))))
        });
    }
}

#[test]
fn each_type_on_the_ground_keeps_its_own_blend() {
    let water =
        "[[water]]\nstyle = 'none'\nrange = [0, 0.3]\n[[water]]\nstyle = 'red'\nrange = [0.3, 1]
                 [[street]]\nstyle = 'blue'\n[[street]]\nstyle = 'red'\nfade_in = 0.8";
    let scene = with_scenario(
        &scene(&ABOVE, &[("show", "ground,areas")]),
        &format!("{RED_AND_BLUE}{water}"),
    );
    let scenario = scene.abstraction.scenario.get().unwrap();
    for interest in [0.0, 0.1, 0.3, 0.55, 1.0] {
        let plates = combinations(scenario, interest);
        for (place, feature) in
            [(0, FeatureType::Terrain), (1, FeatureType::Water), (4, FeatureType::Street)]
        {
            for (it, value) in scenario.blend_values(feature, interest) {
                let sum: f64 =
                    plates.iter().filter(|plate| plate.0[place] == it.style).map(|it| it.1).sum();
                assert!((sum - value).abs() < 1e-6, "{feature:?} at {interest}: {plates:?}");
            }
        }
    }
    let mut world = city(&[]);
    world.cover.areas.push(Area::new(AreaKind::Water, vec![rectangle([0.0, 40.0], [-20.0, 20.0])]));
    let at = |value| shoot(&world, &ABOVE, &scene, &[("saliency.value", value)]);
    at("0.2").assert_at([20.0, 0.0], mixed(0.2));
    at("0.4").assert_at([-20.0, 0.0], mixed(0.4));
    assert!(at("0.4").at(dvec2(20.0, 0.0)).y > 0.01, "the water has no tint");
}

#[test]
fn nothing_shows_through_while_buildings_give_way_to_their_block() {
    let mut world = city(&[
        &cuboid([-30.0, -6.0], [-10.0, 10.0], 20.0),
        &cuboid([6.0, 30.0], [-10.0, 10.0], 20.0),
    ]);
    world
        .city
        .blocks
        .push(Block { parts: vec![part(&cuboid([-30.0, 30.0], [-10.0, 10.0], 20.0))] });
    world.city.buildings.iter_mut().for_each(|building| building.block = Some(0));
    let blocks = "[[building]]\nstyle = 'red'\ndetail = 'blocks'\nfade_out = 1\n[[building]]\nstyle = 'blue'\nfade_in = 1";
    let scene = with_scenario(&scene(&SIDE, &[]), &format!("{RED_AND_BLUE}{blocks}"));
    let mut renderer = Renderer::new(&GPU, &world).unwrap();
    let mut at =
        |value: f64| take(&mut renderer, &SIDE, &scene, &[("saliency.value", &value.to_string())]);
    let (block, buildings) = (at(0.0), at(1.0));
    assert!(block.ink() > 1.15 * buildings.ink());
    block.assert_each(ONE_STEP, |px| (block.at_px(px).w > 0.0).then_some(RED));
    buildings.assert_each(ONE_STEP, |px| (buildings.at_px(px).w > 0.0).then_some(BLUE));
    for step in 1..10 {
        let shot = at(f64::from(step) / 10.0).alpha();
        shot.assert_each(0.0, |px| (buildings.at_px(px).w > 0.0).then_some(WHITE));
    }
}

#[test]
fn a_building_shrinks_to_its_footprint_or_to_nothing() {
    let mut renderer =
        Renderer::new(&GPU, &city(&[&cuboid([-20.0, 20.0], [-10.0, 10.0], 30.0)])).unwrap();
    let plain = scene(&SIDE, &[]);
    let lower =
        |top_m| draw(&city(&[&cuboid([-20.0, 20.0], [-10.0, 10.0], top_m)]), &SIDE, &[]).alpha();
    for (low, left_m) in
        [("style = 'none'", None), ("style = 'flat', detail = 'footprints'", Some(0.5))]
    {
        let text = format!(
            "default.style = 'flat'\nbuilding = [{{ {low}, fade_out = 1 }}, {{ style = 'flat', fade_in = 1 }}]"
        );
        let scene = with_scenario(&plain, &text);
        let mut at =
            |value| take(&mut renderer, &SIDE, &scene, &[("saliency.value", value)]).alpha();
        at("0.5").assert_alike_but_for(6, &lower(15.25));
        match left_m {
            Some(top_m) => at("0").assert_alike_but_for(2, &lower(top_m)),
            None => {
                let faint = at("0.15").at(DVec2::ZERO).w;
                assert!((faint - 0.06075 / 0.12).abs() < 0.02 && at("0").ink() == 0.0, "{faint}");
            }
        }
    }
}

#[test]
fn a_group_of_trees_gives_way_to_one_crown_and_a_lone_tree_stays() {
    let mut world = city(&[]);
    let places = [[5.0, 5.0], [25.0, 5.0], [5.0, 25.0], [25.0, 25.0], [-30.0, -10.0]];
    world.cover.trees.extend(places.map(|[x, y]| tree(x, y, 6.0, 3.0)));
    let text =
        "default.style = 'flat'\ntree = [{ style = 'flat', detail = 'woodland', range = [0, 0.5] },
                { style = 'flat', range = [0.5, 1], interpolation = 'group' }]";
    let view = View { is_perspective: false, ..ABOVE };
    let scene = with_scenario(&scene(&view, &[]), text);
    for (value, expected) in [("1", [1.0, 0.0, 1.0]), ("0", [0.0, 1.0, 1.0])] {
        let shot = shoot(&world, &view, &scene, &[("saliency.value", value)]);
        let places_m = [dvec2(5.0, 5.0), dvec2(15.0, 15.0), dvec2(-30.0, -10.0)];
        assert_eq!(places_m.map(|it| shot.at(it).w), expected);
    }
}

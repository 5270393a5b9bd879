//! Areas and trees.

use std::f64::consts::PI;

use glam::{DVec2, DVec3, dvec2, dvec3};

use super::reference::*;
use super::stage::*;
use crate::World;
use crate::road_class::RoadClass::Primary;
use crate::world::{Area, AreaKind, Polygon, Tree};

fn area(kind: AreaKind, x_m: [f64; 2], y_m: [f64; 2]) -> Area {
    Area::new(kind, vec![rectangle(x_m, y_m)])
}

fn covered(areas: &[&Area], trees: &[Tree]) -> World {
    let mut world = city(&[]);
    world.cover.areas = areas.iter().copied().cloned().collect();
    world.cover.trees = trees.to_vec();
    world
}

#[test]
fn an_area_covers_its_polygon_but_not_its_holes() {
    let (shore, island) =
        (rectangle([-50.3, 41.2], [-30.1, 35.7]), rectangle([-9.2, 20.4], [-8.3, 12.1]));
    let polygons = vec![Polygon::new(shore.outer.clone(), vec![island.outer.clone()])];
    let world = covered(&[&Area::new(AreaKind::Water, polygons)], &[]);
    for view in [PLAN, PARALLEL, PERSPECTIVE] {
        let [shore, island] =
            [&shore, &island].map(|ring| Hull::of(ring.outer.iter().map(|&point| view.px(point))));
        let answer = |px| Some(WHITE * f32::from(shore.holds(px)? && !island.holds(px)?));
        draw(&world, &view, &[]).alpha().assert_each(0.0, answer);
    }
}

#[test]
fn a_later_area_is_painted_over_an_earlier_one() {
    let water = area(AreaKind::Water, [-60.0, 20.0], [-20.0, 20.0]);
    let park = area(AreaKind::Park, [-20.0, 60.0], [-20.0, 20.0]);
    for (order, top_m) in [([&water, &park], 40.0), ([&park, &water], -40.0)] {
        let shot = draw(&covered(&order, &[]), &PLAN, &[]);
        assert_eq!(shot.at(DVec2::ZERO), shot.at(dvec2(top_m, 0.0)));
        assert_ne!(shot.at(DVec2::ZERO), shot.at(dvec2(-top_m, 0.0)));
    }
}

#[test]
fn show_picks_the_parts_and_each_lies_over_those_before_it() {
    let mut world = city(&[&cuboid([-10.0, 10.0], [-10.0, 10.0], 5.0)]);
    world.cover.areas.push(area(AreaKind::Water, [-40.0, 40.0], [-40.0, 40.0]));
    world.network.roads.push(road(Primary, &[[-30.0, 0.0], [30.0, 0.0]]));
    world.cover.trees.push(tree(0.0, 0.0, 20.0, 5.0));
    let look = [
        ("ground.color", "#fe0"),
        ("buildings.cube_colors", "['#00f', '#00f', '#00f', '#00f', '#00f', '#00f']"),
    ];
    let show =
        |parts: &[&str]| shoot(&world, &PLAN, &scene(&PLAN, &look), &[("show", &parts.join(","))]);
    let parts = ["ground", "areas", "roads", "buildings", "trees"];
    // Each is outside all the parts that follow.
    let places_m = [[60.0, 0.0], [0.0, 30.0], [20.0, 0.0], [0.0, 8.0], [0.0, 0.0]].map(DVec2::from);
    let all = show(&parts);
    for (index, place_m) in places_m.into_iter().enumerate() {
        let alone = show(&parts[index..=index]);
        assert_eq!(all.at(place_m), alone.at(place_m), "{}", parts[index]);
        assert_eq!(alone.at(place_m).w, 1.0);
        assert!(places_m[..index].iter().all(|&outside_m| alone.at(outside_m) == CLEAR));
        let without = show(&[&parts[..index], &parts[index + 1..]].concat());
        assert_ne!(without.at(place_m), all.at(place_m), "{}", parts[index]);
    }
}

#[test]
fn from_above_a_tree_is_a_disc_of_its_crown_radius() {
    let shot = draw(&covered(&[], &[tree(20.0, -10.0, 50.0, 16.0)]), &PLAN, &[]).alpha();
    let radii = |px| PLAN.ground_m(px).distance(dvec2(20.0, -10.0)) / 16.0;
    shot.assert_each(0.0, |px| {
        ((radii(px) - 1.0).abs() > 0.2).then(|| WHITE * f32::from(radii(px) < 1.0))
    });
    assert!((shot.ink() / (PI * 256.0) - 1.0).abs() < 0.12, "{} px", shot.ink());
}

#[test]
fn from_the_side_a_tree_reaches_from_the_ground_to_its_height() {
    let view = View { pitch: 80.0, ..PLAN };
    let [broadleaf, conifer] = [false, true].map(|is_conifer| {
        let world = covered(&[], &[Tree { is_conifer, ..tree(0.0, 0.0, 50.0, 14.0) }]);
        let shot = draw(&world, &view, &[]);
        let rows: Vec<_> =
            view.pixel_centers().filter(|&px| shot.at_px(px).w > 0.0).map(|px| px.y).collect();
        let (top_px, foot_px) = (rows[0], rows[rows.len() - 1]);
        assert!((top_px - px(&view, DVec3::Z * 50.0).y).abs() < 3.0, "top at {top_px}");
        assert!((foot_px - 64.0).abs() < 1.0, "foot at {foot_px}");
        rows.iter().filter(|&&row_px| row_px < top_px + 10.0).count()
    });
    assert!(2 * conifer < broadleaf, "a conifer is pointed: {conifer} against {broadleaf} px");
}

#[test]
fn a_tree_casts_the_shadow_of_a_ball() {
    let world = covered(&[], &[tree(-60.0, 0.0, 50.0, 10.0)]);
    let shot = draw(&world, &PLAN, &[("shadows.style", "hard"), ("sun.elevation", "30")]).alpha();
    let center_m = dvec2(-60.0 + 40.0 * 3_f64.sqrt(), 0.0);
    shot.assert_each(ONE_STEP, |px| {
        let radii = ((PLAN.ground_m(px) - center_m) / dvec2(20.0, 10.0)).length();
        (px.x > 52.0 && (radii - 1.0).abs() > 0.15).then(|| WHITE * 0.5 * f32::from(radii < 1.0))
    });
}

#[test]
fn a_tree_hides_a_building_behind_it_and_is_hidden_by_one_in_front() {
    let view = View { bearing: 0.0, pitch: 70.0, ..PERSPECTIVE };
    let mut world = city(&[&cuboid([-60.0, 60.0], [-3.0, 3.0], 45.0)]);
    world.cover.trees = vec![tree(-25.0, -15.0, 25.0, 7.0), tree(25.0, 15.0, 25.0, 7.0)];
    let shot = draw(&world, &view, &[]);
    assert_ne!(shot.at_px(px(&view, dvec3(-25.0, -15.0, 18.0))), YELLOW);
    assert_eq!(shot.at_px(px(&view, dvec3(25.0, 15.0, 18.0))), YELLOW);
}

//! Cities on a terrain, which is not painted here: it hides, and takes shadows.

use std::sync::Arc;

use glam::{DVec2, DVec3, UVec2, Vec4, dvec2};

use super::reference::*;
use super::stage::*;
use crate::world::{Block, Solid, Terrain};
use crate::{Renderer, World};

const HARD: (&str, &str) = ("shadows.style", "hard");
const FROM_SOUTH: View = View { bearing: 0.0, pitch: 70.0, ..PLAN };

/// 640 m a side, in cells of 10 m. `rise_m` is 0 at the origin, where the camera looks.
fn on_terrain(mut world: World, rise_m: impl Fn(DVec2) -> f64) -> World {
    let origin_m = DVec2::splat(-320.0);
    let point_m = |at: u32| origin_m + 10.0 * UVec2::new(at % 65, at / 65).as_dvec2();
    let heights_m = (0..65 * 65).map(|at| (700.0 + rise_m(point_m(at))) as f32).collect();
    let terrain = Terrain { origin_m, cell_m: 10.0, size: UVec2::splat(65), heights_m };
    world.terrain = Some(Arc::new(terrain));
    world
}

/// Runs from west to east, 40 m high, with its crest 40 m south of the origin.
fn ridge_m(point_m: DVec2) -> f64 {
    (40.0 - 2.0 * (point_m.y + 40.0).abs()).max(0.0)
}

/// The corners of a box that reaches from the ground to a level roof.
fn standing_m(solid: &Solid, roof_m: f64, rise_m: impl Fn(DVec2) -> f64) -> Vec<DVec3> {
    let feet_m = solid.plan.outer.iter().map(|&corner| corner.extend(rise_m(corner)));
    feet_m.chain(ring_m(solid, roof_m)).collect()
}

fn hull(view: &View, corners_m: &[DVec3]) -> Hull {
    Hull::of(corners_m.iter().map(|&corner| px(view, corner)))
}

#[test]
fn a_box_on_a_slope_reaches_from_the_ground_to_its_height_above_the_mean_ground() {
    let solid = cuboid([10.3, 40.3], [-8.2, 7.4], 30.0);
    let world = on_terrain(city(&[&solid]), |at| 0.2 * at.x);
    let mut renderer = Renderer::new(&GPU, &world).unwrap();
    for view in [PARALLEL, PERSPECTIVE, FROM_SOUTH] {
        for factor in [1.0, 0.0, 2.0] {
            let scene = scene(&view, &[("terrain.exaggeration", &factor.to_string())]);
            let image = renderer.render(&scene, view.size_px).unwrap().image;
            let corners_m =
                standing_m(&solid, 30.0 + factor * 0.2 * 25.3, |at| factor * 0.2 * at.x);
            Shot::new(format!("{factor} {view:?}"), &view, &image)
                .assert_fills(&hull(&view, &corners_m));
        }
    }
}

#[test]
fn a_low_house_on_a_steep_slope_keeps_most_of_its_uphill_wall() {
    let (solid, rise_m) = (cuboid([-20.3, 20.0], [-8.2, 7.4], 5.0), |at: DVec2| 0.6 * at.x);
    let shot = draw(&on_terrain(city(&[&solid]), rise_m), &PERSPECTIVE, &[]);
    shot.assert_fills(&hull(&PERSPECTIVE, &standing_m(&solid, 12.0 + 3.0, rise_m)));
}

#[test]
fn the_parts_of_a_building_share_a_base() {
    let halves = [[-30.3, 0.0], [0.0, 30.3]].map(|x_m| cuboid(x_m, [-8.2, 7.4], 30.0));
    let (mut world, rise_m) = (city(&[]), |at: DVec2| 0.2 * at.x);
    world.city.buildings.push(building(&halves));
    let whole_m = standing_m(&cuboid([-30.3, 30.3], [-8.2, 7.4], 30.0), 30.0, rise_m);
    draw(&on_terrain(world, rise_m), &PARALLEL, &[]).assert_fills(&hull(&PARALLEL, &whole_m));
}

#[test]
fn a_wall_and_its_stroke_follow_the_ground_through_a_hollow() {
    let (solid, rise_m) = (cuboid([-40.0, 40.0], [0.0, 15.0], 40.0), |at: DVec2| 0.3 * at.x.abs());
    let world = on_terrain(city(&[&solid]), rise_m);
    let at_px = |x_m: f64, z_m: f64| px(&FROM_SOUTH, DVec3::new(x_m, 0.0, z_m));
    let [west, middle, east] = [-40.0, 0.0, 40.0].map(|x_m| at_px(x_m, 0.3 * f64::abs(x_m)));
    let wall = Hull::of([west, middle, east, at_px(-40.0, 46.0), at_px(40.0, 46.0)]);
    draw(&world, &FROM_SOUTH, &[]).assert_each(0.0, |px| {
        (px.y > at_px(0.0, 45.0).y).then_some(if wall.holds(px)? { YELLOW } else { CLEAR })
    });
    let pen = scene(&FROM_SOUTH, &[SKETCH, ("strokes.width_px", "2")]);
    let [with, without] = [&[][..], &[("strokes.width_px", "0")]]
        .map(|settings| shoot(&world, &FROM_SOUTH, &with_stroke_image(&pen, [1.0; 6]), settings));
    let pixels = with.differences(&without).into_iter().map(Vec4::splat).collect();
    let mut lines = vec![[west, middle], [middle, east]];
    let box_m = Solid { base_m: 12.0, top_m: 46.0, ..solid };
    let is_above_ground = |line: &Line| line[0].y.min(line[1].y) < west.y - 1.0;
    lines.extend(front_edges(&FROM_SOUTH, &box_m).into_iter().filter(is_above_ground));
    Shot { pixels, ..with }.assert_lines(&lines[..2], &lines, 2.5);
}

#[test]
fn a_coarse_mesh_neither_buries_a_house_nor_leaves_it_in_the_air() {
    let solid = cuboid([11.7, 28.3], [11.8, 27.4], 4.0);
    let coarse = [("terrain.tolerance_px", "64")];
    for (view, sign) in [(PLAN, 1.0), (PARALLEL, 1.0), (PARALLEL, -1.0)] {
        // A hollow or a mound under the house, away from the samples that the coarsest mesh keeps.
        let view = View { center_m: dvec2(20.0, 20.0), ..view };
        let is_outside = |at: DVec2| (at - view.center_m).abs().max_element() > 15.0;
        let rise_m = |at| sign * 5.0 * f64::from(is_outside(at));
        let shot = draw(&on_terrain(city(&[&solid]), rise_m), &view, &coarse).alpha();
        let body = silhouette(&view, &solid);
        let seen = if sign > 0.0 { hull(&view, &ring_m(&solid, 4.0)) } else { body };
        shot.assert_each(0.0, |px| seen.holds(px)?.then_some(WHITE));
    }
}

#[test]
fn a_ridge_hides_buildings_trees_strokes_and_shadows() {
    let mut world = city(&[&cuboid([-30.0, -10.0], [0.0, 15.0], 12.0)]);
    world.cover.trees.push(tree(20.0, 5.0, 12.0, 5.0));
    for culling in ["true", "false"] {
        let look = [SKETCH, HARD, ("strokes.width_px", "2"), ("buildings.culling", culling)];
        assert!(draw(&on_terrain(world.clone(), |_| 0.0), &FROM_SOUTH, &look).ink() > 300.0);
        assert_eq!(draw(&on_terrain(world.clone(), ridge_m), &FROM_SOUTH, &look).ink(), 0.0);
    }
}

#[test]
fn a_tower_shows_above_a_ridge() {
    let tower = cuboid([-10.3, 10.3], [0.0, 15.0], 50.0);
    let shot = draw(&on_terrain(city(&[&tower]), ridge_m), &FROM_SOUTH, &[]).alpha();
    let (crest_px, body) =
        (px(&FROM_SOUTH, DVec3::new(0.0, -40.0, 40.0)).y, silhouette(&FROM_SOUTH, &tower));
    shot.assert_each(0.0, |px| {
        Some(if body.holds(px)? && px.y < crest_px { WHITE } else { CLEAR })
    });
}

#[test]
fn a_shadow_is_shorter_uphill_and_longer_downhill() {
    let solid = cuboid([-10.3, 10.3], [-8.2, 7.4], 30.0);
    for (view, slope) in [(PLAN, 0.4), (PLAN, -0.4), (PERSPECTIVE, 0.3), (PERSPECTIVE, -0.3)] {
        let rise_m = |at: DVec2| slope * at.x;
        let corners_m = standing_m(&solid, 30.0, rise_m);
        // The sun is in the west, at 45°.
        let landed =
            |at: &DVec3| *at + DVec3::new(1.0, 0.0, -1.0) * (at.z - slope * at.x) / (1.0 + slope);
        let shadow_m: Vec<_> = corners_m.iter().map(landed).collect();
        let (body, shadow) = (hull(&view, &corners_m), hull(&view, &shadow_m));
        let shot = draw(&on_terrain(city(&[&solid]), rise_m), &view, &[HARD]);
        shot.alpha().assert_each(ONE_STEP, |px| {
            let shade = Vec4::splat(0.5 * f32::from(shadow.holds(px)?));
            Some(if body.holds(px)? { WHITE } else { shade })
        });
    }
}

#[test]
fn a_city_on_a_plateau_is_drawn_as_on_level_ground() {
    let mut world = city(&[&cuboid([-30.3, -10.3], [100.2, 115.4], 21.0)]);
    world.cover.trees.push(tree(20.0, 105.0, 16.0, 6.0));
    // The camera looks at the plain, past a plateau that lies before it.
    let view = View { bearing: 180.0, ..PARALLEL };
    let plateau = on_terrain(world.clone(), |at| if at.y > 55.0 { 80.0 } else { 0.0 });
    let level_view = View { center_m: dvec2(0.0, 80.0 * view.pitch.to_radians().tan()), ..view };
    let sketch = [SKETCH, HARD, ("buildings.windows", "true")];
    for look in [&sketch[..], &[("buildings.edges", "true"), ("shadows.style", "soft")]] {
        let expected = draw(&world, &level_view, look);
        assert!(expected.ink() > 600.0);
        draw(&plateau, &view, look).assert_alike_but_for(8, &expected);
    }
}

#[test]
fn a_block_stands_in_only_where_the_ground_is_level_enough() {
    let [a, b] = [[-40.0, -10.0], [10.0, 40.0]].map(|x_m| cuboid(x_m, [-10.0, 10.0], 12.0));
    let block = cuboid([-40.0, 40.0], [-10.0, 10.0], 12.0);
    let mut world = city(&[&a, &b]);
    world.city.blocks.push(Block { parts: vec![part(&block)] });
    world.city.buildings.iter_mut().for_each(|building| building.block = Some(0));
    let far = [("buildings.blocks", "true"), ("buildings.blocks_from_m", "0")];
    for (slope, expected) in [(0.1, city(&[&block])), (0.3, city(&[&a, &b]))] {
        let [found, expected] = [world.clone(), expected]
            .map(|world| draw(&on_terrain(world, |at| slope * at.x), &PERSPECTIVE, &far));
        found.assert_alike_but_for(0, &expected);
    }
}

#[test]
fn what_is_beyond_the_terrain_is_left_out_with_a_warning() {
    let mut world = city(&[&cuboid([330.0, 350.0], [0.0, 15.0], 12.0)]);
    world.cover.trees = vec![tree(340.0, -30.0, 12.0, 5.0), tree(0.0, 0.0, 12.0, 5.0)];
    let view = View { center_m: dvec2(300.0, 0.0), ..PLAN };
    let mut renderer = Renderer::new(&GPU, &on_terrain(world, |_| 0.0)).unwrap();
    let frame = renderer.render(&scene(&view, &[]), view.size_px).unwrap();
    assert_eq!(Shot::new(String::new(), &view, &frame.image).ink(), 0.0);
    assert!(frame.warnings.iter().any(|text| text.ends_with("terrain are not drawn: 2")));
}

//! What must not change the picture: panning, culling, tiles and the device's features.

use glam::dvec2;

use super::reference::*;
use super::stage::*;
use crate::gpu::Feature;
use crate::road_class::RoadClass::Primary;
use crate::world::{Area, AreaKind, Roof, RoofShape, Solid};
use crate::{Gpu, Renderer, World};

const DRAWING: Settings<'static> = &[
    SKETCH,
    ("show", "ground,areas,roads,buildings,trees,credit"),
    ("background", "#cde"),
    ("ground.color", "#987"),
    ("haze", "0.5"),
    ("buildings.windows", "true"),
    ("shadows.style", "soft"),
    ("strokes.width_px", "2"),
    ("strokes.overshoot_px", "4"),
    ("strokes.tilt_deg", "1"),
    ("strokes.uncertainty", "0.7"),
];
const FLAT: Settings<'static> = &[("buildings.style", "flat"), ("buildings.edges", "true")];
const LENS_STYLE: &str = "default = [
  { width = '5m + 1px', color = '#fff', border = 0.3, border_color = '#000' },
  { lod = 1, width = '2px', color = '#f00', dash = ['6px', '6px'] },
]";

/// A square of houses 30 m apart, with a tree at each, streets, a pond and a credit.
fn town(side: i32) -> World {
    let mut random = random(7);
    let mut world = city(&[]);
    let line_m = |at: i32| 30.0 * f64::from(at - side / 2);
    for at in 0..side * side {
        let (x_m, y_m) = (line_m(at % side) + 8.0 + random(), line_m(at / side) + 8.0 + random());
        let shape = [RoofShape::Flat, RoofShape::Gabled, RoofShape::Hipped][at as usize % 3];
        let height_m = if shape == RoofShape::Flat { 0.0 } else { 4.0 };
        let walls = cuboid([x_m, x_m + 16.0], [y_m, y_m + 12.0], 18.0 + 10.0 * random());
        let house = Solid { roof: Roof { shape, height_m, ..Roof::default() }, ..walls };
        world.city.buildings.push(building(&[house]));
        world.cover.trees.push(tree(x_m - 3.0, y_m + 16.0, 11.0, 3.0));
    }
    for at in 0..=side {
        let ends_m = [line_m(0), line_m(side)];
        world.network.roads.push(road(Primary, &ends_m.map(|end_m| [end_m, line_m(at)])));
        world.network.roads.push(road(Primary, &ends_m.map(|end_m| [line_m(at), end_m])));
    }
    let polygons = vec![rectangle([-70.0, 40.0], [-50.0, 20.0])];
    world.cover.areas.push(Area::new(AreaKind::Water, polygons));
    world.credits.push("A credit that is long enough to cross from one tile into the next".into());
    world
}

#[test]
fn strokes_and_hatching_stay_put_when_the_camera_pans_by_whole_pixels() {
    let world = city(&[&cuboid([-31.3, 2.1], [-18.2, 9.4], 33.0)]);
    let look = [("haze", "0"), ("shadows.style", "hatched"), ("strokes.width_px", "3")];
    let settings = [DRAWING, &look].concat();
    for view in [View { m_per_px: 0.9, bearing: 17.0, ..PLAN }, PARALLEL] {
        let before = draw(&world, &view, &settings);
        for pan_px in [dvec2(7.0, 0.0), dvec2(-13.0, 9.0)] {
            let panned = View { center_m: view.ground_m(view.middle_px() + pan_px), ..view };
            let size_px = 2.0 * view.middle_px();
            let moved =
                view.pixel_centers().map(|px| before.at_px((px + pan_px).rem_euclid(size_px)));
            let expected = Shot { label: String::new(), view, pixels: moved.collect() };
            draw(&world, &panned, &settings).assert_alike_but_for(4, &expected);
        }
    }
}

#[test]
fn culling_does_not_change_the_picture() {
    let mut world = town(14);
    world.city.buildings.push(building(&[cuboid([-150.0, -20.0], [-94.0, -86.0], 70.0)]));
    let wide = View { size_px: [320, 200], ..PERSPECTIVE };
    let street = View { pitch: 85.0, bearing: 4.0, m_per_px: 0.5, ..wide };
    for view in [wide, street, View { pitch: 72.0, is_perspective: false, ..wide }] {
        for look in [&[], FLAT] {
            let scene = with(&scene(&view, DRAWING), look);
            let [culled, whole] = ["true", "false"]
                .map(|is_on| shoot(&world, &view, &scene, &[("buildings.culling", is_on)]));
            culled.assert_alike_but_for(0, &whole);
        }
    }
}

#[track_caller]
fn assert_tiles_agree(view: &View, settings: Settings<'_>) {
    let view = View { size_px: [401, 291], m_per_px: 0.6, ..*view };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("style.toml");
    std::fs::write(&path, LENS_STYLE).unwrap();
    let lens = [("roads.style", &*format!("'{}'", path.display())), ("roads.lod.by", "lens")];
    let (world, scene) = (town(8), with(&scene(&view, DRAWING), &lens));
    let [whole, tiled] = ["4096", "256"]
        .map(|side| shoot(&world, &view, &scene, &[settings, &[("tile_px", side)]].concat()));
    // A seam would be hundreds.
    tiled.assert_alike_but_for(40, &whole);
}

#[test]
fn tiles_give_the_same_picture_without_antialiasing() {
    assert_tiles_agree(&PERSPECTIVE, &[]);
}

#[test]
fn tiles_give_the_same_picture_with_the_edge_filter() {
    assert_tiles_agree(&PERSPECTIVE, &[("antialiasing.mode", "fast")]);
}

#[test]
fn tiles_give_the_same_picture_supersampled() {
    assert_tiles_agree(&PERSPECTIVE, &[("antialiasing.mode", "supersampled")]);
}

#[test]
fn tiles_give_the_same_edges_and_hatching() {
    assert_tiles_agree(&PARALLEL, &[FLAT, &[("shadows.style", "hatched")]].concat());
}

#[test]
fn tiles_give_the_same_strokes_however_far_they_stray() {
    let loose = [("strokes.overshoot_px", "48"), ("strokes.tilt_deg", "10")];
    assert_tiles_agree(&PARALLEL, &loose);
}

#[test]
fn an_image_wider_than_the_device_allows_is_whole() {
    let width_px = GPU.limits().image_side_px + 616;
    let view = View { size_px: [width_px, 64], bearing: 0.1, ..PLAN };
    let reach_m = f64::from(width_px) / 2.0 - 10.0;
    let solid = cuboid([-reach_m, reach_m], [-8.0, 8.0], 10.0);
    draw(&city(&[&solid]), &view, &[("tile_px", "16384")]).assert_fills(&silhouette(&view, &solid));
}

#[test]
fn draw_calls_do_not_grow_with_the_buildings() {
    let view = View { m_per_px: 4.0, ..PERSPECTIVE };
    let [few, many] = [2, 30].map(|side| {
        let mut renderer = Renderer::new(&GPU, &town(side)).unwrap();
        renderer.time(&scene(&view, DRAWING), view.size_px).unwrap().draw_calls
    });
    assert!(few > 0 && many == few, "{few} and {many}");
}

#[test]
fn a_device_without_optional_features_gives_the_same_picture() {
    let (gpu, world) = (Gpu::for_tests(Feature::ALL), town(6));
    let mut renderer = Renderer::new(&gpu, &world).unwrap();
    let frame = renderer.render(&scene(&PERSPECTIVE, DRAWING), PERSPECTIVE.size_px).unwrap();
    let masked = Shot::new("masked".into(), &PERSPECTIVE, &frame.image);
    masked.assert_alike_but_for(0, &draw(&world, &PERSPECTIVE, DRAWING));
    drop(renderer);
    gpu.close().unwrap();
}

#[test]
fn a_camera_inside_or_under_a_building_sees_out() {
    // The eye is 15 m up and 87 m south of the centre.
    let view = View { bearing: 0.0, pitch: 80.0, m_per_px: 0.5, ..PERSPECTIVE };
    let around = cuboid([-20.0, 20.0], [-110.0, -60.0], 40.0);
    let ahead = cuboid([-10.0, 10.0], [0.0, 10.0], 10.0);
    for base_m in [0.0, 17.0] {
        let world = city(&[&Solid { base_m, ..around.clone() }, &ahead]);
        let wall_px = view.middle_px() - dvec2(0.0, 10.0);
        let shot = draw(&world, &view, &[]);
        assert_eq!(shot.at_px(wall_px), YELLOW);
        assert_eq!(shot.at_px(dvec2(96.0, 0.0)), if base_m > 0.0 { CYAN } else { CLEAR });
        let [with_it, without] =
            [&world, &city(&[&ahead])].map(|world| draw(world, &view, DRAWING));
        assert_eq!(with_it.at_px(wall_px), without.at_px(wall_px));
    }
}

#[test]
fn a_world_of_only_trees_is_drawn_in_every_style() {
    let mut world = city(&[]);
    world.cover.trees.push(tree(0.0, 0.0, 30.0, 10.0));
    for (style, shadows) in [("flat", "hard"), ("sketch", "soft"), ("blueprint", "hatched")] {
        let look =
            [("buildings.style", style), ("shadows.style", shadows), ("strokes.width_px", "2")];
        let shot = draw(&world, &PERSPECTIVE, &look);
        assert_eq!(shot.at_px(px(&PERSPECTIVE, glam::DVec3::Z * 20.0)).w, 1.0);
    }
}

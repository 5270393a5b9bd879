//! Translucent buildings.

use glam::{DVec2, dvec2};

use crate::techniques::expressive::tests::reference::{PERSPECTIVE, PLAN};
use crate::techniques::expressive::tests::stage::*;
use crate::techniques::roads::tests::stage::HELSINKI;
use crate::world::BuildingId;
use crate::{Renderer, Scene, World};

#[test]
fn each_building_can_have_its_own_opacity() {
    let solids =
        [-60.0, -20.0, 20.0, 60.0].map(|x_m| cuboid([x_m - 10.0, x_m + 10.0], [-10.0, 10.0], 20.0));
    let mut world = city(&solids.each_ref());
    world.city.buildings[0].id = BuildingId::Way(7);
    world.city.buildings[1].id = BuildingId::Relation(7);
    let at = lon_lat(dvec2(22.0, 3.0));
    let own = format!(
        "[{{ way = 7, opacity = 1 }}, {{ relation = 7, opacity = 0 }}, {{ at = {at}, opacity = 0.8 }}, {{ way = 8, opacity = 1 }}]"
    );
    let scene = scene(&PLAN, &[("buildings.opacity", "0.4"), ("buildings.opacities", &own)]);
    let frame = Renderer::new(&GPU, &world).unwrap().render(&scene, PLAN.size_px).unwrap();
    let shot = Shot::new(own, &PLAN, &frame.image);
    for (x_m, opacity) in [(-60.0, 1.0), (-20.0, 0.0), (20.0, 0.8), (60.0, 0.4)] {
        shot.assert_at([x_m, 0.0], WHITE * opacity);
    }
    assert_eq!(frame.warnings, ["buildings.opacities or .highlight: there is no building way 8"]);
}

#[test]
fn a_translucent_face_has_lines_along_its_creases_and_none_across_it() {
    let world = city(&[&cuboid([-30.0, 30.0], [-20.0, 20.0], 20.0)]);
    let lines = effect(&world, &PLAN, &[("buildings.opacity", "0.4")], "buildings.edges");
    lines.assert_each(ONE_STEP, |px| {
        let inset_m = (dvec2(30.0, 20.0) - PLAN.ground_m(px).abs()).min_element();
        (inset_m.abs() > 1.5).then_some(CLEAR)
    });
    assert!([dvec2(29.5, 0.0), dvec2(0.0, -19.5)].iter().all(|&edge_m| lines.at(edge_m).x > 0.1));
    assert_eq!(lines.at(DVec2::ZERO), CLEAR);
}

#[test]
fn nearly_opaque_buildings_look_as_opaque_ones_do_in_every_style() {
    let world = city(&[&cuboid([-30.0, 30.0], [-20.0, 20.0], 30.0), &round_tower(12.0, 50.0)]);
    for style in ["flat", "sketch", "blueprint"] {
        let look =
            [("buildings.style", style), ("buildings.windows", "true"), ("strokes.width_px", "2")];
        let [opaque, nearly] = ["1", "0.999"].map(|opacity| {
            draw(&world, &PERSPECTIVE, &[&look[..], &[("buildings.opacity", opacity)]].concat())
        });
        nearly.assert_alike_but_for(12, &opaque);
    }
}

fn assert_methods_match_peeling(world: &World, size_px: [u32; 2]) {
    let settings = [
        ("buildings.opacity", "0.4"),
        ("buildings.style", "flat"),
        ("antialiasing.mode", "none"),
        ("camera.pitch", "65"),
        ("transparency.layers", "6"),
    ];
    let (mut renderer, scene) =
        (Renderer::new(&GPU, world).unwrap(), with(&Scene::default(), &settings));
    let mut draw = |method, repeat, images: &[String]| {
        let scene =
            with(&scene, &[("transparency.method", method), ("transparency.repeat", repeat)]);
        renderer.inspect(&scene, size_px, images).unwrap()
    };
    let reference = draw("depth-peeling", "true", &[]).frame;
    assert_eq!(reference.timings.counter("transparency.overflowed_px"), Some(0));
    for (method, repeat, overflows) in [
        ("linked-list", "true", false),
        ("stencil-routed", "true", false),
        ("stencil-routed", "false", true),
        ("k-buffer", "true", true),
    ] {
        let found = draw(
            method,
            repeat,
            &Vec::from_iter(overflows.then(|| "transparency.overflow".into())),
        );
        let has_overflowed = |pixel: usize| overflows && found.images[0].1.rgba[4 * pixel] > 0;
        let count =
            (0..reference.image.rgba.len() / 4).filter(|&pixel| has_overflowed(pixel)).count();
        assert_eq!(found.frame.timings.counter("transparency.overflowed_px"), Some(count as u64));
        assert_eq!(count > 0, overflows, "{method}");
        for (at, (a, b)) in found.frame.image.rgba.iter().zip(&reference.image.rgba).enumerate() {
            assert!(
                a.abs_diff(*b) <= 2 || has_overflowed(at / 4),
                "{method}: {a}, not {b}, in pixel {}",
                at / 4
            );
        }
    }
}

#[test]
fn on_helsinki_the_methods_match_peeling_wherever_nothing_overflowed() {
    assert_methods_match_peeling(&HELSINKI, [320, 200]);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn on_manhattan_the_methods_match_peeling_wherever_nothing_overflowed() {
    let corpus = std::path::PathBuf::from(std::env::var_os("VEDUTA_CORPUS").unwrap());
    let world = World::from_files(&[corpus.join("osm/new-york-lower-manhattan.osm.pbf")]).unwrap();
    assert_methods_match_peeling(&world, [480, 300]);
}

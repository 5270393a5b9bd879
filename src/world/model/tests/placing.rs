use glam::DVec2;

use super::*;
use crate::formats::raster::Settings;
use crate::formats::source::Source;
use crate::world::{BuildingId, Projection};

const PLACE: DVec2 = DVec2::new(7.0, 46.0);

/// A cube of 10 m with its south-western corner at `PLACE`.
fn geographic(base_m: f64) -> Model {
    let mut surfaces = cube([0.0, 0.0, base_m], 10.0);
    for point in surfaces.iter_mut().flat_map(|surface| &mut surface.rings).flatten() {
        *point = Projection::centered_on(PLACE).unproject(point.truncate()).extend(point.z);
    }
    Model { is_geographic: true, ..model(vec![feature("a", "Building", surfaces)]) }
}

#[test]
fn coordinates_in_the_millions_keep_their_millimetres() {
    let far = cube([32_500_000.001, 5_800_000.002, 812.0], 10.003);
    let world = world(model(vec![feature("a", "Building", far)]), &[]);
    let [low_m, high_m] = world.city.buildings[0].bounds_m;
    assert!(low_m.distance(DVec3::new(-5.0015, -5.0015, 0.0)) < 1e-6);
    assert!(high_m.distance(DVec3::new(5.0015, 5.0015, 10.003)) < 1e-6);
    assert_eq!(kinds_of_warning(&world), ["model-unplaced"]);
}

#[test]
fn the_scene_places_turns_and_scales_a_model() {
    let north_of_origin = model(vec![feature("a", "Building", cube([0.0, 10.0, 0.0], 5.0))]);
    let options = [("models.origin", "[7, 46]"), ("models.heading", "90"), ("models.scale", "2")];
    let world = world(north_of_origin, &options);
    let [low_m, high_m] = world.city.buildings[0].bounds_m;
    assert!(world.projection.unproject(DVec2::ZERO).distance(PLACE) < 1e-9);
    assert!(low_m.distance(DVec3::new(20.0, -10.0, 0.0)) < 1e-6, "{low_m}");
    assert!(high_m.distance(DVec3::new(30.0, 0.0, 10.0)) < 1e-6, "{high_m}");
}

#[test]
fn a_model_in_another_height_datum_is_stood_on_the_terrain() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plain.asc");
    let grid =
        "ncols 2\nnrows 2\nxllcenter 6.99\nyllcenter 45.99\ncellsize 0.02\n500 500\n500 500\n";
    std::fs::write(&path, grid).unwrap();
    for (base_m, clamp, level_m, is_warned) in [
        (499.0, "auto", Some(499.0), false),
        (548.0, "auto", None, true),
        (548.0, "false", Some(548.0), false),
        (499.0, "true", None, false),
    ] {
        let scene = scene(&[("crs", "EPSG:4326"), ("models.clamp", clamp)]);
        let mut contents = Contents { models: vec![geographic(base_m)], ..Contents::default() };
        let settings = Settings { crs: scene.crs.clone(), rendition: Default::default() };
        contents.rasters.read(&path, Source::open(&path).unwrap(), &settings).unwrap();
        let world = contents.whole_world(&scene).unwrap();
        assert_eq!(world.city.buildings[0].parts[0].mesh.level_m, level_m);
        assert_eq!(kinds_of_warning(&world).contains(&"model-clamped"), is_warned);
    }
}

#[test]
fn a_mapped_building_gives_way_to_a_modelled_one_and_its_neighbour_stays() {
    let way = |id: u32, west_m: f64| {
        let corners = [[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0]].into_iter().zip(0..);
        let nodes = corners.map(|([x, y], at)| {
            let place = Projection::centered_on(PLACE).unproject(DVec2::new(west_m + x, y));
            format!(r#"<node id="{id}{at}" lon="{:.7}" lat="{:.7}"/>"#, place.x, place.y)
        });
        let refs = [0, 1, 2, 3, 0].map(|at| format!(r#"<nd ref="{id}{at}"/>"#)).concat();
        format!(
            r#"{}<way id="{id}">{refs}<tag k="building" v="yes"/></way>"#,
            String::from_iter(nodes)
        )
    };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("two.osm");
    std::fs::write(&path, format!(r#"<osm version="0.6">{}{}</osm>"#, way(1, -1.0), way(2, 9.0)))
        .unwrap();
    let document = crate::formats::osm::read_source(&path, Source::open(&path).unwrap()).unwrap();
    let contents = Contents {
        documents: vec![document],
        models: vec![geographic(0.0)],
        ..Contents::default()
    };
    let city = contents.whole_world(&Scene::default()).unwrap().city;
    let ids: Vec<_> = city.buildings.iter().map(|building| building.id).collect();
    assert_eq!((ids, city.blocks.len()), (vec![BuildingId::Way(2), BuildingId::Modelled(0)], 0));
}

use std::sync::Arc;

use glam::{DVec2, Vec2};
use image::{Rgba, RgbaImage};

use super::*;
use crate::formats::model::Material;
use crate::world::AreaKind;

/// It rises by 20 m over 100 m to the east, with a house that is sunk 1 m into it.
fn hillside() -> Model {
    let slope = surface(&[[0., 0., 0.], [100., 0., 20.], [100., 100., 20.], [0., 100., 0.]]);
    let house = feature("house", "Building", cube([50.0, 50.0, 9.0], 10.0));
    model(vec![feature("hill", "TINRelief", vec![slope]), house])
}

#[test]
fn small_pieces_of_street_are_one_area_on_a_plane() {
    let slab = |at: u32| level(f64::from(at % 3) * 10.0, f64::from(at / 3) * 10.0, 10.0, 300.0);
    let mut features: Vec<_> = (0..9).map(|at| feature("", "Road", vec![slab(at)])).collect();
    features[4].kind = Some("WaterBody".into());
    features.push(feature("lamp", "CityFurniture", cube([5.0, 5.0, 304.0], 1.0)));
    let world = world(model(features), &[]);
    let areas = world.cover.areas.iter().map(|it| (it.kind, it.polygons[0].area_m2().round()));
    assert_eq!(Vec::from_iter(areas), [(AreaKind::Water, 100.0), (AreaKind::Street, 800.0)]);
    assert!(world.terrain.is_none());
    assert_eq!(world.city.buildings[0].bounds_m.map(|corner| corner.z), [4.0, 5.0]);
}

#[test]
fn a_relief_becomes_the_terrain_and_buildings_keep_their_heights_unless_clamped() {
    let level_m = |world: &World| world.city.buildings[0].parts[0].mesh.level_m;
    let kept = world(hillside(), &[]);
    for east_m in [-45.0, 0.0, 31.7] {
        let found_m = kept.terrain.as_ref().unwrap().height_at(DVec2::new(east_m, 12.0));
        assert!((found_m - (10.0 + east_m / 5.0)).abs() < 1e-3, "{found_m} at {east_m}");
    }
    assert_eq!(level_m(&kept), Some(9.0));
    assert_eq!(level_m(&world(hillside(), &[("models.clamp", "true")])), None);
}

#[test]
fn the_texture_of_the_ground_becomes_imagery_with_north_up() {
    let mut model = hillside();
    let slope = &mut model.features[0].surfaces[0];
    slope.uvs = [[0., 1.], [1., 1.], [1., 0.], [0., 0.]].map(Vec2::from).into();
    slope.material = Some(0);
    let quarter = |x: u32, y: u32| Rgba([200 * x as u8, 200 * y as u8, 0, 255]);
    model.images = vec![Arc::new(RgbaImage::from_fn(2, 2, quarter))];
    model.materials = vec![Material { image: Some(0), ..Material::default() }];
    let world = world(model, &[]);
    let imagery = world.imagery.unwrap();
    assert_eq!(imagery.corners_m, [DVec2::splat(-50.0), DVec2::splat(50.0)]);
    let half = imagery.image.width() / 2;
    assert!(imagery.image.enumerate_pixels().all(|(x, y, it)| *it == quarter(x / half, y / half)));
    assert!(world.city.textures.is_empty());
}

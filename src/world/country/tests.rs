use std::collections::{HashMap, HashSet};
use std::f64::consts::PI;
use std::sync::LazyLock;

use glam::DVec2;

use super::land::Land;
use super::world;
use crate::plane;
use crate::road_class::RoadClass;
use crate::world::{AreaKind, Road, Terrain, World};

/// The places that the manual names for seed 0.
const CITY_LON_LAT: DVec2 = DVec2::ZERO;
const VALLEY_LON_LAT: DVec2 = DVec2::new(-0.02, -0.16);

static COUNTRY: LazyLock<World> = LazyLock::new(|| world(780_000, 0, &Default::default()));

fn terrain(world: &World) -> &Terrain {
    world.terrain.as_ref().unwrap()
}

fn points(world: &World) -> impl Iterator<Item = DVec2> {
    world.network.roads.iter().flat_map(|road| road.points.iter().copied())
}

fn bits(point: DVec2) -> [u64; 2] {
    point.to_array().map(f64::to_bits)
}

/// How many roads pass each point.
fn uses(world: &World) -> HashMap<[u64; 2], u32> {
    let mut uses = HashMap::new();
    points(world).for_each(|point| *uses.entry(bits(point)).or_default() += 1);
    uses
}

fn km_per_km2(lon_lat: DVec2, radius_m: f64) -> f64 {
    let center_m = COUNTRY.projection.project(lon_lat);
    let segments = COUNTRY.network.roads.iter().flat_map(|road| road.points.array_windows());
    let near = segments.filter(|[a, _]| a.distance(center_m) < radius_m);
    1e3 * near.map(|[a, b]| a.distance(*b)).sum::<f64>() / (PI * radius_m * radius_m)
}

#[test]
fn a_seed_gives_one_country_on_any_number_of_threads() {
    let on = |threads, seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let World { network, cover, terrain, .. } =
            pool.install(|| world(40_000, seed, &Default::default()));
        (network, cover, terrain)
    };
    let (one, other) = (on(1, 3), on(1, 4));
    assert!(one == on(5, 3));
    assert!(one.0 != other.0 && one.2 != other.2);
}

#[test]
fn a_country_is_short_of_its_points_by_less_than_a_road() {
    for (wanted, seed) in [(1_000, 0), (1_000, u64::MAX), (23_456, 1)] {
        let count = points(&world(wanted, seed, &Default::default())).count() as u32;
        assert!((wanted - 400..=wanted).contains(&count), "{count} of {wanted}");
    }
}

#[test]
fn a_larger_country_contains_a_smaller_one() {
    let small = world(150_000, 0, &Default::default());
    assert!(COUNTRY.network.roads.starts_with(&small.network.roads));
    assert!(small.cover.areas.iter().all(|area| COUNTRY.cover.areas.contains(area)));
    assert_eq!(terrain(&small).cell_m, terrain(&COUNTRY).cell_m);
    for point_m in points(&small) {
        let heights_m = [&small, &COUNTRY].map(|world| terrain(world).height_at(point_m));
        assert!((heights_m[0] - heights_m[1]).abs() < 1e-6, "{heights_m:?} at {point_m}");
    }
}

#[test]
fn roads_of_every_class_are_well_formed_and_on_the_terrain() {
    let ([min_m, max_m], roads) = (terrain(&COUNTRY).corners_m(), &COUNTRY.network.roads);
    for road in roads {
        assert!(road.points.len() >= 2);
        assert!(road.points.array_windows().all(|[a, b]| (0.01..90.0).contains(&a.distance(*b))));
        assert!(road.points.iter().all(|&point| point == point.clamp(min_m, max_m)));
        assert_eq!(road.level, i8::from(road.bridge) - i8::from(road.buried));
    }
    assert_eq!(roads.iter().map(|road| road.way_id).collect::<HashSet<_>>().len(), roads.len());
    assert!(RoadClass::ALL.iter().all(|&class| roads.iter().any(|road| road.class == class)));
    assert!(roads.iter().any(|road| road.bridge));
    assert!(terrain(&COUNTRY).heights_m.iter().all(|height_m| (300.0..4800.0).contains(height_m)));
}

#[test]
fn roads_meet_at_shared_points_and_have_long_pieces_between() {
    let (uses, roads) = (uses(&COUNTRY), &COUNTRY.network.roads);
    let is_shared = |point: &&DVec2| uses[&bits(**point)] > 1;
    let ends =
        |road: &&Road| [&road.points[0], road.points.last().unwrap()].map(|end| is_shared(&end));
    let joined = |count| {
        roads.iter().filter(|road| ends(road).iter().filter(|&&end| end).count() >= count).count()
    };
    assert!(joined(1) > roads.len() * 995 / 1000, "{} of {}", joined(1), roads.len());
    assert!(joined(2) > roads.len() * 3 / 4, "{} of {}", joined(2), roads.len());

    let inner = roads.iter().flat_map(|road| &road.points[1..road.points.len() - 1]);
    let pieces = roads.len() + inner.filter(is_shared).count();
    let attributed = 2 * COUNTRY.network.segment_count() - pieces;
    let ratio = attributed as f64 / points(&COUNTRY).count() as f64;
    assert!(ratio >= 1.7, "{ratio}");
}

#[test]
fn the_city_is_dense_and_the_valley_sparse() {
    let (city, valley) = (km_per_km2(CITY_LON_LAT, 4e3), km_per_km2(VALLEY_LON_LAT, 3e3));
    assert!((20.0..25.0).contains(&city), "{city}");
    assert!((1.0..3.0).contains(&valley), "{valley}");
}

#[test]
fn lakes_are_level_and_have_no_roads() {
    let lakes: Vec<_> =
        COUNTRY.cover.areas.iter().filter(|area| area.kind == AreaKind::Water).collect();
    assert!(!lakes.is_empty());
    for shore in lakes.iter().map(|lake| &lake.polygons[0].outer) {
        let level_m = terrain(&COUNTRY).height_at(shore[0]);
        assert!(
            shore.iter().all(|&point| (terrain(&COUNTRY).height_at(point) - level_m).abs() < 0.01)
        );
        let next = shore.iter().cycle().skip(1);
        let segments: Vec<_> = shore.iter().zip(next).map(|(&a, &b)| [a, b]).collect();
        assert!(plane::encloses(
            segments.iter().copied(),
            shore[shore.len() / 4].midpoint(shore[shore.len() * 3 / 4])
        ));
        let [min_m, max_m] = plane::bounds(shore);
        let mut near = points(&COUNTRY).filter(|&point| point == point.clamp(min_m, max_m));
        assert_eq!(near.find(|&point| plane::encloses(segments.iter().copied(), point)), None);
    }
}

#[test]
fn a_terrain_too_long_for_an_image_gets_larger_cells() {
    let corners_m = [DVec2::new(-210e3, 0.0), DVec2::new(210e3, 100.0)];
    let terrain = Land::new(0).terrain(corners_m);
    assert_eq!(terrain.cell_m, 200.0);
    let [min_m, max_m] = terrain.corners_m();
    assert!(corners_m.iter().all(|&corner| corner == corner.clamp(min_m, max_m)));
}

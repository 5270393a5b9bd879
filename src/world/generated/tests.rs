use std::collections::HashSet;

use glam::DVec2;

use crate::world::plan::{self, BoxIndex};
use crate::world::{AreaKind, Building, Polygon, Road, RoofShape, World};
use crate::{ErrorKind, Scene};

fn generated(text: &str) -> World {
    World::load(&Scene::from_inputs(&[format!("generated:{text}")]).unwrap()).unwrap()
}

fn segments(road: &Road) -> impl Iterator<Item = [DVec2; 2]> {
    road.points.windows(2).map(|ends| [ends[0], ends[1]])
}

#[test]
fn a_city_has_exactly_the_buildings_asked_for() {
    for count in [1, 2, 7, 100, 1234] {
        let world = generated(&count.to_string());
        assert_eq!(world.summary().buildings.count, count);
        assert!(world.warnings().is_empty(), "{:?}", world.warnings());
        assert!(world.bulk_outline().len() >= 4 && world.credits.is_empty());
    }
}

#[test]
fn the_seed_decides_the_city() {
    assert!(generated("200:seed=7").city == generated("200:seed=7").city);
    assert!(generated("200:seed=7").city != generated("200:seed=8").city);
    assert!(generated("200").city == generated("200:seed=0").city);
}

#[test]
fn a_larger_city_contains_a_smaller_one() {
    let (small, large) = (generated("700:seed=3"), generated("3000:seed=3"));
    for (index, (a, b)) in small.city.buildings.iter().zip(&large.city.buildings).enumerate() {
        assert!(Building { block: b.block, ..a.clone() } == *b, "{}", a.id);
        // The last cell is unfinished, so its blocks differ.
        let [a, b] = [(a, &small), (b, &large)]
            .map(|(building, world)| building.block.map(|at| &world.city.blocks[at as usize]));
        assert!(a == b || index > 660);
    }
    assert!(large.cover.trees.starts_with(&small.cover.trees));
    for road in &small.network.roads {
        let alike = || large.network.roads.iter().filter(|other| other.class == road.class);
        assert!(segments(road).all(|own| alike().flat_map(segments).any(|other| other == own)));
    }
}

#[test]
fn a_straight_avenue_runs_north_through_the_origin() {
    let world = generated("2000:seed=5");
    let roads = world.network.roads.iter();
    let avenue: Vec<_> =
        roads.filter(|road| road.name.as_deref() == Some("Meridian Avenue")).collect();
    let points: Vec<_> = avenue.iter().flat_map(|road| &road.points).collect();
    assert!(points.iter().all(|point| point.x == 0.0) && points.contains(&&DVec2::ZERO));
    assert!(points[0].y < -500.0 && points[points.len() - 1].y > 500.0);
    assert_eq!(avenue.iter().map(|road| road.bridge).collect::<Vec<_>>(), [false, true, false]);
    assert!(world.projection.unproject(DVec2::ZERO).length() < 1e-12);
}

#[test]
fn buildings_keep_clear_of_each_other_and_of_roads_and_water() {
    for seed in 0..3 {
        let World { city, network, cover, warnings, .. } = generated(&format!("6000:seed={seed}"));
        assert!(warnings.as_slice().is_empty(), "{warnings:?}");
        let plans = |building: &Building| -> Vec<Polygon> {
            building.parts.iter().map(|part| part.solid.plan.clone()).collect()
        };
        let plans: Vec<_> = city.buildings.iter().map(plans).collect();
        let index = BoxIndex::new(plans.iter().map(|plans| plan::bounds_of_all(plans)));
        let is_clear = |shape: &[Polygon], own: usize| {
            let mut near = index.near(plan::bounds_of_all(shape), 0.0);
            near.all(|other| other >= own || plan::shared_m2(shape, &plans[other]) < 0.01)
        };
        assert!(plans.iter().enumerate().all(|(own, shape)| is_clear(shape, own)));
        for [a, b] in network.roads.iter().flat_map(segments) {
            let side = (b - a).perp().normalize() * 3.5;
            let roadway = Polygon::new(vec![a - side, b - side, b + side, a + side], Vec::new());
            assert!(is_clear(&[roadway], usize::MAX), "{a}");
        }
        let mut waters = cover.areas.iter().filter(|area| area.kind == AreaKind::Water);
        assert!(waters.all(|area| is_clear(&area.polygons, usize::MAX)));
    }
}

#[test]
fn a_city_is_varied_and_its_blocks_save_most_triangles() {
    let World { city, network, .. } = generated("5000");
    let parts = || city.buildings.iter().flat_map(|building| &building.parts);
    let roofs: HashSet<_> = parts().map(|part| part.solid.roof.shape as u8).collect();
    assert!(roofs.len() >= 8 && roofs.contains(&(RoofShape::Dome as u8)));
    assert!(network.roads.iter().map(|road| road.class as u8).collect::<HashSet<_>>().len() >= 6);
    let landmarks: Vec<_> =
        city.buildings.iter().filter(|building| building.is_landmark()).collect();
    assert!((5..100).contains(&landmarks.len()));
    assert!(landmarks.iter().all(|landmark| landmark.block.is_none()));
    let alone = city.buildings.iter().filter(|building| building.block.is_none());
    let far = alone
        .flat_map(|building| &building.parts)
        .chain(city.blocks.iter().flat_map(|block| &block.parts));
    let far: usize = far.map(|part| part.mesh.triangles.len()).sum();
    assert!(far * 2 < parts().map(|part| part.mesh.triangles.len()).sum());
}

#[test]
fn a_generated_city_is_no_file_and_its_mistakes_are_explained() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scene.toml");
    std::fs::write(&path, "data = 'generated:10_000:seed=7'").unwrap();
    let mut scene = Scene::load(&path).unwrap();
    assert_eq!(scene.files(), [path]);
    assert_eq!(scene.get("data").unwrap(), serde_json::json!(["generated:10000:seed=7"]));
    let mistakes = [
        ("generated:", "from 1 to 1000000"),
        ("generated:0", "from 1 to 1000000"),
        ("generated:1000001", "from 1 to 1000000"),
        ("generated:10k", "from 1 to 1000000"),
        ("generated:10:7", "generated:10:seed=7"),
        ("generated:10:seed=-1", "generated:10:seed=7"),
        ("generated:10,a.osm", "only data"),
        ("generated:10,generated:20", "only data"),
    ];
    for (text, hint) in mistakes {
        let inputs: Vec<_> = text.split(',').collect();
        for error in
            [scene.set("data", text).unwrap_err(), Scene::from_inputs(&inputs).unwrap_err()]
        {
            assert!(
                error.kind() == ErrorKind::Usage && error.to_string().contains(hint),
                "{error}"
            );
        }
    }
}

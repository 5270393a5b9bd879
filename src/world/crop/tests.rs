use std::path::{Path, PathBuf};

use proptest::prelude::*;

use super::*;
use crate::error::Result;
use crate::formats::damage::seeded;
use crate::formats::osm;
use crate::scene::Scene;
use crate::world::load::Contents;
use crate::world::multipolygon::sample::{Sample, projection, square};
use crate::world::{AreaKind, World};

const ROAD: &str = "highway=primary";
const COAST: &str = "natural=coastline";
/// A thousandth of a degree along the equator.
const STEP_M: f64 = 111.319_490_793;

/// The box from 0 to 1000 m east and north.
fn kilometre() -> String {
    let DVec2 { x: east, y: north } = projection().unproject(DVec2::splat(1000.0));
    format!("0,0,{east},{north}")
}

fn load_paths(paths: &[PathBuf], bbox: &str) -> Result<World> {
    let mut scene = Scene::from_inputs(paths)?;
    scene.set("bbox", bbox)?;
    World::load(&scene)
}

fn try_load(texts: &[&str], bbox: &str) -> Result<World> {
    let folder = tempfile::tempdir().unwrap();
    let paths: Vec<_> = (0..texts.len()).map(|it| folder.path().join(it.to_string())).collect();
    paths.iter().zip(texts).for_each(|(path, text)| std::fs::write(path, text).unwrap());
    load_paths(&paths, bbox)
}

fn load(sample: &Sample) -> World {
    try_load(&[&sample.text()], &kilometre()).unwrap()
}

fn osm(body: &str) -> String {
    format!("<osm version='0.6'>{body}</osm>")
}

fn kinds(world: &World) -> Vec<&str> {
    world.warnings().iter().map(|warning| warning.kind).collect()
}

fn hectares(world: &World, kind: AreaKind) -> f64 {
    let areas = world.cover.areas.iter().filter(|area| area.kind == kind);
    let area_m2: f64 = areas.flat_map(|area| &area.polygons).map(Polygon::area_m2).sum();
    (area_m2 / 1e3).round() / 10.0
}

fn lengths_m(world: &World) -> Vec<f64> {
    let length_m =
        |road: &Road| road.points.windows(2).map(|it| it[0].distance(it[1])).sum::<f64>();
    world.network.roads.iter().map(|road| length_m(road).round()).collect()
}

#[test]
fn roads_end_at_the_edge_even_with_no_node_inside() {
    let mut sample = Sample::default();
    sample.way(1, &[[100, 100], [400, 100], [9000, 100]], ROAD);
    sample.way(2, &[[-9000, 200], [9000, 200]], ROAD);
    sample.way(3, &[[300, 500], [300, 5000], [600, 5000], [600, 800]], ROAD);
    sample.way(4, &[[-5000, 0], [0, 5000]], ROAD).way(5, &[[5000, 0], [6000, 0]], ROAD);
    let world = load(&sample);
    assert_eq!((lengths_m(&world), kinds(&world)), (vec![900.0, 1000.0, 500.0, 200.0], vec![]));
    let [west, south, east, north] = world.summary().bounds.unwrap();
    assert_eq!(format!("{west},{south},{east},{north}"), kilometre());
}

#[test]
fn a_road_along_the_edge_is_kept_and_one_that_only_touches_it_is_not() {
    let mut sample = Sample::default();
    sample.way(1, &[[100, 0], [400, 0]], ROAD).way(2, &[[400, 0], [400, -300]], ROAD);
    assert_eq!(lengths_m(&load(&sample)), [300.0]);
}

#[test]
fn an_area_around_the_box_fills_it_but_for_its_holes() {
    let mut sample = Sample::default();
    let ring = square([-20_000, -20_000], 40_000);
    (0..4).for_each(|side| _ = sample.way(side as i64, &ring[side..side + 2], ""));
    sample.way(4, &square([900, 0], 500), "").way(5, &square([9000, 0], 500), "");
    sample.multipolygon(1, &[0, 1, 2, 3], &[4, 5], "landuse=forest");
    sample.way(6, &square([-3000, 800], 3500), "natural=water");
    let world = load(&sample);
    let found = [AreaKind::Wood, AreaKind::Water].map(|kind| hectares(&world, kind));
    assert_eq!((found, kinds(&world)), ([95.0, 10.0], vec![]));
}

#[test]
fn a_building_on_the_edge_stays_whole_and_what_is_beside_the_box_goes() {
    let mut sample = Sample::default();
    sample.way(1, &square([980, 500], 40), "building=yes height=10");
    sample.way(2, &square([1005, 505], 10), "building:part=yes height=50");
    sample.way(3, &square([1050, 500], 40), "building=yes");
    [[990, 100], [1010, 100]].into_iter().for_each(|it| _ = sample.node(it, "natural=tree"));
    let summary = load(&sample).summary();
    let buildings = summary.buildings;
    assert_eq!((buildings.count, buildings.max_height_m, summary.trees.count), (1, 50.0, 1));
    assert!((buildings.footprint_m2 - 1600.0).abs() < 2.0, "{buildings:?}");
}

#[test]
fn the_sea_is_closed_along_the_box() {
    let island = |corner, side| square(corner, side).to_vec();
    let lagoon = |corner, side| square(corner, side).into_iter().rev().collect();
    let cases: [(Vec<[i32; 2]>, f64); 8] = [
        (vec![[-9000, 300], [9000, 300]], 30.0),
        (vec![[9000, 300], [-9000, 300]], 70.0),
        // An inlet from the south, and the corner of a large island.
        (vec![[-9000, -900], [400, -900], [400, 500], [600, 500], [600, -900], [9000, -900]], 10.0),
        (island([500, 500], 30_000), 75.0),
        (island([400, 400], 200), 96.0),
        // No coast is in the box.
        (island([-9000, -9000], 30_000), 0.0),
        (island([9000, -9000], 30_000), 100.0),
        (lagoon([-9000, -9000], 30_000), 100.0),
    ];
    for (coast, sea_ha) in cases {
        let mut sample = Sample::default();
        coast.windows(2).zip(1..).for_each(|(side, id)| _ = sample.way(id, side, COAST));
        let world = load(&sample);
        assert_eq!(hectares(&world, AreaKind::Sea), sea_ha, "{coast:?}");
        assert!(kinds(&world).iter().all(|&kind| kind == "nothing-to-draw"), "{coast:?}");
    }
}

#[test]
fn a_coast_that_ends_in_the_box_goes_on_as_it_headed() {
    let world = load(Sample::default().way(1, &[[-9000, 300], [300, 300], [700, 300]], COAST));
    assert_eq!(hectares(&world, AreaKind::Sea), 30.0);
}

#[test]
fn a_box_may_lie_across_180_degrees() {
    let text = osm("<node id='1' lon='179.9' lat='0'/><node id='2' lon='-179.9' lat='0'/>
        <node id='3' lon='-0.1' lat='0'/><node id='4' lon='0.1' lat='0'/>
        <way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='path'/></way>
        <way id='2'><nd ref='3'/><nd ref='4'/><tag k='highway' v='path'/></way>");
    let lake = r#"{"type":"Feature","properties":{"natural":"water"},"geometry":{"type":"Polygon",
        "coordinates":[[[179,0],[181,0],[181,1],[179,1]]]}}"#;
    for (bbox, steps) in [("179.999,-1,-179.998,0.001", 3.0), ("-180,-1,-179.998,0.001", 2.0)] {
        let length_m = try_load(&[&text], bbox).unwrap().summary().roads.length_m;
        assert!((length_m - steps * STEP_M).abs() < 0.01, "{bbox}: {length_m}");
    }
    let world = try_load(&[lake], "179.995,0.5,-179.995,0.51").unwrap();
    // 1113.2 m by 1105.7 m.
    assert_eq!(hectares(&world, AreaKind::Water), 123.1);
}

#[test]
fn a_box_around_everything_changes_nothing() {
    let mut sample = Sample::default();
    sample.way(1, &[[0, 500], [900, 600]], ROAD).way(2, &square([0, 700], 30), "building=yes");
    sample.way(3, &square([-100, -100], 2000), COAST).way(4, &square([0, 0], 99), "natural=wood");
    let whole = try_load(&[&sample.text()], "auto").unwrap();
    for bbox in ["-1,-1,1,1", "-180,-90,180,90"] {
        let cut = try_load(&[&sample.text()], bbox).unwrap();
        assert_eq!((&cut.network, &cut.city), (&whole.network, &whole.city), "{bbox}");
        let [cut_m2, whole_m2] = [&cut, &whole].map(|world| world.summary().areas.area_m2);
        assert!((cut_m2 - whole_m2).abs() < 10.0, "{bbox}: {cut_m2} and {whole_m2}");
    }
}

#[test]
fn the_order_of_a_long_file_and_old_versions_do_not_matter() {
    let filler = "<meta/>".repeat(70_000);
    let nodes = "<node id='2' lon='1' lat='0.001'/><node id='1' lon='-1' lat='0.001'/>";
    let way = |id, rest| {
        format!("<way id='{id}' {rest}><nd ref='1'/><nd ref='2'/><tag k='highway' v='path'/></way>")
    };
    let ways = way(1, "") + &way(2, "version='1'") + "<way id='2' version='2' visible='false'/>";
    let embedded = "<way id='1'><nd lon='-1' lat='0.001'/><nd lon='1' lat='0.001'/>\
                    <tag k='highway' v='path'/></way>";
    for body in [[nodes, &ways], [&ways, nodes], [embedded, ""]] {
        let world = try_load(&[&osm(&body.join(&filler))], &kilometre()).unwrap();
        assert_eq!(lengths_m(&world), [1000.0], "{body:?}");
    }
}

#[test]
fn a_way_finds_its_far_node_in_the_next_extract() {
    let way = "<way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='path'/></way>";
    let inside = osm(&format!("<node id='1' lon='0.001' lat='0.001'/>{way}"));
    let beside = osm(&format!("<node id='2' lon='-1' lat='0.001'/>{way}"));
    assert_eq!(lengths_m(&try_load(&[&beside, &inside], &kilometre()).unwrap()), [111.0]);
}

#[test]
fn a_gis_line_is_cut_and_keeps_the_class_that_its_whole_file_gives_it() {
    let text = r#"{"type":"LineString","coordinates":[[-1,0.001],[1,0.001]]}
        {"type":"Feature","properties":{"highway":"trunk"},
         "geometry":{"type":"LineString","coordinates":[[5,5],[6,6]]}}"#;
    let world = try_load(&[text], &kilometre()).unwrap();
    assert_eq!(lengths_m(&world), [1000.0]);
    assert_eq!(world.network.roads[0].class, crate::road_class::RoadClass::Residential);
}

#[test]
fn terrain_covers_the_box_and_must_reach_it() {
    let row = (0..=100).map(|height| format!("{height} ")).collect::<String>() + "\n";
    let head = "ncols 101\nnrows 101\nxllcenter -0.05\nyllcenter -0.05\ncellsize 0.001\n";
    let grid = head.to_owned() + &row.repeat(101);
    let terrain = try_load(&[&grid], &kilometre()).unwrap().terrain.unwrap();
    let [low, high] = terrain.corners_m();
    assert!((high - low).abs_diff_eq(DVec2::splat(1000.0), terrain.cell_m), "{low} {high}");
    assert!((terrain.height_at(DVec2::ZERO) - 54.5).abs() < 0.1);
    let message = try_load(&[&grid], "5,5,6,6").unwrap_err().to_string();
    assert!(message.contains("outside the bbox 5,5,6,6"), "{message}");
}

#[test]
fn a_city_model_keeps_the_objects_that_reach_into_the_box() {
    let roof = |first: u32| {
        let ring = [first, first + 1, first + 2];
        serde_json::json!({ "type": "Building",
            "geometry": [{ "type": "MultiSurface", "lod": "1", "boundaries": [[ring]] }] })
    };
    let model = serde_json::json!({ "type": "CityJSON", "version": "1.1",
        "metadata": { "referenceSystem": "EPSG:3857" },
        "CityObjects": { "near": roof(0), "far": roof(3) },
        "vertices": [[990, 50, 9], [1010, 50, 9], [990, 70, 9], [2000, 0, 9], [2020, 0, 9], [2000, 20, 9]] });
    let count = |bbox: &str| try_load(&[&model.to_string()], bbox).unwrap().city.buildings.len();
    assert_eq!([count("auto"), count(&kilometre()), count("5,5,6,6")], [2, 1, 0]);
}

#[test]
fn an_empty_box_and_a_generated_world_are_explained() {
    let text = Sample::default().way(1, &[[0, 0], [9, 9]], ROAD).text();
    let world = try_load(&[&text], "5,6,7,8").unwrap();
    assert!(world.warnings()[0].example.contains("within the bbox 5,6,7,8"));
    assert_eq!(world.summary().bounds, None);
    let message = load_paths(&["generated:10".into()], "5,6,7,8").unwrap_err().to_string();
    assert!(message.contains("cuts data files"), "{message}");
}

/// The slow way: the whole file is read, and only the map is cut.
fn cut_afterwards(document: osm::Document, bbox: &str) -> World {
    let mut scene = Scene::default();
    scene.set("bbox", bbox).unwrap();
    Contents { documents: vec![document], ..Contents::default() }.world(&scene)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn nothing_in_the_box_is_lost_while_reading(
        ways in prop::collection::vec(prop::array::uniform3([-4000..5000, -4000..5000]), 1..8),
    ) {
        let mut sample = Sample::default();
        for (&[a, b, c], id) in ways.iter().zip((0..).step_by(2)) {
            sample.way(id, &[a, b], ROAD).way(id + 1, &[b, c, a], "");
            sample.multipolygon(id, &[id, id + 1], &[], "natural=wood");
        }
        let (quick, slow) = (load(&sample), cut_afterwards(sample.read(), &kilometre()));
        prop_assert_eq!(lengths_m(&quick), lengths_m(&slow));
        prop_assert_eq!(hectares(&quick, AreaKind::Wood), hectares(&slow, AreaKind::Wood));
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn the_quarters_of_monaco_add_up_to_the_whole() {
    let path = Path::new(&std::env::var_os("VEDUTA_CORPUS").unwrap()).join("osm/monaco.osm.pbf");
    let measures = |world: World| {
        let summary = world.summary();
        glam::dvec3(summary.roads.length_m, summary.areas.area_m2, summary.areas.sea_m2)
    };
    let whole = measures(cut_afterwards(osm::read(&path).unwrap(), "7.415,43.728,7.431,43.742"));
    let quarters = [
        "7.415,43.728,7.42300005,43.73500005",
        "7.42300005,43.728,7.431,43.73500005",
        "7.415,43.73500005,7.42300005,43.742",
        "7.42300005,43.73500005,7.431,43.742",
    ];
    let quarter = |bbox| measures(load_paths(std::slice::from_ref(&path), bbox).unwrap());
    let sum: glam::DVec3 = quarters.into_iter().map(quarter).sum();
    assert!((sum / whole).abs_diff_eq(glam::DVec3::ONE, 1e-3), "{sum} and {whole}");
}

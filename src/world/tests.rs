use std::path::{Path, PathBuf};

use serde_json::json;

use super::*;
use crate::formats::osm;
use crate::road_class::RoadClass;

/// A thousandth of a degree along the equator.
const STEP_M: f64 = 111.319_490_793;

fn load(bodies: &[&str]) -> World {
    let folder = tempfile::tempdir().unwrap();
    let write = |(index, body)| {
        let path = folder.path().join(format!("{index}.data"));
        std::fs::write(&path, format!("<osm version='0.6'>{body}</osm>")).unwrap();
        path
    };
    World::from_files(&bodies.iter().enumerate().map(write).collect::<Vec<_>>()).unwrap()
}

fn node(id: i64, lon: f64, lat: f64) -> String {
    format!("<node id='{id}' lon='{lon}' lat='{lat}'/>")
}

/// Nodes on the equator, as many steps east as their id.
fn nodes(ids: &[i64]) -> String {
    ids.iter().map(|&id| node(id, id as f64 / 1e3, 0.0)).collect()
}

/// `tags` is `key=value`, separated by spaces.
fn way(id: i64, node_ids: &[i64], tags: &str) -> String {
    let refs: String = node_ids.iter().map(|id| format!("<nd ref='{id}'/>")).collect();
    let tags = tags.split(' ').filter_map(|tag| tag.split_once('='));
    let tags: String = tags.map(|(key, value)| format!("<tag k='{key}' v='{value}'/>")).collect();
    format!("<way id='{id}'>{refs}{tags}</way>")
}

fn tagged(tags: &str) -> World {
    load(&[&(nodes(&[1, 2]) + &way(1, &[1, 2], tags))])
}

fn kinds(world: &World) -> Vec<&str> {
    world.warnings().iter().map(|warning| warning.kind).collect()
}

#[track_caller]
fn assert_steps(world: &World, steps: f64) {
    let length_m = world.summary().roads.length_m;
    assert!((length_m - steps * STEP_M).abs() < 1e-4, "{} steps", length_m / STEP_M);
}

#[test]
fn tags_give_the_class() {
    use RoadClass::*;
    let cases = [
        ("highway=motorway_link", Motorway),
        ("highway=trunk", Trunk),
        ("highway=primary railway=tram", Primary),
        ("highway=secondary area=no", Secondary),
        ("highway=tertiary_link", Tertiary),
        ("highway=unclassified;tertiary", Tertiary),
        ("highway=living_street", Residential),
        ("highway=track", Service),
        ("highway=construction railway=subway", Rail),
        ("highway=steps", Path),
    ];
    for (tags, class) in cases {
        assert_eq!(tagged(tags).network.roads[0].class, class, "{tags}");
    }
    for tags in
        ["highway=proposed", "highway=pedestrian area=yes", "railway=abandoned", "building=no"]
    {
        assert_eq!(kinds(&tagged(tags)), ["nothing-to-draw"], "{tags}");
    }
    assert_eq!(tagged("highway=primry").warnings()[1].example, "way 1 (highway=primry)");
}

#[test]
fn tags_give_the_level_and_what_is_buried() {
    let cases = [
        ("", (0, false, false)),
        ("layer=+1", (1, false, false)),
        ("layer=1;2 bridge=viaduct", (2, true, false)),
        ("layer=-2", (-2, false, false)),
        ("layer=99", (5, false, false)),
        ("layer=0 bridge=yes", (0, true, false)),
        ("layer=high bridge=yes", (1, true, false)),
        ("bridge=no tunnel=no", (0, false, false)),
        ("tunnel=yes", (-1, false, true)),
        ("location=underground", (-1, false, true)),
        ("tunnel=building_passage", (0, false, false)),
    ];
    for (tags, expected) in cases {
        let world = tagged(&format!("highway=primary {tags}"));
        let road = &world.network.roads[0];
        assert_eq!((road.level, road.bridge, road.buried), expected, "{tags}");
        assert_eq!(kinds(&world) == ["bad-layer"], tags.contains("high"));
    }
}

#[test]
fn a_way_is_split_at_missing_nodes_and_counts_once() {
    let way = way(7, &[1, 2, 3, 4, 5, 6, 7, 8], "highway=primary name=A bridge=yes");
    let world = load(&[&(nodes(&[1, 2, 4, 6, 7, 8]) + &way)]);
    assert_eq!(
        world.network.roads.iter().map(|road| road.points.len()).collect::<Vec<_>>(),
        [2, 3]
    );
    assert_steps(&world, 3.0);
    let length_m = world.summary().roads.length_m;
    let mut classes = json!({});
    RoadClass::ALL.iter().for_each(|class| classes[class.name()] = json!({ "length_m": 0.0 }));
    classes["primary"]["length_m"] = length_m.into();
    let expected = json!({
        "format": 1,
        "bounds": [0.001, 0.0, 0.008, 0.0],
        "roads": { "segments": 3, "length_m": length_m, "ways": 1, "named": 1, "bridges": 1,
                   "tunnels": 0, "classes": classes },
        "buildings": { "count": 0, "max_height_m": 0.0, "footprint_m2": 0.0, "parts": 0,
                       "landmarks": 0, "blocks": 0, "triangles": 0, "textures": 0 },
        "areas": { "count": 0, "area_m2": 0.0, "sea_m2": 0.0 },
        "trees": { "count": 0 },
        "terrain": null,
        "warnings": [{ "kind": "missing-node", "count": 1, "example": "way 7" }],
    });
    assert_eq!(serde_json::to_value(world.summary()).unwrap(), expected);
    assert!(world.summary().to_string().contains("\n  primary            0.334 km\n"));
    assert_eq!(
        world.warnings()[0].to_string(),
        "ways were cut where their nodes are missing: way 7"
    );
}

#[test]
fn repeated_points_go_and_a_closed_way_stays_a_line() {
    let ways = way(1, &[1, 1, 9, 2, 3, 1], "highway=path") + &way(2, &[1, 9], "highway=path");
    let world = load(&[&(nodes(&[1, 2, 3]) + &node(9, 0.001, 0.0) + &ways)]);
    let [road] = &world.network.roads[..] else { panic!("{world:?}") };
    assert_eq!((road.points.len(), road.points[0]), (4, road.points[3]));
    assert_eq!(kinds(&world), ["short-way"]);
}

#[test]
fn the_order_of_a_file_does_not_matter() {
    let mut parts = [
        nodes(&[1, 2]),
        nodes(&[3]),
        way(1, &[1, 2], "highway=path"),
        way(2, &[2, 3], "railway=rail"),
    ];
    let sorted = load(&[&parts.concat()]).network;
    parts.reverse();
    assert_eq!(load(&[&parts.concat()]).network, sorted);
    assert_eq!(sorted.roads[0].points[1], sorted.roads[1].points[0]);
}

#[test]
fn neighbouring_extracts_complete_each_others_ways() {
    let way = way(1, &[1, 2, 3, 4], "highway=primary");
    let world = load(&[&(nodes(&[1, 2]) + &way), &(nodes(&[2, 3, 4]) + &way)]);
    assert_eq!((world.network.roads.len(), kinds(&world)), (1, vec![]));
    assert_steps(&world, 3.0);
    assert_eq!(world.credits, ["© OpenStreetMap contributors"]);
}

#[test]
fn files_that_reuse_ids_keep_their_own_roads() {
    let own = |[a, b]: [i64; 2], lon: f64| {
        node(a, lon, 0.0) + &node(b, lon + 0.001, 0.0) + &way(a, &[a, b], "highway=path")
    };
    let renumbered = load(&[&own([1, 2], 0.1), &own([1, 2], 0.2)]);
    assert_steps(&renumbered, 2.0);
    assert_eq!(kinds(&renumbered), ["reused-id"]);

    let shared = nodes(&[1, 2, 3]) + &way(1, &[1, 2, 3], "highway=primary");
    assert_steps(&load(&[&(own([-1, -2], 0.1) + &shared), &(own([-1, -2], 0.2) + &shared)]), 4.0);
}

#[test]
fn a_map_across_180_degrees_is_continuous() {
    let nodes = node(1, 179.999, 0.0) + &node(2, -179.998, 0.0);
    let world = load(&[&(nodes + &way(1, &[1, 2], "highway=primary"))]);
    assert_eq!(world.summary().bounds, Some([179.999, 0.0, -179.998, 0.0]));
    assert!((world.network.roads[0].points[1].x - 1.5 * STEP_M).abs() < 1e-4);
    assert_steps(&world, 3.0);
}

#[test]
fn a_stray_node_does_not_distort_the_map() {
    let world =
        load(&[&(nodes(&[1, 2]) + &node(3, 100.0, 60.0) + &way(1, &[1, 2], "highway=path"))]);
    let points = &world.network.roads[0].points;
    assert!((points[1] - points[0]).distance(DVec2::X * STEP_M) < 1e-4);
}

#[test]
fn an_empty_file_is_an_empty_world() {
    let world = load(&[""]);
    assert_eq!((kinds(&world), world.summary().bounds), (vec!["nothing-to-draw"], None));
    assert!(world.bulk_outline().is_empty());
}

#[test]
fn a_missing_file_or_a_folder_is_named() {
    for path in ["no-such.osm", "src"] {
        let message = World::from_files(&[path.into()]).unwrap_err().to_string();
        assert!(message.starts_with(&format!("{path}: ")), "{message}");
    }
}

fn outline_of(lines: impl IntoIterator<Item = [[f64; 2]; 2]>) -> Vec<[f64; 2]> {
    let template = &tagged("highway=path").network.roads[0];
    let road =
        |line: [[f64; 2]; 2]| Road { points: line.map(DVec2::from).into(), ..template.clone() };
    let network = Network { roads: lines.into_iter().map(road).collect() };
    let world = World::new(Projection::centered_on(DVec2::ZERO), network);
    world.bulk_outline().iter().map(|point| point.to_array()).collect()
}

#[test]
fn a_few_roads_are_framed_whole() {
    let lines = [[[0.0, 0.0], [9.0, 0.0]], [[1.0, 1.0], [2.0, 1.0]], [[0.0, 0.0], [0.0, 9e4]]];
    assert_eq!(outline_of(lines), [[0.0, 0.0], [9.0, 0.0], [0.0, 9e4]]);
    assert_eq!(outline_of([lines[0]]), lines[0]);
}

#[test]
fn a_compact_town_is_framed_whole_without_its_stragglers() {
    for side in [4, 7, 30, 100] {
        let streets = (0..side * side).map(|index| {
            let [x, y] = [index % side, index / side].map(f64::from);
            [[x, y], [x + 1.0, y]]
        });
        let outline = outline_of(streets.chain([[[0.0, 0.0], [-5e3, 7e3]]]));
        let side = f64::from(side);
        assert_eq!(outline, [[0.0, 0.0], [side, 0.0], [side, side - 1.0], [0.0, side - 1.0]]);
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn the_corpus_matches_its_manifest_and_its_bulk_is_framed() {
    let corpus = PathBuf::from(std::env::var_os("VEDUTA_CORPUS").unwrap());
    let manifest = std::fs::read_to_string(corpus.join("MANIFEST.tsv")).unwrap();
    let rows: Vec<_> = manifest.lines().filter(|row| row.starts_with("osm/")).collect();
    assert!(!rows.is_empty());
    for row in rows {
        let path = corpus.join(row.split('\t').next().unwrap());
        let count = |key: &str| -> usize {
            row.split([' ', '\t', ';'])
                .find_map(|field| field.strip_prefix(key)?.parse().ok())
                .unwrap()
        };
        let document = osm::read(&path).unwrap();
        let counts = [document.nodes.len(), document.ways.len(), document.relations.len()];
        assert_eq!(counts, ["nodes=", "ways=", "rels="].map(count), "{path:?}");

        let world = World::from_files(std::slice::from_ref(&path)).unwrap();
        // The manifest counts tagged ways and relations, also the buried and the broken; here,
        // parts without an outline are buildings too.
        let (buildings, tagged) = (world.summary().buildings, count("bld="));
        let slack = 3 + tagged / 25;
        assert!(buildings.count.abs_diff(tagged) <= slack, "{path:?}: {buildings:?}");
        assert!(buildings.landmarks <= 4 + tagged * 8 / 100, "{path:?}: {buildings:?}");
        if row.contains("manhattan") {
            assert!((buildings.max_height_m - count("max_h=") as f64).abs() < 1.0);
        }

        let outline = world.bulk_outline();
        let is_framed = |point: &&DVec2| {
            let mut edges = outline.iter().zip(outline.iter().cycle().skip(1));
            edges.all(|(a, b)| (b - a).perp_dot(*point - a) >= 0.0)
        };
        let points: Vec<_> = world.network.roads.iter().flat_map(|road| &road.points).collect();
        let framed = points.iter().copied().filter(is_framed).count();
        assert!(framed * 100 >= points.len() * 85, "{path:?}: {framed} of {}", points.len());
    }
}

#[test]
fn the_helsinki_sample_has_the_counts_that_osmium_gives() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("scenes/data/helsinki.osm.pbf");
    let document = osm::read(&path).unwrap();
    assert_eq!(
        [document.nodes.len(), document.ways.len(), document.relations.len()],
        [24260, 5130, 620]
    );
}

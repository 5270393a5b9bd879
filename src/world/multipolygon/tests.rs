use std::path::PathBuf;

use glam::DVec2;
use serde_json::Value;

use super::sample::{Sample, projection, square};
use super::*;
use crate::formats::osm;

const WOOD: &str = "natural=wood";

fn is_wanted(tags: &Tags) -> bool {
    ["natural", "landuse", "building", "area", "boundary"].iter().any(|key| tags.get(key).is_some())
}

/// Each area's origin and the square metres of its polygons, and the kinds of warning.
fn assemble(sample: &Sample) -> (Vec<(Origin, Vec<i64>)>, Vec<&'static str>) {
    let (documents, mut warnings) = ([sample.read()], Warnings::default());
    let measure = |area: OsmArea| {
        let mut sizes: Vec<_> = area.polygons.iter().map(|p| p.area_m2().round() as i64).collect();
        sizes.sort_unstable();
        (area.origin, sizes)
    };
    let areas = areas(&documents, &projection(), is_wanted, &mut warnings);
    let kinds = warnings.as_slice().iter().map(|warning| warning.kind).collect();
    (areas.into_iter().map(measure).collect(), kinds)
}

#[test]
fn pieces_join_in_any_direction_and_with_any_role() {
    let mut sample = Sample::default();
    sample.way(1, &[[0, 0], [10, 0]], "").way(2, &[[0, 10], [10, 10], [10, 0]], "");
    sample.way(3, &[[0, 0], [0, 10]], "").way(4, &square([2, 2], 6), "");
    sample.way(5, &square([4, 4], 2), "").multipolygon(1, &[4, 1, 1], &[3, 5, 2], WOOD);
    assert_eq!(assemble(&sample), (vec![(Origin::Relation(1), vec![4, 64])], vec![]));
}

#[test]
fn touching_holes_become_one_and_points_stay_exact() {
    let mut sample = Sample::default();
    sample.way(1, &square([0, 0], 10), "").way(2, &square([2, 2], 2), "");
    let documents =
        [sample.way(3, &square([4, 2], 2), "").multipolygon(1, &[1], &[2, 3], WOOD).read()];
    let areas = areas(&documents, &projection(), is_wanted, &mut Warnings::default());
    let polygon = &areas[0].polygons[0];
    assert_eq!((polygon.holes.len(), polygon.area_m2().round()), (1, 92.0));
    let nodes = documents[0].nodes.iter().map(|node| projection().project(node.position.lon_lat()));
    let nodes: Vec<_> = nodes.collect();
    assert!(polygon.rings().flatten().all(|point| nodes.contains(point)));
}

#[test]
fn tags_on_the_outer_way_give_one_area() {
    for relation_tags in ["", WOOD] {
        let mut sample = Sample::default();
        sample.way(1, &square([0, 0], 10), WOOD).way(2, &square([2, 2], 2), "natural=water");
        sample.multipolygon(1, &[1], &[2], relation_tags);
        let expected = [(Origin::Way(2), vec![4]), (Origin::Relation(1), vec![96])];
        assert_eq!(assemble(&sample).0, expected);
    }
}

#[test]
fn a_relation_of_another_kind_does_not_take_its_ways_tags() {
    let mut sample = Sample::default();
    sample.way(1, &square([0, 0], 10), "building=yes").multipolygon(1, &[1], &[], "amenity=school");
    assert_eq!(assemble(&sample).0, [(Origin::Way(1), vec![100])]);
}

#[test]
fn broken_areas_are_repaired_or_skipped_and_counted() {
    let mut sample = Sample::default();
    sample.way(1, &[[0, 0], [10, 10], [10, 0], [0, 10], [0, 0]], WOOD);
    sample.way(2, &[[0, 0], [10, 0], [0, 0]], WOOD);
    sample.way(3, &[[0, 0], [10, 0], [10, 10]], "").multipolygon(1, &[3], &[], WOOD);
    sample.lose([25, 25]).way(4, &square([20, 20], 5), WOOD);
    let kinds = vec!["crossed-area", "empty-area", "incomplete-area", "open-area"];
    assert_eq!(assemble(&sample), (vec![(Origin::Way(1), vec![25, 25])], kinds));
}

#[test]
fn a_hole_whose_outer_ring_is_missing_is_no_area() {
    let mut sample = Sample::default();
    sample.way(1, &square([0, 0], 10), "").way(2, &square([2, 2], 2), "");
    sample.way(3, &square([50, 0], 5), "").multipolygon(1, &[1, 99], &[2, 3], WOOD);
    assert_eq!(assemble(&sample), (vec![(Origin::Relation(1), vec![96])], vec!["incomplete-area"]));
}

#[test]
fn a_ring_of_a_hundred_thousand_nodes_in_shuffled_pieces_is_assembled() {
    const TEETH: i32 = 50_000;
    let mut points: Vec<_> = (0..=2 * TEETH).map(|x| [x, 100 + x % 2 * 10]).collect();
    points.extend([[2 * TEETH, 0], [0, 0], [0, 100]]);
    let mut sample = Sample::default();
    let count = points.len() as i64 - 1;
    for (index, side) in points.windows(2).enumerate() {
        sample.way(index as i64 * 7919 % count, side, "");
    }
    let (areas, kinds) = assemble(sample.multipolygon(1, &Vec::from_iter(0..count), &[], WOOD));
    assert!(kinds.is_empty() && (areas[0].1[0] as f64 / 105e5 - 1.0).abs() < 1e-3, "{areas:?}");
}

fn parse_wkt(wkt: &str, projection: &Projection) -> Vec<Polygon> {
    let point = |text: &str| {
        let (lon, lat) = text.trim_matches(['(', ')', ' ']).split_once(' ').unwrap();
        projection.project(DVec2::new(lon.parse().unwrap(), lat.parse().unwrap()))
    };
    let polygon = |text: &str| {
        let mut rings = text.split("),(").map(|ring| ring.split(',').skip(1).map(point).collect());
        Polygon::new(rings.next().unwrap(), rings.collect())
    };
    wkt.trim_start_matches("MULTIPOLYGON").split(")),((").map(polygon).collect()
}

/// The number of holes of each polygon, and all directed sides in units of 10⁻⁶ degrees, in a fixed
/// order. Points along a straight side do not count.
fn fingerprint(polygons: &[Polygon], projection: &Projection) -> (Vec<usize>, Vec<[i64; 4]>) {
    let mut holes: Vec<_> = polygons.iter().map(|polygon| polygon.holes.len()).collect();
    let mut sides = Vec::new();
    for ring in polygons.iter().flat_map(Polygon::rings) {
        let at = |i: usize| (projection.unproject(ring[i % ring.len()]) * 1e6).round().as_i64vec2();
        let turns = |&i: &usize| (at(i) - at(i - 1)).perp_dot(at(i + 1) - at(i)) != 0;
        let corners: Vec<_> = (1..=ring.len()).filter(turns).map(at).collect();
        let ends = corners.iter().zip(corners.iter().cycle().skip(1));
        sides.extend(ends.map(|(a, b)| [a.x, a.y, b.x, b.y]));
    }
    holes.sort_unstable();
    sides.sort_unstable();
    (holes, sides)
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn the_grid_of_osm_testdata_gives_the_expected_areas() {
    let grid = PathBuf::from(std::env::var_os("VEDUTA_CORPUS").unwrap()).join("osm-testdata/grid");
    let cases: Vec<Value> =
        serde_json::from_slice(&std::fs::read(grid.join("tests.json")).unwrap()).unwrap();
    let (mut valid_count, mut failures) = (0, Vec::new());
    for case in cases {
        let Some(expected) = case["areas"]["default"].as_array() else { continue };
        let id = case["test_id"].as_i64().unwrap();
        let documents = [osm::read(&grid.join(format!("{}/{id}/data.osm", id / 100))).unwrap()];
        let projection = Projection::centered_on(DVec2::new(8.0, 1.5));
        // The relations of these cases have no tag but the test's own.
        let wanted = |tags: &Tags| {
            is_wanted(tags) || matches!(id, 900..=905 | 913) && tags.get("type").is_some()
        };
        let mut warnings = Warnings::default();
        let found = areas(&documents, &projection, wanted, &mut warnings);
        if expected.iter().any(|area| area["wkt"] == "INVALID") {
            for polygon in found.iter().flat_map(|area| &area.polygons) {
                let points: Vec<_> = polygon.rings().flatten().copied().collect();
                let triangles = polygon.triangulate().into_iter().map(|corners| {
                    Polygon::new(corners.map(|at| points[at as usize]).to_vec(), vec![]).area_m2()
                });
                assert!((triangles.sum::<f64>() - polygon.area_m2()).abs() < 1.0, "case {id}");
            }
            assert!(!found.is_empty() || !warnings.as_slice().is_empty(), "case {id}");
            continue;
        }
        valid_count += 1;
        let is_found = |expected: &Value| {
            let origin =
                format!("{} {}", expected["from_type"].as_str().unwrap(), expected["from_id"]);
            let polygons = parse_wkt(expected["wkt"].as_str().unwrap(), &projection);
            let mut tags = expected["tags"].as_object().unwrap().iter();
            found.iter().find(|area| area.origin.to_string() == origin).is_some_and(|area| {
                fingerprint(&area.polygons, &projection) == fingerprint(&polygons, &projection)
                    && tags.all(|(key, value)| area.tags.get(key) == value.as_str())
            })
        };
        if found.len() != expected.len() || !expected.iter().all(is_found) {
            failures.push(id);
        }
    }
    assert!(valid_count >= 70 && failures.is_empty(), "{failures:?} of {valid_count}");
}

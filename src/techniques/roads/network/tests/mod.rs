pub(crate) mod samples;
mod stored;
mod trees;

use glam::{DVec2, dvec2};

use super::ends::{End, Meets, direction_code};
use super::*;
use crate::road_class::RoadClass::{Path, Primary, Residential};

const EAST: u8 = 0;
const NORTH: u8 = 64;
const WEST: u8 = 128;
const SOUTH: u8 = 192;

pub(crate) fn road(way_id: i64, class: RoadClass, points_m: &[[f64; 2]]) -> Road {
    let points = points_m.iter().copied().map(DVec2::from_array).collect();
    Road { way_id, ..Road::plain(class, points) }
}

struct Segment {
    nodes_m: [DVec2; 2],
    start_m: f64,
    ends: [End; 2],
}

fn unpack(roads: &[Road], way_id: i64) -> Vec<Segment> {
    let Packed { nodes, segments, index, .. } = pack(&Network { roads: roads.to_vec() });
    let segment = |words: UVec4| Segment {
        nodes_m: [0, 1]
            .map(|at| nodes[words.x as usize + at].as_dvec2() * index.fixed_point.unit_m),
        start_m: f32::from_bits(words.y).into(),
        ends: [End(words.z as u16), End((words.z >> 16) as u16)],
    };
    let road = index.roads.iter().find(|road| road.way_id == way_id).unwrap();
    road.segments.clone().map(|at| segment(segments[at as usize])).collect()
}

fn end_at(roads: &[Road], way_id: i64, node_m: DVec2) -> End {
    let mut ends =
        unpack(roads, way_id).into_iter().flat_map(|s| s.nodes_m.into_iter().zip(s.ends));
    ends.find(|(at_m, _)| *at_m == node_m).unwrap().1
}

#[test]
fn segments_are_grouped_in_the_order_of_drawing() {
    let line = |y: f64| [[0.0, y], [5.0, y], [9.0, y]];
    let roads = vec![
        Road { level: 1, ..road(1, Path, &line(1.0)) },
        road(2, Primary, &line(2.0)),
        road(3, Path, &line(3.0)),
        Road { buried: true, ..road(4, Primary, &line(4.0)) },
        road(5, Primary, &line(5.0)),
    ];
    let Packed { nodes, segments, index, .. } = pack(&Network { roads });
    assert_eq!((nodes.len(), index.segment_count()), (15, 10));
    let ways: Vec<_> = index.roads.iter().map(|road| road.way_id).collect();
    assert!(matches!(ways[..], [4, 3, 2, 5, 1] | [4, 3, 5, 2, 1]), "{ways:?}");
    let ranges: Vec<_> = index.categories.iter().map(|c| c.segments.clone()).collect();
    assert_eq!(ranges, [0..2, 2..4, 4..8, 8..10]);
    let categories: Vec<_> = segments.iter().map(|words| words.w & CATEGORY_MASK).collect();
    assert_eq!(categories, [0, 0, 1, 1, 2, 2, 2, 2, 3, 3]);
    // The shaders find a segment's road this way.
    assert!((0..).zip(&segments).all(|(at, words)| words.x - at == at / 2));
}

#[test]
fn nodes_keep_a_millimetre_far_from_the_origin() {
    let roads = [road(1, Primary, &[[-150_000.123_4, 7.0], [149_999.987_6, -90_000.555_5]])];
    for (found_m, true_m) in unpack(&roads, 1)[0].nodes_m.iter().zip(&roads[0].points) {
        assert!(found_m.distance(*true_m) < 5e-4);
    }
}

#[test]
fn lengths_run_on_through_a_reversed_way_and_past_another_class() {
    let roads = [
        road(1, Primary, &[[0.0, 0.0], [10.0, 0.0]]),
        road(2, Primary, &[[35.0, 0.0], [15.0, 0.0], [10.0, 0.0]]),
        road(3, Primary, &[[35.0, 0.0], [50.0, 0.0]]),
        road(4, Path, &[[10.0, 0.0], [10.0, 9.0]]),
    ];
    for segment in (1..=3).flat_map(|way| unpack(&roads, way)) {
        assert_eq!(segment.start_m, segment.nodes_m[0].x);
        assert!(segment.nodes_m[1].x > segment.nodes_m[0].x);
    }
}

#[test]
fn a_ring_of_ways_is_laid_out_once() {
    let roads = [
        road(1, Primary, &[[0.0, 0.0], [4.0, 0.0]]),
        road(2, Primary, &[[4.0, 3.0], [4.0, 0.0]]),
        road(3, Primary, &[[4.0, 3.0], [0.0, 0.0]]),
    ];
    assert_eq!([1, 2, 3].map(|way| unpack(&roads, way)[0].start_m), [0.0, 4.0, 7.0]);
}

#[test]
fn directions_go_round_in_256_steps() {
    let directions = [DVec2::X, DVec2::Y, -DVec2::X, -DVec2::Y, dvec2(1.0, 1.0), dvec2(1.0, -1e-9)];
    assert_eq!(directions.map(direction_code), [EAST, NORTH, WEST, SOUTH, 32, EAST]);
}

#[test]
fn an_end_packs_its_fields_and_rounds_its_offset_down() {
    assert_eq!(End::new(Meets::Road(Primary), 0xab, 0.0), End(0x0ab3));
    for offset_m in [0.3, 1.0, 2.5, 17.0, 139.0] {
        let code = End::new(Meets::NoRoad, 0, offset_m).0 >> 12;
        let decoded_m = (0.65 * f64::from(code) - 2.65).exp2();
        assert!(decoded_m <= offset_m && offset_m < 1.6 * decoded_m, "{offset_m}: {decoded_m}");
    }
}

#[test]
fn ends_know_what_they_meet() {
    let roads = [
        road(1, Residential, &[[-200.0, 0.0], [0.0, 0.0], [200.0, 0.0]]),
        road(2, Primary, &[[0.0, -200.0], [0.0, 0.0]]),
        Road { level: 1, ..road(3, Residential, &[[200.0, 0.0], [400.0, 0.0]]) },
    ];
    for (way, node_m, expected) in [
        (1, [0.0, 0.0], End::default()),
        (1, [-200.0, 0.0], End::new(Meets::NoRoad, WEST, 0.0)),
        (2, [0.0, -200.0], End::new(Meets::NoRoad, SOUTH, 0.0)),
        (2, [0.0, 0.0], End::new(Meets::Road(Residential), NORTH, 0.0)),
        (1, [200.0, 0.0], End::new(Meets::OtherLevel, EAST, 0.0)),
        (3, [200.0, 0.0], End::new(Meets::OtherLevel, WEST, 0.0)),
    ] {
        assert_eq!(end_at(&roads, way, node_m.into()), expected, "way {way} at {node_m:?}");
    }
}

#[test]
fn a_road_that_carries_on_or_merges_is_not_trimmed() {
    let through = road(1, Residential, &[[-200.0, 0.0], [0.0, 0.0], [200.0, 0.0]]);
    let crossing = [
        through.clone(),
        road(2, Primary, &[[0.0, -200.0], [0.0, 0.0]]),
        road(3, Primary, &[[0.0, 0.0], [0.0, 200.0]]),
    ];
    assert_eq!(end_at(&crossing, 2, DVec2::ZERO), End::default());
    let merging = [through, road(2, Primary, &[[-200.0, -20.0], [0.0, 0.0]])];
    assert_eq!(end_at(&merging, 2, DVec2::ZERO), End::default());
}

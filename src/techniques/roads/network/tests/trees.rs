use std::collections::HashMap;

use glam::{DVec2, Vec2, Vec3, dvec2};
use proptest::prelude::*;

use super::super::tree::{ALWAYS_INCLUDED, error_code};
use super::super::*;
use super::samples::{network, seeded, winding};
use crate::plane::distance_to_segment;

fn point_m(packed: &Packed, node: usize) -> DVec2 {
    packed.nodes[node].as_dvec2() * packed.index.fixed_point.unit_m
}

fn radius_m(record: UVec4) -> f32 {
    ((record.w >> 23) as f32 / 16.0 - 8.0).exp2()
}

/// The nodes at the ends of each segment that a record generates, and the record that splits it.
fn generated(packed: &Packed, at: usize) -> impl Iterator<Item = ([usize; 2], Option<usize>)> {
    let [start, end, left, right] = packed.links[at].to_le_bytes().map(usize::from);
    let node = packed.segments[at].x as usize;
    let before = ([node - start, node], (left > 0).then_some(at - left));
    let after = ([node, node + end], (right > 0).then_some(at + right));
    (start > 0).then_some(before).into_iter().chain([after])
}

/// The visible segments, or `None` unless they make one chain along each road. The threshold is a
/// function of a sphere.
fn chains(packed: &Packed, threshold_m: impl Fn(Vec2, f32) -> f32) -> Option<Vec<[usize; 2]>> {
    let is_included = |at: usize| {
        let record = packed.segments[at];
        let error_m = (error_code(record) as f32 / 32.0 - 12.0).exp2();
        error_code(record) == ALWAYS_INCLUDED
            || error_m > threshold_m(point_m(packed, record.x as usize).as_vec2(), radius_m(record))
    };
    let mut all = Vec::new();
    for (place, road) in packed.index.roads.iter().enumerate() {
        let records = road.segments.start as usize..road.segments.end as usize;
        let mut visible: Vec<_> = (records.clone().filter(|&at| is_included(at)))
            .flat_map(|at| generated(packed, at))
            .filter_map(|(ends, splitter)| (!splitter.is_some_and(is_included)).then_some(ends))
            .collect();
        visible.sort();
        let end = visible
            .iter()
            .try_fold(records.start + place, |at, &[from, to]| (from == at).then_some(to));
        all.extend((end? == records.end + place).then_some(visible)?);
    }
    Some(all)
}

fn largest_error_m(packed: &Packed, [from, to]: [usize; 2]) -> f64 {
    let [a, b] = [from, to].map(|node| point_m(packed, node));
    (from..to).map(|node| distance_to_segment(point_m(packed, node), [a, b])).fold(0.0, f64::max)
}

/// The textbook algorithm: adds the nodes that it keeps between two.
fn douglas_peucker(
    packed: &Packed,
    [from, to]: [usize; 2],
    tolerance_m: f64,
    kept: &mut Vec<usize>,
) {
    let [a, b] = [from, to].map(|node| point_m(packed, node));
    let errors_m =
        (from + 1..to).map(|node| (node, distance_to_segment(point_m(packed, node), [a, b])));
    if let Some((node, error_m)) = errors_m.max_by(|a, b| a.1.total_cmp(&b.1))
        && error_m > tolerance_m
    {
        kept.push(node);
        douglas_peucker(packed, [from, node], tolerance_m, kept);
        douglas_peucker(packed, [node, to], tolerance_m, kept);
    }
}

fn assert_nested(packed: &Packed) {
    let mut count = 0;
    for (at, &record) in packed.segments.iter().enumerate() {
        let distance_m =
            |node| point_m(packed, record.x as usize).distance(point_m(packed, node)) as f32;
        for (ends, splitter) in generated(packed, at) {
            count += 1;
            assert_eq!(splitter.is_none(), ends[1] - ends[0] == 1);
            let child = splitter.map(|at| packed.segments[at]);
            assert!(child.is_none_or(|child| error_code(child) < error_code(record)));
            if error_code(record) != ALWAYS_INCLUDED {
                let child_m =
                    child.map_or(0.0, |child| distance_m(child.x as usize) + radius_m(child));
                assert!(
                    ends.map(distance_m).into_iter().fold(child_m, f32::max) <= radius_m(record)
                );
            }
        }
    }
    assert_eq!(count, packed.index.attributed_count());
}

fn networks() -> impl Strategy<Value = (Network, f64)> {
    (-6.0..8.0f64, -300.0..300.0).prop_flat_map(|(log_step_m, east)| {
        (winding(dvec2(east, 0.0) * log_step_m.exp2(), log_step_m.exp2()), Just(log_step_m.exp2()))
    })
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn any_camera_and_lens_see_one_chain_within_the_tolerance(
        (network, step_m) in networks(),
        eye in (-9.0..9.0f32, -9.0..9.0f32, 0.0..4.0f32),
        lens in (-9.0..9.0f32, -9.0..9.0f32, 1.0..20.0f32, -4.0..4.0f32),
        log_tolerance in -9.0..0.0f32,
    ) {
        let (packed, step_m) = (pack(&network), step_m as f32);
        assert_nested(&packed);
        let near_m = network.roads[0].points[0].as_vec2();
        let eye_m = near_m.extend(0.0) + Vec3::from(eye) * step_m;
        let lens_m = near_m + Vec2::new(lens.0, lens.1) * step_m;
        let factor = |distance_m: f32| (lens.3 * (1.0 - distance_m / (lens.2 * step_m)).clamp(0.0, 1.0)).exp2();
        let threshold_m = |center_m: Vec2, radius_m: f32| {
            let depth_m = (eye_m.distance(center_m.extend(0.0)) - radius_m).max(0.0);
            let to_lens_m = lens_m.distance(center_m);
            log_tolerance.exp2() * depth_m * factor(to_lens_m - radius_m).min(factor(to_lens_m + radius_m))
        };
        for ends in chains(&packed, threshold_m).expect("one chain") {
            let [a, b] = ends.map(|node| point_m(&packed, node));
            let along = (0..=32).map(|step| a.lerp(b, f64::from(step) / 32.0).as_vec2());
            let least_m = along.map(|point_m| threshold_m(point_m, 0.0)).fold(f32::MAX, f32::min);
            prop_assert!(largest_error_m(&packed, ends) <= f64::from(least_m) * 1.0001);
        }
    }

    #[test]
    fn a_constant_threshold_keeps_shared_points_and_those_of_the_classic_algorithm(
        (network, step_m) in networks(),
        log_tolerance in -6.0..9.0f64,
    ) {
        let (packed, tolerance_m) = (pack(&network), log_tolerance.exp2() * step_m);
        let chains = chains(&packed, |_, _| tolerance_m as f32).expect("one chain");
        prop_assert!(chains.iter().all(|&ends| largest_error_m(&packed, ends) <= tolerance_m));

        let mut visits = HashMap::new();
        packed.nodes.iter().for_each(|node| *visits.entry(node).or_insert(0) += 1);
        let mut kept = Vec::new();
        for (place, road) in packed.index.roads.iter().enumerate() {
            let [first, last] = [road.segments.start, road.segments.end].map(|at| at as usize + place);
            let is_cut = |&node: &usize| node == first || node == last || visits[&packed.nodes[node]] > 1;
            let cuts: Vec<_> = (first..=last).filter(is_cut).collect();
            cuts.windows(2).for_each(|ends| douglas_peucker(&packed, [ends[0], ends[1]], tolerance_m, &mut kept));
            kept.extend(cuts);
        }
        prop_assert!(kept.iter().all(|node| chains.as_flattened().contains(node)));
    }

    #[test]
    fn clusters_bound_and_rank_their_records((network, _) in networks()) {
        let packed = pack(&network);
        prop_assert_eq!(packed.clusters.len(), 3 * packed.segments.len().div_ceil(128));
        for (cluster, records) in packed.segments.chunks(128).enumerate() {
            let spanned = (0..records.len())
                .flat_map(|place| generated(&packed, 128 * cluster + place))
                .flat_map(|([from, to], _)| &packed.nodes[from..=to]);
            let bounds = spanned.fold([IVec2::MAX, IVec2::MIN], |[a, b], &node| [a.min(node), b.max(node)]);
            prop_assert_eq!(bytemuck::cast::<_, [IVec2; 2]>(packed.clusters[3 * cluster]), bounds);

            let mut places: Vec<_> = records.iter().map(|record| record.w as usize >> 6 & 127).collect();
            let codes: Vec<_> = places.iter().map(|&place| error_code(records[place])).collect();
            prop_assert!(codes.is_sorted_by(|a, b| a >= b));
            for k in 0..8 {
                let value = packed.clusters[3 * cluster + 1][k / 2] >> (16 * (k % 2)) & 0xffff;
                prop_assert_eq!(value, codes.get(16 * k).map_or(0, |code| code + 1));
            }
            places.sort();
            prop_assert!(places.into_iter().eq(0..records.len()));
        }
    }
}

#[test]
fn a_peak_has_known_codes_and_links() {
    let packed = pack(&network([vec![dvec2(0.0, 0.0), dvec2(3.0, 4.0), dvec2(6.0, 0.0)]]));
    // 4 m is 2^(448 / 32 − 12), and 5 m is 2^(165.2 / 16 − 8).
    assert_eq!([packed.segments[0].w >> 13, packed.segments[1].w >> 13], [1023, 448 | 166 << 10]);
    assert_eq!(packed.links, [0x0100_0200, 0x0000_0101]);
    assert_eq!((packed.index.point_count(), packed.index.attributed_count()), (3, 3));
}

#[test]
fn a_straight_line_makes_a_balanced_tree() {
    let packed = pack(&network([(0..=128).map(|at| dvec2(3.0, 7.0) * f64::from(at)).collect()]));
    assert!((1..128usize).all(|at| error_code(packed.segments[at]) == at.trailing_zeros()));
}

#[test]
fn spirals_zigzags_and_continents_keep_their_bounds() {
    let line =
        |count: u32, point_m: fn(f64) -> DVec2| (0..count).map(f64::from).map(point_m).collect();
    for points_m in [
        line(30_000, |at| DVec2::from_angle(at) * (1.0 + at)),
        line(256, |at| dvec2(at, (at % 2.0 - 0.5) * at) * 50.0),
        line(40, |at| DVec2::from_angle(at) * 9e6),
        line(600, |at| dvec2(1e5 + at * 1e-6, 0.0)),
    ] {
        let packed = pack(&network([points_m]));
        assert_nested(&packed);
        for tolerance_m in [0.0, 30.0, 3e6] {
            let chains = chains(&packed, |_, _| tolerance_m).unwrap();
            assert!(
                chains.iter().all(|&ends| largest_error_m(&packed, ends) <= tolerance_m.into())
            );
        }
    }
}

#[test]
fn the_radii_of_equation_3_break_a_chain_that_nested_spheres_keep() {
    let points_m = [[0.0, 0.0], [10.0, 20.0], [30.0, 10.0], [12.0, 2.0], [40.0, 0.0]];
    let packed = pack(&network([points_m.map(DVec2::from_array).to_vec()]));
    let descendants = |at: usize| {
        let Links { start, end, .. } = Links::unpack(packed.links[at]);
        at + 1 - usize::from(start)..at + usize::from(end)
    };
    let reach_m = |at| {
        descendants(at)
            .map(|to| point_m(&packed, at).distance(point_m(&packed, to)))
            .fold(0.0, f64::max)
    };
    let published_m = |center_m: Vec2| {
        let at =
            points_m.iter().position(|point| DVec2::from(*point).as_vec2() == center_m).unwrap();
        descendants(at).map(reach_m).fold(0.0, f64::max) as f32
    };
    let eyes_m = (0..400).map(|at| Vec2::new((at % 20) as f32, (at / 20) as f32) * 6.0 - 60.0);
    let threshold_m =
        |eye_m: Vec2, center_m, radius_m: f32| 4.0 * (eye_m.distance(center_m) - radius_m).max(0.0);
    assert!(eyes_m.clone().all(|eye_m| {
        chains(&packed, |at_m, radius_m| threshold_m(eye_m, at_m, radius_m)).is_some()
    }));
    assert!(eyes_m.clone().any(|eye_m| {
        chains(&packed, |at_m, _| threshold_m(eye_m, at_m, published_m(at_m))).is_none()
    }));
}

#[test]
fn no_roads_give_empty_buffers() {
    let packed = pack(&Network::default());
    assert!(packed.nodes.is_empty() && packed.clusters.is_empty());
    assert_eq!(packed.index.attributed_count(), 0);
}

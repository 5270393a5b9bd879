use std::fs;

use glam::{DVec2, dvec2};
use proptest::prelude::*;

use super::capsule::Square;
use super::*;
use crate::cache::DiskCache;
use crate::plane::distance_to_segment;
use crate::techniques::roads::network::tests::samples::{large, network, seeded, winding};
use crate::techniques::roads::network::{self, Packed, pack};
use crate::world::Network;

fn index(packed: &Packed) -> SearchIndex {
    SearchIndex::prepare(packed, &DiskCache::default())
}

fn words(index: &SearchIndex) -> usize {
    index.roots.len() + 2 * index.quads.len() + index.references.len()
}

/// The references from the root to a point's leaf, found as a shader does.
fn search(index: &SearchIndex, point: IVec2) -> Vec<u32> {
    let local = (point - index.origin).as_uvec2();
    let cell = local >> index.shift;
    if cell.cmpge(index.size).any() {
        return Vec::new();
    }
    let (mut at, mut found) = (index.roots[(cell.y * index.size.x + cell.x) as usize], Vec::new());
    for level in 1..=9 {
        let [quad, next] = [at, at + 1].map(|at| index.quads[at as usize]);
        found.extend(&index.references[quad.y as usize..next.y as usize]);
        if quad.x == 0 {
            return found;
        }
        let half = (local >> (index.shift - level)) & 1;
        at = quad.x + half.x + 2 * half.y;
    }
    panic!("more than 8 levels below a root");
}

/// Compares with brute force, at points on the very edge of the margins.
fn assert_finds_all(packed: &Packed, index: &SearchIndex, probes: usize) {
    assert!(index.size.max_element() <= 1024 && index.shift >= 8);
    let (fixed_point, margin_m) = (packed.index.fixed_point, f64::from(index.margin_m));
    let in_metres = |node: IVec2| node.as_dvec2() * fixed_point.unit_m;
    let segments_m: Vec<_> = ((0..).zip(&index.attributed))
        .filter_map(|(slot, &words)| {
            Some((slot, attributed::ends(words, &packed.nodes)?.map(in_metres)))
        })
        .collect();
    for probe in 0..probes {
        let (_, [a, b]) = segments_m[probe * segments_m.len() / probes];
        let share = ((probe as f64 * 0.618).fract() * 1.4 - 0.2).clamp(0.0, 1.0);
        let point_m = a.lerp(b, share) + DVec2::from_angle(probe as f64) * margin_m * 0.9999;
        let mut found = search(index, fixed_point.encode(point_m));
        found.sort();
        assert!(found.is_sorted_by(|a, b| a < b), "a segment is found twice");
        assert!(found.iter().all(|&slot| index.attributed[slot as usize] != UVec2::ZERO));
        for &(slot, [a, b]) in &segments_m {
            let is_near = distance_to_segment(point_m, [a, b]) <= margin_m;
            assert!(!is_near || found.binary_search(&slot).is_ok(), "slot {slot} at {point_m}");
        }
    }
}

fn networks() -> impl Strategy<Value = Network> {
    let starts_m =
        prop_oneof![Just(DVec2::ZERO), Just(dvec2(150e3, -140e3)), Just(dvec2(-9e6, 4e6))];
    let long_m = prop::option::of((-3e5..3e5, -3e5..3e5));
    (starts_m, -9.0..8.0f64, long_m).prop_flat_map(|(start_m, log_step_m, long_m)| {
        winding(start_m, log_step_m.exp2()).prop_map(move |mut winding| {
            winding.roads.extend(
                network(long_m.map(|to_m| vec![start_m, start_m + DVec2::from(to_m)])).roads,
            );
            winding
        })
    })
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn every_segment_within_the_margin_is_found_once(network in networks()) {
        let packed = pack(&network);
        assert_finds_all(&packed, &index(&packed), 150);
    }

    #[test]
    fn the_slots_are_the_segments_that_the_trees_generate(network in networks()) {
        let packed = pack(&network);
        let mut generated = Vec::new();
        for (record, links) in packed.segments.iter().zip(&packed.links) {
            let ([start, end, left, right], node) = (links.to_le_bytes().map(u32::from), record.x);
            let category = (record.w & 63) << 24;
            let splitter = if left == 0 { 0 } else { start - left };
            generated.extend((start > 0).then_some([node - start, start | splitter << 8 | 1 << 16 | category]));
            generated.push([node, end | right << 8 | category]);
        }
        let slots = attributed::list(&packed.segments, &packed.links);
        for (record, &[original, baseline]) in packed.segments.iter().zip(slots.as_chunks().0) {
            prop_assert_eq!((original.x, original.y & 0xffff), (record.x, 1));
            prop_assert!(baseline == UVec2::ZERO || baseline.x + (baseline.y >> 8 & 255) == record.x);
        }
        let mut used: Vec<_> = slots.iter().map(UVec2::to_array).filter(|&slot| slot != [0; 2]).collect();
        used.sort();
        generated.sort();
        prop_assert_eq!(used, generated);
    }
}

#[test]
fn a_capsule_touches_a_square_exactly_when_its_radius_reaches() {
    let square = Square { center: DVec2::ZERO, half_side: 10.0 };
    for (ends, distance) in [
        ([[-50, 1], [50, 2]], 0.0),
        ([[-50, 13], [50, 13]], 3.0),
        ([[13, 14], [40, 14]], 5.0),
        ([[13, 14], [13, 14]], 5.0),
        ([[30, 0], [0, 30]], 50f64.sqrt()),
    ] {
        let touches = |radius| Capsule::new(ends.map(IVec2::from), radius).touches(square);
        assert!(
            touches(distance + 1e-6) && (distance == 0.0 || !touches(distance - 1e-6)),
            "{ends:?}"
        );
    }
}

#[test]
fn a_long_diagonal_is_only_in_the_cells_along_it() {
    let packed = pack(&network([vec![dvec2(-2e5, -1e5), dvec2(2e5, 1.937e5)]]));
    let index = index(&packed);
    assert_eq!(
        (f64::from(1 << index.shift) * packed.index.fixed_point.unit_m, index.margin_m),
        (1024.0, 4.0)
    );
    assert!(index.references.len() < index.size.element_sum() as usize + 20);
    assert_finds_all(&packed, &index, 5000);
}

/// Streets 30 m apart with a point every 10 m, and a road that leads far away.
fn town() -> Packed {
    let street = |y: i32| {
        (0..100).map(move |x| dvec2(10.0 * f64::from(x), 30.0 * f64::from(y) + f64::from(x).sin()))
    };
    pack(&network(
        (0..33).map(|y| street(y).collect()).chain([vec![DVec2::ZERO, dvec2(-3e4, 0.0)]]),
    ))
}

#[test]
fn a_point_in_a_town_meets_few_of_its_segments() {
    let (packed, middle_m) = (town(), dvec2(500.0, 480.0));
    let found = search(&index(&packed), packed.index.fixed_point.encode(middle_m));
    assert!(found.len() < packed.index.attributed_count() as usize / 25, "{}", found.len());
}

#[test]
fn a_tight_budget_is_kept_and_loses_no_segment() {
    let fan =
        pack(&network((0..200).map(|at| vec![DVec2::ZERO, DVec2::from_angle(at.into()) * 2e4])));
    for packed in [town(), fan] {
        let Packed { nodes, segments, links, .. } = &packed;
        let budget_words = words(&index(&packed)) * 3 / 4;
        let tight = SearchIndex::build_within(
            nodes,
            segments,
            links,
            packed.index.fixed_point,
            budget_words,
        );
        assert!(words(&tight) <= budget_words, "{} of {budget_words}", words(&tight));
        assert_finds_all(&packed, &tight, 100);
    }
}

#[test]
fn no_roads_give_one_empty_cell() {
    let index = index(&pack(&Network::default()));
    assert_eq!((index.size, index.roots, index.quads), (UVec2::ONE, vec![0], vec![UVec2::ZERO; 2]));
}

#[test]
fn a_large_index_is_read_back_and_rebuilt_when_damaged() {
    let folder = tempfile::tempdir().unwrap();
    let cache = DiskCache::in_folder(folder.path());
    let packed = network::prepare(&large(), &cache);
    let built = SearchIndex::prepare(&packed, &cache);
    // With nothing to build from, only the cache can give the index.
    let hollow = Packed { key: packed.key, ..pack(&Network::default()) };
    assert!(SearchIndex::prepare(&hollow, &cache) == built);

    for file in fs::read_dir(folder.path().join("prepared")).unwrap() {
        fs::write(file.unwrap().path(), b"something else").unwrap();
    }
    assert!(SearchIndex::prepare(&packed, &cache) == built);
    assert!(SearchIndex::prepare(&hollow, &cache) == built);
}

use glam::{DVec2, UVec2, dvec2};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::super::index::{BARE, IS_NODE, Index, MOST_LEAF_EDGES, STEP_SHIFT, TAG_BITS};
use super::{KINDS, area, random, square, stars, true_kind};
use crate::world::{Area, AreaKind};

/// Cells are 256 m wide, and a unit is a quarter of a millimetre.
const CORNERS_M: [DVec2; 2] = [dvec2(-131_072.0, -2048.0), dvec2(131_072.0, 2048.0)];
const MARGIN_M: f64 = 0.001;

/// The kind at a point, and how many records were read for it.
fn search(index: &Index, point_m: DVec2) -> (u32, usize) {
    let layout = &index.layout;
    let place = layout.place(point_m).as_uvec2();
    let (cell, place) = (place >> layout.cell_bits, place % (1 << layout.cell_bits));
    let mut word = index.cells[(cell.y * layout.cell_count.x + cell.x) as usize];
    let (mut at, mut reads) = ((word >> STEP_SHIFT) as usize, 0);
    while word & IS_NODE != 0 {
        reads += 1;
        let half: UVec2 = (place >> (layout.cell_bits - reads as u32)) & 1;
        word = index.records[at][(half.x + 2 * half.y) as usize];
        at += (word >> STEP_SHIFT) as usize;
    }
    let (point, mut is_inside) = (place.as_dvec2() + 0.5, false);
    for record in index.records[at..].iter().take_while(|_| word >> STEP_SHIFT != 0) {
        reads += 1;
        let (ends, tags) = ((record >> TAG_BITS).as_dvec4(), record % (1 << TAG_BITS));
        let (a, b) = (dvec2(ends.x, ends.y), dvec2(ends.z, ends.w));
        is_inside ^= (a.y..b.y).contains(&point.y) && (point - a).perp_dot(b - a) > 0.0;
        if tags.y == 1 && is_inside {
            return (tags.x, reads);
        } else if tags.z == 1 {
            break;
        }
    }
    (word % IS_NODE, reads)
}

/// Returns the most records that a search read.
#[track_caller]
fn check(index: &Index, areas: &[Area], points_m: impl Iterator<Item = DVec2>) -> usize {
    let known = points_m.filter_map(|at_m| Some((at_m, true_kind(areas, at_m, MARGIN_M)?)));
    let reads = known.map(|(point_m, kind)| {
        let (found, reads) = search(index, point_m);
        assert_eq!(found, kind, "at {point_m}");
        reads
    });
    reads.max().unwrap()
}

fn scattered(center_m: DVec2, reach_m: f64) -> impl Iterator<Item = DVec2> {
    let mut random = random(7);
    (0..400).map(move |_| center_m + dvec2(random(), random()) * reach_m)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn overlapping_polygons_of_any_size_are_found(seed: u64, size in 0.0..11.0) {
        let (center_m, reach_m) = (dvec2(120_000.0, 0.0), f64::exp2(size));
        let mut areas = vec![area(AreaKind::Sea, square(dvec2(-280_000.0, 0.0), 4e5), vec![])];
        areas.extend(stars(seed, 20, center_m, reach_m));
        let index = Index::new(&areas, CORNERS_M);
        let beside = areas[1..].iter().flat_map(|area| &area.polygons[0].outer);
        let beside = beside.map(|&corner_m| corner_m + dvec2(0.004, 0.0));
        let points_m = scattered(center_m, reach_m).chain(beside.filter(|at| at.y.abs() < 2048.0));
        prop_assert!(check(&index, &areas, points_m) <= 36);
    }

    /// The rings cross themselves, double back and share edges, too.
    #[test]
    fn corners_and_edges_may_lie_on_the_borders_of_cells(
        rings in prop::collection::vec(prop::collection::vec([-4..=4, -4..=4], 3..7), 1..8),
        step_m in prop::sample::select(vec![16.0, 128.0, 256.0]),
    ) {
        let corner_m = |&[x, y]: &[i32; 2]| dvec2(x.into(), y.into()) * step_m;
        let areas: Vec<_> = (rings.iter().zip(KINDS.iter().cycle()))
            .map(|(ring, &kind)| area(kind, ring.iter().map(corner_m).collect(), vec![]))
            .collect();
        let on_borders = scattered(DVec2::ZERO, 5.0)
            .flat_map(|at| [at, at.with_x(at.x.round()), at.with_y(at.y.round())]);
        check(&Index::new(&areas, CORNERS_M), &areas, on_borders.map(|at| at * step_m));
    }
}

#[test]
fn a_polygon_over_everything_leaves_no_edges() {
    let mut areas = stars(1, 10, DVec2::ZERO, 500.0);
    areas.push(area(AreaKind::Sea, square(DVec2::ZERO, 1e7), vec![]));
    let index = Index::new(&areas, CORNERS_M);
    assert!(index.cells.iter().all(|&word| word == AreaKind::Sea as u32));
    assert_eq!(index.records.len(), 1);
}

#[test]
fn a_long_coast_takes_few_reads_and_little_memory() {
    const CORNERS: u32 = 100_000;
    let radius_m = |angle: f64| 1500.0 + 200.0 * (90.0 * angle).sin();
    let angles = (0..CORNERS).map(|at| f64::from(at) * std::f64::consts::TAU / f64::from(CORNERS));
    let coast: Vec<_> = angles.map(|angle| DVec2::from_angle(angle) * radius_m(angle)).collect();
    let sea = area(AreaKind::Sea, square(DVec2::ZERO, 1e6), vec![coast.clone()]);
    let index = Index::new(&[sea], CORNERS_M);
    assert!(index.records.len() < 3 * CORNERS as usize, "{}", index.records.len());
    for &corner_m in coast.iter().step_by(37) {
        for (factor, kind) in [(0.9995, BARE), (1.0005, AreaKind::Sea as u32)] {
            let (found, reads) = search(&index, corner_m * factor);
            assert!(found == kind && reads <= 20, "{found} after {reads} reads at {corner_m}");
        }
    }
}

#[test]
fn edges_that_coincide_are_not_split_for_ever() {
    let ring = vec![dvec2(10.0, 20.0), dvec2(240.0, 70.0), dvec2(90.0, 230.0)];
    let stack = |count| -> Vec<_> {
        KINDS.iter().cycle().take(count).map(|&kind| area(kind, ring.clone(), vec![])).collect()
    };
    let index = Index::new(&stack(30), CORNERS_M);
    assert!(index.records.len() < 20 * 90, "{}", index.records.len());
    check(&index, &stack(30), scattered(DVec2::splat(128.0), 128.0));

    let index = Index::new(&stack(MOST_LEAF_EDGES + 1), CORNERS_M);
    let reads = scattered(DVec2::splat(128.0), 128.0).map(|at_m| search(&index, at_m).1);
    assert!(reads.max().unwrap() <= MOST_LEAF_EDGES + 20);
    assert_eq!(search(&index, dvec2(110.0, 110.0)).0, KINDS[0] as u32);
}

//! Networks for tests of what is built from them.

use glam::{DVec2, dvec2};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::road;
use crate::road_class::RoadClass;
use crate::world::{Network, Road};

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub(crate) fn network(lines_m: impl IntoIterator<Item = Vec<DVec2>>) -> Network {
    let road = |(at, points)| Road { points, ..road(at as i64, RoadClass::ALL[at % 3], &[]) };
    Network { roads: lines_m.into_iter().enumerate().map(road).collect() }
}

/// Winding roads from `start_m` on. Each leaves from a point of the one before, and some are closed.
pub(crate) fn winding(start_m: DVec2, step_m: f64) -> impl Strategy<Value = Network> {
    let step = || (-1.5..1.5f64, 0.05..2.0f64);
    let steps = prop_oneof![3 => prop::collection::vec(step(), 1..40), 1 => prop::collection::vec(step(), 250..700)];
    let line = (steps, any::<prop::sample::Index>(), prop::bool::weighted(0.2));
    prop::collection::vec(line, 1..6).prop_map(move |lines| {
        let (mut start_m, mut heading_rad) = (start_m, 0.0);
        network(lines.into_iter().map(|(steps, branch, is_closed)| {
            let mut points_m = vec![start_m];
            for (turn_rad, length) in steps {
                heading_rad += turn_rad;
                points_m.push(
                    points_m[points_m.len() - 1] + DVec2::from_angle(heading_rad) * length * step_m,
                );
            }
            points_m.extend(is_closed.then_some(start_m));
            start_m = *branch.get(&points_m);
            points_m
        }))
    })
}

/// Wavy roads of 100 points, side by side: just enough of them to be kept in the cache.
pub(crate) fn large() -> Network {
    let point_m = |x: f64, y: f64| dvec2(20.0 * x, 200.0 * y + 9.0 * (x + y).sin());
    network((0..2001).map(|y| (0..100).map(|x| point_m(x.into(), y.into())).collect()))
}

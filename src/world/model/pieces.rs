//! Finds the objects in triangles that a file does not divide, or divides by material.

use std::collections::HashMap;

use glam::{DVec2, DVec3};

use super::placement::Scale;
use super::shard::{self, Shard};
use crate::plane;
use crate::world::Polygon;
use crate::world::plan::{self, BoxIndex};

/// How far a balcony or a sign may be from the wall that it belongs to.
const REACH_M: f64 = 0.5;
/// A piece that covers less of its hull, such as a curved track, has nothing standing in it.
const COMPACT_SHARE: f64 = 0.5;

/// The distinct points, and those of each shard.
pub(super) fn weld(shards: &[Shard], grain_m: f64) -> (Vec<DVec3>, Vec<[u32; 3]>) {
    let (mut points, mut known) = (Vec::new(), HashMap::new());
    let mut number = |point: DVec3| {
        *known.entry((point / grain_m).round().as_i64vec3()).or_insert_with(|| {
            points.push(point);
            points.len() as u32 - 1
        })
    };
    let corners = shards.iter().map(|shard| shard.points.map(&mut number)).collect();
    (points, corners)
}

/// The sets of shards that hang together by their corners.
pub(super) fn connected(shards: Vec<Shard>, grain_m: f64) -> Vec<Vec<Shard>> {
    let (points, corners) = weld(&shards, grain_m);
    let mut leaders: Vec<usize> = (0..points.len()).collect();
    let leader = |leaders: &mut [usize], point: u32| {
        let mut at = point as usize;
        while leaders[at] != at {
            leaders[at] = leaders[leaders[at]];
            at = leaders[at];
        }
        at
    };
    for triangle in &corners {
        let found = triangle.map(|point| leader(&mut leaders, point));
        found.iter().for_each(|&at| leaders[at] = found[0]);
    }
    let (mut pieces, mut places) = (Vec::<Vec<Shard>>::new(), HashMap::new());
    for (shard, [first, ..]) in shards.into_iter().zip(corners) {
        let place = *places.entry(leader(&mut leaders, first)).or_insert(pieces.len());
        pieces.resize_with(pieces.len().max(place + 1), Vec::new);
        pieces[place].push(shard);
    }
    pieces
}

/// For each piece, the one that it belongs to, which may be itself: the widest that it stands in,
/// on or under. `suits` is asked of a host and a guest.
pub(super) fn hosts(
    pieces: &[&[Shard]],
    scale: Scale,
    suits: impl Fn(usize, usize) -> bool,
) -> Vec<usize> {
    let reach_m = REACH_M * scale.metre_m;
    let outlines: Vec<_> = pieces.iter().map(|piece| Outline::of(piece)).collect();
    let index = BoxIndex::new(outlines.iter().map(|outline| [outline.middle_m; 2]));
    let mut order: Vec<_> = (0..pieces.len()).collect();
    order.sort_by(|&a, &b| outlines[b].covered_m2.total_cmp(&outlines[a].covered_m2));
    let mut hosts = vec![None; pieces.len()];
    for host in order {
        if hosts[host].is_some() {
            continue;
        }
        hosts[host] = Some(host);
        let Outline { hull, covered_m2, .. } = &outlines[host];
        if *covered_m2 < COMPACT_SHARE * hull.area_m2() - reach_m * reach_m {
            continue;
        }
        for guest in index.near(plane::bounds(&hull.outer), reach_m) {
            let middle_m = outlines[guest].middle_m;
            let is_beside = |side| plane::distance_to_segment(middle_m, side) < reach_m;
            let is_within = || plan::contains(hull, middle_m) || plan::sides(hull).any(is_beside);
            if hosts[guest].is_none() && suits(host, guest) && is_within() {
                hosts[guest] = Some(host);
            }
        }
    }
    hosts.into_iter().flatten().collect()
}

pub(super) struct Outline {
    pub hull: Polygon,
    pub middle_m: DVec2,
    /// About the area that is seen from above.
    pub covered_m2: f64,
}

impl Outline {
    pub fn of(shards: &[Shard]) -> Self {
        let hull = Polygon { outer: shard::hull(shards), holes: Vec::new() };
        let [low_m, high_m] = plane::bounds(&hull.outer);
        let facing = |sign: f64| shards.iter().map(|it| (sign * it.area().z).max(0.0)).sum::<f64>();
        let covered_m2 = facing(1.0).max(facing(-1.0)).min(hull.area_m2());
        Self { hull, middle_m: low_m.midpoint(high_m), covered_m2 }
    }
}

//! Flat road networks with an exact number of nodes and ways: the streets of a country's capital,
//! with points taken out or put in.

use std::collections::HashMap;

use glam::DVec2;

use super::atlas::Atlas;
use super::grow;
use crate::error::{Error, Result};
use crate::world::{Cover, Network, Projection, Road, World};

/// About that of OpenStreetMap's streets in a city.
const NODES_PER_WAY: usize = 6;
/// Roads are cut this many times as far from the centre as the last of them begins.
const RIM: f64 = 1.05;
/// A guess at the points of a country's road, which is doubled until there are roads enough.
const POINTS_PER_ROAD: usize = 16;

pub(in crate::world) fn world(nodes: u32, ways: Option<u64>, seed: u64) -> Result<World> {
    let nodes = nodes as usize;
    let ways = ways.map_or(nodes / NODES_PER_WAY, |ways| ways as usize);
    let roads = with_nodes(nearest_roads(ways, seed), nodes).map_err(|fewest| {
        Error::usage(format!("`network:{nodes}`: these {ways} ways need at least {fewest} nodes"))
    })?;
    let projection = Projection::centered_on(DVec2::ZERO);
    Ok(World::from_parts(projection, Network { roads }, Vec::new(), Cover::default()))
}

fn nearest_roads(count: usize, seed: u64) -> Vec<Road> {
    let atlas = Atlas::new(seed);
    // A country grows by whole cells, so more is made than is kept, to have a round outline.
    let (enough, mut points) = (2 * count + 4000, POINTS_PER_ROAD * (count + 2000));
    let mut roads = Vec::new();
    while roads.len() < enough {
        points *= 2;
        roads = grow(&atlas, points).0.roads;
    }
    roads.sort_by_cached_key(|road| nearest(road).1.to_bits());
    roads.truncate(count);
    let radius_m = RIM * roads.last().map_or(0.0, |road| nearest(road).1);
    roads.iter_mut().for_each(|road| cut_to(road, radius_m));
    roads.sort_by_key(|road| road.way_id);
    roads
}

/// The index of the point that is nearest to the centre, and its distance.
fn nearest(road: &Road) -> (usize, f64) {
    let distances_m = road.points.iter().map(|point| point.length()).enumerate();
    distances_m.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}

/// Keeps the stretch round its nearest point, up to the first point past the radius on each side.
fn cut_to(road: &mut Road, radius_m: f64) {
    let (at, is_out) = (nearest(road).0, |point: &DVec2| point.length() > radius_m);
    let start = road.points[..at].iter().rposition(is_out).unwrap_or(0);
    let end = road.points[at + 1..].iter().position(is_out).map(|steps| at + steps + 2);
    road.points = road.points[start..end.unwrap_or(road.points.len())].to_vec();
}

fn key(point: DVec2) -> [u64; 2] {
    point.to_array().map(f64::to_bits)
}

/// Ends and junctions stay. The error is their number, if that is more than `nodes`.
fn with_nodes(mut roads: Vec<Road>, nodes: usize) -> std::result::Result<Vec<Road>, usize> {
    let mut uses = HashMap::new();
    for Road { points, .. } in &roads {
        let ends = [points[0], points[points.len() - 1]];
        points.iter().chain(&ends).for_each(|&it| *uses.entry(key(it)).or_insert(0) += 1);
    }
    let fixed = uses.values().filter(|&&count| count > 1).count();
    let free = nodes.checked_sub(fixed).ok_or(fixed)?;
    let is_fixed = |point: &DVec2| uses[&key(*point)] > 1;

    // The free nodes are spread evenly along all the roads, half a step in from each end.
    let steps = || roads.iter().flat_map(|road| road.points.windows(2));
    let step_m = steps().map(|it| it[0].distance(it[1])).sum::<f64>() / free as f64;
    let (mut placed, mut passed_m) = (0, 0.0);
    for road in &mut roads {
        let mut points = vec![road.points[0]];
        for pair in road.points.windows(2) {
            let length_m = pair[0].distance(pair[1]);
            let due_m = |placed: usize| (placed as f64 + 0.5) * step_m - passed_m;
            while placed < free && due_m(placed) < length_m {
                points.push(pair[0].lerp(pair[1], due_m(placed) / length_m));
                placed += 1;
            }
            points.extend(Some(pair[1]).filter(is_fixed));
            passed_m += length_m;
        }
        points.dedup();
        road.points = points;
    }
    roads.retain(|road| road.points.len() > 1);
    Ok(roads)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn a_network_has_just_the_nodes_and_ways_that_are_asked_for() {
        for (nodes, ways, due_ways) in [(2004, Some(263), 263), (600, None, 100), (500, Some(2), 2)]
        {
            let roads = world(nodes, ways, 0).unwrap().network.roads;
            let points: HashSet<_> =
                roads.iter().flat_map(|it| &it.points).map(|&it| key(it)).collect();
            assert_eq!((points.len(), roads.len()), (nodes as usize, due_ways));
        }
    }

    #[test]
    fn too_few_nodes_for_the_junctions_are_refused_with_the_fewest_that_do() {
        let message = world(10, Some(200), 0).unwrap_err().to_string();
        let fewest = message.split(' ').rev().nth(1).unwrap().parse().unwrap();
        assert!(world(fewest - 1, Some(200), 0).is_err());
        assert!(world(fewest, Some(200), 0).is_ok());
    }
}

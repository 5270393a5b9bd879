//! The shortest way along the roads between two places.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::ops::Range;

use glam::DVec2;
use rayon::prelude::*;

use crate::plane::{distance_to_segment, nearest_on};
use crate::road_class::RoadClass;
use crate::sets::Sets;
use crate::techniques::roads::network::Packed;

/// A place further than this from the roads is a mistake.
pub(super) const FARTHEST_M: f64 = 1000.0;

#[derive(Debug, PartialEq)]
pub(super) enum NoWay {
    /// The first place (0) or the second has no road near it.
    OffRoad(usize),
    Unconnected,
}

/// How the nodes of a network's roads join. Railways are left out.
pub(super) struct Graph {
    /// Each road's nodes, and the part of the network that it is connected to.
    roads: Vec<(Range<u32>, u32)>,
    /// For each node, the next one at the same place, round a ring.
    twins: Vec<u32>,
    /// For each node, whether a segment runs on from it to the next.
    runs_on: Vec<bool>,
}

/// The point of a segment that is nearest to a place.
#[derive(Clone, Copy)]
struct Access {
    node: u32,
    point_m: DVec2,
    away_m: f64,
}

fn point_m(network: &Packed, node: u32) -> DVec2 {
    network.nodes[node as usize].as_dvec2() * network.index.fixed_point.unit_m
}

impl Graph {
    pub fn new(network: &Packed) -> Self {
        puffin::profile_function!();
        // Each road has one more node than it has segments.
        let roads =
            network.index.roads.iter().zip(0..).filter(|(road, _)| road.class != RoadClass::Rail);
        let roads: Vec<_> =
            roads.map(|(road, at)| road.segments.start + at..road.segments.end + at + 1).collect();
        let mut sorted: Vec<u32> = roads.iter().cloned().flatten().collect();
        let place = |node: &u32| network.nodes[*node as usize].to_array();
        sorted.par_sort_unstable_by_key(|node| (place(node), *node));

        let mut twins: Vec<u32> = (0..network.nodes.len() as u32).collect();
        let mut parts = Sets::new(roads.len());
        let road_of = |node: u32| roads.partition_point(|road| road.end <= node);
        for ring in sorted.chunk_by(|a, b| place(a) == place(b)).filter(|ring| ring.len() > 1) {
            for (&node, &next) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                twins[node as usize] = next;
                parts.join(road_of(node), road_of(next));
            }
        }
        let mut runs_on = vec![false; twins.len()];
        roads
            .iter()
            .for_each(|road| runs_on[road.start as usize..road.end as usize - 1].fill(true));
        let roads =
            roads.into_iter().zip(0..).map(|(nodes, at)| (nodes, parts.root(at) as u32)).collect();
        Self { roads, twins, runs_on }
    }

    /// From the point of the roads that is nearest to one place, to that nearest to the other. Both
    /// are on one connected part, so a stray footpath beside a place is passed over.
    pub fn shortest(&self, network: &Packed, places_m: [DVec2; 2]) -> Result<Vec<DVec2>, NoWay> {
        puffin::profile_function!();
        let [starts, ends] = places_m.map(|place_m| self.accesses(network, place_m));
        if let Some(place) = [&starts, &ends].iter().position(|accesses| accesses.is_empty()) {
            return Err(NoWay::OffRoad(place));
        }
        let pairs = starts.iter().filter_map(|(part, start)| Some((*start, *ends.get(part)?)));
        let cost =
            |(start, end): &(Access, Access)| ((start.away_m + end.away_m).to_bits(), start.node);
        let (start, end) = pairs.min_by_key(cost).ok_or(NoWay::Unconnected)?;
        let between =
            if start.node == end.node { Vec::new() } else { self.search(network, start, end) };
        let mut points_m: Vec<_> =
            [start.point_m].into_iter().chain(between).chain([end.point_m]).collect();
        points_m.dedup();
        Ok(points_m)
    }

    /// For each connected part near a place, its nearest point.
    fn accesses(&self, network: &Packed, place_m: DVec2) -> HashMap<u32, Access> {
        let mut nearest = HashMap::<u32, Access>::new();
        for (nodes, part) in &self.roads {
            for node in nodes.start..nodes.end - 1 {
                let (a, b) = (point_m(network, node), point_m(network, node + 1));
                let away_m = distance_to_segment(place_m, [a, b]);
                if away_m <= FARTHEST_M
                    && nearest.get(part).is_none_or(|known| away_m < known.away_m)
                {
                    nearest.insert(
                        *part,
                        Access { node, point_m: nearest_on([a, b], place_m), away_m },
                    );
                }
            }
        }
        nearest
    }

    /// The nodes between two points on different segments of one part, by A*.
    fn search(&self, network: &Packed, start: Access, end: Access) -> Vec<DVec2> {
        let at = |node: u32| point_m(network, node);
        // Lengths are never negative, so their bits sort as they do.
        let entry = |length_m: f64, node: u32, before: Option<u32>| {
            Reverse((
                (length_m + at(node).distance(end.point_m)).to_bits(),
                length_m.to_bits(),
                node,
                before,
            ))
        };
        let firsts = [start.node, start.node + 1];
        let mut open: BinaryHeap<_> =
            firsts.map(|node| entry(start.point_m.distance(at(node)), node, None)).into();
        let mut befores = HashMap::new();
        while let Some(Reverse((_, length_bits, node, before))) = open.pop() {
            if befores.contains_key(&node) {
                continue;
            }
            befores.insert(node, before);
            // From here the estimate is exact, so nothing that is still open can be shorter.
            if node == end.node || node == end.node + 1 {
                let way = std::iter::successors(Some(node), |node| befores[node]);
                return way.map(at).collect::<Vec<_>>().into_iter().rev().collect();
            }
            let back = node.checked_sub(1).filter(|&back| self.runs_on[back as usize]);
            let on = self.runs_on[node as usize].then_some(node + 1);
            for next in [back, on, Some(self.twins[node as usize])].into_iter().flatten() {
                if !befores.contains_key(&next) {
                    open.push(entry(
                        f64::from_bits(length_bits) + at(node).distance(at(next)),
                        next,
                        Some(node),
                    ));
                }
            }
        }
        unreachable!("both segments are in one connected part")
    }
}

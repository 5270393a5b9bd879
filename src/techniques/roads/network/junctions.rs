//! Where roads meet, and which road runs on into which.

use glam::DVec2;
use rayon::prelude::*;

use super::points::Points;
use crate::road_class::RoadClass;
use crate::world::Road;

/// A segment, seen from one of its nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Arm {
    pub road: usize,
    pub node: usize,
    /// Whether it leads to the road's next node, not the one before.
    pub is_forward: bool,
}

impl Arm {
    pub fn far_node(self) -> usize {
        if self.is_forward { self.node + 1 } else { self.node - 1 }
    }
}

/// How a road lies in the chain of roads that it is part of.
#[derive(Clone, Copy, Debug)]
pub(super) struct Course {
    pub start_m: f64,
    pub is_reversed: bool,
}

/// A road's passing through a place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Visit {
    place: [u64; 2],
    road: u32,
    node: u32,
    is_last: bool,
}

impl Visit {
    fn is_end(self) -> bool {
        self.node == 0 || self.is_last
    }

    fn arms(self) -> impl Iterator<Item = Arm> {
        let arm =
            |is_forward| Arm { road: self.road as usize, node: self.node as usize, is_forward };
        (self.node > 0).then(|| arm(false)).into_iter().chain((!self.is_last).then(|| arm(true)))
    }
}

pub(super) struct Junctions<'a> {
    pub roads: &'a [Road],
    /// Node by node.
    arms: Vec<Arm>,
    /// Where each node's arms start, and then where the last one's end.
    starts: Vec<usize>,
    /// For each road's first and last node, the one other road of its class that ends there.
    sequels: Vec<[Option<Arm>; 2]>,
}

impl<'a> Junctions<'a> {
    pub fn of(roads: &'a [Road], points: &Points) -> Self {
        puffin::profile_function!();
        let visits = visits(roads, points);
        let mut nodes: Vec<_> = (visits.par_chunk_by(|a, b| a.place == b.place))
            .filter_map(|visits| {
                let first_end = visits.iter().find(|visit| visit.is_end())?;
                Some(((first_end.road, first_end.node), visits))
            })
            .collect();
        // In the roads' order, in which their points lie in memory.
        nodes.par_sort_unstable_by_key(|&(first_end, _)| first_end);

        let (mut arms, mut starts) = (Vec::new(), vec![0]);
        let mut sequels = vec![[None; 2]; roads.len()];
        let classes: Vec<_> = roads.iter().map(|road| road.class).collect();
        for (_, visits) in nodes {
            let start = arms.len();
            arms.extend(visits.iter().flat_map(|visit| visit.arms()));
            starts.push(arms.len());
            for class in RoadClass::ALL {
                let mut peers = arms[start..].iter().filter(|arm| classes[arm.road] == class);
                if let (Some(&a), Some(&b), None) = (peers.next(), peers.next(), peers.next())
                    && a.road != b.road
                {
                    sequels[a.road][usize::from(!a.is_forward)] = Some(b);
                    sequels[b.road][usize::from(!b.is_forward)] = Some(a);
                }
            }
        }
        Self { roads, arms, starts, sequels }
    }

    /// For each node at which some road ends, every arm that leaves it. Their number is the
    /// paper's grade of the node.
    pub fn nodes(&self) -> impl ParallelIterator<Item = &[Arm]> {
        self.starts.par_windows(2).map(|pair| &self.arms[pair[0]..pair[1]])
    }

    pub fn start_m(&self, arm: Arm) -> DVec2 {
        self.roads[arm.road].points[arm.node]
    }

    pub fn span_m(&self, arm: Arm) -> DVec2 {
        self.roads[arm.road].points[arm.far_node()] - self.start_m(arm)
    }

    /// The segment that carries on from the far node of this one.
    pub fn after(&self, arm: Arm) -> Option<Arm> {
        let node = arm.far_node();
        if node == 0 || node + 1 == self.roads[arm.road].points.len() {
            return self.sequels[arm.road][usize::from(arm.is_forward)];
        }
        Some(Arm { node, ..arm })
    }

    /// Lays the roads end to end, so that dashes run on where a street is split into ways.
    pub fn courses(&self) -> Vec<Course> {
        puffin::profile_function!();
        let length_m =
            |road: &Road| road.points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
        let lengths_m: Vec<f64> = self.roads.par_iter().map(length_m).collect();
        let mut courses = vec![None; self.roads.len()];
        let open_end =
            |road: usize| Some((road, self.sequels[road].iter().position(Option::is_none)? == 1));
        let chains = (0..self.roads.len()).filter_map(open_end);
        let rings = (0..self.roads.len()).map(|road| (road, false));
        for first in chains.chain(rings) {
            let (mut next, mut start_m) = (Some(first), 0.0);
            while let Some((road, is_reversed)) = next.filter(|&(road, _)| courses[road].is_none())
            {
                courses[road] = Some(Course { start_m, is_reversed });
                start_m += lengths_m[road];
                next = self.sequels[road][usize::from(!is_reversed)]
                    .map(|arm| (arm.road, !arm.is_forward));
            }
        }
        courses.into_iter().flatten().collect()
    }
}

/// The roads' ends and shared points, sorted by place.
fn visits(roads: &[Road], points: &Points) -> Vec<Visit> {
    let mut visits: Vec<_> = (roads.par_iter().enumerate())
        .flat_map_iter(|(road, Road { points: points_m, .. })| {
            let last = points_m.len() - 1;
            let may_meet =
                move |&node: &usize| node == 0 || node == last || points.is_shared(road, node);
            (0..=last).filter(may_meet).map(move |node| Visit {
                // Adding zero makes the two zeros one.
                place: (points_m[node] + 0.0).to_array().map(f64::to_bits),
                road: road as u32,
                node: node as u32,
                is_last: node == last,
            })
        })
        .collect();
    visits.par_sort_unstable();
    visits
}

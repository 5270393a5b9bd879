//! Where roads meet, and which road runs on into which.

use std::collections::HashMap;

use glam::DVec2;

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

pub(super) struct Junctions<'a> {
    pub roads: &'a [Road],
    /// For each node at which some road ends, every arm that leaves it. Their number is the
    /// paper's grade of the node.
    pub arms: Vec<Vec<Arm>>,
    /// For each road's first and last node, the one other road of its class that ends there.
    sequels: Vec<[Option<Arm>; 2]>,
}

impl<'a> Junctions<'a> {
    pub fn of(roads: &'a [Road]) -> Self {
        puffin::profile_function!();
        // Adding zero makes the two zeros one.
        let key = |point: &DVec2| (*point + 0.0).to_array().map(f64::to_bits);
        let mut places = HashMap::new();
        for point in
            roads.iter().flat_map(|road| road.points.first().into_iter().chain(road.points.last()))
        {
            let next = places.len();
            places.entry(key(point)).or_insert(next);
        }
        let mut arms = vec![Vec::new(); places.len()];
        for (road, Road { points, .. }) in roads.iter().enumerate() {
            for (node, point) in points.iter().enumerate() {
                let Some(&place) = places.get(&key(point)) else { continue };
                arms[place].extend((node > 0).then_some(Arm { road, node, is_forward: false }));
                arms[place].extend((node + 1 < points.len()).then_some(Arm {
                    road,
                    node,
                    is_forward: true,
                }));
            }
        }
        let mut sequels = vec![[None; 2]; roads.len()];
        for arms in &arms {
            for arm in arms {
                let mut peers = arms.iter().filter(|other| {
                    *other != arm && roads[other.road].class == roads[arm.road].class
                });
                if let (Some(&peer), None) = (peers.next(), peers.next())
                    && peer.road != arm.road
                {
                    sequels[arm.road][usize::from(!arm.is_forward)] = Some(peer);
                }
            }
        }
        Self { roads, arms, sequels }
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
                start_m += self.roads[road]
                    .points
                    .windows(2)
                    .map(|pair| pair[0].distance(pair[1]))
                    .sum::<f64>();
                next = self.sequels[road][usize::from(!is_reversed)]
                    .map(|arm| (arm.road, !arm.is_forward));
            }
        }
        courses.into_iter().flatten().collect()
    }
}

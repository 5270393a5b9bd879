//! Which of two walls in one plane is drawn. Left to the depth test, each would win some pixels.

use std::collections::HashMap;

use glam::DVec2;

use super::records::plan_bounds_m;
use crate::world::Part;

/// As in `triangles.glsl`.
pub(super) const RANK_SHIFT: u32 = 29;
pub(super) const PRECEDENCE_SHIFT: u32 = 27;
const HIGHEST_PRECEDENCE: u32 = 3;

/// From 0 to 7. Parts whose boxes overlap get different ranks, and the higher wins where their
/// walls coincide. Parts that only touch share a rank, so that neither's buried wall shows.
pub(super) fn ranks(parts: &[Part]) -> Vec<u32> {
    const TOUCHING_M: f64 = 0.05;
    /// Bounds the work for a building of thousands of parts.
    const MOST_COMPARED: usize = 256;
    let box_of = |part: &Part| {
        let [low_m, high_m] = plan_bounds_m(std::slice::from_ref(part));
        [low_m.extend(part.solid.base_m) + TOUCHING_M, high_m.extend(part.solid.top_m) - TOUCHING_M]
    };
    let boxes: Vec<_> = parts.iter().map(box_of).collect();
    let mut ranks: Vec<u32> = Vec::new();
    for [low, high] in &boxes {
        let earlier = boxes.iter().zip(&ranks).rev().take(MOST_COMPARED);
        let overlapping =
            earlier.filter(|(other, _)| low.cmplt(other[1]).all() && other[0].cmplt(*high).all());
        let taken = overlapping.fold(0u8, |taken, (_, rank)| taken | 1 << rank);
        ranks.push(if taken == u8::MAX { ranks.len() as u32 % 8 } else { taken.trailing_ones() });
    }
    ranks
}

/// The walls of the buildings so far, each with the precedences of those that have it.
#[derive(Default)]
pub(super) struct Walls(HashMap<[u64; 4], u8>);

impl Walls {
    /// From 0 to 3. Buildings that are mapped over one another have a wall between the same two
    /// points, and get different ones. Neighbours run along theirs in opposite directions.
    pub fn precedence(&mut self, parts: &[Part]) -> u32 {
        let plans = parts.iter().map(|part| &part.solid.plan);
        let rings = plans.flat_map(|plan| plan.holes.iter().chain([&plan.outer]));
        let key = |(a, b): (&DVec2, &DVec2)| [a.x, a.y, b.x, b.y].map(f64::to_bits);
        let walls = rings.flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)).map(key));
        let taken = walls.clone().filter_map(|wall| self.0.get(&wall)).fold(0, |all, it| all | it);
        let precedence = taken.trailing_ones().min(HIGHEST_PRECEDENCE);
        walls.for_each(|wall| *self.0.entry(wall).or_default() |= 1 << precedence);
        precedence
    }
}

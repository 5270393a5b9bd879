//! One numbering of all the roads' points, and which of them are shared.

use glam::IVec2;
use rayon::prelude::*;

use crate::techniques::fixed_point::FixedPoint;
use crate::world::Road;

pub(super) struct Points {
    /// The number of each road's first point, and then the number of points.
    starts: Vec<usize>,
    is_shared: Vec<bool>,
}

impl Points {
    pub fn of(roads: &[Road], fixed_point: FixedPoint) -> Self {
        puffin::profile_function!();
        let mut starts = vec![0];
        starts.extend(roads.iter().scan(0, |count, road| {
            *count += road.points.len();
            Some(*count)
        }));
        let place = |IVec2 { x, y }| u64::from(x as u32) << 32 | u64::from(y as u32);
        let mut places: Vec<_> = (roads.par_iter().zip(&starts))
            .flat_map_iter(|(road, &start)| {
                road.points.iter().map(|&point_m| place(fixed_point.encode(point_m))).zip(start..)
            })
            .collect();
        places.par_sort_unstable_by_key(|&(place, _)| place);
        let mut is_shared = vec![false; places.len()];
        for pair in places.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            (is_shared[pair[0].1], is_shared[pair[1].1]) = (true, true);
        }
        Self { starts, is_shared }
    }

    pub fn count(&self) -> usize {
        self.is_shared.len()
    }

    pub fn number(&self, road: usize, node: usize) -> usize {
        self.starts[road] + node
    }

    /// Whether any other point, of this road or another, is at the same place in fixed point.
    pub fn is_shared(&self, road: usize, node: usize) -> bool {
        self.is_shared[self.number(road, node)]
    }
}

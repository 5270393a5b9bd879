//! The order of the roads in the buffers: by category, and then along a Hilbert curve.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use glam::{IVec2, UVec2};
use rayon::prelude::*;

use super::Stratum;
use crate::techniques::fixed_point::FixedPoint;
use crate::world::Road;

/// With the route's, that makes 64 layers.
const MOST_CATEGORIES: usize = 63;

/// Each road's stratum. If there are too many, the highest and lowest levels are merged inwards.
pub(super) fn strata(roads: &[Road]) -> Vec<Stratum> {
    let stratum = |level: i8, buried: bool, most: i8| Stratum {
        level: level.clamp(-most, most),
        is_open: !buried,
    };
    let mut kinds = BTreeSet::new();
    kinds.extend(roads.iter().map(|road| (road.level, road.buried, road.class)));
    let fits = |&most: &i8| {
        let categories: BTreeSet<_> = kinds
            .iter()
            .map(|&(level, buried, class)| (stratum(level, buried, most), class))
            .collect();
        categories.len() <= MOST_CATEGORIES
    };
    let highest = kinds.iter().map(|(level, ..)| level.saturating_abs()).max().unwrap_or(0);
    // Three levels, open and buried, always fit.
    let most = (2..=highest).rev().find(fits).unwrap_or(1);
    roads.iter().map(|road| stratum(road.level, road.buried, most)).collect()
}

/// The roads' indices in the order of drawing. Neighbours in it are near each other on the map,
/// which keeps the clusters' boxes small.
pub(super) fn sort(roads: &[Road], strata: &[Stratum], fixed_point: FixedPoint) -> Vec<u32> {
    puffin::profile_function!();
    let key = |(at, road): (usize, &Road)| {
        let middle = fixed_point.encode(road.points[road.points.len() / 2]);
        let place = middle.wrapping_sub(IVec2::MIN).as_uvec2();
        (strata[at], Reverse(road.class), hilbert_distance(place), at as u32)
    };
    let mut keys: Vec<_> = roads.par_iter().enumerate().map(key).collect();
    keys.par_sort_unstable();
    keys.into_iter().map(|(.., at)| at).collect()
}

fn hilbert_distance(UVec2 { mut x, mut y }: UVec2) -> u64 {
    (0..u32::BITS).rev().fold(0, |distance, bit| {
        let (east, north) = (x >> bit & 1, y >> bit & 1);
        // The curve enters and leaves by the southern quarters, which are mirrored to suit.
        // Masks do that, as a branch on these bits cannot be predicted.
        let change = (x ^ y ^ east.wrapping_neg()) & north.wrapping_sub(1);
        (x, y) = (x ^ change, y ^ change);
        distance << 2 | u64::from((3 * east) ^ north)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_curve_steps_from_each_place_to_a_neighbour() {
        let mut places: Vec<_> = (0..256).map(|at| UVec2::new(at % 16, at / 16)).collect();
        places.sort_by_key(|&place| hilbert_distance(place));
        assert!(places.windows(2).all(|pair| pair[0].manhattan_distance(pair[1]) == 1));
    }
}

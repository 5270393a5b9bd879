//! Runs of records that a shader can cull together, and read in the order of falling error.

use std::cmp::Reverse;

use glam::{IVec2, UVec4};
use rayon::prelude::*;

use super::CATEGORY_MASK;
use super::tree::{Links, error_code};

/// How many records make a cluster.
pub(crate) const CLUSTER_SIZE: usize = 128;
/// A cluster states the error at every rank that is a multiple of this.
const RANK_STEP: usize = 16;
const ORDER_SHIFT: u32 = 6;
const RADIUS_SHIFT: u32 = 23;

/// Fills in the records' order fields, and returns each cluster's three texels.
pub(super) fn build(nodes: &[IVec2], records: &mut [UVec4], links: &[u32]) -> Vec<UVec4> {
    puffin::profile_function!();
    let clusters = records.par_chunks_mut(CLUSTER_SIZE).zip(links.par_chunks(CLUSTER_SIZE));
    let texels = clusters
        .map(|(records, links)| [bounds(nodes, records, links), rank(records), contents(records)]);
    texels.collect::<Vec<_>>().into_flattened()
}

fn bounds(nodes: &[IVec2], records: &[UVec4], links: &[u32]) -> UVec4 {
    // Each baseline reaches the next node at least, so together they span one run of nodes.
    let (mut first, mut last) = (u32::MAX, 0);
    for (record, &links) in records.iter().zip(links) {
        let Links { start, end, .. } = Links::unpack(links);
        first = first.min(record.x - u32::from(start));
        last = last.max(record.x + u32::from(end));
    }
    let (least, greatest) = (nodes[first as usize..=last as usize].iter())
        .fold((IVec2::MAX, IVec2::MIN), |(least, greatest), &node| {
            (least.min(node), greatest.max(node))
        });
    (least.as_uvec2(), greatest.as_uvec2()).into()
}

fn contents(records: &[UVec4]) -> UVec4 {
    let radius_code = records.iter().map(|record| record.w >> RADIUS_SHIFT).max().unwrap_or(0);
    let [first, last] = [0, records.len() - 1].map(|at| records[at].w & CATEGORY_MASK);
    UVec4::new(radius_code, first, last, 0)
}

fn rank(records: &mut [UVec4]) -> UVec4 {
    let mut ranked = [(0, 0); CLUSTER_SIZE];
    let ranked = &mut ranked[..records.len()];
    for (place, (entry, &record)) in ranked.iter_mut().zip(&*records).enumerate() {
        *entry = (error_code(record), place as u32);
    }
    ranked.sort_unstable_by_key(|&(code, place)| Reverse(code << 8 | (255 - place)));
    for (record, &(_, place)) in records.iter_mut().zip(&*ranked) {
        record.w |= place << ORDER_SHIFT;
    }
    let value = |step: usize| ranked.get(step * RANK_STEP).map_or(0, |&(code, _)| 1 + code);
    UVec4::from_array(std::array::from_fn(|word| value(2 * word) | value(2 * word + 1) << 16))
}

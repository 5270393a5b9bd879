//! The node and segment buffers (section 4.1). They hold nothing of a style, a view or a selection.
//!
//! A node is 8 bytes: its position in fixed point. A segment is 16:
//!
//! | Word | Holds |
//! |---|---|
//! | x | Its first node; the second is the next one |
//! | y | The length at its first node, as a float, running on from road to road |
//! | z | Its two ends, 16 bits each: see [`ends::End`] |
//! | w | Its category in bits 0 to 7, and in bits 8 to 15 the error of leaving out its first node |

mod ends;
mod junctions;
mod simplify;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::ops::Range;

use glam::{IVec2, UVec4};
use rayon::prelude::*;

use crate::road_class::RoadClass;
use crate::techniques::view::FixedPoint;
use crate::world::{Network, Road};
use junctions::Junctions;
pub(crate) use simplify::distance_to_segment;

/// With the route's, that makes 64 layers.
const MOST_CATEGORIES: usize = 63;

/// The roads at one height. Strata sort from the bottom up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stratum {
    pub level: i8,
    pub is_open: bool,
}

/// The roads of one class in one stratum.
#[derive(Clone, Debug)]
pub(crate) struct Category {
    pub stratum: Stratum,
    pub class: RoadClass,
    pub segments: Range<u32>,
}

/// What a selection knows a road by.
pub(crate) struct Identity {
    pub way_id: i64,
    pub class: RoadClass,
    pub name: Option<Box<str>>,
    pub segments: Range<u32>,
}

/// What the CPU keeps to know its way round the buffers.
pub(crate) struct Index {
    pub fixed_point: FixedPoint,
    /// In the order of drawing, which is also the order of the segments.
    pub categories: Vec<Category>,
    pub roads: Vec<Identity>,
}

pub(crate) struct Packed {
    pub nodes: Vec<IVec2>,
    pub segments: Vec<UVec4>,
    pub index: Index,
}

impl Index {
    pub fn segment_count(&self) -> u32 {
        self.categories.last().map_or(0, |category| category.segments.end)
    }
}

pub(crate) fn pack(network: &Network) -> Packed {
    puffin::profile_function!();
    let roads = &network.roads;
    let strata = strata(roads);
    let junctions = Junctions::of(roads);
    let (ends, courses) = (ends::find(&junctions, &strata), junctions.courses());
    let errors: Vec<_> = roads.par_iter().map(|road| simplify::error_codes(&road.points)).collect();

    let fixed_point =
        FixedPoint::covering(roads.iter().flat_map(|road| road.points.iter().copied()));
    let (mut nodes, mut segments) = (Vec::new(), Vec::new());
    let mut index = Index { fixed_point, categories: Vec::new(), roads: Vec::new() };

    let mut order: Vec<usize> = (0..roads.len()).collect();
    order.sort_by_key(|&road| (strata[road], std::cmp::Reverse(roads[road].class)));
    for group in order.chunk_by(|&a, &b| (strata[a], roads[a].class) == (strata[b], roads[b].class))
    {
        let (category, group_start) = (index.categories.len() as u32, segments.len() as u32);
        for &at in group {
            let (road, course, start) = (&roads[at], courses[at], segments.len() as u32);
            let last = road.points.len() - 1;
            let node = |step: usize| if course.is_reversed { last - step } else { step };
            let mut length_m = course.start_m;
            for step in 0..last {
                let (from, to) = (node(step), node(step + 1));
                let [first, second] = ends[at][from.min(to)].map(|end| u32::from(end.0));
                let both_ends =
                    if course.is_reversed { second | first << 16 } else { first | second << 16 };
                let kinds = category | u32::from(errors[at][from]) << 8;
                segments.push(UVec4::new(
                    (nodes.len() + step) as u32,
                    (length_m as f32).to_bits(),
                    both_ends,
                    kinds,
                ));
                length_m += road.points[from].distance(road.points[to]);
            }
            nodes.extend((0..=last).map(|step| fixed_point.encode(road.points[node(step)])));
            let segments = start..segments.len() as u32;
            index.roads.push(Identity {
                way_id: road.way_id,
                class: road.class,
                name: road.name.clone(),
                segments,
            });
        }
        let segments = group_start..segments.len() as u32;
        index.categories.push(Category {
            stratum: strata[group[0]],
            class: roads[group[0]].class,
            segments,
        });
    }
    Packed { nodes, segments, index }
}

/// Each road's stratum. If there are too many, the highest and lowest levels are merged inwards.
fn strata(roads: &[Road]) -> Vec<Stratum> {
    let stratum = |road: &Road, most: i8| Stratum {
        level: road.level.clamp(-most, most),
        is_open: !road.buried,
    };
    let fits = |&most: &i8| {
        let categories: BTreeSet<_> =
            roads.iter().map(|road| (stratum(road, most), road.class)).collect();
        categories.len() <= MOST_CATEGORIES
    };
    let highest = roads.iter().map(|road| road.level.saturating_abs()).max().unwrap_or(0);
    // Three levels, open and buried, always fit.
    let most = (2..=highest).rev().find(fits).unwrap_or(1);
    roads.iter().map(|road| stratum(road, most)).collect()
}

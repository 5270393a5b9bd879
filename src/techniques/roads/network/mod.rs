//! The network's buffers (section 4.1), with the refinement trees of the paper on deferred lines.
//! They hold nothing of a style, a view or a selection.
//!
//! A node is a position in fixed point. Roads are grouped by category, and follow a Hilbert curve
//! within one. Each is cut into pieces of at most 255 segments: at its ends, at every point that it
//! shares, and at its top Douglas-Peucker points. A piece's ends are always included, and the points
//! between them make a tree. A segment's record also stands for the tree node at its first point.
//!
//! | Word of a record | Holds |
//! |---|---|
//! | x | Its first node; the second is the next one |
//! | y | The length at its first node, as a float, running on from road to road |
//! | z | Its two ends, 16 bits each: see [`ends::End`] |
//! | w, bits 0 to 5 | Its category |
//! | w, bits 6 to 12 | In a cluster's record j, the place in the cluster of the record of rank j |
//! | w, bits 13 to 22 | c for an error of at most 2^(c / 32 − 12) m; 1023 if always included |
//! | w, bits 23 to 31 | c for a radius of 2^(c / 16 − 8) m; 0 if always included |
//!
//! A parent's error code is greater than its children's. Its sphere holds their spheres, and both
//! ends of its own baseline. A node too large for the codes cuts its piece in two.
//!
//! Each record has a word of [`Links`], lowest byte first. A node generates the attributed segments
//! from its baseline's start to itself, split by its left child, and from itself to its baseline's
//! end, split by its right child. One that is always included generates only the second.
//!
//! A cluster is a run of 128 records, ranked by falling error code; the last may be short.
//!
//! | Texel of a cluster | Holds |
//! |---|---|
//! | 0 | The least x and y, then the greatest, of all points that its records' segments span |
//! | 1 | Eight 16-bit values, low half first: 1 + the error code at rank 16 k, or 0 past the end |
//! | 2 | The greatest radius code, and the first and last category |

mod clusters;
mod ends;
mod junctions;
mod order;
mod points;
mod records;
mod stored;
#[cfg(test)]
pub(crate) mod tests;
mod tree;

use std::ops::Range;

use bytemuck::zeroed_vec;
use glam::{DVec2, IVec2, UVec4};
use rayon::prelude::*;

use crate::cache::Key;
use crate::progress::Progress;
use crate::road_class::RoadClass;
use crate::techniques::fixed_point::FixedPoint;
use crate::world::{Network, Road};
use junctions::Junctions;
use points::Points;
use records::{Buffers, Survey};
pub(crate) use stored::prepare;
pub(crate) use tree::Links;

/// The bits of a record's last word that hold its category.
pub(crate) const CATEGORY_MASK: u32 = 63;

/// The roads at one height. Strata sort from the bottom up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stratum {
    pub level: i8,
    pub is_open: bool,
}

/// The roads of one class in one stratum.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Category {
    pub stratum: Stratum,
    pub class: RoadClass,
    pub segments: Range<u32>,
}

/// What a selection knows a road by.
#[derive(Debug, PartialEq)]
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
    piece_count: u32,
}

pub(crate) struct Packed {
    pub nodes: Vec<IVec2>,
    pub segments: Vec<UVec4>,
    pub links: Vec<u32>,
    pub clusters: Vec<UVec4>,
    pub index: Index,
    /// Stands for the buffers in the disk cache. `None` if they are not kept there.
    pub key: Option<Key>,
}

impl Index {
    /// Leaves the pieces to be counted.
    fn new(roads: &[Road], strata: &[Stratum], order: &[u32], fixed_point: FixedPoint) -> Self {
        puffin::profile_function!();
        let identity = |&at: &u32| {
            let Road { way_id, class, ref name, ref points, .. } = roads[at as usize];
            Identity { way_id, class, name: name.clone(), segments: 0..points.len() as u32 - 1 }
        };
        let mut roads: Vec<_> = order.par_iter().map(identity).collect();
        let (mut categories, mut start) = (Vec::<Category>::new(), 0);
        for (Identity { class, segments, .. }, &at) in roads.iter_mut().zip(order) {
            *segments = start..start + segments.end;
            start = segments.end;
            let (stratum, class) = (strata[at as usize], *class);
            match categories.last_mut() {
                Some(last) if (last.stratum, last.class) == (stratum, class) => {
                    last.segments.end = segments.end
                }
                _ => categories.push(Category { stratum, class, segments: segments.clone() }),
            }
        }
        Self { fixed_point, categories, roads, piece_count: 0 }
    }

    pub fn segment_count(&self) -> u32 {
        self.categories.last().map_or(0, |category| category.segments.end)
    }

    pub fn point_count(&self) -> u32 {
        self.segment_count() + self.roads.len() as u32
    }

    /// The segments of all levels of detail.
    #[cfg(test)]
    pub fn attributed_count(&self) -> u32 {
        2 * self.segment_count() - self.piece_count
    }
}

pub(crate) fn pack(network: &Network) -> Packed {
    build(&network.roads).0
}

/// Also returns the roads' order in the buffers.
fn build(roads: &[Road]) -> (Packed, Vec<u32>) {
    puffin::profile_function!();
    // Finding shared points, junctions and ends each take about as long as the trees.
    let stage = roads.len() as u64;
    let progress = Progress::start("Building the roads' trees", 4 * stage);
    let reach_m =
        |road: &Road| road.points.iter().fold(DVec2::ZERO, |most, point| most.max(point.abs()));
    let reach_m = roads.par_iter().map(reach_m).reduce(|| DVec2::ZERO, DVec2::max);
    let fixed_point = FixedPoint::covering([reach_m].into_iter());
    let strata = order::strata(roads);
    let points = Points::of(roads, fixed_point);
    progress.advance(stage);
    let junctions = Junctions::of(roads, &points);
    progress.advance(stage);
    let (ends, courses) =
        rayon::join(|| ends::find(&junctions, &points, &strata), || junctions.courses());
    drop(junctions);
    progress.advance(stage);

    let order = order::sort(roads, &strata, fixed_point);
    let mut index = Index::new(roads, &strata, &order, fixed_point);
    let mut nodes = zeroed_vec(index.point_count() as usize);
    let mut segments = zeroed_vec(index.segment_count() as usize);
    let mut links = zeroed_vec(segments.len());
    let buffers = Buffers { nodes: &mut nodes, records: &mut segments, links: &mut links };
    Survey { roads, points, ends, courses }.write(&order, &index, buffers, &progress);
    let clusters = clusters::build(&nodes, &mut segments, &links);
    index.piece_count =
        links.par_iter().filter(|&&word| Links::unpack(word).start == 0).count() as u32;
    (Packed { nodes, segments, links, clusters, index, key: None }, order)
}

//! Ways joined end to end.

use std::collections::HashMap;

use glam::DVec2;

use super::MemberWay;
use crate::formats::osm::{Document, Way};
use crate::world::Projection;

/// One or more ways in a row, in local metres.
#[derive(Clone)]
pub(crate) struct Chain {
    pub points: Vec<DVec2>,
    /// Whether all its ways have the role `inner`.
    pub is_inner: bool,
    /// How many more of its segments run the way they were drawn than against it.
    forward_lead: isize,
}

/// What a document has of an area's edge.
pub(crate) struct Outline {
    /// Each ends with its first point.
    pub rings: Vec<Chain>,
    pub open: Vec<Chain>,
    /// Whether ways or nodes are missing.
    pub is_cut: bool,
}

impl Outline {
    pub(super) fn of(document: &Document, projection: &Projection, members: &[MemberWay]) -> Self {
        let mut pieces = Vec::new();
        let mut is_cut = false;
        for &MemberWay { way, is_inner } in members {
            let (lines, has_gap) =
                way.map_or((Vec::new(), true), |way| stretches(document, projection, way));
            is_cut |= has_gap;
            pieces.extend(lines.into_iter().map(|points| Chain::new(points, is_inner)));
        }
        let (rings, open) = join(pieces);
        Self { rings, open, is_cut }
    }
}

impl Chain {
    pub fn new(points: Vec<DVec2>, is_inner: bool) -> Self {
        Self { forward_lead: points.len() as isize - 1, points, is_inner }
    }

    fn reverse(&mut self) {
        self.points.reverse();
        self.forward_lead = -self.forward_lead;
    }

    fn is_closed(&self) -> bool {
        self.points.first() == self.points.last()
    }

    fn ends(&self) -> [[u64; 2]; 2] {
        [0, self.points.len() - 1].map(|index| self.points[index].to_array().map(f64::to_bits))
    }
}

/// The lines of a way between its missing nodes, and whether any node is missing.
///
/// Each has at least two points, and no two in a row are equal.
pub(crate) fn stretches(
    document: &Document,
    projection: &Projection,
    way: &Way,
) -> (Vec<Vec<DVec2>>, bool) {
    let positions: Vec<_> = document.positions(way).collect();
    let lines = positions.split(Option::is_none).map(|run| {
        let points = run.iter().flatten().map(|position| projection.project(position.lon_lat()));
        let mut line: Vec<_> = points.filter(|point| point.is_finite()).collect();
        line.dedup();
        line
    });
    (lines.filter(|line| line.len() >= 2).collect(), positions.contains(&None))
}

/// The closed chains and the open ones, each in the direction of most of its segments.
///
/// Where more than two ends meet, any pairing will do: the even-odd rule sees only the segments.
pub(crate) fn join(pieces: Vec<Chain>) -> (Vec<Chain>, Vec<Chain>) {
    let (mut chains, pieces): (Vec<_>, Vec<_>) = pieces.into_iter().partition(Chain::is_closed);
    let mut ending_at: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, piece) in pieces.iter().enumerate() {
        piece.ends().into_iter().for_each(|end| ending_at.entry(end).or_default().push(index));
    }
    let mut unused: Vec<_> = pieces.into_iter().map(Some).collect();
    for first in 0..unused.len() {
        let Some(mut chain) = unused[first].take() else { continue };
        for _each_end in 0..2 {
            while !chain.is_closed() {
                let [_, end] = chain.ends();
                let Some(index) = ending_at.get_mut(&end).and_then(Vec::pop) else { break };
                let Some(mut next) = unused[index].take() else { continue };
                if next.ends()[0] != end {
                    next.reverse();
                }
                chain.points.extend(&next.points[1..]);
                chain.is_inner &= next.is_inner;
                chain.forward_lead += next.forward_lead;
            }
            chain.reverse();
        }
        if chain.forward_lead < 0 {
            chain.reverse();
        }
        chains.push(chain);
    }
    chains.into_iter().partition(Chain::is_closed)
}

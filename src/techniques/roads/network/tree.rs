//! Douglas-Peucker trees with saturated errors and radii (deferred lines, sections 3.1 and 3.2).

use std::ops::Range;

use glam::{IVec2, UVec4};

/// The error code of a piece's first point.
pub(crate) const ALWAYS_INCLUDED: u32 = 1023;
const LARGEST_RADIUS: u32 = 511;
const ERROR_SHIFT: u32 = 13;
const RADIUS_SHIFT: u32 = 23;
/// The most segments that a link's byte can span.
const LONGEST_PIECE: usize = u8::MAX as usize;
/// A spiral's farthest point is always near an end, which would take quadratic time. After this
/// many such cuts, the farthest point of the middle half is taken.
const MOST_LOPSIDED_CUTS: u32 = 12;
/// A child's sphere stays this much inside its parent's, for the sake of single precision.
const NESTING_SLACK: f64 = 1.0 + 1e-4;

/// A node's neighbours in its tree, as differences of index. 0 stands for none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Links {
    /// Back to the start of its baseline.
    pub start: u8,
    /// Forward to the end of its baseline, or of the piece that it begins.
    pub end: u8,
    /// Back to its left child.
    pub left: u8,
    /// Forward to its right child, or to the root of the piece that it begins.
    pub right: u8,
}

impl Links {
    pub fn unpack(word: u32) -> Self {
        let [start, end, left, right] = word.to_le_bytes();
        Self { start, end, left, right }
    }

    fn pack(self) -> u32 {
        u32::from_le_bytes([self.start, self.end, self.left, self.right])
    }
}

pub(crate) fn error_code(record: UVec4) -> u32 {
    record.w >> ERROR_SHIFT & ALWAYS_INCLUDED
}

fn radius_m(code: u32) -> f64 {
    (f64::from(code) / 16.0 - 8.0).exp2()
}

/// The trees of one road. They add their codes to its records, and fill in its links.
pub(super) struct Trees<'a> {
    pub points: &'a [IVec2],
    pub unit_m: f64,
    pub records: &'a mut [UVec4],
    pub links: &'a mut [u32],
}

#[derive(Clone, Copy)]
struct Node {
    at: usize,
    error: u32,
    radius: u32,
}

/// What became of the points between a baseline's ends.
#[derive(Clone, Copy)]
enum Span {
    /// One tree, unless there are no points.
    Whole(Option<Node>),
    /// Several finished pieces.
    Cut,
}

impl Trees<'_> {
    /// Builds the trees between two points that are always included.
    pub fn build(&mut self, start: usize, end: usize) {
        self.cut_to_length(start, end, 0);
    }

    fn cut_to_length(&mut self, start: usize, end: usize, lopsided_cuts: u32) {
        let length = end - start;
        if length <= LONGEST_PIECE {
            let span = self.refine(start, end);
            return self.finish_piece(start, end, span);
        }
        let inset = if lopsided_cuts < MOST_LOPSIDED_CUTS { 1 } else { length / 4 };
        let (at, _) = self.farthest(start, end, start + inset..end + 1 - inset);
        let lopsided_cuts = lopsided_cuts + u32::from((at - start).min(end - at) < length / 8);
        self.cut_to_length(start, at, lopsided_cuts);
        self.cut_to_length(at, end, lopsided_cuts);
    }

    fn refine(&mut self, start: usize, end: usize) -> Span {
        if end - start == 1 {
            return Span::Whole(None);
        }
        let (at, error_m) = self.farthest(start, end, start + 1..end);
        let (before, after) = (self.refine(start, at), self.refine(at, end));
        if let (Span::Whole(left), Span::Whole(right)) = (before, after) {
            let node = self.saturate(at, error_m, [start, end], [left, right]);
            if node.error < ALWAYS_INCLUDED && node.radius <= LARGEST_RADIUS {
                self.records[at].w |= node.error << ERROR_SHIFT | node.radius << RADIUS_SHIFT;
                let (start, end) = ((at - start) as u8, (end - at) as u8);
                let [left, right] = [left, right].map(|child| link(at, child));
                self.links[at] = Links { start, end, left, right }.pack();
                return Span::Whole(Some(node));
            }
        }
        // No code is large enough for this node, so it is always included.
        self.finish_piece(start, at, before);
        self.finish_piece(at, end, after);
        Span::Cut
    }

    /// Equation 3 takes the largest radius of the subtree, with which a child can be included
    /// without its parent. Nested spheres rule that out.
    fn saturate(
        &self,
        at: usize,
        error_m: f64,
        baseline: [usize; 2],
        children: [Option<Node>; 2],
    ) -> Node {
        let distance_m =
            |to: usize| (self.points[to] - self.points[at]).as_dvec2().length() * self.unit_m;
        let mut error = ((error_m.log2() + 12.0) * 32.0).ceil() as u32;
        let mut reach_m = distance_m(baseline[0]).max(distance_m(baseline[1]));
        for child in children.into_iter().flatten() {
            error = error.max(child.error + 1);
            reach_m = reach_m.max((distance_m(child.at) + radius_m(child.radius)) * NESTING_SLACK);
        }
        Node { at, error, radius: ((reach_m.log2() + 8.0) * 16.0).ceil() as u32 }
    }

    fn finish_piece(&mut self, start: usize, end: usize, span: Span) {
        if let Span::Whole(root) = span {
            self.records[start].w |= ALWAYS_INCLUDED << ERROR_SHIFT;
            let links =
                Links { end: (end - start) as u8, right: link(start, root), ..Links::default() };
            self.links[start] = links.pack();
        }
    }

    /// The candidate farthest from the baseline, and how far in metres. Products are exact, so
    /// that the points of a straight line tie, and the middle one makes its tree balanced.
    fn farthest(&self, start: usize, end: usize, candidates: Range<usize>) -> (usize, f64) {
        let from_start = |at: usize| (self.points[at] - self.points[start]).as_i64vec2();
        let baseline = from_start(end);
        let length_squared = baseline.length_squared();
        let off_centre = |at: usize| (2 * at).abs_diff(start + end);
        let (mut best, mut most) = (candidates.start, -1.0);
        for at in candidates {
            let point = from_start(at);
            let distance_squared = match point.dot(baseline) {
                ..=0 => point.length_squared() as f64,
                along if along >= length_squared => point.distance_squared(baseline) as f64,
                _ => (point.perp_dot(baseline) as f64).powi(2) / length_squared as f64,
            };
            if distance_squared > most
                || (distance_squared == most && off_centre(at) < off_centre(best))
            {
                (best, most) = (at, distance_squared);
            }
        }
        (best, most.sqrt() * self.unit_m)
    }
}

fn link(from: usize, to: Option<Node>) -> u8 {
    to.map_or(0, |node| node.at.abs_diff(from) as u8)
}

//! The quadtree of one cell (section 3.3).

use std::collections::VecDeque;

use glam::UVec2;

use super::Segments;
use super::capsule::{Capsule, Square};

/// How many levels may lie below a root.
pub(super) const MOST_LEVELS: u32 = 8;
/// A node with more references than this is split, if that helps.
const CAPACITY: usize = 32;
/// In margins. In a smaller node, most segments would also be in its neighbours.
const SHORTEST_SIDE: f64 = 4.0;
/// In sides of a node. A longer segment stays in the node, instead of going to its children.
const LONGEST_SEGMENT: f64 = 2.0;
/// A split must spare the average point at least this many references.
const LEAST_SAVING: usize = 6;

/// Laid out as in the whole index, but counted from its own root and without a sentinel.
#[derive(Default)]
pub(super) struct Quadtree {
    pub quads: Vec<UVec2>,
    pub references: Vec<u32>,
}

struct Node {
    square: Square,
    level: u32,
    slots: Vec<u32>,
}

impl Quadtree {
    /// Splits level by level, for as long as the tree stays within `most_words`. No slots give no
    /// nodes.
    pub fn build(segments: Segments<'_>, square: Square, slots: &[u32], most_words: usize) -> Self {
        let mut tree = Self::default();
        if slots.is_empty() {
            return tree;
        }
        let mut words = Self::unsplit_words(slots);
        let mut waiting = VecDeque::from([Node { square, level: 0, slots: slots.to_vec() }]);
        while let Some(node) = waiting.pop_front() {
            let mut quad = UVec2::new(0, tree.references.len() as u32);
            let split = node.split(segments).and_then(|(staying, children)| {
                let below: usize = children.iter().map(|child| 2 + child.slots.len()).sum();
                let words = words + staying.len() + below - node.slots.len();
                (words <= most_words).then_some((staying, children, words))
            });
            if let Some((staying, children, words_after)) = split {
                quad.x = (tree.quads.len() + 1 + waiting.len()) as u32;
                tree.references.extend(staying);
                waiting.extend(children);
                words = words_after;
            } else {
                tree.references.extend(node.slots);
            }
            tree.quads.push(quad);
        }
        tree.references.shrink_to_fit();
        tree
    }

    /// Its size, in words of 32 bits.
    pub fn words(&self) -> usize {
        2 * self.quads.len() + self.references.len()
    }

    pub fn unsplit_words(slots: &[u32]) -> usize {
        if slots.is_empty() { 0 } else { 2 + slots.len() }
    }
}

impl Node {
    /// The slots that stay, and the children, unless splitting does not help.
    fn split(&self, segments: Segments<'_>) -> Option<(Vec<u32>, [Self; 4])> {
        let Self { square, level, ref slots } = *self;
        // The margin holds a unit for rounding, which must not cost a level.
        let is_smallest =
            level == MOST_LEVELS || square.half_side < SHORTEST_SIDE * (segments.margin - 1.0);
        if slots.len() <= CAPACITY || is_smallest {
            return None;
        }
        let is_short = |Capsule { a, b, .. }: &Capsule| {
            a.distance_squared(*b) <= (LONGEST_SEGMENT * 2.0 * square.half_side).powi(2)
        };
        let mut staying = Vec::new();
        let mut children = [0, 1, 2, 3].map(|which| Self {
            square: square.quarter(which),
            level: level + 1,
            slots: Vec::with_capacity(slots.len() / 2),
        });
        for &slot in slots {
            let Some(capsule) = segments.capsule(slot).filter(is_short) else {
                staying.push(slot);
                continue;
            };
            let mut quarters = capsule.quarters(square);
            while quarters != 0 {
                children[quarters.trailing_zeros() as usize].slots.push(slot);
                quarters &= quarters - 1;
            }
        }
        // Many roads through the centre would go to all four.
        let moved = slots.len() - staying.len();
        let in_a_child = children.iter().map(|child| child.slots.len()).sum::<usize>() / 4;
        (moved - in_a_child >= LEAST_SAVING.max(moved / 4)).then_some((staying, children))
    }
}

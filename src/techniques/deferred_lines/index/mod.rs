//! The attributed segments, and the search grid with a quadtree in each cell (sections 3.2, 3.3).
//!
//! `attributed` has two slots for each record i of the network. Slot 2i is the original segment
//! from the record's point to the next. Slot 2i + 1 is the baseline that the record splits, or zero
//! if it is always included.
//!
//! | Word of a slot | Holds |
//! |---|---|
//! | x | The node of its first point |
//! | y, byte 0 | How many points on its last point is |
//! | y, byte 1 | How many points on its splitter is; 0 if it has none |
//! | y, bit 16 | Set if its generator is its last point, not its first |
//! | y, bits 24 to 29 | Its category |
//!
//! | Word of a quad | Holds |
//! |---|---|
//! | x | The first of its four children (south-west, south-east, north-west, north-east); 0 in a leaf |
//! | y | Its first reference. Its references end where the next quad's start, and are in rising order |
//!
//! Quad 0 is the root of all empty cells, and the last quad is a sentinel. At most 8 levels lie
//! below a root. From the root to the leaf of a point, each segment within the margin of that point
//! is referenced exactly once.

mod attributed;
mod capsule;
mod grid;
mod quadtree;
mod stored;
#[cfg(test)]
mod tests;

use glam::{IVec2, UVec2, UVec4};
use rayon::prelude::*;

use crate::progress::Progress;
use crate::techniques::fixed_point::FixedPoint;
use capsule::Capsule;
use grid::{Bins, Grid};
use quadtree::Quadtree;

const MARGIN_M: f64 = 4.0;
/// In units. The margin of a network a few metres across must still fit the fixed point.
const WIDEST_MARGIN: f64 = (1 << 28) as f64;
/// The words that roots, quads and references may take together: 115 MiB, to fit one buffer.
const BUDGET_WORDS: usize = 115 << 18;

/// A prime, so that the sample does not line up with the grid's rows.
const SAMPLE_STEP: usize = 37;

#[derive(Debug, PartialEq)]
pub(crate) struct SearchIndex {
    pub attributed: Vec<UVec2>,
    /// The grid's south-west corner, in fixed point.
    pub origin: IVec2,
    /// A cell's side is 2^shift units; from 8 to 30.
    pub shift: u32,
    /// In cells; from 1 to 1024 a side.
    pub size: UVec2,
    /// Each cell's quad, row by row from the south-west.
    pub roots: Vec<u32>,
    pub quads: Vec<UVec2>,
    /// Slots of `attributed`.
    pub references: Vec<u32>,
    pub margin_m: f32,
}

/// What is indexed.
#[derive(Clone, Copy)]
struct Segments<'a> {
    nodes: &'a [IVec2],
    attributed: &'a [UVec2],
    /// In units, with one to spare for rounding a point to fixed point.
    margin: f64,
}

impl Segments<'_> {
    fn capsule(self, slot: u32) -> Option<Capsule> {
        let ends = attributed::ends(self.attributed[slot as usize], self.nodes)?;
        Some(Capsule::new(ends, self.margin))
    }
}

impl SearchIndex {
    pub fn build(
        nodes: &[IVec2],
        segments: &[UVec4],
        links: &[u32],
        fixed_point: FixedPoint,
    ) -> Self {
        // A network too large for the budget is too large for one buffer anyway.
        let budget_words = BUDGET_WORDS.max(3 * segments.len());
        Self::build_within(nodes, segments, links, fixed_point, budget_words)
    }

    fn build_within(
        nodes: &[IVec2],
        records: &[UVec4],
        links: &[u32],
        FixedPoint { unit_m }: FixedPoint,
        budget_words: usize,
    ) -> Self {
        puffin::profile_function!();
        // Binning counts once for each record, and the trees once for each slot.
        let progress = Progress::start("Indexing the roads", 3 * records.len() as u64);
        let attributed = attributed::list(records, links);
        let margin_m = MARGIN_M.min(WIDEST_MARGIN * unit_m);
        let segments = Segments { nodes, attributed: &attributed, margin: margin_m / unit_m + 1.0 };
        let grid = Grid::covering(segments, unit_m, budget_words / 4 * 3);
        let bins = grid.bin(segments);
        progress.advance(records.len() as u64);
        // Less the roots, the empty quad and the sentinel.
        let tree_words = budget_words.saturating_sub(grid.cell_count() + 4);
        let trees = grow(segments, grid, bins, tree_words, &progress);

        let mut roots = Vec::with_capacity(trees.len());
        let mut quads =
            Vec::with_capacity(2 + trees.iter().map(|tree| tree.quads.len()).sum::<usize>());
        let mut references =
            Vec::with_capacity(trees.iter().map(|tree| tree.references.len()).sum());
        quads.push(UVec2::ZERO);
        for tree in trees {
            let (root, first) = (quads.len() as u32, references.len() as u32);
            roots.push(if tree.quads.is_empty() { 0 } else { root });
            let moved = |quad: &UVec2| quad + UVec2::new(if quad.x == 0 { 0 } else { root }, first);
            quads.extend(tree.quads.iter().map(moved));
            references.extend(tree.references);
        }
        quads.push(UVec2::new(0, references.len() as u32));
        let Grid { origin, shift, size } = grid;
        Self {
            attributed,
            origin,
            shift,
            size,
            roots,
            quads,
            references,
            margin_m: margin_m as f32,
        }
    }
}

/// Each cell's tree. If they would take more than `most_words`, those that splitting swells most
/// are grown less deep.
fn grow(
    segments: Segments<'_>,
    grid: Grid,
    bins: Bins,
    most_words: usize,
    progress: &Progress,
) -> Vec<Quadtree> {
    puffin::profile_function!();
    let unsplit = |cell| Quadtree::unsplit_words(bins.of(cell));
    let allowance = |cell, percent: usize| unsplit(cell).saturating_mul(percent) / 100;
    let build = |cell, percent| {
        Quadtree::build(segments, grid.square(cell), bins.of(cell), allowance(cell, percent))
    };
    // How far trees of every `step`th cell may swell, in percent, to fit some words.
    let swelling = |trees: &[Quadtree], step: usize, most_words: usize| {
        let fits = |&percent: &usize| {
            let words = trees
                .iter()
                .enumerate()
                .map(|(at, tree)| tree.words().min(allowance(at * step, percent)));
            words.sum::<usize>() <= most_words
        };
        if fits(&usize::MAX) {
            usize::MAX
        } else {
            (100..=1000).step_by(5).take_while(fits).last().unwrap_or(100)
        }
    };

    // A sample tells it ahead, so that few trees are grown twice.
    let sampled = || (0..grid.cell_count()).into_par_iter().step_by(SAMPLE_STEP);
    let sample: Vec<_> = sampled().map(|cell| build(cell, usize::MAX)).collect();
    let share = sampled().map(unsplit).sum::<usize>() as f64
        / (0..grid.cell_count()).map(unsplit).sum::<usize>().max(1) as f64;
    let guess = swelling(&sample, SAMPLE_STEP, (share * most_words as f64) as usize);
    let cells = (0..grid.cell_count())
        .into_par_iter()
        .inspect(|&cell| progress.advance(bins.of(cell).len() as u64));
    let mut trees: Vec<_> = cells.map(|cell| build(cell, guess)).collect();

    let percent = swelling(&trees, 1, most_words);
    trees.par_iter_mut().enumerate().for_each(|(cell, tree)| {
        if tree.words() > allowance(cell, percent) {
            *tree = build(cell, percent);
        }
    });
    trees
}

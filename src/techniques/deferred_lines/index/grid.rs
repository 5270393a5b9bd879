//! The search grid's extent, and the segments that reach into each of its cells.

use glam::{DVec2, IVec2, UVec2};
use rayon::prelude::*;

use super::Segments;
use super::capsule::{Capsule, Square};
use super::quadtree::MOST_LEVELS;

const MOST_CELLS_A_SIDE: u32 = 1024;
const USUAL_CELL_M: f64 = 1024.0;
const SMALLEST_CELL_M: f64 = 32.0;
/// A small network's cells are made smaller, to have about this many a side.
const FEW_CELLS_A_SIDE: f64 = 16.0;
const LARGEST_SHIFT: u32 = 30;
/// How many slots one task sorts into cells.
const BATCH: usize = 1 << 14;

#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub origin: IVec2,
    pub shift: u32,
    pub size: UVec2,
}

/// The slots in each cell, in rising order.
pub(super) struct Bins {
    starts: Vec<usize>,
    slots: Vec<u32>,
}

impl Bins {
    pub fn of(&self, cell: usize) -> &[u32] {
        &self.slots[self.starts[cell]..self.starts[cell + 1]]
    }
}

impl Grid {
    /// Cells are made larger if very long segments would take more than `most_words` in them.
    pub fn covering(segments: Segments<'_>, unit_m: f64, most_words: usize) -> Self {
        puffin::profile_function!();
        let [least, greatest] = (segments.nodes.par_iter().map(|&node| [node; 2]))
            .reduce_with(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
            .unwrap_or_default();
        let margin = segments.margin.ceil() as i32;
        let (origin, extent) = (least - margin, (greatest - least + 2 * margin).as_uvec2());
        let grid = |shift: u32| Self { origin, shift, size: (extent >> shift) + 1 };

        let extent_m = f64::from(extent.max_element()) * unit_m;
        let cell_m = (extent_m / FEW_CELLS_A_SIDE).clamp(SMALLEST_CELL_M, USUAL_CELL_M);
        let shift = ((cell_m / unit_m).log2().round() as u32).clamp(MOST_LEVELS, LARGEST_SHIFT);
        let fits = |grid: &Self| {
            grid.size.max_element() <= MOST_CELLS_A_SIDE
                && grid.unsplit_words(segments) <= most_words
        };
        (shift..LARGEST_SHIFT).map(grid).find(fits).unwrap_or(grid(LARGEST_SHIFT))
    }

    pub fn cell_count(self) -> usize {
        self.size.element_product() as usize
    }

    pub fn square(self, cell: usize) -> Square {
        self.square_at(UVec2::new(cell as u32 % self.size.x, cell as u32 / self.size.x))
    }

    pub fn bin(self, segments: Segments<'_>) -> Bins {
        puffin::profile_function!();
        let count = segments.attributed.len();
        let batch = |start: usize| {
            let mut pairs = Vec::new();
            for slot in start as u32..count.min(start + BATCH) as u32 {
                if let Some(capsule) = segments.capsule(slot) {
                    self.for_cells(capsule, |place| {
                        pairs.push((place.y * self.size.x + place.x, slot))
                    });
                }
            }
            pairs
        };
        let batches: Vec<_> = (0..count).into_par_iter().step_by(BATCH).map(batch).collect();

        // A counting sort, which fills each cell from its end.
        let mut starts = vec![0; self.cell_count() + 1];
        batches.iter().flatten().for_each(|&(cell, _)| starts[cell as usize] += 1);
        (1..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);
        let mut slots = vec![0; starts[self.cell_count()]];
        for (cell, slot) in batches.into_iter().flatten().rev() {
            starts[cell as usize] -= 1;
            slots[starts[cell as usize]] = slot;
        }
        Bins { starts, slots }
    }

    fn side(self) -> f64 {
        f64::from(1 << self.shift)
    }

    fn square_at(self, place: UVec2) -> Square {
        let center = self.origin.as_dvec2() + (place.as_dvec2() + 0.5) * self.side();
        Square { center, half_side: self.side() / 2.0 }
    }

    fn place(self, point: DVec2) -> UVec2 {
        ((point - self.origin.as_dvec2()).as_uvec2() >> self.shift).min(self.size - 1)
    }

    /// About how large the index would be if no cell were split.
    fn unsplit_words(self, segments: Segments<'_>) -> usize {
        let crossings = |capsule: Capsule| {
            let [first, last] = capsule.bounds().map(|corner| self.place(corner));
            1 + (last - first).element_sum() as usize
        };
        let slots = (0..segments.attributed.len() as u32).into_par_iter();
        let references: usize =
            slots.filter_map(|slot| segments.capsule(slot)).map(crossings).sum();
        self.cell_count() + 2 * self.cell_count().min(references) + references
    }

    /// Visits the cells that a capsule touches, in a time that goes with their number.
    fn for_cells(self, capsule: Capsule, mut visit: impl FnMut(UVec2)) {
        let [first, last] = capsule.bounds().map(|corner| self.place(corner));
        if first == last {
            return visit(first);
        }
        let Capsule { a, b, radius } = capsule;
        for row in first.y..=last.y {
            // The part of the segment that can reach this row.
            let Square { center, half_side } = self.square_at(UVec2::new(0, row));
            let at_height = |y: f64| a.lerp(b, ((y - a.y) / (b.y - a.y)).clamp(0.0, 1.0));
            let [a, b] = if a.y == b.y {
                [a, b]
            } else {
                [-1.0, 1.0].map(|sign| at_height(center.y + sign * (half_side + radius)))
            };
            let [west, east] = Capsule { a, b, radius }.bounds().map(|corner| self.place(corner).x);
            let places = (west..=east).map(|column| UVec2::new(column, row));
            places.filter(|&place| capsule.touches(self.square_at(place))).for_each(&mut visit);
        }
    }
}

//! Which sides of a box each of a file's objects lies beyond, in far less memory than the objects.

use std::collections::HashMap;

use crate::bounds::Sides;

/// Files list their objects by rising id, and those with neighbouring ids were mostly mapped
/// together. So only the ids at which the sides change are stored.
#[derive(Default)]
pub(super) struct SideIndex {
    pages: Vec<Page>,
    /// The start of each run: its id above its page's, and then the four bits of its sides.
    runs: Vec<u16>,
    /// The greatest id so far, and the sides of its run.
    last: Option<(i64, Sides)>,
    /// What came out of order, which outranks the runs.
    strays: HashMap<i64, Sides>,
}

/// The runs that start within [`PAGE_IDS`] of an id.
struct Page {
    first_id: i64,
    first_run: usize,
}

const SIDE_BITS: u32 = 4;
const PAGE_IDS: u64 = 1 << (u16::BITS - SIDE_BITS);

impl SideIndex {
    /// An object that comes twice is beyond the sides that both its copies are.
    pub fn insert(&mut self, id: i64, sides: Sides) {
        match self.last {
            Some((last_id, last_sides)) if id <= last_id => {
                let first = if id == last_id { last_sides } else { Sides::all() };
                *self.strays.entry(id).or_insert(first) &= sides;
                return;
            }
            Some((_, last_sides)) if sides == last_sides => {}
            _ => self.start_run(id, sides),
        }
        self.last = Some((id, sides));
    }

    /// An id that was never inserted gets its neighbour's sides, or all. Either can only make a
    /// shape seem nearer to the box than it is.
    pub fn get(&self, id: i64) -> Sides {
        if let Some(&sides) = self.strays.get(&id) {
            return sides;
        }
        let next = self.pages.partition_point(|page| page.first_id <= id);
        let Some(page) = self.pages[..next].last() else { return Sides::all() };
        let end = self.pages.get(next).map_or(self.runs.len(), |page| page.first_run);
        let (runs, offset) = (&self.runs[page.first_run..end], id.abs_diff(page.first_id));
        let started = runs.partition_point(|run| u64::from(run >> SIDE_BITS) <= offset);
        Sides::from_bits_truncate(runs[started - 1] as u8)
    }

    fn start_run(&mut self, id: i64, sides: Sides) {
        let offset = self.pages.last().map(|page| id.abs_diff(page.first_id));
        let offset = offset.filter(|&offset| offset < PAGE_IDS).unwrap_or_else(|| {
            self.pages.push(Page { first_id: id, first_run: self.runs.len() });
            0
        });
        self.runs.push((offset as u16) << SIDE_BITS | u16::from(sides.bits()));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::formats::damage::seeded;

    #[test]
    fn a_million_neighbours_on_one_side_are_one_run() {
        let mut index = SideIndex::default();
        (0..1_000_000).for_each(|id| index.insert(id * 7, Sides::WEST));
        assert_eq!((index.runs.len(), index.strays.len()), (1, 0));
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn each_id_has_its_own_sides_in_any_order(
            objects in prop::collection::btree_map(
                prop_oneof![-9_000_i64..9_000, any::<i64>(), Just(i64::MIN)], (0..16_u8, 0..4_u8), 0..60,
            ),
        ) {
            let mut objects = Vec::from_iter(objects);
            objects.sort_by_key(|&(_, (_, turn))| turn == 0);
            let mut index = SideIndex::default();
            for &(id, (bits, _)) in &objects {
                index.insert(id, Sides::from_bits_truncate(bits));
            }
            for &(id, (bits, _)) in &objects {
                prop_assert_eq!(index.get(id).bits(), bits);
            }
        }
    }
}

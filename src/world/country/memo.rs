//! A grid of values that are made when first asked for.

use std::sync::OnceLock;

use glam::IVec2;

/// About twice as far from the origin as the largest country reaches.
const REACH_M: f64 = 600e3;

/// Whichever thread asks first makes the value, so it must depend on its place alone.
pub(super) struct Memo<T> {
    reach: i32,
    rows: Vec<OnceLock<Vec<OnceLock<T>>>>,
}

impl<T> Memo<T> {
    pub fn new(cell_m: f64) -> Self {
        let reach = (REACH_M / cell_m) as i32;
        Self { reach, rows: (-reach..=reach).map(|_| OnceLock::new()).collect() }
    }

    pub fn get(&self, place: IVec2, make: impl FnOnce() -> T) -> &T {
        let index = (place + self.reach).as_uvec2();
        let empty_row = || self.rows.iter().map(|_| OnceLock::new()).collect();
        self.rows[index.y as usize].get_or_init(empty_row)[index.x as usize].get_or_init(make)
    }
}

/// The places of a rectangle, both corners included, in rows from the south.
pub(super) fn places(min: IVec2, max: IVec2) -> impl Iterator<Item = IVec2> {
    (min.y..=max.y).flat_map(move |y| (min.x..=max.x).map(move |x| IVec2::new(x, y)))
}

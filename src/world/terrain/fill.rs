//! Fills voids with a spline in tension (Smith and Wessel, 1990), from coarse to fine.
//!
//! The spline carries slopes on into a void, so ridges and valleys run through it, and the
//! tension keeps it from swinging out.

use glam::{DVec2, UVec2};
use rayon::prelude::*;

use super::grid::Grid;

/// From 0 for a stiff plate to 1 for a membrane.
const TENSION: f32 = 0.05;
/// Samples farther than this from the data keep what the coarser grid gave them.
const BAND: u8 = 10;
const SWEEPS: usize = 80;
const OVER_RELAXATION: f32 = 1.7;

/// Replaces every NaN, within the range of the other values. A grid of NaN alone stays so.
pub(super) fn fill(grid: &mut Grid<f32>) {
    puffin::profile_function!();
    let (least, most) = (grid.values.iter())
        .fold((f32::MAX, f32::MIN), |(least, most), &value| (least.min(value), most.max(value)));
    if least <= most && grid.values.iter().any(|value| value.is_nan()) {
        fill_level(grid);
        grid.values.par_iter_mut().for_each(|value| *value = value.clamp(least, most));
    }
}

fn fill_level(grid: &mut Grid<f32>) {
    let known = grid.map(|value| !value.is_nan());
    if !known.values.contains(&false) {
        return;
    }
    let mut coarse = halved(grid);
    fill_level(&mut coarse);
    let width = grid.size.x as usize;
    grid.values.par_chunks_mut(width).enumerate().for_each(|(y, row)| {
        for (x, value) in row.iter_mut().enumerate().filter(|(_, value)| value.is_nan()) {
            *value = coarse.bilinear(DVec2::new(x as f64, y as f64) / 2.0 - 0.25);
        }
    });
    let distances = known.distances().values.into_iter().enumerate();
    let band = distances.filter(|(_, steps)| (1..=BAND).contains(steps));
    let stencils: Vec<_> = band.map(|(index, _)| Stencil::at(index, grid.size)).collect();
    for _ in 0..SWEEPS {
        stencils.iter().for_each(|stencil| stencil.relax(&mut grid.values));
    }
}

/// The means of what is known in each block of four.
fn halved(grid: &Grid<f32>) -> Grid<f32> {
    let (size, width) = ((grid.size + 1) / 2, grid.size.x as usize);
    let rows = grid.values.par_chunks(2 * width).flat_map_iter(|rows| {
        let (upper, lower) = rows.split_at(width);
        let lower = if lower.is_empty() { upper } else { lower };
        upper.chunks(2).zip(lower.chunks(2)).map(|(upper, lower)| {
            let known = upper.iter().chain(lower).filter(|value| !value.is_nan());
            let (sum, count) = known.fold((0.0, 0.0), |(sum, count), it| (sum + it, count + 1.0));
            sum / count
        })
    });
    Grid { size, values: rows.collect() }
}

/// Five columns and the starts of five rows, mirrored at the grid's edges.
struct Stencil([u32; 5], [u32; 5]);

impl Stencil {
    fn at(index: usize, size: UVec2) -> Self {
        let taps = |middle: u32, count: u32| {
            let last = i64::from(count) - 1;
            [-2, -1, 0, 1, 2].map(|step| {
                let tap = i64::from(middle) + step;
                tap.max(-1 - tap).min(2 * last + 1 - tap).clamp(0, last) as u32
            })
        };
        let (x, y) = (index as u32 % size.x, index as u32 / size.x);
        Self(taps(x, size.x), taps(y, size.y).map(|row| row * size.x))
    }

    /// One step towards (1 − T) ∇⁴h − T ∇²h = 0.
    fn relax(&self, values: &mut [f32]) {
        let middle = (self.0[2] + self.1[2]) as usize;
        let at = |x: usize, y: usize| values[(self.0[x] + self.1[y]) as usize] - values[middle];
        let sides = at(1, 2) + at(3, 2) + at(2, 1) + at(2, 3);
        let corners = at(1, 1) + at(3, 1) + at(1, 3) + at(3, 3);
        let far = at(0, 2) + at(4, 2) + at(2, 0) + at(2, 4);
        let residual = (1.0 - TENSION) * (far + 2.0 * corners - 8.0 * sides) - TENSION * sides;
        values[middle] -= OVER_RELAXATION * residual / (20.0 * (1.0 - TENSION) + 4.0 * TENSION);
    }
}

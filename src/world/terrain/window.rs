//! The part of a mosaic that a lattice needs, averaged down where it is finer than the lattice.

use std::ops::{Add, Mul};

use glam::{DVec2, UVec2};
use rayon::prelude::*;

use super::grid::Grid;
use super::lattice::Lattice;
use super::mosaic::Mosaic;
use super::warp::pixel_at;
use crate::world::Projection;
use crate::world::rectangle::Rectangle;

/// Room around the lattice for interpolating, feathering and filling, in the window's cells.
const MARGIN: f64 = 8.0;
/// Up to this many samples to a cell, interpolation alone shows no moiré.
const LEAST_REDUCTION: f64 = 1.25;
/// Rows of the window that one task makes.
const TASK_ROWS: usize = 16;

pub(super) struct Window {
    /// The first of the mosaic's pixels that are used, and how many are.
    pub first: UVec2,
    pub pixels: UVec2,
    /// The window's own samples. The first and the last lie on the first and the last pixel.
    size: UVec2,
}

impl Window {
    pub fn new<T: Copy>(
        mosaic: &Mosaic<T>,
        lattice: &Lattice,
        projection: &Projection,
    ) -> Option<Self> {
        let step = lattice.cell_m.x / mosaic.cell_m;
        let step = DVec2::select(step.cmpgt(DVec2::splat(LEAST_REDUCTION)), step, DVec2::ONE);
        let pixels = lattice.area().scatter().map(|it| pixel_at(&mosaic.placement, projection, it));
        let needed = Rectangle::around(pixels.filter(|pixel| pixel.is_finite()))?;
        let whole = Rectangle { min: DVec2::ZERO, max: (mosaic.size - 1).as_dvec2() };
        let used = needed.grown(MARGIN * step).intersection(whole)?;
        let (first, last) = (used.min.floor().as_uvec2(), used.max.ceil().as_uvec2());
        let size = ((last - first).as_dvec2() / step).ceil().as_uvec2() + 1;
        Some(Self { first, pixels: last - first + 1, size })
    }

    /// Takes a pixel of the mosaic to a place among the window's samples.
    pub fn placer(&self) -> impl Fn(DVec2) -> DVec2 + use<> {
        let scale = (self.size - 1).as_dvec2() / (self.pixels - 1).max(UVec2::ONE).as_dvec2();
        let first = self.first.as_dvec2();
        move |pixel| (pixel - first) * scale
    }

    /// The window's samples. `void` stands where no tile has one, and `weigh` turns a sample
    /// into something that can be averaged, with nothing for a void.
    pub fn read<T, Sum>(
        &self,
        mosaic: &Mosaic<T>,
        void: T,
        weigh: impl Fn(T) -> Option<Sum> + Sync,
    ) -> Grid<Sum>
    where
        T: Copy + Send + Sync,
        Sum: Copy + Default + Send + Add<Output = Sum> + Mul<f32, Output = Sum>,
    {
        let (columns, rows) = (taps(self.pixels.x, self.size.x), taps(self.pixels.y, self.size.y));
        let narrowed_row = |y: usize| -> Vec<Sum> {
            let mut row = vec![void; self.pixels.x as usize];
            mosaic.copy_row(self.first + UVec2::Y * y as u32, &mut row, |it| weigh(it).is_none());
            let row: Vec<Sum> = row.into_iter().map(|it| weigh(it).unwrap_or_default()).collect();
            if self.size.x == self.pixels.x {
                return row;
            }
            let mean = |(start, weights): &(usize, Vec<f32>)| {
                let terms = row[*start..].iter().zip(weights);
                terms.fold(Sum::default(), |sum, (&value, &weight)| sum + value * weight)
            };
            columns.iter().map(mean).collect()
        };
        let width = self.size.x as usize;
        let mut values = vec![Sum::default(); width * rows.len()];
        let tasks = values.par_chunks_mut(width * TASK_ROWS).zip(rows.par_chunks(TASK_ROWS));
        tasks.for_each(|(values, rows)| {
            let end = rows.iter().map(|(start, weights)| start + weights.len()).max().unwrap_or(0);
            for y in rows.iter().map(|row| row.0).min().unwrap_or(0)..end {
                let source = narrowed_row(y);
                for (sums, (start, weights)) in values.chunks_mut(width).zip(rows) {
                    let Some(&weight) = weights.get(y.wrapping_sub(*start)) else { continue };
                    sums.iter_mut().zip(&source).for_each(|(sum, &it)| *sum = *sum + it * weight);
                }
            }
        });
        Grid { size: self.size, values }
    }
}

/// For each of `count` samples spread over `pixels`, its first pixel and their weights.
///
/// A sample is the mean over its cell of the line through the pixels. Unlike the mean of the
/// pixels' own flat cells, that leaves an even slope even at any ratio.
fn taps(pixels: u32, count: u32) -> Vec<(usize, Vec<f32>)> {
    if count == pixels {
        return (0..count as usize).map(|index| (index, vec![1.0])).collect();
    }
    let last = f64::from(pixels - 1);
    let step = last / f64::from(count - 1);
    let tent_area = |to: f64| {
        let to = to.clamp(-1.0, 1.0);
        to - to * to.abs() / 2.0
    };
    let taps = (0..count).map(|index| {
        let middle = (f64::from(index) * step).min(last);
        // A cell narrows at the ends, to stay centred on its sample.
        let reach = (step / 2.0).min(middle).min(last - middle).max(1e-3);
        let (from, to) = ((middle - reach).max(0.0), (middle + reach).min(last));
        let weight = |pixel| (tent_area(to - pixel) - tent_area(from - pixel)) / (to - from);
        let pixels = from as usize..=to.ceil() as usize;
        (from as usize, pixels.map(|pixel| weight(pixel as f64) as f32).collect())
    });
    taps.collect()
}

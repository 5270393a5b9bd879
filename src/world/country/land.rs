//! The endless ground of a seed, with its heights kept in tiles.

use glam::{DVec2, FloatExt, IVec2};
use rayon::prelude::*;

use super::lake::{Lake, SQUARE_M};
use super::memo::{Memo, places};
use super::noise::Noise;
use super::relief::Region;
use crate::world::Terrain;

const CELL_M: f64 = 100.0;
/// Cells along a tile. It also holds its neighbours' first samples, so a look-up needs one tile.
const TILE: i32 = 48;
/// Cells between two samples of the [`Region`].
const COARSE: i32 = 4;
/// Roads keep this far from the water, which is more than half their longest segment.
const BANK_M: f64 = 45.0;

pub(super) struct Land {
    pub seed: u64,
    pub noise: Noise,
    lakes: Memo<Option<Lake>>,
    tiles: Memo<Vec<f32>>,
}

impl Land {
    pub fn new(seed: u64) -> Self {
        let tiles = Memo::new(CELL_M * f64::from(TILE));
        Self { seed, noise: Noise::new(seed), lakes: Memo::new(SQUARE_M), tiles }
    }

    /// The height from the noise itself, for scattered places that are not worth a tile.
    pub fn survey_m(&self, point_m: DVec2) -> f64 {
        self.height_in_m(&Region::at(&self.noise, point_m), point_m)
    }

    pub fn height_m(&self, point_m: DVec2) -> f64 {
        let ([a, b, c, d], share) = self.cell(point_m);
        a.lerp(b, share.x).lerp(c.lerp(d, share.x), share.y)
    }

    /// Uphill, in metres a metre.
    pub fn slope(&self, point_m: DVec2) -> DVec2 {
        let ([a, b, c, d], share) = self.cell(point_m);
        DVec2::new((b - a).lerp(d - c, share.y), (c - a).lerp(d - b, share.x)) / CELL_M
    }

    pub fn shore_m(&self, point_m: DVec2) -> f64 {
        let lake = self.lake(floor(point_m / SQUARE_M));
        lake.map_or(f64::INFINITY, |lake| lake.shore_m(&self.noise, point_m))
    }

    pub fn is_dry(&self, point_m: DVec2) -> bool {
        self.shore_m(point_m) > BANK_M
    }

    /// The outlines of the lakes that reach into a rectangle.
    pub fn lakes(&self, [min_m, max_m]: [DVec2; 2]) -> Vec<Vec<DVec2>> {
        let squares = places(floor(min_m / SQUARE_M), floor(max_m / SQUARE_M));
        let outlines = squares.filter_map(|place| Some(self.lake(place)?.outline(&self.noise)));
        let is_within = |&point: &DVec2| point == point.clamp(min_m, max_m);
        outlines.filter(|outline| outline.iter().any(is_within)).collect()
    }

    /// The ground under a rectangle. Its cells are larger only if there would be too many.
    pub fn terrain(&self, [min_m, max_m]: [DVec2; 2]) -> Terrain {
        puffin::profile_function!();
        let first = floor(min_m / CELL_M) - 1;
        let cells = (floor(max_m / CELL_M) + 2 - first).as_uvec2();
        let stride = cells.max_element().div_ceil(Terrain::MOST_SAMPLES - 1);
        let size = cells.map(|count| count.div_ceil(stride) + 1);
        let mut heights_m = vec![0.0; size.element_product() as usize];
        heights_m.par_chunks_mut(size.x as usize).enumerate().for_each(|(row, heights_m)| {
            for (column, height_m) in heights_m.iter_mut().enumerate() {
                let place = first + IVec2::new(column as i32, row as i32) * stride as i32;
                *height_m = self.samples_from(place)[0];
            }
        });
        let cell_m = CELL_M * f64::from(stride);
        Terrain { origin_m: first.as_dvec2() * CELL_M, cell_m, size, heights_m }
    }

    fn lake(&self, place: IVec2) -> Option<&Lake> {
        self.lakes.get(place, || Lake::in_square(self.seed, &self.noise, place)).as_ref()
    }

    fn height_in_m(&self, region: &Region, point_m: DVec2) -> f64 {
        let height_m = region.height_m(&self.noise, point_m);
        let lake = self.lake(floor(point_m / SQUARE_M));
        lake.map_or(height_m, |lake| lake.levelled_m(&self.noise, point_m, height_m))
    }

    /// The heights at the corners of a point's cell, and where in the cell it is.
    fn cell(&self, point_m: DVec2) -> ([f64; 4], DVec2) {
        let place = point_m * CELL_M.recip();
        let (samples, row) = (self.samples_from(floor(place)), TILE as usize + 1);
        let corners = [samples[0], samples[1], samples[row], samples[row + 1]];
        (corners.map(f64::from), place - floor(place).as_dvec2())
    }

    /// A sample and those after it in its tile.
    fn samples_from(&self, place: IVec2) -> &[f32] {
        let tile = place.div_euclid(IVec2::splat(TILE));
        let within = place - tile * TILE;
        &self.tiles.get(tile, || self.tile(tile))[(within.y * (TILE + 1) + within.x) as usize..]
    }

    fn tile(&self, tile: IVec2) -> Vec<f32> {
        let point_m = |within: IVec2| (tile * TILE + within).as_dvec2() * CELL_M;
        let side = TILE / COARSE + 1;
        let regions: Vec<_> = places(IVec2::ZERO, IVec2::splat(side - 1))
            .map(|place| Region::at(&self.noise, point_m(place * COARSE)))
            .collect();
        let between = |line: &[Region], stride: i32, at: i32| {
            let [a, b] = [at, at + COARSE - 1].map(|at| line[(at / COARSE * stride) as usize]);
            a.mix(b, f64::from(at % COARSE) / f64::from(COARSE))
        };
        let mut heights_m = Vec::with_capacity(((TILE + 1) * (TILE + 1)) as usize);
        for y in 0..=TILE {
            let row: Vec<_> = (0..side as usize).map(|x| between(&regions[x..], side, y)).collect();
            let height_m = |x| self.height_in_m(&between(&row, 1, x), point_m(IVec2::new(x, y)));
            heights_m.extend((0..=TILE).map(|x| height_m(x) as f32));
        }
        heights_m
    }
}

/// By a cast, since `floor` is a call to a library on plain x86-64.
fn floor(place: DVec2) -> IVec2 {
    const SHIFT: i32 = 1 << 16;
    (place + f64::from(SHIFT)).as_ivec2() - SHIFT
}

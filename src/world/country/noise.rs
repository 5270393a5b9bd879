//! Random numbers and smooth noise that depend only on the seed and a place.

use crate::easing::ease;

use std::ops::Range;

use glam::{DVec2, IVec2, Vec2};

/// The noise repeats after this many cells, which its turned and warped octaves hide.
const PERIOD: usize = 128;
/// Whole periods added to a coordinate, so that a cast rounds it down.
const SHIFT: f64 = (PERIOD << 16) as f64;

/// What numbers are drawn for, so that two uses of one place are independent.
#[derive(Clone, Copy)]
pub(super) enum Topic {
    Noise,
    Lake,
    Site,
    Town,
    Route,
    Side,
    Cell,
    Corridor,
}

/// A permuted congruential generator, written out so that a seed's country never changes.
pub(super) struct Draws(u64);

impl Draws {
    /// `part` tells apart several things of one topic at one place.
    pub fn new(seed: u64, topic: Topic, place: IVec2, part: usize) -> Self {
        let words = [topic as u64, place.x as u64, place.y as u64, part as u64];
        words.into_iter().fold(Self(seed), |mut draws, word| Self(draws.bits() ^ word))
    }

    pub fn within(&mut self, range: Range<f64>) -> f64 {
        let unit = (self.bits() >> 32) as f64 / (1_u64 << 32) as f64;
        range.start + unit * (range.end - range.start)
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.within(0.0..1.0) < probability
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.within(0.0..count as f64) as usize
    }

    /// A point in the square from -1 to 1.
    pub fn offset(&mut self) -> DVec2 {
        DVec2::new(self.within(-1.0..1.0), self.within(-1.0..1.0))
    }

    fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0x1405_7b7e_f767_814f);
        let bits = (self.0 ^ self.0 >> ((self.0 >> 59) + 5)).wrapping_mul(0xaef1_7502_108e_f2d9);
        bits ^ bits >> 43
    }
}

/// Gradient noise, from about -1 to 1.
pub(super) struct Noise(Box<[[Vec2; PERIOD]; PERIOD]>);

impl Noise {
    pub fn new(seed: u64) -> Self {
        let mut draws = Draws::new(seed, Topic::Noise, IVec2::ZERO, 0);
        let mut gradients = Box::new([[Vec2::ZERO; PERIOD]; PERIOD]);
        for gradient in gradients.as_flattened_mut() {
            *gradient = 1.6 * draws.offset().normalize_or_zero().as_vec2();
        }
        Self(gradients)
    }

    /// Noise with bumps about `size_m` wide. Each size reads another part of the table, at
    /// another angle, so that different sizes are independent.
    #[inline(always)]
    pub fn at(&self, point_m: DVec2, size_m: f64) -> f64 {
        let turn = DVec2::new(1.0, (size_m as u32 % 17) as f64 / 8.0 - 1.03).normalize() / size_m;
        let place = turn.rotate(point_m) + (SHIFT + size_m * 0.618_034);
        let (column, row) = (place.x as i32, place.y as i32);
        let [x, y] = [place.x - f64::from(column), place.y - f64::from(row)].map(|at| at as f32);
        let corner = |east: i32, north: i32| {
            let slope = self.0[(row + north) as usize % PERIOD][(column + east) as usize % PERIOD];
            slope.x * (x - east as f32) + slope.y * (y - north as f32)
        };
        let mix = |a: f32, b: f32, t: f32| a + (b - a) * ease(t);
        mix(mix(corner(0, 0), corner(1, 0), x), mix(corner(0, 1), corner(1, 1), x), y).into()
    }
}

/// Rises smoothly from 0 at `from` to 1 at `to`, which may be the smaller.
#[inline]
pub(super) fn ramp(from: f64, to: f64, value: f64) -> f64 {
    ease(((value - from) * (to - from).recip()).clamp(0.0, 1.0))
}

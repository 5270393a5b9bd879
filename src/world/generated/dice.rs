//! Random numbers that depend only on the seed and a place in the grid.

use std::ops::Range;

use glam::IVec2;

/// What numbers are drawn for, so that two uses of one place are independent.
#[derive(Clone, Copy)]
pub(super) enum Topic {
    City,
    Line,
    Junction,
    Street,
    Quarter,
    Cell,
    Detail,
    Look,
    Texture,
}

/// SplitMix64. It is written out since a seed must give the same city in every release, which
/// the random-number crates do not promise.
pub(super) struct Dice(u64);

impl Dice {
    pub fn new(seed: u64, topic: Topic, place: IVec2) -> Self {
        let words = [topic as u64, place.x as u64, place.y as u64];
        words.into_iter().fold(Self(seed), |mut dice, word| Self(dice.bits() ^ word))
    }

    pub fn within(&mut self, range: Range<f64>) -> f64 {
        let unit = (self.bits() >> 11) as f64 / (1_u64 << 53) as f64;
        range.start + unit * (range.end - range.start)
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.within(0.0..1.0) < probability
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.bits() % choices.len() as u64) as usize]
    }

    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ bits >> 31
    }
}

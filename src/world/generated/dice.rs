//! Random numbers that depend only on the seed and a place in the grid.

use std::ops::Range;

use glam::IVec2;

use crate::world::split_mix;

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
        let bits = split_mix::mixed(self.0);
        self.0 = self.0.wrapping_add(split_mix::STEP);
        bits
    }
}

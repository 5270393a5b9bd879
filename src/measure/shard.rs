//! `--shard I/N`: a fixed share of independent pieces of work.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::sweep::Variation;
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    /// From 1 to `count`.
    number: usize,
    count: usize,
}

/// What a report says of its part in a sweep.
#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct Share {
    pub number: usize,
    pub count: usize,
    vary: Vec<String>,
    frames: u32,
    /// The index in the whole sweep of each of its runs.
    pub runs: Vec<usize>,
}

impl Shard {
    /// Every shard draws the first run too, so that each ratio is of times taken in turn.
    pub fn of_sweep(self, runs: usize, vary: &[Variation], frames: u32) -> Share {
        Share {
            number: self.number,
            count: self.count,
            vary: vary.iter().map(Variation::to_string).collect(),
            frames,
            runs: (0..runs).filter(|&run| run == 0 || self.has(run - 1)).collect(),
        }
    }

    /// Pieces are dealt in turn, so that a costly stretch of them falls on all shards alike.
    pub fn has(self, piece: usize) -> bool {
        piece % self.count == self.number - 1
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (number, count) = text.split_once('/').unwrap_or_default();
        match (number.trim().parse(), count.trim().parse()) {
            (Ok(number), Ok(count)) if (1..=count).contains(&number) => Ok(Self { number, count }),
            _ => Err(Error::usage("expected I/N with I from 1 to N, such as 2/8")),
        }
    }
}

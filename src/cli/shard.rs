//! `--shard I/N`: a fixed share of independent pieces of work.

use std::str::FromStr;

use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug)]
pub(super) struct Shard {
    /// From 1 to `count`.
    number: usize,
    count: usize,
}

impl Shard {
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

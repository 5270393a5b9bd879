//! A pair of numbers whose order matters.

use std::ops::Deref;

use glam::Vec2;

use super::node::{Node, Parsed};
use super::option::{Context, Kind, OptionValue};

/// `x` is at most `y`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval(Vec2);

impl Deref for Interval {
    type Target = Vec2;

    fn deref(&self) -> &Vec2 {
        &self.0
    }
}

impl OptionValue for Interval {
    const KIND: Kind = Kind::Pair;

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        match Vec2::read(node, context)? {
            Vec2 { x, y } if x > y => {
                Err(node.fault(format!("the lesser comes first, as in [{y}, {x}]")))
            }
            ends => Ok(Self(ends)),
        }
    }

    fn to_json(&self) -> serde_json::Value {
        self.0.to_json()
    }
}

//! Buildings, and the blocks that stand in for them from afar.

use glam::DVec3;

use super::{Mesh, Solid};

/// From this interest up a building is a landmark, and is never merged into a block.
pub(crate) const LANDMARK_INTEREST: f32 = 0.5;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct City {
    pub buildings: Vec<Building>,
    pub blocks: Vec<Block>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum BuildingId {
    Way(i64),
    Relation(i64),
    Generated(u32),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Building {
    pub id: BuildingId,
    /// From 0, for a shed, to 1, for what a city is known by.
    pub interest: f32,
    /// The least and the greatest corner of its box.
    pub bounds_m: [DVec3; 2],
    /// The ground that it covers, its parts counted once.
    pub footprint_m2: f64,
    pub parts: Vec<Part>,
    /// The index of the block that replaces it in the distance, if one does.
    pub block: Option<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Part {
    pub solid: Solid,
    pub mesh: Mesh,
}

/// Neighbouring buildings as one simple shape.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block {
    pub parts: Vec<Part>,
}

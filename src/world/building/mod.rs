//! Buildings, and the blocks that stand in for them from afar.

mod best_view;
mod blocks;
mod description;
mod interest;
mod leftover;
mod matching;
mod osm;
mod raise;
mod simplify;
#[cfg(test)]
mod tests;

use std::fmt::{self, Display};

use std::sync::Arc;

use glam::DVec3;
use image::RgbaImage;

pub(crate) use self::best_view::BestView;
pub(super) use self::interest::add_prominence;
pub(super) use self::osm::{Footprint, assemble};
use super::{Mesh, Network, Solid};
use crate::formats::warning::{Flaw, Warnings};
use crate::plane;
use crate::world::plan;

const FLAT_ROOF: Flaw =
    Flaw { kind: "roof-fallback", meaning: "roofs that do not fit their plans were drawn flat" };

/// From this interest up a building is a landmark, and is never merged into a block.
pub(crate) const LANDMARK_INTEREST: f32 = 0.5;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct City {
    pub buildings: Vec<Building>,
    pub blocks: Vec<Block>,
    /// Those of city models, in sRGB.
    pub textures: Vec<Arc<RgbaImage>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum BuildingId {
    Way(i64),
    Relation(i64),
    Generated(u32),
    /// The place among the objects of all city models.
    Modelled(u32),
    /// The place of a GIS file among the others, and of the feature in it.
    Feature {
        layer: u32,
        number: u32,
    },
}

/// What stands on the ground. All but `Building` are a city model's generic objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StructureKind {
    Building,
    Bridge,
    Tunnel,
    Furniture,
    Vegetation,
    Other,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Building {
    pub id: BuildingId,
    pub kind: StructureKind,
    /// From 0, for a shed, to 1, for what a city is known by.
    pub interest: f32,
    /// The least and the greatest corner of its box.
    pub bounds_m: [DVec3; 2],
    /// The ground that it covers, its parts counted once.
    pub footprint_m2: f64,
    pub parts: Vec<Part>,
    /// The index of the block that replaces it in the distance, if one does.
    pub block: Option<u32>,
    pub caption: Caption,
}

/// What the data calls a building.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Caption {
    pub name: Option<Box<str>>,
    /// Such as `church` or `BuildingPart`.
    pub class: Option<Box<str>>,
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

impl City {
    /// Groups the buildings into blocks, and counts those with a roof that could not be built.
    pub(super) fn new(
        mut buildings: Vec<Building>,
        network: &Network,
        warnings: &mut Warnings,
    ) -> Self {
        for building in &buildings {
            if building.parts.iter().any(|part| part.mesh.is_fallback) {
                warnings.add(FLAT_ROOF, building.id);
            }
        }
        let blocks = blocks::merge(&mut buildings, network);
        Self { buildings, blocks, textures: Vec::new() }
    }
}

impl Building {
    /// Meshes the solids, of which there is at least one.
    pub fn new(id: BuildingId, interest: f32, solids: Vec<Solid>) -> Self {
        let [min, max] = plane::bounds(solids.iter().flat_map(|solid| &solid.plan.outer));
        let base_m = solids.iter().map(|solid| solid.base_m).fold(f64::INFINITY, f64::min);
        let top_m = solids.iter().map(|solid| solid.top_m).fold(0.0, f64::max);
        let footprint_m2 = match &solids[..] {
            [solid] => solid.plan.area_m2(),
            _ => plan::area_m2(&plan::union(solids.iter().map(|solid| &solid.plan))),
        };
        Self {
            id,
            kind: StructureKind::Building,
            interest,
            bounds_m: [min.extend(base_m), max.extend(top_m)],
            footprint_m2,
            parts: solids.into_iter().map(Part::new).collect(),
            block: None,
            caption: Caption::default(),
        }
    }

    pub fn triangles(&self) -> usize {
        self.parts.iter().map(|part| part.mesh.triangles.len()).sum()
    }

    pub fn is_landmark(&self) -> bool {
        self.interest >= LANDMARK_INTEREST
    }
}

impl Part {
    fn new(solid: Solid) -> Self {
        Self { mesh: Mesh::of(&solid), solid }
    }
}

impl Display for BuildingId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Way(id) => write!(formatter, "way {id}"),
            Self::Relation(id) => write!(formatter, "relation {id}"),
            Self::Generated(id) | Self::Modelled(id) => write!(formatter, "building {id}"),
            Self::Feature { number, .. } => write!(formatter, "feature {number}"),
        }
    }
}

//! What covers the ground, and what grows on it.

mod coast;
mod cropped;
mod cut;
mod frame;
mod kinds;
mod land;
mod osm;
mod region;
mod shapes;
#[cfg(test)]
mod tests;
mod totals;
mod trees;

use glam::DVec2;

pub(super) use self::kinds::{of_area as kind_of_area, of_class as kind_of_class};
pub(super) use self::osm::{along, assemble};
pub(super) use self::totals::{AreaTotals, TreeTotals};
use super::Polygon;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Cover {
    /// In the order in which they are painted.
    pub areas: Vec<Area>,
    pub trees: Vec<Tree>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Area {
    pub kind: AreaKind,
    pub polygons: Vec<Polygon>,
    /// Of a wood.
    pub foliage: Foliage,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Foliage {
    /// Also where it is not known.
    #[default]
    Mixed,
    Deciduous,
    Coniferous,
}

impl Area {
    pub fn new(kind: AreaKind, polygons: Vec<Polygon>) -> Self {
        Self { kind, polygons, foliage: Foliage::default() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AreaKind {
    Sea,
    Water,
    Wood,
    /// Parks, gardens, grass, cemeteries and scrub.
    Park,
    /// Pitches and playgrounds.
    Pitch,
    Farmland,
    /// Beaches, rock and bare ground.
    Sand,
    Residential,
    /// Commerce, industry, railways and institutions.
    Works,
    /// Squares, piers, car parks and other paving.
    Square,
    /// The carriageways of a city model, which has them as surfaces.
    Street,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tree {
    pub point_m: DVec2,
    pub height_m: f32,
    pub crown_radius_m: f32,
    pub is_conifer: bool,
}

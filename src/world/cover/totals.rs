//! What `info` says about ground cover.

use std::fmt::{self, Display};

use serde::Serialize;

use super::{Area, AreaKind, shapes};
use crate::world::World;
use crate::world::crop::Crop;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct AreaTotals {
    pub count: usize,
    /// Overlaps count for each area. The sea counts only within the data's bounds.
    pub area_m2: f64,
    /// The sea's part of `area_m2`, which is an estimate wherever the coast is not in the data.
    pub sea_m2: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct TreeTotals {
    pub count: usize,
}

impl AreaTotals {
    pub fn of(world: &World) -> Self {
        let area_m2 = |area: &Area| match world.bounds {
            Some(bounds) if area.kind == AreaKind::Sea => {
                let bounds = Crop::new(bounds, world.projection).outline();
                shapes::area_m2(&shapes::intersection(&area.polygons, &[bounds]))
            }
            _ => shapes::area_m2(&area.polygons),
        };
        let areas = &world.cover.areas;
        let total_m2 = |counts: fn(&&Area) -> bool| {
            areas.iter().filter(counts).fold(0.0, |sum, area| sum + area_m2(area))
        };
        let sea_m2 = total_m2(|area| area.kind == AreaKind::Sea);
        let area_m2 = sea_m2 + total_m2(|area| area.kind != AreaKind::Sea);
        Self { count: areas.len(), area_m2, sea_m2 }
    }
}

impl Display for AreaTotals {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Areas   {}, covering {:.3} km²", self.count, self.area_m2 / 1e6)?;
        if self.sea_m2 > 0.0 {
            write!(formatter, ", of which {:.3} km² is sea", self.sea_m2 / 1e6)?;
        }
        Ok(())
    }
}

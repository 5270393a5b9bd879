//! What `info` says about ground cover.

use std::fmt::{self, Display};

use glam::DVec2;
use serde::Serialize;

use super::frame::Frame;
use super::{Area, AreaKind, shapes};
use crate::bounds::Bounds;
use crate::world::{Polygon, Projection, World};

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
                let bounds = projected(bounds, &world.projection);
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

fn projected(Bounds { west, south, east, north }: Bounds, projection: &Projection) -> Polygon {
    // Parallels are curves on the map.
    const STEPS_PER_SIDE: usize = 64;
    let east = if east < west { east + 360.0 } else { east };
    let corners = Frame { min: DVec2::new(west, south), max: DVec2::new(east, north) }.corners();
    let points = (0..4 * STEPS_PER_SIDE).map(|step| {
        let (side, share) = (step / STEPS_PER_SIDE, step % STEPS_PER_SIDE);
        let share = share as f64 / STEPS_PER_SIDE as f64;
        projection.project(corners[side].lerp(corners[(side + 1) % 4], share))
    });
    Polygon::new(points.filter(|point| point.is_finite()).collect(), Vec::new())
}

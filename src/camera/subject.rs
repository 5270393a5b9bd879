//! What a camera is fitted to.

use glam::{DVec2, DVec3};

use crate::world::World;

/// Only the tallest buildings can stick out of the picture.
const TALLEST: usize = 64;
/// Enough buildings to tell which way the streets run.
const SURVEYED: usize = 5000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Subject {
    /// The hull of the bulk of the data.
    pub outline_m: Vec<DVec2>,
    /// The tops of the tallest buildings within it.
    pub peaks_m: Vec<DVec3>,
    /// The height of the tallest building anywhere.
    pub tallest_m: f64,
    /// The bearing, within a right angle, along which most walls run.
    pub grid_deg: f64,
}

impl Subject {
    pub fn of(world: &World) -> Self {
        let outline_m = world.bulk_outline().to_vec();
        let buildings = &world.city.buildings;
        let sides = || outline_m.iter().zip(outline_m.iter().cycle().skip(1));
        let is_inside =
            |peak: &DVec3| sides().all(|(&a, &b)| (b - a).perp_dot(peak.truncate() - a) >= 0.0);
        let top = |[low, high]: [DVec3; 2]| low.midpoint(high).with_z(high.z);
        let mut peaks_m: Vec<_> = buildings.iter().map(|building| top(building.bounds_m)).collect();
        peaks_m.sort_by(|a, b| b.z.total_cmp(&a.z));
        let tallest_m = peaks_m.first().map_or(0.0, |peak| peak.z);

        // With their angles multiplied by four, the walls of a rectangle all point one way.
        let surveyed = buildings.iter().step_by(buildings.len() / SURVEYED + 1);
        let walls = surveyed
            .flat_map(|building| building.parts.first())
            .flat_map(|part| part.solid.plan.outer.windows(2));
        let vote = |wall: &[DVec2]| {
            DVec2::from_angle(4.0 * (wall[1] - wall[0]).to_angle()) * wall[0].distance(wall[1])
        };
        let grid_deg = -walls.map(vote).sum::<DVec2>().to_angle().to_degrees() / 4.0;
        let peaks_m = peaks_m.into_iter().filter(is_inside).take(TALLEST).collect();
        Self { outline_m, peaks_m, tallest_m, grid_deg }
    }

    /// The same with its buildings this many times as tall, or with none at 0.
    pub fn with_heights(&self, scale: f64) -> Self {
        let peaks_m = self
            .peaks_m
            .iter()
            .filter(|_| scale > 0.0)
            .map(|peak| peak.with_z(peak.z * scale))
            .collect();
        Self { peaks_m, tallest_m: self.tallest_m * scale, ..self.clone() }
    }

    pub(super) fn points_m(&self) -> impl Iterator<Item = DVec3> {
        self.outline_m.iter().map(|point| point.extend(0.0)).chain(self.peaks_m.iter().copied())
    }
}

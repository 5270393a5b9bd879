//! What a camera is fitted to.

use glam::{DVec2, DVec3};

use super::Relief;
use crate::scene::{Part, Scene};
use crate::world::{Building, BuildingId, World};

/// Only the tallest buildings can stick out of the picture.
const TALLEST: usize = 64;
/// Enough buildings to tell which way the streets run.
const SURVEYED: usize = 5000;

/// This share of the buildings may lie outside the picture, if they are far from the rest.
const STRAGGLERS: f64 = 0.03;
const SURROUNDINGS_M: f64 = 12.0;
/// The surroundings of a small model, as a share of its width.
const MODEL_MARGIN: f64 = 0.08;
const RIM_POINTS: usize = 128;

#[derive(Clone, Debug, Default)]
pub(crate) struct Subject {
    /// The hull of the bulk of the data.
    pub outline_m: Vec<DVec2>,
    /// Where the bulk of the buildings is, as points on the ground that surround it.
    pub city_m: Vec<DVec2>,
    /// The tops of the tallest buildings within that.
    pub peaks_m: Vec<DVec3>,
    /// The height of the tallest building anywhere.
    pub tallest_m: f64,
    /// The bearing, within a right angle, along which most walls run.
    pub grid_deg: f64,
    /// The way that a model's facades face, if it has much more detail on one side.
    pub front: Option<DVec2>,
    /// Whether all buildings come from city models.
    pub is_modelled: bool,
    /// What it all stands on.
    pub relief: Option<Relief>,
}

impl Subject {
    pub fn of(world: &World) -> Self {
        let outline_m = world.bulk_outline().to_vec();
        let buildings = &world.city.buildings;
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
        let bulk = without_stragglers(buildings);
        let is_inside = |peak: &DVec3| bulk.contains(peak.truncate());
        let corners = buildings
            .iter()
            .filter(|building| is_inside(&top(building.bounds_m)))
            .flat_map(|building| {
                let [low, high] = building.bounds_m.map(DVec3::truncate);
                [low, high, low.with_x(high.x), high.with_x(low.x)]
            });
        let mut city_m = extremes(&corners.collect::<Vec<_>>(), SURROUNDINGS_M);
        let mut peaks_m: Vec<_> = peaks_m.into_iter().filter(is_inside).take(TALLEST).collect();
        // A model may be of any size, and one building may fill the picture.
        let is_modelled = are_modelled(buildings);
        if is_modelled {
            let bulk = buildings.iter().filter(|building| is_inside(&top(building.bounds_m)));
            let mut parts: Vec<_> = bulk.flat_map(|building| &building.parts).collect();
            let plans = parts.iter().flat_map(|part| part.solid.plan.outer.iter().copied());
            let has_own_ground = world.terrain.is_some() && world.network.roads.is_empty();
            let ground_m = outline_m.iter().copied().filter(|_| has_own_ground);
            let corners_m: Vec<_> = plans.chain(ground_m).collect();
            let width_m = corners_m.iter().map(|it| it.distance(corners_m[0])).fold(0.0, f64::max);
            city_m = extremes(&corners_m, SURROUNDINGS_M.min(MODEL_MARGIN * width_m));
            parts.sort_by(|a, b| b.solid.top_m.total_cmp(&a.solid.top_m));
            let tops = parts.iter().take(TALLEST).flat_map(|part| {
                let corners_m = extremes(&part.solid.plan.outer, 0.0).into_iter().step_by(4);
                corners_m.map(|corner_m| corner_m.extend(part.solid.top_m))
            });
            peaks_m = tops.collect();
        }
        let front = is_modelled.then(|| front(buildings)).flatten();
        Self { outline_m, city_m, peaks_m, tallest_m, grid_deg, front, is_modelled, relief: None }
    }

    /// The same on `relief`, with its buildings as tall as the scene draws them.
    pub fn as_drawn(&self, scene: &Scene, relief: Option<Relief>) -> Self {
        let scale = f64::from(scene.buildings.wall_scale.max(scene.buildings.roof_scale));
        let shown = self.peaks_m.iter().filter(|_| scene.shows(Part::Buildings));
        let peaks_m = shown.map(|peak| peak.with_z(peak.z * scale)).collect();
        Self { peaks_m, tallest_m: self.tallest_m * scale, relief, ..self.clone() }
    }

    /// The buildings alone, with a little ground round them.
    pub(super) fn city(&self) -> Self {
        Self { outline_m: self.city_m.clone(), ..self.clone() }
    }

    pub(super) fn height_at(&self, point_m: DVec2) -> f64 {
        self.relief.as_ref().map_or(0.0, |relief| relief.height_at(point_m))
    }

    /// The points that a camera must show.
    pub(super) fn points_m(&self) -> Vec<DVec3> {
        // A ridge between two corners can rise above both.
        let steps = if self.relief.is_some() {
            (RIM_POINTS / self.outline_m.len().max(1)).max(1)
        } else {
            1
        };
        let sides = self.outline_m.iter().zip(self.outline_m.iter().cycle().skip(1));
        let rim = sides.flat_map(|(from, to)| {
            (0..steps).map(move |step| from.lerp(*to, step as f64 / steps as f64))
        });
        let points = rim.map(|point| point.extend(0.0)).chain(self.peaks_m.iter().copied());
        points.map(|point| point + DVec3::Z * self.height_at(point.truncate())).collect()
    }
}

struct Circle {
    center_m: DVec2,
    radius_m: f64,
}

impl Circle {
    fn contains(&self, point_m: DVec2) -> bool {
        point_m.distance(self.center_m) <= self.radius_m
    }
}

fn without_stragglers(buildings: &[Building]) -> Circle {
    let places_m: Vec<_> = buildings
        .iter()
        .map(|building| building.bounds_m[0].midpoint(building.bounds_m[1]).truncate())
        .collect();
    let quantile = |of: &dyn Fn(&DVec2) -> f64, share: f64| {
        let mut values: Vec<_> = places_m.iter().map(of).collect();
        let rank = ((values.len().saturating_sub(1)) as f64 * share).ceil() as usize;
        if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(rank, f64::total_cmp).1 }
    };
    let center_m = DVec2::new(quantile(&|place| place.x, 0.5), quantile(&|place| place.y, 0.5));
    // A compact city has no stragglers, and is all within this.
    let reach_m = |share| quantile(&|place| place.distance(center_m), share) + 0.8;
    let mut radius_m = 1.25 * reach_m(1.0 - STRAGGLERS);
    // Among the few buildings of a model, one is more than that share.
    if are_modelled(buildings) && reach_m(1.0) > 8.0 * reach_m(0.9) {
        radius_m = radius_m.min(4.0 * reach_m(0.9));
    }
    Circle { center_m, radius_m }
}

/// Towards where the vertices of a lone building crowd, if they do.
fn front(buildings: &[Building]) -> Option<DVec2> {
    const LEAST_VERTICES: usize = 500;
    const LEAST_OFFSET: f64 = 0.15;
    let [Building { parts, bounds_m: [low_m, high_m], .. }] = buildings else { return None };
    let vertices = &parts.first()?.mesh.vertices;
    let mean_m = vertices.iter().map(|it| it.point_m).sum::<DVec2>() / vertices.len() as f64;
    let offset_m = mean_m - low_m.midpoint(*high_m).truncate();
    let is_lopsided = offset_m.length() > LEAST_OFFSET * (high_m - low_m).truncate().min_element();
    offset_m.try_normalize().filter(|_| is_lopsided && vertices.len() > LEAST_VERTICES)
}

fn are_modelled(buildings: &[Building]) -> bool {
    !buildings.is_empty() && buildings.iter().all(|it| matches!(it.id, BuildingId::Modelled(_)))
}

/// The farthest point in each of 32 directions, counter-clockwise, moved a little further out.
fn extremes(points_m: &[DVec2], margin_m: f64) -> Vec<DVec2> {
    let farthest = |way: DVec2| {
        Some(*points_m.iter().max_by(|a, b| a.dot(way).total_cmp(&b.dot(way)))? + way * margin_m)
    };
    (0..32)
        .filter_map(|step| {
            farthest(DVec2::from_angle(f64::from(step) * std::f64::consts::TAU / 32.0))
        })
        .collect()
}

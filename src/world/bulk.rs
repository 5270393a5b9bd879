//! The outline of the bulk of the data, which the default camera frames.
//!
//! An extract keeps whole the ways that cross its edge, so a few of them reach far out. A fence
//! is set a margin outside where nearly all the data is, and what lies beyond it is left out.

use std::f64::consts::PI;

use glam::DVec2;
use rayon::prelude::*;

use super::{Building, Cover, Network};

/// The fence has two sides across each of this many directions.
const DIRECTIONS: usize = 4;
/// Roads and plans are sampled down to about this many to place the fence.
const SAMPLED_LINES: usize = 2000;
/// Each sampled line counts alike, however many points it has.
const SAMPLES_PER_LINE: usize = 4;

/// Counter-clockwise, with no three points on a line.
///
/// The roads have a fence of their own, or the many houses of one town would outweigh the country
/// around it. Ground cover reaches far past a city, so it counts only where there is nothing else.
pub(super) fn outline(network: &Network, buildings: &[Building], cover: &Cover) -> Vec<DVec2> {
    puffin::profile_function!();
    let roads: Vec<&[DVec2]> = network.roads.iter().map(|road| &road.points[..]).collect();
    let parts = buildings.iter().flat_map(|building| &building.parts);
    let mut others: Vec<&[DVec2]> = parts.map(|part| &part.solid.plan.outer[..]).collect();
    if roads.is_empty() && others.is_empty() {
        // The sea reaches far past the data.
        let land = cover.areas.iter().filter(|area| area.kind != super::AreaKind::Sea);
        let polygons = land.flat_map(|area| &area.polygons);
        others.extend(polygons.map(|polygon| &polygon.outer[..]));
        others.extend(cover.trees.iter().map(|tree| std::slice::from_ref(&tree.point_m)));
    }
    let all = [&roads[..], &others].concat();
    convex_hull([fenced(&roads, &roads), fenced(&others, &all)].concat())
}

/// The points of `lines` that may be on the hull of what lies within a fence around `crowd`.
fn fenced(lines: &[&[DVec2]], crowd: &[&[DVec2]]) -> Vec<DVec2> {
    let fence = Fence::around(&samples(crowd), crowd.len());
    // Most points are inside this, and need not be sorted.
    let inner = extremes(samples(lines).into_iter().filter(|&point| fence.holds(point)).collect());
    let points = lines.par_iter().flat_map_iter(|line| line.iter().copied());
    points.filter(|&point| !encloses(&inner, point) && fence.holds(point)).collect()
}

fn samples(lines: &[&[DVec2]]) -> Vec<DVec2> {
    let lines = lines.iter().step_by(lines.len().div_ceil(SAMPLED_LINES).max(1));
    let samples = lines.flat_map(|line| {
        let last = line.len().saturating_sub(1);
        let places = (0..SAMPLES_PER_LINE).map(move |i| (last * i + 1) / (SAMPLES_PER_LINE - 1));
        places.filter_map(|place| line.get(place))
    });
    samples.copied().collect()
}

fn directions() -> impl Iterator<Item = DVec2> {
    (0..DIRECTIONS).map(|index| DVec2::from_angle(PI * index as f64 / DIRECTIONS as f64))
}

/// Directions, each with the least and greatest distance allowed along it.
struct Fence(Vec<(DVec2, f64, f64)>);

impl Fence {
    fn around(samples: &[DVec2], line_count: usize) -> Self {
        // The share of the samples cut from each side, and the margin as a share of what is left.
        // Among few lines each one matters, so only the very remote are stragglers.
        let (trim, margin) = match line_count {
            _ if samples.is_empty() => return Self(Vec::new()),
            0..10 => return Self(Vec::new()),
            10..40 => (0.1, 3.0),
            40..100 => (0.05, 0.5),
            _ => (0.02, 0.15),
        };
        let cut = (samples.len() as f64 * trim) as usize;
        let core = directions().map(|direction| {
            let mut along: Vec<f64> = samples.iter().map(|point| point.dot(direction)).collect();
            along.sort_unstable_by(f64::total_cmp);
            (direction, along[cut], along[along.len() - 1 - cut])
        });
        let core: Vec<_> = core.collect();
        let margin_m = margin * core.iter().map(|(_, low, high)| high - low).fold(0.0, f64::max);
        Self(
            core.iter()
                .map(|&(along, low, high)| (along, low - margin_m, high + margin_m))
                .collect(),
        )
    }

    fn holds(&self, point: DVec2) -> bool {
        self.0.iter().all(|&(direction, low, high)| (low..=high).contains(&point.dot(direction)))
    }
}

/// The polygon through the points that reach farthest in each direction.
fn extremes(points: Vec<DVec2>) -> Vec<DVec2> {
    let farthest = |direction: DVec2| {
        points.iter().copied().max_by(|a, b| a.dot(direction).total_cmp(&b.dot(direction)))
    };
    convex_hull(directions().flat_map(|along| [along, -along]).filter_map(farthest).collect())
}

/// Whether `point` is inside a convex polygon and not on its edge.
fn encloses(polygon: &[DVec2], point: DVec2) -> bool {
    let [first, _, .., last] = *polygon else { return false };
    turns_left(last, first, point)
        && polygon.windows(2).all(|edge| turns_left(edge[0], edge[1], point))
}

fn turns_left(a: DVec2, b: DVec2, c: DVec2) -> bool {
    (b - a).perp_dot(c - a) > 0.0
}

/// Andrew's monotone chain.
pub(super) fn convex_hull(mut points: Vec<DVec2>) -> Vec<DVec2> {
    // Adding zero turns -0 into 0, which `total_cmp` would tell apart.
    points.sort_unstable_by(|a, b| (a.x + 0.0).total_cmp(&(b.x + 0.0)).then(a.y.total_cmp(&b.y)));
    points.dedup();
    if points.len() < 3 {
        return points;
    }
    [half_hull(points.iter()), half_hull(points.iter().rev())].concat()
}

/// The chain below sorted points, without its last point.
fn half_hull<'a>(points: impl Iterator<Item = &'a DVec2>) -> Vec<DVec2> {
    let mut chain = Vec::new();
    for &point in points {
        while matches!(chain[..], [.., a, b] if !turns_left(a, b, point)) {
            chain.pop();
        }
        chain.push(point);
    }
    chain.pop();
    chain
}

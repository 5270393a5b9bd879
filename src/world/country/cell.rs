//! All that lies between four neighbouring sites.

use std::f64::consts::TAU;

use glam::{DVec2, IVec2};

use super::atlas::Atlas;
use super::border::precedes;
use super::corridors::Corridors;
use super::land::Land;
use super::noise::{Draws, Topic};
use super::sides::{Side, Sides};
use super::streets::{Ring, Streets};
use super::towns::Towns;
use crate::plane;
use crate::world::{Area, AreaKind, Polygon, Road};

/// Counter-clockwise from the cell's own place.
const CORNERS: [IVec2; 4] = [IVec2::ZERO, IVec2::X, IVec2::ONE, IVec2::Y];
/// The cell beyond the side that starts at each corner.
const NEIGHBOURS: [IVec2; 4] = [IVec2::NEG_Y, IVec2::X, IVec2::Y, IVec2::NEG_X];
const TREE_LINE_M: f64 = 1900.0;
/// A smaller village has no area of its own.
const LEAST_RADIUS_M: f64 = 330.0;
const PATCH_POINTS: usize = 48;

pub(super) struct Cell {
    /// Larger roads come before those that end on them.
    pub roads: Vec<Road>,
    pub areas: Vec<Area>,
    pub bounds_m: [DVec2; 2],
}

impl Cell {
    pub fn new(atlas: &Atlas, sides: &Sides, corridors: &Corridors, place: IVec2) -> Self {
        let land = &atlas.land;
        let mut draws = Draws::new(land.seed, Topic::Cell, place, 0);
        let towns = Towns::around(atlas, place);
        let corners = CORNERS.map(|corner| place + corner);
        let sides = [0, 1, 2, 3].map(|at| sides.between(atlas, corners[at], corners[(at + 1) % 4]));
        let [from, to] = atlas.diagonal(place);
        let diagonal = atlas.route_class(from, to).map(|_| Side::new(atlas, from, to));

        let mut streets = Streets::new(land, &towns, &mut draws);
        let mut arcs = sides.each_ref().map(|side| streets.add(side));
        if let Some(diagonal) = &diagonal {
            arcs.rotate_left(usize::from(from != place));
            let across = streets.add(diagonal);
            let back: Ring = across.iter().rev().copied().collect();
            streets.fill(&joined([&arcs[0], &arcs[1], &back]));
            streets.fill(&joined([&arcs[2], &arcs[3], &across]));
        } else {
            streets.fill(&joined(arcs.each_ref()));
        }
        let streets = streets.lines;

        let ring: Vec<_> = sides.iter().flat_map(|side| &side.points).copied().collect();
        let built = sides.iter().chain(&diagonal).filter(|side| side.class.is_some());
        let lines = built.map(|side| &side.points).chain(streets.iter().map(|(_, line)| line));
        let through =
            corridors.through(place, &ring, &lines.map(Vec::as_slice).collect::<Vec<_>>());

        // A side belongs to the first of its two cells to join the country.
        let own = sides.into_iter().zip(NEIGHBOURS).filter(|(_, to)| precedes(place, place + to));
        let main = own.map(|(side, _)| side).chain(diagonal);
        let lines = main.filter_map(|side| Some((side.class?, side.points))).chain(streets);
        let roads: Vec<_> =
            lines.map(|(class, line)| Road::plain(class, line)).chain(through).collect();

        let middle_m = ring.iter().sum::<DVec2>() / ring.len() as f64;
        let areas = [wood(land, &towns, &mut draws, middle_m), built_up(atlas, place)];
        let areas: Vec<_> = areas.into_iter().flatten().collect();
        let outlines = areas.iter().flat_map(|area| &area.polygons[0].outer);
        let bounds_m = plane::bounds(roads.iter().flat_map(|road| &road.points).chain(outlines));
        Self { roads, areas, bounds_m }
    }
}

pub(super) fn area(kind: AreaKind, outline: Vec<DVec2>) -> Area {
    Area::new(kind, vec![Polygon::new(outline, Vec::new())])
}

/// The ring of arcs that each start where the last one ends.
fn joined<const N: usize>(arcs: [&Ring; N]) -> Ring {
    arcs.into_iter().flat_map(|arc| &arc[1..]).copied().collect()
}

fn wood(land: &Land, towns: &Towns, draws: &mut Draws, middle_m: DVec2) -> Option<Area> {
    let is_wooded = |point_m| {
        let slope = land.slope(point_m).length().min(0.15);
        slope + 0.12 * land.noise.at(point_m, 1300.0) > 0.025
            && land.height_m(point_m) < TREE_LINE_M
            && land.shore_m(point_m) > 150.0
            && towns.density(point_m, 0.0) < 0.2
    };
    let (center_m, radius_m) = (middle_m + 500.0 * draws.offset(), draws.within(900.0..2100.0));
    let has_room = || DVec2::AXES.iter().all(|axis| is_wooded(center_m + 150.0 * axis));
    (draws.chance(0.5) && is_wooded(center_m) && has_room())
        .then(|| area(AreaKind::Wood, patch(land, center_m, radius_m, is_wooded)))
}

fn built_up(atlas: &Atlas, place: IVec2) -> Option<Area> {
    let (land, radius_m) = (&atlas.land, atlas.radius_m(place));
    (radius_m > LEAST_RADIUS_M).then(|| {
        let center_m = atlas.site(place).point_m;
        let town = Towns::alone(land, center_m, radius_m);
        let is_built = |point_m| town.density(point_m, 0.0) > 0.3;
        area(AreaKind::Residential, patch(land, center_m, 2.0 * radius_m, is_built))
    })
}

/// The outline of the ground around a point that passes a test. It has one point on each of its
/// rays, so it never crosses itself.
fn patch(land: &Land, center_m: DVec2, radius_m: f64, holds: impl Fn(DVec2) -> bool) -> Vec<DVec2> {
    const STEPS: u32 = 16;
    let ray = |index: usize| DVec2::from_angle(TAU * index as f64 / PATCH_POINTS as f64);
    let reaches_m: [f64; PATCH_POINTS] = std::array::from_fn(|index| {
        let ray = ray(index);
        let lobes = 0.75 + 0.35 * land.noise.at(center_m + 1200.0 * ray, 830.0);
        let step_m = radius_m * lobes / f64::from(STEPS);
        let steps = (1..STEPS).find(|&step| !holds(center_m + ray * step_m * f64::from(step)));
        step_m * (f64::from(steps.unwrap_or(STEPS)) - 0.5)
    });
    let smoothed = |index: usize| {
        let near = [PATCH_POINTS - 1, 0, 0, 1].map(|step| reaches_m[(index + step) % PATCH_POINTS]);
        // The harmonic mean blunts the spikes of lone long rays.
        center_m + ray(index) * 4.0 / near.iter().map(|reach_m| reach_m.recip()).sum::<f64>()
    };
    (0..PATCH_POINTS).map(smoothed).collect()
}

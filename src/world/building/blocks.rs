//! Neighbouring buildings merged into blocks, which stand in for them in the distance.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::raise::STOREY_M;
use super::{Block, Building, Part, simplify};
use crate::plane;
use crate::world::plan::{self, BoxIndex};
use crate::world::polygon::signed_area_m2;
use crate::world::{Network, Polygon, Road, Roof, Solid};

/// Buildings this close are neighbours, unless a road runs between them.
const MAX_GAP_M: f64 = 6.0;
/// Walls this close are one wall.
const TOUCH_M: f64 = 0.1;
/// From west to east, and from south to north.
const MAX_SIZE_M: f64 = 150.0;
/// Smaller courtyards are closed.
const MIN_COURTYARD_M2: f64 = 500.0;
/// How far a block's walls may stray from its members' in metres, and the largest wing or recess
/// that it drops in square metres. The first pair that keeps the area is used.
const TOLERANCES: [(f64, f64); 3] = [(1.5, 130.0), (1.0, 40.0), (0.5, 5.0)];
const MAX_AREA_CHANGE: f64 = 0.15;
/// Of its members' triangles. A block that saves less is not worth the change of picture.
const MAX_TRIANGLE_SHARE: f64 = 0.6;

/// Makes the blocks, and tells each member its own.
pub(super) fn merge(buildings: &mut [Building], network: &Network) -> Vec<Block> {
    puffin::profile_function!();
    let heights_m: Vec<_> = buildings.par_iter().map(mean_height_m).collect();
    let groups = groups(buildings, &heights_m, &neighbours(buildings, &heights_m, network));
    let blocks: Vec<_> = groups
        .into_par_iter()
        .filter_map(|group| Some((block(&group, buildings, &heights_m)?, group)))
        .collect();
    for (index, (_, group)) in blocks.iter().enumerate() {
        group.iter().for_each(|&member| buildings[member].block = Some(index as u32));
    }
    blocks.into_iter().map(|(block, _)| block).collect()
}

fn plans(building: &Building) -> impl Iterator<Item = &Polygon> {
    building.parts.iter().map(|part| &part.solid.plan)
}

fn ground_box(building: &Building) -> [DVec2; 2] {
    building.bounds_m.map(|corner| corner.truncate())
}

/// Volume over footprint, with a roof taken as half its box.
fn mean_height_m(building: &Building) -> f64 {
    let volume_m3 = |Part { solid, .. }: &Part| {
        solid.plan.area_m2() * (solid.top_m - solid.roof.height_m / 2.0 - solid.base_m)
    };
    let volume_m3: f64 = building.parts.iter().map(volume_m3).sum();
    (volume_m3 / building.footprint_m2).min(building.bounds_m[1].z)
}

/// Within four storeys, or a half, of the lower.
fn are_alike(a_m: f64, b_m: f64) -> bool {
    let low_m = a_m.min(b_m);
    a_m.max(b_m) - low_m <= (4.0 * STOREY_M).max(low_m / 2.0)
}

/// For each building, those that it could share a block with.
fn neighbours(buildings: &[Building], heights_m: &[f64], network: &Network) -> Vec<Vec<usize>> {
    let may_merge = |place: usize| {
        let building = &buildings[place];
        let [min, max] = building.bounds_m;
        !building.is_landmark() && min.z <= 0.0 && are_alike(max.z, heights_m[place])
    };
    let index = BoxIndex::new(buildings.iter().map(ground_box));
    let streets = streets_near(&index, network);
    let street_index = BoxIndex::new(streets.iter().map(plane::bounds));
    let adjoin = |a: &Polygon, b: &Polygon| {
        let link = plan::shortest_link(a, b);
        let gap_m = link[0].distance(link[1]);
        let mut near = street_index.near(plane::bounds(&link), 0.0);
        gap_m <= TOUCH_M || gap_m <= MAX_GAP_M && !near.any(|at| plane::cross(link, streets[at]))
    };
    let later = |place: usize| -> Vec<usize> {
        let near = index.near(ground_box(&buildings[place]), MAX_GAP_M);
        near.filter(|&other| other > place && may_merge(place) && may_merge(other))
            .filter(|&other| {
                plans(&buildings[place]).any(|a| plans(&buildings[other]).any(|b| adjoin(a, b)))
            })
            .collect()
    };
    let mut neighbours: Vec<_> = (0..buildings.len()).into_par_iter().map(later).collect();
    for place in (0..neighbours.len()).rev() {
        for at in 0..neighbours[place].len() {
            let other = neighbours[place][at];
            neighbours[other].push(place);
        }
    }
    neighbours.par_iter_mut().for_each(|list| list.sort_unstable());
    neighbours
}

/// The segments of the roads that may run between two neighbours. Indexing all of them would be
/// the slowest step in loading a file that has many roads and few buildings.
fn streets_near(buildings: &BoxIndex, network: &Network) -> Vec<[DVec2; 2]> {
    let is_near =
        |road: &Road| buildings.near(plane::bounds(&road.points), MAX_GAP_M).next().is_some();
    (network.roads.par_iter().filter(|road| !road.buried && is_near(road)))
        .flat_map_iter(|road| road.points.windows(2).map(|ends| [ends[0], ends[1]]))
        .collect()
}

/// Grows groups of two or more outwards from the largest buildings.
fn groups(buildings: &[Building], heights_m: &[f64], neighbours: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut seeds: Vec<_> = (0..buildings.len()).collect();
    seeds.par_sort_by(|&a, &b| buildings[b].footprint_m2.total_cmp(&buildings[a].footprint_m2));
    let mut is_taken = vec![false; buildings.len()];
    let mut groups = Vec::new();
    for seed in seeds {
        if std::mem::replace(&mut is_taken[seed], true) {
            continue;
        }
        let mut group = vec![seed];
        let mut bounds = ground_box(&buildings[seed]);
        let (mut area_m2, mut height_m) = (buildings[seed].footprint_m2, heights_m[seed]);
        let mut visited = 0;
        while let Some(&member) = group.get(visited) {
            visited += 1;
            for &other in &neighbours[member] {
                let [min, max] = plane::bounds(bounds.iter().chain(&ground_box(&buildings[other])));
                let fits = (max - min).max_element() <= MAX_SIZE_M;
                if !is_taken[other] && fits && are_alike(height_m, heights_m[other]) {
                    is_taken[other] = true;
                    group.push(other);
                    bounds = [min, max];
                    area_m2 += buildings[other].footprint_m2;
                    height_m +=
                        (heights_m[other] - height_m) * buildings[other].footprint_m2 / area_m2;
                }
            }
        }
        if group.len() > 1 {
            groups.push(group);
        }
    }
    groups.sort_unstable();
    groups
}

fn block(group: &[usize], buildings: &[Building], heights_m: &[f64]) -> Option<Block> {
    let members = || group.iter().map(|&member| &buildings[member]);
    let parts = || members().flat_map(|member| &member.parts);
    let area_m2: f64 = members().map(|member| member.footprint_m2).sum();
    let volume_m3: f64 = group.iter().map(|&at| heights_m[at] * buildings[at].footprint_m2).sum();
    let solid = Solid {
        plan: Polygon::default(),
        base_m: 0.0,
        top_m: volume_m3 / area_m2,
        roof: Roof::default(),
        storey_m: parts().find_map(|part| part.solid.storey_m),
        wall_color: mean_color(parts(), |solid| solid.wall_color),
        roof_color: mean_color(parts(), |solid| solid.roof_color),
    };
    let plans = merged(members().flat_map(plans))?;
    let own: Vec<_> =
        plans.into_iter().map(|plan| Part::new(Solid { plan, ..solid.clone() })).collect();
    let triangles = |part: &Part| part.mesh.triangles.len() as f64;
    let (before, after): (f64, f64) =
        (parts().map(triangles).sum(), own.iter().map(triangles).sum());
    (after <= before * MAX_TRIANGLE_SHARE).then_some(Block { parts: own })
}

/// The plans with the gaps between them closed, and few corners.
fn merged<'a>(plans: impl Iterator<Item = &'a Polygon>) -> Option<Vec<Polygon>> {
    let reach_m = MAX_GAP_M / 2.0 + TOUCH_M;
    let mut closed = plan::grown(&plan::widened(plans, reach_m), -reach_m);
    for plan in &mut closed {
        plan.holes.retain(|hole| -signed_area_m2(hole) >= MIN_COURTYARD_M2);
    }
    let area_m2 = plan::area_m2(&closed);
    TOLERANCES.into_iter().find_map(|(tolerance_m, notch_m2)| {
        let mut simple: Vec<_> =
            closed.iter().filter_map(|plan| simplify::simplified(plan, tolerance_m)).collect();
        simple.iter_mut().for_each(|plan| simplify::remove_notches(plan, notch_m2));
        // Simplifying can make a ring cross itself or another.
        if simple.len() > 1 || simple.iter().any(plan::is_tangled) {
            simple = plan::union(&simple);
        }
        ((plan::area_m2(&simple) / area_m2 - 1.0).abs() < MAX_AREA_CHANGE).then_some(simple)
    })
}

/// Weighted by area, if most of the area has a colour.
fn mean_color<'a>(
    parts: impl Iterator<Item = &'a Part>,
    color: impl Fn(&Solid) -> Option<[u8; 3]>,
) -> Option<[u8; 3]> {
    let (mut sum, mut colored_m2, mut all_m2) = (DVec3::ZERO, 0.0, 0.0);
    for Part { solid, .. } in parts {
        let area_m2 = solid.plan.area_m2();
        all_m2 += area_m2;
        if let Some(color) = color(solid) {
            sum += DVec3::from(color.map(f64::from)) * area_m2;
            colored_m2 += area_m2;
        }
    }
    (colored_m2 > all_m2 / 2.0).then(|| (sum / colored_m2).round().to_array().map(|c| c as u8))
}

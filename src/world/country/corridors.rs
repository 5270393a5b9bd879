//! Motorways and railways, which run across the cells on lines of their own.

use glam::{DVec2, IVec2};

use super::atlas::{Atlas, CITIES, SPACING_M, TOWNS};
use super::course::{Lens, Manner, trace};
use super::land::Land;
use super::memo::{Memo, places};
use super::noise::{Draws, Topic, ramp};
use crate::plane::{self, cross, encloses};
use crate::road_class::RoadClass;
use crate::world::Road;

const STATION_M: f64 = 900.0;
/// From the middle of a motorway to that of each carriageway.
const CARRIAGEWAY_M: f64 = 9.0;
/// A line takes a tunnel under ground that is steeper or higher than this.
const TUNNEL_SLOPE: f64 = 0.3;
const TUNNEL_HEIGHT_M: f64 = 1500.0;
/// Points in a stretch, which is the unit that is matched with cells.
const STRETCH: usize = 24;

/// A short part of a line, with a box around it.
pub(super) struct Stretch {
    class: RoadClass,
    points: Vec<DVec2>,
    bounds_m: [DVec2; 2],
}

pub(super) struct Corridors<'a> {
    atlas: &'a Atlas,
    /// For cities and towns: the lines from a block's hub to those east and north of it.
    lines: [Memo<Vec<Stretch>>; 2],
}

impl<'a> Corridors<'a> {
    pub fn new(atlas: &'a Atlas) -> Self {
        Self { atlas, lines: [(); 2].map(|()| Memo::new(4.0 * SPACING_M)) }
    }

    /// The parts within the ring of the cell at `place`, with bridges over the `others`.
    pub fn through(&self, place: IVec2, ring: &[DVec2], others: &[&[DVec2]]) -> Vec<Road> {
        let cell_m = plane::bounds(ring);
        let mut roads: Vec<Road> = Vec::new();
        for tier in [CITIES, TOWNS] {
            let block = Atlas::block(tier, place);
            let stretches = places(block - 2, block + 1)
                .flat_map(|block| self.lines[tier].get(block, || self.plan(tier, block)));
            for stretch in stretches.filter(|stretch| overlap(stretch.bounds_m, cell_m)) {
                let near = |lines: &[&[DVec2]], bounds_m| -> Vec<[DVec2; 2]> {
                    let is_near = |&&[a, b]: &&[DVec2; 2]| overlap([a.min(b), a.max(b)], bounds_m);
                    lines
                        .iter()
                        .flat_map(|line| line.array_windows().filter(is_near))
                        .copied()
                        .collect()
                };
                let below = near(others, stretch.bounds_m);
                let [min_m, max_m] = stretch.bounds_m;
                let to_the_east = near(&[ring], [min_m, max_m.with_x(f64::INFINITY)]);
                for &[a, b] in stretch.points.array_windows() {
                    if encloses(to_the_east.iter().copied(), a.midpoint(b)) {
                        let is_crossing = below.iter().any(|&other| cross([a, b], other));
                        extend(&mut roads, &self.atlas.land, stretch.class, [a, b], is_crossing);
                    }
                }
            }
        }
        roads
    }

    fn plan(&self, tier: usize, block: IVec2) -> Vec<Stretch> {
        let land = &self.atlas.land;
        let mut draws = Draws::new(land.seed, Topic::Corridor, block, tier);
        let class = if tier == CITIES { RoadClass::Motorway } else { RoadClass::Rail };
        let mut stretches = Vec::new();
        for next in IVec2::AXES.map(|step| block + step) {
            let hubs = [block, next].map(|block| self.atlas.hub(tier, block));
            let ease = self.atlas.site(hubs[0]).ease.min(self.atlas.site(hubs[1]).ease);
            if !draws.chance(0.8 * ease) && !hubs.contains(&IVec2::ZERO) {
                continue;
            }
            // Motorways meet the other roads at a site on the edge of the city, and railways
            // meet each other at a station near its middle.
            let ends_m = hubs.map(|hub| match class {
                RoadClass::Motorway => self.atlas.site(hub + IVec2::NEG_X).point_m,
                _ => self.atlas.site(hub).point_m + DVec2::new(130.0, 210.0),
            });
            for line in lines(land, class, ends_m) {
                for first in (0..line.len() - 1).step_by(STRETCH) {
                    let points = line[first..line.len().min(first + STRETCH + 1)].to_vec();
                    stretches.push(Stretch { class, bounds_m: plane::bounds(&points), points });
                }
            }
        }
        stretches
    }
}

/// A railway or both carriageways of a motorway; nothing if there is no dry way.
fn lines(land: &Land, class: RoadClass, ends_m: [DVec2; 2]) -> Vec<Vec<DVec2>> {
    let stations = (ends_m[0].distance(ends_m[1]) / STATION_M) as usize;
    if stations < 3 {
        return Vec::new();
    }
    let lens = Lens { ends_m, stations, lanes: (stations * 2 / 3).min(24), width: 0.27 };
    // Each class has its own whims, or the two would lie on each other in every valley.
    let whim_m = if class == RoadClass::Rail { 4100.0 } else { 5300.0 };
    let mut guide = lens.easiest(|point_m| {
        let height_m = land.survey_m(point_m);
        let wetness = ramp(700.0, 0.0, land.shore_m(point_m));
        (height_m, 1e4 * wetness + 0.8 * height_m + 420.0 * land.noise.at(point_m, whim_m))
    });
    for at in 1..stations {
        guide[at] = guide[at].midpoint(guide[at - 1].midpoint(guide[at + 1]));
    }
    let manner = Manner { spacing_m: 38.0, wander_m: 0.0, grade: 1.0, swing_m: 0.0 };
    let middle = trace(land, &guide, manner);
    if !middle.iter().all(|&point_m| land.is_dry(point_m)) {
        return Vec::new();
    }
    if class == RoadClass::Rail {
        return vec![middle];
    }
    let carriageway = |aside_m: f64| {
        let mut line = middle.clone();
        for (point_m, [before, _, after]) in line[1..].iter_mut().zip(middle.array_windows()) {
            *point_m += (after - before).perp().normalize_or_zero() * aside_m;
        }
        line
    };
    vec![carriageway(-CARRIAGEWAY_M), carriageway(CARRIAGEWAY_M)]
}

/// Adds a segment to the last road if it continues it, or else starts a road.
fn extend(roads: &mut Vec<Road>, land: &Land, class: RoadClass, ends: [DVec2; 2], crosses: bool) {
    let [a, b] = ends;
    let buried = land.height_m(a) > TUNNEL_HEIGHT_M || land.slope(a).length() > TUNNEL_SLOPE;
    // Railways stay on the ground, since a bridge at every lane would cut them to pieces.
    let bridge = crosses && !buried && class == RoadClass::Motorway;
    let level = i8::from(bridge) - i8::from(buried);
    match roads.last_mut() {
        Some(last) if (last.class, last.level, last.points.last()) == (class, level, Some(&a)) => {
            last.points.push(b);
        }
        _ => roads.push(Road { level, bridge, buried, ..Road::plain(class, vec![a, b]) }),
    }
}

fn overlap(a: [DVec2; 2], b: [DVec2; 2]) -> bool {
    a[0].cmple(b[1]).all() && b[0].cmple(a[1]).all()
}

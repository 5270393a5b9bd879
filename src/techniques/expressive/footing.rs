//! How buildings meet the terrain. Heights here are true ones, and `footing.glsl` exaggerates them.

use glam::{DVec2, Vec4};

use crate::plane::ring_sides;
use crate::world::{Edge, EdgeClass, Part, Terrain};

/// The share of a building's walls that the ground may cover on the uphill side.
pub(crate) const BURIED_SHARE: f64 = 0.4;
/// How far a stroke along the ground may be from it.
const STROKE_TOLERANCE_M: f64 = 0.1;

/// The ground under all parts of a building or a block.
#[derive(Clone, Copy)]
pub(super) struct Footing {
    low_m: f64,
    mean_m: f64,
    high_m: f64,
    /// The mean height of the eaves above the base.
    walls_m: f64,
}

impl Footing {
    pub fn under(parts: &[Part], terrain: &Terrain) -> Self {
        let (mut low_m, mut high_m) = (f64::MAX, f64::MIN);
        let (mut length_m, mut ground_m2, mut walls_m2) = (0.0, 0.0, 0.0);
        for part in parts {
            for side_m in sides_m(part) {
                for pair in profile(terrain, side_m).windows(2) {
                    let [a, b] = [pair[0], pair[1]];
                    let run_m = a.point_m.distance(b.point_m);
                    length_m += run_m;
                    ground_m2 += run_m * a.height_m.midpoint(b.height_m);
                    walls_m2 += run_m * eaves_m(part);
                    low_m = low_m.min(a.height_m.min(b.height_m));
                    high_m = high_m.max(a.height_m.max(b.height_m));
                }
            }
        }
        if length_m == 0.0 {
            return Self { low_m: 0.0, mean_m: 0.0, high_m: 0.0, walls_m: 0.0 };
        }
        if let Some(level_m) = parts.iter().find_map(|part| part.mesh.level_m) {
            return Self {
                low_m: low_m.min(level_m),
                mean_m: level_m,
                high_m: level_m,
                walls_m: 0.0,
            };
        }
        Self { low_m, mean_m: ground_m2 / length_m, high_m, walls_m: walls_m2 / length_m }
    }

    /// One level roof over such ground would tower above the houses at its lower end.
    pub fn is_too_steep_for_a_block(self) -> bool {
        self.high_m - self.low_m > self.walls_m
    }

    pub fn record(self) -> Vec4 {
        let values_m = [self.low_m, self.mean_m, self.high_m, BURIED_SHARE * self.walls_m];
        Vec4::from_array(values_m.map(|value_m| value_m as f32))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Station {
    pub point_m: DVec2,
    pub height_m: f64,
}

pub(super) fn covers(terrain: &Terrain, point_m: DVec2) -> bool {
    let [low_m, high_m] = terrain.corners_m();
    point_m.clamp(low_m, high_m) == point_m
}

pub(super) fn eaves_m(Part { solid, mesh }: &Part) -> f64 {
    if mesh.is_fallback { solid.top_m } else { solid.top_m - solid.roof.height_m }
}

/// For each vertex on the ground, a height that keeps the walls on both its sides in the ground.
pub(super) fn feet_m(part: &Part, terrain: &Terrain) -> Vec<Option<f64>> {
    let mut feet_m = vec![None; part.mesh.vertices.len()];
    for edge in outline(part).filter(|_| part.solid.base_m <= 0.0) {
        let stations = profile(terrain, ends_m(part, edge));
        let sag_m = rises_m(&stations).fold(0.0, f64::min);
        for (vertex, end) in edge.vertices.into_iter().zip([0, stations.len() - 1]) {
            let (foot_m, wanted_m) = (&mut feet_m[vertex as usize], stations[end].height_m + sag_m);
            *foot_m = Some(wanted_m.min(foot_m.unwrap_or(f64::MAX)));
        }
    }
    feet_m
}

/// The ends of an edge on the ground, and between them where its stroke must bend.
pub(super) fn bends(part: &Part, edge: &Edge, terrain: &Terrain) -> Vec<Station> {
    let stations = profile(terrain, ends_m(part, edge));
    let (mut kept, mut open) = (vec![stations[0]], vec![&stations[..]]);
    while let Some(run) = open.pop() {
        let worst = rises_m(run).map(f64::abs).enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
        match worst.filter(|&(_, off_m)| off_m > STROKE_TOLERANCE_M) {
            Some((at, _)) => open.extend([&run[at + 1..], &run[..at + 2]]),
            None => kept.extend(run.last()),
        }
    }
    kept
}

fn outline(part: &Part) -> impl Iterator<Item = &Edge> {
    part.mesh.edges.iter().filter(|edge| edge.class == EdgeClass::Outline)
}

/// Where a part stands. A city model's may touch the ground in a point, or not at all.
fn sides_m(part: &Part) -> Vec<[DVec2; 2]> {
    if part.mesh.paints.is_empty() {
        return outline(part).map(|edge| ends_m(part, edge)).collect();
    }
    ring_sides(&part.solid.plan.outer).collect()
}

fn ends_m(part: &Part, edge: &Edge) -> [DVec2; 2] {
    edge.vertices.map(|vertex| part.mesh.vertices[vertex as usize].point_m)
}

/// The ground at a line's ends, and wherever it crosses a side of the terrain's triangles.
fn profile(terrain: &Terrain, [a_m, b_m]: [DVec2; 2]) -> Vec<Station> {
    let [a, b] = [a_m, b_m].map(|point_m| (point_m - terrain.origin_m) / terrain.cell_m);
    let most = f64::from(Terrain::MOST_SAMPLES);
    let mut shares = vec![0.0, 1.0];
    for (from, to) in [(a.x, b.x), (a.y, b.y), (a.x - a.y, b.x - b.y)] {
        let [first, end] = [from.min(to).floor() + 1.0, from.max(to).ceil()]
            .map(|line| line.clamp(-most, most) as i32);
        shares.extend((first..end).map(|line| (f64::from(line) - from) / (to - from)));
    }
    shares.sort_unstable_by(f64::total_cmp);
    let station = |share| {
        let point_m = a_m.lerp(b_m, share);
        Station { point_m, height_m: terrain.height_at(point_m) }
    };
    shares.into_iter().map(station).collect()
}

/// How far each inner station is above the straight line from the first to the last.
fn rises_m(stations: &[Station]) -> impl Iterator<Item = f64> {
    let (first, last) = (stations[0], stations[stations.len() - 1]);
    let slope = (last.height_m - first.height_m) / first.point_m.distance(last.point_m).max(1e-9);
    stations[1..stations.len() - 1]
        .iter()
        .map(move |at| at.height_m - first.height_m - slope * at.point_m.distance(first.point_m))
}

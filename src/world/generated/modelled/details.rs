//! Cornices, chimneys, dormers, balconies and sills, as far as the triangles go.

use glam::{DVec2, IVec2, Vec3Swizzles};
use rayon::prelude::*;

use super::walls::Wall;
use crate::error::{Error, Result};
use crate::world::generated::cell::solid;
use crate::world::generated::dice::{Dice, Topic};
use crate::world::{Building, FaceKind, Mesh, Part, Polygon, RoofShape, Solid};

/// A building above this has piers and ledges, and no balconies.
const TOWER_M: f64 = 32.0;
const DORMER_ROOF_M: f64 = 0.55;
/// How far a detail reaches into its wall, so that no crack shows between them.
const EMBEDDED_M: f64 = 0.05;

/// In the order in which triangles are spent: first on what shows from furthest.
const ROUNDS: [&[fn(&mut Mason)]; 5] =
    [&[cornice, roof_fitting], &[dormers], &[balconies, piers], &[ledges, sills], &[lintels]];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Trim,
    Balcony,
    Chimney,
    Plant,
    Dormer,
}

/// A closed box, or for a dormer a box under a gabled roof.
#[derive(Clone)]
pub(super) struct Detail {
    pub kind: Kind,
    /// Its place among the building's walls.
    pub wall: usize,
    corners_m: [DVec2; 4],
    /// Of its bottom and of its eaves.
    pub heights_m: [f64; 2],
}

impl Detail {
    pub fn solid(&self) -> Solid {
        let shape = if self.kind == Kind::Dormer { RoofShape::Gabled } else { RoofShape::Flat };
        let plan = Polygon::new(self.corners_m.into(), Vec::new());
        let mut solid = solid(plan, self.heights_m, shape, DORMER_ROOF_M);
        solid.roof.direction = Some((self.corners_m[1] - self.corners_m[0]).normalize());
        solid
    }

    fn triangles(&self) -> usize {
        if self.kind == Kind::Dormer { 16 } else { 12 }
    }
}

/// For each building, the details that bring the city within half a detail of `faces` triangles.
pub(super) fn choose(
    buildings: &[Building],
    walls: &[Vec<Wall>],
    faces: usize,
    seed: u64,
) -> Result<Vec<Vec<Detail>>> {
    let refuse = |cause: String| Err(Error::usage(format!("faces={faces}: {cause}")));
    let mut triangles: usize = buildings.iter().map(Building::triangles).sum();
    if triangles > faces {
        return refuse(format!("this city has {triangles} triangles without any detail"));
    }
    let mut chosen = vec![Vec::new(); buildings.len()];
    for (round, crafts) in (0..).zip(ROUNDS) {
        let offers = buildings.par_iter().enumerate().flat_map_iter(|(number, building)| {
            let mut dice = Dice::new(seed, Topic::Detail, IVec2::new(number as i32, round));
            let (turn, details) = (dice.within(0.0..1.0), Vec::new());
            let walls = &walls[number];
            let mut mason = Mason { building, walls, wall: 0, dice, details };
            for wall in 0..walls.len() {
                mason.wall = wall;
                crafts.iter().for_each(|craft| craft(&mut mason));
            }
            [(turn, number, mason.details)]
        });
        // Whole buildings in a random order, so that the last round is spread over the city.
        let mut offers: Vec<_> = offers.collect();
        offers.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, number, details) in offers {
            for detail in details {
                if triangles + detail.triangles() / 2 > faces {
                    return Ok(chosen);
                }
                triangles += detail.triangles();
                chosen[number].push(detail);
            }
        }
    }
    if triangles < faces {
        return refuse(format!("this city has {triangles} triangles with every detail"));
    }
    Ok(chosen)
}

/// Works on one wall of a building at a time.
struct Mason<'a> {
    building: &'a Building,
    walls: &'a [Wall],
    wall: usize,
    dice: Dice,
    details: Vec<Detail>,
}

impl<'a> Mason<'a> {
    fn wall(&self) -> &'a Wall {
        &self.walls[self.wall]
    }

    fn part(&self) -> &'a Part {
        &self.building.parts[self.wall().part]
    }

    fn is_on_house(&self) -> bool {
        self.building.bounds_m[1].z < TOWER_M && !self.building.is_landmark()
    }

    fn add(&mut self, kind: Kind, [left, right]: [f64; 2], [back, front]: [f64; 2], up: [f64; 2]) {
        let places_m = [[left, front], [right, front], [right, back], [left, back]];
        let corners_m = places_m.map(|[along_m, out_m]| self.wall().point_m(along_m, out_m));
        self.details.push(Detail { kind, wall: self.wall, corners_m, heights_m: up });
    }

    /// All along the wall, and round its right corner to meet the next.
    fn add_band(&mut self, out_m: f64, heights_m: [f64; 2]) {
        let end_m = self.wall().width_m + if self.wall().ends_free { out_m } else { 0.0 };
        self.add(Kind::Trim, [0.0, end_m], [0.0, out_m], heights_m);
    }

    /// At each window, from and to these shares of its storey.
    fn add_to_windows(&mut self, out_m: f64, shares: [f64; 2]) {
        let storeys_m = self.wall().storeys_m();
        for middle_m in self.wall().bays_m() {
            for [floor_m, storey_m] in &storeys_m {
                let heights_m = shares.map(|share| floor_m + share * storey_m);
                self.add(Kind::Trim, around(middle_m, 1.8), [-EMBEDDED_M, out_m], heights_m);
            }
        }
    }

    fn roof_m(&self, along_m: f64, out_m: f64) -> Option<f64> {
        roof_m(&self.part().mesh, self.wall().point_m(along_m, out_m))
    }
}

fn around(middle_m: f64, width_m: f64) -> [f64; 2] {
    [middle_m - width_m / 2.0, middle_m + width_m / 2.0]
}

/// The height of the roof over a point, if there is one.
fn roof_m(mesh: &Mesh, point_m: DVec2) -> Option<f64> {
    let roofs =
        mesh.triangles.iter().filter(|it| mesh.faces[it.face as usize].kind == FaceKind::Roof);
    let heights_m = roofs.filter_map(|triangle| {
        let [a, b, c] = triangle.vertices.map(|vertex| {
            let vertex = mesh.vertices[vertex as usize];
            (vertex.point_m - point_m).extend((vertex.wall_m + vertex.roof_m).into())
        });
        let weights = [[b, c], [c, a], [a, b]].map(|[from, to]| from.xy().perp_dot(to.xy()));
        let whole: f64 = weights.iter().sum();
        (whole > 0.0 && weights.iter().all(|&weight| weight >= 0.0))
            .then(|| (weights[0] * a.z + weights[1] * b.z + weights[2] * c.z) / whole)
    });
    heights_m.reduce(f64::max)
}

/// On a flat roof it stands proud, as a parapet.
fn cornice(mason: &mut Mason) {
    let wall = mason.wall();
    if wall.is_seen() && wall.windows.is_some() && !wall.has_gable {
        let rise_m = if mason.part().solid.roof.shape == RoofShape::Flat { 0.5 } else { 0.0 };
        mason.add_band(0.45, [wall.eaves_m - 0.4, wall.eaves_m + rise_m]);
    }
}

/// A chimney, or on a flat roof a housing for machinery.
fn roof_fitting(mason: &mut Mason) {
    let wall = mason.wall();
    if !mason.is_on_house() || wall.has_gable || wall.width_m < 9.0 || !wall.is_seen() {
        return;
    }
    let (kind, [width_m, depth_m, height_m]) = match mason.part().solid.roof.shape {
        RoofShape::Flat => (Kind::Plant, [2.6, 1.8, 1.3]),
        _ => (Kind::Chimney, [1.1, 0.7, 1.2]),
    };
    // Between two bays, where no dormer is.
    let bays_m = wall.bays_m();
    let Some(pairs) = bays_m.len().checked_sub(1).filter(|&pairs| pairs > 0) else { return };
    let first = mason.dice.within(0.0..pairs as f64) as usize;
    let along_m = around(bays_m[first].midpoint(bays_m[first + 1]), width_m);
    let out_m = around(-mason.dice.within(2.8..4.0), depth_m);
    let corners = along_m.into_iter().flat_map(|along_m| out_m.map(|out_m| (along_m, out_m)));
    let roofs_m: Option<Vec<_>> = corners.map(|(along, out)| mason.roof_m(along, out)).collect();
    if let Some(mut roofs_m) = roofs_m {
        roofs_m.sort_by(f64::total_cmp);
        mason.add(kind, along_m, out_m, [roofs_m[0] - EMBEDDED_M, roofs_m[3] + height_m]);
    }
}

fn dormers(mason: &mut Mason) {
    const FRONT_M: f64 = -0.5;
    const HEIGHT_M: f64 = 1.35;
    let wall = mason.wall();
    if !mason.is_on_house() || wall.has_gable || !wall.is_seen() {
        return;
    }
    let bays_m = wall.bays_m();
    for &middle_m in bays_m.iter().skip(bays_m.len() % 2).step_by(1 + bays_m.len() % 2) {
        let along_m = around(middle_m, 1.5);
        // `None` across a hip or a valley.
        let level_m = |out_m: f64| {
            let [left_m, right_m] = along_m.map(|along_m| mason.roof_m(along_m, out_m));
            left_m.filter(|left_m| right_m.is_some_and(|right_m| (left_m - right_m).abs() < 0.1))
        };
        let Some(sill_m) = level_m(FRONT_M) else { continue };
        let mut backs_m = (1..12).map(|step| FRONT_M - 0.5 * f64::from(step));
        let is_buried = |&back_m: &f64| {
            level_m(back_m).is_some_and(|roof_m| roof_m > sill_m + HEIGHT_M + DORMER_ROOF_M)
        };
        if let Some(back_m) = backs_m.find(is_buried) {
            let heights_m = [sill_m - EMBEDDED_M, sill_m + HEIGHT_M];
            mason.add(Kind::Dormer, along_m, [back_m, FRONT_M], heights_m);
        }
    }
}

/// In columns that mirror each other, above the ground floor and clear of the corners.
fn balconies(mason: &mut Mason) {
    let (bays_m, storeys_m) = (mason.wall().bays_m(), mason.wall().storeys_m());
    if !mason.is_on_house() {
        return;
    }
    for (bay, &middle_m) in bays_m.iter().enumerate() {
        if bay.min(bays_m.len() - 1 - bay) % 3 == 1 {
            for &[floor_m, _] in storeys_m.iter().skip(1) {
                let heights_m = [floor_m - 0.15, floor_m + 0.9];
                mason.add(Kind::Balcony, around(middle_m, 2.5), [-EMBEDDED_M, 1.2], heights_m);
            }
        }
    }
}

/// Between every second pair of bays, up to the cornice.
fn piers(mason: &mut Mason) {
    let wall = mason.wall();
    if mason.is_on_house() || !wall.is_seen() {
        return;
    }
    let bays_m = wall.bays_m();
    for (pair, ends_m) in bays_m.windows(2).enumerate() {
        if pair.min(bays_m.len() - 2 - pair) % 2 == 0 {
            let along_m = around(ends_m[0].midpoint(ends_m[1]), 0.7);
            mason.add(Kind::Trim, along_m, [-EMBEDDED_M, 0.4], [wall.base_m, wall.eaves_m - 0.4]);
        }
    }
}

/// Over the lowest storey, and every fifth after it.
fn ledges(mason: &mut Mason) {
    for &[floor_m, _] in mason.wall().storeys_m().iter().skip(1).step_by(5) {
        mason.add_band(0.25, around(floor_m, 0.4));
    }
}

fn sills(mason: &mut Mason) {
    mason.add_to_windows(0.2, [0.18, 0.23]);
}

fn lintels(mason: &mut Mason) {
    mason.add_to_windows(0.25, [0.79, 0.85]);
}

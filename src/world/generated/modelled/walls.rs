//! The walls of a city, with their grids of windows and how much of each its neighbours hide.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use crate::plane;
use crate::world::plan::{self, BoxIndex};
use crate::world::{Building, FaceKind, Part, Solid};

/// As in `facade_at` of `faces.glsl`, so that details frame the windows of every style.
const BAY_M: f64 = 3.2;
/// How far from a wall the air must be free.
const CLEARANCE_M: f64 = 0.3;
/// Eaves rise by less where a plan is not quite a rectangle.
const LEAST_GABLE_M: f32 = 0.7;

/// One flat wall. Places on it are metres from its left end, and metres out from it.
pub(super) struct Wall {
    pub part: usize,
    pub face: u32,
    start_m: DVec2,
    pub right: DVec2,
    pub width_m: f64,
    pub base_m: f64,
    pub eaves_m: f64,
    pub has_gable: bool,
    /// Something stands against it up to this height.
    pub hidden_m: f64,
    /// Whether its right end is a corner with nothing beyond it.
    pub ends_free: bool,
    /// `None` if it is blind.
    pub windows: Option<Windows>,
}

/// A window is in the middle of each bay and storey.
#[derive(Clone, Copy)]
pub(super) struct Windows {
    pub bay_m: f64,
    pub storey_m: f64,
    pub storeys: u32,
    /// How far into its facade the wall starts. A round tower's facade has many walls.
    pub along_m: f64,
}

impl Wall {
    pub fn outwards(&self) -> DVec2 {
        -self.right.perp()
    }

    pub fn point_m(&self, along_m: f64, out_m: f64) -> DVec2 {
        self.start_m + self.right * along_m + self.outwards() * out_m
    }

    pub fn along_m(&self, point_m: DVec2) -> f64 {
        (point_m - self.start_m).dot(self.right)
    }

    pub fn is_seen(&self) -> bool {
        self.hidden_m < self.eaves_m - 1.0
    }

    /// The middle of each bay that lies wholly on this wall.
    pub fn bays_m(&self) -> Vec<f64> {
        const SLACK: f64 = 0.01;
        let Some(Windows { bay_m, along_m, .. }) = self.windows else { return Vec::new() };
        let first = (along_m / bay_m - SLACK).ceil() as u32;
        let end = ((along_m + self.width_m) / bay_m + SLACK) as u32;
        (first..end).map(|bay| (f64::from(bay) + 0.5) * bay_m - along_m).collect()
    }

    /// The floor and the height of each storey that can be seen.
    pub fn storeys_m(&self) -> Vec<[f64; 2]> {
        let Some(Windows { storey_m, storeys, .. }) = self.windows else { return Vec::new() };
        let floors_m = (0..storeys).map(|storey| self.base_m + f64::from(storey) * storey_m);
        floors_m.filter(|floor_m| floor_m + 0.1 > self.hidden_m).map(|it| [it, storey_m]).collect()
    }
}

/// For each building.
pub(super) fn survey(buildings: &[Building]) -> Vec<Vec<Wall>> {
    let solids: Vec<&Solid> =
        buildings.iter().flat_map(|it| &it.parts).map(|part| &part.solid).collect();
    let index = BoxIndex::new(solids.iter().map(|solid| plane::bounds(&solid.plan.outer)));
    let top_m = |point_m: DVec2| {
        let near = index.near([point_m; 2], 0.0).map(|at| solids[at]);
        let over = near.filter(|solid| plan::contains(&solid.plan, point_m));
        over.map(|solid| solid.top_m).fold(0.0, f64::max)
    };
    let walls_of = |building: &Building| {
        let parts = building.parts.iter().enumerate();
        let faces = parts.flat_map(|(place, part)| {
            (0..part.mesh.faces.len() as u32).map(move |face| (place, part, face))
        });
        faces.filter_map(|(place, part, face)| wall(place, part, face, top_m)).collect()
    };
    buildings.par_iter().map(walls_of).collect()
}

/// `top_m` gives the height of the tallest solid over a point.
fn wall(place: usize, part: &Part, face: u32, top_m: impl Fn(DVec2) -> f64) -> Option<Wall> {
    let Part { solid, mesh } = part;
    let FaceKind::Wall { start, along_m, facade_m } = mesh.faces[face as usize].kind else {
        return None;
    };
    let start_m = mesh.vertices[start as usize].point_m;
    let right = mesh.faces[face as usize].normal.truncate().perp().as_dvec2();
    let triangles = mesh.triangles.iter().filter(|triangle| triangle.face == face);
    let vertices = triangles.flat_map(|it| it.vertices).map(|it| mesh.vertices[it as usize]);
    let width_m = vertices.clone().map(|it| (it.point_m - start_m).dot(right)).fold(0.0, f64::max);
    let eaves_m = solid.top_m - if mesh.is_fallback { 0.0 } else { solid.roof.height_m };

    let (facade_m, height_m) = (f64::from(facade_m), eaves_m - solid.base_m);
    let bays = (facade_m / BAY_M + 0.3).floor();
    let storeys = solid.storey_m.map_or(0.0, |it| (height_m / f64::from(it) + 0.35).floor());
    let windows = (bays > 0.0 && storeys > 0.0).then(|| Windows {
        bay_m: facade_m / bays,
        storey_m: height_m / storeys,
        storeys: storeys as u32,
        along_m: along_m.into(),
    });
    let top_at_m = |along_m, out_m| top_m(start_m + right * along_m - right.perp() * out_m);
    let before_m = [0.15, 0.5, 0.85].map(|share| top_at_m(share * width_m, CLEARANCE_M));
    Some(Wall {
        part: place,
        face,
        start_m,
        right,
        width_m,
        base_m: solid.base_m,
        eaves_m,
        has_gable: vertices.clone().any(|vertex| vertex.roof_m > LEAST_GABLE_M),
        hidden_m: DVec3::from(before_m).max_element(),
        ends_free: top_at_m(width_m + CLEARANCE_M, -CLEARANCE_M) < eaves_m - 1.0,
        windows,
    })
}

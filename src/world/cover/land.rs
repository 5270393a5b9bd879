//! Where roads and buildings show that there is land, as a check on water that had to be guessed.

use std::collections::{BTreeMap, HashSet};
use std::f64::consts::TAU;

use glam::DVec2;
use rayon::prelude::*;

use super::kinds;
use super::region::{Lines, Region};
use crate::formats::osm::Document;
use crate::world::rectangle::Rectangle;
use crate::world::{Polygon, Projection};

/// One point is kept in each square of this size, so that finely drawn things count no more.
const SPACING_M: f64 = 10.0;
/// Quays, slipways and boathouses reach this far over a shore that is drawn right.
const SHORE_MARGIN_M: f64 = 40.0;
/// What stands on a pier may overhang it by this much.
const DECK_MARGIN_M: f64 = 15.0;
/// Flooded points in touching squares of this size are on one piece of land.
const CLUSTER_M: f64 = 150.0;
/// A lone thing no larger than this is a beacon or a raft, and has no island under it.
const MAX_AFLOAT_M: f64 = 30.0;
/// Land reaches this far round its points.
const DRY_MARGIN_M: f64 = 25.0;

pub(super) struct Land<'a> {
    points: Vec<DVec2>,
    decks: &'a Region,
    /// Round all points, if there are any.
    pub frame: Option<Rectangle>,
    /// Without the outermost points, which are on ways that reach over the extract's edge.
    pub core: Option<Rectangle>,
}

impl<'a> Land<'a> {
    pub fn new(documents: &[Document], projection: &Projection, decks: &'a Region) -> Self {
        puffin::profile_function!();
        let positions = documents.iter().flat_map(|document| {
            let ways = document.ways.iter().filter(|way| kinds::stands_on_land(&way.tags));
            ways.flat_map(|way| document.positions(way)).flatten()
        });
        let mut squares = HashSet::new();
        let points: Vec<_> = positions
            .map(|position| projection.project(position.lon_lat()))
            .filter(|&point| point.is_finite() && squares.insert(square(point, SPACING_M)))
            .collect();
        let core = (!points.is_empty()).then(|| {
            let cut = points.len() / 50;
            let ranked = |rank: usize| {
                DVec2::from([0, 1].map(|axis| {
                    let mut along: Vec<_> = points.iter().map(|point| point[axis]).collect();
                    *along.select_nth_unstable_by(rank, f64::total_cmp).1
                }))
            };
            Rectangle { min: ranked(cut), max: ranked(points.len() - 1 - cut) }
        });
        Self { frame: Rectangle::around(points.iter().copied()), core, points, decks }
    }

    pub fn point_count(&self) -> usize {
        self.points.len()
    }

    /// The points that `water` covers, well away from its mapped shore.
    pub fn flooded_by(&self, water: &[Polygon], shore: &Lines) -> Vec<DVec2> {
        let outer = water.iter().flat_map(|polygon| &polygon.outer);
        let Some(frame) = Rectangle::around(outer.copied()) else { return Vec::new() };
        let water = Region::new(water);
        let is_flooded = |&point: &DVec2| {
            frame.depth_m(point) >= 0.0
                && water.contains(point)
                && !shore.pass_within(SHORE_MARGIN_M, point)
                && !self.decks.reaches(DECK_MARGIN_M, point)
        };
        self.points.par_iter().copied().filter(is_flooded).collect()
    }
}

/// The land that flooded points must be on: a patch round each cluster of them.
pub(super) fn patches_around(flooded: &[DVec2]) -> Vec<Polygon> {
    let mut squares: BTreeMap<_, Vec<DVec2>> = BTreeMap::new();
    for &point in flooded {
        squares.entry(square(point, CLUSTER_M)).or_default().push(point);
    }
    let mut patches = Vec::new();
    while let Some(first) = squares.pop_first() {
        let (mut pending, mut cluster) = (vec![first], Vec::new());
        while let Some(([x, y], points)) = pending.pop() {
            cluster.extend(points);
            let around = (0..9).map(|index| [x + index % 3 - 1, y + index / 3 - 1]);
            pending.extend(around.filter_map(|square| squares.remove_entry(&square)));
        }
        if cluster.iter().any(|point| point.distance(cluster[0]) > MAX_AFLOAT_M) {
            patches.push(patch_around(&cluster));
        }
    }
    patches
}

/// Convex, with a side facing each of a fixed set of directions.
fn patch_around(points: &[DVec2]) -> Polygon {
    const SIDES: usize = 16;
    let side = |index: usize| {
        let normal = DVec2::from_angle(TAU * index as f64 / SIDES as f64);
        let reach_m = points.iter().map(|point| point.dot(normal)).fold(f64::MIN, f64::max);
        (normal, reach_m + DRY_MARGIN_M)
    };
    let corner = |index: usize| {
        let ((a, a_m), (b, b_m)) = (side(index), side(index + 1));
        (a.perp() * b_m - b.perp() * a_m) / a.perp_dot(b)
    };
    Polygon::new((0..SIDES).map(corner).collect(), Vec::new())
}

fn square(point: DVec2, size_m: f64) -> [i64; 2] {
    (point / size_m).floor().as_i64vec2().to_array()
}

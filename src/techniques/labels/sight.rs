//! Whether buildings and hills hide a street.
//!
//! This is settled on the CPU and not from the frame's depths, so that hidden places take no room
//! from visible ones, and so that a tile need not see the whole of a label. It measures how
//! narrowly a line of sight clears them, which changes smoothly where a depth test would jump.

use std::ops::Range;

use glam::{DVec2, DVec3};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, SelectionFunction};

use super::Changes;
use super::spine::Joint;
use super::viewpoint::Viewpoint;
use crate::camera::Relief;
use crate::plane::distance_to_segment;
use crate::techniques::expressive::BURIED_SHARE;
use crate::world::{StructureKind, World};

/// A label is whole once its street is seen this far past every wall.
const WALL_BAND_M: f64 = 1.2;
/// And this far over every ridge, or at this angle over the ground nearby.
const RIDGE_BAND_PX: f64 = 10.0;
const GROUND_BAND_RAD: f64 = 0.05;
/// From afar a street is traced from a little above the ground, as a house or a bump of a few pixels
/// would else cost a whole label. Where a pixel covers less than `LIFT_FROM_M_PER_PX`, it is not.
const WALL_LIFT_PX: f64 = 4.0;
const HILL_LIFT_PX: f64 = 1.5;
const LIFT_FROM_M_PER_PX: f64 = 0.8;
/// The steepest ground that a ray's steps allow for.
const STEEPEST: f64 = 1.5;
const MOST_STEPS: usize = 1024;

/// A part of a building, as its plan raised to the top of its roof.
struct Prism {
    /// The place of its building among the world's.
    building: usize,
    edges: Range<usize>,
    /// The lowest, the mean and the highest ground under its building, not exaggerated.
    ground_m: [f64; 3],
    base_m: f64,
    eaves_m: f64,
    roof_m: f64,
}

#[derive(Default)]
pub(super) struct Prisms {
    all: Vec<Prism>,
    edges_m: Vec<[DVec2; 2]>,
}

type Envelope = GeomWithData<Rectangle<[f64; 3]>, usize>;

/// The boxes of the prisms, as tall as a scene draws them.
pub(super) type Skyline = RTree<Envelope>;

impl Prisms {
    pub fn of(world: &World) -> Self {
        let mut prisms = Self::default();
        let buildings = world.city.buildings.iter().enumerate();
        for (index, building) in
            buildings.filter(|(_, building)| building.kind == StructureKind::Building)
        {
            let solids = || building.parts.iter().map(|part| &part.solid);
            let ground_m = world.terrain.as_ref().map_or([0.0; 3], |terrain| {
                let corners = solids().flat_map(|solid| &solid.plan.outer);
                let heights_m: Vec<_> = corners.map(|&corner| terrain.height_at(corner)).collect();
                let all = || heights_m.iter().copied();
                let mean_m = all().sum::<f64>() / heights_m.len() as f64;
                [all().fold(f64::MAX, f64::min), mean_m, all().fold(f64::MIN, f64::max)]
            });
            for solid in solids().filter(|solid| !solid.plan.outer.is_empty()) {
                let first = prisms.edges_m.len();
                for ring in solid.plan.rings() {
                    let pairs = ring.iter().zip(ring.iter().cycle().skip(1));
                    prisms.edges_m.extend(pairs.map(|(&a, &b)| [a, b]));
                }
                prisms.all.push(Prism {
                    building: index,
                    edges: first..prisms.edges_m.len(),
                    ground_m,
                    base_m: solid.base_m,
                    eaves_m: solid.top_m - solid.roof.height_m,
                    roof_m: solid.roof.height_m,
                });
            }
        }
        prisms
    }

    pub fn raise(&self, [wall_scale, roof_scale, exaggeration]: [f64; 3]) -> Skyline {
        puffin::profile_function!();
        let envelope = |(index, prism): (usize, &Prism)| {
            let corners = || self.edges_m[prism.edges.clone()].iter().map(|edge| edge[0]);
            let [lowest_m, mean_m, highest_m] = prism.ground_m.map(|it| it * exaggeration);
            let walls_m = prism.eaves_m * wall_scale;
            // As `base_of` in `expressive/footing.glsl`.
            let level_m = mean_m.max(highest_m - BURIED_SHARE * walls_m);
            let top_m = level_m + walls_m + prism.roof_m * roof_scale;
            let foot_m = if prism.base_m > 0.0 {
                level_m + prism.base_m * wall_scale
            } else {
                lowest_m - walls_m
            };
            let low_m = corners().fold(DVec2::MAX, DVec2::min).extend(foot_m);
            let high_m = corners().fold(DVec2::MIN, DVec2::max).extend(top_m);
            Envelope::new(Rectangle::from_corners(low_m.into(), high_m.into()), index)
        };
        RTree::bulk_load(self.all.iter().enumerate().map(envelope).collect())
    }

    /// How far a ray passes from the nearest prism, sideways, if that is within its reach.
    fn clearance_m(&self, skyline: &Skyline, ray: Ray, changes: Option<Changes<'_>>) -> f64 {
        let mut least_m = f64::MAX;
        for envelope in skyline.locate_with_selection_function(ray) {
            let (low_m, mut high_m) = (envelope.geom().lower(), envelope.geom().upper());
            let prism = &self.all[envelope.data];
            let share = changes.map_or(1.0, |changes| changes.height_share(prism.building));
            high_m[2] -= (1.0 - share) * (prism.eaves_m + prism.roof_m);
            let Some(shares) = ray.within(low_m, high_m).filter(|_| share > 0.0) else { continue };
            // What has nearly sunk lets labels through bit by bit.
            let lowness = (1.0 - 5.0 * share).max(0.0);
            let track_m = shares.map(|share| (ray.start_m + share * ray.to_eye_m).truncate());
            let edges_m = &self.edges_m[prism.edges.clone()];
            least_m = least_m.min(distance_to_plan_m(track_m, edges_m) + lowness * ray.reach_m);
            if least_m == 0.0 {
                break;
            }
        }
        least_m
    }
}

#[derive(Clone, Copy)]
struct Ray {
    start_m: DVec3,
    to_eye_m: DVec3,
    reach_m: f64,
}

impl Ray {
    /// The shares of its length between which it is in or beside a box.
    fn within(&self, low_m: [f64; 3], high_m: [f64; 3]) -> Option<[f64; 2]> {
        let beside_m = DVec2::splat(self.reach_m).extend(0.0);
        let [a, b] = [DVec3::from(low_m) - beside_m, DVec3::from(high_m) + beside_m]
            .map(|corner_m| (corner_m - self.start_m) / self.to_eye_m);
        let (enters, leaves) = (a.min(b).max_element().max(0.0), a.max(b).min_element().min(1.0));
        (enters <= leaves).then_some([enters, leaves])
    }
}

impl SelectionFunction<Envelope> for Ray {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 3]>) -> bool {
        self.within(envelope.lower(), envelope.upper()).is_some()
    }
}

fn distance_to_plan_m([from, to]: [DVec2; 2], edges_m: &[[DVec2; 2]]) -> f64 {
    let (mut least_m, mut is_inside) = (f64::MAX, false);
    for &[a, b] in edges_m {
        let [side_from, side_to] = [from, to].map(|point| (b - a).perp_dot(point - a));
        let [side_a, side_b] = [a, b].map(|point| (to - from).perp_dot(point - from));
        if side_from * side_to < 0.0 && side_a * side_b < 0.0 {
            return 0.0;
        }
        is_inside ^= (a.y <= from.y) != (b.y <= from.y) && (side_from > 0.0) == (a.y < b.y);
        least_m = (least_m.min(distance_to_segment(a, [from, to])))
            .min(distance_to_segment(from, [a, b]))
            .min(distance_to_segment(to, [a, b]));
    }
    if is_inside { 0.0 } else { least_m }
}

/// What may hide a street in one frame.
pub(super) struct Sight<'a> {
    pub view: &'a Viewpoint<'a>,
    pub city: Option<(&'a Prisms, &'a Skyline)>,
    pub changes: Option<Changes<'a>>,
}

impl Sight<'_> {
    /// 0 if the street is hidden at any of the joints, and 1 if it is well in view at all.
    pub fn visibility(&self, joints: &[Joint]) -> f64 {
        let mut least = 1.0f64;
        for joint in joints {
            least = least.min(self.visibility_at(joint.point_m));
            if least == 0.0 {
                break;
            }
        }
        least
    }

    fn visibility_at(&self, point_m: DVec2) -> f64 {
        let (view, spot) = (self.view, self.view.spot(point_m));
        let ray = |lift_px: f64| {
            let lift_m = lift_px * (spot.m_per_px - LIFT_FROM_M_PER_PX).max(0.0);
            let start_m = spot.point_m + DVec3::Z * lift_m;
            let reach_m = WALL_BAND_M * view.options.fade;
            Ray { start_m, to_eye_m: view.to_eye_m(start_m), reach_m }
        };
        let by_walls = self.city.map_or(1.0, |(prisms, skyline)| {
            view.fade_in(prisms.clearance_m(skyline, ray(WALL_LIFT_PX), self.changes), WALL_BAND_M)
        });
        match view.relief {
            Some(relief) if by_walls > 0.0 => {
                by_walls.min(self.over_hills(relief, ray(HILL_LIFT_PX), spot.m_per_px))
            }
            _ => by_walls,
        }
    }

    fn over_hills(&self, relief: &Relief, ray: Ray, m_per_px: f64) -> f64 {
        let (view, terrain) = (self.view, &relief.terrain);
        let (direction, length_m) = ray.to_eye_m.normalize_and_length();
        let [low_m, high_m] = terrain.corners_m();
        let closing = STEEPEST * relief.exaggeration * direction.truncate().length() + 0.1;
        let (mut along_m, mut least) = (m_per_px, 1.0f64);
        for _ in 0..MOST_STEPS {
            let point_m = ray.start_m + along_m * direction;
            let band_m = (RIDGE_BAND_PX * m_per_px).min(GROUND_BAND_RAD * along_m);
            let is_over_all = view.fade_in(point_m.z - relief.range_m[1], band_m) == 1.0;
            if least == 0.0 || along_m > length_m || is_over_all {
                break;
            }
            let place_m = point_m.truncate();
            let outside_m = place_m.distance(place_m.clamp(low_m, high_m));
            let clearance_m = point_m.z - relief.height_at(place_m) + STEEPEST * outside_m;
            least = least.min(view.fade_in(clearance_m, band_m));
            let least_step_m = (terrain.cell_m / 2.0).min(along_m).max(0.01 * along_m);
            along_m += (clearance_m / closing).max(least_step_m);
        }
        least
    }
}

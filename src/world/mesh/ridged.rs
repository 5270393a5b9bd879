//! Roofs with one profile from end to end, and the way that their ridge runs.

use glam::DVec2;

use super::plan::Plan;
use super::profile::Profile;
use super::surface::Surface;
use crate::world::Roof;

/// The box round a plan is tried along this many of its longest sides.
const MAX_BOX_TRIALS: usize = 16;
/// A plan that fills this share of its box is a rectangle with details.
const BOX_SHARE: f64 = 0.85;
/// The sine of the turn, 10°, up to which a corner that points inwards leaves a plan convex.
const SIN_DENT: f64 = 0.17;
/// Directions are often compass points, so on a rectangle one within 23° of square is taken as
/// square. On other plans it must be within 10° of a wall's normal.
const COS_SNAP_TO_BOX: f64 = 0.92;
const COS_SNAP_TO_WALL: f64 = 0.985;

/// How a plan lies.
#[derive(Clone, Copy)]
pub(super) struct Lie {
    /// Along the smallest box round it.
    lengthways: DVec2,
    pub is_rectangular: bool,
}

impl Lie {
    pub fn of(plan: &Plan) -> Self {
        let mut sides: Vec<_> = (0..plan.corners.len()).map(|side| plan.side(side)).collect();
        sides.sort_by(|a, b| b.length_squared().total_cmp(&a.length_squared()));
        let (mut lengthways, mut box_m2) = (DVec2::X, f64::MAX);
        for axis in sides.iter().take(MAX_BOX_TRIALS).map(|side| side.normalize()) {
            let (length_m, width_m) = (span_m(plan, axis), span_m(plan, axis.perp()));
            // Of boxes that are all but equal, as round a triangle, the longest side's wins.
            if length_m * width_m < 0.99 * box_m2 {
                box_m2 = length_m * width_m;
                lengthways = if length_m >= width_m { axis } else { axis.perp() };
            }
        }
        Self { lengthways, is_rectangular: plan.area_m2() >= BOX_SHARE * box_m2 }
    }

    /// The way down the slope, square to the ridge.
    pub fn downhill(self, plan: &Plan, roof: &Roof) -> DVec2 {
        let Some(tagged) = roof.direction.and_then(DVec2::try_normalize) else {
            return if roof.is_across { self.lengthways } else { -self.lengthways.perp() };
        };
        let nearest = |axes: &mut dyn Iterator<Item = DVec2>, min_cos: f64| {
            let turned = axes.map(|axis| axis * axis.dot(tagged).signum());
            let near = turned.filter(|axis| axis.dot(tagged) >= min_cos);
            near.max_by(|a, b| a.dot(tagged).total_cmp(&b.dot(tagged))).unwrap_or(tagged)
        };
        if self.is_rectangular {
            nearest(&mut [self.lengthways, self.lengthways.perp()].into_iter(), COS_SNAP_TO_BOX)
        } else {
            let normal = |side| plan.side(side).normalize().perp();
            nearest(&mut (0..plan.corners.len()).map(normal), COS_SNAP_TO_WALL)
        }
    }
}

pub(super) fn span_m(plan: &Plan, axis: DVec2) -> f64 {
    let (min, max) = plan.extent(axis);
    max - min
}

pub(super) fn is_convex(plan: &Plan) -> bool {
    let is_no_dent = |corner: usize| {
        let [before, after] =
            [plan.previous(corner), corner].map(|side| plan.side(side).normalize());
        before.perp_dot(after) > if before.dot(after) > 0.0 { -SIN_DENT } else { 0.0 }
    };
    let turn = |corner: usize| plan.side(plan.previous(corner)).angle_to(plan.side(corner));
    // Many slight dents in a row are the inside of a crescent.
    let dents = || (0..plan.corners.len()).map(|corner| (-turn(corner)).max(0.0)).sum::<f64>();
    (0..plan.corners.len()).all(is_no_dent) && dents() < 2.0 * SIN_DENT
}

pub(super) fn surface(plan: &Plan, downhill: DVec2, profile: Profile) -> Option<Surface> {
    let (min, max) = plan.extent(downhill);
    let mut surface = Surface::flat(plan);
    for point in &mut surface.points {
        let run = (max - point.truncate().dot(downhill)) / (max - min);
        // Rounding would leave a wall of no height under a corner at the eaves.
        point.z = if (run - run.round()).abs() < 1e-6 { run.round() } else { run };
    }
    profile.bend(surface, |_| -downhill)
}

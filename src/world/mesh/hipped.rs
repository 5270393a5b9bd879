//! Roofs that rise from every side of a plan, on its straight skeleton.

use glam::DVec2;

use super::plan::Plan;
use super::profile::Profile;
use super::ridged::span_m;
use super::skeleton::Skeleton;
use super::surface::{Facet, Surface};
use super::weld::welded;

/// How far corners are shaken, in one try after another.
const SHAKES_M: [f64; 3] = [2e-5, 1e-4, 7e-4];
/// Nodes are welded as boldly as leaves the slopes flat: mapped wings that are meant to be of one
/// width differ by centimetres.
const WELDS_M: [f64; 4] = [0.15, 0.03, 0.002, 0.0];
/// The longest weld, as a share of the skeleton's depth.
const MAX_WELD_SHARE: f64 = 0.05;
/// A side is the end of a wing if the sides next to it are within 35° of parallel.
const COS_WING: f64 = 0.82;
/// The sine of the sharpest corner, 45°, that a gable may stand at.
const SIN_GABLE_CORNER: f64 = 0.7;
/// A wing narrower than this share of the widest is a bay or a buttress, and keeps its hip.
const MIN_GABLE_SHARE: f64 = 0.25;
/// A plan that must have a ridge is roofed as if it were at least this much longer than wide.
const MIN_ASPECT: f64 = 1.3;
/// A mansard's steep slope takes this share of the run, but no more than `MANSARD_RUN_M`.
const MANSARD_RUN: f64 = 0.3;
const MANSARD_RUN_M: f64 = 2.0;
const MANSARD_RISE: f64 = 0.7;

#[derive(Clone, Copy)]
pub(super) enum Form {
    Bent(Profile<'static>),
    Mansard,
    /// The ends of wings are upright to this share of their height.
    Gabled(f64),
}

/// The first surface that `accept` makes something of. With `downhill`, the ridge is square to it.
pub(super) fn first<T>(
    plan: &Plan,
    form: Form,
    downhill: Option<DVec2>,
    accept: impl Fn(Surface) -> Option<T>,
) -> Option<T> {
    // Stretching keeps planes plane, so a roof built on a stretched plan can be squeezed back.
    let ridge = downhill.map(|downhill| downhill.perp());
    let stretch = ridge.map_or(1.0, |ridge| {
        (MIN_ASPECT * span_m(plan, ridge.perp()) / span_m(plan, ridge)).max(1.0)
    });
    let ridge = ridge.unwrap_or_default();
    let stretched = |point: DVec2, by: f64| point + ridge * point.dot(ridge) * (by - 1.0);
    let mut long_plan = plan.clone();
    long_plan.corners.iter_mut().for_each(|corner| *corner = stretched(*corner, stretch));

    SHAKES_M.iter().filter_map(|&shake_m| Skeleton::of(&long_plan, shake_m)).find_map(|skeleton| {
        let max_weld_m = MAX_WELD_SHARE * skeleton.depth_m();
        WELDS_M.iter().find_map(|weld_m| {
            let mut surface = surface(&long_plan, welded(&skeleton, weld_m.min(max_weld_m)), form)?;
            for (index, point) in surface.points.iter_mut().enumerate() {
                let squeezed = stretched(point.truncate(), 1.0 / stretch);
                *point = plan.corners.get(index).unwrap_or(&squeezed).extend(point.z);
            }
            accept(surface)
        })
    })
}

fn surface(plan: &Plan, mut skeleton: Skeleton, form: Form) -> Option<Surface> {
    skeleton.faces.iter().all(|face| face.len() >= 3).then_some(())?;
    if let Form::Gabled(share) = form {
        raise_gables(plan, &mut skeleton, share);
    }
    let Skeleton { nodes, faces } = skeleton;
    let mut surface = Surface::eaves(plan);
    // Welds and gables leave nodes behind that no face uses.
    let mut renamed: Vec<_> =
        (0..nodes.len()).map(|node| (node < plan.corners.len()).then_some(node as u32)).collect();
    for mut face in faces.into_iter().filter(|face| !face.is_empty()) {
        for node in &mut face {
            let old = *node as usize;
            *node = *renamed[old].get_or_insert_with(|| surface.add(nodes[old]));
        }
        surface.facets.push(Facet { rings: vec![face], band: 0 });
    }
    let depth_m = surface.points.iter().map(|point| point.z).fold(0.0, f64::max);
    surface.points.iter_mut().for_each(|point| point.z /= depth_m);

    let uphill = |side| plan.side(side).perp();
    match form {
        Form::Bent(profile) => profile.bend(surface, uphill),
        Form::Mansard => {
            let run = MANSARD_RUN.min(MANSARD_RUN_M / depth_m);
            Profile::broken(&[(0.0, 0.0), (run, MANSARD_RISE), (1.0, 1.0)]).bend(surface, uphill)
        }
        Form::Gabled(_) => Some(surface),
    }
}

/// Pushes the hip at the end of each wing out along its ridge. The slopes beside it grow in their
/// own planes. A hip that is all gone leaves an empty face.
fn raise_gables(plan: &Plan, skeleton: &mut Skeleton, share: f64) {
    let min_height_m = MIN_GABLE_SHARE * skeleton.depth_m();
    let Skeleton { nodes, faces } = skeleton;
    let mut is_gable = vec![false; faces.len()];
    let mut sides: Vec<_> = (0..faces.len()).filter(|&side| faces[side].len() == 3).collect();
    sides.sort_by(|&a, &b| plan.side(a).length().total_cmp(&plan.side(b).length()));
    for side in sides {
        let (previous, next) = (plan.previous(side), plan.next(side));
        let [before, along, after] = [previous, side, next].map(|side| plan.side(side).normalize());
        let (sin_a, sin_b) = (before.perp_dot(along), along.perp_dot(after));
        let &[a, b, tip] = &faces[side][..] else { continue };
        let is_wing_end = before.dot(after) < -COS_WING && sin_a.min(sin_b) > SIN_GABLE_CORNER;
        let is_free = !is_gable[previous] && !is_gable[next];
        if !is_wing_end || !is_free || nodes[tip as usize].z < min_height_m {
            continue;
        }
        is_gable[side] = true;

        // Where the two slopes meet over the wall.
        let at = sin_b / (sin_a + sin_b);
        let height_m = at * plan.side(side).length() * sin_a;
        let peak = nodes[a as usize].lerp(nodes[b as usize], at).with_z(height_m);
        let mut towards_peak = |from: u32| {
            nodes.push(nodes[from as usize].lerp(peak, share));
            nodes.len() as u32 - 1
        };
        let new_tip = towards_peak(tip);
        let (left, right) = if share < 1.0 {
            let (left, right) = (towards_peak(a), towards_peak(b));
            faces[side] = vec![left, right, new_tip];
            (Some(left), Some(right))
        } else {
            faces[side].clear();
            (None, None)
        };
        faces[previous].splice(2..2, left.into_iter().chain([new_tip]));
        faces[next].extend([new_tip].into_iter().chain(right));

        // The old tip is now a point along the ridge, unless other slopes meet there.
        let beyond = |face: &[u32], step: isize| {
            let at = face.iter().position(|&node| node == tip)?;
            face.get(at.checked_add_signed(step)?).copied()
        };
        let ridge_end = beyond(&faces[previous], 1);
        if ridge_end.is_some() && ridge_end == beyond(&faces[next], -1) {
            faces[previous].retain(|&node| node != tip);
            faces[next].retain(|&node| node != tip);
        }
    }
}

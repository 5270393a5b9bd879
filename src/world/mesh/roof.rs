//! Chooses how each shape of roof is built on a plan.

use super::Mesh;
use super::hipped::{self, Form};
use super::plan::Plan;
use super::pointed;
use super::profile::Profile;
use super::ridged::{self, Lie};
use super::shell::{self, Heights};
use super::surface::Surface;
use crate::world::{Roof, RoofShape};

/// The share of a half-hipped roof's height to which its ends are upright.
const HALF_HIP_SHARE: f64 = 0.6;

/// `None` for a flat roof, and for one that cannot be built on this plan.
pub(super) fn pitched(plan: &Plan, roof: &Roof, heights: Heights) -> Option<Mesh> {
    let close = |surface: Surface| shell::close(plan, &surface, heights);
    let on_skeleton = |form, downhill| hipped::first(plan, form, downhill, close);
    let across_ridge =
        |lie: Lie, profile| close(ridged::surface(plan, lie.downhill(plan, roof), profile)?);
    let to_point = |profile, otherwise| {
        let mesh = pointed::surface(plan, profile).and_then(close);
        mesh.or_else(|| on_skeleton(Form::Bent(otherwise), None))
    };
    let is_turned = roof.direction.is_some() || roof.is_across;
    let ridge_of_rectangle = |is_wanted: bool| {
        let lie = is_wanted.then(|| Lie::of(plan)).filter(|lie| lie.is_rectangular);
        lie.map(|lie| lie.downhill(plan, roof))
    };
    match roof.shape {
        RoofShape::Flat => None,
        RoofShape::Skillion => across_ridge(Lie::of(plan), Profile::EVEN),
        RoofShape::Round => across_ridge(Lie::of(plan), Profile::BARREL),
        RoofShape::Gambrel => across_ridge(Lie::of(plan), Profile::GAMBREL),
        RoofShape::Gabled => {
            let lie = Lie::of(plan);
            let is_one_block =
                plan.rings.len() == 1 && (lie.is_rectangular || ridged::is_convex(plan));
            let wings = (!is_turned && !is_one_block).then(|| on_skeleton(Form::Gabled(1.0), None));
            wings.flatten().or_else(|| across_ridge(lie, Profile::GABLE))
        }
        RoofShape::Hipped => on_skeleton(Form::Bent(Profile::EVEN), ridge_of_rectangle(is_turned)),
        RoofShape::HalfHipped => {
            let downhill = ridge_of_rectangle(true);
            let mesh = on_skeleton(Form::Gabled(HALF_HIP_SHARE), downhill);
            mesh.or_else(|| on_skeleton(Form::Bent(Profile::EVEN), downhill))
        }
        RoofShape::Mansard => on_skeleton(Form::Mansard, None),
        RoofShape::Pyramidal => to_point(Profile::EVEN, Profile::EVEN),
        RoofShape::Dome => to_point(Profile::DOME, Profile::DOME),
        RoofShape::Onion => to_point(Profile::ONION, Profile::OGEE),
    }
}

//! Roofs that are the plan itself, drawn in ring by ring towards a point.

use glam::DVec2;

use super::plan::Plan;
use super::profile::Profile;
use super::surface::{Facet, Surface};

/// The tip stays this far inside every side's line, as a share of the plan's size.
const MARGIN: f64 = 0.02;

/// `None` unless the whole plan can be seen from one point.
pub(super) fn surface(plan: &Plan, profile: Profile) -> Option<Surface> {
    let center = center(plan)?;
    let mut surface =
        Surface { is_curved: profile.is_curved, may_overhang: true, ..Surface::eaves(plan) };
    let tip_band = profile.knots.len() as u32 - 2;
    for &(run, rise) in &profile.knots[1..=tip_band as usize] {
        let ring = plan.corners.iter().map(|corner| corner.lerp(center, run).extend(rise));
        surface.points.extend(ring);
    }
    let tip = surface.add(center.extend(1.0));
    let count = plan.corners.len() as u32;
    for band in 0..=tip_band {
        for side in 0..count {
            let [a, b] = [side, (side + 1) % count].map(|corner| band * count + corner);
            let ring =
                if band == tip_band { vec![a, b, tip] } else { vec![a, b, b + count, a + count] };
            surface.facets.push(Facet { rings: vec![ring], band: band as u8 });
        }
    }
    Some(surface)
}

/// The plan's centroid if it sees every side, or else the centroid of all points that do.
fn center(plan: &Plan) -> Option<DVec2> {
    (plan.rings.len() == 1).then_some(())?;
    let margin_m = MARGIN * plan.area_m2().sqrt();
    let inside_m = |side: usize, point: DVec2| {
        plan.side(side).normalize().perp_dot(point - plan.corners[side]) - margin_m
    };
    let middle = centroid(&plan.corners)?;
    if (0..plan.corners.len()).all(|side| inside_m(side, middle) > 0.0) {
        return Some(middle);
    }
    let [(west, east), (south, north)] = [DVec2::X, DVec2::Y].map(|axis| plan.extent(axis));
    let mut kernel =
        [(west, south), (east, south), (east, north), (west, north)].map(DVec2::from).to_vec();
    for side in 0..plan.corners.len() {
        let mut clipped = Vec::with_capacity(kernel.len() + 1);
        for (&a, &b) in kernel.iter().zip(kernel.iter().cycle().skip(1)) {
            let (a_m, b_m) = (inside_m(side, a), inside_m(side, b));
            if a_m > 0.0 {
                clipped.push(a);
            }
            if (a_m > 0.0) != (b_m > 0.0) {
                clipped.push(a.lerp(b, a_m / (a_m - b_m)));
            }
        }
        kernel = clipped;
    }
    centroid(&kernel)
}

fn centroid(ring: &[DVec2]) -> Option<DVec2> {
    let (mut sum, mut weight) = (DVec2::ZERO, 0.0);
    for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        sum += (a + b) * a.perp_dot(b);
        weight += 3.0 * a.perp_dot(b);
    }
    (weight > 0.0).then(|| sum / weight)
}

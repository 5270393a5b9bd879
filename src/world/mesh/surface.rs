//! The top of a solid, before it is given its height and walls.

use glam::DVec3;

use super::plan::Plan;

#[derive(Clone, Debug)]
pub(super) struct Surface {
    /// The plan's corners come first. z runs from 0 at the eaves to 1 at the top.
    pub points: Vec<DVec3>,
    pub facets: Vec<Facet>,
    /// Whether the bands stand for one curve, and so have no lines between them.
    pub is_curved: bool,
    /// Whether facets may face down. They are all convex then.
    pub may_overhang: bool,
}

/// A flat piece of a roof.
#[derive(Clone, Debug)]
pub(super) struct Facet {
    /// Points, counter-clockwise from outside; then the holes.
    pub rings: Vec<Vec<u32>>,
    /// Which straight piece of the roof's profile it lies on.
    pub band: u8,
}

impl Surface {
    /// The plan's corners at the eaves, with no facets yet.
    pub fn eaves(plan: &Plan) -> Self {
        let points = plan.corners.iter().map(|corner| corner.extend(0.0)).collect();
        Self { points, facets: Vec::new(), is_curved: false, may_overhang: false }
    }

    pub fn flat(plan: &Plan) -> Self {
        Self { facets: vec![Facet { rings: plan.loops(), band: 0 }], ..Self::eaves(plan) }
    }

    pub fn add(&mut self, point: DVec3) -> u32 {
        self.points.push(point);
        self.points.len() as u32 - 1
    }
}

/// Each vertex of a ring with the next.
pub(super) fn sides(ring: &[u32]) -> impl Iterator<Item = (u32, u32)> {
    (0..ring.len()).map(|at| (ring[at], *ring.get(at + 1).unwrap_or(&ring[0])))
}

//! What has taken room in the image: labels, routes and the credit.

use std::collections::HashMap;

use glam::DVec2;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, Envelope, RTree, RTreeObject};

use super::viewpoint::Viewpoint;
use crate::plane::{cross, distance_to_segment};

/// A label is invisible up to this strength, and from here on it keeps all others out of its room.
/// So one has gone before the next appears.
pub(super) const HOLD: f64 = 0.35;
/// In font sizes, the distances over which a label fades as it nears a thing, and its namesake.
const BAND_EM: f64 = 0.4;
const NAMESAKE_BAND_EM: f64 = 1.5;

/// The pixels within a distance of a segment.
#[derive(Clone, Copy)]
pub(super) struct Capsule {
    pub ends_px: [DVec2; 2],
    pub radius_px: f64,
}

impl Capsule {
    fn corners(&self, margin_px: f64) -> [[f64; 2]; 2] {
        let ([a, b], reach_px) = (self.ends_px, self.radius_px + margin_px);
        [(a.min(b) - reach_px).into(), (a.max(b) + reach_px).into()]
    }

    /// Not positive if they overlap.
    fn gap_px(&self, other: &Self) -> f64 {
        let (ours, theirs) = (self.ends_px, other.ends_px);
        let nearest = |ends: [DVec2; 2], segment| {
            distance_to_segment(ends[0], segment).min(distance_to_segment(ends[1], segment))
        };
        let distance_px = if cross(ours, theirs) {
            0.0
        } else {
            nearest(ours, theirs).min(nearest(theirs, ours))
        };
        distance_px - self.radius_px - other.radius_px
    }
}

/// A capsule, and how firmly it is held.
type Claim = GeomWithData<Rectangle<[f64; 2]>, (Capsule, f64)>;

fn claim(capsule: Capsule, firmness: f64) -> Claim {
    let [low, high] = capsule.corners(0.0);
    Claim::new(Rectangle::from_corners(low, high), (capsule, firmness))
}

pub(super) struct Crowd<'a> {
    view: &'a Viewpoint<'a>,
    claims: RTree<Claim>,
    /// For each name, the middles of its labels and how firmly they are held.
    namesakes: HashMap<usize, Vec<(DVec2, f64)>>,
}

impl<'a> Crowd<'a> {
    pub fn new(view: &'a Viewpoint<'a>, obstacles: &[Capsule]) -> Self {
        // Most of a long route is far outside the image.
        let size_px = view.camera.size();
        let around = AABB::from_corners((-size_px).into(), (2.0 * size_px).into());
        let claims = obstacles.iter().map(|&it| claim(it, 1.0));
        let claims =
            RTree::bulk_load(claims.filter(|it| it.envelope().intersects(&around)).collect());
        Self { view, claims, namesakes: HashMap::new() }
    }

    pub fn add(&mut self, name: usize, middle_px: DVec2, shape: &[Capsule], strength: f64) {
        let firmness = (strength / HOLD).min(1.0);
        shape.iter().for_each(|&capsule| self.claims.insert(claim(capsule, firmness)));
        self.namesakes.entry(name).or_default().push((middle_px, firmness));
    }

    /// The strength that the labels of a name leave to one more.
    pub fn room_for_name(&self, name: usize, middle_px: DVec2, width_px: f64, em_px: f64) -> f64 {
        let left_by = |&(other_px, firmness): &(DVec2, f64)| {
            let gap_em = (middle_px.distance(other_px) - width_px) / em_px;
            let apart = self.view.fade_in(gap_em - self.view.options.spacing, NAMESAKE_BAND_EM);
            apart.max(1.0 - firmness)
        };
        self.namesakes.get(&name).into_iter().flatten().map(left_by).fold(1.0, f64::min)
    }

    /// The strength that the image's edges and all claims leave to a shape.
    pub fn room_for(&self, shape: &[Capsule], em_px: f64) -> f64 {
        let (view, band_px) = (self.view, BAND_EM * em_px);
        let padding_px = view.options.padding * em_px;
        let mut least = 1.0f64;
        for capsule in shape {
            let [low, high] = capsule.corners(0.0).map(DVec2::from);
            least = least
                .min(view.fade_in(low.min(view.camera.size() - high).min_element(), 2.0 * band_px));
            let [low, high] = capsule.corners(padding_px + band_px * view.options.fade);
            for claim in self.claims.locate_in_envelope_intersecting(AABB::from_corners(low, high))
            {
                let (other, firmness) = claim.data;
                let apart = view.fade_in(capsule.gap_px(&other) - padding_px, band_px);
                least = least.min(apart.max(1.0 - firmness));
            }
            if least == 0.0 {
                break;
            }
        }
        least
    }
}

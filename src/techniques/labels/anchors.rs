//! The places where a label may have its middle: a street's middle, the middles of its halves, and
//! so on. They are fixed to the ground, so labels do not slide, and zooming in only adds more.

use glam::DVec2;

use super::presence::{Presence, coarsest_m_per_px};
use super::streets::{Street, Streets};
use super::viewpoint::{SCALE_BAND, Spot, Viewpoint};
use crate::road_class::RoadClass;

/// Halving stops when it moves an anchor by less than this many font sizes.
const LEAST_STEP_EM: f64 = 0.8;
const MOST_HALVINGS: u32 = 24;
/// No street that is shorter in the image has room for a name.
const SHORTEST_EM: f64 = 1.0;

pub(super) struct Anchor {
    pub street: usize,
    pub along_m: f64,
    pub spot: Spot,
    pub em_px: f64,
    /// From 0 to 1.
    pub strength: f64,
    class: RoadClass,
    halvings: u32,
}

/// Those in view, in an order of precedence that does not depend on the view.
pub(super) fn in_view(
    streets: &Streets,
    view: &Viewpoint<'_>,
    presence: &Presence<'_>,
) -> Vec<Anchor> {
    puffin::profile_function!();
    let mut search = Search { view, presence, found: Vec::new() };
    for (index, street) in streets.all.iter().enumerate() {
        search.visit(index, street, street.length_m() / 2.0, 0);
    }
    search.found.sort_by_key(|anchor| (anchor.class, anchor.halvings, anchor.street));
    search.found
}

struct Search<'a> {
    view: &'a Viewpoint<'a>,
    presence: &'a Presence<'a>,
    found: Vec<Anchor>,
}

impl Search<'_> {
    fn visit(&mut self, index: usize, street: &Street, along_m: f64, halvings: u32) {
        let (view, class) = (self.view, street.class);
        let step_m = street.length_m() / f64::from(2u32 << halvings);
        let spot = view.spot(street.point_at(along_m));
        let Some(finest_m_per_px) = view.finest_m_per_px(&spot, step_m) else { return };
        let step_em = |m_per_px: f64| step_m / m_per_px / view.options.size_px;
        let least_em = if halvings == 0 { SHORTEST_EM / 2.0 } else { LEAST_STEP_EM };
        if finest_m_per_px > coarsest_m_per_px(class) || step_em(finest_m_per_px) < least_em {
            return;
        }
        if spot.m_per_px > 0.0 && spot.px.clamp(DVec2::ZERO, view.camera.size()) == spot.px {
            let by_step = view.fade_in(step_em(spot.m_per_px) / least_em - 1.0, SCALE_BAND);
            let strength = by_step.min(self.presence.of(class, &spot));
            if strength > 0.0 {
                let em_px = view.em_px(class, spot.m_per_px);
                let street = index;
                self.found.push(Anchor { street, along_m, spot, em_px, strength, class, halvings });
            }
        }
        if halvings < MOST_HALVINGS {
            for side in [-0.5, 0.5] {
                self.visit(index, street, along_m + side * step_m, halvings + 1);
            }
        }
    }
}

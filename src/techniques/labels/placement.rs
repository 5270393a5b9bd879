//! Chooses the labels of a frame.
//!
//! Anchors are tried in a fixed order, and each gets a strength: the least of what its street, its
//! line of sight and the labels before it allow. Each of those is continuous in the camera.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::anchors::Anchor;
use super::crowd::{Capsule, Crowd, HOLD};
use super::fonts::Fonts;
use super::sight::Sight;
use super::spine::{Joint, Spine};
use super::streets::Streets;
use super::text::Text;
use crate::plane::distance_to_segment;

/// A label is opaque from this strength on.
const FULL: f64 = 0.8;

pub(super) struct Label {
    pub text: Arc<Text>,
    pub spine: Spine,
    pub opacity: f64,
}

#[derive(Default)]
pub(super) struct Placement {
    pub labels: Vec<Label>,
    /// The names in view that no font can write.
    pub unwritten: BTreeSet<Box<str>>,
}

/// Shapes each name when it first comes into view.
pub(super) struct Typesetter {
    pub fonts: Fonts,
    texts: HashMap<Box<str>, Option<Arc<Text>>>,
}

impl Typesetter {
    pub fn new(fonts: Fonts) -> Self {
        Self { fonts, texts: HashMap::new() }
    }

    /// The first form that can be written.
    fn text(&mut self, forms: &[Box<str>]) -> Option<Arc<Text>> {
        forms.iter().find_map(|form| {
            if !self.texts.contains_key(form) {
                self.texts.insert(form.clone(), Text::shape(form, &mut self.fonts).map(Arc::new));
            }
            self.texts[form].clone()
        })
    }
}

impl Placement {
    pub fn new(
        streets: &Streets,
        anchors: &[Anchor],
        typesetter: &mut Typesetter,
        sight: &Sight<'_>,
        mut crowd: Crowd<'_>,
    ) -> Self {
        puffin::profile_function!();
        let (view, mut placement) = (sight.view, Self::default());
        for anchor in anchors {
            let wanted =
                sight.changes.map_or(1.0, |it| it.transition.label_share(anchor.spot.point_m));
            if wanted == 0.0 {
                continue;
            }
            let (street, em_px) = (&streets.all[anchor.street], anchor.em_px);
            let forms = &streets.names[street.name];
            let Some(text) = typesetter.text(forms) else {
                placement.unwritten.insert(forms[0].clone());
                continue;
            };
            // The cheap tests come first, and most anchors fail one of them.
            let (middle_px, width_px) = (anchor.spot.px, text.width_em * em_px);
            let by_name = crowd.room_for_name(street.name, middle_px, width_px, em_px);
            if by_name == 0.0 {
                continue;
            }
            let Some((spine, fit)) = Spine::new(view, street, anchor, &text) else { continue };
            let shape = outline(&spine, (text.reach_em + view.options.halo) * em_px);
            let room = crowd.room_for(&shape, em_px);
            if room == 0.0 {
                continue;
            }
            let allowed = [wanted, by_name, fit, room, sight.visibility(&spine.joints)];
            let strength = allowed.into_iter().fold(anchor.strength, f64::min);
            if strength > 0.0 {
                crowd.add(street.name, middle_px, &shape, strength);
            }
            if strength > HOLD {
                let opacity = ((strength - HOLD) / (FULL - HOLD)).min(1.0);
                placement.labels.push(Label { text, spine, opacity });
            }
        }
        placement
    }
}

/// Covers the glyphs and their halos.
fn outline(spine: &Spine, radius_px: f64) -> Vec<Capsule> {
    // There is an odd number of joints, and the line bends too little to need them all.
    let triples = spine.joints.windows(3).step_by(2);
    let capsule = |joints: &[Joint]| {
        let ends_px = [joints[0].px, joints[2].px];
        Capsule { ends_px, radius_px: radius_px + distance_to_segment(joints[1].px, ends_px) }
    };
    triples.map(capsule).collect()
}

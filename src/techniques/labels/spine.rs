//! The line that a label is written on: its street in the image, smoothed.

use glam::DVec2;

use super::anchors::Anchor;
use super::streets::Street;
use super::text::{Glyph, Text};
use super::viewpoint::Viewpoint;

/// The distance between joints, at most.
const JOINT_EM: f64 = 0.9;
/// The street is followed this much further than the text reaches, since smoothing shortens it.
const SLACK: f64 = 1.3;
/// A street is followed until it has been foreshortened this many times.
const MOST_FORESHORTENING: usize = 6;
const SMOOTHING_ROUNDS: usize = 3;
/// The most that the line may turn at one joint, and away from its chord.
const MOST_BEND_DEG: f64 = 17.0;
const MOST_SWERVE_DEG: f64 = 42.0;
/// Text reads upwards until it leans this far past the vertical, so that the streets of a grid that
/// is nearly upright are not at the angle where it fades to turn round.
const LEAN_DEG: f64 = 8.0;
/// Ideographs are stacked on a street that is steeper than this.
const STACK_FROM_DEG: f64 = 55.0;
/// A label fades over this much of the street's end, this share of a limit on bending, and this
/// angle before it turns round.
const ROOM_BAND_EM: f64 = 0.2;
const BEND_BAND: f64 = 0.07;
const TURNING_BAND_DEG: f64 = 1.5;

#[derive(Clone, Copy)]
pub(super) struct Joint {
    pub px: DVec2,
    /// The street's point under it.
    pub point_m: DVec2,
}

impl Joint {
    fn lerp(self, other: Self, share: f64) -> Self {
        Self { px: self.px.lerp(other.px, share), point_m: self.point_m.lerp(other.point_m, share) }
    }
}

pub(super) struct Spine {
    /// Evenly spaced from the start of the text to its end.
    pub joints: Vec<Joint>,
    pub em_px: f64,
    width_em: f64,
    is_stacked: bool,
}

impl Spine {
    /// With how well the text fits there, if that is above 0.
    pub fn new(
        view: &Viewpoint<'_>,
        street: &Street,
        anchor: &Anchor,
        text: &Text,
    ) -> Option<(Self, f64)> {
        let (em_px, half_px) = (anchor.em_px, text.width_em * anchor.em_px / 2.0);
        let count = (text.width_em / 2.0 / JOINT_EM).ceil().max(1.0) as usize;
        let (step_px, wide_count) = (half_px / count as f64, (count as f64 * SLACK) as usize + 2);
        let [before, after] = [-1.0, 1.0].map(|way| {
            let followed = follow(view, street, anchor, way, step_px, wide_count);
            resample(&followed, step_px, wide_count).0
        });
        let mut line: Vec<_> = before.into_iter().skip(1).rev().chain(after).collect();
        (0..SMOOTHING_ROUNDS).for_each(|_| smooth(&mut line));
        let (after, room_after_px) = resample(&line[wide_count..], step_px, count);
        line[..=wide_count].reverse();
        let (before, room_before_px) = resample(&line[..=wide_count], step_px, count);
        let by_room =
            view.fade_in((room_before_px.min(room_after_px) - half_px) / em_px, ROOM_BAND_EM);
        if by_room == 0.0 {
            return None;
        }
        let joints = before.into_iter().skip(1).rev().chain(after).collect();
        let mut spine = Self { joints, em_px, width_em: text.width_em, is_stacked: false };
        let fit = by_room.min(spine.straightness(view)).min(spine.turn_upright(view, text));
        (fit > 0.0).then_some((spine, fit))
    }

    /// A glyph's origin, and what one em along its x axis measures.
    pub fn frame_px(&self, glyph: &Glyph) -> (DVec2, DVec2) {
        let last = self.joints.len() - 1;
        let point_px = |along_em: f64| {
            let place = (along_em / self.width_em + 0.5).clamp(0.0, 1.0) * last as f64;
            let before = (place as usize).min(last - 1);
            self.joints[before].px.lerp(self.joints[before + 1].px, place - before as f64)
        };
        let tangent = point_px(glyph.along_em + JOINT_EM) - point_px(glyph.along_em - JOINT_EM);
        let right = if self.is_stacked { -tangent.perp() } else { tangent };
        let right_px = right.normalize_or(DVec2::X) * self.em_px;
        (point_px(glyph.along_em) + right_px.rotate(glyph.offset_em), right_px)
    }

    fn chord_px(&self) -> DVec2 {
        self.joints[self.joints.len() - 1].px - self.joints[0].px
    }

    fn straightness(&self, view: &Viewpoint<'_>) -> f64 {
        let step = |pair: &[Joint]| (pair[1].px - pair[0].px).normalize_or_zero();
        let steps: Vec<_> = self.joints.windows(2).map(step).collect();
        let chord = self.chord_px().normalize_or_zero();
        let bend = steps.windows(2).map(|pair| pair[0].dot(pair[1])).fold(1.0, f64::min);
        let swerve = steps.iter().map(|step| step.dot(chord)).fold(1.0, f64::min);
        let within = |cosine: f64, most_deg: f64| {
            view.fade_in(1.0 - cosine.max(-1.0).acos().to_degrees() / most_deg, BEND_BAND)
        };
        within(bend, MOST_BEND_DEG).min(within(swerve, MOST_SWERVE_DEG))
    }

    /// Returns a strength that is 0 at the angles where the choice changes.
    fn turn_upright(&mut self, view: &Viewpoint<'_>, text: &Text) -> f64 {
        let chord = self.chord_px().normalize_or_zero();
        let (is_backwards, margin_deg) = if text.can_stack {
            let past_deg = chord.y.abs().atan2(chord.x.abs()).to_degrees() - STACK_FROM_DEG;
            self.is_stacked = past_deg > 0.0;
            (if self.is_stacked { chord.y < 0.0 } else { chord.x < 0.0 }, past_deg.abs())
        } else {
            let onward = chord.dot(DVec2::from_angle(-LEAN_DEG.to_radians()));
            (onward < 0.0, onward.abs().min(1.0).asin().to_degrees())
        };
        if is_backwards {
            self.joints.reverse();
        }
        view.fade_in(margin_deg, TURNING_BAND_DEG)
    }
}

/// The street from the anchor on, one way, until it is `count` steps long in the image.
fn follow(
    view: &Viewpoint<'_>,
    street: &Street,
    anchor: &Anchor,
    way: f64,
    step_px: f64,
    count: usize,
) -> Vec<Joint> {
    let mut line = vec![Joint { px: anchor.spot.px, point_m: anchor.spot.point_m.truncate() }];
    let (mut along_m, mut m_per_px, mut length_px) = (anchor.along_m, anchor.spot.m_per_px, 0.0);
    for _ in 0..MOST_FORESHORTENING * count {
        along_m += way * step_px * m_per_px;
        let spot = view.spot(street.point_at(along_m));
        if spot.m_per_px <= 0.0 {
            break;
        }
        length_px += spot.px.distance(line[line.len() - 1].px);
        line.push(Joint { px: spot.px, point_m: spot.point_m.truncate() });
        m_per_px = spot.m_per_px;
        if length_px > step_px * count as f64 || !(0.0..street.length_m()).contains(&along_m) {
            break;
        }
    }
    line
}

/// The start of a line and `count` steps along it, stopping at its end; and its length.
fn resample(line: &[Joint], step_px: f64, count: usize) -> (Vec<Joint>, f64) {
    let (mut joints, mut start_px) = (Vec::with_capacity(count + 1), 0.0);
    for pair in line.windows(2) {
        let length_px = pair[0].px.distance(pair[1].px);
        while joints.len() <= count && (joints.len() as f64) * step_px < start_px + length_px {
            joints.push(
                pair[0].lerp(pair[1], (joints.len() as f64 * step_px - start_px) / length_px),
            );
        }
        start_px += length_px;
    }
    joints.resize(count + 1, line[line.len() - 1]);
    (joints, start_px)
}

fn smooth(line: &mut [Joint]) {
    let mut before_px = line[0].px;
    for at in 1..line.len() - 1 {
        let smoothed_px = (before_px + 2.0 * line[at].px + line[at + 1].px) / 4.0;
        before_px = std::mem::replace(&mut line[at].px, smoothed_px);
    }
}

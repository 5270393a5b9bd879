//! What each end of a segment meets, which decides its cap (sections 4.2 and 6.3).

use glam::DVec2;
use rayon::prelude::*;

use super::Stratum;
use super::junctions::{Arm, Junctions};
use super::points::Points;
use crate::road_class::RoadClass;

/// Two arms make one road through a node if the cosine of their angle is below this: 130°.
const STRAIGHT: f64 = -0.64;
/// A road that leaves another at a smaller sine than this, 20°, merges with it and is not trimmed.
const SHALLOW: f64 = 0.34;
/// Past this many arms at one node, comparing them all costs more than it shows.
const MOST_ARMS: usize = 16;
/// Bounds the memory for ends that have been found in parallel and wait to be written in order.
const LIMITS_AT_ONCE: usize = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meets {
    /// A T-junction, whose cap stops at the far edge of this road.
    Road(RoadClass),
    /// A bridge's or a tunnel's end, which is cut square.
    OtherLevel,
    NoRoad,
}

/// What an end meets (bits 0 to 3; 0 for a plain joint), and the line on which it does: its
/// outward normal (4 to 11) and its distance from the node (12 to 15). `network.glsl` reads these.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct End(pub u16);

impl End {
    const FARTHEST_M: f64 = 140.0;

    pub fn new(meets: Meets, direction: u8, offset_m: f64) -> Self {
        let meets = match meets {
            Meets::Road(class) => 1 + class as u16,
            Meets::OtherLevel => 10,
            Meets::NoRoad => 11,
        };
        // Rounded down, so that the segment at the node itself gives the exact outline.
        let offset = if offset_m > 0.0 {
            ((offset_m.log2() + 2.65) / 0.65).clamp(1.0, 15.0) as u16
        } else {
            0
        };
        Self(meets | u16::from(direction) << 4 | offset << 12)
    }
}

/// The inverse of `unpack_direction` in `ends.glsl`.
pub(super) fn direction_code(direction: DVec2) -> u8 {
    let x = direction.x / direction.abs().element_sum();
    let quarters = if direction.y >= 0.0 { 1.0 - x } else { 3.0 + x };
    (quarters * 64.0).round() as u32 as u8
}

/// A line through an arm's node that its road must not pass.
#[derive(Clone, Copy)]
struct Limit {
    arm: Arm,
    meets: Meets,
    normal: DVec2,
    direction: u8,
}

impl Limit {
    /// The ends that it gives to the segments after its arm. A segment shorter than the road is
    /// wide would let the next one's cap stick out instead.
    fn followers(
        self,
        junctions: &Junctions<'_>,
        strata: &[Stratum],
    ) -> impl Iterator<Item = (Arm, End)> {
        let is_leaving = move |arm: &Arm| {
            strata[arm.road] == strata[self.arm.road]
                && junctions.span_m(*arm).normalize().dot(self.normal) < -SHALLOW
        };
        let after = move |arm: &Arm| junctions.after(*arm).filter(is_leaving);
        std::iter::successors(after(&self.arm), after).map_while(move |arm| {
            let offset_m = (junctions.start_m(self.arm) - junctions.start_m(arm)).dot(self.normal);
            (offset_m <= End::FARTHEST_M)
                .then(|| (arm, End::new(self.meets, self.direction, offset_m)))
        })
    }
}

/// For each segment, by the number of its first point, the ends at its first and its second node.
pub(super) fn find(
    junctions: &Junctions<'_>,
    points: &Points,
    strata: &[Stratum],
) -> Vec<[End; 2]> {
    puffin::profile_function!();
    let spoke = |&arm: &Arm| Spoke {
        arm,
        heading: junctions.span_m(arm).normalize(),
        class: junctions.roads[arm.road].class,
        stratum: strata[arm.road],
    };
    let limits: Vec<_> = (junctions.nodes().filter(|arms| arms.len() <= MOST_ARMS))
        .fold(<(Vec<_>, Vec<_>)>::default, |(mut limits, mut spokes), arms| {
            spokes.clear();
            spokes.extend(arms.iter().map(spoke));
            limits.extend(spokes.iter().filter_map(|&spoke| Node { spokes: &spokes }.limit(spoke)));
            (limits, spokes)
        })
        .flat_map_iter(|(limits, _)| limits)
        .collect();

    let slot = |arm: Arm| {
        2 * points.number(arm.road, arm.node.min(arm.far_node())) + usize::from(!arm.is_forward)
    };
    let mut ends = vec![[End::default(); 2]; points.count()];
    let slots = ends.as_flattened_mut();
    for limit in &limits {
        slots[slot(limit.arm)] = End::new(limit.meets, limit.direction, 0.0);
    }
    for limits in limits.chunks(LIMITS_AT_ONCE) {
        let offers: Vec<_> = (limits.par_iter())
            .flat_map_iter(|limit| limit.followers(junctions, strata))
            .map(|(arm, end)| (slot(arm), end))
            .collect();
        for (slot, end) in offers {
            if slots[slot] == End::default() {
                slots[slot] = end;
            }
        }
    }
    ends
}

/// An arm, with what it is compared by.
#[derive(Clone, Copy, PartialEq)]
struct Spoke {
    arm: Arm,
    heading: DVec2,
    class: RoadClass,
    stratum: Stratum,
}

impl Spoke {
    fn is_straight_with(self, other: Self) -> bool {
        self.heading.dot(other.heading) < STRAIGHT
    }
}

#[derive(Clone, Copy)]
struct Node<'a> {
    spokes: &'a [Spoke],
}

impl Node<'_> {
    fn others(self, spoke: Spoke) -> impl Iterator<Item = Spoke> {
        self.spokes.iter().copied().filter(move |other| other.arm != spoke.arm)
    }

    fn level_with(self, spoke: Spoke) -> impl Iterator<Item = Spoke> {
        self.others(spoke).filter(move |other| other.stratum == spoke.stratum)
    }

    fn limit(self, spoke: Spoke) -> Option<Limit> {
        let limit = |meets, normal| Limit {
            arm: spoke.arm,
            meets,
            normal,
            direction: direction_code(normal),
        };
        let Some(sequel) = self.straightest(spoke) else {
            return Some(limit(Meets::NoRoad, -spoke.heading));
        };
        if self.level_with(spoke).next().is_some() {
            return self.trim(spoke).map(|(class, normal)| limit(Meets::Road(class), normal));
        }
        let is_upper = spoke.stratum > sequel.stratum;
        let is_corner = self.spokes.len() == 2
            && spoke.class == sequel.class
            && spoke.heading.dot(sequel.heading) < 1.0 - SHALLOW;
        if !is_corner && !spoke.is_straight_with(sequel) {
            return is_upper.then(|| limit(Meets::OtherLevel, -spoke.heading));
        }
        let mitre = (sequel.heading - spoke.heading).normalize();
        if is_upper {
            return Some(limit(Meets::OtherLevel, mitre));
        }
        // The lower road takes exactly the other side of the mitre, so that neither a gap nor a
        // darker overlap is left. Only a like road will be there to cover its open end.
        let is_mutual =
            self.straightest(sequel) == Some(spoke) && self.level_with(sequel).next().is_none();
        (is_mutual && spoke.class == sequel.class).then(|| Limit {
            direction: direction_code(-mitre).wrapping_add(128),
            ..limit(Meets::OtherLevel, mitre)
        })
    }

    fn straightest(self, spoke: Spoke) -> Option<Spoke> {
        let bend = |other: &Spoke| spoke.heading.dot(other.heading);
        self.others(spoke).min_by(|a, b| bend(a).total_cmp(&bend(b)))
    }

    /// The class and the far side of the road that the arm ends on, if it ends on one.
    fn trim(self, spoke: Spoke) -> Option<(RoadClass, DVec2)> {
        let pairs =
            self.level_with(spoke).flat_map(|a| self.level_with(spoke).map(move |b| (a, b)));
        let through = pairs.filter(|&(a, b)| a.class <= b.class && a.is_straight_with(b));
        let (a, b) = through.min_by_key(|&(a, b)| (b.class, a.class))?;
        let carries_on = |other: Spoke| {
            other.class == spoke.class || (other.class < a.class && spoke.is_straight_with(other))
        };
        let normal = (a.heading - b.heading).normalize().perp();
        let sine = normal.dot(spoke.heading);
        (sine.abs() > SHALLOW && !self.level_with(spoke).any(carries_on))
            .then(|| (a.class, -normal * sine.signum()))
    }
}

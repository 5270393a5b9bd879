//! What each end of a segment meets, which decides its cap (sections 4.2 and 6.3).

use glam::DVec2;

use super::Stratum;
use super::junctions::{Arm, Junctions};
use crate::road_class::RoadClass;

/// Two arms make one road through a node if the cosine of their angle is below this: 130°.
const STRAIGHT: f64 = -0.64;
/// A road that leaves another at a smaller sine than this, 20°, merges with it and is not trimmed.
const SHALLOW: f64 = 0.34;
/// Past this many arms at one node, comparing them all costs more than it shows.
const MOST_ARMS: usize = 16;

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

/// For each segment of each road, the ends at its first and its second node.
pub(super) fn find(junctions: &Junctions<'_>, strata: &[Stratum]) -> Vec<Vec<[End; 2]>> {
    puffin::profile_function!();
    let nodes = junctions.arms.iter().filter(|arms| arms.len() <= MOST_ARMS);
    let limits: Vec<_> = nodes
        .flat_map(|arms| {
            arms.iter().filter_map(move |&arm| Node { junctions, strata, arms }.limit(arm))
        })
        .collect();

    let mut ends: Vec<_> = junctions
        .roads
        .iter()
        .map(|road| vec![[End::default(); 2]; road.points.len() - 1])
        .collect();
    let mut offer = |arm: Arm, end: End| {
        let slot = &mut ends[arm.road][arm.node.min(arm.far_node())][usize::from(!arm.is_forward)];
        if *slot == End::default() {
            *slot = end;
        }
    };
    limits.iter().for_each(|limit| offer(limit.arm, End::new(limit.meets, limit.direction, 0.0)));
    // A segment shorter than the road is wide would let the next one's cap stick out instead.
    for limit in &limits {
        let mut arm = limit.arm;
        let is_leaving = |arm: &Arm| {
            strata[arm.road] == strata[limit.arm.road]
                && junctions.span_m(*arm).normalize().dot(limit.normal) < -SHALLOW
        };
        while let Some(next) = junctions.after(arm).filter(is_leaving) {
            let offset_m =
                (junctions.start_m(limit.arm) - junctions.start_m(next)).dot(limit.normal);
            if offset_m > End::FARTHEST_M {
                break;
            }
            offer(next, End::new(limit.meets, limit.direction, offset_m));
            arm = next;
        }
    }
    ends
}

#[derive(Clone, Copy)]
struct Node<'a> {
    junctions: &'a Junctions<'a>,
    strata: &'a [Stratum],
    arms: &'a [Arm],
}

impl Node<'_> {
    fn heading(self, arm: Arm) -> DVec2 {
        self.junctions.span_m(arm).normalize()
    }

    fn class(self, arm: Arm) -> RoadClass {
        self.junctions.roads[arm.road].class
    }

    fn others(self, arm: Arm) -> impl Iterator<Item = Arm> {
        self.arms.iter().copied().filter(move |&other| other != arm)
    }

    fn level_with(self, arm: Arm) -> impl Iterator<Item = Arm> {
        self.others(arm).filter(move |other| self.strata[other.road] == self.strata[arm.road])
    }

    fn are_straight(self, a: Arm, b: Arm) -> bool {
        self.heading(a).dot(self.heading(b)) < STRAIGHT
    }

    fn limit(self, arm: Arm) -> Option<Limit> {
        let limit = |meets, normal| Limit { arm, meets, normal, direction: direction_code(normal) };
        let Some(sequel) = self.straightest(arm) else {
            return Some(limit(Meets::NoRoad, -self.heading(arm)));
        };
        if self.level_with(arm).next().is_some() {
            return self.trim(arm).map(|(class, normal)| limit(Meets::Road(class), normal));
        }
        let is_upper = self.strata[arm.road] > self.strata[sequel.road];
        let is_corner = self.arms.len() == 2
            && self.class(arm) == self.class(sequel)
            && self.heading(arm).dot(self.heading(sequel)) < 1.0 - SHALLOW;
        if !is_corner && !self.are_straight(arm, sequel) {
            return is_upper.then(|| limit(Meets::OtherLevel, -self.heading(arm)));
        }
        let mitre = (self.heading(sequel) - self.heading(arm)).normalize();
        if is_upper {
            return Some(limit(Meets::OtherLevel, mitre));
        }
        // The lower road takes exactly the other side of the mitre, so that neither a gap nor a
        // darker overlap is left. Only a like road will be there to cover its open end.
        let is_mutual =
            self.straightest(sequel) == Some(arm) && self.level_with(sequel).next().is_none();
        (is_mutual && self.class(arm) == self.class(sequel)).then(|| Limit {
            direction: direction_code(-mitre).wrapping_add(128),
            ..limit(Meets::OtherLevel, mitre)
        })
    }

    fn straightest(self, arm: Arm) -> Option<Arm> {
        let bend = |other: &Arm| self.heading(arm).dot(self.heading(*other));
        self.others(arm).min_by(|a, b| bend(a).total_cmp(&bend(b)))
    }

    /// The class and the far side of the road that the arm ends on, if it ends on one.
    fn trim(self, arm: Arm) -> Option<(RoadClass, DVec2)> {
        let pairs = self.level_with(arm).flat_map(|a| self.level_with(arm).map(move |b| (a, b)));
        let through =
            pairs.filter(|&(a, b)| self.class(a) <= self.class(b) && self.are_straight(a, b));
        let (a, b) = through.min_by_key(|&(a, b)| (self.class(b), self.class(a)))?;
        let carries_on = |other: Arm| {
            self.class(other) == self.class(arm)
                || (self.class(other) < self.class(a) && self.are_straight(arm, other))
        };
        let normal = (self.heading(a) - self.heading(b)).normalize().perp();
        let sine = normal.dot(self.heading(arm));
        (sine.abs() > SHALLOW && !self.level_with(arm).any(carries_on))
            .then(|| (self.class(a), -normal * sine.signum()))
    }
}

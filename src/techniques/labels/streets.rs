//! Roads of one name and class, joined end to end into streets that are long enough for it.

use std::collections::BTreeMap;

use glam::DVec2;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::road_class::RoadClass;
use crate::scene::{LabelLanguage, RoadSelector};
use crate::world::Road;

/// The cosine of the sharpest turn that is followed. Two carriageways meet in a sharper one.
const LEAST_STRAIGHTNESS: f64 = 0.3;
/// A street carries on across a gap this long, such as a roundabout, if both ends point that way.
const LONGEST_GAP_M: f64 = 70.0;
const LEAST_STRAIGHTNESS_AT_GAP: f64 = 0.7;
/// Each end is tried with no more than this many others.
const MOST_RIVALS: usize = 32;

pub(super) struct Street {
    /// An index into [`Streets::names`].
    pub name: usize,
    pub class: RoadClass,
    points_m: Vec<DVec2>,
    along_m: Vec<f64>,
}

impl Street {
    fn new(name: usize, class: RoadClass, points_m: Vec<DVec2>) -> Self {
        let mut along_m = vec![0.0];
        for pair in points_m.windows(2) {
            along_m.push(along_m[along_m.len() - 1] + pair[0].distance(pair[1]));
        }
        Self { name, class, points_m, along_m }
    }

    pub fn length_m(&self) -> f64 {
        self.along_m[self.along_m.len() - 1]
    }

    /// Beyond an end, that end.
    pub fn point_at(&self, along_m: f64) -> DVec2 {
        let next = self.along_m.partition_point(|&it| it < along_m);
        let next = next.clamp(1, self.along_m.len() - 1);
        let (start_m, end_m) = (self.along_m[next - 1], self.along_m[next]);
        let share = (along_m - start_m) / (end_m - start_m).max(f64::MIN_POSITIVE);
        self.points_m[next - 1].lerp(self.points_m[next], share.clamp(0.0, 1.0))
    }
}

/// Which roads are labelled, and how.
#[derive(Clone, PartialEq)]
pub(super) struct Choice {
    pub only: Vec<RoadSelector>,
    pub hide: Vec<RoadSelector>,
    pub language: LabelLanguage,
}

impl Choice {
    fn takes(&self, road: &Road) -> bool {
        let matches = |selector: &RoadSelector| match selector {
            RoadSelector::Class(class) => *class == road.class,
            RoadSelector::Way(id) => *id == road.way_id,
            RoadSelector::Name(name) => Some(name.as_str()) == road.name.as_deref(),
        };
        (self.only.is_empty() || self.only.iter().any(matches)) && !self.hide.iter().any(matches)
    }

    /// The preferred name, and the one to fall back on.
    fn names<'a>(&self, road: &'a Road) -> Option<(&'a str, Option<&'a str>)> {
        let (local, english) = (road.name.as_deref(), road.english_name.as_deref());
        let (first, second) = match self.language {
            LabelLanguage::Local => (local, english),
            LabelLanguage::English => (english, local),
        };
        Some((first.or(second)?, second))
    }
}

pub(super) struct Streets {
    /// The longest first.
    pub all: Vec<Street>,
    /// Each in the forms to try, in order.
    pub names: Vec<Vec<Box<str>>>,
}

impl Streets {
    pub fn join(roads: &[Road], choice: &Choice) -> Self {
        puffin::profile_function!();
        let mut by_name = BTreeMap::<&str, (Option<&str>, Vec<&Road>)>::new();
        for road in roads.iter().filter(|road| choice.takes(road)) {
            let Some((name, other)) = choice.names(road) else { continue };
            let (fallback, roads) = by_name.entry(name).or_default();
            *fallback = fallback.or(other);
            roads.push(road);
        }
        let (mut all, mut names) = (Vec::new(), Vec::new());
        for (name, (fallback, mut roads)) in by_name {
            roads.sort_by_key(|road| road.class);
            for roads in roads.chunk_by(|a, b| a.class == b.class) {
                let street = |points_m| Street::new(names.len(), roads[0].class, points_m);
                all.extend(chains(roads).into_iter().map(street));
            }
            names.push([name].into_iter().chain(fallback).map(Box::from).collect());
        }
        all.sort_by(|a, b| b.length_m().total_cmp(&a.length_m()));
        Self { all, names }
    }
}

/// For each end, the one that continues it straightest. Road `n` has the ends `2n` and `2n + 1`.
fn partners(roads: &[&Road]) -> Vec<Option<usize>> {
    let tip_m = |end: usize| {
        let points = &roads[end / 2].points;
        let last = points.len() - 1;
        if end.is_multiple_of(2) {
            [points[0], points[1]]
        } else {
            [points[last], points[last - 1]]
        }
    };
    let point_m = |end: usize| tip_m(end)[0];
    let outward = |end: usize| (tip_m(end)[0] - tip_m(end)[1]).normalize_or_zero();
    // Less is better, and ends that touch are better than any that do not.
    let cost = |a: usize, b: usize| {
        let (across, gap_m) = (point_m(b) - point_m(a)).normalize_and_length();
        let straightness = -outward(a).dot(outward(b));
        if gap_m == 0.0 {
            return (straightness >= LEAST_STRAIGHTNESS).then_some(-straightness);
        }
        let straightness = outward(a).dot(across).min(-outward(b).dot(across));
        (straightness >= LEAST_STRAIGHTNESS_AT_GAP).then_some(gap_m)
    };
    let ends = 0..2 * roads.len();
    let tree = RTree::bulk_load(
        ends.clone().map(|end| GeomWithData::new(point_m(end).to_array(), end)).collect(),
    );
    let mut pairs = Vec::new();
    for a in ends.clone() {
        let near =
            tree.nearest_neighbor_iter(point_m(a).to_array()).map(|it| it.data).take(MOST_RIVALS);
        let near = near.take_while(|&b| point_m(a).distance(point_m(b)) <= LONGEST_GAP_M);
        pairs.extend(near.filter(|&b| a < b).filter_map(|b| Some((cost(a, b)?, a, b))));
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut partners = vec![None; ends.len()];
    for (_, a, b) in pairs {
        if partners[a].or(partners[b]).is_none() {
            (partners[a], partners[b]) = (Some(b), Some(a));
        }
    }
    partners
}

fn chains(roads: &[&Road]) -> Vec<Vec<DVec2>> {
    let partners = partners(roads);
    let mut is_used = vec![false; roads.len()];
    let mut chains = Vec::new();
    // What is left after starting from every loose end are rings.
    let loose = (0..partners.len()).filter(|&end| partners[end].is_none());
    for start in loose.chain(0..partners.len()) {
        let (mut points_m, mut next) = (Vec::new(), Some(start));
        while let Some(end) = next.filter(|end| !is_used[end / 2]) {
            is_used[end / 2] = true;
            let first = points_m.len();
            points_m.extend_from_slice(&roads[end / 2].points);
            if end % 2 == 1 {
                points_m[first..].reverse();
            }
            next = partners[end ^ 1];
        }
        points_m.dedup();
        if !points_m.is_empty() {
            chains.push(points_m);
        }
    }
    chains
}

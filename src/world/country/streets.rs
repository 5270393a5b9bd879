//! The small roads within a cell.
//!
//! A face is cut in two by a road between two points of its ring, again and again, until it is as
//! small as its ground asks for. So roads end on points of others, and seldom cross.

use std::ops::Range;

use glam::{DVec2, FloatExt};

use super::course::trace;
use super::land::Land;
use super::noise::{Draws, ramp};
use super::ring::{hit, inward, room_m};
use super::sides::{SNOW_LINE_M, Side, manner};
use super::towns::Towns;
use crate::road_class::RoadClass;
use crate::world::polygon::signed_area_m2;

/// The side of the largest face that is left whole: in a city, on farmland and high up.
const BLOCK_M: f64 = 122.0;
const FIELD_M: f64 = 690.0;
const ALP_M: f64 = 1500.0;
/// The shortest road that cuts a face.
const SHORTEST_M: f64 = 45.0;
/// A face takes the best of this many cuts.
const CHOICES: usize = 3;

struct Node {
    point_m: DVec2,
    /// Whether a road passes here, and not just the boundary of a face.
    is_built: bool,
    is_junction: bool,
}

/// Counter-clockwise indices of nodes.
pub(super) type Ring = Vec<u32>;

/// Two places in a ring, and the directions into the face there.
struct Cut {
    ends: [usize; 2],
    inward: [DVec2; 2],
    cost: f64,
}

pub(super) struct Streets<'a> {
    land: &'a Land,
    towns: &'a Towns<'a>,
    draws: &'a mut Draws,
    nodes: Vec<Node>,
    pub lines: Vec<(RoadClass, Vec<DVec2>)>,
}

impl<'a> Streets<'a> {
    pub fn new(land: &'a Land, towns: &'a Towns, draws: &'a mut Draws) -> Self {
        Self { land, towns, draws, nodes: Vec::new(), lines: Vec::new() }
    }

    /// Adds the points of a side as nodes.
    pub fn add(&mut self, side: &Side) -> Ring {
        let (first, is_built) = (self.nodes.len() as u32, side.class.is_some());
        let node = |&point_m| Node { point_m, is_built, is_junction: false };
        self.nodes.extend(side.points.iter().map(node));
        (first..self.nodes.len() as u32).collect()
    }

    /// Fills the face within a ring with roads.
    pub fn fill(&mut self, ring: &[u32]) {
        self.fill_part(ring, f64::INFINITY);
    }

    fn fill_part(&mut self, ring: &[u32], whole_m2: f64) {
        let points: Vec<_> = ring.iter().map(|&node| self.nodes[node as usize].point_m).collect();
        let area_m2 = signed_area_m2(&points);
        // A ring that crosses itself can have a part that is no smaller, and would never end.
        if area_m2 > 0.97 * whole_m2 {
            return;
        }
        if points.len() < 8 || area_m2 < 0.5 * BLOCK_M * BLOCK_M {
            return;
        }
        let middle_m = points.iter().sum::<DVec2>() / points.len() as f64;
        let density = self.towns.density(middle_m, 0.4 * area_m2.sqrt());
        let wildness = ramp(650.0, 1900.0, self.land.height_m(middle_m));
        let open_m =
            FIELD_M.lerp(ALP_M, wildness) * (1.0 + 0.4 * self.land.noise.at(middle_m, 6e3));
        let side_m = open_m.recip().lerp(BLOCK_M.recip(), density).recip();
        if area_m2 < side_m * side_m * self.draws.within(0.75..1.35) {
            return self.add_dead_end(ring, &points, density);
        }
        let tries = (0..8 * CHOICES).map(|attempt| self.cut(ring, &points, attempt % 2 == 0));
        let cuts = tries.flatten().take(CHOICES);
        let Some(cut) = cuts.min_by(|a, b| a.cost.total_cmp(&b.cost)) else { return };
        let [from, to] = cut.ends;
        let road = self.build(ring, &points, &cut, area_m2);
        let arc = |from: usize, to: usize| {
            let (head, tail) =
                if from < to { (from..to + 1, 0..0) } else { (from..ring.len(), 0..to + 1) };
            ring[head].iter().chain(&ring[tail]).copied()
        };
        let right: Ring = arc(from, to).chain(road.clone().rev()).collect();
        let left: Ring = arc(to, from).chain(road).collect();
        self.fill_part(&right, area_m2);
        self.fill_part(&left, area_m2);
    }

    /// A cut straight into the face from a random point, or from a junction to make a crossroads.
    fn cut(&mut self, ring: &[u32], points: &[DVec2], seeks_junction: bool) -> Option<Cut> {
        let count = points.len();
        // The face's own corners are junctions too, but a cut from one would leave a sliver.
        let is_junction =
            |&at: &usize| self.nodes[ring[at] as usize].is_junction && inward(points, at).1 > 0.8;
        let start = self.draws.below(count);
        let ahead =
            (start..start + if seeks_junction { count / 6 } else { 2 }).map(|at| at % count);
        let from = ahead.into_iter().find(is_junction).unwrap_or(start);
        let (leaving, straightness) = inward(points, from);
        if straightness < 0.8 {
            return None;
        }
        let hit = hit(points, from, leaving)?;
        let near = [0, 1, count - 1, 2, count - 2].map(|step| (hit + step) % count);
        let to = near.into_iter().find(is_junction).unwrap_or(hit);
        let (arriving, other_straightness) = inward(points, to);
        let length_m = points[from].distance(points[to]);
        let apart = from.abs_diff(to).min(count - from.abs_diff(to));
        let skew = (1.0 + leaving.dot(arriving)) + 2.0 * (2.0 - straightness - other_straightness);
        let bonus = if is_junction(&from) { 0.7 } else { 1.0 };
        let cost = bonus * length_m * (1.0 + 4.0 * skew) / (apart as f64).powi(2);
        let cut = Cut { ends: [from, to], inward: [leaving, arriving], cost };
        (length_m > SHORTEST_M && apart > count / 7).then_some(cut)
    }

    /// Lays the road of a cut, and gives its nodes without its ends.
    fn build(&mut self, ring: &[u32], points: &[DVec2], cut: &Cut, area_m2: f64) -> Range<u32> {
        let [from, to] = cut.ends.map(|end| points[end]);
        let (middle_m, length_m) = (from.midpoint(to), from.distance(to));
        let (density, height_m) = (self.towns.density(middle_m, 0.0), self.land.height_m(middle_m));
        let class = self.class(density, height_m, area_m2);
        let room_m = room_m(points, from, to);
        let aside = (to - from).perp() / length_m;
        let bow = self.draws.within(-1.0..1.0) * 0.22.lerp(0.06, density);
        let guide_point = |share: f64, heading: DVec2, stray: f64| {
            let aside_m = length_m * (0.1 * heading.dot(aside) + stray);
            from.lerp(to, share) + aside * aside_m.clamp(-0.6 * room_m, 0.6 * room_m)
        };
        let guide = [
            from,
            guide_point(0.25, cut.inward[0], bow * self.draws.within(-0.3..0.7)),
            guide_point(0.5, DVec2::ZERO, bow),
            guide_point(0.75, cut.inward[1], bow * self.draws.within(-0.3..0.7)),
            to,
        ];
        let mut manner = manner(class, density, height_m);
        manner.swing_m = manner.swing_m.min(0.5 * room_m);
        manner.wander_m = manner.wander_m.min(0.3 * room_m);
        let mut line = trace(self.land, &guide, manner);

        // Water or ice ends a road, and only a part that starts on another road is kept.
        let is_near_limit =
            length_m > 600.0 || self.land.shore_m(middle_m) < 1400.0 || height_m > 2000.0;
        let is_passable = |point_m: &&DVec2| {
            !is_near_limit
                || self.land.is_dry(**point_m) && self.land.height_m(**point_m) < SNOW_LINE_M
        };
        let starts = cut.ends.map(|end| self.nodes[ring[end] as usize].is_built);
        let head = if starts[0] { line.iter().take_while(is_passable).count() } else { 0 };
        let rest = line[head..].iter().rev();
        let tail = line.len() - if starts[1] { rest.take_while(is_passable).count() } else { 0 };
        let first = self.nodes.len() as u32;
        self.nodes.extend((1..line.len() - 1).map(|at| Node {
            point_m: line[at],
            is_built: at < head || at >= tail,
            is_junction: false,
        }));
        cut.ends.iter().for_each(|&end| self.nodes[ring[end] as usize].is_junction = true);
        let end = line.split_off(tail);
        line.truncate(head);
        self.lines.extend(
            [line, end].into_iter().filter(|part| part.len() > 1).map(|part| (class, part)),
        );
        first..self.nodes.len() as u32
    }

    fn class(&mut self, density: f64, height_m: f64, area_m2: f64) -> RoadClass {
        let roll = self.draws.within(0.0..1.0);
        if density > 0.15 {
            match roll {
                _ if area_m2 > 6e5 => RoadClass::Tertiary,
                _ if area_m2 > 5e4 => RoadClass::Residential,
                ..0.14 => RoadClass::Path,
                ..0.34 => RoadClass::Service,
                _ => RoadClass::Residential,
            }
        } else if roll < 0.42 * ramp(2100.0, 800.0, height_m) {
            RoadClass::Service
        } else {
            RoadClass::Path
        }
    }

    /// Now and then a drive or a farm track leads into a face that is left whole.
    fn add_dead_end(&mut self, ring: &[u32], points: &[DVec2], density: f64) {
        let from = self.draws.below(points.len());
        let (heading, straightness) = inward(points, from);
        let is_wanted = self.draws.chance(0.35.lerp(0.1, density)) && straightness > 0.95;
        if !is_wanted || !self.nodes[ring[from] as usize].is_built {
            return;
        }
        let Some(to) = hit(points, from, heading) else { return };
        let (start_m, across_m) = (points[from], points[from].distance(points[to]));
        let reach_m = heading * across_m * self.draws.within(0.2..0.33);
        let turn_m = reach_m.perp() * self.draws.within(-0.5..0.5);
        let guide = [start_m, start_m + reach_m, start_m + 2.0 * reach_m + turn_m];
        let height_m = self.land.height_m(guide[2]);
        if across_m < 2.0 * SHORTEST_M || height_m > SNOW_LINE_M {
            return;
        }
        let class = if height_m < 1500.0 { RoadClass::Service } else { RoadClass::Path };
        let line = trace(self.land, &guide, manner(class, density, height_m));
        if line.iter().all(|&point_m| self.land.is_dry(point_m)) {
            self.lines.push((class, line));
        }
    }
}

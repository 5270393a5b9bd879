//! Where people live, and which ways between them are main roads.
//!
//! Sites stand on a bent and jittered lattice, each on the lowest ground near its place. At each
//! of three tiers, the best site of a block is a town, with routes to those of the next blocks.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{DVec2, IVec2};

use super::land::Land;
use super::memo::{Memo, places};
use super::noise::{Draws, Topic, ramp};
use crate::road_class::RoadClass;

pub(super) const SPACING_M: f64 = 2000.0;
/// The tier of the cities, which motorways link.
pub(super) const CITIES: usize = 0;
/// The tier of the towns that railways link.
pub(super) const TOWNS: usize = 1;
const CAPITAL_RADIUS_M: f64 = 5600.0;
/// How many places a route may stray outside the box of its ends.
const DETOUR: i32 = 2;

struct Tier {
    /// Places along a block.
    span: i32,
    class: RoadClass,
    /// The chance that two neighbours have a route.
    linked: f64,
    radii_m: [f64; 2],
}

const TIERS: [Tier; 3] = [
    Tier { span: 19, class: RoadClass::Trunk, linked: 0.45, radii_m: [1500.0, 4400.0] },
    Tier { span: 9, class: RoadClass::Primary, linked: 0.95, radii_m: [900.0, 2100.0] },
    Tier { span: 4, class: RoadClass::Secondary, linked: 0.85, radii_m: [500.0, 1200.0] },
];

#[derive(Clone, Copy)]
pub(super) struct Site {
    pub point_m: DVec2,
    pub height_m: f64,
    /// From 1 on low, gentle ground to 0 where nobody would build.
    pub ease: f64,
}

pub(super) struct Atlas {
    pub land: Land,
    sites: Memo<Site>,
    radii_m: Memo<f64>,
    hubs: [Memo<IVec2>; 3],
    /// The places passed on the way to the hub to the east, and to that to the north.
    routes: [Memo<[Vec<IVec2>; 2]>; 3],
}

impl Atlas {
    pub fn new(seed: u64) -> Self {
        let blocks_m = TIERS.map(|tier| SPACING_M * f64::from(tier.span));
        let (hubs, routes) = (blocks_m.map(Memo::new), blocks_m.map(Memo::new));
        let (sites, radii_m) = (Memo::new(SPACING_M), Memo::new(SPACING_M));
        Self { land: Land::new(seed), sites, radii_m, hubs, routes }
    }

    pub fn site(&self, place: IVec2) -> Site {
        *self.sites.get(place, || self.find_site(place))
    }

    /// The block of a tier that holds a place. The origin is in the middle of one.
    pub fn block(tier: usize, place: IVec2) -> IVec2 {
        (place + TIERS[tier].span / 2).div_euclid(IVec2::splat(TIERS[tier].span))
    }

    /// The place of a block's town. A town of a higher tier also serves the lower ones.
    pub fn hub(&self, tier: usize, block: IVec2) -> IVec2 {
        *self.hubs[tier].get(block, || {
            let first = block * TIERS[tier].span - TIERS[tier].span / 2;
            let mut draws = Draws::new(self.land.seed, Topic::Town, block, tier + 1);
            let mut rank = |place: IVec2| {
                let is_higher = tier > 0 && self.is_hub(tier - 1, place);
                let site = self.site(place);
                let merit = site.ease - site.height_m / 2000.0 + draws.within(0.0..0.3);
                (place == IVec2::ZERO, is_higher, (merit * 1e6) as i64)
            };
            places(first, first + TIERS[tier].span - 1).max_by_key(|&at| rank(at)).unwrap_or(first)
        })
    }

    /// The radius of the village, town or city at a place, or 0.
    pub fn radius_m(&self, place: IVec2) -> f64 {
        *self.radii_m.get(place, || self.find_radius_m(place))
    }

    fn find_radius_m(&self, place: IVec2) -> f64 {
        if place == IVec2::ZERO {
            return CAPITAL_RADIUS_M;
        }
        let mut draws = Draws::new(self.land.seed, Topic::Town, place, 0);
        let site = self.site(place);
        let size = draws.within(0.0..1.0).powi(2);
        let peopled = 0.4 + 0.45 * self.land.noise.at(site.point_m, 23e3);
        let [least_m, most_m] = match (0..TIERS.len()).find(|&tier| self.is_hub(tier, place)) {
            // A valley has no room for a city.
            Some(tier) if site.height_m > 650.0 && site.ease > 0.1 => {
                TIERS[(tier + 1).min(2)].radii_m
            }
            Some(tier) if site.ease > 0.1 => TIERS[tier].radii_m,
            None if draws.chance(peopled * site.ease.sqrt()) => [300.0, 720.0],
            _ => return 0.0,
        };
        (least_m + (most_m - least_m) * size) * (0.4 + 0.6 * site.ease)
    }

    /// The class of the highest route that steps straight from one place to the other.
    pub fn route_class(&self, from: IVec2, to: IVec2) -> Option<RoadClass> {
        let is_used = |&tier: &usize| {
            let [min, max] = [-DETOUR, DETOUR].map(|stray| Self::block(tier, from + stray));
            let has_step = |route: &Vec<IVec2>| {
                let at = route.iter().position(|&place| place == from);
                at.is_some_and(|at| {
                    route[at.saturating_sub(1)..route.len().min(at + 2)].contains(&to)
                })
            };
            places(min - 1, max).any(|block| self.routes(tier, block).iter().any(has_step))
        };
        (0..TIERS.len()).find(is_used).map(|tier| TIERS[tier].class)
    }

    /// The ends of the shorter diagonal of the cell north-east of a place, which routes may use.
    pub fn diagonal(&self, cell: IVec2) -> [IVec2; 2] {
        let length_m = |[a, b]: [IVec2; 2]| self.site(a).point_m.distance(self.site(b).point_m);
        let (rising, falling) = ([cell, cell + 1], [cell + IVec2::X, cell + IVec2::Y]);
        if length_m(rising) < length_m(falling) { rising } else { falling }
    }

    fn is_hub(&self, tier: usize, place: IVec2) -> bool {
        self.hub(tier, Self::block(tier, place)) == place
    }

    fn find_site(&self, place: IVec2) -> Site {
        let land = &self.land;
        let mut draws = Draws::new(land.seed, Topic::Site, place, 0);
        let even_m = place.as_dvec2() * SPACING_M;
        let bend = DVec2::new(land.noise.at(even_m, 13e3), land.noise.at(even_m, 13.4e3));
        let middle_m = even_m + 2300.0 * bend * ramp(0.0, 14e3, even_m.length());
        let jitter_m = if place == IVec2::ZERO { 0.0 } else { 0.34 * SPACING_M };
        let mut candidate = || {
            let point_m = middle_m + jitter_m * draws.offset();
            let height_m = land.survey_m(point_m);
            let wetness = if land.shore_m(point_m) < 150.0 { 1e4 } else { 0.0 };
            (height_m + wetness + draws.within(0.0..60.0), point_m, height_m)
        };
        let first = candidate();
        let better =
            |best: (f64, _, _), next: (f64, _, _)| if next.0 < best.0 { next } else { best };
        let (_, point_m, height_m) = (0..5).map(|_| candidate()).fold(first, better);
        let rise_m = DVec2::AXES.map(|axis| land.survey_m(point_m + 200.0 * axis) - height_m);
        let slope = DVec2::from(rise_m).length() / 200.0;
        let ease = ramp(0.4, 0.03, slope) * ramp(1900.0, 500.0, height_m);
        Site { point_m, height_m, ease: if land.is_dry(point_m) { ease } else { 0.0 } }
    }

    fn routes(&self, tier: usize, block: IVec2) -> &[Vec<IVec2>; 2] {
        self.routes[tier].get(block, || {
            let mut draws = Draws::new(self.land.seed, Topic::Route, block, tier);
            IVec2::AXES.map(|step| {
                let [from, to] = [block, block + step].map(|block| self.hub(tier, block));
                let is_peopled = self.site(from).ease.min(self.site(to).ease) > 0.1;
                let is_linked = draws.chance(TIERS[tier].linked) && is_peopled;
                is_linked.then(|| self.easiest(from, to)).flatten().unwrap_or_default()
            })
        })
    }

    /// Dijkstra's search, backwards so that the way is read off forwards.
    fn easiest(&self, from: IVec2, to: IVec2) -> Option<Vec<IVec2>> {
        let (min, max) = (from.min(to) - DETOUR, from.max(to) + DETOUR);
        let index = |at: IVec2| ((at.y - min.y) * (max.x - min.x + 1) + at.x - min.x) as usize;
        let mut onward = vec![None; index(max) + 1];
        let mut open = BinaryHeap::from([Reverse((0, to.to_array(), to.to_array()))]);
        while onward[index(from)].is_none() {
            let Reverse((effort, place, next)) = open.pop()?;
            let place = IVec2::from(place);
            if onward[index(place)].is_some() {
                continue;
            }
            onward[index(place)] = Some(IVec2::from(next));
            for near in places((place - 1).max(min), (place + 1).min(max)) {
                let is_side = near.x == place.x || near.y == place.y;
                if onward[index(near)].is_none()
                    && (is_side || self.diagonal(near.min(place)).contains(&place))
                    && let Some(step) = self.effort(place, near)
                {
                    open.push(Reverse((effort + step, near.to_array(), place.to_array())));
                }
            }
        }
        let next = |&at: &IVec2| onward[index(at)].filter(|_| at != to);
        Some(std::iter::successors(Some(from), next).collect())
    }

    /// In metres of level road; `None` across water or the highest ground.
    fn effort(&self, from: IVec2, to: IVec2) -> Option<u32> {
        let (a, b) = (self.site(from), self.site(to));
        let is_dry = |step| self.land.is_dry(a.point_m.lerp(b.point_m, f64::from(step) / 4.0));
        let (top_m, climb_m) = (a.height_m.max(b.height_m), (a.height_m - b.height_m).abs());
        let length_m = a.point_m.distance(b.point_m) * (1.0 + 3.0 * ramp(600.0, 2500.0, top_m));
        (top_m < 2500.0 && (0..=4).all(is_dry)).then_some((length_m + 9.0 * climb_m) as u32)
    }
}

//! The roads from one site to the next, which bound the cells.

use glam::{DVec2, IVec2};

use super::atlas::{Atlas, SPACING_M};
use super::course::{Lens, Manner, trace};
use super::memo::Memo;
use super::noise::{Draws, Topic, ramp};
use crate::road_class::RoadClass;

/// Above this there is only rock and ice.
pub(super) const SNOW_LINE_M: f64 = 2900.0;

#[derive(Clone)]
pub(super) struct Side {
    /// `None` for a boundary with no road on it.
    pub class: Option<RoadClass>,
    pub points: Vec<DVec2>,
}

/// The sides that run east and north from each place, each of which two cells share.
pub(super) struct Sides([Memo<Side>; 2]);

impl Sides {
    pub fn new() -> Self {
        Self([SPACING_M; 2].map(Memo::new))
    }

    /// The side from a place to one next to it.
    pub fn between(&self, atlas: &Atlas, from: IVec2, to: IVec2) -> Side {
        let (first, last) = (from.min(to), from.max(to));
        let memo = &self.0[usize::from(from.x == to.x)];
        let mut side = memo.get(first, || Side::new(atlas, first, last)).clone();
        if from != first {
            side.points.reverse();
        }
        side
    }
}

impl Side {
    pub fn new(atlas: &Atlas, from: IVec2, to: IVec2) -> Self {
        let land = &atlas.land;
        let mut draws = Draws::new(land.seed, Topic::Side, from + to, 0);
        let (a, b) = (atlas.site(from), atlas.site(to));
        let lens = Lens { ends_m: [a.point_m, b.point_m], stations: 7, lanes: 4, width: 0.17 };
        let guide = lens.easiest(|point_m| {
            let wetness = ramp(200.0, 0.0, land.shore_m(point_m));
            (land.height_m(point_m), 1e4 * wetness + 130.0 * land.noise.at(point_m, 700.0))
        });
        let top_m = guide.iter().map(|&point_m| land.height_m(point_m)).fold(0.0, f64::max);
        let radii_m = [from, to].map(|place| atlas.radius_m(place));
        let villages = radii_m.iter().filter(|&&radius_m| radius_m > 0.0).count();
        let is_urban = a.point_m.length().min(b.point_m.length()) < atlas.radius_m(IVec2::ZERO)
            || radii_m[0].max(radii_m[1]) > 1500.0;
        let ease = a.ease.min(b.ease).sqrt() * ramp(2200.0, 1200.0, top_m);
        let class = atlas.route_class(from, to).unwrap_or(if is_urban {
            RoadClass::Secondary
        } else if draws.chance(ease * [0.08, 0.5, 0.85][villages]) {
            RoadClass::Tertiary
        } else if draws.chance(0.7 * ramp(2300.0, 1200.0, top_m)) {
            RoadClass::Service
        } else {
            RoadClass::Path
        });
        let manner = manner(class, if is_urban { 0.7 } else { 0.0 }, top_m);
        let points = trace(land, &guide, manner);
        let is_too_high = class == RoadClass::Path && top_m > SNOW_LINE_M;
        let is_built = !is_too_high && points.iter().all(|&point_m| land.is_dry(point_m));
        Self { class: is_built.then_some(class), points }
    }
}

/// How a road of a class runs at a height, where the ground is built up to `density`.
pub(super) fn manner(class: RoadClass, density: f64, height_m: f64) -> Manner {
    let (wander_m, grade, swing_m) = match class {
        RoadClass::Path => (17.0, 0.3, 38.0),
        RoadClass::Service | RoadClass::Residential => (11.0, 0.14, 85.0),
        RoadClass::Tertiary => (6.0, 0.11, 115.0),
        _ => (2.0, 0.1, 130.0),
    };
    let open = ramp(0.6, 0.1, density);
    Manner {
        spacing_m: 39.0 - 27.0 * density,
        wander_m: wander_m * open * (1.0 + ramp(600.0, 1600.0, height_m)),
        grade,
        swing_m: swing_m * open,
    }
}

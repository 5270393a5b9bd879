//! How built-up the ground around one cell is.

use glam::{DVec2, IVec2};

use super::atlas::{Atlas, SPACING_M};
use super::land::Land;
use super::memo::places;
use super::noise::ramp;

/// The largest town reaches fewer places than this from its own.
const REACH: i32 = 5;

pub(super) struct Towns<'a> {
    land: &'a Land,
    /// Centres and radii.
    circles_m: Vec<(DVec2, f64)>,
}

impl<'a> Towns<'a> {
    /// The towns that reach into the cell north-east of a place.
    pub fn around(atlas: &'a Atlas, place: IVec2) -> Self {
        let middle_m = atlas.site(place).point_m.midpoint(atlas.site(place + 1).point_m);
        let circles_m = places(place - REACH, place + 1 + REACH)
            .map(|near| (atlas.site(near).point_m, atlas.radius_m(near)))
            .filter(|&(center_m, radius_m)| {
                radius_m > 0.0 && center_m.distance(middle_m) < 1.4 * (radius_m + SPACING_M)
            });
        Self { land: &atlas.land, circles_m: circles_m.collect() }
    }

    pub fn alone(land: &'a Land, center_m: DVec2, radius_m: f64) -> Self {
        Self { land, circles_m: vec![(center_m, radius_m)] }
    }

    /// 0 in the open country, about 0.7 in a village and 1 in a city, at the most built-up spot
    /// within about `slack_m` of the point.
    pub fn density(&self, point_m: DVec2, slack_m: f64) -> f64 {
        let mut most: f64 = 0.0;
        for &(center_m, radius_m) in &self.circles_m {
            let out = (center_m.distance(point_m) - slack_m) / radius_m;
            if out < 1.4 {
                let lobes = self.land.noise.at(point_m, 0.6 * radius_m);
                let peak = 0.7 + 0.3 * ramp(300.0, 4000.0, radius_m);
                most = most.max(peak * ramp(1.05, 0.75, out * (1.0 + 0.3 * lobes)));
            }
        }
        if most > 0.0 { most * ramp(0.45, 0.2, self.land.slope(point_m).length()) } else { 0.0 }
    }
}

//! Long, bent lakes of the lowland. Each keeps within one square, so none overlap.

use std::f64::consts::TAU;

use glam::{DVec2, FloatExt, IVec2};

use super::noise::{Draws, Noise, Topic, ramp};
use super::relief::Region;

pub(super) const SQUARE_M: f64 = 20e3;
/// The ground is level this far from the water, so that no cell of the terrain tilts the shore.
const BEACH_M: f64 = 260.0;
/// The ground has its own height again this far from the water.
const BASIN_M: f64 = 1500.0;
/// No water is further from the centre than this many half lengths.
const REACH: f64 = 1.1;
const OUTLINE_POINTS: usize = 240;

pub(super) struct Lake {
    center_m: DVec2,
    axis: DVec2,
    /// Half the length and half the width.
    radii_m: DVec2,
    bend: f64,
    level_m: f64,
}

impl Lake {
    pub fn in_square(seed: u64, noise: &Noise, place: IVec2) -> Option<Self> {
        let mut draws = Draws::new(seed, Topic::Lake, place, 0);
        let is_capitals = place == IVec2::ZERO;
        let size = if is_capitals { 1.0 } else { draws.within(0.0..1.0).powi(2) };
        let radius_m = 700.0 + 6800.0 * size;
        let room_m = SQUARE_M / 2.0 - REACH * radius_m - BASIN_M;
        let center_m = (place.as_dvec2() + 0.5) * SQUARE_M + room_m * draws.offset();
        let axis = if is_capitals { center_m } else { draws.offset() }.normalize_or(DVec2::X);
        let radii_m = DVec2::new(radius_m, 200.0 + radius_m * draws.within(0.11..0.22));
        let ends = [-1.0, 1.0].map(|end| Region::at(noise, center_m + end * radius_m * axis));
        let is_low = ends.iter().all(|end| end.mountains < 0.25);
        let is_clear = center_m.length() > radius_m + 4500.0;
        let level_m = ends[0].floor_m.min(ends[1].floor_m).round();
        let lake = Self { center_m, axis, radii_m, bend: draws.within(-0.3..0.3), level_m };
        (is_low && is_clear && (is_capitals || draws.chance(0.65))).then_some(lake)
    }

    /// Roughly how far the water is: negative in it, and infinite outside its basin.
    pub fn shore_m(&self, noise: &Noise, point_m: DVec2) -> f64 {
        let offset_m = point_m - self.center_m;
        let least_m = offset_m.length() - REACH * self.radii_m.x;
        if least_m > BASIN_M {
            return f64::INFINITY;
        }
        let (along_m, across_m) = (self.axis.dot(offset_m), self.axis.perp_dot(offset_m));
        let (middle_m, width_m) = self.section_m(noise, along_m);
        let radii_m = DVec2::new(self.radii_m.x, width_m);
        let unit = DVec2::new(along_m, across_m - middle_m) / radii_m;
        let radius = unit.length();
        if radius < 0.5 {
            return -width_m;
        }
        least_m.max(radius * (radius - 1.0) / (unit / radii_m).length())
    }

    /// The height of the ground once the lake has levelled it.
    pub fn levelled_m(&self, noise: &Noise, point_m: DVec2, height_m: f64) -> f64 {
        self.level_m.lerp(height_m, ramp(BEACH_M, BASIN_M, self.shore_m(noise, point_m)))
    }

    pub fn outline(&self, noise: &Noise) -> Vec<DVec2> {
        let point = |index| {
            let unit = DVec2::from_angle(TAU * index as f64 / OUTLINE_POINTS as f64);
            let along_m = unit.x * self.radii_m.x;
            let (middle_m, width_m) = self.section_m(noise, along_m);
            self.center_m + self.axis.rotate(DVec2::new(along_m, middle_m + unit.y * width_m))
        };
        (0..OUTLINE_POINTS).map(point).collect()
    }

    /// The middle of the water beside the axis, and half its width.
    fn section_m(&self, noise: &Noise, along_m: f64) -> (f64, f64) {
        let at_m = self.center_m + DVec2::X * along_m * 1200.0 / self.radii_m.y;
        let bays = |large_m, small_m| noise.at(at_m, large_m) + 0.25 * noise.at(at_m, small_m);
        let bow_m = self.bend * (along_m * along_m / self.radii_m.x - self.radii_m.x / 2.0);
        let [middle, width] = [0.35 * bays(3700.0, 1000.0), 1.0 + 0.35 * bays(3100.0, 800.0)];
        (bow_m + middle * self.radii_m.y, width * self.radii_m.y)
    }
}

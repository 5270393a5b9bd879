//! The shape of the land before its lakes: a lowland between high mountains and low ranges.

use glam::{DVec2, FloatExt};

use super::noise::{Noise, ramp};

/// What varies so slowly that it can be sampled coarsely and interpolated.
#[derive(Clone, Copy)]
pub(super) struct Region {
    warp_m: DVec2,
    /// The height of the plain, or of the main valleys' floors.
    pub floor_m: f64,
    /// 0 in the lowland, and 1 in the high mountains.
    pub mountains: f64,
    hills_m: f64,
    /// Main and side valleys run where these are 0, and so they form a connected net.
    valleys: DVec2,
}

impl Region {
    pub fn at(noise: &Noise, point_m: DVec2) -> Self {
        let pair = |a_m, b_m| DVec2::new(noise.at(point_m, a_m), noise.at(point_m, b_m));
        let warp_m = 1500.0 * pair(9100.0, 9300.0) + 330.0 * pair(2300.0, 2400.0);
        let warped_m = point_m + warp_m;
        // Every seed has its capital in the lowland, with mountains close by to the south.
        let abroad = ramp(5e3, 70e3, point_m.length());
        let stray_m = 22e3 * abroad * noise.at(point_m, 61e3) + 2e3 * noise.at(warped_m, 14e3);
        let north_m = point_m.y - 0.22 * point_m.x + stray_m;
        let massifs = 0.86 + 0.25 * abroad * noise.at(point_m, 43e3);
        let high = ramp(-3e3, -17e3, north_m) * ramp(-135e3, -70e3, north_m).max(0.2) * massifs;
        let low = 0.3 * ramp(48e3, 66e3, north_m) * ramp(-0.5, 0.2, noise.at(point_m, 77e3));
        let hilly = ramp(-0.5, 0.6, noise.at(warped_m, 19e3)) * ramp(2e3, 12e3, point_m.length());
        Self {
            warp_m,
            floor_m: 430.0 + 60.0 * noise.at(point_m, 52e3) + 420.0 * (high + low),
            mountains: high + low,
            hills_m: 150.0 + 480.0 * hilly,
            valleys: DVec2::new(
                noise.at(warped_m * DVec2::new(0.7, 1.0), 21e3),
                noise.at(warped_m, 8200.0),
            ),
        }
    }

    pub fn mix(self, other: Self, share: f64) -> Self {
        Self {
            warp_m: self.warp_m.lerp(other.warp_m, share),
            floor_m: self.floor_m.lerp(other.floor_m, share),
            mountains: self.mountains.lerp(other.mountains, share),
            hills_m: self.hills_m.lerp(other.hills_m, share),
            valleys: self.valleys.lerp(other.valleys, share),
        }
    }

    pub fn height_m(&self, noise: &Noise, point_m: DVec2) -> f64 {
        let warped_m = point_m + self.warp_m;
        let octaves = [
            noise.at(warped_m, 4700.0),
            noise.at(warped_m, 2150.0),
            noise.at(warped_m, 980.0),
            noise.at(warped_m, 430.0),
        ];
        // A flat floor, then a flank that levels off.
        let flank = |valley: f64, floor: f64, width: f64| {
            let out = (valley.abs() - floor).max(0.0) / width;
            out * out / (0.12 + out * (0.55 + out))
        };
        let (main, side) = (flank(self.valleys.x, 0.015, 0.25), flank(self.valleys.y, 0.01, 0.45));
        // Ridged noise, in which each octave is strongest on the crests of the one before.
        let (mut ridges, mut weight) = (0.0, 1.0);
        for (octave, share) in octaves.into_iter().zip([0.48, 0.3, 0.15, 0.07]) {
            let crest = (1.0 - octave.abs()).powi(2);
            ridges += share * crest * weight;
            weight = 0.45 + 0.55 * crest;
        }
        // Side valleys climb to passes, or they would cut the ranges into lone massifs.
        let spurs = side.lerp(1.0, 0.45 * ramp(0.15, 0.7, self.valleys.x.abs()));
        let peaks = main * (0.1 + 0.18 * ridges + spurs * (0.38 + 0.76 * ridges));
        let swell = 0.7 + 0.55 * octaves[0] + 0.36 * octaves[1] + 0.13 * octaves[2];
        let hills = (0.45 + 0.55 * main) * (0.25 + side) * (swell + 0.03 * octaves[3]);
        self.floor_m
            + 3700.0 * self.mountains * peaks
            + self.hills_m * hills * (1.0 - self.mountains)
    }
}

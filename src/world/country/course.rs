//! The line that a road takes between two points.

use std::f64::consts::TAU;

use glam::{DVec2, FloatExt};

use super::land::Land;
use super::noise::ramp;

/// The length of a road for one hairpin to the left and one to the right, as the crow flies.
const HAIRPINS_M: f64 = 190.0;
const POINTS_PER_HAIRPINS: f64 = 22.0;

/// A lens of candidate points between two ends: `2 * lanes + 1` across at each of the stations.
pub(super) struct Lens {
    pub ends_m: [DVec2; 2],
    pub stations: usize,
    pub lanes: usize,
    /// Half the greatest width, as a share of the length.
    pub width: f64,
}

impl Lens {
    /// The way through with the least length and climb, by dynamic programming. `ground` gives a
    /// point's height, and what passing it costs in metres.
    pub fn easiest(&self, ground: impl Fn(DVec2) -> (f64, f64)) -> Vec<DVec2> {
        #[derive(Clone, Copy)]
        struct Stop {
            point_m: DVec2,
            height_m: f64,
            effort_m: f64,
            before: usize,
        }
        let ([from, to], across) = (self.ends_m, 2 * self.lanes + 1);
        let start = Stop { point_m: from, height_m: ground(from).0, effort_m: 0.0, before: 0 };
        let mut stops = vec![start; across];
        for station in 1..=self.stations {
            let share = station as f64 / self.stations as f64;
            let lane_m = (to - from).perp() * self.width * 4.0 * share * (1.0 - share);
            for lane in 0..across {
                let point_m =
                    from.lerp(to, share) + lane_m * (lane as f64 / self.lanes as f64 - 1.0);
                let (height_m, toll_m) = ground(point_m);
                let mut best = Stop { point_m, height_m, effort_m: f64::INFINITY, before: 0 };
                for near in lane.saturating_sub(2)..across.min(lane + 3) {
                    let before = (station - 1) * across + near;
                    let last = stops[before];
                    let (run_m, rise_m) =
                        (last.point_m.distance(point_m), height_m - last.height_m);
                    let effort_m = last.effort_m + toll_m + run_m + 90.0 * rise_m * rise_m / run_m;
                    if effort_m < best.effort_m {
                        (best.effort_m, best.before) = (effort_m, before);
                    }
                }
                stops.push(best);
            }
        }
        let ends = stops[stops.len() - across..].iter();
        let end = ends.min_by(|a, b| a.effort_m.total_cmp(&b.effort_m));
        let back = std::iter::successors(end, |stop| Some(&stops[stop.before]));
        let mut way: Vec<_> = back.take(self.stations + 1).map(|stop| stop.point_m).collect();
        way.reverse();
        way[self.stations] = to;
        way
    }
}

/// How a road is drawn along its guide.
#[derive(Clone, Copy)]
pub(super) struct Manner {
    pub spacing_m: f64,
    /// How far small bends stray.
    pub wander_m: f64,
    /// The steepest climb without hairpins.
    pub grade: f64,
    /// How far hairpins may swing.
    pub swing_m: f64,
}

/// A road along the quadratic B-spline of `guide`, from exactly its first point to its last.
pub(super) fn trace(land: &Land, guide: &[DVec2], manner: Manner) -> Vec<DVec2> {
    let spans = guide.len() - 1;
    let length_m: f64 = guide.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
    let mut points = Vec::with_capacity((length_m / manner.spacing_m) as usize + 4);
    points.push(guide[0]);
    let (mut place, mut phase, mut swing_m) = (0.0, 0.0_f64, 0.0);
    let (mut step_m, mut heading_m) = (manner.spacing_m, guide[1] - guide[0]);
    let mut speed_m = heading_m.length();
    loop {
        place += step_m / speed_m;
        if (spans as f64 - place) * speed_m < 0.5 * step_m {
            break;
        }
        let (middle_m, turned_m);
        (middle_m, turned_m) = spline(guide, place);
        let bend = (heading_m.perp_dot(turned_m) / (speed_m * speed_m)).abs();
        (heading_m, speed_m) = (turned_m, turned_m.length().max(1.0));
        let ahead = heading_m / speed_m;
        let from_end_m = place.min(spans as f64 - place) * speed_m;
        let mut aside_m = 0.0;
        if manner.wander_m > 0.0 {
            let bends = land.noise.at(middle_m, 170.0);
            aside_m = manner.wander_m * bends * ramp(0.0, 90.0, from_end_m);
        }
        let mut point_m = middle_m + aside_m * ahead.perp();
        if manner.swing_m > 0.0 {
            let excess = land.slope(middle_m).dot(ahead).abs() / manner.grade;
            let wanted_m = manner.swing_m * ramp(1.5, 1.8, excess);
            swing_m = swing_m.lerp(wanted_m, step_m / 70.0);
        }
        if swing_m > 2.0 {
            // Even steps of the phase crowd the points into the bends, which the second term rounds.
            phase += TAU * step_m / HAIRPINS_M * (1.0 + 0.5 * land.noise.at(middle_m, 310.0));
            let (sin, cos) = phase.sin_cos();
            let reach_m = swing_m * ramp(0.0, 160.0, from_end_m);
            point_m += reach_m * (sin * ahead.perp() - 0.19 * sin * cos * ahead);
        }
        let open_m = manner.spacing_m / (1.0 + 3.0 * bend).min(1.6);
        let tight_m = (HAIRPINS_M / POINTS_PER_HAIRPINS).min(open_m);
        step_m = open_m.lerp(tight_m, (swing_m / 45.0).min(1.0));
        points.push(point_m);
    }
    points.push(guide[spans]);
    points
}

/// The point and derivative at `place`, which runs from 0 to the number of the guide's spans.
fn spline(guide: &[DVec2], place: f64) -> (DVec2, DVec2) {
    let (last, knot) = (guide.len() - 1, (place + 0.5) as usize);
    let before = if knot == 0 { guide[1] - guide[0] } else { guide[knot] - guide[knot - 1] };
    let after = if knot == last { before } else { guide[knot + 1] - guide[knot] };
    let share = place + 0.5 - knot as f64;
    let point_m = guide[knot] + (after * share.powi(2) - before * (1.0 - share).powi(2)) / 2.0;
    (point_m, before.lerp(after, share))
}

//! One number as a function of time.

use crate::easing::ease;
use crate::scene::PathInterpolation;

const TURN_DEG: f64 = 360.0;
/// So that 0.1 to 360.1 is a whole turn however it rounds.
const SLACK_DEG: f64 = 1e-6;

/// What a number measures, which decides what lies halfway between two of them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scale {
    Plain,
    /// Equal times give equal ratios, which the eye takes for a steady zoom.
    Logarithmic,
    /// Degrees round a circle.
    Circular,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Curve {
    scale: Scale,
    /// In order of time, no two at once.
    knots: Vec<Knot>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Knot {
    time_s: f64,
    written: f64,
    /// What is interpolated: the value, its logarithm, or its angle with all turns so far.
    level: f64,
}

impl Curve {
    pub fn new(scale: Scale) -> Self {
        Self { scale, knots: Vec::new() }
    }

    /// `time_s` is later than all before it.
    pub fn push(&mut self, time_s: f64, written: f64) {
        let level = match (self.scale, self.knots.last()) {
            (Scale::Logarithmic, _) => written.ln(),
            (Scale::Circular, Some(last)) => last.level + turn_deg(written - last.written),
            _ => written,
        };
        self.knots.push(Knot { time_s, written, level });
    }

    /// The first and the last value hold before and after. There is at least one.
    pub fn at(&self, time_s: f64, interpolation: PathInterpolation) -> f64 {
        let next = self.knots.partition_point(|knot| knot.time_s <= time_s);
        let from = self.knots[next.saturating_sub(1)];
        let Some(to) = self.knots.get(next).filter(|_| time_s > from.time_s) else {
            return from.written;
        };
        let (span_s, rise) = (to.time_s - from.time_s, to.level - from.level);
        let t = (time_s - from.time_s) / span_s;
        let change = match interpolation {
            PathInterpolation::Linear => rise * t,
            PathInterpolation::Smooth => {
                let [leaving, arriving] = [next - 1, next].map(|knot| self.slope(knot) * span_s);
                rise * ease(t) + t * (1.0 - t) * (leaving * (1.0 - t) - arriving * t)
            }
        };
        // Rounding must not take a value out of its option's range.
        let between =
            |value: f64| value.clamp(from.written.min(to.written), from.written.max(to.written));
        match self.scale {
            Scale::Plain => between(from.written + change),
            Scale::Logarithmic => between(from.written * change.exp()),
            Scale::Circular => wrapped_deg(from.written + change),
        }
    }

    /// A weighted harmonic mean of the slopes on both sides. It is at most three times the smaller,
    /// which keeps a cubic monotonic.
    fn slope(&self, knot: usize) -> f64 {
        let around = knot.checked_sub(1).and_then(|first| self.knots.get(first..first + 3));
        let Some([before, here, after]) = around else { return 0.0 };
        let (before_s, after_s) = (here.time_s - before.time_s, after.time_s - here.time_s);
        let (rise_before, rise_after) = (here.level - before.level, after.level - here.level);
        if rise_before * rise_after <= 0.0 {
            return 0.0;
        }
        3.0 * (before_s + after_s)
            / ((before_s + 2.0 * after_s) * before_s / rise_before
                + (2.0 * before_s + after_s) * after_s / rise_after)
    }
}

/// The short way round, unless a whole turn or more is written: nobody writes that to stand still.
fn turn_deg(written_deg: f64) -> f64 {
    let is_meant = written_deg.abs() >= TURN_DEG - SLACK_DEG
        || written_deg.abs() <= TURN_DEG / 2.0 + SLACK_DEG;
    if is_meant { written_deg } else { wrapped_deg(written_deg) }
}

/// From -180 to 180, which suits both bearings and longitudes.
fn wrapped_deg(angle_deg: f64) -> f64 {
    angle_deg - TURN_DEG * (angle_deg / TURN_DEG).round_ties_even()
}

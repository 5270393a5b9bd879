//! The moments of a camera path that a benchmark draws.

use serde::Serialize;

use crate::Scene;

/// The same for every run. It is the report's `path`.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Itinerary {
    pub duration_s: f64,
    /// The moment of the pictures, the reported camera and the pipeline statistics.
    pub still_s: f64,
    /// The moment of each timed frame.
    pub times_s: Vec<f64>,
    #[serde(skip)]
    pub warmup_times_s: Vec<f64>,
}

impl Itinerary {
    /// Flies the whole path, or stays at `held_s`. `None` for a scene without keyframes.
    pub fn of(scene: &Scene, held_s: Option<f64>, warmup: u32, frames: u32) -> Option<Self> {
        let duration_s = scene.duration_s()?;
        let still_s = held_s.unwrap_or(duration_s / 2.0);
        let spread = |count: u32| {
            let time_s = |frame| match held_s {
                None if count > 1 => duration_s * (f64::from(frame) / f64::from(count - 1)),
                _ => still_s,
            };
            (0..count).map(time_s).collect()
        };
        Some(Self { duration_s, still_s, times_s: spread(frames), warmup_times_s: spread(warmup) })
    }

    /// For the notes under a table.
    pub fn note(&self) -> String {
        let Self { duration_s, still_s, .. } = self;
        match self.times_s.iter().all(|time_s| time_s == still_s) {
            true => format!("The frames show the path at {still_s} s."),
            false => format!(
                "The frames are spread over the path's {duration_s} s; pictures are taken at {still_s} s."
            ),
        }
    }
}

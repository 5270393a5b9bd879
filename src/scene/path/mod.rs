//! Camera paths: keyframes for any numeric option, and the scene at each moment between them.

mod curve;
mod read;
#[cfg(test)]
mod tests;
mod track;

use std::fmt::Display;
use std::sync::Arc;

use self::track::Track;
use super::Scene;
use crate::error::{Error, Result};

/// Frames are numbered with five digits.
const MOST_FRAMES: u32 = 100_000;

/// Empty in a still.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Keyframes {
    /// The time of each in seconds, in order, and the line that gives it.
    moments: Vec<(f64, usize)>,
    tracks: Vec<Track>,
}

impl Scene {
    /// The time of the last keyframe, in seconds; `None` if the scene has no keyframes.
    pub fn duration_s(&self) -> Option<f64> {
        self.keyframes.moments.last().map(|&(time_s, _)| time_s)
    }

    /// The still at `time_s` seconds along the path, with no keyframes of its own. Before an
    /// option's first keyframe and after its last, that value holds.
    ///
    /// [`Renderer::fix_camera`](crate::Renderer::fix_camera) keeps what the scene leaves open
    /// about the camera from being fitted anew to each still.
    ///
    /// # Errors
    /// When the time is not finite, or the options contradict each other at that moment.
    pub fn at(&self, time_s: f64) -> Result<Scene> {
        if !time_s.is_finite() {
            return Err(Error::usage(format!("expected a time in seconds, found {time_s}")));
        }
        let mut still = Scene { keyframes: Arc::default(), ..self.clone() };
        let blame = |error: Error| self.blame(time_s, format!("at {time_s} s: {error}"));
        for track in &self.keyframes.tracks {
            let value = track.at(time_s, self.path.interpolation);
            still.assign(track.option.key, &value).map_err(|fault| blame(fault.error))?;
        }
        if !self.keyframes.tracks.is_empty() {
            still.check().map_err(blame)?;
        }
        Ok(still)
    }

    /// The time of each frame at `path.fps`, from 0 until the last keyframe is reached.
    pub(crate) fn frame_times_s(&self) -> Result<Vec<f64>> {
        /// Keeps 0.1 s at 30 frames a second from rounding up to another frame.
        const SLACK: f64 = 1e-6;
        let (duration_s, fps) = (self.duration_s().unwrap_or(0.0), self.path.fps);
        let count = (duration_s * fps - SLACK).ceil() as u32 + 1;
        if count > MOST_FRAMES {
            let cause = format!(
                "{duration_s} s at path.fps = {fps} make {count} frames; the most is {MOST_FRAMES}"
            );
            return Err(self.blame(duration_s, cause));
        }
        Ok((0..count).map(|frame| (f64::from(frame) / fps).min(duration_s)).collect())
    }

    /// Whether the options agree with each other at every keyframe.
    pub(crate) fn check_keyframes(&self) -> Result<()> {
        self.keyframes.moments.iter().try_for_each(|&(time_s, _)| self.at(time_s).map(drop))
    }

    /// Whether keyframes set the option.
    pub(crate) fn moves(&self, key: &str) -> bool {
        self.keyframes.tracks.iter().any(|track| track.option.key == key)
    }

    /// Drops the tracks of options, so that their plain values hold. The path keeps its length.
    pub(super) fn hold(&mut self, keys: &[&str]) {
        Arc::make_mut(&mut self.keyframes).tracks.retain(|track| !keys.contains(&track.option.key));
    }

    /// Points at the keyframe that the path is heading for.
    fn blame(&self, time_s: f64, cause: impl Display) -> Error {
        let moments = &self.keyframes.moments;
        let next = moments.iter().find(|moment| moment.0 >= time_s).or(moments.last());
        match self.file.as_ref().zip(next) {
            Some((file, &(_, line))) => Error::at_line(file, line, cause),
            None => Error::new(cause),
        }
    }
}

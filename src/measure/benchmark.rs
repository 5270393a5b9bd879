//! Draws the runs of a sweep in turn, so that the machine's drift falls on all alike.

use std::time::Instant;

use super::itinerary::Itinerary;
use super::profile::Profile;
use super::report::{Measured, RunReport};
use super::sweep::Run;
use super::visibility;
use crate::error::{ErrorKind, Result};
use crate::progress::Progress;
use crate::scene::CameraOptions;
use crate::{Gpu, Picture, Renderer, Scene, Timings, World};

/// Every frame's timings are held until the end.
pub(crate) const MAX_FRAMES: i64 = 1_000_000;

/// How many frames each run draws, and what is kept of them.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    pub warmup: u32,
    pub frames: u32,
    pub itinerary: Option<&'a Itinerary>,
    pub keep_pictures: bool,
    /// Whether to draw one more frame, for pipeline statistics.
    pub count_invocations: bool,
    /// Whether to measure how much of the routes each picture shows.
    pub probe_routes: bool,
}

impl Plan<'_> {
    /// A scene without keyframes is the same at any time.
    fn time_s(self, moment: impl FnOnce(&Itinerary) -> f64) -> f64 {
        self.itinerary.map_or(0.0, moment)
    }
}

/// What became of one run.
pub(crate) struct Outcome {
    pub report: RunReport,
    /// `None` if the device cannot do the run, or the plan keeps no pictures.
    pub picture: Option<Picture>,
}

/// A run that the device can draw.
struct Contender<'a> {
    run: &'a Run,
    /// The run's, with the camera fixed if it has a path.
    scene: Scene,
    /// The moment of the picture.
    still_s: f64,
    renderer: Renderer,
    picture: Option<Picture>,
    start_ms: [f64; 2],
    warnings: Vec<String>,
    samples: Vec<Timings>,
}

/// Measures each run on its world. The outcomes are in the order of the runs.
pub(crate) fn measure(
    gpu: &Gpu,
    runs: &[(&Run, &World)],
    plan: Plan,
    profile: &Profile,
) -> Result<Vec<Outcome>> {
    // Besides the plan's, each run draws a first frame and a frame for pipeline statistics.
    let rounds = u64::from(plan.warmup) + u64::from(plan.frames) + 2;
    let progress = Progress::start("Drawing frames", rounds * runs.len() as u64);

    let mut entries: Vec<Result<Contender>> = Vec::new();
    for &(run, world) in runs {
        // Options such as `show` change the fit, but must not change the flight.
        let mut earlier = entries.iter().flatten();
        let leader = plan.itinerary.and_then(|_| earlier.find(|it| it.run.has_views_of(run)));
        let entry = match Contender::enter(gpu, run, world, leader, plan, profile) {
            Err(error) if error.kind() != ErrorKind::Unsupported => return Err(run.blame(error)),
            entry => entry,
        };
        progress.advance(if entry.is_ok() { 1 } else { rounds });
        entries.push(entry);
    }

    let mut contenders: Vec<_> = entries.iter_mut().flatten().collect();
    for (turn, index) in turns(contenders.len(), plan.warmup).enumerate() {
        let time_s = plan.time_s(|path| path.warmup_times_s[turn / contenders.len()]);
        contenders[index].draw("warm-up", time_s, profile)?;
        progress.advance(1);
    }
    for index in turns(contenders.len(), plan.frames) {
        let time_s = plan.time_s(|path| path.times_s[contenders[index].samples.len()]);
        let timings = contenders[index].draw("timed", time_s, profile)?;
        contenders[index].samples.push(timings);
        progress.advance(1);
    }

    let outcomes = entries.into_iter().zip(runs).map(|(entry, (run, _))| match entry {
        Ok(contender) => contender.finish(plan, profile).inspect(|_| progress.advance(1)),
        Err(reason) => Ok(Outcome { report: RunReport::unsupported(run, &reason), picture: None }),
    });
    outcomes.collect()
}

/// Whose turn it is, frame by frame. Each round starts one run later than the one before.
fn turns(runs: usize, rounds: u32) -> impl Iterator<Item = usize> {
    (0..rounds as usize).flat_map(move |round| (0..runs).map(move |turn| (round + turn) % runs))
}

impl<'a> Contender<'a> {
    /// Draws the first frame, which compiles the shaders and shows whether the device can do it.
    /// It takes its camera from `leader`, if there is one.
    fn enter(
        gpu: &Gpu,
        run: &'a Run,
        world: &World,
        leader: Option<&Self>,
        plan: Plan,
        profile: &Profile,
    ) -> Result<Self> {
        let label = format!("first {}", run.label());
        let (mut prepare_ms, still_s) = (0.0, plan.time_s(|path| path.still_s));
        let mut scene = run.scene.clone();
        if let Some(leader) = leader {
            let CameraOptions { fov, projection, .. } = scene.camera;
            scene.camera = CameraOptions { fov, projection, ..leader.scene.camera };
        }
        let draw = || {
            let started = Instant::now();
            let mut renderer = Renderer::new(gpu, world)?;
            prepare_ms = started.elapsed().as_secs_f64() * 1e3;
            scene = renderer.fix_camera(&scene, run.size)?;
            renderer.render(&scene.at(still_s)?, run.size).map(|frame| (renderer, frame))
        };
        let (renderer, frame) = profile.frame(&label, draw, |(_, frame)| &frame.timings)?;
        let picture = plan.keep_pictures.then_some(frame.image);
        let start_ms = [prepare_ms, frame.timings.frame_ms];
        Ok(Self {
            run,
            scene,
            still_s,
            renderer,
            picture,
            start_ms,
            warnings: frame.warnings,
            samples: Vec::new(),
        })
    }

    fn draw(&mut self, purpose: &str, time_s: f64, profile: &Profile) -> Result<Timings> {
        let run = self.run;
        let label = format!("{purpose} {}", run.label());
        let still = self.scene.at(time_s).map_err(|error| run.blame(error))?;
        let draw = || self.renderer.time(&still, run.size);
        profile.frame(&label, draw, |timings| timings).map_err(|error| run.blame(error))
    }

    fn finish(mut self, plan: Plan, profile: &Profile) -> Result<Outcome> {
        // Counting slows a frame down, so this one is not among the samples.
        self.renderer.collect_statistics(true);
        let counted = match plan.count_invocations {
            true => self.draw("statistics", self.still_s, profile)?.passes,
            false => Vec::new(),
        };
        let still = self.scene.at(self.still_s)?;
        let camera = self.renderer.camera(&still, self.run.size)?;
        self.renderer.collect_statistics(false);
        let routes = match self.picture.as_ref().filter(|_| plan.probe_routes) {
            Some(picture) => visibility::measure(&mut self.renderer, &still, picture)?,
            None => None,
        };
        let measured = Measured {
            routes,
            samples: self.samples,
            counted,
            camera,
            start_ms: self.start_ms,
            warnings: self.warnings,
        };
        Ok(Outcome { report: RunReport::measured(self.run, measured), picture: self.picture })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_run_takes_every_place_in_the_round() {
        assert_eq!(turns(3, 3).collect::<Vec<_>>(), [0, 1, 2, 1, 2, 0, 2, 0, 1]);
    }

    #[test]
    fn a_steady_drift_costs_every_run_the_same() {
        let mut elapsed = [0; 4];
        for (time, run) in turns(4, 12).enumerate() {
            elapsed[run] += time;
        }
        assert_eq!(elapsed, [elapsed[0]; 4]);
    }
}

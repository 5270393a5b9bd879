//! What `bench` and `compare` share: from their flags to a report.

use super::console;
use super::destinations::Destinations;
use super::drawing::{Drawing, Moment};
use super::inputs::{Inputs, load_world};
use crate::error::{Error, Result};
use crate::measure::benchmark::{self, MAX_FRAMES, Outcome, Plan};
use crate::measure::itinerary::Itinerary;
use crate::measure::report::{Conditions, Report};
use crate::measure::shard::{Shard, Share};
use crate::measure::sweep::{self, Run, Variation};
use crate::{Gpu, Picture, Scene, World};

#[derive(clap::Args)]
pub(super) struct Sweeping {
    #[command(flatten)]
    inputs: Inputs,

    /// Make a run for each value of a scene key, or of `size` (repeatable: every combination)
    #[arg(long, value_name = "KEY=A,B,C")]
    vary: Vec<Variation>,

    /// Timed frames in each run
    #[arg(long, value_name = "N", default_value = "30")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MAX_FRAMES))]
    pub frames: u32,

    /// Untimed frames in each run, after the one that compiles its shaders
    #[arg(long, value_name = "N", default_value = "3")]
    #[arg(value_parser = clap::value_parser!(u32).range(0..=MAX_FRAMES))]
    warmup: u32,

    #[command(flatten)]
    drawing: Drawing,

    #[command(flatten)]
    moment: Moment,
}

/// The runs that the flags ask for, all checked.
pub(super) struct Sweep<'a> {
    flags: &'a Sweeping,
    /// The scene before anything is varied.
    scene: Scene,
    itinerary: Option<Itinerary>,
    share: Option<Share>,
    pub runs: Vec<Run>,
    pub destinations: Destinations,
}

impl Sweeping {
    /// Reads the scene and lists the runs, without loading data or opening a device.
    pub fn plan(&self) -> Result<Sweep<'_>> {
        let scene = self.inputs.scene()?;
        let runs = sweep::expand(scene.clone(), self.drawing.size, &self.vary)?;
        let held_s = self.moment.time_s(&scene)?;
        let itinerary = Itinerary::of(&scene, held_s, self.warmup, self.frames);
        let scenes = runs.iter().map(|run| &run.scene).chain([&scene]);
        let destinations = Destinations::new(scenes.flat_map(Scene::files));
        Ok(Sweep { flags: self, scene, itinerary, share: None, runs, destinations })
    }
}

impl Sweep<'_> {
    /// Drops the runs of the other shards.
    pub fn keep(&mut self, shard: Shard) {
        let share = shard.of_sweep(self.runs.len(), &self.flags.vary, self.flags.frames);
        self.runs = share.runs.iter().map(|&index| self.runs[index].clone()).collect();
        self.share = Some(share);
    }

    /// Measures the runs. With `keep_pictures`, each that was drawn also gives its picture.
    pub fn measure(mut self, keep_pictures: bool) -> Result<(Report, Vec<Option<Picture>>)> {
        let Sweeping { drawing, warmup, frames, .. } = self.flags;
        let profile = drawing.start_profile(&mut self.destinations)?;
        let (gpu, (worlds, world_of_run)) = profile.loading(|| {
            let gpu = drawing.open_gpu()?;
            let worlds = load_each_world_once(&self.runs, &gpu)?;
            Ok((gpu, worlds))
        })?;
        drawing.warn_of_slowness();

        let runs: Vec<_> = self.runs.iter().zip(world_of_run.iter().map(|&i| &worlds[i])).collect();
        let itinerary = self.itinerary.as_ref();
        let plan = Plan {
            warmup: *warmup,
            frames: *frames,
            itinerary,
            keep_pictures,
            count_invocations: true,
            probe_routes: keep_pictures,
        };
        let outcomes = benchmark::measure(&gpu, &runs, plan, &profile)?;
        refuse_if_none_was_drawn(&outcomes)?;
        let conditions = self.conditions(&gpu)?;
        gpu.close()?;
        profile.save()?;

        let (runs, pictures) = outcomes.into_iter().map(|it| (it.report, it.picture)).unzip();
        let report = Report::new(conditions, runs);
        for (run, number) in report.runs.iter().zip(1..) {
            let skipped = run.unsupported.iter().map(|reason| format!("not drawn: {reason}"));
            for warning in skipped.chain(run.warnings.iter().cloned()) {
                console::warn(format_args!("run {number}: {warning}"));
            }
        }
        Ok((report, pictures))
    }

    fn conditions(&self, gpu: &Gpu) -> Result<Conditions> {
        let Sweeping { inputs, drawing, warmup, .. } = self.flags;
        let set = inputs.settings().map(|(key, text)| {
            (key.to_owned(), self.scene.get(key).unwrap_or_else(|| text.into()))
        });
        Ok(Conditions {
            device: gpu.info().clone(),
            validation: drawing.validate,
            masked: drawing.mask.iter().map(ToString::to_string).collect(),
            inputs: inputs.paths().iter().map(|path| path.display().to_string()).collect(),
            set: set.collect(),
            warmup: *warmup,
            path: self.itinerary.clone(),
            shard: self.share.clone(),
        })
    }
}

fn refuse_if_none_was_drawn(outcomes: &[Outcome]) -> Result<()> {
    let reasons = outcomes.iter().map(|Outcome { report, .. }| {
        let (label, reason) = (&report.label, report.unsupported.as_ref()?);
        Some(if label.is_empty() { reason.clone() } else { format!("{label}: {reason}") })
    });
    match reasons.collect::<Option<Vec<_>>>().as_deref() {
        None => Ok(()),
        Some([reason]) => Err(Error::unsupported(reason)),
        Some(reasons) => Err(Error::unsupported(format!(
            "the device can do none of the runs:\n  {}",
            reasons.join("\n  ")
        ))),
    }
}

/// The distinct worlds, and for each run the index of its own.
fn load_each_world_once(runs: &[Run], gpu: &Gpu) -> Result<(Vec<World>, Vec<usize>)> {
    let (mut worlds, mut world_of_run) = (Vec::new(), Vec::new());
    for (index, run) in runs.iter().enumerate() {
        match runs[..index].iter().position(|earlier| earlier.scene.has_world_of(&run.scene)) {
            Some(earlier) => world_of_run.push(world_of_run[earlier]),
            None => {
                world_of_run.push(worlds.len());
                worlds.push(load_world(&run.scene, gpu)?);
            }
        }
    }
    Ok((worlds, world_of_run))
}

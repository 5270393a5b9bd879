//! Measures one part of an experiment after another.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::slice;

use serde_json::json;

use super::paper::{joined, lies_in};
use super::plan::{Digests, Part, Trial, apply, inputs_in_words};
use super::quantity::Evidence;
pub(crate) use super::record::Conditions;
use super::record::{DataUsed, Outcome, Record};
use super::report::without_repeats;
use crate::error::{Error, ErrorKind, Result};
use crate::gpu::Library;
use crate::measure::benchmark::{self, Plan};
use crate::measure::flip::ErrorMap;
use crate::measure::profile::{Profile, time_scopes};
use crate::measure::report::{FORMAT, RunReport};
use crate::measure::saliency::Saliency;
use crate::measure::sweep::Run;
use crate::{Gpu, GpuOptions, Picture, Renderer, Scene, World};

/// A device, and what stays the same from part to part.
pub(crate) struct Bench<'a> {
    pub(super) conditions: Conditions,
    pub(super) program: String,
    command: String,
    gpu: &'a Gpu,
    options: GpuOptions,
    profile: &'a Profile,
    /// Those of the last part, each with a scene that names it.
    worlds: Vec<(Scene, World)>,
}

/// A part's record, and its pictures by the names that the record has for them.
pub(crate) struct Measured {
    pub(super) record: Record,
    pub(super) pictures: Vec<(String, Picture)>,
}

impl Measured {
    /// What the user should know of its runs, each thing once.
    pub fn warnings(&self) -> Vec<String> {
        without_repeats(self.record.runs.iter().flat_map(|run| {
            let skipped = run.unsupported.iter().map(|reason| format!("not drawn: {reason}"));
            skipped.chain(run.warnings.iter().cloned())
        }))
    }
}

/// What drawing gave of a run.
struct Drawn {
    report: RunReport,
    picture: Option<Picture>,
    scopes_s: Vec<BTreeMap<String, f64>>,
}

impl<'a> Bench<'a> {
    pub fn new(
        gpu: &'a Gpu,
        options: GpuOptions,
        profile: &'a Profile,
        conditions: Conditions,
        command: String,
    ) -> Result<Self> {
        let shaders = options.shaders.iter().flat_map(|folder| Library::files_in(folder));
        let files: Vec<PathBuf> = std::env::current_exe().into_iter().chain(shaders).collect();
        let digests = files.into_iter().map(|path| Digests::default().of(path));
        let program = blake3::hash(digests.collect::<Result<String>>()?.as_bytes()).to_string();
        Ok(Self { conditions, program, command, gpu, options, profile, worlds: Vec::new() })
    }

    pub fn measure(&mut self, part: &Part) -> Result<Measured> {
        let profile = self.profile;
        profile.loading(|| self.load_worlds(&part.trials))?;
        let drawn = if part.experiment.method.cold {
            self.draw_cold(part)?
        } else {
            self.draw_in_turn(self.gpu, part, &part.trials, part.frames, part.warmup)?
        };
        let (mut runs, mut pictures) = (Vec::new(), Vec::new());
        for (index, trial) in part.trials.iter().enumerate() {
            let outcome = self.examine(part, index, &drawn, &mut pictures);
            runs.push(outcome.map_err(|error| trial.run.blame(error))?);
        }
        let record = Record {
            format: FORMAT,
            conditions: self.conditions.clone(),
            key: part.listed.key.clone(),
            program: self.program.clone(),
            command: self.command.clone(),
            runs,
        };
        Ok(Measured { record, pictures })
    }

    fn load_worlds(&mut self, trials: &[Trial]) -> Result<()> {
        self.worlds.retain(|it| trials.iter().any(|trial| trial.run.scene.has_world_of(&it.0)));
        for Trial { run, .. } in trials {
            if !self.worlds.iter().any(|it| it.0.has_world_of(&run.scene)) {
                let world = World::load_with(&run.scene, self.gpu.cache())?;
                self.worlds.push((run.scene.clone(), world));
            }
        }
        Ok(())
    }

    fn world(&self, run: &Run) -> &World {
        let found = self.worlds.iter().find(|it| it.0.has_world_of(&run.scene));
        &found.expect("the part's worlds are loaded").1
    }

    fn draw_in_turn(
        &self,
        gpu: &Gpu,
        part: &Part,
        trials: &[Trial],
        frames: u32,
        warmup: u32,
    ) -> Result<Vec<Drawn>> {
        let runs: Vec<_> = trials.iter().map(|it| (&it.run, self.world(&it.run))).collect();
        let plan = Plan {
            warmup,
            frames,
            itinerary: None,
            keep_pictures: true,
            count_invocations: false,
            probe_routes: part.experiment.method.routes,
        };
        let outcomes = benchmark::measure(gpu, &runs, plan, self.profile)?.into_iter();
        Ok(outcomes
            .map(|it| Drawn { report: it.report, picture: it.picture, scopes_s: Vec::new() })
            .collect())
    }

    /// Each frame is the first of its renderer, on a device without a cache.
    fn draw_cold(&self, part: &Part) -> Result<Vec<Drawn>> {
        let gpu = Gpu::new(&GpuOptions { cache: false, ..self.options.clone() })?;
        let mut all = Vec::new();
        for trial in &part.trials {
            let draw = || self.draw_in_turn(&gpu, part, slice::from_ref(trial), 0, 0);
            let mut repeats = Vec::new();
            for _ in 0..part.frames {
                let (drawn, scopes_s) = time_scopes(draw);
                repeats.push((drawn?.remove(0), scopes_s));
            }
            let (mut drawn, scopes_s): (Vec<_>, _) = repeats.into_iter().unzip();
            all.push(Drawn { scopes_s, ..drawn.remove(0) });
        }
        gpu.close().map(|()| all)
    }

    fn examine(
        &self,
        part: &Part,
        index: usize,
        all: &[Drawn],
        pictures: &mut Vec<(String, Picture)>,
    ) -> Result<Outcome> {
        let (trial, drawn, experiment) = (&part.trials[index], &all[index], &part.experiment);
        let frame = drawn.picture.as_ref();
        let saliency = match frame.filter(|_| !experiment.method.region.is_empty()) {
            Some(frame) => Some((Saliency::of(frame), self.region(part, &trial.run)?)),
            None => None,
        };
        let evidence = Evidence {
            run: &drawn.report,
            bytes_per_px: trial.case.bytes_per_px,
            flip_mean: flip_mean(part, index, all),
            shares: saliency.as_ref().map(|(saliency, mask)| {
                let inside: f64 = mask.iter().copied().map(f64::from).sum();
                [saliency.share_in(mask), inside / mask.len() as f64]
            }),
            scopes_s: &drawn.scopes_s,
        };
        let figures = experiment.all_quantities().into_iter().filter_map(|quantity| {
            let figure = quantity.read(&evidence).filter(|_| frame.is_some())?;
            Some((quantity.name, figure))
        });
        let world = self.world(&trial.run);
        let warnings = world.warnings().iter().filter(|_| trial.is_substituted);
        let mut outcome = Outcome {
            at: trial.at.clone(),
            size: trial.run.size,
            is_reduced: trial.is_reduced,
            data: describe(trial, world),
            unsupported: drawn.report.unsupported.clone(),
            warnings: warnings
                .map(ToString::to_string)
                .chain(drawn.report.warnings.clone())
                .collect(),
            figures: figures.collect(),
            picture: None,
            saliency_picture: None,
            bench: json!(drawn.report),
        };
        let is_shown =
            experiment.pictures.as_ref().is_some_and(|it| lies_in(&trial.at, &it.within));
        if let Some(frame) = frame.filter(|_| is_shown) {
            let mut keep = |ending: &str, picture: Picture| {
                let name = format!("{}-{}{ending}.png", part.name(), index + 1);
                pictures.push((name.clone(), picture));
                name
            };
            outcome.picture = Some(match &trial.case.image {
                Some(name) => keep("", self.image(&trial.run, name)?),
                None => keep("", frame.clone()),
            });
            outcome.saliency_picture = saliency.map(|it| keep(".saliency", it.0.over(frame)));
        }
        Ok(outcome)
    }

    /// 1 for each pixel of the region of interest, and 0 for the rest.
    fn region(&self, part: &Part, run: &Run) -> Result<Vec<f32>> {
        let mut scene = run.scene.clone();
        apply(&mut scene, &part.experiment.method.region, &part.folder)?;
        let frame = Renderer::new(self.gpu, self.world(run))?.render(&scene, run.size)?;
        Ok(frame.image.rgba.chunks(4).map(|pixel| f32::from(pixel[1] < 128)).collect())
    }

    fn image(&self, run: &Run, name: &String) -> Result<Picture> {
        let mut renderer = Renderer::new(self.gpu, self.world(run))?;
        let seen = renderer.inspect(&run.scene, run.size, slice::from_ref(name));
        // It is the paper's file that is wrong, not the command line.
        let seen =
            seen.map_err(|it| if it.kind() == ErrorKind::Usage { Error::new(it) } else { it });
        let first = seen?.images.into_iter().next();
        first.map(|it| it.1).ok_or_else(|| Error::new(format!("the frame has no image `{name}`")))
    }
}

fn flip_mean(part: &Part, index: usize, all: &[Drawn]) -> Option<f64> {
    let against = Some(&part.experiment.method.flip_against).filter(|it| !it.is_empty())?;
    let at = joined(&part.trials[index].at, against);
    let reference = &all[part.trials.iter().position(|trial| trial.at == at)?];
    Some(ErrorMap::between(reference.picture.as_ref()?, all[index].picture.as_ref()?)?.mean())
}

fn describe(trial: &Trial, world: &World) -> DataUsed {
    DataUsed {
        name: trial.case.data.clone(),
        is_stand_in: trial.case.data.is_some() && !trial.is_substituted,
        inputs: inputs_in_words(&trial.run.scene),
        holds: world.size_in_words(),
        credits: world.credits.clone(),
    }
}

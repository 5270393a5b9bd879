//! A world, its renderers, and how well a job is drawn.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use glam::DVec2;

use super::{Drawn, Flags, Job, News, Quality, pick};
use crate::error::{Error, Result};
use crate::measure::profile::Profile;
use crate::renderer::Inspection;
use crate::scene::{AntialiasingMode, Part};
use crate::{Gpu, Renderer, Scene, World};

/// A draft has as many pixels as can be drawn in this time, down to a side divided by this.
const DRAFT_MS: f64 = 45.0;
const MOST_DIVISOR: u32 = 4;

pub(super) struct Studio {
    gpu: Gpu,
    profile: Profile,
    flags: Flags,
    tell: Box<dyn Fn(News) + Send>,
    loaded: Option<Loaded>,
    /// A scene whose world could not be loaded, so that it is not tried at every move.
    refused: Option<(Scene, Error)>,
    /// What the sides of a draft are divided by.
    divisor: u32,
    shader_failure: Option<Error>,
}

struct Loaded {
    scene: Scene,
    world: World,
    /// Each side of the divider has its own, so that neither's times include the other's memory.
    renderers: Vec<Renderer>,
}

impl Studio {
    pub fn new(gpu: Gpu, profile: Profile, flags: Flags, tell: Box<dyn Fn(News) + Send>) -> Self {
        let divisor = if gpu.info().software { MOST_DIVISOR / 2 } else { 1 };
        Self {
            gpu,
            profile,
            flags,
            tell,
            loaded: None,
            refused: None,
            divisor,
            shader_failure: None,
        }
    }

    /// Returns the quality that is to follow.
    pub fn draw(&mut self, number: u64, job: &Job, quality: Quality) -> Option<Quality> {
        self.flags.interrupt.store(false, Relaxed);
        let pipelines = self.gpu.count_pipelines();
        match self.load(job).and_then(|()| self.render(number, job, quality)) {
            Ok(mut drawn) => {
                // The times of a frame that compiled shaders say nothing, so it is drawn again.
                if self.gpu.count_pipelines() > pipelines && quality != Quality::Final {
                    drawn.quality = Quality::Draft;
                }
                let next =
                    [Quality::Full, Quality::Final].into_iter().find(|&it| it > drawn.quality);
                (self.tell)(News::Drawn(Box::new(drawn)));
                next
            }
            Err(_) if quality == Quality::Final && self.flags.interrupt.load(Relaxed) => {
                Some(quality)
            }
            Err(error) => {
                (self.tell)(News::Failed(number, error));
                None
            }
        }
    }

    fn load(&mut self, job: &Job) -> Result<()> {
        let scene = &job.scenes[0];
        if job.scenes.iter().any(|other| !other.has_world_of(scene)) {
            return Err(Error::usage("both sides of the divider must have the same data"));
        }
        if self.loaded.as_ref().is_none_or(|loaded| !loaded.scene.has_world_of(scene)) {
            if let Some((_, error)) = self.refused.as_ref().filter(|it| it.0.has_world_of(scene)) {
                return Err(error.clone());
            }
            self.flags.is_loading.store(true, Relaxed);
            let world = self.profile.loading(|| World::load_with(scene, self.gpu.cache()));
            self.flags.is_loading.store(false, Relaxed);
            self.refused = world.as_ref().err().map(|error| (scene.clone(), error.clone()));
            let world = world?;
            (self.tell)(News::Loaded(world.warnings().iter().map(ToString::to_string).collect()));
            self.loaded = Some(Loaded { scene: scene.clone(), world, renderers: Vec::new() });
        }
        let Some(Loaded { world, renderers, .. }) = &mut self.loaded else { return Ok(()) };
        renderers.truncate(job.scenes.len());
        while renderers.len() < job.scenes.len() {
            renderers.push(Renderer::new(&self.gpu, world)?);
        }
        Ok(())
    }

    fn render(&mut self, number: u64, job: &Job, mut quality: Quality) -> Result<Drawn> {
        let Loaded { world, renderers, .. } = self.loaded.as_mut().expect("it was just loaded");
        let divisor = if quality == Quality::Draft { self.divisor } else { 1 };
        let (camera, relief) = renderers[0].view(&job.scenes[0], job.size_px)?;
        let is_supersampled = |scene: &Scene| {
            matches!(
                scene.antialiasing.mode,
                AntialiasingMode::Auto | AntialiasingMode::Supersampled
            )
        };
        if divisor == 1 && quality != Quality::Final {
            let can_improve = job.image.is_none() && job.scenes.iter().any(is_supersampled);
            quality = if can_improve { Quality::Full } else { Quality::Final };
        }
        let mut sides = Vec::new();
        for (scene, renderer) in job.scenes.iter().zip(renderers) {
            // Labels keep their size in pixels, and would be huge in a draft.
            let mut scene =
                scene.without(if divisor > 1 { &[Part::Labels, Part::Credit] } else { &[] });
            renderer.interrupt = Arc::default();
            if quality == Quality::Final && job.image.is_none() {
                renderer.interrupt = Arc::clone(&self.flags.interrupt);
            } else if is_supersampled(&scene) {
                scene.antialiasing.mode = AntialiasingMode::Fast;
            }
            let size_px = job.size_px.map(|side| side.div_ceil(divisor));
            let draw = || renderer.inspect(&scene, size_px, job.image.as_slice());
            let label = format!("{quality:?}").to_lowercase();
            sides.push(self.profile.frame(&label, draw, |it| &it.frame.timings)?);
        }
        if quality == Quality::Draft || (quality == Quality::Full && self.divisor == 1) {
            // Without compiling, if the device can tell.
            let timings = sides.iter().map(|it| &it.frame.timings);
            self.divisor =
                next_divisor(divisor, timings.map(|it| it.gpu_ms.unwrap_or(it.frame_ms)).sum());
        }
        let (warnings, image_names) =
            (sides[0].frame.warnings.clone(), sides[0].image_names.clone());
        let shown = |side: Inspection| {
            (side.images.into_iter().next().map_or(side.frame.image, |it| it.1), side.frame.timings)
        };
        let (pictures, timings) = sides.into_iter().map(shown).unzip();
        let mut shader_errors = self.gpu.shader_errors();
        shader_errors.extend(self.shader_failure.iter().map(Error::to_string));
        let (projection, credits) = (world.projection, world.credits.clone());
        Ok(Drawn {
            number,
            quality,
            pictures,
            timings,
            camera,
            relief,
            projection,
            warnings,
            shader_errors,
            image_names,
            credits,
        })
    }

    pub fn pick(&mut self, job: &Job, px: DVec2) {
        let Some(Loaded { world, renderers, .. }) = &mut self.loaded else { return };
        let Some(renderer) = renderers.first_mut() else { return };
        renderer.interrupt = Arc::default();
        // What fails here has failed in drawing too, and has been reported.
        (self.tell)(News::Picked(pick::at(px, world, renderer, job).ok().flatten()));
    }

    pub fn reload_shaders(&mut self) {
        self.shader_failure = self.gpu.reload_shaders().err();
    }

    pub fn close(self) -> Result<()> {
        drop(self.loaded);
        self.profile.save().and(self.gpu.close())
    }
}

/// It falls only when the larger draft would surely be in time, so that the size does not flicker.
fn next_divisor(divisor: u32, took_ms: f64) -> u32 {
    let finer = f64::from(divisor) / f64::from(divisor.max(2) - 1);
    if took_ms > 1.3 * DRAFT_MS {
        ((f64::from(divisor) * (took_ms / DRAFT_MS).sqrt()).ceil() as u32).min(MOST_DIVISOR)
    } else if took_ms * finer * finer < DRAFT_MS {
        divisor.max(2) - 1
    } else {
        divisor
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drafts_settle_at_a_size_that_suits_the_device() {
        for (whole_ms, expected) in [(8.0, 1), (150.0, 2), (380.0, 3), (5000.0, 4)] {
            for first in [1, 4] {
                let step = |it: u32, _| next_divisor(it, whole_ms / f64::from(it * it));
                assert_eq!((0..5).fold(first, step), expected, "{whole_ms} ms from {first}");
            }
        }
    }
}

//! One frame, from a scene to a picture.

mod flight;
mod inspect;
mod map;
mod picking;
mod roads;
mod sighting;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::camera::CameraReport;
use crate::error::{Error, Result};
use crate::gpu::Gpu;
use crate::graph::{Executor, Outcome, Timings};
use crate::picture::Picture;
use crate::progress::Progress;
use crate::scene::Scene;
use crate::techniques::Canvas;
use crate::techniques::custom::CustomPass;
use crate::world::World;
pub(crate) use inspect::Inspection;
use map::{Map, Occasion};
pub(crate) use sighting::Sighting;

/// A drawn frame.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// The picture.
    pub image: Picture,
    /// What it cost, reading it back included.
    pub timings: Timings,
    /// What the user should know about it, such as a filter that matches no road.
    pub warnings: Vec<String>,
}

/// Draws one world, with any scene's options. Changing them does not rebuild the world's buffers.
pub struct Renderer {
    gpu: Gpu,
    executor: Executor,
    map: Map,
    /// While this is set, a frame fails before its next tile.
    pub(crate) interrupt: Arc<AtomicBool>,
}

impl Renderer {
    /// Puts a world on the GPU.
    pub fn new(gpu: &Gpu, world: &World) -> Result<Self> {
        puffin::profile_function!();
        Ok(Self {
            gpu: gpu.clone(),
            executor: Executor::new(gpu)?,
            map: Map::new(gpu, world)?,
            interrupt: Arc::default(),
        })
    }

    /// Draws a still of `size_px`, width then height. The scene's `data` is not looked at.
    pub fn render(&mut self, scene: &Scene, size_px: [u32; 2]) -> Result<Frame> {
        Ok(self.inspect(scene, size_px, &[])?.frame)
    }

    /// Draws a frame and leaves it on the GPU, so that the times are those of drawing alone. Here
    /// `antialiasing.mode = auto` means `fast`.
    ///
    /// The first frames with new options also compile shaders and allocate memory.
    pub fn time(&mut self, scene: &Scene, size_px: [u32; 2]) -> Result<Timings> {
        let keep = |canvas: &mut Canvas<'_>| {
            canvas.graph.keep(canvas.color.id);
            Ok(())
        };
        self.run(scene, size_px, Occasion::Benchmark, keep, |(), _, _| Ok(()))
    }

    /// Adds a pass to every frame from now on, or replaces the one of the same name.
    pub fn add_pass(&mut self, pass: CustomPass) {
        let passes = &mut self.map.custom_passes;
        match passes.iter_mut().find(|known| known.name() == pass.name()) {
            Some(known) => *known = pass,
            None => passes.push(pass),
        }
    }

    /// Whether to count each pass's shader invocations, which slows frames down. Off at first.
    pub fn collect_statistics(&mut self, is_wanted: bool) {
        self.executor.collects_statistics = is_wanted;
    }

    pub(crate) fn camera(&self, scene: &Scene, size_px: [u32; 2]) -> Result<CameraReport> {
        let shot = self.map.plan(&self.gpu, scene, size_px, Occasion::Benchmark)?;
        Ok(shot.camera.report(&scene.camera, &self.map.projection))
    }

    /// Runs each tile of a frame, with `ask` saying what is to leave it and `collect` taking that.
    fn run<Question>(
        &mut self,
        scene: &Scene,
        size_px: [u32; 2],
        occasion: Occasion,
        ask: impl Fn(&mut Canvas<'_>) -> Result<Question>,
        mut collect: impl FnMut(Question, Canvas<'_>, &Outcome<'_>) -> Result<()>,
    ) -> Result<Timings> {
        puffin::profile_scope!("frame");
        let started = Instant::now();
        let shot = self.map.plan(&self.gpu, scene, size_px, occasion)?;
        let is_long = occasion == Occasion::Still && shot.windows.len() > 1;
        let progress = is_long.then(|| Progress::start("drawing tiles", shot.windows.len() as u64));
        let mut timings: Option<Timings> = None;
        for &window in &shot.windows {
            if timings.is_some() && self.interrupt.load(Ordering::Relaxed) {
                return Err(Error::new("the frame was interrupted"));
            }
            // A technique that ran out of room has made more by the next round, or has failed.
            let tile = loop {
                let mut canvas = Canvas::new(&self.gpu, shot.camera, window, shot.setting);
                self.map.add_passes(&mut canvas, scene, &shot)?;
                let question = ask(&mut canvas)?;
                let mut outcome = self.executor.run(&canvas.graph, started)?;
                let mut counters = Vec::new();
                if self.map.accepts(&outcome, &mut canvas.warnings, &mut counters)? {
                    outcome.timings.count(counters);
                    collect(question, canvas, &outcome)?;
                    break outcome.timings;
                }
            };
            match &mut timings {
                Some(so_far) => so_far.add_tile(tile),
                None => timings = Some(tile),
            }
            progress.iter().for_each(|progress| progress.advance(1));
        }
        Ok(timings.expect("an image has at least one tile"))
    }
}

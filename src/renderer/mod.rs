//! One frame, from a scene to a picture.

mod inspect;

use std::time::Instant;

use glam::DVec2;

use crate::camera::{Camera, CameraReport};
use crate::error::{Error, Result};
use crate::gpu::Gpu;
use crate::graph::{Executor, Outcome, Timings};
use crate::picture::Picture;
use crate::scene::{Part, RoadTechnique, Scene};
use crate::techniques::credit::Credit;
use crate::techniques::custom::CustomPass;
use crate::techniques::distance_field::DistanceField;
use crate::techniques::{Canvas, ground};
use crate::world::{Projection, World};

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
    projection: Projection,
    outline_m: Vec<DVec2>,
    roads: DistanceField,
    custom_passes: Vec<CustomPass>,
    credit: Credit,
}

impl Renderer {
    /// Puts a world on the GPU.
    pub fn new(gpu: &Gpu, world: &World) -> Result<Self> {
        puffin::profile_function!();
        Ok(Self {
            gpu: gpu.clone(),
            executor: Executor::new(gpu)?,
            projection: world.projection,
            outline_m: world.bulk_outline().to_vec(),
            roads: DistanceField::new(gpu, world)?,
            custom_passes: Vec::new(),
            credit: Credit::new(&world.credits),
        })
    }

    /// The passes of a frame, in order.
    fn add_passes(&mut self, canvas: &mut Canvas<'_>, scene: &Scene) -> Result<()> {
        ground::draw(canvas, scene);
        if scene.shows(Part::Roads) {
            match scene.roads.technique {
                RoadTechnique::DistanceField => self.roads.draw(canvas, &scene.roads)?,
            }
        }
        for pass in &self.custom_passes {
            pass.draw(canvas);
        }
        if scene.shows(Part::Credit) {
            self.credit.draw(canvas)?;
        }
        Ok(())
    }

    /// Draws a frame of `size_px`, width then height. The scene's `data` is not looked at.
    pub fn render(&mut self, scene: &Scene, size_px: [u32; 2]) -> Result<Frame> {
        Ok(self.inspect(scene, size_px, &[])?.frame)
    }

    /// Draws a frame and leaves it on the GPU, so that the times are those of drawing alone.
    ///
    /// The first frames with new options also compile shaders and allocate memory.
    pub fn time(&mut self, scene: &Scene, size_px: [u32; 2]) -> Result<Timings> {
        let keep = |canvas: &mut Canvas<'_>| {
            canvas.graph.keep(canvas.color.id);
            Ok(())
        };
        self.run(scene, size_px, keep, |(), _, outcome| Ok(outcome.timings))
    }

    /// Adds a pass to every frame from now on, or replaces the one of the same name.
    pub fn add_pass(&mut self, pass: CustomPass) {
        match self.custom_passes.iter_mut().find(|known| known.name() == pass.name()) {
            Some(known) => *known = pass,
            None => self.custom_passes.push(pass),
        }
    }

    /// Whether to count each pass's shader invocations, which slows frames down. Off at first.
    pub fn collect_statistics(&mut self, is_wanted: bool) {
        self.executor.collects_statistics = is_wanted;
    }

    pub(crate) fn camera(&self, scene: &Scene, size_px: [u32; 2]) -> Result<CameraReport> {
        Ok(self.fit_camera(scene, size_px)?.report(&scene.camera, &self.projection))
    }

    fn fit_camera(&self, scene: &Scene, size_px: [u32; 2]) -> Result<Camera> {
        if size_px.contains(&0) {
            return Err(Error::usage("an image must be at least one pixel wide and high"));
        }
        Ok(Camera::fit(&scene.camera, &self.projection, &self.outline_m, size_px))
    }

    /// Runs a frame, with `ask` saying what is to leave it and `answer` collecting that.
    fn run<Question, Answer>(
        &mut self,
        scene: &Scene,
        size_px: [u32; 2],
        ask: impl Fn(&mut Canvas<'_>) -> Result<Question>,
        answer: impl FnOnce(Question, Canvas<'_>, Outcome<'_>) -> Result<Answer>,
    ) -> Result<Answer> {
        puffin::profile_scope!("frame");
        let started = Instant::now();
        scene.check()?;
        let gpu = self.gpu.clone();
        // A technique that ran out of room has made more by the next round, or has failed.
        loop {
            let mut canvas = Canvas::new(&gpu, self.fit_camera(scene, size_px)?);
            canvas.warnings.extend(canvas.camera.warning(&self.outline_m));
            self.roads.begin_frame();
            self.add_passes(&mut canvas, scene)?;
            let question = ask(&mut canvas)?;
            let outcome = self.executor.run(&canvas.graph, started)?;
            if self.roads.accepts(&outcome, &mut canvas.warnings)? {
                return answer(question, canvas, outcome);
            }
        }
    }
}

//! Runs a graph on a device.

use std::time::{Duration, Instant};

use super::bindings::Source;
use super::pass::Work;
use super::plan::{Plan, Step};
use super::record::{Frame, Resolved};
use super::transients::Transients;
use super::{Graph, PassTiming, ReadBack, Timings};
use crate::error::Result;
use crate::gpu::{Buffer, Gpu, Queries, Recorder};

/// Windows resets a GPU that spends two seconds on one submission. After a frame that took longer
/// than this, each pass is a submission of its own.
const LONG_FRAME: Duration = Duration::from_millis(500);

/// Holds what one frame can leave to the next: memory, query pools and the command buffer.
pub(crate) struct Executor {
    pub collects_statistics: bool,
    /// How long the GPU took, if it has run a frame with these resources.
    last_took: Option<Duration>,
    gpu: Gpu,
    recorder: Recorder,
    transients: Transients,
    queries: Queries,
    uniforms: Buffer,
    read_backs: Vec<Buffer>,
}

/// A finished frame.
pub(crate) struct Outcome<'a> {
    pub timings: Timings,
    read_backs: &'a [Buffer],
}

impl Outcome<'_> {
    pub fn bytes(&self, read_back: ReadBack) -> &[u8] {
        self.read_backs[read_back.0].mapped()
    }
}

impl Executor {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            collects_statistics: false,
            last_took: None,
            gpu: gpu.clone(),
            recorder: Recorder::new(gpu)?,
            transients: Transients::default(),
            queries: Queries::new(gpu, 0, false)?,
            uniforms: Buffer::for_upload(gpu, "uniforms", 0)?,
            read_backs: Vec::new(),
        })
    }

    /// Runs the graph and waits for it. The frame's times count from `started`.
    pub fn run(&mut self, graph: &Graph, started: Instant) -> Result<Outcome<'_>> {
        puffin::profile_function!();
        let plan = Plan::new(graph)?;
        let shaded = plan.steps.iter().filter_map(|step| graph.passes[step.pass].shaded());
        self.gpu.prepare_pipelines(shaded.map(|(desc, _)| desc));
        let mut uniforms = Vec::new();
        let resolve = |step| self.resolve(graph, step, &mut uniforms);
        let steps: Vec<_> = plan.steps.iter().map(resolve).collect::<Result<_>>()?;
        if self.transients.prepare(&self.gpu, graph, &plan)? {
            self.last_took = None;
        }
        self.prepare_host_side(graph, steps.len() as u32, &uniforms)?;
        let barriers = plan.barriers(graph, &self.transients.sharing);

        let frame = Frame {
            transients: &self.transients,
            uniforms: &self.uniforms,
            read_backs: &self.read_backs,
        };
        // A new kind of frame may be long too, but validation finds hazards only within a part.
        let is_split = self.last_took.map_or(!self.gpu.is_validating(), |took| took > LONG_FRAME);
        let steps_a_part = if is_split { 1 } else { steps.len().max(1) };
        let parts = steps.len().div_ceil(steps_a_part).max(1);
        let submission = self.recorder.submit_in_parts(parts, |part, commands| {
            if part == 0 {
                commands.reset_queries(&self.queries);
            }
            let all = steps.iter().zip(&barriers).enumerate();
            for (index, (step, barriers)) in all.skip(part * steps_a_part).take(steps_a_part) {
                puffin::profile_scope!("pass", &step.pass.name);
                let recorded = commands.labelled(&step.pass.name, |commands| {
                    commands.measured(&self.queries, index as u32, |commands| {
                        frame.wait(commands, barriers);
                        frame.record(commands, step)
                    })
                });
                recorded.map_err(|error| error.context(format!("pass {}", step.pass.name)))?;
            }
            Ok(())
        })?;
        self.last_took = Some(submission.finished - submission.submitted);

        let passes = self.pass_timings(&steps)?;
        let memory = self.memory(&steps);
        let since_start_ms = |moment: Instant| (moment - started).as_secs_f64() * 1e3;
        let timings = Timings {
            frame_ms: since_start_ms(submission.finished),
            cpu_ms: since_start_ms(submission.submitted),
            gpu_ms: passes.last().and_then(|last| Some(last.start_ms + last.gpu_ms?)),
            passes,
            gpu_bytes: memory.iter().map(|(_, bytes)| bytes).sum(),
            memory,
            transient_bytes: self.transients.memory().iter().map(|(_, bytes)| bytes).sum(),
            counters: Vec::new(),
            draw_calls: steps
                .iter()
                .filter(|step| matches!(step.pass.work, Work::Raster { .. }))
                .count() as u32,
            submitted_ns: submission.submitted_ns,
        };
        Ok(Outcome { timings, read_backs: &self.read_backs })
    }

    fn resolve<'a>(
        &self,
        graph: &'a Graph,
        step: &'a Step,
        uniforms: &mut Vec<u8>,
    ) -> Result<Resolved<'a>> {
        let pass = &graph.passes[step.pass];
        let mut resolved = Resolved { pass, step, pipeline: None, slots: Vec::new() };
        let Some((desc, bindings)) = pass.shaded() else { return Ok(resolved) };
        let pipeline = self.gpu.pipeline(desc)?;
        let mut first_in_binding = 0;
        for slot in &pipeline.slots {
            let index = bindings
                .find(slot)
                .map_err(|error| error.context(format!("pass {}", pass.name)))?;
            let binding = &bindings.0[index];
            let mut place = 0..0;
            if let Source::Uniform(bytes) = &binding.source {
                if slot.offset == 0 {
                    let alignment = self.gpu.limits().uniform_alignment as usize;
                    uniforms.resize(uniforms.len().next_multiple_of(alignment), 0);
                    place.start = uniforms.len() as u64;
                    first_in_binding = resolved.slots.len();
                }
                let end = uniforms.len() + slot.bytes;
                uniforms.extend_from_slice(bytes);
                uniforms.resize(end, 0);
                resolved.slots.get_mut(first_in_binding).map_or(&mut place, |it| &mut it.1).end =
                    end as u64;
            }
            resolved.slots.push((binding, place));
        }
        resolved.pipeline = Some(pipeline);
        Ok(resolved)
    }

    fn prepare_host_side(&mut self, graph: &Graph, passes: u32, uniforms: &[u8]) -> Result<()> {
        if (self.queries.passes, self.queries.wants_statistics)
            != (passes, self.collects_statistics)
        {
            self.queries = Queries::new(&self.gpu, passes, self.collects_statistics)?;
        }
        if self.uniforms.desc.bytes < uniforms.len() as u64 {
            self.uniforms = Buffer::for_upload(&self.gpu, "uniforms", uniforms.len() as u64)?;
        }
        self.uniforms.mapped_mut()[..uniforms.len()].copy_from_slice(uniforms);
        if !self.read_backs.iter().map(|buffer| &buffer.desc.bytes).eq(&graph.read_back_bytes) {
            self.read_backs.clear();
            for &bytes in &graph.read_back_bytes {
                self.read_backs.push(Buffer::for_read_back(&self.gpu, "a read-back", bytes)?);
            }
        }
        Ok(())
    }

    fn pass_timings(&self, steps: &[Resolved<'_>]) -> Result<Vec<PassTiming>> {
        let (spans, statistics) = (self.queries.spans_ms()?, self.queries.statistics()?);
        let timing = |(index, step): (usize, &Resolved<'_>)| {
            let span = spans.as_ref().map(|spans| &spans[index]);
            PassTiming {
                name: step.pass.name.clone(),
                start_ms: span.map_or(0.0, |span| span.start),
                gpu_ms: span.map(|span| span.end - span.start),
                statistics: statistics.as_ref().map(|statistics| statistics[index]),
            }
        };
        Ok(steps.iter().enumerate().map(timing).collect())
    }

    /// The transient blocks, and every uploaded resource that a shader reads.
    fn memory(&self, steps: &[Resolved<'_>]) -> Vec<(String, u64)> {
        let mut memory = self.transients.memory();
        for (binding, _) in steps.iter().flat_map(|step| &step.slots) {
            let part = match &binding.source {
                Source::UploadedImage(image) => (image.name.clone(), image.desc.bytes()),
                Source::UploadedBuffer(buffer) => (buffer.name.clone(), buffer.desc.bytes),
                _ => continue,
            };
            if !memory.contains(&part) {
                memory.push(part);
            }
        }
        memory
    }
}

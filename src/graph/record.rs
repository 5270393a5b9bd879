//! Turns the steps of a plan into commands.

use std::ops::Range;
use std::sync::Arc;

use super::bindings::{Binding, Source};
use super::pass::{Pass, Vertices, Work, Workgroups};
use super::plan::{Barrier, Step};
use super::transients::{Physical, Transients};
use crate::error::Result;
use crate::gpu::{
    Access, Attachment, Buffer, Commands, Descriptor, Draw, Layout, Load, Pipeline, Transition,
};

/// A step, with its pipeline and what goes into each of the pipeline's slots.
pub(super) struct Resolved<'a> {
    pub pass: &'a Pass,
    pub step: &'a Step,
    pub pipeline: Option<Arc<Pipeline>>,
    /// For the first uniform of a binding, the range is the place of all in the frame's uniform buffer.
    pub slots: Vec<(&'a Binding, Range<u64>)>,
}

/// The objects that a frame's commands name.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub transients: &'a Transients,
    pub uniforms: &'a Buffer,
    pub read_backs: &'a [Buffer],
}

impl<'a> Frame<'a> {
    pub fn wait(self, commands: &mut Commands<'a, '_>, barriers: &[Barrier]) {
        let transition = |&Barrier { resource, from, to, layout }| Transition {
            from,
            to,
            image: layout.map(|layout| (self.transients.image(resource), layout)),
        };
        commands.barrier(&barriers.iter().map(transition).collect::<Vec<_>>());
    }

    pub fn record(self, commands: &mut Commands<'a, '_>, step: &'a Resolved<'a>) -> Result<()> {
        if let Some(pipeline) = &step.pipeline {
            let descriptors: Vec<_> =
                step.slots.iter().map(|slot| self.descriptor(step.step, slot)).collect();
            commands.bind(pipeline, &descriptors)?;
        }
        let (image, buffer) = (|id| self.transients.image(id), |id| self.transients.buffer(id));
        match &step.pass.work {
            Work::Raster { targets, depth, vertices, .. } => {
                let attach = |target: &super::Target| Attachment {
                    image: image(target.image.id),
                    load: target.load,
                    layout: step.step.layout_of(target.image.id),
                };
                let draw = match vertices {
                    Vertices::Range(range, instances) => Draw::Vertices(range.clone(), *instances),
                    Vertices::Indirect(counts) => Draw::Indirect(buffer(counts.id)),
                };
                commands.raster(
                    &targets.iter().map(attach).collect::<Vec<_>>(),
                    depth.as_ref().map(|(target, _)| attach(target)),
                    draw,
                );
            }
            Work::Compute { workgroups, .. } => match *workgroups {
                Workgroups::Count(count) => commands.dispatch(count)?,
                Workgroups::Indirect(id, offset) => commands.dispatch_indirect(buffer(id), offset),
            },
            Work::Clear { image: id, color } => {
                commands.raster(
                    &[Attachment {
                        image: image(*id),
                        load: Load::Clear(*color),
                        layout: Layout::ColorTarget,
                    }],
                    None,
                    Draw::Nothing,
                );
            }
            Work::Zero { buffers, bytes } => {
                buffers.iter().for_each(|&id| commands.zero_buffer(buffer(id), *bytes))
            }
            Work::CopyImage { source, target, corner_px } => {
                commands.copy_image(image(*source), image(*target), corner_px.unwrap_or_default())
            }
            Work::ReadBack { source, target } => {
                let target = &self.read_backs[target.0];
                match self.transients.get(*source) {
                    Physical::Image(image) => commands.copy_image_to_buffer(image, target),
                    Physical::Buffer(buffer) => commands.copy_buffer(buffer, target),
                }
                commands.barrier(&[Transition::memory(Access::COPY_TARGET, Access::HOST_READ)]);
            }
        }
        Ok(())
    }

    fn descriptor(
        self,
        step: &Step,
        (binding, place): &(&'a Binding, Range<u64>),
    ) -> Descriptor<'a> {
        let whole = |buffer: &'a Buffer| Descriptor::Buffer(buffer, 0..buffer.desc.bytes);
        match &binding.source {
            Source::Uniform(_) => Descriptor::Buffer(self.uniforms, place.clone()),
            Source::Buffer(id) => whole(self.transients.buffer(*id)),
            Source::UploadedBuffer(buffer) => whole(buffer),
            Source::UploadedImage(image) => {
                Descriptor::Image(image, Layout::Sampled, binding.sampler)
            }
            Source::Image(id) => {
                Descriptor::Image(self.transients.image(*id), step.layout_of(*id), binding.sampler)
            }
        }
    }
}

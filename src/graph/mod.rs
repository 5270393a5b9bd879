//! The frame graph. It knows nothing of maps.
//!
//! Passes declare what they read and write. From that follow barriers, layouts, usage flags, which
//! passes can be culled and which resources can share memory. Each pass gets a debug label, GPU
//! timestamps and a puffin scope. A graph is plain data, built afresh for each frame.

mod bindings;
mod execute;
mod graphviz;
mod pass;
mod plan;
mod record;
mod resource;
mod timings;
mod transients;

#[cfg(test)]
mod tests;

use std::marker::PhantomData;

pub(crate) use bindings::Bindings;
pub(crate) use execute::{Executor, Outcome};
pub(crate) use pass::{ComputePass, RasterPass, Target, Vertices, Workgroups};
pub(crate) use resource::{BufferHandle, ImageHandle, ReadBack};
pub use timings::{Counter, PassTiming, Timings};

use crate::gpu::{BufferDesc, Element, ImageDesc, Program};
use pass::{Pass, Work};
use resource::{Desc, Resource, ResourceId};

#[derive(Default)]
pub(crate) struct Graph {
    /// Starts the names of the passes and resources that are added.
    pub prefix: String,
    resources: Vec<Resource>,
    passes: Vec<Pass>,
    /// Resources whose last contents must be made even though no pass reads them.
    kept: Vec<ResourceId>,
    read_back_bytes: Vec<u64>,
}

impl Graph {
    /// An image that lives within this frame.
    pub fn image(&mut self, name: impl Into<String>, desc: ImageDesc) -> ImageHandle {
        ImageHandle { id: self.add_resource(name.into(), Desc::Image(desc)), desc }
    }

    /// An array that lives within this frame.
    pub fn buffer<T: Element>(&mut self, name: impl Into<String>, len: u64) -> BufferHandle<T> {
        let desc = BufferDesc { bytes: len * size_of::<T>() as u64, texel: T::TEXEL };
        BufferHandle {
            id: self.add_resource(name.into(), Desc::Buffer(desc)),
            element: PhantomData,
        }
    }

    /// Starts a raster pass, which its `draw` adds to the graph.
    pub fn raster(&mut self, name: impl Into<String>, program: Program) -> RasterPass<'_> {
        RasterPass::new(self, name.into(), program)
    }

    /// Starts a compute pass, which its `dispatch` adds to the graph.
    pub fn compute(&mut self, name: impl Into<String>, program: Program) -> ComputePass<'_> {
        ComputePass::new(self, name.into(), program)
    }

    pub fn clear(&mut self, name: impl Into<String>, image: ImageHandle, color: [f32; 4]) {
        self.add_pass(name.into(), Work::Clear { image: image.id, color });
    }

    /// Sets every 32-bit word of the buffers to zero.
    pub fn zero(&mut self, name: impl Into<String>, buffers: &[ResourceId]) {
        self.zero_starts(name, buffers, u64::MAX);
    }

    /// Zeroes the first `bytes` of each buffer, and leaves the rest undefined.
    pub fn zero_starts(&mut self, name: impl Into<String>, buffers: &[ResourceId], bytes: u64) {
        self.add_pass(name.into(), Work::Zero { buffers: buffers.to_vec(), bytes });
    }

    /// A new image with what `source` holds at this point.
    pub fn copy_image(&mut self, name: &str, source: ImageHandle) -> ImageHandle {
        let target = self.image(name, source.desc);
        self.add_pass(
            format!("{name}.copy"),
            Work::CopyImage { source: source.id, target: target.id, corner_px: None },
        );
        target
    }

    /// Copies all of an image into a part of another.
    pub fn paste(
        &mut self,
        name: &str,
        source: ImageHandle,
        target: ImageHandle,
        corner_px: [u32; 2],
    ) {
        let (source, target) = (source.id, target.id);
        self.add_pass(name.into(), Work::CopyImage { source, target, corner_px: Some(corner_px) });
    }

    /// Brings what a resource holds at this point back to the CPU.
    pub fn read_back(&mut self, source: ResourceId) -> ReadBack {
        let Resource { name, desc } = &self.resources[source.0];
        let target = ReadBack(self.read_back_bytes.len());
        self.read_back_bytes.push(match desc {
            Desc::Image(image) => image.level_bytes(0),
            Desc::Buffer(buffer) => buffer.bytes,
        });
        self.add_pass(format!("{name}.read-back"), Work::ReadBack { source, target });
        target
    }

    /// Saves the passes that make this resource from being culled.
    pub fn keep(&mut self, resource: ResourceId) {
        self.kept.push(resource);
    }

    /// Every image that a pass has used so far, with its name.
    pub fn images(&self) -> impl Iterator<Item = (&str, ImageHandle)> {
        let used: Vec<_> =
            self.passes.iter().flat_map(Pass::uses).map(|it| it.resource.0).collect();
        self.resources.iter().enumerate().filter_map(move |(index, resource)| match resource.desc {
            Desc::Image(desc) if used.contains(&index) => {
                Some((resource.name.as_str(), ImageHandle { id: ResourceId(index), desc }))
            }
            _ => None,
        })
    }

    /// A name that comes again is numbered, so that each image can be asked for.
    fn add_resource(&mut self, first_name: String, desc: Desc) -> ResourceId {
        let first_name = self.prefixed(first_name);
        let (mut name, mut number) = (first_name.clone(), 1);
        while self.resources.iter().any(|known| known.name == name) {
            number += 1;
            name = format!("{first_name}-{number}");
        }
        self.resources.push(Resource { name, desc });
        ResourceId(self.resources.len() - 1)
    }

    fn add_pass(&mut self, name: String, work: Work) {
        self.passes.push(Pass { name: self.prefixed(name), work });
    }

    fn prefixed(&self, name: String) -> String {
        if name.starts_with(&self.prefix) { name } else { format!("{}{name}", self.prefix) }
    }
}

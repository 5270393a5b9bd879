//! What a pass gives its shaders, by the names that the GLSL uses.

use std::sync::Arc;

use super::resource::{BufferHandle, ImageHandle, ResourceId};
use crate::error::{Error, Result};
use crate::gpu::{
    Access, Buffer, Element, Image, Sampler, Slot, SlotKind, StructLayout, TypedBuffer,
};

#[derive(Clone)]
pub(crate) enum Source {
    Uniform(Arc<[u8]>),
    Image(ResourceId),
    Buffer(ResourceId),
    /// Uploaded before the frame and only ever read, so it needs no barriers.
    UploadedImage(Arc<Image>),
    UploadedBuffer(Arc<Buffer>),
}

/// Anything that a shader can be given, with the layout of its elements if it is a buffer.
pub(crate) trait Bindable {
    fn source(self) -> (Source, Option<StructLayout>);
}

impl Bindable for ImageHandle {
    fn source(self) -> (Source, Option<StructLayout>) {
        (Source::Image(self.id), None)
    }
}

impl<T: Element> Bindable for BufferHandle<T> {
    fn source(self) -> (Source, Option<StructLayout>) {
        (Source::Buffer(self.id), Some(T::LAYOUT))
    }
}

impl Bindable for &Arc<Image> {
    fn source(self) -> (Source, Option<StructLayout>) {
        (Source::UploadedImage(Arc::clone(self)), None)
    }
}

impl<T: Element> Bindable for &TypedBuffer<T> {
    fn source(self) -> (Source, Option<StructLayout>) {
        (Source::UploadedBuffer(Arc::clone(&self.buffer)), Some(T::LAYOUT))
    }
}

#[derive(Clone)]
pub(super) struct Binding {
    pub name: &'static str,
    pub source: Source,
    pub access: Access,
    pub sampler: Sampler,
    layout: Option<StructLayout>,
}

/// A set of named resources. It may hold more than a shader uses, so that passes can share one.
#[derive(Clone, Default)]
pub(crate) struct Bindings(pub(super) Vec<Binding>);

impl Bindings {
    pub fn uniform<T: Element>(self, name: &'static str, value: &T) -> Self {
        let source = Source::Uniform(bytemuck::bytes_of(value).into());
        self.add(name, (source, Some(T::LAYOUT)), Access::UNIFORM, Sampler::Nearest)
    }

    /// For a uniform block that is one array of this length.
    pub fn uniform_array<T: Element>(self, name: &'static str, values: &[T]) -> Self {
        let source = Source::Uniform(bytemuck::cast_slice(values).into());
        self.add(name, (source, Some(T::LAYOUT)), Access::UNIFORM, Sampler::Nearest)
    }

    /// For `texelFetch` from an image, or `FETCH` from an array of `arrays.glsl`.
    pub fn fetch(self, name: &'static str, resource: impl Bindable) -> Self {
        self.sample(name, resource, Sampler::Nearest)
    }

    pub fn sample(self, name: &'static str, image: impl Bindable, sampler: Sampler) -> Self {
        self.add(name, image.source(), Access::SAMPLED, sampler)
    }

    /// For a `readonly` storage buffer or image.
    #[cfg_attr(not(test), expect(dead_code, reason = "every technique fetches its arrays"))]
    pub fn read(self, name: &'static str, resource: impl Bindable) -> Self {
        self.add(name, resource.source(), Access::STORAGE_READ, Sampler::Nearest)
    }

    /// For a storage buffer or image that is written, and perhaps read.
    pub fn write(self, name: &'static str, resource: impl Bindable) -> Self {
        self.add(name, resource.source(), Access::STORAGE_WRITE, Sampler::Nearest)
    }

    pub fn and(mut self, others: &Self) -> Self {
        self.0.extend_from_slice(&others.0);
        self
    }

    fn add(
        mut self,
        name: &'static str,
        (source, layout): (Source, Option<StructLayout>),
        access: Access,
        sampler: Sampler,
    ) -> Self {
        self.0.push(Binding { name, source, access, sampler, layout });
        self
    }

    /// The index of the binding for a shader's slot, once its kind and layout are found to fit.
    pub(super) fn find(&self, slot: &Slot) -> Result<usize> {
        let name = &slot.name;
        let index = self.0.iter().position(|binding| binding.name == name);
        let index = index.ok_or_else(|| Error::new(format!("nothing is bound to `{name}`")))?;
        let Binding { source, access, layout, .. } = &self.0[index];
        let storage =
            |is_written| if is_written { Access::STORAGE_WRITE } else { Access::STORAGE_READ };
        let fits = match (slot.kind, source) {
            (SlotKind::Uniform, Source::Uniform(_)) => true,
            // `arrays.glsl` may read a fetched array as storage.
            (
                SlotKind::Storage { is_written: false },
                Source::Buffer(_) | Source::UploadedBuffer(_),
            ) if *access == Access::SAMPLED => true,
            (SlotKind::Texels, Source::Buffer(_) | Source::UploadedBuffer(_))
            | (SlotKind::SampledImage, Source::Image(_) | Source::UploadedImage(_)) => {
                *access == Access::SAMPLED
            }
            (SlotKind::Storage { is_written }, Source::Buffer(_))
            | (SlotKind::Storage { is_written: is_written @ false }, Source::UploadedBuffer(_))
            | (SlotKind::StorageImage { is_written }, Source::Image(_)) => {
                *access == storage(is_written)
            }
            _ => false,
        };
        if !fits {
            let kind = slot.kind;
            return Err(Error::new(format!(
                "`{name}` is {kind:?} in the shader, but bound as {access:?}"
            )));
        }
        if let (Some(ours), Some(theirs)) = (layout, &slot.layout) {
            ours.check(theirs)
                .map_err(|difference| Error::new(format!("`{name}`: {difference}")))?;
        }
        Ok(index)
    }
}

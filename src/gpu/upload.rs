//! Read-only buffers and images, filled once through a staging buffer.

use std::marker::PhantomData;
use std::sync::Arc;

use gpu_allocator::MemoryLocation;

use super::{
    Access, Buffer, BufferDesc, Element, Gpu, Image, ImageDesc, Layout, Memory, Recorder,
    Transition,
};
use crate::error::Result;

const IN_SHADERS: Access = Access::IN_GRAPHICS.union(Access::IN_COMPUTE);

/// A read-only array of `T` in device memory.
pub(crate) struct TypedBuffer<T> {
    pub buffer: Arc<Buffer>,
    element: PhantomData<T>,
}

impl Gpu {
    /// Shaders read the result as texels if `T` has a texel format, and else as storage.
    pub(crate) fn upload_buffer<T: Element>(
        &self,
        name: &str,
        items: &[T],
    ) -> Result<TypedBuffer<T>> {
        puffin::profile_function!(name);
        let reads = if T::TEXEL.is_some() { Access::SAMPLED } else { Access::STORAGE_READ };
        let desc = BufferDesc { bytes: size_of_val(items) as u64, texel: T::TEXEL };
        let uses = reads | Access::COPY_TARGET;
        let buffer = Buffer::placed(self, name, desc, uses, MemoryLocation::GpuOnly)?;
        let staging = self.stage(bytemuck::cast_slice(items))?;
        Recorder::new(self)?.submit(|commands| {
            commands.copy_buffer(&staging, &buffer);
            commands.barrier(&[Transition::memory(Access::COPY_TARGET, reads | IN_SHADERS)]);
            Ok(())
        })?;
        Ok(TypedBuffer { buffer: Arc::new(buffer), element: PhantomData })
    }

    /// `texels` holds the mip levels from the largest, each with all its layers.
    pub(crate) fn upload_image(
        &self,
        name: &str,
        desc: ImageDesc,
        texels: &[u8],
    ) -> Result<Arc<Image>> {
        puffin::profile_function!(name);
        assert_eq!(desc.bytes(), texels.len() as u64, "the texels of {name} fill it");
        let mut image = Image::unbound(self, name, desc, Access::SAMPLED | Access::COPY_TARGET)?;
        image.bind(Memory::new(self, name, image.requirements())?)?;
        let staging = self.stage(texels)?;
        let step = |from, layout, to| [Transition { from, to, image: Some((&image, layout)) }];
        Recorder::new(self)?.submit(|commands| {
            let (copied, sampled) = (Access::COPY_TARGET, Access::SAMPLED | IN_SHADERS);
            commands.barrier(&step(Access::empty(), Layout::Undefined, copied));
            commands.copy_buffer_to_image(&staging, &image);
            commands.barrier(&step(copied, Layout::CopyTarget, sampled));
            Ok(())
        })?;
        Ok(Arc::new(image))
    }

    fn stage(&self, bytes: &[u8]) -> Result<Buffer> {
        let mut staging = Buffer::for_upload(self, "staging", bytes.len() as u64)?;
        // An empty buffer has one element all the same.
        let (filled, rest) = staging.mapped_mut().split_at_mut(bytes.len());
        filled.copy_from_slice(bytes);
        rest.fill(0);
        Ok(staging)
    }
}

//! Buffers.

use std::sync::Arc;

use ash::vk;
use gpu_allocator::MemoryLocation;

use super::device::Device;
use super::{Access, Feature, Format, Gpu, Memory, OrFail, Requirements};
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BufferDesc {
    pub bytes: u64,
    /// How shaders see it when they fetch from it as texels.
    pub texel: Option<Format>,
}

pub(crate) struct Buffer {
    pub(super) raw: vk::Buffer,
    /// Null unless the buffer is read as texels.
    pub(super) view: vk::BufferView,
    pub name: String,
    pub desc: BufferDesc,
    uses: Access,
    memory: Option<Arc<Memory>>,
    device: Arc<Device>,
}

impl Buffer {
    /// A buffer with no memory yet. It must be given some by [`Self::bind`] before use.
    pub fn unbound(gpu: &Gpu, name: &str, desc: BufferDesc, uses: Access) -> Result<Self> {
        // See `arrays.glsl`.
        let uses = if uses.contains(Access::SAMPLED) && !gpu.has(Feature::LargeTexelBuffers) {
            uses.difference(Access::SAMPLED) | Access::STORAGE_READ
        } else {
            uses
        };
        let limits = gpu.limits();
        let mut most_bytes = u64::MAX;
        if uses.intersects(Access::STORAGE_READ | Access::STORAGE_WRITE) {
            most_bytes = limits.storage_buffer_bytes;
        }
        if let Some(texel) = desc.texel.filter(|_| uses.contains(Access::SAMPLED)) {
            most_bytes = most_bytes.min(limits.texel_buffer_elements * texel.texel_bytes());
        }
        if desc.bytes > most_bytes {
            return Err(Error::unsupported(format!(
                "{name} needs {} bytes, and this device's shaders can address {most_bytes}",
                desc.bytes
            )));
        }
        // Vulkan has no empty buffers; this is the size of the largest texel.
        let desc = BufferDesc { bytes: if desc.bytes == 0 { 16 } else { desc.bytes }, ..desc };
        let info = vk::BufferCreateInfo::default().size(desc.bytes).usage(uses.buffer_usage());
        // SAFETY: the size is not zero, and the flags need no feature.
        let raw =
            unsafe { gpu.device.raw.create_buffer(&info, None) }.or_fail("create a buffer")?;
        gpu.device.name(raw, name);
        let device = Arc::clone(&gpu.device);
        Ok(Self {
            raw,
            view: vk::BufferView::null(),
            name: name.to_owned(),
            desc,
            uses,
            memory: None,
            device,
        })
    }

    /// A buffer that the CPU fills for shaders to read as storage.
    pub(super) fn for_streaming(gpu: &Gpu, name: &str, bytes: u64) -> Result<Self> {
        let desc = BufferDesc { bytes, texel: None };
        Self::placed(gpu, name, desc, Access::STORAGE_READ, MemoryLocation::CpuToGpu)
    }

    /// A buffer that the CPU fills for the GPU.
    pub fn for_upload(gpu: &Gpu, name: &str, bytes: u64) -> Result<Self> {
        let uses = Access::COPY_SOURCE | Access::UNIFORM;
        Self::placed(gpu, name, BufferDesc { bytes, texel: None }, uses, MemoryLocation::CpuToGpu)
    }

    /// A buffer that the GPU fills for the CPU.
    pub fn for_read_back(gpu: &Gpu, name: &str, bytes: u64) -> Result<Self> {
        let desc = BufferDesc { bytes, texel: None };
        Self::placed(gpu, name, desc, Access::COPY_TARGET, MemoryLocation::GpuToCpu)
    }

    pub(super) fn placed(
        gpu: &Gpu,
        name: &str,
        desc: BufferDesc,
        uses: Access,
        location: MemoryLocation,
    ) -> Result<Self> {
        let mut buffer = Self::unbound(gpu, name, desc, uses)?;
        buffer.bind(Memory::at(gpu, name, buffer.requirements(), location)?)?;
        Ok(buffer)
    }

    pub fn requirements(&self) -> Requirements {
        // SAFETY: the buffer is live.
        Requirements::new(unsafe { self.device.raw.get_buffer_memory_requirements(self.raw) }, true)
    }

    pub fn bind(&mut self, memory: Arc<Memory>) -> Result<()> {
        assert!(self.memory.is_none(), "a buffer is bound once");
        let (raw, offset) = memory.place(self.requirements());
        // SAFETY: the buffer is unbound, and keeps the memory alive from here on.
        unsafe { self.device.raw.bind_buffer_memory(self.raw, raw, offset) }
            .or_fail("bind a buffer")?;
        self.memory = Some(memory);
        if let Some(texel) = self.desc.texel.filter(|_| self.uses.contains(Access::SAMPLED)) {
            let info = vk::BufferViewCreateInfo::default()
                .buffer(self.raw)
                .format(texel.raw())
                .range(vk::WHOLE_SIZE);
            // SAFETY: the buffer is bound, has texel usage and is within the limit.
            let view = unsafe { self.device.raw.create_buffer_view(&info, None) };
            self.view = view.or_fail("view a buffer")?;
        }
        Ok(())
    }

    /// The contents of a buffer from [`Self::for_read_back`].
    pub fn mapped(&self) -> &[u8] {
        let mapped = self.memory.as_ref().and_then(|memory| memory.allocation.mapped_slice());
        &mapped.expect("a read-back buffer is mapped")[..self.desc.bytes as usize]
    }

    /// The contents of a buffer from [`Self::for_upload`].
    pub fn mapped_mut(&mut self) -> &mut [u8] {
        let memory = self.memory.as_mut().and_then(Arc::get_mut);
        let mapped = memory.and_then(|memory| memory.allocation.mapped_slice_mut());
        &mut mapped.expect("an upload buffer is mapped")[..self.desc.bytes as usize]
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        // SAFETY: submissions borrow what they use until they finish. A null view is allowed.
        unsafe {
            self.device.raw.destroy_buffer_view(self.view, None);
            self.device.raw.destroy_buffer(self.raw, None);
        }
    }
}

//! Device memory, which several resources may share.

use std::sync::{Arc, PoisonError};

use ash::vk;
use gpu_allocator::vulkan::{Allocation, AllocationCreateDesc, AllocationScheme};
use gpu_allocator::{AllocationError, MemoryLocation};

use super::Gpu;
use super::device::Device;
use super::status::out_of_memory;
use crate::error::{Error, Result};

/// Fills new memory under validation. A software driver gives zeros where a GPU gives anything, and
/// this shows up whatever relies on them: it is NaN as a float, and the largest count or index.
const POISON: u8 = 0xff;

/// What a resource asks of the memory under it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Requirements {
    pub bytes: u64,
    pub alignment: u64,
    pub memory_types: u32,
    pub is_buffer: bool,
}

impl Requirements {
    pub(super) fn new(raw: vk::MemoryRequirements, is_buffer: bool) -> Self {
        Self {
            bytes: raw.size,
            alignment: raw.alignment,
            memory_types: raw.memory_type_bits,
            is_buffer,
        }
    }

    /// Memory that suits both, if there is such.
    pub fn merge(self, other: Self) -> Option<Self> {
        let memory_types = self.memory_types & other.memory_types;
        (memory_types != 0 && self.is_buffer == other.is_buffer).then(|| Self {
            bytes: self.bytes.max(other.bytes),
            alignment: self.alignment.max(other.alignment),
            memory_types,
            ..self
        })
    }
}

pub(crate) struct Memory {
    pub(super) allocation: Allocation,
    device: Arc<Device>,
}

impl Memory {
    /// Memory that only the GPU touches.
    pub fn new(gpu: &Gpu, name: &str, needs: Requirements) -> Result<Arc<Self>> {
        Self::at(gpu, name, needs, MemoryLocation::GpuOnly)
    }

    pub(super) fn at(
        gpu: &Gpu,
        name: &str,
        needs: Requirements,
        location: MemoryLocation,
    ) -> Result<Arc<Self>> {
        let desc = AllocationCreateDesc {
            name,
            requirements: vk::MemoryRequirements {
                size: needs.bytes,
                alignment: needs.alignment,
                memory_type_bits: needs.memory_types,
            },
            location,
            linear: needs.is_buffer,
            allocation_scheme: AllocationScheme::GpuAllocatorManaged,
        };
        let allocated = {
            let mut allocator = gpu.device.allocator.lock().unwrap_or_else(PoisonError::into_inner);
            allocator.as_mut().expect("an open device has its allocator").allocate(&desc)
        };
        let doing = || format!("hold {name} ({} MiB)", needs.bytes.div_ceil(1 << 20));
        let mut allocation = allocated.map_err(|cause| match cause {
            AllocationError::OutOfMemory => out_of_memory("the device", &doing()),
            cause => Error::unsupported(format!("the device cannot {}: {cause}", doing())),
        })?;
        if let Some(bytes) = allocation.mapped_slice_mut().filter(|_| gpu.is_validating()) {
            bytes.fill(POISON);
        }
        Ok(Arc::new(Self { allocation, device: Arc::clone(&gpu.device) }))
    }

    pub fn bytes(&self) -> u64 {
        self.allocation.size()
    }

    /// Where to bind a resource with these needs.
    pub(super) fn place(&self, needs: Requirements) -> (vk::DeviceMemory, u64) {
        let offset = self.allocation.offset();
        assert!(needs.bytes <= self.bytes() && offset.is_multiple_of(needs.alignment));
        // SAFETY: the handle is only bound to, within this allocation, as just checked.
        (unsafe { self.allocation.memory() }, offset)
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        let mut allocator = self.device.allocator.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(allocator) = allocator.as_mut() {
            // Freeing fails only for an allocation that is not this allocator's.
            let _ = allocator.free(std::mem::take(&mut self.allocation));
        }
    }
}

//! Device memory, which several resources may share.

use std::sync::{Arc, PoisonError};

use ash::vk;
use gpu_allocator::MemoryLocation;
use gpu_allocator::vulkan::{Allocation, AllocationCreateDesc, AllocationScheme};

use super::Gpu;
use super::device::Device;
use crate::error::{Error, Result};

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
        let mut allocator = gpu.device.allocator.lock().unwrap_or_else(PoisonError::into_inner);
        let allocator = allocator.as_mut().expect("an open device has its allocator");
        let allocation = allocator.allocate(&desc).map_err(|cause| {
            let mib = needs.bytes.div_ceil(1 << 20);
            Error::unsupported(format!("the device has no room for {name} ({mib} MiB): {cause}"))
        })?;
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

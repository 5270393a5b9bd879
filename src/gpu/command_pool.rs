//! Command buffers that are recorded again and again.

use std::sync::{Arc, PoisonError};

use ash::vk;

use super::OrFail;
use super::device::Device;
use crate::error::Result;

/// It goes back to [`Device::spare_pools`] when it is dropped, by when its commands must have
/// finished.
pub(super) struct CommandPool {
    raw: vk::CommandPool,
    pub buffers: Vec<vk::CommandBuffer>,
    device: Arc<Device>,
}

impl CommandPool {
    pub fn new(device: &Arc<Device>) -> Result<Self> {
        let spare = device.spare_pools.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let (raw, buffers) = match spare {
            Some(spare) => spare,
            None => {
                let info = vk::CommandPoolCreateInfo::default()
                    .flags(vk::CommandPoolCreateFlags::TRANSIENT)
                    .queue_family_index(device.adapter.queue_family);
                // SAFETY: the family is the queue's, and the device destroys the pool in the end.
                let raw = unsafe { device.raw.create_command_pool(&info, None) };
                (raw.or_fail("create a command pool")?, Vec::new())
            }
        };
        Ok(Self { raw, buffers, device: Arc::clone(device) })
    }

    /// Leaves at least `count` empty buffers.
    ///
    /// # Safety
    /// None of its buffers may be in flight.
    pub unsafe fn reset(&mut self, count: usize) -> Result<()> {
        let device = &self.device.raw;
        // SAFETY: nothing is in flight, and `&mut self` keeps other threads out.
        unsafe {
            device.reset_command_pool(self.raw, Default::default()).or_fail("reset commands")?;
            if count > self.buffers.len() {
                let more = vk::CommandBufferAllocateInfo::default()
                    .command_pool(self.raw)
                    .command_buffer_count((count - self.buffers.len()) as u32);
                let more = device.allocate_command_buffers(&more).or_fail("allocate commands")?;
                self.buffers.extend(more);
            }
        }
        Ok(())
    }
}

impl Drop for CommandPool {
    fn drop(&mut self) {
        let release = vk::CommandPoolResetFlags::RELEASE_RESOURCES;
        // SAFETY: its owner has waited for it. The next one resets it again, and reports a failure.
        let _ = unsafe { self.device.raw.reset_command_pool(self.raw, release) };
        let spare = (self.raw, std::mem::take(&mut self.buffers));
        self.device.spare_pools.lock().unwrap_or_else(PoisonError::into_inner).push(spare);
    }
}

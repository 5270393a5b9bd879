//! Recording a command buffer, submitting it and waiting for it.

use std::sync::{Arc, PoisonError};
use std::time::Instant;

use ash::vk;

use super::descriptors::DescriptorPools;
use super::device::Device;
use super::{Commands, Gpu, OrFail};
use crate::error::Result;

/// When a submission went to the GPU and came back.
pub(crate) struct Submission {
    pub submitted: Instant,
    /// The same moment on puffin's clock.
    pub submitted_ns: i64,
    pub finished: Instant,
}

/// A command buffer, with what it needs, for use again and again.
pub(crate) struct Recorder {
    pool: vk::CommandPool,
    buffer: vk::CommandBuffer,
    fence: vk::Fence,
    descriptors: DescriptorPools,
    device: Arc<Device>,
}

impl Recorder {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let mut recorder = Self {
            pool: vk::CommandPool::null(),
            buffer: vk::CommandBuffer::null(),
            fence: vk::Fence::null(),
            descriptors: DescriptorPools::new(&gpu.device),
            device: Arc::clone(&gpu.device),
        };
        let device = &gpu.device.raw;
        let pool = vk::CommandPoolCreateInfo::default()
            .flags(vk::CommandPoolCreateFlags::TRANSIENT)
            .queue_family_index(gpu.device.adapter.queue_family);
        // SAFETY: the family is the queue's, and `drop` frees whatever is made here.
        unsafe {
            recorder.pool =
                device.create_command_pool(&pool, None).or_fail("create a command pool")?;
            let buffer = vk::CommandBufferAllocateInfo::default()
                .command_pool(recorder.pool)
                .command_buffer_count(1);
            recorder.buffer =
                device.allocate_command_buffers(&buffer).or_fail("allocate commands")?[0];
            recorder.fence =
                device.create_fence(&Default::default(), None).or_fail("create a fence")?;
        }
        Ok(recorder)
    }

    /// Runs what `record` records, and returns when the GPU has finished. All that the commands
    /// use is borrowed for `'a`, so it is alive until then.
    pub fn submit<'a>(
        &mut self,
        record: impl FnOnce(&mut Commands<'a, '_>) -> Result<()>,
    ) -> Result<Submission> {
        let device = &self.device.raw;
        self.descriptors.reset()?;
        let once = vk::CommandBufferBeginInfo::default()
            .flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        // SAFETY: the last submission was waited for, and `&mut self` keeps other threads out.
        unsafe {
            device.reset_command_pool(self.pool, Default::default()).or_fail("reset commands")?;
            device.reset_fences(&[self.fence]).or_fail("reset a fence")?;
            device.begin_command_buffer(self.buffer, &once).or_fail("begin commands")?;
        }
        record(&mut Commands::new(&self.device, self.buffer, &mut self.descriptors))?;
        // SAFETY: the buffer is recording, and `Commands` closes all that it opens.
        unsafe { device.end_command_buffer(self.buffer) }.or_fail("end commands")?;
        // Commands that validation has objected to may crash the driver.
        self.device.instance.messages.check()?;

        puffin::profile_scope!("wait for the GPU");
        let (submitted, submitted_ns) = (Instant::now(), puffin::now_ns());
        let buffers = [vk::CommandBufferSubmitInfo::default().command_buffer(self.buffer)];
        let submit = vk::SubmitInfo2::default().command_buffer_infos(&buffers);
        let queue = self.device.queue.lock().unwrap_or_else(PoisonError::into_inner);
        // SAFETY: the queue is locked, the buffer is complete and the fence is reset.
        unsafe { device.queue_submit2(*queue, &[submit], self.fence) }
            .or_fail("submit commands")?;
        drop(queue);
        // SAFETY: the fence was just submitted.
        unsafe { device.wait_for_fences(&[self.fence], true, u64::MAX) }
            .or_fail("finish a frame")?;
        let finished = Instant::now();
        self.device.instance.messages.check()?;
        Ok(Submission { submitted, submitted_ns, finished })
    }
}

impl Drop for Recorder {
    fn drop(&mut self) {
        // SAFETY: every submission was waited for. Null handles are allowed.
        unsafe {
            self.device.raw.destroy_fence(self.fence, None);
            self.device.raw.destroy_command_pool(self.pool, None);
        }
    }
}

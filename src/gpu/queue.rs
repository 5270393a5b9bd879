//! Recording commands, submitting them and waiting for them.

use std::sync::{Arc, PoisonError};
use std::time::Instant;

use ash::vk;

use super::command_pool::CommandPool;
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

/// Command buffers, with what they need, for use again and again.
pub(crate) struct Recorder {
    pool: CommandPool,
    fence: vk::Fence,
    descriptors: DescriptorPools,
    device: Arc<Device>,
}

impl Recorder {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let pool = CommandPool::new(&gpu.device)?;
        // SAFETY: `drop` destroys it.
        let fence = unsafe { gpu.device.raw.create_fence(&Default::default(), None) };
        Ok(Self {
            pool,
            fence: fence.or_fail("create a fence")?,
            descriptors: DescriptorPools::new(&gpu.device),
            device: Arc::clone(&gpu.device),
        })
    }

    /// Runs what `record` records, and returns when the GPU has finished. All that the commands
    /// use is borrowed for `'a`, so it is alive until then.
    pub fn submit<'a>(
        &mut self,
        mut record: impl FnMut(&mut Commands<'a, '_>) -> Result<()>,
    ) -> Result<Submission> {
        self.submit_in_parts(1, |_, commands| record(commands))
    }

    /// The same in at least one part, each of which a watchdog of the system times by itself.
    /// Barriers reach from one part to the next.
    pub fn submit_in_parts<'a>(
        &mut self,
        count: usize,
        mut record: impl FnMut(usize, &mut Commands<'a, '_>) -> Result<()>,
    ) -> Result<Submission> {
        self.reset(count)?;
        let (device, parts) = (&self.device.raw, &self.pool.buffers[..count]);
        let once = vk::CommandBufferBeginInfo::default()
            .flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        for (part, &buffer) in parts.iter().enumerate() {
            // SAFETY: the buffer is reset, and `&mut self` keeps other threads out.
            unsafe { device.begin_command_buffer(buffer, &once) }.or_fail("begin commands")?;
            record(part, &mut Commands::new(&self.device, buffer, &mut self.descriptors))?;
            // SAFETY: the buffer is recording, and `Commands` closes all that it opens.
            unsafe { device.end_command_buffer(buffer) }.or_fail("end commands")?;
        }
        // Commands that validation has objected to may crash the driver.
        self.device.instance.messages.check()?;

        puffin::profile_scope!("wait for the GPU");
        let (submitted, submitted_ns) = (Instant::now(), puffin::now_ns());
        // What was submitted before a failure still uses its resources.
        self.run(parts).inspect_err(|_| self.device.wait_until_idle())?;
        let finished = Instant::now();
        self.device.instance.messages.check()?;
        Ok(Submission { submitted, submitted_ns, finished })
    }

    /// Leaves at least `count` empty buffers.
    fn reset(&mut self, count: usize) -> Result<()> {
        self.descriptors.reset()?;
        // SAFETY: the last submission was waited for, and `&mut self` keeps other threads out.
        unsafe {
            self.pool.reset(count)?;
            self.device.raw.reset_fences(&[self.fence]).or_fail("reset a fence")
        }
    }

    fn run(&self, parts: &[vk::CommandBuffer]) -> Result<()> {
        let device = &self.device.raw;
        let queue = self.device.queue.lock().unwrap_or_else(PoisonError::into_inner);
        for (part, &buffer) in parts.iter().enumerate() {
            let buffers = [vk::CommandBufferSubmitInfo::default().command_buffer(buffer)];
            let submit = vk::SubmitInfo2::default().command_buffer_infos(&buffers);
            // A fence also waits for all that was submitted before.
            let fence = if part + 1 == parts.len() { self.fence } else { vk::Fence::null() };
            // SAFETY: the queue is locked, the buffer is complete and the fence is reset.
            unsafe { device.queue_submit2(*queue, &[submit], fence) }.or_fail("submit commands")?;
        }
        drop(queue);
        // SAFETY: the fence was just submitted.
        unsafe { device.wait_for_fences(&[self.fence], true, u64::MAX) }.or_fail("finish a frame")
    }
}

impl Drop for Recorder {
    fn drop(&mut self) {
        // SAFETY: every submission was waited for.
        unsafe { self.device.raw.destroy_fence(self.fence, None) };
    }
}

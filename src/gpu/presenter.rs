//! Drawing textured triangles into a window, with frames in flight.

use std::ops::Range;
use std::sync::{Arc, PoisonError};

use ash::prelude::VkResult;
use ash::vk;
use winit::raw_window_handle::HasDisplayHandle;
use winit::window::Window;

use super::command_pool::CommandPool;
use super::descriptors::DescriptorPools;
use super::device::Device;
use super::swapchain::{Surface, Swapchain, Target, WHOLE};
use super::{
    Blend, Buffer, Commands, Descriptor, Gpu, GpuOptions, Image, Layout, OrFail, PipelineDesc,
    Program, Sampler, Topology,
};
use crate::error::{Error, Result};

const FRAMES_IN_FLIGHT: usize = 2;
/// A hidden window may give no image for as long as it stays so.
const PATIENCE_NS: u64 = 500_000_000;

/// As in `window.vert`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Vertex {
    pub place: [f32; 2],
    pub uv: [f32; 2],
    /// sRGB, premultiplied.
    pub color: [u8; 4],
}

/// Triangles with one texture.
pub(crate) struct Batch {
    pub vertices: Range<u32>,
    pub texture: Arc<Image>,
    /// The least and the greatest corner of where they may draw.
    pub clip_px: [[u32; 2]; 2],
}

/// A window's own device. Frames that another one draws then never hold it up.
pub(crate) struct Presenter {
    swapchain: Option<Swapchain>,
    surface: Option<Arc<Surface>>,
    /// That of the window when the swapchain was made.
    size_px: [u32; 2],
    frames: Vec<Frame>,
    window: Arc<Window>,
    pub gpu: Gpu,
}

/// All that a frame uses, until its fence says that it is done.
struct Frame {
    /// Its first buffer is used.
    pool: CommandPool,
    fence: vk::Fence,
    is_in_flight: bool,
    acquired: vk::Semaphore,
    descriptors: DescriptorPools,
    vertices: Buffer,
    batches: Vec<Batch>,
    device: Arc<Device>,
}

impl Presenter {
    pub fn new(options: &GpuOptions, window: &Arc<Window>) -> Result<Self> {
        let display = window.display_handle().map_err(Error::new)?.as_raw();
        let extensions =
            ash_window::enumerate_required_extensions(display).or_fail("support this display")?;
        let gpu = Gpu::open(&GpuOptions { shaders: None, ..options.clone() }, extensions)?;
        let frames = (0..FRAMES_IN_FLIGHT).map(|_| Frame::new(&gpu)).collect::<Result<_>>()?;
        let surface = Some(Arc::new(Surface::new(&gpu.device, window)?));
        Ok(Self {
            swapchain: None,
            surface,
            size_px: [0; 2],
            frames,
            window: Arc::clone(window),
            gpu,
        })
    }

    /// False if the swapchain or the surface went out of date, and the frame should be drawn again.
    pub fn present(&mut self, vertices: &[Vertex], batches: Vec<Batch>) -> Result<bool> {
        puffin::profile_function!();
        // Wayland never reports a resize as out of date.
        let size_px: [u32; 2] = self.window.inner_size().into();
        if std::mem::replace(&mut self.size_px, size_px) != size_px {
            self.swapchain = None;
        }
        let status = self.draw(vertices, batches)?;
        self.gpu.device.instance.messages.check()?;
        match status {
            Ok(false) | Err(vk::Result::TIMEOUT | vk::Result::NOT_READY) => return Ok(true),
            Ok(true) | Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => self.swapchain = None,
            Err(vk::Result::ERROR_SURFACE_LOST_KHR) => {
                (self.swapchain, self.surface) = (None, None)
            }
            failure => _ = failure.or_fail("draw into the window")?,
        }
        Ok(false)
    }

    /// The inner result is the swapchain's, and says whether it has become suboptimal.
    fn draw(&mut self, vertices: &[Vertex], batches: Vec<Batch>) -> Result<VkResult<bool>> {
        let surface = match &self.surface {
            Some(surface) => surface,
            None => self.surface.insert(Arc::new(Surface::new(&self.gpu.device, &self.window)?)),
        };
        if self.swapchain.is_none() {
            match Swapchain::new(surface, self.size_px) {
                Ok(swapchain) => self.swapchain = swapchain,
                Err(status) => return Ok(Err(status)),
            }
        }
        let Some(swapchain) = &self.swapchain else { return Ok(Ok(false)) };
        self.frames.rotate_left(1);
        let frame = &mut self.frames[0];
        frame.fill(&self.gpu, bytemuck::cast_slice(vertices), batches)?;
        // SAFETY: the semaphore's last wait has finished, with the frame that it belongs to.
        let acquired = unsafe {
            swapchain.calls.acquire_next_image(
                swapchain.raw,
                PATIENCE_NS,
                frame.acquired,
                vk::Fence::null(),
            )
        };
        let index = match acquired {
            Ok((index, _)) => index,
            Err(status) => return Ok(Err(status)),
        };
        let target = &swapchain.targets[index as usize];
        frame.record(&self.gpu, swapchain, target)?;
        let semaphore_of = |semaphore| {
            [vk::SemaphoreSubmitInfo::default()
                .semaphore(semaphore)
                .stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS)]
        };
        let (waits, signals) = (semaphore_of(frame.acquired), semaphore_of(target.drawn));
        let buffers =
            [vk::CommandBufferSubmitInfo::default().command_buffer(frame.pool.buffers[0])];
        let submit = vk::SubmitInfo2::default()
            .wait_semaphore_infos(&waits)
            .command_buffer_infos(&buffers)
            .signal_semaphore_infos(&signals);
        let (drawn, swapchains, indices) = ([target.drawn], [swapchain.raw], [index]);
        let info = vk::PresentInfoKHR::default()
            .wait_semaphores(&drawn)
            .swapchains(&swapchains)
            .image_indices(&indices);
        let device = &self.gpu.device;
        let queue = device.queue.lock().unwrap_or_else(PoisonError::into_inner);
        // SAFETY: the queue is locked, the fence is reset, and the frame owns all that it uses.
        unsafe { device.raw.queue_submit2(*queue, &[submit], frame.fence) }
            .or_fail("submit a frame")?;
        frame.is_in_flight = true;
        self.window.pre_present_notify();
        // SAFETY: the image was acquired, and the submission signals the semaphore.
        Ok(unsafe { swapchain.calls.queue_present(*queue, &info) })
    }

    /// Fails if validation has reported anything, leaks included.
    pub fn close(self) -> Result<()> {
        let gpu = self.gpu.clone();
        drop(self);
        gpu.close()
    }
}

impl Frame {
    fn new(gpu: &Gpu) -> Result<Self> {
        let mut frame = Self {
            pool: CommandPool::new(&gpu.device)?,
            fence: vk::Fence::null(),
            is_in_flight: false,
            acquired: vk::Semaphore::null(),
            descriptors: DescriptorPools::new(&gpu.device),
            vertices: Buffer::for_streaming(gpu, "window.vertices", 1 << 20)?,
            batches: Vec::new(),
            device: Arc::clone(&gpu.device),
        };
        let device = &gpu.device.raw;
        // SAFETY: `drop` frees whatever is made here.
        unsafe {
            frame.fence =
                device.create_fence(&Default::default(), None).or_fail("create a fence")?;
            frame.acquired =
                device.create_semaphore(&Default::default(), None).or_fail("create a semaphore")?;
        }
        Ok(frame)
    }

    /// Waits for the frame that last used it.
    fn fill(&mut self, gpu: &Gpu, vertices: &[u8], batches: Vec<Batch>) -> Result<()> {
        let device = &self.device.raw;
        if std::mem::take(&mut self.is_in_flight) {
            // SAFETY: the fence was submitted, and nothing uses it once it is signalled.
            unsafe {
                device.wait_for_fences(&[self.fence], true, u64::MAX).or_fail("finish a frame")?;
                device.reset_fences(&[self.fence]).or_fail("reset a fence")?;
            }
        }
        // SAFETY: nothing is in flight now.
        unsafe { self.pool.reset(1) }?;
        self.descriptors.reset()?;
        if self.vertices.desc.bytes < vertices.len() as u64 {
            self.vertices =
                Buffer::for_streaming(gpu, "window.vertices", 2 * vertices.len() as u64)?;
        }
        self.vertices.mapped_mut()[..vertices.len()].copy_from_slice(vertices);
        self.batches = batches;
        Ok(())
    }

    fn record(&mut self, gpu: &Gpu, swapchain: &Swapchain, target: &Target) -> Result<()> {
        let pipeline = gpu.pipeline(&PipelineDesc::Raster {
            program: Program::new(&["window.vert", "window.frag"]),
            topology: Topology::Triangles,
            targets: vec![(swapchain.format, Blend::Over)],
            depth: None,
        })?;
        let (device, buffer, extent) = (&self.device.raw, self.pool.buffers[0], swapchain.extent);
        let (output, drawn_into) = (
            vk::PipelineStageFlags2::COLOR_ATTACHMENT_OUTPUT,
            vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL,
        );
        let access =
            vk::AccessFlags2::COLOR_ATTACHMENT_READ | vk::AccessFlags2::COLOR_ATTACHMENT_WRITE;
        let barrier = vk::ImageMemoryBarrier2::default()
            .image(target.image)
            .subresource_range(WHOLE)
            .src_stage_mask(output);
        let before =
            [barrier.dst_stage_mask(output).dst_access_mask(access).new_layout(drawn_into)];
        let after =
            barrier.src_access_mask(access).dst_stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS);
        let after = [after.old_layout(drawn_into).new_layout(vk::ImageLayout::PRESENT_SRC_KHR)];
        let colors = [vk::RenderingAttachmentInfo::default()
            .image_view(target.view)
            .image_layout(drawn_into)
            .load_op(vk::AttachmentLoadOp::CLEAR)
            .store_op(vk::AttachmentStoreOp::STORE)
            .clear_value(vk::ClearValue {
                color: vk::ClearColorValue { float32: [0.94, 0.93, 0.9, 1.0] },
            })];
        let info = vk::RenderingInfo::default()
            .render_area(extent.into())
            .layer_count(1)
            .color_attachments(&colors);
        let viewport = vk::Viewport::default()
            .width(extent.width as f32)
            .height(extent.height as f32)
            .max_depth(1.0);
        // SAFETY: the buffer is reset. The device keeps the pipeline, and this frame all else, until it is done.
        unsafe {
            device.begin_command_buffer(buffer, &Default::default()).or_fail("begin commands")?;
            device.cmd_pipeline_barrier2(
                buffer,
                &vk::DependencyInfo::default().image_memory_barriers(&before),
            );
            device.cmd_begin_rendering(buffer, &info);
            device.cmd_set_viewport(buffer, 0, &[viewport]);
            let mut commands = Commands::new(&self.device, buffer, &mut self.descriptors);
            for Batch { vertices, texture, clip_px } in &self.batches {
                let [low, high] = clip_px.map(|[x, y]| [x.min(extent.width), y.min(extent.height)]);
                let offset = vk::Offset2D { x: low[0] as i32, y: low[1] as i32 };
                let [width, height] = [0, 1].map(|axis| high[axis].saturating_sub(low[axis]));
                let descriptors = [
                    Descriptor::Buffer(&self.vertices, 0..self.vertices.desc.bytes),
                    Descriptor::Image(texture, Layout::Sampled, Sampler::Linear),
                ];
                commands.bind(&pipeline, &descriptors)?;
                device.cmd_set_scissor(
                    buffer,
                    0,
                    &[vk::Rect2D { offset, extent: vk::Extent2D { width, height } }],
                );
                device.cmd_draw(buffer, vertices.len() as u32, 1, vertices.start, 0);
            }
            device.cmd_end_rendering(buffer);
            device.cmd_pipeline_barrier2(
                buffer,
                &vk::DependencyInfo::default().image_memory_barriers(&after),
            );
            device.end_command_buffer(buffer).or_fail("end commands")
        }
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        self.device.wait_until_idle();
        // SAFETY: nothing is in flight. Null handles are allowed.
        unsafe {
            self.device.raw.destroy_semaphore(self.acquired, None);
            self.device.raw.destroy_fence(self.fence, None);
        }
    }
}

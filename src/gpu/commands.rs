//! The commands that can be recorded.
//!
//! Every `unsafe` block here relies on the same two facts: the command buffer is recording on this
//! thread alone, and whatever a command names is borrowed until the submission has finished.

use std::ffi::CString;
use std::marker::PhantomData;
use std::ops::Range;

use ash::vk;

use super::descriptors::DescriptorPools;
use super::device::Device;
use super::{Access, Buffer, Descriptor, Image, Layout, Pipeline};
use crate::error::Result;

/// Makes the uses `to` wait for the uses `from`.
#[derive(Clone, Copy)]
pub(crate) struct Transition<'a> {
    pub from: Access,
    pub to: Access,
    /// For an image, also takes it from this layout to the one that `to` needs.
    pub image: Option<(&'a Image, Layout)>,
}

impl Transition<'_> {
    pub fn memory(from: Access, to: Access) -> Self {
        Self { from, to, image: None }
    }
}

/// What a target holds when a raster pass starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Load {
    Keep,
    Clear([f32; 4]),
    /// For a stencil: this in the first layer, and one more in each that follows.
    Ramp(u32),
    /// Anything: the pass writes every pixel.
    Discard,
}

pub(crate) struct Attachment<'a> {
    pub image: &'a Image,
    pub load: Load,
    pub layout: Layout,
}

pub(crate) enum Draw<'a> {
    Nothing,
    /// With the number of instances.
    Vertices(Range<u32>, u32),
    /// The counts are the first four words of the buffer.
    Indirect(&'a Buffer),
}

pub(crate) struct Commands<'a, 'recorder> {
    pub(super) device: &'recorder Device,
    pub(super) raw: vk::CommandBuffer,
    descriptors: &'recorder mut DescriptorPools,
    // Invariant, so that `'a` cannot be shortened to admit something that dies while recording.
    borrowed: PhantomData<fn(&'a ()) -> &'a ()>,
}

impl<'a, 'recorder> Commands<'a, 'recorder> {
    pub(super) fn new(
        device: &'recorder Device,
        raw: vk::CommandBuffer,
        descriptors: &'recorder mut DescriptorPools,
    ) -> Self {
        Self { device, raw, descriptors, borrowed: PhantomData }
    }

    /// Groups what `record` records under a name, for graphics debuggers.
    pub fn labelled<T>(&mut self, name: &str, record: impl FnOnce(&mut Self) -> T) -> T {
        let (Some(labels), Ok(name)) = (&self.device.labels, CString::new(name)) else {
            return record(self);
        };
        let label = vk::DebugUtilsLabelEXT::default().label_name(&name);
        // SAFETY: see the module's comment.
        unsafe { labels.cmd_begin_debug_utils_label(self.raw, &label) };
        let result = record(self);
        // SAFETY: it ends the label begun above.
        unsafe { labels.cmd_end_debug_utils_label(self.raw) };
        result
    }

    pub fn barrier(&mut self, transitions: &[Transition<'a>]) {
        if transitions.is_empty() {
            return;
        }
        let (mut memory, mut images) = (Vec::new(), Vec::new());
        for &Transition { from, to, image } in transitions {
            // An image's barrier covers its own writes, but not those of one that had its memory.
            if image.is_none_or(|(_, layout)| layout == Layout::Undefined && !from.is_empty()) {
                memory.push(
                    vk::MemoryBarrier2::default()
                        .src_stage_mask(from.stages())
                        .src_access_mask(from.write_mask())
                        .dst_stage_mask(to.stages())
                        .dst_access_mask(to.mask()),
                );
            }
            images.extend(image.map(|(image, layout)| {
                vk::ImageMemoryBarrier2::default()
                    .src_stage_mask(from.stages())
                    .src_access_mask(from.write_mask())
                    .dst_stage_mask(to.stages())
                    .dst_access_mask(to.mask())
                    .old_layout(layout.raw())
                    .new_layout(to.layout().raw())
                    .src_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
                    .dst_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
                    .image(image.raw)
                    .subresource_range(image.desc.whole())
            }));
        }
        let info =
            vk::DependencyInfo::default().memory_barriers(&memory).image_memory_barriers(&images);
        // SAFETY: see the module's comment.
        unsafe { self.device.raw.cmd_pipeline_barrier2(self.raw, &info) };
    }

    /// Binds a pipeline, with a descriptor for each of its slots.
    pub fn bind(&mut self, pipeline: &'a Pipeline, descriptors: &[Descriptor<'a>]) -> Result<()> {
        let sets = [self.descriptors.fill(pipeline, descriptors)?];
        let (device, point) = (&self.device.raw, pipeline.bind_point);
        // SAFETY: the set has the pipeline's layout and every slot filled.
        unsafe {
            device.cmd_bind_pipeline(self.raw, point, pipeline.raw);
            device.cmd_bind_descriptor_sets(self.raw, point, pipeline.layout, 0, &sets, &[]);
        }
        Ok(())
    }

    /// Loads targets of one size, all layers, and draws into them with the bound pipeline.
    pub fn raster(
        &mut self,
        targets: &[Attachment<'a>],
        depth: Option<Attachment<'a>>,
        draw: Draw<'a>,
    ) {
        let desc = targets.first().or(depth.as_ref()).expect("a pass has a target").image.desc;
        let [width, height] = desc.size_px;
        let area = vk::Rect2D::from(vk::Extent2D { width, height });
        let viewport =
            vk::Viewport::default().width(width as f32).height(height as f32).max_depth(1.0);
        let colors: Vec<_> = targets.iter().map(Attachment::describe).collect();
        let has_stencil = depth.as_ref().is_some_and(|depth| depth.image.desc.format.has_stencil());
        let ramp = match depth {
            Some(Attachment { load: Load::Ramp(first), .. }) => first..first + desc.layers(),
            _ => 0..0,
        };
        let depth = depth.as_ref().map(Attachment::describe);
        let mut info = vk::RenderingInfo::default()
            .render_area(area)
            .layer_count(desc.layers())
            .color_attachments(&colors);
        if let Some(depth) = &depth {
            info = info.depth_attachment(depth);
            if has_stencil {
                info = info.stencil_attachment(depth);
            }
        }
        let device = &self.device.raw;
        // SAFETY: see the module's comment; the graph checks that the targets' sizes agree.
        unsafe {
            device.cmd_begin_rendering(self.raw, &info);
            device.cmd_set_viewport(self.raw, 0, &[viewport]);
            device.cmd_set_scissor(self.raw, 0, &[area]);
            for (base_array_layer, stencil) in (0..).zip(ramp) {
                let depth_stencil = vk::ClearDepthStencilValue { depth: 0.0, stencil };
                let clear = vk::ClearAttachment::default()
                    .aspect_mask(vk::ImageAspectFlags::DEPTH | vk::ImageAspectFlags::STENCIL)
                    .clear_value(vk::ClearValue { depth_stencil });
                let layer = vk::ClearRect { rect: area, base_array_layer, layer_count: 1 };
                device.cmd_clear_attachments(self.raw, &[clear], &[layer]);
            }
            match draw {
                Draw::Nothing => {}
                Draw::Vertices(range, instances) => {
                    device.cmd_draw(self.raw, range.len() as u32, instances, range.start, 0)
                }
                Draw::Indirect(buffer) => device.cmd_draw_indirect(self.raw, buffer.raw, 0, 1, 0),
            }
            device.cmd_end_rendering(self.raw);
        }
    }

    pub fn dispatch(&mut self, [x, y, z]: [u32; 3]) -> Result<()> {
        self.device.limits.check_dispatch([x, y, z])?;
        // SAFETY: see the module's comment; the counts are within the limit.
        unsafe { self.device.raw.cmd_dispatch(self.raw, x, y, z) };
        Ok(())
    }

    /// Takes the three workgroup counts from `buffer`, at `offset` bytes.
    pub fn dispatch_indirect(&mut self, buffer: &'a Buffer, offset: u64) {
        // SAFETY: see the module's comment.
        unsafe { self.device.raw.cmd_dispatch_indirect(self.raw, buffer.raw, offset) };
    }

    /// Zeroes the buffer's start, or all of it if it has no more than `bytes`.
    pub fn zero_buffer(&mut self, buffer: &'a Buffer, bytes: u64) {
        let bytes = bytes.min(buffer.desc.bytes);
        // SAFETY: see the module's comment.
        unsafe { self.device.raw.cmd_fill_buffer(self.raw, buffer.raw, 0, bytes, 0) };
    }

    /// Copies as much as both hold.
    pub fn copy_buffer(&mut self, source: &'a Buffer, target: &'a Buffer) {
        let region = vk::BufferCopy::default().size(source.desc.bytes.min(target.desc.bytes));
        // SAFETY: the region lies within both.
        unsafe { self.device.raw.cmd_copy_buffer(self.raw, source.raw, target.raw, &[region]) };
    }

    /// Copies the first mip level.
    pub fn copy_image(&mut self, source: &'a Image, target: &'a Image, [x, y]: [u32; 2]) {
        let ([width, height], size_px) = (source.desc.size_px, target.desc.size_px);
        assert_eq!(super::ImageDesc { size_px, ..source.desc }, target.desc);
        assert!(x + width <= size_px[0] && y + height <= size_px[1]);
        let level = source.desc.level(0);
        let region = vk::ImageCopy::default()
            .src_subresource(level)
            .dst_subresource(level)
            .dst_offset(vk::Offset3D { x: x as i32, y: y as i32, z: 0 })
            .extent(source.desc.extent(0));
        let (from, to) = (Layout::CopySource.raw(), Layout::CopyTarget.raw());
        // SAFETY: the images are alike and the source fits, as just checked.
        unsafe {
            self.device.raw.cmd_copy_image(self.raw, source.raw, from, target.raw, to, &[region])
        };
    }

    /// Copies all layers of the first mip level, tightly packed.
    pub fn copy_image_to_buffer(&mut self, source: &'a Image, target: &'a Buffer) {
        assert!(source.desc.level_bytes(0) <= target.desc.bytes);
        let (regions, layout) = (level_regions(source), Layout::CopySource.raw());
        // SAFETY: the buffer is large enough, as just checked.
        unsafe {
            self.device.raw.cmd_copy_image_to_buffer(
                self.raw,
                source.raw,
                layout,
                target.raw,
                &regions[..1],
            );
        }
    }

    pub(super) fn copy_buffer_to_image(&mut self, source: &'a Buffer, target: &'a Image) {
        let (regions, layout) = (level_regions(target), Layout::CopyTarget.raw());
        // SAFETY: the uploader checks that the buffer holds every level.
        unsafe {
            self.device
                .raw
                .cmd_copy_buffer_to_image(self.raw, source.raw, target.raw, layout, &regions)
        };
    }
}

fn level_regions(image: &Image) -> Vec<vk::BufferImageCopy> {
    let region = |level| {
        vk::BufferImageCopy::default()
            .buffer_offset((0..level).map(|before| image.desc.level_bytes(before)).sum())
            .image_subresource(image.desc.level(level))
            .image_extent(image.desc.extent(level))
    };
    (0..image.desc.mip_levels).map(region).collect()
}

impl Attachment<'_> {
    fn describe(&self) -> vk::RenderingAttachmentInfo<'static> {
        let (operation, float32) = match self.load {
            Load::Keep => (vk::AttachmentLoadOp::LOAD, [0.0; 4]),
            Load::Clear(color) => (vk::AttachmentLoadOp::CLEAR, color),
            Load::Discard | Load::Ramp(_) => (vk::AttachmentLoadOp::DONT_CARE, [0.0; 4]),
        };
        let is_written = self.layout != Layout::DepthReadOnly;
        // A depth is cleared to the first value, which shares its bytes with a colour's red.
        vk::RenderingAttachmentInfo::default()
            .image_view(self.image.view)
            .image_layout(self.layout.raw())
            .load_op(operation)
            .store_op(if is_written {
                vk::AttachmentStoreOp::STORE
            } else {
                vk::AttachmentStoreOp::NONE
            })
            .clear_value(vk::ClearValue { color: vk::ClearColorValue { float32 } })
    }
}

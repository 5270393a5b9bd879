//! What a device allows, and refusing work that would go past it.
//!
//! Without validation a driver checks none of this, and may crash or draw anything.

use ash::vk;

use super::{Slot, SlotKind};
use crate::error::{Error, Result};

/// The device's limits that the rest of the crate must respect.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub image_side_px: u32,
    pub storage_buffer_bytes: u64,
    pub(super) texel_buffer_elements: u64,
    pub uniform_alignment: u64,
    raw: vk::PhysicalDeviceLimits,
}

impl Limits {
    pub(super) fn new(raw: vk::PhysicalDeviceLimits) -> Self {
        Self {
            image_side_px: (raw.max_image_dimension2_d)
                .min(raw.max_framebuffer_width)
                .min(raw.max_framebuffer_height),
            storage_buffer_bytes: raw.max_storage_buffer_range.into(),
            texel_buffer_elements: raw.max_texel_buffer_elements.into(),
            uniform_alignment: raw.min_uniform_buffer_offset_alignment,
            raw,
        }
    }

    /// Of the resources that one stage of a pipeline uses.
    pub(super) fn check_stage(&self, slots: &[Slot]) -> Result<()> {
        use SlotKind::{SampledImage, Storage, StorageImage, Texels, Uniform};
        let count = |is_counted: fn(SlotKind) -> bool| {
            slots.iter().filter(|slot| slot.offset == 0 && is_counted(slot.kind)).count()
        };
        let uniforms = slots.iter().filter(|slot| slot.kind == Uniform);
        let uniform_bytes = uniforms.map(|slot| slot.offset + slot.bytes).max().unwrap_or(0);
        let most = &self.raw;
        [
            (
                "uniform buffers",
                count(|kind| kind == Uniform),
                most.max_per_stage_descriptor_uniform_buffers,
            ),
            ("bytes in a uniform buffer", uniform_bytes, most.max_uniform_buffer_range),
            (
                "storage buffers",
                count(|kind| matches!(kind, Storage { .. })),
                most.max_per_stage_descriptor_storage_buffers,
            ),
            (
                "samplers",
                count(|kind| kind == SampledImage),
                most.max_per_stage_descriptor_samplers,
            ),
            (
                "sampled images and texel buffers",
                count(|kind| matches!(kind, SampledImage | Texels)),
                most.max_per_stage_descriptor_sampled_images,
            ),
            (
                "storage images",
                count(|kind| matches!(kind, StorageImage { .. })),
                most.max_per_stage_descriptor_storage_images,
            ),
        ]
        .into_iter()
        .try_for_each(|(what, needed, allowed)| within(what, needed as u64, allowed))
    }

    pub(super) fn check_dispatch(&self, workgroups: [u32; 3]) -> Result<()> {
        (workgroups.into_iter().zip(self.raw.max_compute_work_group_count))
            .try_for_each(|(needed, allowed)| within("workgroups a side", needed.into(), allowed))
    }

    pub(super) fn check_target(&self, layers: u32) -> Result<()> {
        within("layers to draw into", layers.into(), self.raw.max_framebuffer_layers)
    }
}

fn within(what: &str, needed: u64, allowed: u32) -> Result<()> {
    if needed <= allowed.into() {
        return Ok(());
    }
    Err(Error::unsupported(format!("it needs {needed} {what}, and this device allows {allowed}")))
}

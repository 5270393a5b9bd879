//! Descriptor sets that last for one submission.

use std::ops::Range;
use std::sync::Arc;

use ash::vk;

use super::device::Device;
use super::{Buffer, Image, Layout, OrFail, Pipeline, Slot, SlotKind};
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sampler {
    Nearest,
    Linear,
    Trilinear,
    /// Trilinear, repeating along x and clamped along y.
    Strip,
    /// Nearest, on an sRGB image's coded values.
    Coded,
}

impl Sampler {
    pub(super) const ALL: [Self; 5] =
        [Self::Nearest, Self::Linear, Self::Trilinear, Self::Strip, Self::Coded];

    pub(super) fn describe(self) -> vk::SamplerCreateInfo<'static> {
        let clamp = vk::SamplerAddressMode::CLAMP_TO_EDGE;
        let nearest = vk::SamplerCreateInfo::default().address_mode_u(clamp).address_mode_v(clamp);
        let linear = nearest.mag_filter(vk::Filter::LINEAR).min_filter(vk::Filter::LINEAR);
        let trilinear =
            linear.mipmap_mode(vk::SamplerMipmapMode::LINEAR).max_lod(vk::LOD_CLAMP_NONE);
        match self {
            Self::Nearest | Self::Coded => nearest,
            Self::Linear => linear,
            Self::Trilinear => trilinear,
            Self::Strip => trilinear.address_mode_u(vk::SamplerAddressMode::REPEAT),
        }
    }
}

/// What fills one [`Slot`].
pub(crate) enum Descriptor<'a> {
    Buffer(&'a Buffer, Range<u64>),
    Image(&'a Image, Layout, Sampler),
}

/// Hands out sets, adding a pool whenever the last one is full.
pub(super) struct DescriptorPools {
    pools: Vec<vk::DescriptorPool>,
    sets_in_use: usize,
    device: Arc<Device>,
}

const SETS_PER_POOL: u32 = 32;
const MOST_SLOTS: u32 = 48;

impl DescriptorPools {
    pub fn new(device: &Arc<Device>) -> Self {
        Self { pools: Vec::new(), sets_in_use: 0, device: Arc::clone(device) }
    }

    /// Frees all sets. Only the recorder calls this, between submissions.
    pub fn reset(&mut self) -> Result<()> {
        self.sets_in_use = 0;
        self.pools.iter().try_for_each(|&pool| {
            // SAFETY: the submission that used the sets has finished.
            unsafe { self.device.raw.reset_descriptor_pool(pool, Default::default()) }
                .or_fail("reset descriptors")
        })
    }

    /// A set with one descriptor for each of the pipeline's slots, in their order.
    pub fn fill(
        &mut self,
        pipeline: &Pipeline,
        descriptors: &[Descriptor<'_>],
    ) -> Result<vk::DescriptorSet> {
        assert!(
            descriptors.len() == pipeline.slots.len() && descriptors.len() <= MOST_SLOTS as usize
        );
        descriptors.iter().try_for_each(|descriptor| self.check_filtering(descriptor))?;
        let layouts = [pipeline.set_layout];
        let info = vk::DescriptorSetAllocateInfo::default()
            .descriptor_pool(self.next_pool()?)
            .set_layouts(&layouts);
        // SAFETY: the pool and the layout are live.
        let set = unsafe { self.device.raw.allocate_descriptor_sets(&info) };
        let set = set.or_fail("allocate descriptors")?[0];
        for (slot, descriptor) in
            pipeline.slots.iter().zip(descriptors).filter(|it| it.0.offset == 0)
        {
            self.write(set, slot, descriptor);
        }
        Ok(set)
    }

    fn check_filtering(&self, descriptor: &Descriptor<'_>) -> Result<()> {
        if let Descriptor::Image(image, _, sampler) = descriptor
            && !matches!(sampler, Sampler::Nearest | Sampler::Coded)
            && let Some(feature) = image.desc.format.feature_to_filter()
            && !self.device.has(feature)
        {
            let name = &image.name;
            return Err(Error::unsupported(format!(
                "{name} needs {feature}, which the device lacks"
            )));
        }
        Ok(())
    }

    fn write(&self, set: vk::DescriptorSet, slot: &Slot, descriptor: &Descriptor<'_>) {
        let write = vk::WriteDescriptorSet::default()
            .dst_set(set)
            .dst_binding(slot.binding)
            .descriptor_type(slot.kind.raw());
        let (views, buffers, images);
        let write = match (slot.kind, descriptor) {
            (SlotKind::Texels, Descriptor::Buffer(buffer, _)) => {
                views = [buffer.view];
                write.texel_buffer_view(&views)
            }
            (SlotKind::Uniform | SlotKind::Storage { .. }, Descriptor::Buffer(buffer, bytes)) => {
                let (offset, range) = (bytes.start, bytes.end - bytes.start);
                buffers = [vk::DescriptorBufferInfo { buffer: buffer.raw, offset, range }];
                write.buffer_info(&buffers)
            }
            (
                SlotKind::SampledImage | SlotKind::StorageImage { .. },
                Descriptor::Image(image, layout, sampler),
            ) => {
                images = [vk::DescriptorImageInfo {
                    sampler: self.device.samplers[*sampler as usize],
                    image_view: if slot.kind == SlotKind::SampledImage
                        && *sampler != Sampler::Coded
                        && !image.desc.format.has_stencil()
                    {
                        image.view
                    } else {
                        image.coded_view
                    },
                    image_layout: layout.raw(),
                }];
                write.image_info(&images)
            }
            _ => panic!("the graph checks what it binds to `{}`", slot.name),
        };
        // SAFETY: the set is new, and the descriptor is of the slot's type.
        unsafe { self.device.raw.update_descriptor_sets(&[write], &[]) };
    }

    fn next_pool(&mut self) -> Result<vk::DescriptorPool> {
        let index = self.sets_in_use / SETS_PER_POOL as usize;
        if index == self.pools.len() {
            let sizes = [
                SlotKind::Uniform,
                SlotKind::Storage { is_written: true },
                SlotKind::Texels,
                SlotKind::SampledImage,
                SlotKind::StorageImage { is_written: true },
            ]
            .map(|kind| vk::DescriptorPoolSize {
                ty: kind.raw(),
                descriptor_count: SETS_PER_POOL * MOST_SLOTS,
            });
            let info =
                vk::DescriptorPoolCreateInfo::default().max_sets(SETS_PER_POOL).pool_sizes(&sizes);
            // SAFETY: no count is zero.
            let pool = unsafe { self.device.raw.create_descriptor_pool(&info, None) };
            self.pools.push(pool.or_fail("create a descriptor pool")?);
        }
        self.sets_in_use += 1;
        Ok(self.pools[index])
    }
}

impl Drop for DescriptorPools {
    fn drop(&mut self) {
        for &pool in &self.pools {
            // SAFETY: the submission that used the sets has finished.
            unsafe { self.device.raw.destroy_descriptor_pool(pool, None) };
        }
    }
}

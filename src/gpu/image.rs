//! Images and layered image arrays.

use std::sync::Arc;

use ash::vk;

use super::device::Device;
use super::{Access, Format, Gpu, Memory, OrFail, Requirements};
use crate::error::{Error, Result};

const STORAGE: Access = Access::STORAGE_READ.union(Access::STORAGE_WRITE);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ImageDesc {
    pub size_px: [u32; 2],
    pub format: Format,
    /// `Some` for an array, even of one layer, since shaders declare those differently.
    pub array_layers: Option<u32>,
    pub mip_levels: u32,
}

impl ImageDesc {
    pub fn new(size_px: [u32; 2], format: Format) -> Self {
        Self { size_px, format, array_layers: None, mip_levels: 1 }
    }

    pub fn layered(self, layers: u32) -> Self {
        Self { array_layers: Some(layers), ..self }
    }

    pub fn layers(&self) -> u32 {
        self.array_layers.unwrap_or(1)
    }

    /// The size of all layers of a mip level, tightly packed.
    pub fn level_bytes(&self, level: u32) -> u64 {
        let extent = self.extent(level);
        let texels = u64::from(extent.width) * u64::from(extent.height) * u64::from(self.layers());
        texels * self.format.texel_bytes()
    }

    /// The size of all mip levels, tightly packed.
    pub fn bytes(&self) -> u64 {
        (0..self.mip_levels).map(|level| self.level_bytes(level)).sum()
    }

    pub(super) fn extent(&self, level: u32) -> vk::Extent3D {
        let [width, height] = self.size_px.map(|side| (side >> level).max(1));
        vk::Extent3D { width, height, depth: 1 }
    }

    pub(super) fn whole(&self) -> vk::ImageSubresourceRange {
        vk::ImageSubresourceRange::default()
            .aspect_mask(self.format.aspects())
            .level_count(self.mip_levels)
            .layer_count(self.layers())
    }

    pub(super) fn level(&self, level: u32) -> vk::ImageSubresourceLayers {
        vk::ImageSubresourceLayers::default()
            .aspect_mask(self.format.read_aspect())
            .mip_level(level)
            .layer_count(self.layers())
    }
}

pub(crate) struct Image {
    pub(super) raw: vk::Image,
    /// Null unless it is sampled or drawn into.
    pub(super) view: vk::ImageView,
    /// Shows sRGB values as they are coded, as storage must, and of a depth and a stencil only the
    /// stencil. Null unless shaders use the image.
    pub(super) coded_view: vk::ImageView,
    pub name: String,
    pub desc: ImageDesc,
    uses: Access,
    memory: Option<Arc<Memory>>,
    device: Arc<Device>,
}

impl Image {
    /// An image with no memory yet. It must be given some by [`Self::bind`] before use.
    pub fn unbound(gpu: &Gpu, name: &str, desc: ImageDesc, uses: Access) -> Result<Self> {
        let format = desc.format.coded();
        let mut flags = vk::ImageCreateFlags::empty();
        if format != desc.format.raw() {
            flags |= vk::ImageCreateFlags::MUTABLE_FORMAT;
        }
        let info = vk::ImageCreateInfo::default()
            .flags(flags)
            .image_type(vk::ImageType::TYPE_2D)
            .format(format)
            .extent(desc.extent(0))
            .mip_levels(desc.mip_levels)
            .array_layers(desc.layers())
            .samples(vk::SampleCountFlags::TYPE_1)
            .usage(uses.image_usage());
        check_support(gpu, &info, desc, uses).map_err(|error| error.context(name))?;
        // SAFETY: the device supports this description, as just checked.
        let raw = unsafe { gpu.device.raw.create_image(&info, None) }.or_fail("create an image")?;
        gpu.device.name(raw, name);
        let device = Arc::clone(&gpu.device);
        Ok(Self {
            raw,
            view: vk::ImageView::null(),
            coded_view: vk::ImageView::null(),
            name: name.to_owned(),
            desc,
            uses,
            memory: None,
            device,
        })
    }

    pub fn requirements(&self) -> Requirements {
        // SAFETY: the image is live.
        Requirements::new(unsafe { self.device.raw.get_image_memory_requirements(self.raw) }, false)
    }

    pub fn bind(&mut self, memory: Arc<Memory>) -> Result<()> {
        assert!(self.memory.is_none(), "an image is bound once");
        let (raw, offset) = memory.place(self.requirements());
        // SAFETY: the image is unbound, and keeps the memory alive from here on.
        unsafe { self.device.raw.bind_image_memory(self.raw, raw, offset) }
            .or_fail("bind an image")?;
        self.memory = Some(memory);
        self.view = self.create_view(
            self.desc.format.raw(),
            self.desc.format.aspects(),
            Access::COLOR_TARGET | Access::DEPTH_TARGET | Access::SAMPLED,
        )?;
        self.coded_view = self.create_view(
            self.desc.format.coded(),
            self.desc.format.read_aspect(),
            STORAGE | Access::SAMPLED,
        )?;
        Ok(())
    }

    /// A view for those of `uses` that the image has, or null if it has none of them.
    fn create_view(
        &self,
        format: vk::Format,
        aspects: vk::ImageAspectFlags,
        uses: Access,
    ) -> Result<vk::ImageView> {
        if !self.uses.intersects(uses) {
            return Ok(vk::ImageView::null());
        }
        let mut usage =
            vk::ImageViewUsageCreateInfo::default().usage((self.uses & uses).image_usage());
        let view_type = match self.desc.array_layers {
            Some(_) => vk::ImageViewType::TYPE_2D_ARRAY,
            None => vk::ImageViewType::TYPE_2D,
        };
        let info = vk::ImageViewCreateInfo::default()
            .image(self.raw)
            .view_type(view_type)
            .format(format)
            .subresource_range(self.desc.whole().aspect_mask(aspects))
            .push_next(&mut usage);
        // SAFETY: the image is bound, and was made mutable if the format is not its own.
        unsafe { self.device.raw.create_image_view(&info, None) }.or_fail("view an image")
    }
}

fn check_support(
    gpu: &Gpu,
    info: &vk::ImageCreateInfo<'_>,
    desc: ImageDesc,
    uses: Access,
) -> Result<()> {
    // SAFETY: the adapter came from this instance.
    let support = unsafe {
        gpu.device.instance.raw.get_physical_device_image_format_properties(
            gpu.device.adapter.raw,
            info.format,
            info.image_type,
            info.tiling,
            info.usage,
            info.flags,
        )
    };
    let ([width, height], layers, format) = (desc.size_px, desc.layers(), desc.format);
    let Ok(support) = support else {
        return Err(Error::unsupported(format!(
            "the device cannot use {format:?} as {:?}",
            info.usage
        )));
    };
    if uses.intersects(Access::COLOR_TARGET | Access::DEPTH_TARGET | Access::DEPTH_TEST) {
        gpu.limits().check_target(layers)?;
    }
    let side_px = gpu.limits().image_side_px;
    if width.max(height) > side_px
        || layers > support.max_array_layers
        || desc.level_bytes(0) >= support.max_resource_size
    {
        return Err(Error::unsupported(format!(
            "{layers} layer(s) of {width}x{height} in {format:?} are too much for this device, \
             which allows {side_px} pixels a side and {} MiB an image",
            support.max_resource_size >> 20
        )));
    }
    Ok(())
}

impl Drop for Image {
    fn drop(&mut self) {
        // SAFETY: submissions borrow what they use until they finish. A null view is allowed.
        unsafe {
            self.device.raw.destroy_image_view(self.view, None);
            self.device.raw.destroy_image_view(self.coded_view, None);
            self.device.raw.destroy_image(self.raw, None);
        }
    }
}

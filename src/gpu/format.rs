//! Texel formats.

use ash::vk;

use super::Feature;

/// The formats of images and of buffers that are read as texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Format {
    Depth32Float,
    /// Of these two only the stencil is used. [`super::Gpu::stencil_format`] picks one.
    Depth32Stencil8,
    Depth24Stencil8,
    R8Unorm,
    R16Unorm,
    R16Float,
    R32Float,
    R32Uint,
    Rg16Float,
    Rg32Sint,
    Rg32Uint,
    Rgba8Srgb,
    /// For windows, which are blended as they are coded.
    Rgba8Unorm,
    Bgra8Unorm,
    Rgba16Float,
    Rgba32Float,
    Rgba32Uint,
}

impl Format {
    /// What a copy moves, which of a depth and a stencil is the stencil alone.
    pub fn texel_bytes(self) -> u64 {
        match self {
            Self::R8Unorm | Self::Depth32Stencil8 | Self::Depth24Stencil8 => 1,
            Self::R16Unorm | Self::R16Float => 2,
            Self::Depth32Float
            | Self::R32Float
            | Self::R32Uint
            | Self::Rg16Float
            | Self::Rgba8Srgb
            | Self::Rgba8Unorm
            | Self::Bgra8Unorm => 4,
            Self::Rg32Sint | Self::Rg32Uint | Self::Rgba16Float => 8,
            Self::Rgba32Float | Self::Rgba32Uint => 16,
        }
    }

    /// What a texel takes on the device, at the least.
    pub fn stored_bytes(self) -> u64 {
        match self {
            Self::Depth32Stencil8 => 5,
            Self::Depth24Stencil8 => 4,
            _ => self.texel_bytes(),
        }
    }

    /// `None` if every device can.
    pub(super) fn feature_to_blend(self) -> Option<Feature> {
        match self {
            Self::R16Unorm => Some(Feature::Unorm16),
            Self::R32Float | Self::Rgba32Float => Some(Feature::Float32Blend),
            _ => None,
        }
    }

    /// `None` if every device can.
    pub(super) fn feature_to_filter(self) -> Option<Feature> {
        match self {
            Self::R16Unorm => Some(Feature::Unorm16),
            Self::R32Float | Self::Rgba32Float => Some(Feature::Float32Filter),
            _ => None,
        }
    }

    pub(super) fn has_stencil(self) -> bool {
        matches!(self, Self::Depth32Stencil8 | Self::Depth24Stencil8)
    }

    pub(super) fn aspects(self) -> vk::ImageAspectFlags {
        if self.has_stencil() {
            self.read_aspect() | vk::ImageAspectFlags::DEPTH
        } else {
            self.read_aspect()
        }
    }

    /// The one that shaders and copies read.
    pub(super) fn read_aspect(self) -> vk::ImageAspectFlags {
        match self {
            Self::Depth32Float => vk::ImageAspectFlags::DEPTH,
            _ if self.has_stencil() => vk::ImageAspectFlags::STENCIL,
            _ => vk::ImageAspectFlags::COLOR,
        }
    }

    pub(super) fn coded(self) -> vk::Format {
        if self == Self::Rgba8Srgb { vk::Format::R8G8B8A8_UNORM } else { self.raw() }
    }

    pub(super) fn raw(self) -> vk::Format {
        match self {
            Self::Depth32Float => vk::Format::D32_SFLOAT,
            Self::Depth32Stencil8 => vk::Format::D32_SFLOAT_S8_UINT,
            Self::Depth24Stencil8 => vk::Format::D24_UNORM_S8_UINT,
            Self::R8Unorm => vk::Format::R8_UNORM,
            Self::R16Unorm => vk::Format::R16_UNORM,
            Self::R16Float => vk::Format::R16_SFLOAT,
            Self::R32Float => vk::Format::R32_SFLOAT,
            Self::R32Uint => vk::Format::R32_UINT,
            Self::Rg16Float => vk::Format::R16G16_SFLOAT,
            Self::Rgba8Unorm => vk::Format::R8G8B8A8_UNORM,
            Self::Bgra8Unorm => vk::Format::B8G8R8A8_UNORM,
            Self::Rgba16Float => vk::Format::R16G16B16A16_SFLOAT,
            Self::Rg32Sint => vk::Format::R32G32_SINT,
            Self::Rg32Uint => vk::Format::R32G32_UINT,
            Self::Rgba8Srgb => vk::Format::R8G8B8A8_SRGB,
            Self::Rgba32Float => vk::Format::R32G32B32A32_SFLOAT,
            Self::Rgba32Uint => vk::Format::R32G32B32A32_UINT,
        }
    }
}

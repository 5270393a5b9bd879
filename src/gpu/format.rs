//! Texel formats.

use ash::vk;

/// The formats of images and of buffers that are read as texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Format {
    Depth32Float,
    R8Unorm,
    R16Unorm,
    R16Float,
    R32Float,
    R32Uint,
    Rg16Float,
    Rg32Sint,
    Rg32Uint,
    Rgba8Srgb,
    Rgba16Float,
    Rgba32Float,
    Rgba32Uint,
}

impl Format {
    pub fn texel_bytes(self) -> u64 {
        match self {
            Self::R8Unorm => 1,
            Self::R16Unorm | Self::R16Float => 2,
            Self::Depth32Float
            | Self::R32Float
            | Self::R32Uint
            | Self::Rg16Float
            | Self::Rgba8Srgb => 4,
            Self::Rg32Sint | Self::Rg32Uint | Self::Rgba16Float => 8,
            Self::Rgba32Float | Self::Rgba32Uint => 16,
        }
    }

    pub(super) fn aspect(self) -> vk::ImageAspectFlags {
        if self == Self::Depth32Float {
            vk::ImageAspectFlags::DEPTH
        } else {
            vk::ImageAspectFlags::COLOR
        }
    }

    pub(super) fn coded(self) -> vk::Format {
        if self == Self::Rgba8Srgb { vk::Format::R8G8B8A8_UNORM } else { self.raw() }
    }

    pub(super) fn raw(self) -> vk::Format {
        match self {
            Self::Depth32Float => vk::Format::D32_SFLOAT,
            Self::R8Unorm => vk::Format::R8_UNORM,
            Self::R16Unorm => vk::Format::R16_UNORM,
            Self::R16Float => vk::Format::R16_SFLOAT,
            Self::R32Float => vk::Format::R32_SFLOAT,
            Self::R32Uint => vk::Format::R32_UINT,
            Self::Rg16Float => vk::Format::R16G16_SFLOAT,
            Self::Rgba16Float => vk::Format::R16G16B16A16_SFLOAT,
            Self::Rg32Sint => vk::Format::R32G32_SINT,
            Self::Rg32Uint => vk::Format::R32G32_UINT,
            Self::Rgba8Srgb => vk::Format::R8G8B8A8_SRGB,
            Self::Rgba32Float => vk::Format::R32G32B32A32_SFLOAT,
            Self::Rgba32Uint => vk::Format::R32G32B32A32_UINT,
        }
    }
}

//! The ways in which a pass can use a resource. Stages, layouts and usage flags follow from them.

use ash::vk;

bitflags::bitflags! {
    /// One or more uses of a resource. Shader uses come with the pipeline that they happen in.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct Access: u16 {
        const COLOR_TARGET = 1;
        /// An image read through a sampler, or a buffer read as texels.
        const SAMPLED = 1 << 1;
        const STORAGE_READ = 1 << 2;
        const STORAGE_WRITE = 1 << 3;
        const UNIFORM = 1 << 4;
        const INDIRECT = 1 << 5;
        const COPY_SOURCE = 1 << 6;
        const COPY_TARGET = 1 << 7;
        const HOST_READ = 1 << 8;
        const IN_GRAPHICS = 1 << 9;
        const IN_COMPUTE = 1 << 10;
        const DEPTH_TARGET = 1 << 11;
        /// A depth image that is tested against and not written.
        const DEPTH_TEST = 1 << 12;
    }
}

/// How an image's texels are arranged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Layout {
    /// The contents may be thrown away. Buffers are always in this state.
    #[default]
    Undefined,
    ColorTarget,
    DepthTarget,
    DepthReadOnly,
    Sampled,
    General,
    CopySource,
    CopyTarget,
}

impl Access {
    const WRITES: Self = Self::COLOR_TARGET
        .union(Self::DEPTH_TARGET)
        .union(Self::STORAGE_WRITE)
        .union(Self::COPY_TARGET);

    pub fn writes(self) -> bool {
        self.intersects(Self::WRITES)
    }

    /// The layout that an image needs for these uses.
    pub fn layout(self) -> Layout {
        match self - Self::IN_GRAPHICS - Self::IN_COMPUTE {
            Self::COLOR_TARGET => Layout::ColorTarget,
            Self::DEPTH_TARGET => Layout::DepthTarget,
            uses if uses - Self::SAMPLED == Self::DEPTH_TEST => Layout::DepthReadOnly,
            Self::SAMPLED => Layout::Sampled,
            Self::COPY_SOURCE => Layout::CopySource,
            Self::COPY_TARGET => Layout::CopyTarget,
            _ => Layout::General,
        }
    }

    pub(super) fn stages(self) -> vk::PipelineStageFlags2 {
        use vk::PipelineStageFlags2 as Stage;
        self.translate(&[
            (Self::COLOR_TARGET, Stage::COLOR_ATTACHMENT_OUTPUT),
            (
                Self::DEPTH_TARGET | Self::DEPTH_TEST,
                Stage::EARLY_FRAGMENT_TESTS | Stage::LATE_FRAGMENT_TESTS,
            ),
            (Self::INDIRECT, Stage::DRAW_INDIRECT),
            (Self::COPY_SOURCE | Self::COPY_TARGET, Stage::ALL_TRANSFER),
            (Self::HOST_READ, Stage::HOST),
            (Self::IN_GRAPHICS, Stage::PRE_RASTERIZATION_SHADERS | Stage::FRAGMENT_SHADER),
            (Self::IN_COMPUTE, Stage::COMPUTE_SHADER),
        ])
    }

    pub(super) fn mask(self) -> vk::AccessFlags2 {
        use vk::AccessFlags2 as Mask;
        self.translate(&[
            (Self::COLOR_TARGET, Mask::COLOR_ATTACHMENT_READ | Mask::COLOR_ATTACHMENT_WRITE),
            (Self::SAMPLED | Self::STORAGE_READ, Mask::SHADER_READ),
            (Self::STORAGE_WRITE, Mask::SHADER_READ | Mask::SHADER_WRITE),
            (
                Self::DEPTH_TARGET,
                Mask::DEPTH_STENCIL_ATTACHMENT_READ | Mask::DEPTH_STENCIL_ATTACHMENT_WRITE,
            ),
            (Self::DEPTH_TEST, Mask::DEPTH_STENCIL_ATTACHMENT_READ),
            (Self::UNIFORM, Mask::UNIFORM_READ),
            (Self::INDIRECT, Mask::INDIRECT_COMMAND_READ),
            (Self::COPY_SOURCE, Mask::TRANSFER_READ),
            (Self::COPY_TARGET, Mask::TRANSFER_WRITE),
            (Self::HOST_READ, Mask::HOST_READ),
        ])
    }

    /// The part of [`Self::mask`] that a barrier must flush.
    pub(super) fn write_mask(self) -> vk::AccessFlags2 {
        (self & Self::WRITES).mask()
    }

    pub(super) fn image_usage(self) -> vk::ImageUsageFlags {
        use vk::ImageUsageFlags as Usage;
        self.translate(&[
            (Self::COLOR_TARGET, Usage::COLOR_ATTACHMENT),
            (Self::DEPTH_TARGET | Self::DEPTH_TEST, Usage::DEPTH_STENCIL_ATTACHMENT),
            (Self::SAMPLED, Usage::SAMPLED),
            (Self::STORAGE_READ | Self::STORAGE_WRITE, Usage::STORAGE),
            (Self::COPY_SOURCE, Usage::TRANSFER_SRC),
            (Self::COPY_TARGET, Usage::TRANSFER_DST),
        ])
    }

    pub(super) fn buffer_usage(self) -> vk::BufferUsageFlags {
        use vk::BufferUsageFlags as Usage;
        self.translate(&[
            (Self::SAMPLED, Usage::UNIFORM_TEXEL_BUFFER),
            (Self::STORAGE_READ | Self::STORAGE_WRITE, Usage::STORAGE_BUFFER),
            (Self::UNIFORM, Usage::UNIFORM_BUFFER),
            (Self::INDIRECT, Usage::INDIRECT_BUFFER),
            (Self::COPY_SOURCE, Usage::TRANSFER_SRC),
            (Self::COPY_TARGET, Usage::TRANSFER_DST),
        ])
    }

    fn translate<T: Copy + Default + std::ops::BitOr<Output = T>>(self, table: &[(Self, T)]) -> T {
        let found = table.iter().filter(|(uses, _)| self.intersects(*uses));
        found.fold(T::default(), |all, &(_, flags)| all | flags)
    }
}

impl Layout {
    pub(super) fn raw(self) -> vk::ImageLayout {
        match self {
            Self::Undefined => vk::ImageLayout::UNDEFINED,
            Self::ColorTarget => vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL,
            Self::DepthTarget => vk::ImageLayout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
            Self::DepthReadOnly => vk::ImageLayout::DEPTH_STENCIL_READ_ONLY_OPTIMAL,
            Self::Sampled => vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL,
            Self::General => vk::ImageLayout::GENERAL,
            Self::CopySource => vk::ImageLayout::TRANSFER_SRC_OPTIMAL,
            Self::CopyTarget => vk::ImageLayout::TRANSFER_DST_OPTIMAL,
        }
    }
}

//! What a compiled shader expects to have bound.

use ash::vk;
use spirq::prelude::{AccessType, DescriptorType, ReflectConfig, Type, Variable};

use super::layout::ReflectedLayout;
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SlotKind {
    Uniform,
    Storage { is_written: bool },
    Texels,
    SampledImage,
    StorageImage { is_written: bool },
}

impl SlotKind {
    pub(super) fn raw(self) -> vk::DescriptorType {
        match self {
            Self::Uniform => vk::DescriptorType::UNIFORM_BUFFER,
            Self::Storage { .. } => vk::DescriptorType::STORAGE_BUFFER,
            Self::Texels => vk::DescriptorType::UNIFORM_TEXEL_BUFFER,
            Self::SampledImage => vk::DescriptorType::COMBINED_IMAGE_SAMPLER,
            Self::StorageImage { .. } => vk::DescriptorType::STORAGE_IMAGE,
        }
    }
}

/// A resource that one stage of a pipeline uses, known by its GLSL name.
#[derive(Clone, Debug)]
pub(crate) struct Slot {
    pub name: String,
    pub kind: SlotKind,
    /// For uniform and storage blocks.
    pub layout: Option<ReflectedLayout>,
    pub(super) binding: u32,
    pub(super) stage: vk::ShaderStageFlags,
}

/// Gives each resource its own binding number, counting on from `next`.
///
/// Passes bind by name, so GLSL states no numbers and includes cannot collide.
pub(super) fn number_bindings(spirv: &mut [u32], next: &mut u32) {
    const HEADER_WORDS: usize = 5;
    const OP_DECORATE: u32 = 71;
    const BINDING: u32 = 33;
    let mut at = HEADER_WORDS;
    while let Some(&first) = spirv.get(at) {
        let words = (first >> 16).max(1) as usize;
        if let Some([_, _, BINDING, number]) = spirv.get_mut(at..at + words)
            && first & 0xffff == OP_DECORATE
        {
            *number = *next;
            *next += 1;
        }
        at += words;
    }
}

/// The resources that the shader's entry point reaches.
pub(super) fn slots(spirv: &[u32], stage: vk::ShaderStageFlags) -> Result<Vec<Slot>> {
    let entry_points = ReflectConfig::new().spv(spirv).reflect().map_err(Error::new)?;
    let mut slots = Vec::new();
    for variable in entry_points.into_iter().flat_map(|entry_point| entry_point.vars) {
        if let Variable::PushConstant { .. } = variable {
            return Err(Error::new("push constants are not supported; use a uniform block"));
        }
        let Variable::Descriptor { name, desc_bind, desc_ty, ty, nbind } = variable else {
            continue;
        };
        let name = name.filter(|name| !name.is_empty());
        let name =
            name.ok_or_else(|| Error::new("a block needs an instance name to be bound by"))?;
        let writes = |access| access != AccessType::ReadOnly;
        let kind = match desc_ty {
            _ if nbind != 1 || desc_bind.set() != 0 => None,
            DescriptorType::UniformBuffer() => Some(SlotKind::Uniform),
            DescriptorType::StorageBuffer(access) => {
                Some(SlotKind::Storage { is_written: writes(access) })
            }
            DescriptorType::UniformTexelBuffer() => Some(SlotKind::Texels),
            DescriptorType::CombinedImageSampler() => Some(SlotKind::SampledImage),
            DescriptorType::StorageImage(access) => {
                Some(SlotKind::StorageImage { is_written: writes(access) })
            }
            _ => None,
        };
        let kind =
            kind.ok_or_else(|| Error::new(format!("`{name}` is of a kind that cannot be bound")))?;
        slots.push(Slot {
            name,
            kind,
            layout: block_layout(&ty),
            binding: desc_bind.bind(),
            stage,
        });
    }
    Ok(slots)
}

fn block_layout(block: &Type) -> Option<ReflectedLayout> {
    let (element, stride) = match block.as_struct()?.members.as_slice() {
        [only] => match &only.ty {
            Type::Array(array) => (&*array.element_ty, array.stride),
            _ => (block, None),
        },
        _ => (block, None),
    };
    let members = element.as_struct().map_or(&[][..], |found| &found.members);
    let fields = members.iter().filter_map(|member| Some((member.name.clone()?, member.offset?)));
    Some(ReflectedLayout { fields: fields.collect(), least_bytes: element.min_nbyte()?, stride })
}

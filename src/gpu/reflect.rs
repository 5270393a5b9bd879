//! What a compiled shader expects to have bound.

use std::collections::{HashMap, HashSet};

use ash::vk;
use spirq::prelude::{AccessType, DescriptorType, ReflectConfig, Type, Variable};

use super::layout::ReflectedLayout;
use super::uniforms::each_instruction;
use crate::error::{Error, Result};

pub(super) const HEADER_WORDS: usize = 5;
pub(super) const OP_DECORATE: u32 = 71;
pub(super) const BINDING: u32 = 33;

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
    /// For a uniform block, where it starts in its binding. Those that share one follow each other.
    pub offset: usize,
    /// For a uniform block, its size.
    pub bytes: usize,
    pub(super) binding: u32,
    pub(super) stage: vk::ShaderStageFlags,
}

/// Gives each resource its own binding number, counting on from `next`.
///
/// Passes bind by name, so GLSL states no numbers and includes cannot collide.
pub(super) fn number_bindings(spirv: &mut [u32], next: &mut u32) {
    each_instruction(spirv, |op, operands| {
        if let (OP_DECORATE, [_, BINDING, number]) = (op, operands) {
            *number = *next;
            *next += 1;
        }
    });
}

/// The binding numbers of the resources that the entry point reaches. spirq's own search misses
/// those that are passed to a function, and images that only atomics touch.
fn reached_bindings(spirv: &[u32]) -> HashSet<u32> {
    const OP_ENTRY_POINT: u32 = 15;
    const OP_FUNCTION: u32 = 54;
    const OP_FUNCTION_CALL: u32 = 57;
    /// Texel pointer, load, two access chains and array length.
    const OPS_ON_POINTER: [u32; 5] = [60, 61, 65, 66, 68];
    let (mut bindings, mut open) = (HashMap::new(), Vec::new());
    let (mut function, mut named_by) = (0, HashMap::<u32, Vec<u32>>::new());
    let mut rest = &spirv[HEADER_WORDS..];
    while let Some(&first) = rest.first() {
        let instruction;
        (instruction, rest) = rest.split_at((first >> 16).max(1) as usize);
        match (first & 0xffff, &instruction[1..]) {
            (OP_ENTRY_POINT, &[_, entry, ..]) => open.push(entry),
            (OP_DECORATE, &[variable, BINDING, number]) => _ = bindings.insert(variable, number),
            (OP_FUNCTION, &[_, id, ..]) => function = id,
            (OP_FUNCTION_CALL, [_, _, ids @ ..]) => {
                named_by.entry(function).or_default().extend(ids)
            }
            (op, &[_, _, pointer, ..]) if OPS_ON_POINTER.contains(&op) => {
                named_by.entry(function).or_default().push(pointer)
            }
            _ => {}
        }
    }
    let mut reached = HashSet::new();
    while let Some(id) = open.pop() {
        open.extend(named_by.remove(&id).unwrap_or_default());
        reached.extend(bindings.get(&id));
    }
    reached
}

/// The resources that the shader's entry point reaches.
pub(super) fn slots(spirv: &[u32], stage: vk::ShaderStageFlags) -> Result<Vec<Slot>> {
    let entry_points =
        ReflectConfig::new().spv(spirv).ref_all_rscs(true).reflect().map_err(Error::new)?;
    let reached = reached_bindings(spirv);
    let mut slots = Vec::new();
    for variable in entry_points.into_iter().flat_map(|entry_point| entry_point.vars) {
        if let Variable::PushConstant { .. } = variable {
            return Err(Error::new("push constants are not supported; use a uniform block"));
        }
        let Variable::Descriptor { name, desc_bind, desc_ty, ty, nbind } = variable else {
            continue;
        };
        if !reached.contains(&desc_bind.bind()) {
            continue;
        }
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
            offset: 0,
            bytes: ty.min_nbyte().unwrap_or_default().next_multiple_of(16),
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

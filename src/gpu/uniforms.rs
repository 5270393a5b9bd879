//! Laying a stage's small uniform blocks end to end in one binding.
//!
//! That saves descriptors, and keeps a stage to three uniform bindings. With more, lavapipe 22 writes
//! past the end of a table when it looks for uniforms to inline, and corrupts the heap.

use std::collections::HashMap;

use super::reflect::{BINDING, HEADER_WORDS, OP_DECORATE};
use super::{Slot, SlotKind};

/// Sixteen of this size fit the least range that a device must allow.
const SMALL_BYTES: usize = 1024;
const OP_TYPE_POINTER: u32 = 32;
const OP_VARIABLE: u32 = 59;
const OP_MEMBER_DECORATE: u32 = 72;
const OFFSET: u32 = 35;

/// The blocks stay separate variables. They get one binding number, and their members' offsets move.
pub(super) fn pack(spirv: &mut [u32], slots: &mut [Slot]) {
    let is_small = |slot: &Slot| slot.kind == SlotKind::Uniform && slot.bytes <= SMALL_BYTES;
    slots.sort_by_key(|slot| (!is_small(slot), slot.binding));
    let Some(shared) = slots.first().map(|slot| slot.binding) else { return };
    let (mut offsets, mut end) = (HashMap::new(), 0);
    for slot in slots.iter_mut().filter(|slot| is_small(slot)) {
        offsets.insert(slot.binding, end as u32);
        (slot.binding, slot.offset) = (shared, end);
        end += slot.bytes;
    }

    // Decorations come before types, and types before their variables.
    let (mut of_variables, mut pointees, mut of_blocks) =
        (HashMap::new(), HashMap::new(), HashMap::new());
    each_instruction(spirv, |op, operands| match (op, operands) {
        (OP_DECORATE, [variable, BINDING, number]) => {
            if let Some(&offset) = offsets.get(number) {
                of_variables.insert(*variable, offset);
                *number = shared;
            }
        }
        (OP_TYPE_POINTER, [pointer, _, pointee]) => _ = pointees.insert(*pointer, *pointee),
        (OP_VARIABLE, [pointer, variable, ..]) => {
            of_blocks
                .extend(pointees.get(pointer).copied().zip(of_variables.get(variable).copied()));
        }
        _ => {}
    });
    each_instruction(spirv, |op, operands| {
        if let (OP_MEMBER_DECORATE, [block, _, OFFSET, offset]) = (op, operands) {
            *offset += of_blocks.get(block).unwrap_or(&0);
        }
    });
}

pub(super) fn each_instruction(spirv: &mut [u32], mut visit: impl FnMut(u32, &mut [u32])) {
    let mut rest = &mut spirv[HEADER_WORDS..];
    while let Some(&first) = rest.first() {
        let instruction;
        (instruction, rest) = rest.split_at_mut((first >> 16).max(1) as usize);
        visit(first & 0xffff, &mut instruction[1..]);
    }
}

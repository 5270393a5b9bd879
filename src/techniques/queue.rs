//! The CPU's side of `queue.glsl`: work that one compute pass leaves for the next.

use crate::graph::{BufferHandle, Graph, Workgroups};

const GROUP_SIZE: u32 = 64;
const GROUPS_PER_ROW: u32 = 32768;
const HEADER_WORDS: u64 = 4;

/// A queue with room for `capacity` items. It must be zeroed before anything is put in it.
pub(super) fn new(graph: &mut Graph, name: &str, capacity: u32) -> BufferHandle<u32> {
    graph.buffer(name, HEADER_WORDS + u64::from(capacity))
}

/// Queues named `owner.name`, each with its capacity, and a pass that empties them.
pub(super) fn empty<const N: usize>(
    graph: &mut Graph,
    owner: &str,
    queues: [(&str, u32); N],
) -> [BufferHandle<u32>; N] {
    let queues = queues.map(|(name, capacity)| new(graph, &format!("{owner}.{name}"), capacity));
    graph.zero_starts(format!("{owner}.clear"), &queues.map(|queue| queue.id), 4 * HEADER_WORDS);
    queues
}

/// Enough workgroups for whatever is in the queue by then.
pub(super) fn items(queue: BufferHandle<u32>) -> Workgroups {
    Workgroups::Indirect(queue.id, 0)
}

/// Enough workgroups for `thread_index` to reach `count`.
pub(super) fn threads(count: u32) -> Workgroups {
    let groups = count.div_ceil(GROUP_SIZE);
    Workgroups::Count([groups.min(GROUPS_PER_ROW), groups.div_ceil(GROUPS_PER_ROW), 1])
}

//! SplitMix64. It is written out since a seed must give the same world in every release, which
//! neither the random-number crates nor the standard hasher promise.

/// From one state to the next.
pub(super) const STEP: u64 = 0x9e37_79b9_7f4a_7c15;

/// The number that follows `state`.
pub(super) fn mixed(state: u64) -> u64 {
    let bits = state.wrapping_add(STEP);
    let bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

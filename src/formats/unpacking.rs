//! How far a compressed file may unpack. A small one could otherwise fill the memory.

use crate::error::{Error, Result};

/// Small files pack in any ratio, as a tile of level sea does.
const FREE_BYTES: u64 = 128 << 20;
/// OpenStreetMap XML packs about 15 to 1, and a run of one byte 1,000 to 1 or more.
const MAX_RATIO: u64 = 200;

/// Takes the totals so far, so that a stream is refused early.
pub(crate) fn check(packed_bytes: u64, unpacked_bytes: u64) -> Result<()> {
    if unpacked_bytes <= packed_bytes.saturating_mul(MAX_RATIO).saturating_add(FREE_BYTES) {
        return Ok(());
    }
    Err(Error::new(format!(
        "it unpacks to more than {} MiB plus {MAX_RATIO} times its size, which is the limit; \
         if it is sound, unpack it first",
        FREE_BYTES >> 20
    )))
}

//! Vulkan's failures, in words that say what to do.

use ash::vk;

use crate::error::{Error, Result};

const NEED_LESS: &str = "Lower `tile_px`, `--size` or `antialiasing.samples`, cut the data with \
    `--bbox`, or close other programs that use the device";

/// Turns a Vulkan status into an error that says what was being done.
pub(super) trait OrFail<T> {
    fn or_fail(self, doing: &str) -> Result<T>;
}

impl<T> OrFail<T> for ash::prelude::VkResult<T> {
    fn or_fail(self, doing: &str) -> Result<T> {
        self.map_err(|status| match status {
            vk::Result::ERROR_OUT_OF_DEVICE_MEMORY => out_of_memory("the device", doing),
            vk::Result::ERROR_OUT_OF_HOST_MEMORY => out_of_memory("the computer", doing),
            vk::Result::ERROR_DEVICE_LOST => Error::new(format!(
                "the device was lost while trying to {doing}. Its driver has reset it, which \
                 Windows does to work that takes two seconds. Try a lower `tile_px` or the tuned \
                 variants; if it happens again, `--validate` may show why"
            )),
            _ => Error::new(format!("Vulkan failed to {doing}: {status:?}")),
        })
    }
}

/// It counts as unsupported, so that a sweep marks the run and goes on to the next.
pub(super) fn out_of_memory(owner: &str, doing: &str) -> Error {
    Error::unsupported(format!("{owner} is out of memory, and cannot {doing}. {NEED_LESS}"))
}

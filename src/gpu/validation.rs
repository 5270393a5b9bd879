//! Collects what the validation layer says.

use std::ffi::c_void;
use std::sync::{Arc, Mutex, PoisonError};

use ash::vk;

use crate::error::{Error, Result};

/// The warnings and errors that have not been reported yet.
#[derive(Default)]
pub(super) struct Messages(Mutex<Vec<String>>);

impl Messages {
    /// Fails with the first few messages, if there are any, and forgets them all.
    pub fn check(&self) -> Result<()> {
        const SHOWN: usize = 4;
        let messages = std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        if messages.is_empty() {
            return Ok(());
        }
        let shown = messages[..messages.len().min(SHOWN)].join("\n");
        Err(Error::new(format!("Vulkan validation gave {} message(s):\n{shown}", messages.len())))
    }

    /// A messenger that writes here. `self` must outlive it.
    pub fn messenger(self: &Arc<Self>) -> vk::DebugUtilsMessengerCreateInfoEXT<'static> {
        use vk::{
            DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as Type,
        };
        vk::DebugUtilsMessengerCreateInfoEXT::default()
            .message_severity(Severity::WARNING | Severity::ERROR)
            // General messages are the loader's, about drivers that we do not use.
            .message_type(Type::VALIDATION | Type::PERFORMANCE)
            .pfn_user_callback(Some(collect))
            .user_data(Arc::as_ptr(self).cast_mut().cast())
    }
}

unsafe extern "system" fn collect(
    _severity: vk::DebugUtilsMessageSeverityFlagsEXT,
    _kind: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT<'_>,
    messages: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: Vulkan passes data that is valid for this call, and the pointer that `messenger`
    // gave, whose target outlives the messenger.
    let (text, messages) = unsafe { ((*data).message_as_c_str(), &*messages.cast::<Messages>()) };
    let text = text.unwrap_or_default().to_string_lossy().into_owned();
    messages.0.lock().unwrap_or_else(PoisonError::into_inner).push(text);
    vk::FALSE
}

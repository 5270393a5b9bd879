//! The Vulkan loader and instance.

use std::ffi::{CStr, c_char};
use std::sync::Arc;

use ash::{ext, khr, vk};

use super::OrFail;
use super::validation::Messages;
use crate::error::{Error, Result};

const VALIDATION_LAYER: &CStr = c"VK_LAYER_KHRONOS_validation";

pub(super) struct Instance {
    pub raw: ash::Instance,
    pub has_debug_utils: bool,
    pub presents: bool,
    pub messages: Arc<Messages>,
    messenger: Option<(ext::debug_utils::Instance, vk::DebugUtilsMessengerEXT)>,
    // Keeps the loader's library mapped.
    pub entry: ash::Entry,
}

/// The error for a machine on which Vulkan does not work at all.
pub(super) fn no_driver(cause: impl std::fmt::Display) -> Error {
    Error::new(format!(
        "no Vulkan driver found ({cause}). Install your GPU's driver, or the software driver \
         lavapipe:\n  Debian, Ubuntu  apt install libvulkan1 mesa-vulkan-drivers\n  \
         Fedora          dnf install vulkan-loader mesa-vulkan-drivers\n  \
         Arch            pacman -S vulkan-icd-loader vulkan-swrast\n  \
         macOS           the Vulkan SDK, which has MoltenVK"
    ))
}

impl Instance {
    pub fn new(validate: bool, window_extensions: &[*const c_char]) -> Result<Self> {
        // SAFETY: the system's Vulkan loader is trusted, and `entry` keeps it loaded.
        let entry = unsafe { ash::Entry::load() }.map_err(no_driver)?;
        // SAFETY: a query with no preconditions.
        let offered = unsafe { entry.enumerate_instance_extension_properties(None) };
        let offered = offered.map_err(no_driver)?;
        let offers = |name| offered.iter().any(|found| found.extension_name_as_c_str() == Ok(name));

        let (mut extensions, mut flags) =
            (window_extensions.to_vec(), vk::InstanceCreateFlags::empty());
        let has_debug_utils = validate || offers(ext::debug_utils::NAME);
        if has_debug_utils {
            extensions.push(ext::debug_utils::NAME.as_ptr());
        }
        // MoltenVK is hidden without this.
        if offers(khr::portability_enumeration::NAME) {
            extensions.push(khr::portability_enumeration::NAME.as_ptr());
            flags |= vk::InstanceCreateFlags::ENUMERATE_PORTABILITY_KHR;
        }

        let application = vk::ApplicationInfo::default()
            .application_name(c"veduta")
            .api_version(vk::API_VERSION_1_3);
        let layers = [VALIDATION_LAYER.as_ptr()];
        let checks = [vk::ValidationFeatureEnableEXT::SYNCHRONIZATION_VALIDATION];
        let mut checks = vk::ValidationFeaturesEXT::default().enabled_validation_features(&checks);
        let mut info =
            vk::InstanceCreateInfo::default().application_info(&application).flags(flags);
        if validate {
            require_validation_layer(&entry)?;
            extensions.push(ext::validation_features::NAME.as_ptr());
            info = info.enabled_layer_names(&layers).push_next(&mut checks);
        }
        // SAFETY: everything that `info` points to lives until the call returns.
        let raw =
            unsafe { entry.create_instance(&info.enabled_extension_names(&extensions), None) };
        let raw = raw.map_err(|status| match status {
            vk::Result::ERROR_EXTENSION_NOT_PRESENT if !window_extensions.is_empty() => {
                Error::unsupported(
                    "no Vulkan driver here can draw into a window; `veduta render` needs none",
                )
            }
            _ => no_driver(format!("{status:?}")),
        })?;

        let utils = validate.then(|| ext::debug_utils::Instance::new(&entry, &raw));
        let mut instance = Self {
            raw,
            has_debug_utils,
            messages: Arc::default(),
            messenger: None,
            entry,
            presents: !window_extensions.is_empty(),
        };
        if let Some(utils) = utils {
            // SAFETY: the extension is enabled, and `drop` ends the messenger before `messages`.
            let messenger =
                unsafe { utils.create_debug_utils_messenger(&instance.messages.messenger(), None) };
            instance.messenger = Some((utils, messenger.or_fail("listen to validation")?));
        }
        Ok(instance)
    }

    pub fn is_validating(&self) -> bool {
        self.messenger.is_some()
    }
}

fn require_validation_layer(entry: &ash::Entry) -> Result<()> {
    // SAFETY: a query with no preconditions.
    let layers = unsafe { entry.enumerate_instance_layer_properties() }.or_fail("list layers")?;
    if layers.iter().any(|layer| layer.layer_name_as_c_str() == Ok(VALIDATION_LAYER)) {
        return Ok(());
    }
    Err(Error::new(
        "validation needs the Khronos validation layer: install vulkan-validationlayers (Debian, \
         Ubuntu), vulkan-validation-layers (Fedora, Arch) or the Vulkan SDK",
    ))
}

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: the device owns its instance, so it is gone by now.
        unsafe {
            if let Some((utils, messenger)) = &self.messenger {
                utils.destroy_debug_utils_messenger(*messenger, None);
            }
            self.raw.destroy_instance(None);
        }
    }
}

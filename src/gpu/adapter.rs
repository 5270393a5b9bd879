//! Finding the machine's devices, and choosing one.

use std::ffi::CStr;
use std::fmt::{self, Display};

use ash::vk;

use super::Feature;
use super::instance::{Instance, no_driver};
use crate::error::{Error, Result};

/// What sort of hardware a device is, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DeviceKind {
    /// A graphics card.
    Discrete,
    /// A GPU that shares the CPU's memory.
    Integrated,
    /// A GPU seen from a virtual machine.
    Virtual,
    /// None of the others.
    Other,
    /// A driver that runs on the CPU.
    Software,
}

impl Display for DeviceKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&format!("{self:?}").to_lowercase())
    }
}

/// A Vulkan device, as `veduta devices` lists it.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct DeviceInfo {
    /// Its place in the list.
    pub index: usize,
    /// The name that its driver gives it.
    pub name: String,
    /// The driver's name and version.
    pub driver: String,
    /// What sort of hardware it is.
    pub kind: DeviceKind,
    /// The Vulkan version that it supports.
    pub api_version: String,
    /// Whether it runs on the CPU, so that its times say little about GPUs.
    pub(crate) software: bool,
    /// The optional features that it has.
    pub features: Vec<Feature>,
    /// Why Veduta cannot run on it, if it cannot.
    pub unusable: Option<String>,
    /// Whether it is the one used when none is named.
    pub default: bool,
}

pub(super) struct Adapter {
    pub raw: vk::PhysicalDevice,
    pub info: DeviceInfo,
    pub properties: vk::PhysicalDeviceProperties,
    pub queue_family: u32,
    pub timestamp_bits: u32,
}

pub(super) fn enumerate(instance: &Instance) -> Result<Vec<Adapter>> {
    // SAFETY: the instance is live.
    let devices = unsafe { instance.raw.enumerate_physical_devices() };
    let devices = devices.map_err(|status| no_driver(format!("{status:?}")))?;
    if devices.is_empty() {
        return Err(no_driver("the loader lists no device"));
    }
    let mut adapters: Vec<_> = devices
        .into_iter()
        .enumerate()
        .map(|(index, raw)| describe(instance, raw, index))
        .collect();
    if let Some(index) = best(adapters.iter().map(|adapter| &adapter.info)) {
        adapters[index].info.default = true;
    }
    Ok(adapters)
}

fn describe(instance: &Instance, raw: vk::PhysicalDevice, index: usize) -> Adapter {
    // SAFETY: `raw` came from this instance.
    let (properties, core, families, float32, unorm16, stencil) = unsafe {
        (
            instance.raw.get_physical_device_properties(raw),
            instance.raw.get_physical_device_features(raw),
            instance.raw.get_physical_device_queue_family_properties(raw),
            instance.raw.get_physical_device_format_properties(raw, vk::Format::R32_SFLOAT),
            instance.raw.get_physical_device_format_properties(raw, vk::Format::R16_UNORM),
            instance.raw.get_physical_device_format_properties(raw, vk::Format::D32_SFLOAT_S8_UINT),
        )
    };
    let needed = vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE;
    let family = families.iter().position(|family| family.queue_flags.contains(needed));
    let timestamp_bits = family.map_or(0, |family| families[family].timestamp_valid_bits);
    let version = properties.api_version;
    let (major, minor) = (vk::api_version_major(version), vk::api_version_minor(version));
    let unusable = if version < vk::API_VERSION_1_3 {
        Some(format!("it has Vulkan {major}.{minor}, and 1.3 is needed; update its driver"))
    } else if family.is_none() {
        Some("it has no queue for both graphics and compute".to_owned())
    } else {
        None
    };
    let has = |feature: &Feature| match feature {
        Feature::GeometryShader => core.geometry_shader == vk::TRUE,
        Feature::PipelineStatistics => core.pipeline_statistics_query == vk::TRUE,
        Feature::Timestamps => timestamp_bits > 0,
        Feature::Float32Blend => {
            float32.optimal_tiling_features.contains(vk::FormatFeatureFlags::COLOR_ATTACHMENT_BLEND)
        }
        Feature::Float32Filter => float32
            .optimal_tiling_features
            .contains(vk::FormatFeatureFlags::SAMPLED_IMAGE_FILTER_LINEAR),
        Feature::Unorm16 => unorm16.optimal_tiling_features.contains(
            vk::FormatFeatureFlags::COLOR_ATTACHMENT_BLEND
                | vk::FormatFeatureFlags::SAMPLED_IMAGE_FILTER_LINEAR,
        ),
        Feature::LargeTexelBuffers => properties.limits.max_texel_buffer_elements >= 1 << 26,
        Feature::DebugLabels => instance.has_debug_utils,
        Feature::VertexLayer => version >= vk::API_VERSION_1_2 && has_vertex_layer(instance, raw),
        Feature::FragmentStores => core.fragment_stores_and_atomics == vk::TRUE,
        Feature::Depth32Stencil => stencil.optimal_tiling_features.contains(
            vk::FormatFeatureFlags::DEPTH_STENCIL_ATTACHMENT
                | vk::FormatFeatureFlags::SAMPLED_IMAGE,
        ),
    };
    let kind = match properties.device_type {
        vk::PhysicalDeviceType::DISCRETE_GPU => DeviceKind::Discrete,
        vk::PhysicalDeviceType::INTEGRATED_GPU => DeviceKind::Integrated,
        vk::PhysicalDeviceType::VIRTUAL_GPU => DeviceKind::Virtual,
        vk::PhysicalDeviceType::CPU => DeviceKind::Software,
        _ => DeviceKind::Other,
    };
    let info = DeviceInfo {
        index,
        name: text(properties.device_name_as_c_str().ok()),
        driver: driver_name(instance, raw, version),
        kind,
        api_version: format!("{major}.{minor}.{}", vk::api_version_patch(version)),
        software: kind == DeviceKind::Software,
        features: Feature::ALL.iter().copied().filter(has).collect(),
        unusable,
        default: false,
    };
    Adapter { raw, info, properties, queue_family: family.unwrap_or(0) as u32, timestamp_bits }
}

fn has_vertex_layer(instance: &Instance, raw: vk::PhysicalDevice) -> bool {
    let mut later = vk::PhysicalDeviceVulkan12Features::default();
    let mut features = vk::PhysicalDeviceFeatures2::default().push_next(&mut later);
    // SAFETY: the caller has checked that the device has Vulkan 1.2.
    unsafe { instance.raw.get_physical_device_features2(raw, &mut features) };
    later.shader_output_layer == vk::TRUE
}

fn driver_name(instance: &Instance, raw: vk::PhysicalDevice, version: u32) -> String {
    if version < vk::API_VERSION_1_2 {
        return "unknown".to_owned();
    }
    let mut driver = vk::PhysicalDeviceDriverProperties::default();
    let mut properties = vk::PhysicalDeviceProperties2::default().push_next(&mut driver);
    // SAFETY: driver properties are core in Vulkan 1.2, which this device has.
    unsafe { instance.raw.get_physical_device_properties2(raw, &mut properties) };
    let (name, version) = (driver.driver_name_as_c_str(), driver.driver_info_as_c_str());
    format!("{} {}", text(name.ok()), text(version.ok())).trim().to_owned()
}

fn text(name: Option<&CStr>) -> String {
    name.unwrap_or_default().to_string_lossy().into_owned()
}

fn best<'a>(devices: impl Iterator<Item = &'a DeviceInfo>) -> Option<usize> {
    let usable = devices.filter(|device| device.unusable.is_none());
    usable.min_by_key(|device| device.kind).map(|device| device.index)
}

/// The index of the best usable device among those that `wanted` names, or among all.
pub(super) fn choose(devices: &[DeviceInfo], wanted: Option<&str>) -> Result<usize> {
    let wanted = wanted.unwrap_or_default();
    let is_named = |device: &&DeviceInfo| match wanted.parse::<usize>() {
        // A longer number is part of a name, such as 4090.
        Ok(number) if number < 100 => device.index == number,
        _ => {
            // Mesa's Vulkan driver is known as lavapipe, but reports itself as llvmpipe.
            let wanted = wanted.to_lowercase().replace("lavapipe", "llvmpipe");
            format!("{} {}", device.name, device.driver).to_lowercase().contains(&wanted)
        }
    };
    let named: Vec<_> = devices.iter().filter(is_named).collect();
    if named.is_empty() {
        let list: Vec<_> = devices.iter().map(|it| format!("[{}] {}", it.index, it.name)).collect();
        return Err(Error::new(format!(
            "no device matches `{wanted}`; the devices are {}",
            list.join("; ")
        )));
    }
    best(named.iter().copied()).ok_or_else(|| {
        let why =
            |it: &&DeviceInfo| format!("{}: {}", it.name, it.unusable.as_deref().unwrap_or(""));
        let reasons: Vec<_> = named.iter().map(why).collect();
        Error::unsupported(format!("no usable Vulkan device. {}", reasons.join("; ")))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn machine() -> Vec<DeviceInfo> {
        let device = |index, name: &str, kind, unusable: Option<&str>| DeviceInfo {
            index,
            name: name.into(),
            driver: String::new(),
            kind,
            api_version: String::new(),
            software: kind == DeviceKind::Software,
            features: Vec::new(),
            unusable: unusable.map(Into::into),
            default: false,
        };
        vec![
            device(0, "llvmpipe (LLVM 15)", DeviceKind::Software, None),
            device(1, "Old Card", DeviceKind::Discrete, Some("too old")),
            device(2, "Laptop 770", DeviceKind::Integrated, None),
        ]
    }

    #[test]
    fn the_best_usable_device_is_the_default() {
        assert_eq!(choose(&machine(), None).unwrap(), 2);
    }

    #[test]
    fn a_device_is_found_by_index_or_part_of_its_name() {
        for (wanted, index) in [("0", 0), ("LAVAPIPE", 0), ("laptop", 2), ("770", 2)] {
            assert_eq!(choose(&machine(), Some(wanted)).unwrap(), index, "{wanted}");
        }
    }

    #[test]
    fn a_wrong_choice_says_why() {
        let message = |wanted| choose(&machine(), Some(wanted)).unwrap_err().to_string();
        assert!(message("1").contains("too old"));
        assert!(message("5").contains("[2] Laptop 770"));
    }
}

//! The logical device, and what lives exactly as long as it does.

use std::ffi::CString;
use std::sync::{Mutex, PoisonError};

use ash::{ext, khr, vk};
use gpu_allocator::AllocationSizes;
use gpu_allocator::vulkan::{Allocator, AllocatorCreateDesc};

use super::adapter::Adapter;
use super::instance::Instance;
use super::{Feature, Limits, OrFail, Sampler};
use crate::cache::DiskCache;
use crate::error::{Error, Result};

pub(super) struct Device {
    pub raw: ash::Device,
    pub adapter: Adapter,
    pub limits: Limits,
    pub queue: Mutex<vk::Queue>,
    /// Command pools that are not in use, each with its buffers. None is destroyed before the
    /// device is: validation layers up to 1.3.239 crash if another thread records meanwhile.
    pub spare_pools: Mutex<Vec<(vk::CommandPool, Vec<vk::CommandBuffer>)>>,
    /// `None` only while the device is being made or destroyed.
    pub allocator: Mutex<Option<Allocator>>,
    pub labels: Option<ext::debug_utils::Device>,
    pub pipeline_cache: vk::PipelineCache,
    /// By `Sampler as usize`.
    pub samplers: Vec<vk::Sampler>,
    pub disk_cache: DiskCache,
    pub instance: Instance,
}

impl Device {
    /// Takes over a device from [`create`].
    pub fn new(
        raw: ash::Device,
        instance: Instance,
        adapter: Adapter,
        disk_cache: DiskCache,
    ) -> Result<Self> {
        let has_labels = adapter.info.features.contains(&Feature::DebugLabels);
        let mut device = Self {
            limits: Limits::new(adapter.properties.limits),
            // SAFETY: `create` asked for one queue of this family.
            queue: Mutex::new(unsafe { raw.get_device_queue(adapter.queue_family, 0) }),
            spare_pools: Mutex::default(),
            allocator: Mutex::new(None),
            labels: has_labels.then(|| ext::debug_utils::Device::new(&instance.raw, &raw)),
            pipeline_cache: vk::PipelineCache::null(),
            samplers: Vec::new(),
            raw,
            adapter,
            disk_cache,
            instance,
        };
        device.allocator = Mutex::new(Some(device.create_allocator()?));
        let stored = device.disk_cache.read(&device.pipeline_cache_name()).unwrap_or_default();
        let info = vk::PipelineCacheCreateInfo::default().initial_data(&stored);
        // SAFETY: the data is empty, or what this driver gave, intact by its checksum.
        let cache = unsafe { device.raw.create_pipeline_cache(&info, None) };
        device.pipeline_cache = cache.or_fail("create the pipeline cache")?;
        for sampler in Sampler::ALL {
            // SAFETY: the descriptions use no optional feature.
            let sampler = unsafe { device.raw.create_sampler(&sampler.describe(), None) };
            device.samplers.push(sampler.or_fail("create a sampler")?);
        }
        Ok(device)
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.adapter.info.features.contains(&feature)
    }

    /// Returns at once if the device is lost, when nothing is running either.
    pub fn wait_until_idle(&self) {
        let queue = self.queue.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        // SAFETY: the queue is locked.
        let _ = unsafe { self.raw.queue_wait_idle(*queue) };
    }

    /// Names an object for debuggers and validation messages.
    pub fn name(&self, object: impl vk::Handle, name: &str) {
        if let (Some(labels), Ok(name)) = (&self.labels, CString::new(name)) {
            let info =
                vk::DebugUtilsObjectNameInfoEXT::default().object_handle(object).object_name(&name);
            // SAFETY: callers name an object of this device that they have just made.
            let _ = unsafe { labels.set_debug_utils_object_name(&info) };
        }
    }

    fn create_allocator(&self) -> Result<Allocator> {
        const MIB: u64 = 1 << 20;
        let allocator = Allocator::new(&AllocatorCreateDesc {
            instance: self.instance.raw.clone(),
            device: self.raw.clone(),
            physical_device: self.adapter.raw,
            debug_settings: Default::default(),
            buffer_device_address: false,
            allocation_sizes: AllocationSizes::new(64 * MIB, 16 * MIB),
        });
        allocator.map_err(|cause| Error::new(format!("cannot manage the device's memory: {cause}")))
    }

    fn pipeline_cache_name(&self) -> String {
        let properties = &self.adapter.properties;
        let driver = u128::from_le_bytes(properties.pipeline_cache_uuid);
        format!("pipelines-{:x}-{:x}-{driver:032x}.bin", properties.vendor_id, properties.device_id)
    }

    fn save_pipeline_cache(&self) {
        if self.pipeline_cache == vk::PipelineCache::null() {
            return;
        }
        // SAFETY: the cache is live.
        if let Ok(data) = unsafe { self.raw.get_pipeline_cache_data(self.pipeline_cache) } {
            let name = self.pipeline_cache_name();
            if self.disk_cache.read(&name).as_ref() != Some(&data) {
                self.disk_cache.write(&name, &data);
            }
        }
    }
}

pub(super) fn create(instance: &Instance, adapter: &Adapter) -> Result<ash::Device> {
    let has = |feature| adapter.info.features.contains(&feature);
    let core = vk::PhysicalDeviceFeatures::default()
        .geometry_shader(has(Feature::GeometryShader))
        .pipeline_statistics_query(has(Feature::PipelineStatistics))
        .fragment_stores_and_atomics(has(Feature::FragmentStores))
        .robust_buffer_access(true);
    let mut later = vk::PhysicalDeviceVulkan12Features::default()
        .shader_output_layer(has(Feature::VertexLayer));
    let mut modern = vk::PhysicalDeviceVulkan13Features::default()
        // Filters fetch texels past an image's edge, which is otherwise undefined.
        .robust_image_access(true)
        .dynamic_rendering(true)
        .synchronization2(true);
    // SAFETY: the adapter came from this instance.
    let offered = unsafe { instance.raw.enumerate_device_extension_properties(adapter.raw) };
    // A device that offers the portability subset, as MoltenVK does, must have it enabled.
    let is_subset = (offered.or_fail("list the device's extensions")?.iter())
        .any(|found| found.extension_name_as_c_str() == Ok(khr::portability_subset::NAME));
    let mut extensions =
        Vec::from_iter(is_subset.then_some(khr::portability_subset::NAME.as_ptr()));
    extensions.extend(instance.presents.then_some(khr::swapchain::NAME.as_ptr()));
    let queues = [vk::DeviceQueueCreateInfo::default()
        .queue_family_index(adapter.queue_family)
        .queue_priorities(&[1.0])];
    let info = vk::DeviceCreateInfo::default()
        .queue_create_infos(&queues)
        .enabled_extension_names(&extensions)
        .enabled_features(&core)
        .push_next(&mut later)
        .push_next(&mut modern);
    // SAFETY: each feature is mandatory in Vulkan 1.3 or was reported by the adapter.
    unsafe { instance.raw.create_device(adapter.raw, &info, None) }.or_fail("open the device")
}

impl Drop for Device {
    fn drop(&mut self) {
        self.save_pipeline_cache();
        self.allocator = Mutex::new(None);
        // SAFETY: every other object holds the device, so all are gone, and no work is pending
        // because submissions are waited for. Destroying a null cache is allowed.
        unsafe {
            for (pool, _) in self.spare_pools.get_mut().unwrap_or_else(PoisonError::into_inner) {
                self.raw.destroy_command_pool(*pool, None);
            }
            for &sampler in &self.samplers {
                self.raw.destroy_sampler(sampler, None);
            }
            self.raw.destroy_pipeline_cache(self.pipeline_cache, None);
            self.raw.destroy_device(None);
        }
    }
}

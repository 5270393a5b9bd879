//! Vulkan 1.3 through ash, gpu-allocator and shaderc. It knows nothing of maps.
//!
//! All of the crate's `unsafe` is here. Objects keep their device alive, and a submission borrows
//! what it uses and returns only when the GPU has finished, so nothing is freed while in use.
//! Only the presenter has frames in flight, and each of those owns what it uses.

#![allow(unsafe_code, reason = "this is the one module that calls Vulkan")]

mod access;
mod adapter;
mod buffer;
mod command_pool;
mod commands;
mod descriptors;
mod device;
mod feature;
mod format;
mod image;
mod instance;
mod layout;
mod library;
mod limits;
mod memory;
mod pipeline;
mod pipelines;
mod presenter;
mod queries;
mod queue;
mod reflect;
mod shader;
mod status;
mod swapchain;
mod uniforms;
mod upload;
mod validation;

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

pub(crate) use access::{Access, Layout};
pub use adapter::{DeviceInfo, DeviceKind};
pub(crate) use buffer::{Buffer, BufferDesc};
pub(crate) use commands::{Attachment, Commands, Draw, Load, Transition};
pub(crate) use descriptors::{Descriptor, Sampler};
pub use feature::Feature;
pub(crate) use format::Format;
pub(crate) use image::{Image, ImageDesc};
pub(crate) use layout::{Element, StructLayout, shader_struct};
pub(crate) use library::Library;
pub(crate) use limits::Limits;
pub(crate) use memory::{Memory, Requirements};
pub(crate) use pipeline::{Blend, Depth, Pipeline, PipelineDesc, Topology};
pub(crate) use presenter::{Batch, Presenter, Vertex};
pub use queries::PipelineStatistics;
pub(crate) use queries::Queries;
pub(crate) use queue::Recorder;
pub(crate) use reflect::{Slot, SlotKind};
pub(crate) use shader::{Program, Shader};
pub(crate) use upload::TypedBuffer;

use crate::cache::DiskCache;
use crate::error::{Error, Result};
use device::Device;
use instance::Instance;
use status::OrFail;

/// How to open a [`Gpu`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GpuOptions {
    /// An index from [`Gpu::list`], or part of a name. The best device if `None`.
    pub device: Option<String>,
    /// Runs the validation layer, with its synchronisation checks. Any message fails the frame.
    pub validate: bool,
    /// Optional features to treat as missing, so that their fallbacks run.
    pub masked: Vec<Feature>,
    /// Keeps compiled shaders, pipelines and large prepared networks on disk, in `VEDUTA_CACHE` or
    /// the user's cache folder.
    pub cache: bool,
    /// A folder laid out as `shaders/`, whose files replace the embedded ones. By default it is
    /// `VEDUTA_SHADERS`.
    pub shaders: Option<PathBuf>,
}

impl Default for GpuOptions {
    fn default() -> Self {
        let shaders =
            std::env::var_os("VEDUTA_SHADERS").filter(|it| !it.is_empty()).map(PathBuf::from);
        Self { device: None, validate: false, masked: Vec::new(), cache: true, shaders }
    }
}

impl GpuOptions {
    pub(crate) fn disk_cache(&self) -> DiskCache {
        if self.cache { DiskCache::for_user() } else { DiskCache::default() }
    }
}

/// An open Vulkan device. Clones share it.
#[derive(Clone)]
pub struct Gpu {
    device: Arc<Device>,
    // Apart from the device, because each pipeline holds the device.
    pipelines: Arc<Mutex<pipelines::Pipelines>>,
}

impl Gpu {
    /// Every Vulkan device of this machine, usable or not.
    pub fn list() -> Result<Vec<DeviceInfo>> {
        let instance = Instance::new(false, &[])?;
        Ok(adapter::enumerate(&instance)?.into_iter().map(|adapter| adapter.info).collect())
    }

    /// Opens a device. No display is needed.
    pub fn new(options: &GpuOptions) -> Result<Self> {
        Self::open(options, &[])
    }

    /// With the instance extensions that a window needs, it can present to one.
    fn open(options: &GpuOptions, window_extensions: &[*const std::ffi::c_char]) -> Result<Self> {
        Self::open_by(options, window_extensions, |instance, adapter| {
            device::create(instance, adapter)
        })
    }

    /// Tests pass a `create` that makes the device less able or less reliable than it is.
    fn open_by(
        options: &GpuOptions,
        window_extensions: &[*const std::ffi::c_char],
        create: impl FnOnce(&Instance, &mut adapter::Adapter) -> Result<ash::Device>,
    ) -> Result<Self> {
        puffin::profile_function!();
        let pipelines = Arc::new(pipelines::Pipelines::new(options.shaders.clone())?);
        let instance = Instance::new(options.validate, window_extensions)?;
        let mut adapters = adapter::enumerate(&instance)?;
        let infos: Vec<_> = adapters.iter().map(|adapter| adapter.info.clone()).collect();
        let mut adapter = adapters.swap_remove(adapter::choose(&infos, options.device.as_deref())?);
        adapter.info.features.retain(|feature| !options.masked.contains(feature));
        let raw = create(&instance, &mut adapter)?;
        let device = Arc::new(Device::new(raw, instance, adapter, options.disk_cache())?);
        Ok(Self { device, pipelines })
    }

    /// The device, with masked features left out.
    pub fn info(&self) -> &DeviceInfo {
        &self.device.adapter.info
    }

    /// Lets go of the device, and fails if validation has reported anything.
    ///
    /// If no clone or renderer is left, that includes objects leaked at teardown.
    pub fn close(self) -> Result<()> {
        let messages = Arc::clone(&self.device.instance.messages);
        drop(self);
        messages.check()
    }

    pub(crate) fn has(&self, feature: Feature) -> bool {
        self.device.has(feature)
    }

    /// Refuses an option that needs a missing feature, and names one that does not.
    pub(crate) fn require(&self, feature: Feature, option: &str, instead: &str) -> Result<()> {
        if self.has(feature) {
            return Ok(());
        }
        let device = &self.info().name;
        Err(Error::unsupported(format!(
            "{option} needs {feature}, which {device} lacks or has masked; use {instead}"
        )))
    }

    /// Every device has one of the two.
    pub(crate) fn stencil_format(&self) -> Format {
        if self.has(Feature::Depth32Stencil) {
            Format::Depth32Stencil8
        } else {
            Format::Depth24Stencil8
        }
    }

    pub(crate) fn is_validating(&self) -> bool {
        self.device.instance.is_validating()
    }

    pub(crate) fn cache(&self) -> &DiskCache {
        &self.device.disk_cache
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.device.limits
    }
}

#[cfg(test)]
mod tests;

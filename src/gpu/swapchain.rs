//! A window's surface, and the images that are presented to it.

use std::sync::Arc;

use ash::{khr, vk};
use winit::raw_window_handle::{HasDisplayHandle, HasWindowHandle};
use winit::window::Window;

use super::device::Device;
use super::{Format, OrFail};
use crate::error::{Error, Result};

pub(super) struct Surface {
    raw: vk::SurfaceKHR,
    calls: khr::surface::Instance,
    device: Arc<Device>,
    _window: Arc<Window>,
}

impl Surface {
    pub fn new(device: &Arc<Device>, window: &Arc<Window>) -> Result<Self> {
        let (instance, adapter) = (&device.instance, &device.adapter);
        let display = window.display_handle().map_err(Error::new)?.as_raw();
        let handle = window.window_handle().map_err(Error::new)?.as_raw();
        // SAFETY: the instance has the display's extensions, and the surface keeps the window alive.
        let raw = unsafe {
            ash_window::create_surface(&instance.entry, &instance.raw, display, handle, None)
        };
        let surface = Self {
            raw: raw.or_fail("create the window's surface")?,
            calls: khr::surface::Instance::new(&instance.entry, &instance.raw),
            device: Arc::clone(device),
            _window: Arc::clone(window),
        };
        // SAFETY: the surface and the adapter are of one instance.
        let is_supported = unsafe {
            surface.calls.get_physical_device_surface_support(
                adapter.raw,
                adapter.queue_family,
                surface.raw,
            )
        };
        if !is_supported.or_fail("ask about the window")? {
            let name = &adapter.info.name;
            return Err(Error::unsupported(format!(
                "{name} cannot draw into this window; try another --device"
            )));
        }
        Ok(surface)
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        // SAFETY: a swapchain keeps its surface alive, so none is left.
        unsafe { self.calls.destroy_surface(self.raw, None) };
    }
}

pub(super) struct Target {
    pub image: vk::Image,
    pub view: vk::ImageView,
    /// One for each image, as only acquiring that again shows that presenting is done with it.
    pub drawn: vk::Semaphore,
}

pub(super) struct Swapchain {
    pub raw: vk::SwapchainKHR,
    pub calls: khr::swapchain::Device,
    pub targets: Vec<Target>,
    pub format: Format,
    pub extent: vk::Extent2D,
    surface: Arc<Surface>,
}

impl Swapchain {
    /// `None` while the window has no pixels. The surface must have no other swapchain.
    pub fn new(surface: &Arc<Surface>, size_px: [u32; 2]) -> ash::prelude::VkResult<Option<Self>> {
        let (device, adapter) = (&surface.device, surface.device.adapter.raw);
        // SAFETY: queries about a live surface.
        let (limits, formats) = unsafe {
            (
                surface.calls.get_physical_device_surface_capabilities(adapter, surface.raw)?,
                surface.calls.get_physical_device_surface_formats(adapter, surface.raw)?,
            )
        };
        let Some(extent) = extent_for(&limits, size_px) else { return Ok(None) };
        let color_space = vk::ColorSpaceKHR::SRGB_NONLINEAR;
        let is_offered =
            |it: &Format| formats.contains(&vk::SurfaceFormatKHR { format: it.raw(), color_space });
        let format = [Format::Bgra8Unorm, Format::Rgba8Unorm].into_iter().find(is_offered);
        let format = format.ok_or(vk::Result::ERROR_FORMAT_NOT_SUPPORTED)?;
        let most_images =
            if limits.max_image_count == 0 { u32::MAX } else { limits.max_image_count };
        // The lowest bit is the opaque mode, where there is one.
        let alpha = 1 << limits.supported_composite_alpha.as_raw().trailing_zeros();
        let info = vk::SwapchainCreateInfoKHR::default()
            .surface(surface.raw)
            .min_image_count((limits.min_image_count + 1).min(most_images))
            .image_format(format.raw())
            .image_color_space(color_space)
            .image_extent(extent)
            .image_array_layers(1)
            .image_usage(vk::ImageUsageFlags::COLOR_ATTACHMENT)
            .pre_transform(limits.current_transform)
            .composite_alpha(vk::CompositeAlphaFlagsKHR::from_raw(alpha))
            .present_mode(vk::PresentModeKHR::FIFO)
            .clipped(true);
        let calls = khr::swapchain::Device::new(&device.instance.raw, &device.raw);
        // SAFETY: every value was offered by the surface or is required of all. `drop` frees what is made.
        unsafe {
            let raw = calls.create_swapchain(&info, None)?;
            let mut swapchain = Self {
                raw,
                calls,
                targets: Vec::new(),
                format,
                extent,
                surface: Arc::clone(surface),
            };
            for (index, image) in swapchain.calls.get_swapchain_images(raw)?.into_iter().enumerate()
            {
                let drawn = device.raw.create_semaphore(&Default::default(), None)?;
                swapchain.targets.push(Target { image, view: vk::ImageView::null(), drawn });
                let info = vk::ImageViewCreateInfo::default()
                    .image(image)
                    .view_type(vk::ImageViewType::TYPE_2D)
                    .format(format.raw())
                    .subresource_range(WHOLE);
                swapchain.targets[index].view = device.raw.create_image_view(&info, None)?;
            }
            Ok(Some(swapchain))
        }
    }
}

pub(super) const WHOLE: vk::ImageSubresourceRange = vk::ImageSubresourceRange {
    aspect_mask: vk::ImageAspectFlags::COLOR,
    base_mip_level: 0,
    level_count: 1,
    base_array_layer: 0,
    layer_count: 1,
};

/// Wayland leaves the extent to us, and a minimised window on Windows has none.
fn extent_for(
    limits: &vk::SurfaceCapabilitiesKHR,
    [width, height]: [u32; 2],
) -> Option<vk::Extent2D> {
    let (least, most) = (limits.min_image_extent, limits.max_image_extent);
    let extent = match limits.current_extent.width {
        u32::MAX => vk::Extent2D {
            width: width.max(least.width).min(most.width),
            height: height.max(least.height).min(most.height),
        },
        _ => limits.current_extent,
    };
    (![width, height, extent.width, extent.height].contains(&0)).then_some(extent)
}

impl Drop for Swapchain {
    fn drop(&mut self) {
        let device = &self.surface.device;
        device.wait_until_idle();
        // SAFETY: nothing is in flight. Null handles are allowed.
        unsafe {
            for target in &self.targets {
                device.raw.destroy_image_view(target.view, None);
                device.raw.destroy_semaphore(target.drawn, None);
            }
            self.calls.destroy_swapchain(self.raw, None);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_open_extent_follows_the_window_and_an_empty_one_skips_the_frame() {
        let side = |px| vk::Extent2D { width: px, height: px };
        let found = |current, size_px| {
            let limits = vk::SurfaceCapabilitiesKHR::default().current_extent(side(current));
            let limits = limits.min_image_extent(side(1)).max_image_extent(side(4096));
            extent_for(&limits, size_px).map(|it| [it.width, it.height])
        };
        assert_eq!(found(u32::MAX, [9000, 300]), Some([4096, 300]));
        assert_eq!(found(500, [640, 300]), Some([500, 500]));
        assert_eq!([found(0, [640, 300]), found(u32::MAX, [0, 0])], [None; 2]);
    }
}

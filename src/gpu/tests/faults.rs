//! A real driver, some of whose calls are made to fail.

use std::ffi::{CStr, c_void};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use ash::vk;

use super::*;
use crate::{Renderer, Scene, World};

const SIZE_PX: [u32; 2] = [48, 32];

/// Only one test at a time has a faulty device.
static TURN: Mutex<()> = Mutex::new(());
static DRIVER: OnceLock<ash::Device> = OnceLock::new();
/// The name of a call, how often it may still succeed, and what it gives from then on.
static FAULT: Mutex<Option<(&CStr, usize, vk::Result)>> = Mutex::new(None);
static SUBMISSIONS: AtomicUsize = AtomicUsize::new(0);

fn failure_of(call: &CStr) -> Option<vk::Result> {
    let mut fault = FAULT.lock().unwrap();
    let (_, left, status) = fault.as_mut().filter(|fault| fault.0 == call)?;
    left.checked_sub(1).map(|fewer| *left = fewer).is_none().then_some(*status)
}

/// Declares stand-ins for calls of the driver, and `stand_in` to find them by name.
macro_rules! faulty_calls {
    ($($name:literal => $table:ident.$call:ident($($argument:ident: $kind:ty),*);)*) => {
        $(unsafe extern "system" fn $call($($argument: $kind),*) -> vk::Result {
            SUBMISSIONS.fetch_add(usize::from($name == c"vkQueueSubmit2"), Relaxed);
            // SAFETY: the arguments are the caller's, for this very call.
            failure_of($name).unwrap_or_else(|| unsafe { (DRIVER.get().unwrap().$table().$call)($($argument),*) })
        })*

        fn stand_in(name: &CStr) -> Option<*const c_void> {
            [$(($name, $call as *const c_void)),*].into_iter().find(|it| it.0 == name).map(|it| it.1)
        }
    };
}

type Callbacks<'a> = *const vk::AllocationCallbacks<'a>;

faulty_calls! {
    c"vkAllocateMemory" => fp_v1_0.allocate_memory(device: vk::Device, info: *const vk::MemoryAllocateInfo<'_>, callbacks: Callbacks<'_>, made: *mut vk::DeviceMemory);
    c"vkCreateBuffer" => fp_v1_0.create_buffer(device: vk::Device, info: *const vk::BufferCreateInfo<'_>, callbacks: Callbacks<'_>, made: *mut vk::Buffer);
    c"vkCreateImageView" => fp_v1_0.create_image_view(device: vk::Device, info: *const vk::ImageViewCreateInfo<'_>, callbacks: Callbacks<'_>, made: *mut vk::ImageView);
    c"vkQueueSubmit2" => fp_v1_3.queue_submit2(queue: vk::Queue, count: u32, infos: *const vk::SubmitInfo2<'_>, fence: vk::Fence);
    c"vkWaitForFences" => fp_v1_0.wait_for_fences(device: vk::Device, count: u32, fences: *const vk::Fence, all: vk::Bool32, timeout_ns: u64);
}

fn faulty_gpu(validate: bool) -> (MutexGuard<'static, ()>, Gpu) {
    let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    *FAULT.lock().unwrap() = None;
    let create = |instance: &Instance, adapter: &mut adapter::Adapter| {
        let handle = device::create(instance, adapter)?.handle();
        // The loader's own functions, which serve any device.
        let real = |name: &CStr| {
            // SAFETY: the instance is live.
            let found = unsafe {
                instance.entry.get_instance_proc_addr(instance.raw.handle(), name.as_ptr())
            };
            found.map_or(std::ptr::null(), |found| found as *const c_void)
        };
        // SAFETY: each name is given a function of its type. The loader stays mapped for `DRIVER`.
        unsafe {
            DRIVER.get_or_init(|| {
                std::mem::forget(instance.entry.clone());
                ash::Device::load_with(real, handle)
            });
            Ok(ash::Device::load_with(|name| stand_in(name).unwrap_or_else(|| real(name)), handle))
        }
    };
    (turn, Gpu::open_by(&GpuOptions { validate, ..test_options(&[]) }, &[], create).unwrap())
}

fn town() -> (Scene, World) {
    let mut scene = Scene::default();
    for (key, value) in
        [("data", "generated:4"), ("show", "ground,roads,buildings"), ("buildings.style", "flat")]
    {
        scene.set(key, value).unwrap();
    }
    let world = World::load(&scene).unwrap();
    (scene, world)
}

#[test]
fn a_failure_at_any_call_is_a_clear_error_and_leaves_nothing_behind() {
    let (scene, world) = town();
    let (_turn, gpu) = faulty_gpu(true);
    let draw = || Renderer::new(&gpu, &world)?.render(&scene, SIZE_PX).map(|it| it.image.rgba);
    let mut expected = None;
    for (call, status, words) in [
        // This is first, since the allocator keeps a block once it has one.
        (
            c"vkAllocateMemory",
            vk::Result::ERROR_OUT_OF_DEVICE_MEMORY,
            "the device is out of memory",
        ),
        (c"vkCreateBuffer", vk::Result::ERROR_OUT_OF_DEVICE_MEMORY, "the device is out of memory"),
        (
            c"vkCreateImageView",
            vk::Result::ERROR_OUT_OF_HOST_MEMORY,
            "the computer is out of memory",
        ),
        (c"vkQueueSubmit2", vk::Result::ERROR_DEVICE_LOST, "the device was lost"),
        (c"vkWaitForFences", vk::Result::ERROR_DEVICE_LOST, "the device was lost"),
    ] {
        let drawn = (0..).find_map(|successes| {
            *FAULT.lock().unwrap() = Some((call, successes, status));
            let drawn = draw().inspect_err(|error| {
                let message = error.to_string();
                assert!(
                    message.contains(words) && message.contains("`tile_px`"),
                    "{call:?}: {message}"
                );
                assert_eq!(
                    error.kind() == ErrorKind::Failed,
                    status == vk::Result::ERROR_DEVICE_LOST
                );
            });
            assert!(successes > 0 || drawn.is_err(), "{call:?} was never made");
            drawn.ok()
        });
        assert!(*expected.get_or_insert(drawn.clone()) == drawn, "after failures of {call:?}");
    }
    gpu.close().unwrap();
}

#[test]
fn a_renderer_that_ran_out_of_memory_draws_a_smaller_frame() {
    let (scene, world) = town();
    let (_turn, gpu) = faulty_gpu(true);
    let mut renderer = Renderer::new(&gpu, &world).unwrap();
    let before = renderer.render(&scene, SIZE_PX).unwrap().image;
    *FAULT.lock().unwrap() = Some((c"vkAllocateMemory", 0, vk::Result::ERROR_OUT_OF_DEVICE_MEMORY));
    assert_eq!(renderer.time(&scene, [4096; 2]).unwrap_err().kind(), ErrorKind::Unsupported);
    assert!(renderer.render(&scene, SIZE_PX).unwrap().image.rgba == before.rgba);
}

#[test]
fn a_frame_of_unknown_length_is_submitted_pass_by_pass() {
    let (scene, world) = town();
    let count = |validate| {
        let (_turn, gpu) = faulty_gpu(validate);
        let mut renderer = Renderer::new(&gpu, &world).unwrap();
        // Uploads are submissions too.
        renderer.render(&scene, [64, 32]).unwrap();
        SUBMISSIONS.store(0, Relaxed);
        let frame = renderer.render(&scene, SIZE_PX).unwrap();
        (SUBMISSIONS.load(Relaxed), frame)
    };
    let ((split, in_parts), (whole, at_once)) = (count(false), count(true));
    assert_eq!([split, whole], [in_parts.timings.passes.len(), 1]);
    assert!(in_parts.image.rgba == at_once.image.rgba);
}

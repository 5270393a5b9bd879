//! What a long run of frames leaves on the device and on the heap.

use std::process::Command;

use super::*;
use crate::{Renderer, Scene, World};

const ALONE: &str = "VEDUTA_TEST_IS_ALONE";
const FRAMES: usize = 1000;
/// Options and sizes repeat after this many frames.
const ROUND: usize = 60;
const CHOICES: [(&str, &[&str]); 6] = [
    ("roads.technique", &["distance-field", "deferred-lines"]),
    ("buildings.style", &["flat", "sketch", "flat"]),
    ("occlusion.technique", &["none", "outline", "transparency"]),
    ("transparency.method", &["linked-list", "weighted"]),
    ("roads.style", &["paper", "german", "british", "american"]),
    ("camera.bearing", &["0", "70", "140", "210", "280"]),
];

#[derive(Clone, Copy, Debug)]
struct InUse {
    /// Each of our Vulkan objects holds the device.
    objects: usize,
    device_bytes: u64,
    /// That of the whole process, so the driver's too.
    heap_bytes: usize,
}

impl InUse {
    fn now(gpu: &Gpu) -> Self {
        // SAFETY: it only reads the allocator's counts.
        let heap = unsafe { libc::mallinfo2() };
        let report = gpu.device.allocator.lock().unwrap().as_ref().unwrap().generate_report();
        Self {
            objects: Arc::strong_count(&gpu.device),
            device_bytes: report.total_allocated_bytes,
            heap_bytes: heap.uordblks + heap.hblkhd,
        }
    }
}

#[test]
fn a_thousand_frames_of_changing_options_and_sizes_leak_nothing() {
    // The heap is shared with other tests, so this one starts again as a process of its own.
    if std::env::var_os(ALONE).is_none() {
        let name = std::thread::current().name().unwrap().to_owned();
        let mut alone = Command::new(std::env::current_exe().unwrap());
        let output = alone.args(["--exact", &name]).env(ALONE, "1").output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && printed.contains("1 passed"), "{printed}");
        return;
    }
    // Validation reports the objects that are left when the device closes, but its own heap grows.
    draw(Gpu::for_tests(&[]), ROUND);
    let rounds =
        draw(Gpu::new(&GpuOptions { validate: false, ..test_options(&[]) }).unwrap(), FRAMES);
    // By then every pipeline has been made, and every buffer has grown to its size.
    let [_, _, warm, .., last] = rounds[..] else { unreachable!() };
    assert_eq!(last.objects, warm.objects, "{rounds:?}");
    // The allocator counts padding, which depends on where things land.
    assert!(last.device_bytes < warm.device_bytes + (16 << 10), "{rounds:?}");
    assert!(last.heap_bytes < warm.heap_bytes + (512 << 10), "{rounds:?}");
}

/// What is in use after each round.
fn draw(gpu: Gpu, frames: usize) -> Vec<InUse> {
    let mut scene = Scene::default();
    scene.set("data", "generated:12").unwrap();
    scene.set("routes", "[{ points = [[-0.001, 0], [0.001, 0.0002]] }]").unwrap();
    let mut renderer = Renderer::new(&gpu, &World::load(&scene).unwrap()).unwrap();
    let mut rounds = Vec::with_capacity(frames / ROUND);
    for frame in 1..=frames {
        for (key, values) in CHOICES {
            scene.set(key, values[frame % values.len()]).unwrap();
        }
        let step = (frame % ROUND) as u32;
        renderer.render(&scene, [16 + step, 48 - step / 2]).unwrap();
        rounds.extend((step == 0).then(|| InUse::now(&gpu)));
    }
    drop(renderer);
    gpu.close().unwrap();
    rounds
}

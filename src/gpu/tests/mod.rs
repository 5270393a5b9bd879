mod faults;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod leaks;

use super::*;
use crate::ErrorKind;

fn test_options(masked: &[Feature]) -> GpuOptions {
    GpuOptions { validate: true, masked: masked.to_vec(), cache: false, ..GpuOptions::default() }
}

impl Gpu {
    /// The default device under validation. Without a driver the test fails.
    ///
    /// It is held to the limits that `docs/devices.md` asks of a device, however much more it has.
    pub(crate) fn for_tests(masked: &[Feature]) -> Self {
        let modest = |instance: &Instance, adapter: &mut adapter::Adapter| {
            let limits = &mut adapter.properties.limits;
            limits.max_per_stage_descriptor_uniform_buffers = 12;
            limits.max_uniform_buffer_range = 16384;
            limits.max_per_stage_descriptor_storage_buffers = 16;
            limits.max_per_stage_descriptor_samplers = 16;
            limits.max_per_stage_descriptor_sampled_images = 32;
            limits.max_per_stage_descriptor_storage_images = 4;
            limits.max_compute_work_group_count = [65535; 3];
            limits.max_framebuffer_layers = 256;
            limits.min_uniform_buffer_offset_alignment = 256;
            device::create(instance, adapter)
        };
        Self::open_by(&test_options(masked), &[], modest).unwrap()
    }
}

fn compute(glsl: &str) -> PipelineDesc {
    let glsl = format!("#version 450\n{glsl}\n").into();
    let shaders = vec![Shader::Text { name: "mine.comp".into(), glsl }];
    PipelineDesc::Compute { program: Program { shaders, defines: Vec::new() } }
}

#[test]
fn recorders_come_and_go_on_several_threads_and_reuse_their_pools() {
    let gpu = Gpu::for_tests(&[]);
    let work =
        || (0..200).for_each(|_| _ = Recorder::new(&gpu).unwrap().submit(|_| Ok(())).unwrap());
    std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(work))));
    assert!((1..=4).contains(&gpu.device.spare_pools.lock().unwrap().len()));
    gpu.close().unwrap();
}

/// Shows that a clean run means something: synchronisation is really being checked.
#[test]
fn a_missing_barrier_fails_validation() {
    let gpu = Gpu::for_tests(&[]);
    let buffer = Buffer::for_read_back(&gpu, "raced", 64).unwrap();
    let raced = Recorder::new(&gpu).unwrap().submit(|commands| {
        commands.zero_buffer(&buffer, 64);
        commands.zero_buffer(&buffer, 64);
        Ok(())
    });
    let message = raced.err().unwrap().to_string();
    assert!(message.contains("SYNC-HAZARD-WRITE"), "{message}");
}

#[test]
fn pipelines_are_made_together_once_each_and_a_broken_one_still_gives_its_error() {
    let gpu = Gpu::for_tests(&[]);
    let descs = ["", "barrier();", "oops();", ""];
    let descs = descs.map(|body| compute(&format!("void main() {{ {body} }}")));
    gpu.prepare_pipelines(descs.iter());
    assert_eq!(gpu.count_pipelines(), 2);
    let first = gpu.pipeline(&descs[0]).unwrap();
    gpu.prepare_pipelines(descs.iter());
    assert!(Arc::ptr_eq(&first, &gpu.pipeline(&descs[0]).unwrap()));
    let message = gpu.pipeline(&descs[2]).err().unwrap().to_string();
    assert!(message.starts_with("mine.comp:2: "), "{message}");
}

#[test]
fn the_pipeline_that_was_used_longest_ago_makes_room() {
    let gpu = Gpu::for_tests(&[]);
    let pipeline =
        |number| gpu.pipeline(&compute(&format!("void main() {{}} // {number}"))).unwrap();
    let [first, second] = [0, 1].map(|number| Arc::downgrade(&pipeline(number)));
    pipeline(0);
    (2..=pipelines::MOST_KEPT).for_each(|number| drop(pipeline(number)));
    assert_eq!([first.strong_count(), second.strong_count()], [1, 0]);
}

#[test]
fn work_past_a_limit_is_refused_before_the_driver_sees_it() {
    let gpu = Gpu::for_tests(&[Feature::Float32Blend]);
    let large = "uniform B { vec4 at[1025]; } b; void main() { vec4 last = b.at[1024]; }";
    let blended = PipelineDesc::Raster {
        program: Program::new(&["fullscreen.vert"]),
        topology: Topology::Triangles,
        targets: vec![(Format::R32Float, Blend::Min)],
        depth: None,
    };
    let layers = ImageDesc::new([1, 1], Format::R8Unorm).layered(257);
    let wide = Recorder::new(&gpu).unwrap().submit(|commands| commands.dispatch([1, 65536, 1]));
    for (error, expected) in [
        (gpu.pipeline(&compute(large)).err(), "mine.comp: it needs 16400 bytes"),
        (gpu.pipeline(&blended).err(), "float32-blend"),
        (Image::unbound(&gpu, "deep", layers, Access::COLOR_TARGET).err(), "deep: it needs 257"),
        (wide.err(), "65536 workgroups a side, and this device allows 65535"),
    ] {
        let error = error.expect(expected);
        assert!(
            error.kind() == ErrorKind::Unsupported && error.to_string().contains(expected),
            "{error}"
        );
    }
    gpu.close().unwrap();
}

#[test]
fn new_memory_is_not_zero_under_validation() {
    let gpu = Gpu::for_tests(&[]);
    assert_eq!(Buffer::for_read_back(&gpu, "new", 4).unwrap().mapped(), [0xff; 4]);
}

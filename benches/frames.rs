//! A whole frame of each technique, from the start of recording until the GPU has finished.

use std::path::Path;

use criterion::{Criterion, SamplingMode};
use veduta::{Gpu, GpuOptions, Renderer, Result, Scene, World};

const SIZE_PX: [u32; 2] = [1280, 800];
/// The first frames compile shaders, and find how much room the technique needs.
const WARMUP_FRAMES: usize = 2;

/// Each technique, and the file in `scenes/` that shows it.
const TECHNIQUES: [(&str, &str); 5] = [
    ("distance-field", "roads-distance.toml"),
    ("deferred-lines", "lines-mountains.toml"),
    ("expressive", "expressive-city.toml"),
    ("abstraction", "abstraction.toml"),
    ("occlusion", "occlusion.toml"),
];

fn warm_renderer(gpu: &Gpu, scene: &Scene) -> Result<Renderer> {
    let mut renderer = Renderer::new(gpu, &World::load(scene)?)?;
    for _ in 0..WARMUP_FRAMES {
        renderer.time(scene, SIZE_PX)?;
    }
    Ok(renderer)
}

fn main() -> Result<()> {
    let scenes = Path::new(env!("CARGO_MANIFEST_DIR")).join("scenes");
    let gpu = Gpu::new(&GpuOptions::default())?;
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("frame");
    group.sampling_mode(SamplingMode::Flat);
    for (technique, file) in TECHNIQUES {
        let scene = Scene::load(scenes.join(file))?;
        // Made on first use, so that a filter skips the loading too.
        let mut renderer = None;
        group.bench_function(technique, |bencher| {
            let renderer = renderer
                .get_or_insert_with(|| warm_renderer(&gpu, &scene).expect("a shipped scene draws"));
            bencher.iter(|| renderer.time(&scene, SIZE_PX).expect("it has drawn before"))
        });
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}

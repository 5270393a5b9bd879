//! The CPU's work before the first frame. Frames themselves are timed by `veduta bench`.

use std::path::{Path, PathBuf};

use criterion::{Criterion, SamplingMode};
use veduta::{Gpu, GpuOptions, Renderer, Result, Scene, World};

fn main() -> Result<()> {
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("scenes/data/helsinki.osm.pbf");
    let corpus = std::env::var_os("VEDUTA_CORPUS").map(PathBuf::from);
    let porto = corpus.map(|corpus| ("porto", corpus.join("osm/porto-roads.osm.pbf")));
    let gpu = Gpu::new(&GpuOptions::default())?;
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for (name, path) in [("helsinki", sample)].into_iter().chain(porto) {
        let scene = Scene::from_inputs(&[path])?;
        let world = World::load(&scene)?;
        let mut group = criterion.benchmark_group(name);
        group.bench_function("read", |bencher| {
            bencher.iter(|| World::load(&scene).expect("it has loaded before"))
        });
        group.bench_function("upload", |bencher| {
            bencher.iter(|| Renderer::new(&gpu, &world).expect("it fits"))
        });
    }
    let mut group = criterion.benchmark_group("generate");
    group.sampling_mode(SamplingMode::Flat);
    for buildings in [10_000, 100_000] {
        let scene = Scene::from_inputs(&[format!("generated:{buildings}")])?;
        group.bench_function(buildings.to_string(), |bencher| {
            bencher.iter(|| World::load(&scene).expect("generating cannot fail"))
        });
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}

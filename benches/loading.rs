//! The CPU's work before the first frame: reading a file, building the world from it, and
//! preparing that for the GPU. Porto is added if `VEDUTA_CORPUS` names the corpus.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};
use puffin::{GlobalFrameView, GlobalProfiler, Reader, Scope, Stream};
use veduta::{Gpu, GpuOptions, Renderer, Result, Scene, World};

/// The profiler's scope around the reading of an OpenStreetMap file.
const READING: &str = "read_source";

/// Tells the two stages of `World::load` apart by the profiler's scopes.
#[derive(Default)]
struct Stopwatch(GlobalFrameView);

impl Stopwatch {
    /// How long reading took, and then building.
    fn load(&self, scene: &Scene) -> [Duration; 2] {
        puffin::set_scopes_on(true);
        let started = Instant::now();
        let _world = World::load(scene).expect("it has loaded before");
        let whole = started.elapsed();
        puffin::set_scopes_on(false);
        GlobalProfiler::lock().new_frame();

        let view = self.0.lock();
        let frame = view.latest_frame().and_then(|frame| frame.unpacked().ok());
        let frame = frame.expect("a frame has just ended");
        let is_reading = |scope: &Scope<'_>| {
            let details = view.scope_collection().fetch_by_id(&scope.id);
            details.is_some_and(|details| details.function_name.ends_with(READING))
        };
        let mut streams = frame.thread_streams.values();
        let reading = streams.find_map(|info| duration(&info.stream, 0, &is_reading));
        let reading = reading.expect("reading has its scope");
        [reading, whole - reading]
    }
}

/// That of the first wanted scope from `offset` on, at any depth.
fn duration(
    stream: &Stream,
    offset: u64,
    is_wanted: &impl Fn(&Scope<'_>) -> bool,
) -> Option<Duration> {
    Reader::with_offset(stream, offset).ok()?.flatten().find_map(|scope| {
        let own = is_wanted(&scope).then(|| Duration::from_nanos(scope.record.duration_ns as u64));
        own.or_else(|| duration(stream, scope.child_begin_position, is_wanted))
    })
}

fn main() -> Result<()> {
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("scenes/data/helsinki.osm.pbf");
    let corpus = std::env::var_os("VEDUTA_CORPUS").map(PathBuf::from);
    let porto = corpus.map(|corpus| ("porto", corpus.join("osm/porto-roads.osm.pbf")));
    let mut options = GpuOptions::default();
    // Or a large network would be prepared only once.
    options.cache = false;
    let gpu = Gpu::new(&options)?;
    let stopwatch = Stopwatch::default();
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for (name, path) in [("helsinki", sample)].into_iter().chain(porto) {
        let scene = Scene::from_inputs(&[path])?;
        let world = World::load(&scene)?;
        let mut group = criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat);
        for (stage, name) in ["read", "build"].into_iter().enumerate() {
            group.bench_function(name, |bencher| {
                bencher.iter_custom(|runs| (0..runs).map(|_| stopwatch.load(&scene)[stage]).sum())
            });
        }
        group.bench_function("prepare", |bencher| {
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

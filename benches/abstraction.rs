//! Abstracting as many textures as the paper's model of Chemnitz has: 1,520 of 128 × 128.

use std::error::Error;
use std::fmt::Write;

use criterion::{BatchSize, Criterion, SamplingMode};
use image::{Rgb, RgbImage};
use veduta::{Gpu, GpuOptions, Renderer, Scene, World};

const COUNT: u32 = 1520;

/// A wall with windows and grain, unlike any other.
fn facade(number: u32) -> RgbImage {
    RgbImage::from_fn(128, 128, |x, y| {
        let grain = (x * 7919 + y * 104_729 + number).wrapping_mul(0x9e37_79b1) >> 27;
        let is_window = x % (20 + number % 13) > 9 && y % (24 + number % 11) > 10;
        Rgb([0, 3, 6]
            .map(|shift| (grain + if is_window { 40 } else { 140 + (number >> shift) % 64 }) as u8))
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let (mut model, mut materials) =
        ("mtllib walls.mtl\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n".to_owned(), String::new());
    for number in 0..COUNT {
        facade(number).save(folder.path().join(format!("{number}.png")))?;
        writeln!(materials, "newmtl wall{number}\nKd 1 1 1\nmap_Kd {number}.png")?;
        writeln!(model, "o building{number}\nusemtl wall{number}")?;
        for [x, y] in [[0, 0], [10, 0], [10, 10], [0, 10]] {
            writeln!(model, "v {} {y} {}", number % 40 * 12 + x, number / 40 * 12)?;
        }
        writeln!(model, "f -4/1 -3/2 -2/3 -1/4")?;
    }
    std::fs::write(folder.path().join("walls.mtl"), materials)?;
    std::fs::write(folder.path().join("walls.obj"), model)?;

    let mut scene = Scene::from_inputs(&[folder.path().join("walls.obj")])?;
    let mut options = GpuOptions::default();
    options.cache = false;
    let gpu = Gpu::new(&options)?;
    let world = World::load(&scene)?;
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("first-frame");
    group.sampling_mode(SamplingMode::Flat);
    for style in ["textured", "abstract"] {
        scene.set("buildings.style", style)?;
        // A renderer prepares its textures once, so each run needs a new one.
        group.bench_function(style, |bencher| {
            bencher.iter_batched_ref(
                || Renderer::new(&gpu, &world).expect("it fits"),
                |renderer| renderer.time(&scene, [64, 64]).expect("the walls draw"),
                BatchSize::PerIteration,
            )
        });
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}

//! A technique of one's own: the map keeps its colours near the camera's centre, under rings that
//! tell the distance, and is grey beyond.
//!
//! Usage: `cargo run --release --example focus -- SCENE OUTPUT.png`

use veduta::{CustomPass, Gpu, GpuOptions, Renderer, Result, Scene, World};

/// Premultiplied linear light.
const INK: [f32; 4] = [0.6, 0.02, 0.02, 1.0];

/// The pass, with a ring every `gap_m` out to `radius_m`.
pub fn focus(radius_m: f32, gap_m: f32) -> CustomPass {
    let parameters = [[radius_m, gap_m, 0.0, 0.0], INK, [0.0; 4], [0.0; 4]];
    CustomPass::new("focus", include_str!("focus.frag")).with_parameters(parameters)
}

/// Draws a scene from above into a PNG file, and prints what the pass cost.
pub fn draw(scene: &str, output: &str) -> Result<()> {
    let mut scene = Scene::load(scene)?;
    scene.set("camera.pitch", "0")?;
    let gpu = Gpu::new(&GpuOptions::default())?;
    let mut renderer = Renderer::new(&gpu, &World::load(&scene)?)?;
    renderer.add_pass(focus(200.0, 50.0));

    let frame = renderer.render(&scene, [1280, 800])?;
    let pass = frame.timings.passes.iter().find(|pass| pass.name == "focus");
    if let Some(gpu_ms) = pass.and_then(|pass| pass.gpu_ms) {
        println!("focus: {gpu_ms:.2} ms");
    }
    frame.image.save(output)
}

fn main() -> std::result::Result<(), String> {
    match &std::env::args().collect::<Vec<_>>()[..] {
        [_, scene, output] => draw(scene, output).map_err(|error| error.to_string()),
        _ => Err("usage: focus SCENE OUTPUT.png".into()),
    }
}

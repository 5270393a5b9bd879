//! The public API, as a researcher's own program uses it.

#[expect(dead_code, reason = "its `main` only reads the arguments")]
#[path = "../examples/focus.rs"]
mod example;

use std::sync::LazyLock;

use veduta::{CustomPass, ErrorKind, Gpu, GpuOptions, Picture, Renderer, Scene, World};

const SIZE_PX: [u32; 2] = [64, 40];
/// One street along the equator.
const MAP: &str = r#"<osm version="0.6">
  <node id="1" lat="0" lon="-0.01"/><node id="2" lat="0" lon="0.01"/>
  <way id="7"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way>
</osm>"#;
const STYLE: &str = "primary = { width = '20m', color = '#f00' }";
/// Two metres a pixel.
const SCENE: &str = "
data = ['map.osm']
show = ['roads']
background = '#00f'
camera = { center = [0, 0], distance = 40, fov = 90, pitch = 0, bearing = 0 }
roads.style = 'style.toml'";

static GPU: LazyLock<Gpu> = LazyLock::new(|| {
    let mut options = GpuOptions::default();
    (options.validate, options.cache) = (true, false);
    Gpu::new(&options).unwrap()
});

fn write_scene() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("map.osm", MAP), ("style.toml", STYLE), ("scene.toml", SCENE)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn open() -> (Renderer, Scene) {
    let folder = write_scene();
    let scene = Scene::load(folder.path().join("scene.toml")).unwrap();
    let world = World::load(&scene).unwrap();
    assert!(world.warnings().is_empty());
    (Renderer::new(&GPU, &world).unwrap(), scene)
}

fn pixel(picture: &Picture, x: u32, y: u32) -> [u8; 4] {
    picture.rgba.as_chunks().0[(y * picture.width + x) as usize]
}

fn pass(name: &str, declarations: &str, color: &str) -> CustomPass {
    let glsl = format!(
        "#version 450\n{declarations}\nlayout(location = 0) out vec4 color;\n\
         void main() {{ color = {color}; }}\n"
    );
    CustomPass::new(name, &glsl)
}

#[test]
fn a_scene_file_becomes_a_png() {
    let (mut renderer, scene) = open();
    let image = renderer.render(&scene, SIZE_PX).unwrap().image;
    for y in 0..40 {
        let expected = if (15..25).contains(&y) { [255, 0, 0, 255] } else { [0, 0, 255, 255] };
        assert_eq!(pixel(&image, 9, y), expected, "row {y}");
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.png");
    image.save(&path).unwrap();
    assert!(image::open(path).unwrap().into_rgba8().into_raw() == image.rgba);
}

#[test]
fn wrong_arguments_are_usage_errors() {
    let (mut renderer, mut scene) = open();
    assert_eq!(scene.set("camera.pich", "3").unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(renderer.render(&scene, [0, 4]).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(World::load(&Scene::default()).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn a_custom_pass_reads_the_frame_so_far() {
    let (mut renderer, scene) = open();
    let swapped = "texelFetch(frame, ivec2(gl_FragCoord.xy), 0).brga";
    renderer.add_pass(pass("swap", "uniform sampler2D frame;", swapped));
    let image = renderer.render(&scene, SIZE_PX).unwrap().image;
    assert_eq!([pixel(&image, 5, 20), pixel(&image, 5, 2)], [[0, 255, 0, 255], [255, 0, 0, 255]]);
}

#[test]
fn a_custom_pass_blends_its_parameters_and_is_replaced_by_name() {
    let (mut renderer, scene) = open();
    let tint = pass("tint", "uniform Parameters { vec4 at[4]; } parameters;", "parameters.at[3]");
    for (color, expected) in
        [([0.0, 1.0, 0.0, 1.0], [0, 255, 0, 255]), ([0.5, 0.0, 0.0, 0.5], [188, 0, 188, 255])]
    {
        renderer.add_pass(tint.clone().with_parameters([[9.0; 4], [9.0; 4], [9.0; 4], color]));
        let found = pixel(&renderer.render(&scene, SIZE_PX).unwrap().image, 5, 2);
        assert!(found.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 1), "{found:?}");
    }
}

#[test]
fn a_custom_pass_sees_the_camera() {
    let (mut renderer, scene) = open();
    let beyond = "vec4(step(vec2(10.0, 20.0), level_ground_at(gl_FragCoord.xy).point_m), 0.0, 1.0)";
    renderer.add_pass(pass("beyond", "#include \"view.glsl\"", beyond));
    let image = renderer.render(&scene, SIZE_PX).unwrap().image;
    assert_eq!([pixel(&image, 37, 9), pixel(&image, 36, 10)], [[255, 255, 0, 255], [0, 0, 0, 255]]);
}

#[test]
fn a_compile_error_names_the_file_and_line_and_can_be_mended() {
    let (mut renderer, scene) = open();
    renderer.add_pass(pass("mine", "#include \"view.glsl\"", "misspelt"));
    let message = renderer.render(&scene, SIZE_PX).unwrap_err().to_string();
    assert!(message.contains("mine.frag:4") && message.contains("misspelt"), "{message}");
    renderer.add_pass(pass("mine", "", "vec4(1.0)"));
    assert_eq!(pixel(&renderer.render(&scene, SIZE_PX).unwrap().image, 0, 0), [255; 4]);
}

#[test]
fn a_custom_pass_is_timed_and_counted() {
    let (mut renderer, scene) = open();
    renderer.add_pass(pass("veil", "", "vec4(0.5)"));
    renderer.collect_statistics(true);
    let timings = renderer.time(&scene, SIZE_PX).unwrap();
    let veil = timings.passes.iter().find(|pass| pass.name == "veil").unwrap();
    let has = |feature| GPU.info().features.contains(&feature);
    assert_eq!(veil.gpu_ms.is_some(), has(veduta::Feature::Timestamps));
    assert_eq!(veil.statistics.is_some(), has(veduta::Feature::PipelineStatistics));
    assert!(veil.gpu_ms <= timings.gpu_ms);
    assert_eq!(timings.gpu_bytes, timings.memory.iter().map(|part| part.1).sum::<u64>());
}

#[test]
fn the_examples_pass_keeps_colour_within_its_radius_and_draws_rings() {
    let (mut renderer, scene) = open();
    renderer.add_pass(example::focus(42.0, 21.0));
    let image = renderer.render(&scene, SIZE_PX).unwrap().image;
    // Along the red street, column 32 + n is 2n + 1 metres from the centre. The ink is 203, 39, 39
    // in sRGB, and red's luminance of 0.2126 is 127.
    let (red, ink, grey) = ([255, 0, 0], [203, 39, 39], [127; 3]);
    for (x, expected) in [(36, red), (42, ink), (47, red), (52, ink), (58, grey)] {
        let found = pixel(&image, x, 20);
        assert!(found.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 2), "{x}: {found:?}");
    }
}

#[test]
fn the_example_draws_a_scene_file_into_a_png() {
    let folder = write_scene();
    let [scene, output] = ["scene.toml", "out.png"].map(|name| folder.path().join(name));
    example::draw(scene.to_str().unwrap(), output.to_str().unwrap()).unwrap();
    // A pixel is a tenth of a metre, so the first ring is 500 from the middle.
    let image = image::open(output).unwrap().into_rgba8();
    assert_eq!(image[(1000, 400)].0, [255, 0, 0, 255]);
    assert!(image[(1140, 400)].0[1].abs_diff(39) <= 2, "{:?}", image[(1140, 400)]);
}

//! The shipped scenes on two drivers: the machine's, and the one whose manifest
//! `VEDUTA_SECOND_DRIVER` names. That is SwiftShader, which has no geometry shaders.

use std::path::Path;
use std::process::Command;

use image::DynamicImage;
use nv_flip::{DEFAULT_PIXELS_PER_DEGREE, FlipImageRgb8, FlipPool};

use crate::sandbox::{Sandbox, assert_has, expect};

const SCENES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/scenes");
/// Of the mean FLIP error.
const MOST_ERROR: f32 = 0.03;

fn on_second_driver(command: &mut Command) -> &mut Command {
    let manifest = std::env::var_os("VEDUTA_SECOND_DRIVER").unwrap();
    command.env("VK_ICD_FILENAMES", &manifest).env("VK_DRIVER_FILES", &manifest)
}

fn error_between_drivers(sandbox: &Sandbox, scene: &Path) -> f32 {
    let text = std::fs::read_to_string(scene).unwrap();
    let time = if text.contains("[[keyframes]]") { "--time 2" } else { "" };
    let render = |name| {
        let line = format!("render --validate --size 320x200 {time} -o {name}");
        let mut command = sandbox.command(&line);
        command.arg(scene);
        // It is the one scene that comes without data.
        if scene.ends_with("occlusion-manhattan.toml") {
            let corpus = std::env::var("VEDUTA_CORPUS").unwrap();
            command.arg(format!("{corpus}/osm/new-york-lower-manhattan.osm.pbf"));
        }
        command
    };
    expect(0, &mut render("first.png"));
    expect(0, on_second_driver(&mut render("second.png")));
    let [first, second] = ["first.png", "second.png"].map(|name| {
        let picture = DynamicImage::from(sandbox.picture(name)).into_rgb8();
        assert!(
            picture.pixels().any(|pixel| pixel != picture.get_pixel(0, 0)),
            "{scene:?} is blank"
        );
        FlipImageRgb8::with_data(picture.width(), picture.height(), &picture)
    });
    FlipPool::from_image(&nv_flip::flip(first, second, DEFAULT_PIXELS_PER_DEGREE)).mean()
}

fn assert_drivers_agree(names: impl IntoIterator<Item = String>) {
    let sandbox = Sandbox::new();
    let errors = names.into_iter().map(|name| {
        let error = error_between_drivers(&sandbox, &Path::new(SCENES).join(&name));
        println!("{error:.4} {name}");
        error
    });
    assert!(errors.reduce(f32::max).unwrap() < MOST_ERROR);
}

#[test]
#[cfg_attr(not(second_driver), ignore = "needs VEDUTA_SECOND_DRIVER")]
fn a_scene_of_each_technique_looks_the_same_on_both() {
    let names =
        ["roads-lens", "lines-lens", "expressive-city", "occlusion-outline", "abstraction-route"];
    assert_drivers_agree(names.map(|name| format!("{name}.toml")));
}

#[test]
#[ignore = "takes minutes, and needs VEDUTA_SECOND_DRIVER"]
fn every_shipped_scene_looks_the_same_on_both() {
    let files = std::fs::read_dir(SCENES).unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let has_data = |name: &str| cfg!(corpus) || name != "occlusion-manhattan.toml";
    assert_drivers_agree(names.filter(|name| name.ends_with(".toml") && has_data(name)));
}

#[test]
#[cfg_attr(not(second_driver), ignore = "needs VEDUTA_SECOND_DRIVER")]
fn a_variant_that_the_driver_cannot_run_is_refused_or_marked() {
    let sandbox = Sandbox::new();
    let run = |code, line: &str| {
        let mut command = sandbox.command(&format!("{line} east.osm --size 64x48 --validate"));
        expect(code, on_second_driver(&mut command))
    };
    let refused = run(1, "render -o map.png --set roads.variant=faithful");
    assert_has(&refused.stderr, "roads.variant = faithful needs geometry-shader");
    assert!(!sandbox.path("map.png").exists());

    let report = run(0, "bench --frames 1 --json - --vary roads.variant=faithful,tuned").json();
    assert_has(report["runs"][0]["unsupported"].as_str().unwrap(), "geometry-shader");
    assert!(report["runs"][0]["frame_ms"].is_null());
    assert!(report["runs"][1]["frame_ms"]["median"].as_f64().unwrap() > 0.0);
}

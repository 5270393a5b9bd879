//! `render`.

use crate::sandbox::{Sandbox, assert_has};

#[test]
fn the_picture_shows_the_road_on_the_background() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.draw("render --set background=#00f").stdout, "");
    let picture = sandbox.picture("out.png");
    assert_eq!(picture.dimensions(), (64, 48));
    assert_eq!(picture[(5, 24)].0, [255, 0, 0, 255]);
    assert_eq!(picture[(32, 5)].0, [0, 0, 255, 255]);
}

#[test]
fn neither_the_cache_nor_optional_features_change_the_picture() {
    let sandbox = Sandbox::new();
    sandbox.draw("render -o bare.PNG --no-cache --mask timestamps,debug-labels,geometry-shader");
    assert!(!sandbox.path("cache").exists());
    sandbox.draw("render -o new/plain.png");
    assert!(sandbox.path("cache").exists());
    assert_eq!(sandbox.picture("new/plain.png"), sandbox.picture("bare.PNG"));
}

#[test]
fn a_variant_that_the_device_lacks_fails_and_is_not_swapped() {
    let sandbox = Sandbox::new();
    let line = "render --set roads.variant=faithful --mask geometry-shader";
    assert_has(&sandbox.draw_expecting(1, line).stderr, "geometry");
    assert!(!sandbox.path("out.png").exists());
}

#[test]
fn every_listed_image_is_in_the_graph_and_can_be_dumped() {
    let sandbox = Sandbox::new();
    let listed = sandbox.draw("render --list-images --graph frame.dot").stdout;
    assert!(!sandbox.path("out.png").exists());
    let graph = sandbox.read("frame.dot");
    assert!(graph.starts_with("digraph"), "{graph}");
    let names: Vec<_> = listed.lines().collect();
    names.iter().for_each(|name| assert_has(&graph, name));

    let dumps = |folder: &str| {
        let files = std::fs::read_dir(sandbox.path(folder)).unwrap();
        let files = files.map(|file| file.unwrap().file_name().into_string().unwrap());
        let dumps: Vec<_> = files.filter(|name| name != "a.b.png").collect();
        for name in &dumps {
            assert!(name.starts_with("a.b."), "{name}");
            assert!(sandbox.picture(&format!("{folder}/{name}")).width() > 0);
        }
        dumps.len()
    };
    sandbox.draw("render -o all/a.b.png --dump all");
    assert!(dumps("all") >= names.len());
    sandbox.draw(&format!("render -o one/a.b.png --dump {}", names[0]));
    assert!((1..=dumps("all") + 1 - names.len()).contains(&dumps("one")));

    assert_has(&sandbox.draw_expecting(2, "render --dump no-such-image").stderr, names[0]);
}

#[test]
fn abstracted_textures_are_cached_by_their_settings() {
    let sandbox = Sandbox::new();
    let draw = |levels: u32| {
        sandbox.run(&format!("render generated:20 --size 96x64 --set buildings.style=abstract --set show=buildings --set textures.levels={levels}"));
        let entries = std::fs::read_dir(sandbox.path("cache/textures")).unwrap();
        let written: Vec<_> =
            entries.map(|it| it.unwrap().metadata().unwrap().modified().unwrap()).collect();
        (sandbox.picture("out.png"), written)
    };
    let first = draw(8);
    assert!(draw(8) == first);
    let other = draw(2);
    assert!(other.0 != first.0 && other.1.len() == 2);
}

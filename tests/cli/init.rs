//! `veduta init`.

use std::fs;

use toml_edit::DocumentMut;

use crate::samples;
use crate::sandbox::{Sandbox, assert_has};

/// Far enough north for meridians to converge, which turns a camera whose centre is moved.
const PLACE: [f64; 2] = [24.9, 70.0];

fn with_town() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("town.osm", &samples::town(PLACE));
    sandbox.write("hill.asc", &samples::hill(PLACE, 0.002));
    sandbox
}

fn parsed(sandbox: &Sandbox, name: &str) -> DocumentMut {
    sandbox.read(name).parse().unwrap()
}

#[test]
fn the_starter_scene_gives_the_picture_that_its_data_does() {
    let sandbox = with_town();
    for data in ["east.osm", "town.osm", "town.osm hill.asc --set terrain.exaggeration=2"] {
        sandbox.without_driver(0, &format!("init {data} --size 160x120 -o maps/a.toml --force"));
        let pictures = [data, "maps/a.toml"].map(|input| {
            sandbox.run(&format!("render {input} --size 160x120"));
            sandbox.picture("out.png")
        });
        // The camera's numbers are rounded, so a sample that lies on an edge may change sides.
        let pixels = pictures[0].pixels().zip(pictures[1].pixels());
        let changed = pixels.filter(|(a, b)| a.0.iter().zip(b.0).any(|(a, b)| a.abs_diff(b) > 2));
        let changed = changed.count();
        assert!(changed <= 20, "{data}: {changed} pixels differ");
        let camera = &parsed(&sandbox, "maps/a.toml")["camera"];
        assert!(
            ["center", "distance", "bearing", "pitch"].iter().all(|it| camera.get(it).is_some())
        );
    }
}

#[test]
fn paths_lead_from_the_scene_and_settings_are_kept() {
    let sandbox = Sandbox::new();
    let road = sandbox.path("north.osm");
    let settings = "--set roads.style=red.toml --set roads.lod.global=0.5 --crs EPSG:25832";
    sandbox.run(&format!("init east.osm {} -o a/b/map.toml {settings}", road.display()));
    let scene = parsed(&sandbox, "a/b/map.toml");
    assert_eq!(scene["data"].to_string().trim(), r#"["../../east.osm", "../../north.osm"]"#);
    assert_eq!(scene["roads"]["style"].as_str(), Some("../../red.toml"));
    assert_eq!(scene["roads"]["lod"]["global"].as_float(), Some(0.5));
    assert_eq!(scene["crs"].as_str(), Some("EPSG:25832"));

    sandbox.run("init generated:5 -o a/city.toml");
    assert_eq!(parsed(&sandbox, "a/city.toml")["data"][0].as_str(), Some("generated:5"));
}

#[test]
fn the_suggested_keys_suit_the_data_and_can_all_be_switched_on() {
    let sandbox = with_town();
    sandbox.write("hall.obj", samples::HALL_OBJ);
    let photo = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/rasters/planar.tif");
    fs::copy(photo, sandbox.path("photo.tif")).unwrap();
    for (data, expected) in [
        ("east.osm", "camera roads"),
        ("town.osm", "camera roads labels buildings sun abstraction occlusion"),
        ("hill.asc", "camera terrain"),
        ("photo.tif", "camera terrain imagery"),
        ("hall.obj", "camera models buildings sun abstraction"),
    ] {
        sandbox.run(&format!("init {data} --force"));
        let scene = parsed(&sandbox, "scene.toml");
        let tables = scene.iter().filter(|it| it.1.is_table()).map(|it| it.0);
        assert_eq!(tables.collect::<Vec<_>>().join(" "), expected);
        sandbox.write("all.toml", &sandbox.read("scene.toml").replace("\n# ", "\n"));
        assert!(parsed(&sandbox, "all.toml")["camera"].get("projection").is_some());
        sandbox.run("info all.toml");
    }
}

#[test]
fn the_schema_lies_where_the_scene_says() {
    let sandbox = Sandbox::new();
    sandbox.run("init east.osm -o maps/east.toml");
    assert!(sandbox.read("maps/east.toml").starts_with("#:schema ./scene.schema.json\n"));
    assert_eq!(sandbox.read("maps/scene.schema.json"), sandbox.run("schema").stdout);
}

#[test]
fn nothing_is_replaced_unless_forced_and_an_input_never_is() {
    let sandbox = Sandbox::new();
    let names = ["scene.toml", "scene.schema.json"];
    names.iter().for_each(|name| sandbox.write(name, "mine"));
    assert_has(&sandbox.without_driver(2, "init east.osm").stderr, "--force");
    assert_has(&sandbox.run("init east.osm -o other.toml").stderr, "is kept");
    assert!(names.iter().all(|name| sandbox.read(name) == "mine"));
    sandbox.run("init east.osm --force");
    assert!(names.iter().all(|name| sandbox.read(name) != "mine"));

    let line = "init east.osm --set roads.style=red.toml -o red.toml --force";
    assert_has(&sandbox.without_driver(2, line).stderr, "this is an input");
}

#[test]
fn a_refusal_names_its_cause_and_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("broken.osm", "<osm");
    sandbox.write("old.toml", "data = 'east.osm'");
    let mut refusals = vec![
        (2, "init", "INPUT"),
        (2, "init old.toml", "a scene already"),
        (2, "init east.osm -o scene.txt", "end in .toml"),
        (1, "init broken.osm", "broken.osm"),
    ];
    if cfg!(unix) {
        sandbox.write(r"back\slash.osm", &sandbox.read("east.osm"));
        refusals.push((1, r"init back\slash.osm", "no backslash"));
    }
    for (code, line, cause) in refusals {
        assert_has(&sandbox.without_driver(code, line).stderr, cause);
        assert!(
            !sandbox.path("scene.toml").exists() && !sandbox.path("scene.schema.json").exists()
        );
    }
}

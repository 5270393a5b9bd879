//! `info` and `devices`.

use crate::sandbox::{Sandbox, assert_has};

#[test]
fn info_measures_a_road_without_a_driver() {
    let sandbox = Sandbox::new();
    let info = sandbox.without_driver(0, "info east.osm --json").json();
    assert_eq!(info["format"], 1);
    assert_eq!(info["roads"]["segments"], 1);
    // A hundredth of a degree of the equator.
    let length_m = info["roads"]["classes"]["primary"]["length_m"].as_f64().unwrap();
    assert!((length_m - 1113.195).abs() < 0.1, "{length_m}");
    assert_has(&sandbox.without_driver(0, "info east.osm").stdout, "primary");
}

#[test]
fn the_default_scene_is_the_working_directorys_or_else_the_built_in_one() {
    let sandbox = Sandbox::new();
    let west = |line: &str| sandbox.run(line).json()["bounds"][0].as_f64().unwrap();
    assert!((west("info --json") - 24.93).abs() < 0.05);
    sandbox.write("scenes/helsinki.toml", "data = ['../east.osm']");
    assert!(west("info --json").abs() < 0.05);
}

#[test]
fn devices_lists_the_one_that_draws() {
    let sandbox = Sandbox::new();
    let listed = sandbox.run("devices --json").json();
    let devices = listed["devices"].as_array().unwrap();
    let defaults: Vec<_> = devices.iter().filter(|device| device["default"] == true).collect();
    let [device] = defaults[..] else { panic!("not one default in {listed}") };
    let name = device["name"].as_str().unwrap();
    assert_has(&sandbox.run("devices").stdout, &format!("{name} (default)"));

    let stderr = sandbox.draw(&format!("render --device {}", device["index"])).stderr;
    assert_has(&stderr, name);
    assert_eq!(stderr.contains("a software device"), device["software"] == true);
    assert_has(&sandbox.draw_expecting(1, "render --device no-such-device").stderr, name);
}

#[test]
fn crs_places_a_file_that_names_no_system() {
    let sandbox = Sandbox::new();
    sandbox.write("road.json", r#"{"type":"LineString","coordinates":[[0,0],[1000,0]]}"#);
    assert_has(&sandbox.without_driver(1, "info road.json").stderr, "--crs");
    assert_has(&sandbox.without_driver(2, "info road.json --crs EPSG:1").stderr, "--crs: ");
    let info = sandbox.without_driver(0, "info road.json --crs EPSG:3857 --json").json();
    assert!((info["roads"]["length_m"].as_f64().unwrap() - 1000.0).abs() < 0.01, "{info}");
}

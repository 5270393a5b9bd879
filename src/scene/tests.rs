//! Scene files and `--set`, as users write them.

use std::fs;
use std::path::{Path, PathBuf};

use glam::DVec2;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::json;

use super::Data;
use super::node::Node;
use super::option::{Context, Member, options};
use super::{Color, LodSource, Part, Precision, RoadSelector, Scene};
use crate::error::{ErrorKind, Result};
use crate::formats::damage::{damaged, seeded};
use crate::road_class::RoadClass;

/// Loads a scene file, then forgets it so that scenes compare by their options.
fn load(bytes: impl AsRef<[u8]>) -> Result<Scene> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scene.toml");
    fs::write(&path, bytes).unwrap();
    Scene::load(path).map(|scene| Scene { file: None, ..scene })
}

fn with(settings: &[(&str, &str)]) -> Scene {
    let mut scene = Scene::default();
    for (key, value) in settings {
        scene.set(key, value).unwrap();
    }
    scene
}

#[test]
fn tables_dotted_keys_inline_tables_and_arguments_agree() {
    let mut expected = Scene::default();
    expected.camera.pitch = Some(40.0);
    expected.roads.lod.lens_radius = 0.25;
    for text in [
        "format = 1\n[camera]\npitch = 40\n[roads.lod.lens]\nradius = 0.25",
        "camera.pitch = 40.0\nroads.lod.lens.radius = 0.25",
        "camera = { pitch = 40, distance = 'auto' }\n[roads]\nlod = { lens.radius = 0.25 }",
        "'camera.pitch' = 40\n[roads]\n'lod.lens'.radius = 25e-2",
    ] {
        assert_eq!(load(text).unwrap(), expected, "{text}");
    }
    assert_eq!(with(&[("camera", "{pitch=40}"), ("roads.lod.lens.radius", ".25")]), expected);
}

#[test]
fn a_file_from_windows_reads_the_same() {
    let text = "\u{feff}[roads]\r\nonly = 'name:Töölönkatu'\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &utf16] {
        assert_eq!(load(bytes).unwrap().roads.only, [RoadSelector::Name("Töölönkatu".into())]);
    }
}

#[test]
fn names_and_paths_match_in_any_letter_case_or_form_of_accents_unless_two_would() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path("Maps")).unwrap();
    fs::write(path("Maps/To\u{308}lo.osm"), "").unwrap();
    fs::write(path("a.toml"), "data = 'maps\\TÖLO.OSM'\nroads.only = 'name:To\u{308}lo'").unwrap();
    let scene = Scene::load(path("a.toml")).unwrap();
    assert!(matches!(&scene.data, Data::Files(paths) if paths[0].is_file()));
    assert_eq!(scene.roads.only, [RoadSelector::Name("Tölo".into())]);
    if fs::File::create_new(path("Maps/tölo.osm")).is_ok() {
        let message = Scene::load(path("a.toml")).unwrap_err().to_string();
        assert!(message.contains("a.toml:1: ") && message.contains("spelt like it"), "{message}");
    }
}

#[test]
fn a_bbox_is_four_numbers_however_written_and_is_part_of_the_world() {
    let boxed = with(&[("bbox", "-1.5, 2,3,4")]);
    assert_eq!(boxed.get("bbox"), Some(json!([-1.5, 2.0, 3.0, 4.0])));
    for text in ["bbox = [-1.5, 2, 3, 4]", "bbox = '-1.5,2,3,4'"] {
        assert_eq!(load(text).unwrap(), boxed);
    }
    let mut moved = Scene::default();
    assert!(!moved.has_world_of(&boxed));
    moved.move_to(&boxed).unwrap();
    assert!(moved.has_world_of(&boxed));
    for (text, cause) in [
        ("1,2,3", "WEST,SOUTH,EAST,NORTH"),
        ("nan,2,3,4", "NaN is no longitude"),
        ("35,139,36,140", "139 is no latitude"),
        ("1,4,3,2", "must be less than the north"),
        ("1,2,1,4", "no width"),
        ("3,2,1,4", "seem to be swapped"),
    ] {
        let message = moved.set("bbox", text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_wrong_file_fails_with_its_line_and_the_cause() {
    for (text, line, cause) in [
        ("\n[camera]\npicth = 3", 3, "`camera.picth`; did you mean `camera.pitch`?"),
        ("\n[camra]\npitch = 3", 2, "unknown table `camra`; did you mean `camera`?"),
        ("\n\nroads.lod.lense.radius = 1", 3, "did you mean `roads.lod.lens`?"),
        ("[camera]\nbackground = '#fff'", 2, "did you mean `background`?"),
        ("pitch = 3", 1, "did you mean `camera.pitch`?"),
        (
            "show = [\n'ground',\n'raods',\n]",
            3,
            "show: unknown value `raods`; did you mean `roads`?",
        ),
        ("roads.variant = 'Faithful'", 1, "did you mean `faithful`?"),
        ("roads.style = 'britsh'", 1, "did you mean `british`?"),
        ("camera.pitch = 'Auto'", 1, "did you mean `auto`?"),
        ("camera.pitch = 90", 1, "camera.pitch: expected a number from 0 to 89, found 90"),
        ("camera.fov = nan", 1, "found NaN"),
        ("camera.center = [60, 124]", 1, "latitude from -90 to 90, found 124"),
        ("camera = 3", 1, "`camera` is a table of options"),
        ("camera.fov = 3\n'camera.fov' = 4", 2, "set twice"),
        ("novelty = 1\nformat = 2", 2, "needs a newer Veduta"),
        ("camera.fov = '30'", 1, "without quotes"),
        ("roads.variant = ''", 1, "unknown value `` (valid: tuned, faithful)"),
        ("```toml\nformat = 1\n```", 1, "Markdown fence"),
        ("format = 0", 1, "expected 1, found 0"),
        ("\nbackground = #fff", 2, "need quotes"),
        ("background = “#fff”", 1, "straight quotes"),
        (r#"data = "maps\city.osm""#, 1, "single quotes"),
        (r#"data = "maps\new.osm""#, 1, "single quotes"),
        ("ground = '#fff'\n[[primary]]\nwidth = 0", 2, "belongs in a style file"),
    ] {
        let error = load(text).unwrap_err();
        let message = error.to_string();
        assert!(message.contains(&format!("scene.toml:{line}: ")), "{text}: {message}");
        assert!(message.contains(cause), "{text}: {message}");
        assert_eq!(error.kind(), ErrorKind::Failed);
    }
}

#[test]
fn a_wrong_argument_is_a_usage_error_and_changes_nothing() {
    for (key, value, cause) in [
        ("road.style", "paper", "did you mean `roads.style`?"),
        ("roads.tolerancepx", "1", "did you mean `roads.tolerance_px`?"),
        ("roads.style", "skech", "did you mean `sketch`?"),
        ("roads.precision", "24", "valid: 8, 16, 32"),
        ("roads.levels", "yes", "true or false"),
        ("roads.hide", "path,Mannerheimintie", "\"name:Mannerheimintie\""),
        ("roads.hide", "name:", "needs a road's name"),
        ("camera.distance", "inf", "found inf"),
        ("camera.fov", "auto", "from 1 to 120"),
        ("camera.fov", "", "found nothing"),
        ("camera.fov", "35,5", "found `35,5`"),
        ("camera.center", "[1,2,3]", "expected [lon, lat]"),
        ("camera", "{pitch=10,fov=0}", "camera.fov"),
        ("background", "red", "#rrggbb"),
    ] {
        let mut scene = Scene::default();
        let error = scene.set(key, value).unwrap_err();
        assert!(error.to_string().contains(cause), "{key}={value}: {error}");
        assert_eq!((error.kind(), scene), (ErrorKind::Usage, Scene::default()));
    }
}

#[test]
fn a_missing_file_is_a_failure_that_names_it() {
    let style = Scene::default().set("roads.style", "absent.toml").unwrap_err();
    for error in [style, Scene::load("absent.toml").unwrap_err()] {
        assert!(error.to_string().contains("absent.toml: "), "{error}");
        assert_eq!(error.kind(), ErrorKind::Failed);
    }
}

#[test]
fn lists_need_no_brackets_and_words_no_quotes() {
    for value in [r#"["lens", "scale"]"#, "[lens, 'scale']", "lens,scale"] {
        assert_eq!(
            with(&[("roads.lod.by", value)]).roads.lod.by,
            [LodSource::Lens, LodSource::Scale]
        );
    }
    for value in ["[]", ""] {
        assert_eq!(with(&[("roads.lod.by", value)]).roads.lod.by, []);
    }
    let scene = with(&[
        ("show", "roads"),
        ("background", "#f008"),
        ("data", "a b/c.osm,'d,e.osm'"),
        ("roads.precision", "32"),
        ("roads.hide", "rail,-12,name:King's Road,\"name:A, B\""),
    ]);
    assert!(scene.shows(Part::Roads) && !scene.shows(Part::Ground));
    assert_eq!(scene.background, Some(Color([255, 0, 0, 0x88])));
    assert_eq!(scene.data, Data::Files(vec!["a b/c.osm".into(), "d,e.osm".into()]));
    assert_eq!(scene.roads.precision, Precision::Bits32);
    let name = |name: &str| RoadSelector::Name(name.into());
    let rail = RoadSelector::Class(RoadClass::Rail);
    assert_eq!(scene.roads.hide, [rail, RoadSelector::Way(-12), name("King's Road"), name("A, B")]);
}

#[test]
fn one_point_is_a_path_of_one() {
    let path = |value| with(&[("roads.lod.region.path", value)]).roads.lod.region_path;
    for value in ["[[24.5, 60]]", "[24.5, 60]", "24.5,60"] {
        assert_eq!(path(value), [DVec2::new(24.5, 60.0)]);
    }
    assert_eq!(path("[1,2],[3,4]"), [DVec2::new(1.0, 2.0), DVec2::new(3.0, 4.0)]);
}

#[test]
fn auto_unsets() {
    assert_eq!(with(&[("camera.center", "1,2"), ("camera.center", "auto")]), Scene::default());
}

#[test]
fn reports_show_values_as_they_were_written() {
    let scene = with(&[("roads.only", "path,7,name:A"), ("ground.color", "#FFF")]);
    assert_eq!(scene.get("roads.only"), Some(json!(["path", 7, "name:A"])));
    assert_eq!(scene.get("ground.color"), Some(json!("#ffffff")));
    assert_eq!(scene.get("roads.tolerance_px"), Some(json!(0.1)));
    assert_eq!(scene.get("roads.precision"), Some(json!(16)));
    assert_eq!(scene.get("roads.style"), Some(json!(null)));
    assert_eq!(scene.get("camera.pitch"), Some(json!(null)));
    assert_eq!(scene.get("camera.tilt"), None);
}

#[test]
fn paths_in_a_file_are_relative_to_it_and_all_are_reported() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::create_dir(at("looks")).unwrap();
    image::RgbaImage::new(1, 1).save(at("looks/t.png")).unwrap();
    fs::write(at("looks/a.toml"), "rail = {width=0, texture='t.png', period='1m'}").unwrap();
    let text = r"data = ['maps\a.osm', 'C:\b.osm']
                 roads.style = 'looks\a.toml'";
    fs::write(at("scene.toml"), text).unwrap();

    let scene = Scene::load(at("scene.toml")).unwrap();
    let data = [at("maps/a.osm"), "C:/b.osm".into()];
    let style = [at("looks/a.toml"), at("looks/t.png")];
    assert_eq!(scene.files(), [&[at("scene.toml")][..], &data, &style].concat());
    assert_eq!(scene.get("roads.style"), Some(json!(r"looks\a.toml")));
}

#[test]
fn data_after_a_scene_replaces_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let (path, other) = (folder.path().join("A.TOML"), PathBuf::from("other.osm"));
    fs::write(&path, "data = 'own.osm'\ncamera.fov = 20").unwrap();

    assert_eq!(Scene::from_inputs(&[&path]).unwrap().files()[1..], [folder.path().join("own.osm")]);
    let replaced = Scene::from_inputs(&[&path, &other]).unwrap();
    assert_eq!((replaced.data, replaced.camera.fov), (Data::Files(vec![other.clone()]), 20.0));
    assert_eq!(Scene::from_inputs(&["a.osm", "b.osm"]).unwrap(), with(&[("data", "a.osm,b.osm")]));
    let misplaced: [&[&Path]; 3] = [&[], &[&other, &path], &[&path, &path]];
    for inputs in misplaced {
        assert_eq!(Scene::from_inputs(inputs).unwrap_err().kind(), ErrorKind::Usage);
    }
}

#[test]
fn options_that_contradict_each_other_are_refused() {
    let check = |lod| with(&[("camera.distance", "100"), ("roads.lod", lod)]).check();
    for (lod, cause) in [
        ("{by=region}", "roads.lod.region.path"),
        ("{fine_m_per_px=128}", "fine_m_per_px (128) must be less"),
        ("{near_m=5,far_m=5}", "near_m (5) must be less"),
        ("{by=distance,near_m=300}", "far_m (200, from camera.distance)"),
    ] {
        let message = check(lod).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    for lod in ["{}", "{by=region,region.path=[1,2]}", "{near_m=300}", "{by=distance,far_m=81}"] {
        check(lod).unwrap();
    }
}

#[test]
fn cube_colours_are_six_or_none() {
    for count in 0..8 {
        let result = with(&[("buildings.cube_colors", &vec!["#abc"; count].join(","))]).check();
        assert_eq!(result.is_ok(), count == 0 || count == 6, "{count}");
    }
}

#[test]
fn roads_follow_blueprint_buildings_unless_their_style_is_set() {
    for (buildings, roads, expected) in [
        ("sketch", "auto", "paper"),
        ("flat", "auto", "paper"),
        ("blueprint", "auto", "blueprint"),
        ("blueprint", "paper", "paper"),
        ("flat", "blueprint", "blueprint"),
    ] {
        let scene = with(&[("roads.style", roads), ("buildings.style", buildings)]);
        assert_eq!(scene.road_style(false).name(), expected);
    }
    assert_eq!(with(&[]).road_style(true).name(), "topographic");
    assert_eq!(
        with(&[("buildings.style", "blueprint")]).road_style(false).ground,
        Color::rgb(0x12335e)
    );
}

#[test]
fn every_key_is_unique_and_lies_in_its_group() {
    let all = Scene::declarations();
    for option in &all {
        assert!(option.group.is_empty() || option.key.starts_with(&format!("{}.", option.group)));
        let prefix = format!("{}.", option.key);
        let clashes = all.iter().filter(|o| o.key == option.key || o.key.starts_with(&prefix));
        assert_eq!(clashes.count(), 1, "{}", option.key);
    }
}

#[test]
fn one_line_gives_a_declaration_and_a_parser() {
    options! {
        struct Example {
            /// Slots
            /// a pixel.
            "layers" => layers: u32 = 8, 1.0..=32.0;
        }
    }
    let mut example = Example::default();
    let (about, slot) = example.slots_mut().remove(0);
    let expected = json!({
        "key": "layers", "group": "", "doc": "Slots a pixel.", "kind": "integer", "is_list": false,
        "is_optional": false, "range": [1.0, 32.0], "choices": [], "default": 8,
    });
    assert_eq!(json!(slot.declare(&about)), expected);
    let context = Context { folder: None, range: about.range };
    let mut accepts = |text| slot.assign(&Node::from_argument(text), &context).is_ok();
    assert_eq!(["32", "33", "2.5", "-1"].map(&mut accepts), [true, false, false, false]);
    assert_eq!(example.layers, 32);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn whatever_is_accepted_reads_back_from_its_report(
        text in r#"([\[\]{},="' ä-]|[0-9]|0\.[0-9]{1,9}|#abc|name:|path|lens|true|auto){0,5}"#,
    ) {
        for option in Scene::declarations() {
            let mut scene = Scene::default();
            if scene.set(option.key, &text).is_ok() {
                let report = scene.get(option.key).unwrap();
                let written = if report.is_null() { "auto".into() } else { report.to_string() };
                prop_assert_eq!(with(&[(option.key, &written)]), scene);
            }
        }
    }
}

const SCENE: &str = "format = 1\ndata = ['a.osm']\nbbox = [1, 2, 3, 4]\ncrs = 'EPSG:25832'\n\
    routes = [{ points = [[1, 2], [3, 4]], color = '#f00' }]\n[roads]\nhide = ['path', 12]\n\
    [[keyframes]]\ntime = 0\ncamera.pitch = 10\n[[keyframes]]\ntime = 2.5\ncamera.pitch = 45\n";
const STYLE: &str = "ground = '#fff'\n[[default]]\nlod = 0.0\nwidth = '12m'\ncolor = '#fd8'\n\
    border = 0.2\n[[default]]\nlod = 1.0\nwidth = '2m + 4px'\n";
const SCENARIO: &str = "saliency.distance = 1\nlandmarks.range = [0.2, 0.4]\n[styles.night]\n\
    buildings.style = 'blueprint'\n[[default]]\nstyle = 'night'\nrange = [0, 0.6]\nfade_out = 0.2\n\
    [[default]]\nstyle = 'flat'\nrange = [0.4, 1]\nfade_in = 0.2\n";

/// Reads a file as the value of `key`, or else as a scene.
fn load_as(key: Option<&str>, bytes: &[u8]) -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.toml");
    fs::write(&path, bytes).unwrap();
    let mut scene = if key.is_none() { Scene::load(&path)? } else { Scene::default() };
    key.map_or(Ok(()), |key| scene.set_in(Some(folder.path()), key, "own.toml"))?;
    scene.check().and_then(|()| scene.check_keyframes())
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_damaged_scene_style_or_scenario_is_read_or_named(
        (key, sample, bytes) in prop::sample::select(vec![
            (None, SCENE), (Some("roads.style"), STYLE), (Some("abstraction.scenario"), SCENARIO),
        ]).prop_flat_map(|(key, sample)| (Just(key), Just(sample), damaged(sample))),
    ) {
        load_as(key, sample.as_bytes()).unwrap();
        if let Err(error) = load_as(key, &bytes) {
            prop_assert!(error.to_string().contains("own.toml"), "{error}");
        }
    }
}

use serde_json::{Value as Json, json};

use super::track::Track;
use crate::error::Result;
use crate::scene::Scene;
use crate::scene::option::Kind;

const LINEAR: &str = "path.interpolation = 'linear'";

fn load(text: &str) -> Result<Scene> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scene.toml");
    std::fs::write(&path, text).unwrap();
    Scene::load(path)
}

/// One line of `head`, then three for each keyframe.
fn text(head: &str, key: &str, keyframes: &[(f64, &str)]) -> String {
    let table =
        |(time, value): &(f64, &str)| format!("\n[[keyframes]]\ntime = {time}\n{key} = {value}");
    keyframes.iter().map(table).fold(head.to_owned(), |text, table| text + &table)
}

fn path(head: &str, key: &str, keyframes: &[(f64, &str)]) -> Scene {
    load(&text(head, key, keyframes)).unwrap()
}

fn number(scene: &Scene, key: &str, time_s: f64) -> f64 {
    scene.at(time_s).unwrap().get(key).unwrap().as_f64().unwrap()
}

/// A quarter of the way from one value to another, at a steady rate.
fn quarter(key: &str, from: &str, to: &str) -> Json {
    path(LINEAR, key, &[(0.0, from), (4.0, to)]).at(1.0).unwrap().get(key).unwrap()
}

#[test]
fn every_kind_of_number_is_interpolated() {
    assert_eq!(quarter("camera.fov", "20", "60"), json!(30.0));
    assert_eq!(quarter("haze", "1", "0"), json!(0.75));
    assert_eq!(quarter("tile_px", "300", "311"), json!(303));
    assert_eq!(quarter("roads.lens.center", "[0, 1]", "[1, 0]"), json!([0.25, 0.75]));
    assert_eq!(quarter("camera.center", "[20, 60]", "[24, 56]"), json!([21.0, 59.0]));
    assert_eq!(quarter("background", "'#000'", "'#80400000'"), json!("#201000bf"));
    assert_eq!(quarter("occlusion.fence.height_m", "[0, 8]", "[4, 0]"), json!([1.0, 6.0]));
}

#[test]
fn distance_changes_by_equal_ratios() {
    assert!((quarter("camera.distance", "10", "100000").as_f64().unwrap() - 100.0).abs() < 1e-9);
}

#[test]
fn angles_go_the_short_way_unless_a_whole_turn_is_written() {
    for (from, to, expected) in [
        ("350", "30", 0.0),
        ("0", "280", -20.0),
        ("0", "180", 45.0),
        ("0", "-180", -45.0),
        ("0", "360", 90.0),
        ("180", "-180", 90.0),
        ("-360", "360", -180.0),
    ] {
        assert_eq!(quarter("camera.bearing", from, to), json!(expected), "{from} to {to}");
    }
    assert_eq!(quarter("sun.azimuth", "-170", "110"), json!(170.0));
    assert_eq!(quarter("camera.center", "[179, 0]", "[-173, 0]"), json!([-179.0, 0.0]));
}

#[test]
fn a_smooth_path_eases_at_its_ends_and_keeps_its_speed_through_a_keyframe() {
    let scene = path("", "camera.pitch", &[(0.0, "0"), (4.0, "64")]);
    assert_eq!([1.0, 2.0, 3.0].map(|at| number(&scene, "camera.pitch", at)), [10.0, 32.0, 54.0]);
    let turn = [(0.0, "240"), (1.0, "330"), (2.0, "60"), (3.0, "150")];
    let scene = path("", "camera.bearing", &turn);
    assert!((number(&scene, "camera.bearing", 1.25) + 7.5).abs() < 1e-9);
}

#[test]
fn a_smooth_path_never_overshoots() {
    let values = [(0.0, "0"), (0.1, "88"), (5.0, "89"), (6.0, "89"), (6.5, "0")];
    let scene = path("", "camera.pitch", &values);
    let pitches: Vec<_> =
        (0..=130).map(|step| number(&scene, "camera.pitch", f64::from(step) / 20.0)).collect();
    assert!(pitches[..=100].windows(2).all(|pair| pair[0] < pair[1]));
    assert!(pitches[100..=120].iter().all(|&pitch| pitch == 89.0));
    assert!(pitches[120..].windows(2).all(|pair| pair[0] > pair[1]));
}

#[test]
fn each_option_has_its_own_track_and_holds_beyond_it() {
    let mut scene = load(
        "keyframes = [{ time = 0, camera.fov = 10 }, { time = 1, haze = 0 }, { time = 3, haze = 1 },
            { time = 4, camera = { fov = 50 } }, { time = 5 }]\npath.interpolation = 'linear'",
    )
    .unwrap();
    let both = |scene: &Scene, time_s| ["camera.fov", "haze"].map(|key| number(scene, key, time_s));
    assert_eq!([0.0, 2.0, 9.0].map(|at| both(&scene, at)), [[10.0, 0.0], [30.0, 0.5], [50.0, 1.0]]);
    assert_eq!(scene.at(2.0).unwrap().duration_s(), None);
    assert!(scene.at(f64::NAN).is_err());

    scene.set("camera", "{fov=70}").unwrap();
    assert_eq!((both(&scene, 2.0), scene.duration_s()), ([70.0, 0.5], Some(5.0)));
}

#[test]
fn every_declared_number_can_cross_its_whole_range() {
    let mut crossed = 0;
    for option in Scene::declarations() {
        let (Kind::Number | Kind::Integer, Some(range), false) =
            (option.kind, option.range, option.is_list)
        else {
            continue;
        };
        let mut track = Track::new(&option).unwrap();
        range.iter().zip([0.0, 1.0]).for_each(|(end, at)| track.push(at, &json!(end)).unwrap());
        let mut scene = Scene::default();
        for time_s in [0.0, 1e-12, 0.5, 1.0 - 1e-12, 1.0] {
            scene.assign(option.key, &track.at(time_s, scene.path.interpolation)).unwrap();
        }
        assert_eq!(scene.get(option.key).unwrap().as_f64(), Some(range[1]), "{}", option.key);
        crossed += 1;
    }
    assert!(crossed > 30);
}

#[test]
fn frames_run_from_zero_to_the_last_keyframe() {
    let times = |head, last_s| path(head, "haze", &[(last_s, "0")]).frame_times_s();
    assert_eq!(times("path.fps = 2", 1.2).unwrap(), [0.0, 0.5, 1.0, 1.2]);
    assert_eq!(times("", 0.1).unwrap().len(), 4);
    assert_eq!(times("", 0.0).unwrap(), [0.0]);
    let message = times("", 4000.0).unwrap_err().to_string();
    assert!(message.contains("scene.toml:3: ") && message.contains("120001 frames"), "{message}");
}

#[test]
fn mistakes_are_reported_with_their_lines() {
    let one = |key, value| text("", key, &[(0.0, value)]);
    for (text, line, hint) in [
        (one("buildings.style", "'flat'"), 4, "is no number"),
        (one("buildings.edges", "true"), 4, "is no number"),
        (one("models.scale", "2"), 4, "which world is loaded"),
        (one("path.fps", "2"), 4, "the whole path"),
        (one("camera.pitch", "90"), 4, "from 0 to 89"),
        (one("camera.pitch", "'auto'"), 4, "needs a value"),
        (one("camera.pich", "9"), 4, "did you mean `camera.pitch`"),
        (text("", "haze", &[(2.0, "0"), (1.0, "1")]), 6, "follows the 2 s of line 3"),
        (text("", "haze", &[(2.0, "0"), (2.0, "1")]), 7, "twice at 2 s"),
        (text("", "haze", &[(-1.0, "0")]), 3, "seconds from 0 to 86400"),
        (text("", "occlusion.fence.height_m", &[(0.0, "[1]"), (1.0, "[1, 2]")]), 7, "as long as"),
        ("\n[[keyframes]]\nhaze = 1".into(), 2, "needs a `time`"),
        ("[keyframes]\ntime = 1".into(), 1, "under `[[keyframes]]`"),
        ("[[keyframe]]\ntime = 1".into(), 1, "under `[[keyframes]]`"),
        ("keyframes = [1]".into(), 1, "a table with `time`"),
        (one("roads.lod.fine_m_per_px", "900"), 3, "at 0 s: roads.lod.fine_m_per_px"),
    ] {
        let message = load(&text).and_then(|it| it.check_keyframes()).unwrap_err().to_string();
        let place = format!("scene.toml:{line}: ");
        assert!(message.contains(&place) && message.contains(hint), "{text}\n{message}");
    }
}

#[test]
fn a_keyframe_at_which_interest_cannot_be_measured_is_named_before_any_frame() {
    let text = "abstraction.scenario = 'distance'\nsaliency.far_m = 500\n\
                [[keyframes]]\ntime = 0\nsaliency.near_m = 100\n\
                [[keyframes]]\ntime = 1\nsaliency.near_m = 600";
    let message = load(text).and_then(|it| it.check_keyframes()).unwrap_err().to_string();
    assert!(message.contains(":7: at 1 s: saliency.far_m must be greater"), "{message}");
}

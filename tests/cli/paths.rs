//! Camera paths in `render`, `bench` and `compare`.

use serde_json::json;

use crate::sandbox::{Sandbox, assert_has};

/// Three frames, whose background goes from black to blue.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "fade.toml",
        "path = { fps = 2, interpolation = 'linear' }\n\
         keyframes = [{ time = 0, background = '#000' }, { time = 1, background = '#0000c8' }]",
    );
    sandbox
}

fn files(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let files = std::fs::read_dir(sandbox.path(folder)).unwrap();
    let mut names: Vec<_> =
        files.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn frames_shards_and_stills_agree() {
    let sandbox = sandbox();
    sandbox.draw("render fade.toml");
    let names = files(&sandbox, "frames");
    assert_eq!(names, ["frame-00000.png", "frame-00001.png", "frame-00002.png"]);
    let frames: Vec<_> = names.iter().map(|it| sandbox.picture(&format!("frames/{it}"))).collect();
    assert_eq!(frames.iter().map(|frame| frame[(32, 5)].0[2]).collect::<Vec<_>>(), [0, 100, 200]);

    sandbox.draw("render fade.toml --shard 1/2 -o odd/a.b.png");
    assert_eq!(files(&sandbox, "odd"), ["a.b-00000.png", "a.b-00002.png"]);
    assert_eq!(sandbox.picture("odd/a.b-00002.png"), frames[2]);
    sandbox.draw("render fade.toml --time 0.5");
    assert_eq!(sandbox.picture("out.png"), frames[1]);

    let shorter = sandbox.draw("render fade.toml --set path.fps=1");
    assert_has(&shorter.stderr, "frame-00002.png is not of this path");
}

#[test]
fn a_warning_is_given_once_though_its_figures_change() {
    let sandbox = Sandbox::new();
    let keyframes = "{ time = 0, camera.center = [5, 5] }, { time = 0.1, camera.center = [6, 6] }";
    sandbox.write("astray.toml", &format!("keyframes = [{keyframes}]"));
    let printed = sandbox.run("render astray.toml east.osm --size 32x24 --set camera.distance=99");
    assert_eq!(printed.stderr.matches("km from the data").count(), 1, "{}", printed.stderr);
}

#[test]
fn an_open_camera_is_fitted_once() {
    let sandbox = Sandbox::new();
    let keyframes = "{ time = 0, camera.bearing = 0 }, { time = 2, camera.bearing = 90 }";
    sandbox.write("turn.toml", &format!("data = 'east.osm'\nkeyframes = [{keyframes}]"));
    let camera = |flags: &str| {
        let line = format!("bench --size 64x24 --frames 1 --warmup 0 --json - {flags}");
        sandbox.run(&line).json()["runs"][0]["camera"].clone()
    };
    let (start, end) = (camera("east.osm"), camera("turn.toml --time 2"));
    assert_eq!((&end["bearing"], &end["distance"]), (&json!(90.0), &start["distance"]));
    assert_ne!(camera("east.osm --set camera.bearing=90")["distance"], start["distance"]);
}

#[test]
fn compare_flies_the_path_and_pictures_its_middle() {
    let sandbox = sandbox();
    let line = "compare fade.toml --frames 5 --warmup 1 --vary roads.tolerance_px=0,1";
    assert_has(&sandbox.draw(line).stdout, "spread over the path's 1 s");
    let report = sandbox.json("comparison/report.json");
    let times = [0.0, 0.25, 0.5, 0.75, 1.0];
    assert_eq!(report["path"], json!({ "duration_s": 1.0, "still_s": 0.5, "times_s": times }));
    assert_eq!(sandbox.picture("comparison/2-1.png")[(32, 5)].0, [0, 0, 100, 255]);
}

#[test]
fn bench_draws_the_moments_that_it_reports() {
    let sandbox = Sandbox::new();
    let keyframes = "{ time = 0, buildings.opacity = 0.5 }, { time = 1, buildings.opacity = 1 }";
    sandbox.write("late.toml", &format!("keyframes = [{keyframes}, {{ time = 4 }}]"));
    let is_translucent = |flags: &str| {
        let line = "bench late.toml generated:1 --size 32x24 --set show=buildings --json -";
        let report = sandbox.run(&format!("{line} --frames 2 --warmup 0 {flags}")).json();
        report["runs"][0]["passes"].to_string().contains("transparency")
    };
    assert!(is_translucent("") && !is_translucent("--time 2"));
}

#[test]
fn wrong_flags_are_refused_before_any_work() {
    let sandbox = sandbox();
    for (line, hint) in [
        ("render fade.toml east.osm --time 1.5", "from 0 to 1"),
        ("bench fade.toml east.osm --time nan", "from 0 to 1"),
        ("render east.osm --time 0", "no [[keyframes]]"),
        ("render east.osm --shard 1/2", "no [[keyframes]]"),
        ("render fade.toml east.osm --shard 0/2", "from 1 to N"),
        ("render fade.toml east.osm --shard 1/2 --time 0", "cannot be used with"),
        ("render fade.toml east.osm --dump all", "--time"),
        ("render fade.toml east.osm map-00001.png -o map.png", "this is an input"),
    ] {
        assert_has(&sandbox.without_driver(2, line).stderr, hint);
    }
}

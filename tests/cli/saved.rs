//! Reports that are read again: by `bench --baseline` and by `merge`.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, assert_has};

fn write_changed(sandbox: &Sandbox, [from, to]: [&str; 2], pointer: &str, value: Value) {
    let mut report = sandbox.json(from);
    *report.pointer_mut(pointer).unwrap() = value;
    sandbox.write(to, &report.to_string());
}

#[test]
fn only_a_run_that_is_slower_than_its_baseline_fails() {
    let sandbox = Sandbox::new();
    sandbox.draw("bench --frames 5 --vary roads.tolerance_px=0,1 --json base.json");
    let files = ["base.json"; 2];
    write_changed(&sandbox, files, "/runs/0/frame_ms/median", json!(1e9));
    write_changed(&sandbox, files, "/runs/1/frame_ms/median", json!(1e9));
    let line = "bench --frames 5 --baseline base.json --vary roads.tolerance_px=2,1";
    let passed = sandbox.draw(line).stderr;
    assert_has(&passed, "1    not in the baseline");
    assert_has(&passed, "2    faster");

    // So far below any time that no noise reaches it.
    write_changed(&sandbox, files, "/runs/1/frame_ms/median", json!(-1e9));
    let failed = sandbox.draw_expecting(1, &format!("{line} --json now.json")).stderr;
    assert_has(&failed, "worse than the baseline: run 2");
    assert_eq!(sandbox.json("now.json")["runs"][1]["frames"], 5);

    let unmatched = sandbox.draw_expecting(1, "bench --frames 5 --baseline base.json").stderr;
    assert_has(&unmatched, "none of these runs");
    write_changed(&sandbox, files, "/device/name", json!("Another"));
    assert_has(&sandbox.draw_expecting(1, line).stderr, "its `device.name` is \"Another\"");
}

#[test]
fn a_baseline_that_cannot_serve_is_refused_before_any_work() {
    let sandbox = Sandbox::new();
    for (text, flags, code, cause) in [
        ("{\n\"runs\": [", "", 1, "line 2"),
        ("{\"format\": 99}", "", 1, "needs a newer Veduta"),
        ("{\"format\": 1}", "", 1, "no report of `bench`"),
        ("{}", "--frames 4", 2, "--frames 5 or more"),
        ("{}", "--json base.json", 2, "is not overwritten"),
        ("{}", "--tolerance=-1", 2, "a percentage"),
    ] {
        sandbox.write("base.json", text);
        let line = format!("bench east.osm --baseline base.json {flags}");
        assert_has(&sandbox.without_driver(code, &line).stderr, cause);
    }
}

#[test]
fn shards_merge_into_the_whole_sweep_unless_they_do_not_belong_together() {
    let sandbox = Sandbox::new();
    for number in 1..=2 {
        let sweep = "--frames 1 --warmup 0 --vary roads.tolerance_px=0,1,2,3";
        sandbox.draw(&format!("bench {sweep} --shard {number}/2 --json {number}.json"));
    }
    let merged = sandbox.run("merge 2.json 1.json").json();
    let of_runs = |pointer: &str| -> Value {
        let runs = merged["runs"].as_array().unwrap().iter();
        runs.map(|run| run.pointer(pointer).unwrap().clone()).collect()
    };
    assert_eq!(of_runs("/options/roads.tolerance_px"), json!([0.0, 1.0, 2.0, 3.0]));
    assert_eq!(of_runs("/shard"), json!([1, 1, 2, 1]));
    assert_eq!(of_runs("/ratio")[2], sandbox.json("2.json")["runs"][1]["ratio"]);
    sandbox.run("merge 1.json 2.json -o whole.json");
    assert_eq!(sandbox.json("whole.json"), merged);

    write_changed(&sandbox, ["2.json", "driver.json"], "/device/driver", json!("Another"));
    write_changed(&sandbox, ["2.json", "sweep.json"], "/shard/vary/0", json!("haze=0,1"));
    write_changed(&sandbox, ["2.json", "short.json"], "/shard/runs", json!([0]));
    for (files, code, cause) in [
        ("1.json", 1, "shard 2/2 is missing"),
        ("1.json 2.json 1.json", 1, "shard 1 is also in 1.json"),
        ("1.json driver.json", 1, "driver.json: its `device.driver` is \"Another\""),
        ("1.json sweep.json", 1, "`shard.vary`"),
        ("1.json short.json", 1, "not those that `shard` lists"),
        ("whole.json", 1, "not made with --shard"),
        ("1.json 2.json -o 2.json", 2, "is not overwritten"),
    ] {
        assert_has(&sandbox.without_driver(code, &format!("merge {files}")).stderr, cause);
    }
}

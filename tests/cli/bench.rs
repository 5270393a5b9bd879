//! `bench`.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, assert_has};

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

#[test]
fn runs_come_in_the_order_given_with_figures_that_follow_from_their_samples() {
    let sandbox = Sandbox::new();
    let line = "bench --frames 5 --warmup 1 --vary size=32x16,64x64 --vary roads.tolerance_px=1,0";
    let table = sandbox.draw(&format!("{line} --json report.json")).stdout;
    let report = sandbox.json("report.json");
    let runs = report["runs"].as_array().unwrap();
    let expected = [(32, 16, 1.0), (32, 16, 0.0), (64, 64, 1.0), (64, 64, 0.0)];
    assert_eq!(runs.len(), expected.len());
    for (run, (width, height, tolerance)) in runs.iter().zip(expected) {
        let size = format!("{width}x{height}");
        assert_eq!(run["options"], json!({ "size": size, "roads.tolerance_px": tolerance }));
        assert_eq!((&run["size"], &run["frames"]), (&json!([width, height]), &json!(5)));
        for clock in ["frame_ms", "cpu_ms", "gpu_ms"] {
            let mut samples: Vec<_> =
                run["samples"][clock].as_array().unwrap().iter().map(number).collect();
            samples.sort_by(f64::total_cmp);
            let figures = ["min", "median", "max"].map(|name| number(&run[clock][name]));
            assert_eq!(figures, [samples[0], samples[2], samples[4]], "{clock}");
            assert!(samples[0] > 0.0, "{clock}");
        }
        let median_ms = number(&run["frame_ms"]["median"]);
        let ratio = median_ms / number(&runs[0]["frame_ms"]["median"]);
        assert!((number(&run["ratio"]) - ratio).abs() < 1e-9);
        assert_has(&table, &format!("{median_ms:.3} ±"));
        assert_has(&table, run["passes"][0]["name"].as_str().unwrap());
        let parts = run["memory"].as_array().unwrap().iter().map(|part| number(&part["bytes"]));
        assert_eq!(parts.sum::<f64>(), number(&run["gpu_bytes"]));
    }
}

#[test]
fn the_report_says_how_it_was_made() {
    let printed = Sandbox::new().draw("bench --frames 1 --json -");
    let report = printed.json();
    assert_eq!(report["format"], 1);
    assert_eq!(report["version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(report["inputs"], json!(["east.osm"]));
    assert_eq!(report["set"]["camera.fov"], 90.0);
    assert_eq!(report["validation"], true);
    assert_eq!(report["build"] == "debug", cfg!(debug_assertions));
    assert_eq!(printed.stderr.contains("debug build"), cfg!(debug_assertions));
    assert_has(&printed.stderr, report["device"]["driver"].as_str().unwrap());
    let run = &report["runs"][0];
    assert_eq!(run["options"], json!({}));
    assert_eq!(run["camera"]["distance"], 96.0);

    let can_count = report["device"]["features"].to_string().contains("pipeline-statistics");
    let passes = run["passes"].as_array().unwrap();
    assert_eq!(passes.iter().any(|pass| pass["statistics"].is_object()), can_count);
}

#[test]
fn automatic_antialiasing_is_fast_and_other_modes_are_kept() {
    let line = "bench --frames 1 --json - --vary antialiasing.mode=auto,none,supersampled";
    let report = Sandbox::new().draw(line).json();
    let modes = [0, 1, 2].map(|index| &report["runs"][index]["antialiasing"]);
    assert_eq!(modes, ["fast", "none", "supersampled"]);
    assert_eq!(report["runs"][0]["options"], json!({ "antialiasing.mode": "auto" }));
}

#[test]
fn draw_calls_are_counted() {
    let line = "bench --frames 2 --json - --vary show=[],[credit]";
    let report = Sandbox::new().draw(line).json();
    let [empty, credited] = [0, 1].map(|index| number(&report["runs"][index]["draw_calls"]));
    assert_eq!(credited, empty + 1.0);
}

#[test]
fn what_the_device_cannot_measure_is_null() {
    let line = "bench --frames 2 --json - --mask timestamps,pipeline-statistics";
    let report = Sandbox::new().draw(line).json();
    assert_eq!(report["masked"], json!(["timestamps", "pipeline-statistics"]));
    let run = &report["runs"][0];
    let pass = &run["passes"][0];
    for missing in [run.get("gpu_ms"), run["samples"].get("gpu_ms"), pass.get("gpu_ms")] {
        assert_eq!(missing, Some(&Value::Null));
    }
    assert_eq!(pass.get("statistics"), Some(&Value::Null));
    assert!(number(&run["frame_ms"]["median"]) > 0.0);
}

#[test]
fn an_unsupported_run_keeps_its_place_and_gives_its_reason() {
    let sandbox = Sandbox::new();
    let line = "bench --frames 1 --mask geometry-shader --json report.json";
    let table = sandbox.draw(&format!("{line} --vary roads.variant=faithful,tuned")).stdout;
    assert_has(&table, "Run 1 is unsupported");
    let report = sandbox.json("report.json");
    let [faithful, tuned] = [0, 1].map(|index| &report["runs"][index]);
    assert_has(faithful["unsupported"].as_str().unwrap(), "geometry");
    assert_eq!((&faithful["frame_ms"], &faithful["frames"]), (&Value::Null, &json!(0)));
    assert_eq!(faithful.get("draw_calls"), Some(&Value::Null));
    assert_eq!((&report["reference"], &tuned["ratio"]), (&json!(1), &json!(1.0)));

    let hopeless = format!("{line} --set roads.variant=faithful --vary size=8x8,9x9");
    assert_has(&sandbox.draw_expecting(1, &hopeless).stderr, "none of the runs");
    assert_eq!(sandbox.json("report.json"), report);
}

#[test]
fn each_world_of_a_sweep_is_loaded_once() {
    let sandbox = Sandbox::new();
    let clipped = sandbox.read("north.osm").replace("<tag", "<nd ref='3'/><tag");
    sandbox.write("clipped.osm", &clipped);
    let line = "bench --frames 1 --vary size=8x8,9x9 --vary data=east.osm,clipped.osm";
    let stderr = sandbox.draw(line).stderr;
    assert_eq!(stderr.matches("way 1").count(), 1, "{stderr}");
}

#[test]
fn a_sweep_loads_the_world_again_for_each_way_of_reading_it() {
    let sandbox = Sandbox::new();
    let geometry = json!({ "type": "LineString", "coordinates": [[-500, 0], [500, 0]] });
    let road =
        json!({ "type": "Feature", "properties": { "a": "x", "b": "x" }, "geometry": geometry });
    sandbox.write("road.json", &road.to_string());
    let line = "bench --frames 1 --vary data=road.json --vary crs=3857,3395 --vary class_field=a,b";
    let stderr = sandbox.draw(line).stderr;
    assert_eq!(
        (stderr.matches("(a=x)").count(), stderr.matches("(b=x)").count()),
        (2, 2),
        "{stderr}"
    );
}

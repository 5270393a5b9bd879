//! `veduta reproduce`, and `merge` of its shards.

use std::fs;
use std::process::Stdio;
use std::time::Duration;

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, assert_has, expect};

/// Two parts. The formula is that of one category at 16 bits.
const PAPER: &str = r#"
title = "<script>alert('title')</script>"
data = [{ name = "road", original = "<img src=x>", set = ["data=east.osm"] }]

[[experiment]]
name = "layers"
title = "Layers"
all = { data = "road", bytes_per_px = 6, set = ["show=roads", "roads.style=red.toml"] }
method = { frames = 3, apart = ["size"], quick_scale = 0.5 }
pictures = { columns = 2 }
quantity = [{ name = "layers", title = "<b>Layers", memory = ["roads.width", "roads.length", "roads.depth"] }]
table = [{ quantities = ["layers", "gpu_ms"], rows = ["size"], columns = ["variant", "quantity"] }]
plot = [{ x = "size", y = "gpu_ms", series = "variant" }]
axis = [
    { name = "size", key = "size", values = ["64x64", "128x64"] },
    { name = "variant", cases = [
        { label = "faithful", set = ["roads.variant=faithful"] },
        { label = "=1+1,\"<u>" },
    ] },
]

[[experiment.claim]]
text = "By the formula"
source = "Us"
of = { quantity = "layers" }
over = { quantity = "formula_mib" }
at_least = 0.99
at_most = 1.01

[[experiment.claim]]
text = "Smaller when larger"
source = "Nobody"
where = { quantity = "layers", variant = "faithful" }
of = { size = "128x64" }
over = { size = "64x64" }
at_most = 1

[[experiment.claim]]
text = "Faster than an hour"
source = "Anybody"
where = { quantity = "gpu_ms", variant = "faithful" }
at_most = 3.6e6
"#;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("own.toml", PAPER);
    sandbox
}

fn verdicts(report: &Value) -> Vec<(String, Value)> {
    let list = |value: &Value| value.as_array().unwrap().clone();
    let experiments = list(&report["papers"]).into_iter().flat_map(|it| list(&it["experiments"]));
    let results =
        experiments.flat_map(|it| list(&it["claims"])).flat_map(|it| list(&it["results"]));
    let own = results.filter(|it| it["published"] == false);
    own.map(|it| (it["verdict"].as_str().unwrap().to_owned(), it["value"].clone())).collect()
}

#[test]
fn the_report_judges_claims_and_keeps_text_as_text() {
    let sandbox = sandbox();
    assert_has(&sandbox.run("reproduce own.toml --validate").stdout, "does not hold");
    let report = sandbox.json("reproduction/report.json");
    let due = [("holds", json!(1.0)), ("not-measured", Value::Null), ("does-not-hold", json!(2.0))];
    assert_eq!(verdicts(&report)[..3], due.map(|(verdict, value)| (verdict.to_owned(), value)));
    assert_eq!(verdicts(&report)[3].0, "holds");
    assert_eq!(report["commands"], json!(["veduta reproduce own.toml --validate"]));
    let run = &report["papers"][0]["experiments"][0]["runs"][2];
    assert_eq!(run["data"]["is_stand_in"], true);
    let picture = format!("reproduction/pictures/{}", run["picture"].as_str().unwrap());
    assert_eq!(sandbox.picture(&picture).dimensions(), (128, 64));

    let page = sandbox.read("reproduction/index.html");
    for markup in ["<script", "<img src=x", "<b>Layers", "<u>", "src=\"http", "src=\"pictures"] {
        assert!(!page.contains(markup), "{markup}");
    }
    for text in ["&lt;script&gt;", "<svg", "data:image/jpeg", "Stand-in: east.osm"] {
        assert_has(&page, text);
    }
    assert_has(&page, report["device"]["driver"].as_str().unwrap());
    let sheet = sandbox.read("reproduction/csv/own-layers.csv");
    assert_has(&sheet, "128x64,faithful,layers,0.046875,0,false,128,64,east.osm,true,false,");
    assert_has(&sheet, "64x64,\"'=1+1,\"\"<u>\",gpu_ms,");
}

#[test]
fn a_quick_run_says_that_it_drew_less_and_real_data_is_no_stand_in() {
    let sandbox = sandbox();
    sandbox.run("reproduce own.toml --quick --data road=north.osm -o out");
    assert_eq!(verdicts(&sandbox.json("out/report.json"))[3].0, "not-measured");
    let page = sandbox.read("out/index.html");
    for text in ["This is a quick run", "128x64 (ours at 64x32)", "Your data: north.osm"] {
        assert_has(&page, text);
    }
}

#[test]
fn the_time_of_one_frame_gives_no_verdict() {
    let sandbox = sandbox();
    sandbox.run("reproduce own.toml --frames 1 -o out");
    let verdicts = verdicts(&sandbox.json("out/report.json"));
    assert_eq!([&verdicts[0].0, &verdicts[3].0], ["holds", "not-measured"]);
}

#[test]
fn what_the_device_cannot_do_is_marked_and_nothing_is_drawn_in_its_place() {
    let sandbox = sandbox();
    let printed = sandbox.run("reproduce own.toml --mask geometry-shader -o out");
    assert_has(&printed.stderr, "not drawn: ");
    assert!(verdicts(&sandbox.json("out/report.json")).iter().all(|it| it.0 == "not-measured"));
    assert_has(&sandbox.read("out/index.html"), ">unsupported</td>");
}

#[test]
fn a_killed_run_resumes_and_changed_data_is_measured_again() {
    let sandbox = sandbox();
    let line = "reproduce own.toml --frames 150 -o out";
    let mut child = sandbox.command(line).stderr(Stdio::null()).spawn().unwrap();
    while !sandbox.path("out/parts/own-layers-1.json").exists() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(2));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let first = sandbox.read("out/parts/own-layers-1.json");
    assert_has(&sandbox.run(line).stderr, " of 2 parts are measured");
    assert_eq!(sandbox.read("out/parts/own-layers-1.json"), first);
    assert_eq!(verdicts(&sandbox.json("out/report.json"))[2].1, 2.0);

    sandbox.write("east.osm", &sandbox.read("north.osm"));
    assert_has(&sandbox.run(line).stderr, "[2/2]");
    let refused = expect(1, &mut sandbox.command("reproduce own.toml --quick -o out"));
    assert_has(&refused.stderr, "its `quick` is false, not true; choose another folder");
    assert_has(&sandbox.run("reproduce own.toml --quick --fresh -o out").stderr, "[2/2]");
}

#[test]
fn shards_merge_unless_one_is_missing_or_from_another_device() {
    let sandbox = sandbox();
    for number in 1..=2 {
        sandbox.run(&format!("reproduce own.toml --shard {number}/2 -o {number}"));
    }
    assert!(!sandbox.path("1/index.html").exists());
    sandbox.without_driver(0, "merge 2 1 -o whole");
    let report = sandbox.json("whole/report.json");
    assert_eq!(verdicts(&report)[2].1, 2.0);
    assert_eq!(report["commands"].as_array().unwrap().len(), 2);
    sandbox.without_driver(0, "merge 1 2 -o whole");
    assert_eq!(fs::read_dir(sandbox.path("whole/pictures")).unwrap().count(), 4);

    let refusal = |line| sandbox.without_driver(1, line).stderr;
    assert_has(&refusal("merge 1"), "no shard has measured own-layers-2");
    assert_has(&refusal("merge 1 cache"), "has not written to this folder");
    sandbox.run("reproduce own.toml --frames 1 --shard 2/2 -o 3");
    assert_has(&refusal("merge 1 3"), "3: its experiments, data or flags are not those of 1");
    let file = "2/parts/own-layers-2.json";
    for (key, cause) in [("program", "another build of Veduta"), ("processor", "its `processor`")] {
        let (before, mut record) = (sandbox.read(file), sandbox.json(file));
        record[key] = json!("another");
        sandbox.write(file, &record.to_string());
        if key == "program" || record["device"]["software"] == true {
            assert_has(&refusal("merge 1 2"), cause);
        }
        sandbox.write(file, &before);
    }
    let mut record = sandbox.json(file);
    record["device"]["name"] = json!("Another");
    sandbox.write(file, &record.to_string());
    assert_has(&refusal("merge 1 2"), "its `device.name` is \"Another\"");
    record["runs"][0]["picture"] = json!("../own.toml");
    sandbox.write(file, &record.to_string());
    assert_has(&refusal("merge 1 2"), "is not a plain name");
}

#[test]
fn the_built_in_experiments_find_the_scopes_and_memory_that_they_name() {
    let sandbox = Sandbox::new();
    sandbox.run(
        "reproduce deferred-lines:table-2 deferred-lines:memory abstraction:textures --frames 1 \
         --data switzerland=network:600 --data chemnitz=generated:2",
    );
    let verdicts = verdicts(&sandbox.json("reproduction/report.json"));
    assert_eq!(verdicts.len(), 4);
    assert!(verdicts.iter().all(|it| it.1.as_f64().unwrap() > 0.0), "{verdicts:?}");
}

#[test]
fn wrong_names_are_refused_before_any_work() {
    let sandbox = sandbox();
    sandbox.write("site/index.html", "mine");
    for (line, cause) in [
        ("own.toml -o site", "index.html: this is no file of `reproduce`"),
        ("oclusion", "did you mean `occlusion`?"),
        ("own.toml:layer", "did you mean `layers`?"),
        ("own.toml --data roads=north.osm", "did you mean `road`?"),
        ("own.toml --set haze=2", "--set haze=2"),
        ("own.toml -o east.osm", "is not a folder"),
    ] {
        assert_has(&sandbox.without_driver(2, &format!("reproduce {line}")).stderr, cause);
    }
}

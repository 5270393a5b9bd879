//! `compare`.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::Value;

use crate::sandbox::{Sandbox, assert_has};

fn runs(sandbox: &Sandbox, folder: &str) -> Vec<Value> {
    sandbox.json(&format!("{folder}/report.json"))["runs"].as_array().unwrap().clone()
}

#[test]
fn each_run_gets_its_own_picture_and_its_error_against_the_first() {
    let sandbox = Sandbox::new();
    let table = sandbox.draw("compare --vary data=east.osm,north.osm,east.osm").stdout;
    let runs = runs(&sandbox, "comparison");
    let file = |run: &Value, key: &str| format!("comparison/{}", run[key].as_str().unwrap());
    let errors: Vec<_> = runs.iter().map(|run| run["flip_mean"].as_f64().unwrap()).collect();
    assert!(errors[0] == 0.0 && errors[1] > 0.1 && errors[2] == 0.0, "{errors:?}");
    assert_has(&table, &format!("{:.5}", errors[1]));
    assert_eq!(runs[1]["frames"], 10);

    sandbox.draw("render --set data=north.osm");
    assert_eq!(sandbox.picture(&file(&runs[1], "image")), sandbox.picture("out.png"));
    // Magma is black where the two agree, and bright on the road that only one has.
    let map = sandbox.picture(&file(&runs[1], "flip_image"));
    assert_eq!(map[(0, 0)].0, [0, 0, 4, 255]);
    assert!(map[(32, 4)][0] > 200);

    let page = sandbox.read("comparison/index.html");
    for key in ["image", "flip_image"] {
        let png = std::fs::read(sandbox.path(&file(&runs[1], key))).unwrap();
        assert_eq!(page.matches(&BASE64_STANDARD.encode(png)).count(), 1, "{key}");
    }
    assert_eq!(page.matches("src=\"").count(), page.matches("src=\"data:").count());
    assert!(!page.contains("://"));
}

#[test]
fn a_difference_in_alpha_alone_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.draw("compare --frames 1 --vary background=#000000ff,#00000000 -o alpha");
    assert!(runs(&sandbox, "alpha")[1]["flip_mean"].as_f64().unwrap() > 0.5);
}

#[test]
fn runs_of_another_size_or_with_no_picture_have_no_error() {
    let sandbox = Sandbox::new();
    sandbox.draw(
        "compare --frames 1 --mask geometry-shader -o mixed \
         --vary roads.variant=faithful,tuned --vary size=16x8,8x16",
    );
    let runs = runs(&sandbox, "mixed");
    let errors: Vec<_> = runs.iter().map(|run| run.get("flip_mean").unwrap().as_f64()).collect();
    assert_eq!(errors, [None, None, Some(0.0), None]);
    let drawn: Vec<_> = runs.iter().map(|run| run["image"].is_string()).collect();
    assert_eq!(drawn, [false, false, true, true]);
    assert_has(&sandbox.read("mixed/index.html"), "Run 1 is unsupported");
}

#[test]
#[cfg(unix)]
fn markup_in_a_file_name_is_escaped_on_the_page() {
    let sandbox = Sandbox::new();
    sandbox.write("<em>R&D\".osm", &sandbox.read("north.osm"));
    sandbox.draw("compare --frames 1 --vary data=east.osm,<em>R&D\".osm <em>R&D\".osm");
    let page = sandbox.read("comparison/index.html");
    assert_has(&page, "&lt;em&gt;R&amp;D&quot;.osm");
    assert!(!page.contains("<em>"));
}

#[test]
fn a_scene_with_a_route_reports_its_shares_and_what_transparency_counted() {
    let sandbox = Sandbox::new();
    let scene = "routes={points=[[-0.0004,0],[0.0004,0]]}";
    let line = format!(
        "compare east.osm --size 64x48 --frames 1 --set {scene} --vary occlusion.technique=none,fence"
    );
    let table =
        sandbox.run(&format!("{line} --set camera.distance=300 --set camera.pitch=50")).stdout;
    assert_has(&table, "route visible %");
    let runs = runs(&sandbox, "comparison");
    assert_eq!([&runs[0]["routes"]["visible"], &runs[0]["routes"]["altered"]], [1.0, 0.0]);
    assert!(runs[1]["routes"]["altered"].as_f64().unwrap() > 0.01);
    assert_eq!(runs[1]["counters"]["transparency.overflowed_px"], 0);
}

#[test]
fn only_the_page_of_an_earlier_comparison_is_replaced() {
    let sandbox = Sandbox::new();
    let line = "compare --frames 1 --vary data=east.osm,north.osm";
    sandbox.draw(line);
    sandbox.draw(line);
    sandbox.write("index.html", "mine");
    assert_has(&sandbox.without_driver(2, &format!("{line} -o .")).stderr, "not overwritten");
    assert_eq!(sandbox.read("index.html"), "mine");
}

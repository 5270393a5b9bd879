//! Exit codes, the two output streams, and what is refused before any work.

use crate::sandbox::{Sandbox, assert_has, expect};

#[test]
fn wrong_usage_is_refused_before_a_device_is_opened_or_data_is_read() {
    let sandbox = Sandbox::new();
    sandbox.write("broken.osm", "<osm");
    let seventeen = ["1"; 17].join(",");
    let too_many = format!("bench --vary camera.pitch={seventeen} --vary camera.fov={seventeen}");
    for (line, message) in [
        ("render --size 0x10", "65535"),
        ("render --size 65536x10", "65535"),
        ("render --size 30000x30000", "536870912"),
        ("render -o out.jpg", "only PNG"),
        ("render --set camera.pitch", "KEY=VALUE"),
        ("render --set camera.pich=3", "camera.pitch"),
        ("render --set camera.pitch=steep", "steep"),
        ("render --mask geometry", "geometry-shader"),
        ("render --graph same.png -o same.png", "two outputs"),
        ("render -o east.osm/out.png", "not a folder"),
        ("bench --frames 0", "--frames"),
        ("bench --vary roads.variant", "KEY=A,B,C"),
        ("bench --vary roads.variant=", "KEY=A,B,C"),
        ("bench --vary roads.variant=tuned,fast", "fast"),
        ("bench --vary size=8x8,8", "WIDTHxHEIGHT"),
        ("bench --vary size=8x8 --vary size=9x9", "twice"),
        (&too_many, "289 runs"),
        ("compare", "--vary"),
        ("compare --vary size=8x8 -o east.osm", "not a folder"),
    ] {
        let printed = sandbox.without_driver(2, &format!("{line} broken.osm"));
        assert_has(&printed.stderr, message);
        assert_eq!(printed.stdout, "", "{line}");
    }
}

#[test]
fn no_output_replaces_an_input_or_data_that_was_meant_as_one() {
    let sandbox = Sandbox::new();
    let road = sandbox.read("east.osm");
    let disguised = ["road.png", "road.json", "road.puffin", "out/report.json"];
    disguised.iter().for_each(|name| sandbox.write(name, &road));
    for line in [
        "render road.png -o ./road.png",
        "render road.puffin --profile road.puffin",
        "render east.osm --graph red.toml --set roads.style=red.toml",
        "bench east.osm --vary data=east.osm,road.json --json road.json",
        "bench north.osm --json east.osm",
        "compare out/report.json --vary size=8x8 -o out",
    ] {
        assert_has(&sandbox.without_driver(2, line).stderr, "not overwritten");
    }
    assert!(disguised.iter().chain(&["east.osm"]).all(|name| sandbox.read(name) == road));
}

#[test]
fn a_missing_input_fails_with_its_name_and_writes_nothing() {
    let sandbox = Sandbox::new();
    assert_has(&expect(1, &mut sandbox.command("render absent.osm")).stderr, "absent.osm");
    assert!(!sandbox.path("out.png").exists());
}

#[test]
fn without_a_driver_the_error_says_what_to_install() {
    let sandbox = Sandbox::new();
    for line in ["render east.osm", "bench east.osm", "devices"] {
        assert_has(&sandbox.without_driver(1, line).stderr, "mesa-vulkan-drivers");
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let sandbox = Sandbox::new();
    let bench = "bench east.osm --size 8x8 --frames 1 --validate --json kept.json";
    for line in ["info east.osm", "devices --json", bench] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        expect(0, sandbox.command(line).stdout(writer.try_clone().unwrap()).stderr(writer));
    }
    assert_eq!(sandbox.json("kept.json")["runs"][0]["frames"], 1);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_failure() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let printed = expect(1, Sandbox::new().command("info east.osm").stdout(full));
    assert_has(&printed.stderr, "standard output");
}

#[test]
fn the_viewer_does_not_vary_the_data() {
    let refusal = Sandbox::new().without_driver(2, "view east.osm --vary data=east.osm,north.osm");
    assert_has(&refusal.stderr, "the same data");
}

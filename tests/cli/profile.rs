//! `--profile`, read back as `puffin_viewer` reads it.

use puffin::{FrameData, FrameView, Reader, Stream};

use crate::sandbox::Sandbox;

fn read(sandbox: &Sandbox) -> FrameView {
    FrameView::read(&mut std::fs::read(sandbox.path("run.puffin")).unwrap().as_slice()).unwrap()
}

/// The name, data and milliseconds of every scope in a lane, parents first.
fn lane(view: &FrameView, frame: &FrameData, thread: &str) -> Vec<(String, String, f64)> {
    fn walk(view: &FrameView, stream: &Stream, offset: u64) -> Vec<(String, String, f64)> {
        let scopes = Reader::with_offset(stream, offset).unwrap().map(Result::unwrap);
        let scopes = scopes.flat_map(|scope| {
            let name = view.scope_collection().fetch_by_id(&scope.id).unwrap().name().to_string();
            let own = (name, scope.record.data.to_owned(), scope.record.duration_ns as f64 / 1e6);
            [own].into_iter().chain(walk(view, stream, scope.child_begin_position))
        });
        scopes.collect()
    }
    let frame = frame.unpacked().unwrap();
    let lanes = frame.thread_streams.iter().filter(|(info, _)| info.name == thread);
    lanes.flat_map(|(_, lane)| walk(view, &lane.stream, 0)).collect()
}

#[test]
fn a_render_is_a_loading_frame_and_a_drawn_one() {
    let sandbox = Sandbox::new();
    sandbox.draw("render --profile run.puffin");
    let view = read(&sandbox);
    let [loading, drawn] = view.all_uniq().collect::<Vec<_>>()[..] else { panic!("not 2 frames") };
    for (frame, name) in [(loading, "loading"), (drawn, "drawing")] {
        let scopes = lane(&view, frame, "main");
        assert_eq!(scopes[0].0, name);
        assert!(scopes.len() > 1, "the library's scopes are missing from {name}");
    }
    assert!(!lane(&view, loading, "loader").is_empty(), "the world loads beside the device");
    assert!(lane(&view, loading, "GPU").is_empty());
    assert!(lane(&view, drawn, "GPU").len() > 1);
}

#[test]
fn the_gpu_lane_has_the_reports_passes_and_times() {
    let sandbox = Sandbox::new();
    let report = sandbox.draw("bench --frames 1 --warmup 0 --json - --profile run.puffin").json();
    let view = read(&sandbox);
    let timed = view.all_uniq().find(|frame| lane(&view, frame, "main")[0].1 == "timed").unwrap();
    let scopes = lane(&view, timed, "GPU");
    let passes = report["runs"][0]["passes"].as_array().unwrap();
    assert_eq!(scopes.len(), 1 + passes.len());
    for ((name, _, duration_ms), pass) in scopes[1..].iter().zip(passes) {
        assert!(pass["name"].as_str().unwrap().starts_with(name));
        assert!((duration_ms - pass["gpu_ms"]["median"].as_f64().unwrap()).abs() < 1e-5);
    }
}

#[test]
fn a_long_sweep_keeps_every_frame_and_its_runs_take_turns() {
    let sandbox = Sandbox::new();
    // puffin's own limit is the last 1,000 frames and the slowest 256.
    sandbox.draw("bench --frames 640 --warmup 1 --vary size=1x1,2x2 --profile run.puffin");
    let view = read(&sandbox);
    let labels: Vec<_> =
        view.all_uniq().map(|frame| lane(&view, frame, "main").remove(0).1).collect();
    assert_eq!(labels.len(), 1 + 2 * (1 + 1 + 640 + 1));
    let timed = ["1x1", "2x2", "2x2", "1x1"].map(|size| format!("timed size={size}"));
    assert_eq!(labels[5..9], timed);
}

//! No label pops.

use std::collections::BTreeMap;

use glam::{DVec2, dvec2};

use super::{Camera, Stage, camera, street};
use crate::road_class::RoadClass::Primary;
use crate::techniques::roads::tests::stage::{HELSINKI, world};
use crate::techniques::terrain::tests::hills;

/// For each anchor in millimetres, the opacity, and the first glyph's origin.
type Frame = BTreeMap<[i64; 2], (f64, DVec2)>;

fn frame(stage: &mut Stage, camera: &Camera) -> Frame {
    let entries = stage.place(camera).into_iter().map(|label| {
        let key = (label.anchor_m() * 1e3).round().as_i64vec2().to_array();
        (key, (label.opacity, label.spine.frame_px(&label.text.glyphs[0]).0))
    });
    entries.collect()
}

/// The largest change in opacity. A move of 100 pixels counts as one from 0 to 1.
fn change(a: &Frame, b: &Frame) -> f64 {
    let of_label = |key| match (a.get(key), b.get(key)) {
        (Some(a), Some(b)) => (a.0 - b.0).abs().max(a.0.min(b.0) * a.1.distance(b.1) / 100.0),
        (a, b) => a.or(b).map_or(0.0, |label| label.0),
    };
    a.keys().chain(b.keys()).map(of_label).fold(0.0, f64::max)
}

/// Halves each step of a move until it changes little, which never happens at a jump.
fn assert_continuous(stage: &mut Stage, camera_at: impl Fn(f64) -> Camera) {
    let (mut time, mut step, mut comings) = (0.0, 0.05, 0);
    let mut last = frame(stage, &camera_at(time));
    while time < 1.0 {
        let next = frame(stage, &camera_at(time + step));
        if change(&last, &next) > 0.3 {
            assert!(step > 1e-7, "a jump at {time}, from {last:?} to {next:?}");
            step /= 2.0;
        } else {
            comings += next.keys().filter(|key| !last.contains_key(*key)).count();
            (time, step, last) = (time + step, (step * 1.5).min(0.05), next);
        }
    }
    assert!(comings >= 3, "only {comings} labels came");
}

#[test]
fn a_flight_over_helsinki_has_no_jump() {
    assert_continuous(&mut Stage::new(&HELSINKI, &[]), |time| Camera {
        center_m: dvec2(60.0 * time, -200.0),
        ..camera(1.0 + 0.2 * time, 25.0 * time, 20.0 + 15.0 * time)
    });
}

#[test]
fn a_flight_round_a_hill_has_no_jump() {
    let lane = |row: i32| {
        let points_m =
            (-10..=10).map(f64::from).map(|x| [20.0 * x, 50.0 * f64::from(row) + 6.0 * x.sin()]);
        street(Primary, &format!("Lane {row}"), &points_m.collect::<Vec<_>>())
    };
    let hill_m = |point_m: DVec2| 60.0 * (-point_m.length_squared() / 3000.0).exp();
    let world = hills(DVec2::ZERO, 64, 8.0, &Vec::from_iter((-2..=2).map(lane)), hill_m);
    assert_continuous(&mut Stage::new(&world, &[]), |time| camera(1.0, 140.0 * time, 55.0));
}

#[test]
fn a_label_takes_several_pixels_of_panning_to_leave_unless_fading_is_off() {
    let world = world(&[street(Primary, "Elm", &[[-17.0, 0.0], [17.0, 0.0]])]);
    let opacities = |fade| {
        let mut stage = Stage::new(&world, &[("labels.fade", fade)]);
        let at = |x_m: i32| {
            let camera = Camera { center_m: dvec2(x_m.into(), 0.0), ..camera(1.0, 0.0, 0.0) };
            stage.place(&camera).first().map_or(0.0, |label| label.opacity)
        };
        (150..200).map(at).collect::<Vec<_>>()
    };
    let gradual = opacities("1");
    assert_eq!([gradual[0], gradual[49]], [1.0, 0.0]);
    assert!(
        gradual.windows(2).all(|pair| (0.0..0.25).contains(&(pair[0] - pair[1]))),
        "{gradual:?}"
    );
    assert!(opacities("0").iter().all(|opacity| [0.0, 1.0].contains(opacity)));
}

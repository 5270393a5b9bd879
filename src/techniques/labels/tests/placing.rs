//! Where labels go, and which give way.

use glam::{DVec2, dvec2};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Camera, Stage, camera, street};
use crate::road_class::RoadClass::{self, Primary, Residential};
use crate::scene::CameraProjection;
use crate::techniques::roads::tests::stage::{Settings, world};
use crate::world::Road;

const NAMES: [&str; 6] = ["Elm", "Åkerögatan", "Ẫg jy Ệ", "Проспект Мира", "شارع النيل", "W"];

/// By the separating axis theorem.
fn intersect(a: &[DVec2; 4], b: &[DVec2; 4]) -> bool {
    let axes = [a[1] - a[0], a[3] - a[0], b[1] - b[0], b[3] - b[0]];
    let is_before = |a: &[DVec2; 4], b: &[DVec2; 4], axis: DVec2| {
        a.iter().all(|ours| b.iter().all(|theirs| ours.dot(axis) < theirs.dot(axis)))
    };
    !axes.into_iter().any(|axis| is_before(a, b, axis) || is_before(b, a, axis))
}

fn winding_street() -> impl Strategy<Value = Road> {
    let turns = prop::collection::vec(-0.6..0.6, 2..12);
    (0..6usize, 0..NAMES.len(), [-150.0..150.0, -150.0..150.0], 0.0..6.3, turns).prop_map(
        |(class, name, start_m, mut angle, turns): (_, _, _, f64, Vec<f64>)| {
            let mut point_m = DVec2::from(start_m) - DVec2::from_angle(angle) * 100.0;
            let step = |turn: f64| {
                angle += turn;
                point_m += DVec2::from_angle(angle) * 30.0;
                point_m.to_array()
            };
            let points_m: Vec<_> = turns.into_iter().map(step).collect();
            street(RoadClass::ALL[class], NAMES[name], &points_m)
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn boxes_of_labels_never_intersect_or_leave_the_image(
        roads in prop::collection::vec(winding_street(), 40),
        (m_per_px, bearing, pitch) in (0.5..2.0, 0.0..360.0, 0.0..65.0),
        projection in prop::sample::select(CameraProjection::ALL),
        fade in prop::sample::select(&["0", "1", "3"][..]),
    ) {
        let settings = [("labels.spacing", "0"), ("labels.padding", "0"), ("labels.fade", fade)];
        let camera = Camera { projection, ..camera(m_per_px, bearing, pitch) };
        let labels = Stage::new(&world(&roads), &settings).place(&camera);
        prop_assert!(labels.len() >= 2);
        let boxes: Vec<_> = labels.iter().map(|label| label.boxes_px(0.1)).collect();
        for (at, ours) in boxes.iter().enumerate() {
            for theirs in boxes[..at].iter().flatten() {
                prop_assert!(!ours.iter().any(|ours| intersect(ours, theirs)), "at {theirs:?}");
            }
            prop_assert!(ours.as_flattened().iter().all(|px| px.clamp(DVec2::ZERO, camera.size()) == *px));
        }
    }
}

fn high_street() -> Road {
    street(Residential, "High Street", &[[-100.0, 0.0], [100.0, 0.0]])
}

#[test]
fn text_is_upright_at_every_bearing() {
    let mut stage = Stage::new(&world(&[high_street()]), &[]);
    let mut unlabelled = 0;
    for bearing in 0..360 {
        let labels = stage.place(&camera(1.0, bearing.into(), 30.0));
        unlabelled += usize::from(labels.is_empty());
        for label in labels {
            let frames: Vec<_> =
                label.text.glyphs.iter().map(|it| label.spine.frame_px(it)).collect();
            for pair in frames.windows(2) {
                let (right, onward) = (pair[0].1.normalize(), (pair[1].0 - pair[0].0).normalize());
                assert!(right.dot(onward) > 0.999, "not in order at {bearing}°");
                assert!((-98.0..82.0).contains(&right.to_angle().to_degrees()), "at {bearing}°");
            }
        }
    }
    assert!(unlabelled <= 4, "{unlabelled}");
}

#[test]
fn glyphs_follow_a_bend_but_not_a_corner() {
    let arc = (0..=60).map(|step| DVec2::from_angle(f64::from(30 + 2 * step).to_radians()) * 100.0);
    let arc: Vec<_> = arc.map(|point_m| point_m.to_array()).collect();
    let stage =
        |points_m| Stage::new(&world(&[street(Residential, "Royal Crescent", points_m)]), &[]);
    let labels = stage(&arc).place(&camera(1.0, 0.0, 0.0));
    assert_eq!(labels.len(), 1);
    for glyph in &labels[0].text.glyphs {
        let (origin_px, right_px) = labels[0].spine.frame_px(glyph);
        let radial_px = origin_px - right_px.rotate(glyph.offset_em) - dvec2(200.0, 150.0);
        assert!((radial_px.length() - 100.0).abs() < 1.5, "{radial_px}");
        assert!(radial_px.normalize().dot(right_px.normalize()).abs() < 0.08);
    }
    let corner = [[-60.0, 0.0], [0.0, 0.0], [0.0, 60.0]];
    assert!(stage(&corner).place(&camera(1.0, 0.0, 0.0)).is_empty());
}

#[test]
fn the_major_street_wins_a_crossing() {
    // Each has room for its name at the crossing alone.
    for (across, along, winner) in [(Primary, Residential, 5), (Residential, Primary, 4)] {
        let roads = [
            street(across, "Broad", &[[-28.0, 0.0], [28.0, 0.0]]),
            street(along, "Long", &[[0.0, -28.0], [0.0, 28.0]]),
        ];
        let labels = Stage::new(&world(&roads), &[]).place(&camera(1.0, 0.0, 0.0));
        assert_eq!(Vec::from_iter(labels.iter().map(|it| it.text.glyphs.len())), [winner]);
    }
}

#[test]
fn size_follows_the_scale_within_limits() {
    let long = street(Residential, "Elm", &[[-5e3, 0.0], [5e3, 0.0]]);
    let mut stage =
        Stage::new(&world(&[long]), &[("labels.size_px", "20"), ("labels.scaling", "0.5")]);
    for (m_per_px, em_px) in [(0.01, 28.0), (0.64, 25.0), (1.0, 20.0), (6.0, 17.6)] {
        let found_px = stage.place(&camera(m_per_px, 0.0, 0.0))[0].spine.em_px;
        assert!((found_px - em_px).abs() < 1e-6, "{found_px} at {m_per_px}");
    }
}

#[test]
fn a_name_repeats_no_closer_than_the_spacing() {
    let long = street(Residential, "Elm", &[[-5e3, 0.0], [5e3, 0.0]]);
    let labels =
        Stage::new(&world(&[long]), &[("labels.spacing", "4")]).place(&camera(1.0, 0.0, 0.0));
    let mut places_px: Vec<_> = labels.iter().map(|label| label.anchor_m().x).collect();
    places_px.sort_by(f64::total_cmp);
    let least_px = (4.0 + labels[0].text.width_em) * labels[0].spine.em_px;
    assert!(places_px.len() >= 3 && places_px.windows(2).all(|it| it[1] - it[0] > least_px));
}

#[test]
fn roads_that_are_not_drawn_have_no_label() {
    let count = |road: Road, settings: Settings<'_>| {
        Stage::new(&world(&[road]), settings).place(&camera(1.0, 0.0, 0.0)).len()
    };
    assert_eq!(count(high_street(), &[]), 1);
    assert_eq!(count(Road { buried: true, ..high_street() }, &[]), 0);
    for setting in [
        ("roads.hide", "residential"),
        ("roads.only", "primary"),
        ("labels.hide", "['name:High Street']"),
        ("roads.lod.global", "1"),
    ] {
        assert_eq!(count(high_street(), &[setting]), 0, "{setting:?}");
    }
    let lens = |center| [("roads.lod.by", "lens"), ("roads.lod.lens.center", center)];
    assert_eq!(count(high_street(), &lens("[0.5, 0.5]")), 1);
    assert_eq!(count(high_street(), &lens("[0.5, 0.0]")), 0);
}

#[test]
fn labels_step_aside_for_routes_and_the_credit() {
    let mut stage = Stage::new(&world(&[high_street()]), &[]);
    let reach_px = |stage: &mut Stage| {
        let labels = stage.place(&camera(1.0, 0.0, 0.0));
        let columns_px: Vec<_> =
            labels[0].boxes_px(0.0).as_flattened().iter().map(|px| px.x).collect();
        [f64::min, f64::max].map(|pick| columns_px.iter().copied().reduce(pick).unwrap())
    };
    assert!(matches!(reach_px(&mut stage), [..200.0, (200.0..)]));
    stage.obstacles.routes_m = vec![[dvec2(-20.0, -50.0), dvec2(-20.0, 50.0)]];
    assert!(reach_px(&mut stage)[0] > 185.0);
    (stage.obstacles.routes_m, stage.obstacles.credit_px) = (Vec::new(), Some([115, 160]));
    assert!(reach_px(&mut stage)[1] < 230.0);
}

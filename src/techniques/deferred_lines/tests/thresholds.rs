//! Which points the GPU keeps under each kind of threshold.

use glam::{DVec2, Vec4};

use super::draw;
use crate::road_class::RoadClass::{Primary, Residential};
use crate::techniques::roads::tests::reference::{ABOVE, TILTED, View, distance, random};
use crate::techniques::roads::tests::stage::{CLEAR, ONE_STEP, Shot, assert_covers, road, white};

/// Teeth 3 m high, 8 m apart, on a roof 20 m high.
fn saw() -> Vec<[f64; 2]> {
    let point = |step: i32| {
        let x = 4.0 * f64::from(step);
        [x, 10.0 - x.abs() / 2.0 - 3.0 * f64::from(step.rem_euclid(2))]
    };
    (-10..=10).map(point).collect()
}

#[test]
fn a_constant_threshold_leaves_the_points_that_stand_out_further() {
    let roads = [road(Primary, &saw())];
    let roof = [[-40.0, -10.0], [0.0, 10.0], [40.0, -10.0]];
    for (tolerance_m, kept) in [("5", &roof[..]), ("25", &[roof[0], roof[2]])] {
        let expected = [road(Primary, kept)];
        let shots = draw(&roads, &ABOVE, &white("3m"), &[("roads.tolerance_m", tolerance_m)]);
        assert_covers(&shots, |px| distance(&expected, ABOVE.ground_m(px)) < 1.5);
    }
    let [exact, _] = draw(&roads, &ABOVE, &white("3m"), &[]);
    for shot in draw(&roads, &ABOVE, &white("3m"), &[("roads.tolerance_m", "1")]) {
        shot.assert_like(&exact, ONE_STEP);
    }
}

#[test]
fn a_junction_stays_joined_however_coarse_the_lines() {
    let roads = [road(Primary, &saw()), road(Residential, &[[20.0, -3.0], [20.0, 25.0]])];
    let expected =
        [road(Primary, &[[-40.0, -10.0], [20.0, -3.0], [40.0, -10.0]]), roads[1].clone()];
    let settings = [("roads.tolerance_m", "1000"), ("roads.trim_caps", "false")];
    assert_covers(&draw(&roads, &ABOVE, &white("3m"), &settings), |px| {
        distance(&expected, ABOVE.ground_m(px)) < 1.5
    });
}

/// Whether two pictures differ within 12 pixels of a column.
fn differ_near(a: &Shot, b: &Shot, column: f64) -> bool {
    let mut pixels = a.view.pixel_centers().zip(a.differences(b));
    pixels.any(|(px, by)| (px.x - column).abs() < 12.0 && by > 0.1)
}

#[test]
fn a_lens_refines_or_coarsens_what_lies_under_it() {
    let view = View { size_px: [256, 64], ..ABOVE };
    // Side roads cut the line into trees that are small beside the lens.
    let mut roads = vec![road(
        Primary,
        &(-32..=32)
            .map(|step| [4.0 * f64::from(step), 3.0 * f64::from(step & 1)])
            .collect::<Vec<_>>(),
    )];
    roads.extend((-8..=8).map(|at| road(Primary, &[0.0, -9.0].map(|y| [16.0 * f64::from(at), y]))));
    let [fine, _] = draw(&roads, &view, &white("2m"), &[]);
    let [coarse, _] = draw(&roads, &view, &white("2m"), &[("roads.tolerance_px", "9")]);
    for (inside_px, outside_px, inside, outside) in
        [("0", "9", &fine, &coarse), ("9", "0", &coarse, &fine)]
    {
        let settings = [
            ("roads.tolerance_px", outside_px),
            ("roads.lens.tolerance_px", inside_px),
            ("roads.lens.center", "[0.25, 0.5]"),
            ("roads.lens.radius", "0.9"),
            ("roads.lens.rim", "false"),
        ];
        for shot in draw(&roads, &view, &white("2m"), &settings) {
            assert!(
                !differ_near(&shot, inside, 64.0) && differ_near(&shot, outside, 64.0),
                "{}",
                shot.label
            );
            assert!(
                !differ_near(&shot, outside, 200.0) && differ_near(&shot, inside, 200.0),
                "{}",
                shot.label
            );
        }
    }
}

#[test]
fn the_lenss_rim_lies_at_its_radius() {
    let style = "default = { width = 0 }\nroute = { width = '1px', color = '#fff' }";
    let [shot, _] = draw(
        &[],
        &ABOVE,
        style,
        &[("roads.lens.tolerance_px", "0"), ("roads.lens.radius", "0.25")],
    );
    shot.check_coverage(
        3,
        &ABOVE.coverage(|px| (px.distance(ABOVE.middle_px()) - 16.0).abs() < 0.8),
    )
    .unwrap();
}

/// A gap in the chain would leave part of the band round the line bare, and a second version of
/// the line would stray from the first, which the faithful variant finds independently.
#[test]
fn under_any_camera_and_lens_a_line_is_whole_and_within_the_tolerance() {
    const TOLERANCE_PX: f64 = 2.0;
    let mut random = random(11);
    for _ in 0..12 {
        let (mut point, mut heading) = (DVec2::new(-45.0, 0.0), 0.0);
        let step = |_| {
            heading = 0.8 * heading + 1.1 * random();
            point += 0.3 * DVec2::from_angle(heading);
            point.to_array()
        };
        let roads = [road(Primary, &(0..500).map(step).collect::<Vec<_>>())];
        let view = View {
            bearing: 180.0 * random(),
            pitch: 40.0 + 25.0 * random(),
            m_per_px: 0.3,
            ..TILTED
        };
        let (center, tolerance) =
            (format!("[{}, {}]", random().abs(), 0.6 + 0.4 * random()), TOLERANCE_PX.to_string());
        let [inside, outside] =
            if random() < 0.0 { ["0.1", &*tolerance] } else { [&*tolerance, "0.1"] };
        let settings = [
            ("roads.tolerance_px", outside),
            ("roads.lens.tolerance_px", inside),
            ("roads.lens.center", &center),
            ("roads.lens.rim", "false"),
        ];
        let shots = draw(&roads, &view, &white("7px"), &settings);
        // Eight pixels share one pen in the tuned variant, and here they span 5° of the view.
        shots[0].assert_like(&shots[1], 0.2);
        let on_screen = view.on_screen(&roads);
        shots[0].assert_each(0.05, |px| {
            let outside_px = distance(&on_screen, px) - 3.5;
            (outside_px.abs() > TOLERANCE_PX + 0.6).then_some(if outside_px < 0.0 {
                Vec4::ONE
            } else {
                CLEAR
            })
        });
    }
}

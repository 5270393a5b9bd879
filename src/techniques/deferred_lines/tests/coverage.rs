//! What lines cover, against a search of every segment on the CPU.

use glam::{DVec2, Vec4, dvec2};

use super::{TECHNIQUE, draw};
use crate::Renderer;
use crate::road_class::RoadClass::{Motorway, Primary, Residential};
use crate::techniques::roads::tests::reference::{ABOVE, TILTED, View, distance, random};
use crate::techniques::roads::tests::stage::{
    BLUE, GPU, HELSINKI, ONE_STEP, RED, Settings, Shot, assert_covers, grid_bearing, road, scene,
    white, with,
};
use crate::world::Road;

/// Lines of many short segments, so that the quadtrees are deep.
fn meanders(seed: u64, view: &View) -> Vec<Road> {
    let mut random = random(seed);
    let mut meander = |_| {
        let (turn, shift, phase) =
            (DVec2::from_angle(3.0 * random()), 20.0 * random(), 3.0 * random());
        let point = |step: i32| {
            let along = f64::from(step) / 2.0;
            let offset = turn.rotate(dvec2(along, shift + 9.0 * (along / 12.0 + phase).sin()));
            (view.center_m + offset * view.m_per_px).into()
        };
        road(Primary, &(-90..90).map(point).collect::<Vec<_>>())
    };
    (0..2).map(&mut meander).collect()
}

#[test]
fn lines_cover_what_a_search_of_every_segment_finds() {
    for (seed, view) in [(1, ABOVE), (2, View { size_px: [128, 88], m_per_px: 3.0, ..TILTED })] {
        let roads = meanders(seed, &view);
        let half_m = 3.5 * view.m_per_px;
        let shots = draw(&roads, &view, &white(&format!("{}m", 2.0 * half_m)), &[]);
        assert_covers(&shots, |px| distance(&roads, view.ground_m(px)) < half_m);
        let on_screen = view.on_screen(&roads);
        assert_covers(&draw(&roads, &view, &white("5px"), &[]), |px| {
            distance(&on_screen, px) < 2.5
        });
    }
}

#[test]
fn the_papers_search_cuts_only_lines_wider_than_the_margin() {
    let roads = meanders(3, &ABOVE);
    let leaf: Settings<'_> = &[("roads.search", "leaf")];
    let [tuned, narrow] = draw(&roads, &ABOVE, &white("6m"), leaf);
    narrow.assert_like(&tuned, ONE_STEP);
    let [tuned, cut] = draw(&roads, &ABOVE, &white("40m"), leaf);
    assert!(cut.ink() < 0.95 * tuned.ink(), "{} of {}", cut.ink(), tuned.ink());
    let [_, whole] = draw(&roads, &ABOVE, &white("40m"), &[]);
    whole.assert_like(&tuned, ONE_STEP);
}

#[test]
fn a_far_line_has_the_same_weight_wherever_it_falls_among_the_pixels() {
    let points: Vec<_> =
        (-600..600).map(|step| [20.0 * f64::from(step), 0.37 * f64::from(step)]).collect();
    let view = View { m_per_px: 200.0, ..ABOVE };
    for shot in draw(&[road(Primary, &points)], &view, &white("60m"), &[]) {
        for column in 0..96 {
            let weight: f32 = shot.pixels[column..].iter().step_by(96).map(|pixel| pixel.w).sum();
            assert!((weight - 0.3).abs() < 0.015, "{weight} in column {column}: {}", shot.label);
        }
    }
}

#[test]
fn a_higher_class_wins_and_its_edge_shows_the_road_beneath() {
    let style =
        "motorway = { width = '5m', color = '#f00' }\ndefault = { width = '20m', color = '#00f' }";
    let roads = [
        road(Motorway, &[[0.0, -30.0], [0.0, 30.0]]),
        road(Residential, &[[-40.0, 0.0], [40.0, 0.0]]),
    ];
    for shot in draw(&roads, &ABOVE, style, &[]) {
        shot.assert_at([0.5, 0.5], RED);
        shot.assert_at([2.5, 0.5], RED.lerp(BLUE, 0.5));
        shot.assert_at([2.5, 20.5], RED * 0.5);
    }
}

#[test]
fn a_border_goes_round_a_joint_and_not_through_it() {
    let style = "default = { width = '16m', color = '#f00', border = 0.4, border_color = '#00f' }";
    let roads = [road(Primary, &[[-40.0, -20.0], [0.0, 10.0], [30.0, -25.0]])];
    for shot in draw(&roads, &ABOVE, style, &[]) {
        shot.assert_each(0.03, |px| match distance(&roads, ABOVE.ground_m(px)) {
            ..4.0 => Some(RED),
            5.6..7.4 => Some(BLUE),
            8.6.. => Some(Vec4::ZERO),
            _ => None,
        });
    }
}

#[test]
fn both_variants_agree_with_the_distance_fields_on_helsinki() {
    for view in [ABOVE, TILTED].map(|view| View { size_px: [317, 203], m_per_px: 1.5, ..view }) {
        let settings = [
            ("camera.center", "[24.944, 60.171]"),
            ("roads.style", "paper"),
            ("roads.hide", "service"),
        ];
        let scene = scene(&view, &white("1m"), &[]);
        let scene = with(
            &with(&scene, &settings),
            &[("roads.highlight", "name:Mannerheimintie"), ("roads.tolerance_px", "0.3")],
        );
        let mut renderer = Renderer::new(&GPU, &HELSINKI).unwrap();
        let mut shoot = |settings: Settings<'_>| {
            let frame = renderer.render(&with(&scene, settings), view.size_px).unwrap();
            assert_eq!(frame.warnings, [""; 0]);
            Shot::new(format!("{settings:?}"), &view, &frame.image)
        };
        let (fields, tuned) = (shoot(&[]), shoot(&[TECHNIQUE]));
        let faithful = shoot(&[TECHNIQUE, ("roads.variant", "faithful")]);
        let inked = fields.pixels.iter().filter(|pixel| pixel.w > 0.0).count() as f32;
        assert!(inked > 10_000.0);
        for (a, b, most_mean) in [(&faithful, &tuned, 0.002), (&tuned, &fields, 0.02)] {
            let differences = a.differences(b);
            let mean = differences.iter().sum::<f32>() / inked;
            let outliers = differences.iter().filter(|&&by| by > 0.15).count() as f32 / inked;
            assert!(
                mean < most_mean && outliers < 0.003,
                "mean {mean}, outliers {outliers}: {}",
                a.label
            );
        }
    }
}

#[test]
fn nothing_jitters_at_a_centimetre_a_pixel_150_km_from_the_origin() {
    let center_m = dvec2(120_000.0, -90_000.0);
    let roads = [road(
        Primary,
        &[center_m - dvec2(30.0, 11.0), center_m + dvec2(30.0, 11.1)].map(Into::into),
    )];
    for step in 0..4 {
        let view = View { center_m: center_m + 0.0023 * f64::from(step), m_per_px: 0.01, ..ABOVE };
        // North is not along the map's y axis there.
        let view = View { bearing: grid_bearing(center_m), ..view };
        let shots = draw(&roads, &view, &white("0.2m"), &[("camera.bearing", "0")]);
        assert_covers(&shots, |px| distance(&roads, view.ground_m(px)) < 0.1);
    }
}

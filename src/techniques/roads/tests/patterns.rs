//! Dashes, textures and wobble.

use glam::{DVec2, Vec4, dvec2};
use image::{Rgba, RgbaImage};

use super::reference::{ABOVE, View, distance, nearest};
use super::stage::*;
use crate::road_class::RoadClass::{Primary, Service};
use crate::world::Road;

/// 108 m, a whole number of periods, so that the dashes are the same from either end.
const BENDS: [[f64; 2]; 5] =
    [[-40.2, -20.0], [-0.2, -20.0], [14.8, 0.0], [14.8, 13.0], [44.8, 13.0]];

/// Dashes of 7 m every 12 m, the first centred on the start.
#[track_caller]
fn assert_dashes(roads: &[Road], view: &View, dash: &str, gap: Vec4) {
    let line = BENDS.map(DVec2::from_array);
    let style = format!("primary = {{ width = '6m', color = '#f00', {dash} }}");
    for shot in draw(roads, view, &style, &[]) {
        shot.assert_each(0.03, |px| {
            let point_m = view.ground_m(px);
            let (across_m, along_m) = nearest(&line, point_m);
            let from_dash_m = (along_m - 12.0 * (along_m / 12.0).round()).abs();
            let share = ((3.5 - from_dash_m) / view.m_per_px + 0.5).clamp(0.0, 1.0);
            let is_clear = across_m < 2.0 && line.iter().all(|node| node.distance(point_m) > 3.0);
            is_clear.then(|| gap.lerp(RED, share as f32))
        });
    }
}

#[test]
fn dashes_run_on_through_bends() {
    assert_dashes(&[road(Primary, &BENDS)], &ABOVE, "dash = ['7m', '5m']", CLEAR);
}

#[test]
fn dashes_in_pixels_have_a_coloured_gap() {
    let view = View { m_per_px: 0.5, size_px: [190, 110], ..ABOVE };
    let dash = "dash = ['14px', '10px'], gap_color = '#00f'";
    assert_dashes(&[road(Primary, &BENDS)], &view, dash, BLUE);
}

#[test]
fn dashes_run_on_across_ways_of_any_order_and_direction() {
    let [a, b, c, d, e] = BENDS;
    let roads = [
        road(Primary, &[d, c]),
        road(Primary, &[a, b]),
        road(Service, &[c, [40.0, -20.0]]),
        road(Primary, &[d, e]),
        bridge(road(Primary, &[c, b])),
    ];
    assert_dashes(&roads, &ABOVE, "dash = ['7m', '5m']", CLEAR);
}

#[test]
fn an_image_runs_along_the_road_and_is_mirrored_across_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("texture.png");
    let texel = |x, y| match (x, y) {
        (_, 8..) => Rgba([0, 255, 0, 0]),
        (..16, _) => Rgba([255, 0, 0, 255]),
        _ => Rgba([0, 255, 0, 255]),
    };
    RgbaImage::from_fn(64, 16, texel).save(&path).unwrap();
    let style = format!(
        "default = {{ width = '20m', color = '#00f', texture = '{}', period = '32m' }}",
        path.display()
    );
    let roads = [road(Primary, &[[-45.0, -15.0], [10.0, -15.0], [40.0, 25.0]])];
    let line = &roads[0].points;
    for shot in draw(&roads, &ABOVE, &style, &[]) {
        shot.assert_each(0.02, |px| {
            let point_m = ABOVE.ground_m(px);
            let (across_m, along_m) = nearest(line, point_m);
            match (across_m, along_m % 32.0) {
                _ if line.iter().any(|node| node.distance(point_m) < 12.0) => None,
                (..3.0, 2.0..6.0) => Some(RED),
                (..3.0, 10.0..30.0) => Some(GREEN),
                (7.0..9.4, _) => Some(BLUE),
                _ => None,
            }
        });
    }
}

#[test]
fn wobble_is_bounded_and_stays_put_when_the_camera_pans() {
    let roads = [road(Primary, &[[-99.0, -20.0], [0.0, 10.0], [99.0, -15.0]])];
    let style = "default = { width = '8m', color = '#fff', wobble = '2px' }";
    let panned = View { center_m: dvec2(-19.0, 7.0), ..ABOVE };
    let [steady, _] = draw(&roads, &ABOVE, &white("8m"), &[]);
    let before = draw(&roads, &ABOVE, style, &[]);
    for (before, after) in before.iter().zip(draw(&roads, &panned, style, &[])) {
        assert!(before.differences(&steady).iter().filter(|&&by| by > 0.3).count() > 30);
        before.assert_each(0.0, |px| {
            let outside_px = distance(&roads, ABOVE.ground_m(px)) - 4.0;
            (outside_px.abs() > 2.5).then_some(if outside_px < 0.0 { Vec4::ONE } else { CLEAR })
        });
        after.assert_each(0.02, |px| {
            let point_m = panned.ground_m(px);
            point_m.abs().cmplt(dvec2(48.0, 32.0)).all().then(|| before.at(point_m))
        });
    }
}

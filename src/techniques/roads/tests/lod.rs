//! Stops, and the level of detail that chooses between them.

use glam::{DVec2, dvec2};

use super::reference::{ABOVE, TILTED, View, nearest};
use super::stage::*;
use crate::road_class::RoadClass::Primary;

const REGION_M: [DVec2; 3] = [dvec2(-30.0, -10.0), dvec2(0.0, 20.0), dvec2(35.0, 15.0)];

#[test]
fn stops_are_weighted_by_nearness_and_held_beyond_the_ends() {
    let style = "default = [
        { lod = 0.2, width = '20m', color = '#f00' },
        { lod = 0.6, width = '4px', color = '#00f' },
        { lod = 0.8, width = 0 },
    ]";
    let roads = [road(Primary, &[[-99.0, 0.3], [99.0, 0.3]])];
    for (global, width_px, color) in [
        ("0", 20.0, RED),
        ("0.3", 16.0, RED.lerp(BLUE, 0.25)),
        ("0.6", 4.0, BLUE),
        ("0.65", 3.0, BLUE),
        ("1", 0.0, CLEAR),
    ] {
        let settings = [("roads.lod.by", "[]"), ("roads.lod.global", global)];
        for shot in draw(&roads, &ABOVE, style, &settings) {
            assert!((shot.ink() / 96.0 - width_px).abs() < 0.05, "{}", shot.label);
            shot.assert_at([0.5, 0.5], color);
        }
    }
}

/// The value of scale, distance, lens and region at a pixel, with the options of `assert_levels`.
fn sources(px: DVec2) -> [f64; 4] {
    let ramp = |value: f64, from: f64, to: f64| ((value - from) / (to - from)).clamp(0.0, 1.0);
    let soft = |share: f64| share * share * (3.0 - 2.0 * share);
    let point_m = TILTED.ground_m(px);
    let depth_m = TILTED.depth_m(point_m);
    [
        ramp((depth_m / TILTED.distance_m()).ln(), 0.75f64.ln(), 1.5f64.ln()),
        ramp(depth_m, 70.0, 120.0),
        soft(ramp(px.distance(dvec2(24.0, 48.0)), 16.0, 48.0)),
        soft(ramp(nearest(&REGION_M, point_m).0, 8.0, 38.0)),
    ]
}

/// Fills the image with a road whose colour tells the level.
#[track_caller]
fn assert_levels(by: &str, combine: &str, combined: impl Fn([f64; 4]) -> f64) {
    let style = "default = [{ width = '600m', color = '#f00' }, { lod = 1, color = '#00f' }]";
    let path = format!("[{}]", REGION_M.map(lon_lat).join(","));
    let settings = [
        ("roads.lod.by", by),
        ("roads.lod.combine", combine),
        ("roads.lod.global", "0.2"),
        ("roads.lod.fine_m_per_px", "0.75"),
        ("roads.lod.coarse_m_per_px", "1.5"),
        ("roads.lod.near_m", "70"),
        ("roads.lod.far_m", "120"),
        ("roads.lod.lens", "{ center = [0.25, 0.75], radius = 0.25, falloff = 0.5 }"),
        ("roads.lod.region", &format!("{{ path = {path}, radius_m = 8, falloff_m = 30 }}")),
    ];
    for shot in draw(&[road(Primary, &[[-99.0, 0.0], [99.0, 0.0]])], &TILTED, style, &settings) {
        let lod = |px| 0.2 + 0.8 * combined(sources(px));
        shot.assert_each(ONE_STEP, |px| Some(RED.lerp(BLUE, lod(px) as f32)));
    }
}

#[test]
fn each_source_gives_its_level() {
    for (at, by) in ["scale", "distance", "lens", "region"].into_iter().enumerate() {
        assert_levels(by, "min", |sources| sources[at]);
    }
}

#[test]
fn sources_combine_in_each_way() {
    let all = "scale,distance,lens,region";
    assert_levels(all, "min", |sources| sources.into_iter().fold(1.0, f64::min));
    assert_levels(all, "max", |sources| sources.into_iter().fold(0.0, f64::max));
    assert_levels(all, "mean", |sources| sources.iter().sum::<f64>() / 4.0);
    assert_levels(all, "product", |sources| sources.iter().product());
}

#[test]
fn from_above_the_scale_gives_one_width() {
    let style = "default = [{ width = '4px', color = '#fff' }, { lod = 1, width = '20px' }]";
    let settings = [("roads.lod.fine_m_per_px", "0.5"), ("roads.lod.coarse_m_per_px", "8")];
    for shot in draw(&[road(Primary, &[[-99.0, 0.3], [99.0, 0.3]])], &ABOVE, style, &settings) {
        assert!((shot.ink() / 96.0 - 8.0).abs() < 0.02, "{}", shot.label);
    }
}

#[test]
fn a_road_that_widens_with_distance_is_not_clipped() {
    let style = "default = [{ width = '2m', color = '#fff' }, { lod = 1, width = '40m' }]";
    let settings =
        [("roads.lod.by", "distance"), ("roads.lod.near_m", "70"), ("roads.lod.far_m", "170")];
    let view = View { bearing: 0.0, ..TILTED };
    let shots = draw(&[road(Primary, &[[3.0, -60.0], [3.0, 300.0]])], &view, style, &settings);
    assert_covers(&shots, |px| {
        let point_m = view.ground_m(px);
        (point_m.x - 3.0).abs() < 1.0 + 0.19 * (view.depth_m(point_m) - 70.0).max(0.0)
    });
}

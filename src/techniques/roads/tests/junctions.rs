//! Where roads meet, cross and end.

use glam::{DVec2, Vec4, dvec2};

use super::reference::{ABOVE, TILTED, View, distance};
use super::stage::*;
use crate::road_class::RoadClass::{Primary, Residential};
use crate::world::Road;

const BORDERED: &str = "
tunnel_opacity = 0.25
primary = { width = '12m', color = '#f00', border = 0.5, border_color = '#000' }
residential = { width = '12m', color = '#00f', border = 0.5, border_color = '#0f0' }";
const WIDE_ON_NARROW: &str = "
primary = { width = '20.6m', color = '#f00' }
residential = { width = '6.6m', color = '#00f' }";
/// Keeps edges off the pixel grid.
const TURNED: View = View { bearing: 17.0, ..ABOVE };

#[track_caller]
fn assert_one_tone(roads: &[Road]) {
    for view in [ABOVE, TILTED] {
        for shot in draw(roads, &view, "default = { width = '12m', color = '#ffffff80' }", &[]) {
            let is_inside = |px| distance(roads, view.ground_m(px)) < 4.0;
            shot.assert_each(ONE_STEP, |px| is_inside(px).then_some(Vec4::splat(0.502)));
            assert!(shot.pixels.iter().all(|pixel| pixel.w < 0.51), "{}", shot.label);
        }
    }
}

#[test]
fn a_translucent_road_has_one_tone_through_joints_and_junctions() {
    assert_one_tone(&[
        road(Primary, &[[-40.0, -20.0], [-20.0, 10.0], [-19.0, 10.5], [0.0, 0.0], [40.0, 5.0]]),
        road(Primary, &[[0.0, 0.0], [5.0, 25.0], [12.0, -25.0]]),
        road(Residential, &[[-20.0, 10.0], [-30.0, 30.0]]),
        road(Residential, &[[25.0, -30.0], [30.0, 30.0]]),
    ]);
}

#[test]
fn a_translucent_road_has_one_tone_where_it_becomes_a_bridge() {
    for bend_m in [0.0, 13.0] {
        assert_one_tone(&[
            road(Primary, &[[-45.0, bend_m], [-15.5, 0.5]]),
            bridge(road(Primary, &[[-15.5, 0.5], [15.5, 0.5]])),
            road(Primary, &[[45.0, -bend_m], [15.5, 0.5]]),
        ]);
    }
}

#[test]
fn a_translucent_road_has_one_tone_where_short_segments_lead_to_a_bridge() {
    assert_one_tone(&[
        road(Primary, &[[-45.0, 0.0], [-2.0, 0.0], [0.0, 0.0]]),
        bridge(road(Primary, &[[0.0, 0.0], [1.5, 0.0], [45.0, 0.0]])),
    ]);
}

#[test]
fn a_translucent_road_has_one_tone_where_it_turns_sharply_onto_a_bridge() {
    assert_one_tone(&[
        road(Primary, &[[-45.0, 0.0], [0.0, 0.0]]),
        bridge(road(Primary, &[[0.0, 0.0], [0.0, 30.0]])),
    ]);
}

#[test]
fn classes_of_one_opacity_have_one_tone_where_they_cross() {
    let style = "default = { width = '12m', color = '#fff', opacity = 0.5 }";
    for shot in draw(&crossing(), &ABOVE, style, &[]) {
        shot.assert_at([20.5, 0.5], Vec4::splat(0.5));
        shot.assert_at([0.5, 0.5], Vec4::splat(0.5));
    }
}

/// A primary road from west to east, and a residential one from south to north.
fn crossing() -> [Road; 2] {
    [road(Primary, &[[-99.0, 0.0], [99.0, 0.0]]), road(Residential, &[[0.0, -99.0], [0.0, 99.0]])]
}

#[test]
fn merged_borders_open_at_a_crossing() {
    for shot in draw(&crossing(), &ABOVE, BORDERED, &[]) {
        shot.assert_at([0.5, 0.5], RED);
        shot.assert_at([0.5, 4.5], BLUE);
        shot.assert_at([4.5, 0.5], RED);
        shot.assert_at([4.5, 4.5], BLACK);
        shot.assert_at([4.5, 9.5], GREEN);
    }
}

#[test]
fn unmerged_borders_run_across_the_lower_class() {
    for shot in draw(&crossing(), &ABOVE, BORDERED, &[("roads.merge_borders", "false")]) {
        shot.assert_at([0.5, 0.5], RED);
        shot.assert_at([0.5, 4.5], BLACK);
        shot.assert_at([0.5, 6.5], BLUE);
    }
}

#[test]
fn a_bridge_passes_over_a_higher_class_with_its_borders() {
    let [primary, residential] = crossing();
    for shot in draw(&[primary, bridge(residential)], &ABOVE, BORDERED, &[]) {
        shot.assert_at([0.5, 0.5], BLUE);
        shot.assert_at([4.5, 0.5], GREEN);
        shot.assert_at([6.5, 0.5], RED);
    }
}

#[test]
fn a_tunnel_passes_under_a_lower_class_and_is_faded() {
    for level in [-1, 0] {
        let [primary, residential] = crossing();
        let roads = [Road { level, buried: true, ..primary }, residential];
        for shot in draw(&roads, &ABOVE, BORDERED, &[]) {
            shot.assert_at([0.5, 0.5], BLUE);
            shot.assert_at([4.5, 0.5], GREEN);
            shot.assert_at([20.5, 0.5], RED * 0.25);
            shot.assert_at([20.5, 4.5], BLACK * 0.25);
        }
    }
}

#[test]
fn without_levels_roads_are_ordered_by_class_alone() {
    let [primary, residential] = crossing();
    let roads = [Road { level: -1, buried: true, ..primary }, bridge(residential)];
    let flat = draw(&crossing(), &ABOVE, BORDERED, &[]);
    for (shot, flat) in
        draw(&roads, &ABOVE, BORDERED, &[("roads.levels", "false")]).iter().zip(flat)
    {
        shot.assert_like(&flat, 0.0);
    }
}

fn t_junctions() -> [[Road; 2]; 5] {
    let stems: [&[[f64; 2]]; 5] = [
        &[[0.0, -90.0], [0.0, 0.0]],
        &[[0.0, 0.0], [-70.0, -60.0]],
        &[[0.0, -90.0], [0.0, -2.0], [0.0, 0.0]],
        &[[70.0, -70.0], [3.0, -3.0], [1.0, -1.0], [0.0, 0.0]],
        &[[0.0, 0.0], [0.0, -0.1], [0.0, -90.0]],
    ];
    let through = road(Residential, &[[-200.0, 0.0], [0.0, 0.0], [200.0, 0.0]]);
    stems.map(|stem| [road(Primary, stem), through.clone()])
}

#[test]
fn a_wide_road_stops_at_the_far_edge_of_a_t_junction() {
    for roads in t_junctions() {
        for view in [TURNED, TILTED] {
            let shots = draw(&roads, &view, WIDE_ON_NARROW, &[]);
            for shot in &shots {
                shot.assert_each(0.0, |px| (view.ground_m(px).y > 4.5).then_some(CLEAR));
                shot.assert_at([0.0, 1.0], RED);
            }
        }
    }
}

#[test]
fn a_trimmed_cap_does_not_harden_the_far_edge() {
    let [roads, ..] = t_junctions();
    assert_covers(&draw(&roads, &TURNED, WIDE_ON_NARROW, &[]), |px| {
        let point_m = TURNED.ground_m(px);
        point_m.y < 3.3 && (point_m.y > -3.3 || point_m.x.abs() < 10.3)
    });
}

#[test]
fn an_untrimmed_cap_protrudes() {
    for roads in t_junctions() {
        let shots = draw(&roads, &TURNED, WIDE_ON_NARROW, &[("roads.trim_caps", "false")]);
        assert_covers(&shots, |px| {
            let point_m = TURNED.ground_m(px);
            point_m.y.abs() < 3.3 || distance(&roads[..1], point_m) < 10.3
        });
    }
}

#[test]
fn dead_ends_take_the_styles_cap() {
    let is_inside = |cap, point_m: DVec2| match cap {
        "round" => dvec2((point_m.x.abs() - 20.0).max(0.0), point_m.y).length() < 7.0,
        "square" => point_m.abs().cmplt(dvec2(27.0, 7.0)).all(),
        _ => point_m.abs().cmplt(dvec2(20.0, 7.0)).all(),
    };
    for cap in ["round", "square", "butt"] {
        for xs_m in [&[-20.0, 20.0][..], &[-20.0, -18.0, 19.5, 20.0]] {
            let points: Vec<_> = xs_m.iter().map(|&x_m| [x_m, 0.0]).collect();
            let style = format!("cap = '{cap}'\n{}", white("14m"));
            let shots = draw(&[road(Primary, &points)], &TURNED, &style, &[]);
            println!("{cap} {xs_m:?}");
            assert_covers(&shots, |px| is_inside(cap, TURNED.ground_m(px)));
        }
    }
}

//! Contours, slope lines, hachures and loose lines.

use glam::{DVec2, Vec4, dvec2};

use super::{hills, shoot};
use crate::techniques::roads::tests::reference::{ABOVE, View};
use crate::techniques::roads::tests::stage::{CLEAR, Settings, Shot, scene, white};

const PLAN: View = View { size_px: [192, 192], is_perspective: false, ..ABOVE };

/// On a clear background, so that alpha is ink.
fn inked(view: &View, height_m: impl Fn(DVec2) -> f64, settings: Settings<'_>) -> Shot {
    let basics =
        [("antialiasing.mode", "none"), ("terrain.tolerance_px", "0"), ("sun.azimuth", "270")];
    let scene = scene(view, &white("1px"), &[&basics, settings].concat());
    shoot(&hills(DVec2::ZERO, 128, 4.0, &[], height_m), view, &scene).alpha()
}

#[test]
fn contours_lie_at_true_heights_and_every_fifth_is_heavier() {
    let cone = |point_m: DVec2| 140.0 - 0.5 * point_m.length();
    let shot = inked(
        &PLAN,
        cone,
        &[("terrain.contours", "true"), ("terrain.contour_m", "5"), ("terrain.exaggeration", "3")],
    );
    let radius_m = |px| PLAN.ground_m(px).length();
    shot.assert_each(0.0, |px| {
        ((radius_m(px) % 10.0 - 5.0).abs() < 3.7 && radius_m(px) > 12.0).then_some(CLEAR)
    });
    let weight = |ring_m: f64| {
        let near = PLAN.pixel_centers().filter(|&px| (radius_m(px) - ring_m).abs() < 2.0);
        near.map(|px| f64::from(shot.at_px(px).w)).sum::<f64>() / ring_m
    };
    // The cone is 125 m high 30 m from its tip.
    assert!(
        weight(20.0) > 2.0
            && (weight(40.0) / weight(20.0) - 1.0).abs() < 0.15
            && weight(30.0) > 1.8 * weight(20.0)
    );
}

#[test]
fn strokes_run_down_the_slope_and_leave_level_ground_bare() {
    let down = dvec2(0.8, 0.6);
    let slope = |point_m: DVec2| -0.6 * point_m.dot(down).min(0.0);
    for stroke in ["slope-lines", "hachures", "loose-lines"] {
        let shot = inked(&PLAN, slope, &[("terrain.strokes", stroke)]);
        shot.assert_each(0.0, |px| (PLAN.ground_m(px).dot(down) > 25.0).then_some(CLEAR));
        // Ink changes less along the strokes than across them.
        let change = |step_px: DVec2| -> f32 {
            let inner = PLAN.pixel_centers().filter(|px| (px - 96.0).abs().max_element() < 90.0);
            inner.map(|px| (shot.at_px(px) - shot.at_px(px + step_px)).w.abs()).sum()
        };
        let [along, across] = [dvec2(4.0, -3.0), dvec2(3.0, 4.0)].map(change);
        assert!(shot.ink() > 100.0 && along < 0.8 * across, "{stroke}: {along} against {across}");
    }
}

#[test]
fn hachures_and_loose_lines_are_heavier_in_the_shade_and_slope_lines_are_not() {
    let ridge = |point_m: DVec2| -0.6 * point_m.x.abs();
    for (stroke, ratios) in
        [("slope-lines", 0.7..1.4), ("hachures", 3.0..f32::MAX), ("loose-lines", 3.0..f32::MAX)]
    {
        let shot = inked(&PLAN, ridge, &[("terrain.strokes", stroke)]);
        let half = |side: f64| {
            PLAN.pixel_centers()
                .filter(|px| (px.x - 96.0) * side > 0.0)
                .map(|px| shot.at_px(px))
                .sum::<Vec4>()
                .w
        };
        assert!(
            ratios.contains(&(half(1.0) / half(-1.0).max(1.0))),
            "{stroke}: {} and {}",
            half(1.0),
            half(-1.0)
        );
    }
}

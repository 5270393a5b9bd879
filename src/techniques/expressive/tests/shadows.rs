//! Shadows on the ground. On a clear background they are the pixels of half alpha.

use glam::{DVec2, DVec3, Vec4, dvec2};

use super::reference::*;
use super::stage::*;
use crate::world::Solid;

const HARD: (&str, &str) = ("shadows.style", "hard");

fn shadow(view: &View, solid: &Solid, azimuth: f64, elevation: f64) -> Hull {
    let away = -DVec2::from(azimuth.to_radians().sin_cos());
    let on_ground = |at: DVec3| at.truncate() + away * at.z / elevation.to_radians().tan();
    Hull::of(corners_m(solid).map(|corner| view.px(on_ground(corner))))
}

/// `solid` is the building as it should be drawn.
#[track_caller]
fn assert_shadow(shot: Shot, solid: &Solid, azimuth: f64, elevation: f64) {
    let view = shot.view;
    let (body, shadow) = (silhouette(&view, solid), shadow(&view, solid, azimuth, elevation));
    shot.alpha().assert_each(ONE_STEP, |px| {
        Some(if body.holds(px)? { WHITE } else { Vec4::splat(0.5 * f32::from(shadow.holds(px)?)) })
    });
}

#[test]
fn a_shadow_points_away_from_the_sun_and_is_height_over_the_tangent_of_its_elevation() {
    let solid = cuboid([-12.3, 9.1], [-8.2, 7.4], 20.0);
    let suns = [(0.0, 45.0), (90.0, 20.0), (225.0, 60.0), (-50.0, 30.0), (10.0, 90.0)];
    for view in [PLAN, PARALLEL, PERSPECTIVE] {
        for (azimuth, elevation) in suns {
            let [a, e] = [azimuth, elevation].map(|degrees: f64| degrees.to_string());
            let settings = [HARD, ("sun.azimuth", &a), ("sun.elevation", &e)];
            assert_shadow(draw(&city(&[&solid]), &view, &settings), &solid, azimuth, elevation);
        }
    }
}

#[test]
fn the_shadow_of_a_floating_part_lies_apart_from_it() {
    let solid = Solid { base_m: 35.0, ..cuboid([-12.3, 9.1], [-8.2, 7.4], 42.0) };
    for view in [PLAN, PERSPECTIVE] {
        assert_shadow(draw(&city(&[&solid]), &view, &[HARD]), &solid, 270.0, 45.0);
    }
}

#[test]
fn a_shadow_grows_with_the_wall_scale() {
    let solid = cuboid([-12.3, 9.1], [-8.2, 7.4], 16.0);
    let shot = draw(&city(&[&solid]), &PARALLEL, &[HARD, ("buildings.wall_scale", "2.5")]);
    assert_shadow(shot, &Solid { top_m: 40.0, ..solid }, 270.0, 45.0);
}

#[test]
fn a_building_out_of_view_casts_its_shadow_into_it() {
    let solid = cuboid([-220.0, -200.0], [-8.2, 7.4], 230.3);
    assert_shadow(draw(&city(&[&solid]), &PLAN, &[HARD]), &solid, 270.0, 45.0);
}

#[test]
fn shadows_do_not_darken_where_they_overlap() {
    let first = cuboid([-70.0, -60.0], [-25.0, 25.0], 110.0);
    let second = cuboid([-50.0, -40.0], [-25.0, 25.0], 90.0);
    let mut all = city(&[&first, &second]);
    all.cover.trees = vec![tree(-30.0, 0.0, 30.0, 6.0), tree(-30.0, 3.0, 32.0, 6.0)];
    for style in ["hard", "soft", "hatched"] {
        let [one, all] =
            [&city(&[&first]), &all].map(|world| draw(world, &PLAN, &[("shadows.style", style)]));
        assert!(one.ink() > 500.0 + 400.0, "no shadow beyond the roof's 500 pixels: {style}");
        let overlaps = |px| PLAN.ground_m(px).abs().cmplt(dvec2(20.0, 12.0)).all();
        all.assert_each(0.0, |px| overlaps(px).then(|| one.at_px(px)));
    }
}

#[test]
fn a_soft_shadow_is_the_hard_one_blurred() {
    let solid = cuboid([-40.0, -20.0], [-20.0, 20.0], 70.0);
    let hull = shadow(&PLAN, &solid, 270.0, 45.0);
    let soft = draw(&city(&[&solid]), &PLAN, &[("shadows.style", "soft")]).alpha();
    let is_clear_cut = |px: DVec2| px.x > 80.0 && hull.inset(px).abs() > 12.0;
    soft.assert_each(ONE_STEP, |px| {
        is_clear_cut(px).then(|| Vec4::splat(0.5 * f32::from(hull.inset(px) > 0.0)))
    });
    for (edge_m, outwards) in [(dvec2(50.0, 0.5), DVec2::X), (dvec2(10.5, 20.0), DVec2::Y)] {
        let [inner, outer] = [-0.5, 0.5].map(|by_m| soft.at(edge_m + by_m * outwards).w);
        assert!(inner > outer && outer > 0.1 && (inner + outer - 0.5).abs() < 0.03);
    }
}

#[test]
fn hatching_is_lines_within_the_shadow() {
    let solid = cuboid([-40.0, -20.0], [-20.0, 20.0], 70.0);
    let hull = shadow(&PLAN, &solid, 270.0, 45.0);
    let shot = draw(&city(&[&solid]), &PLAN, &[("shadows.style", "hatched")]);
    shot.assert_each(0.0, |px| (!hull.holds(px)?).then_some(CLEAR));
    let inside: Vec<_> =
        PLAN.pixel_centers().filter(|&px| px.x > 76.0 && hull.inset(px) > 0.0).collect();
    let inked = inside.iter().filter(|&&px| shot.at_px(px).w > 0.1).count();
    assert!((0.1..0.8).contains(&(inked as f64 / inside.len() as f64)), "{inked} inked");
}

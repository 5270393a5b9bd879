//! Waterlines, signatures and the detailed ground.

use std::f64::consts::TAU;

use glam::{DVec2, dvec2};

use crate::World;
use crate::techniques::expressive::tests::reference::{PERSPECTIVE, PLAN, View};
use crate::techniques::expressive::tests::stage::*;
use crate::techniques::terrain::tests::hills;
use crate::world::{Area, AreaKind, Foliage, Polygon};

fn everywhere(kind: AreaKind) -> Area {
    Area::new(kind, vec![rectangle([-900.0, 900.0], [-900.0, 900.0])])
}

fn covered(areas: Vec<Area>) -> World {
    let mut world = city(&[]);
    world.cover.areas = areas;
    world
}

/// How much a look changes each pixel.
fn change(world: &World, view: &View, key: &str, look: &str, settings: Settings<'_>) -> Shot {
    let [plain, drawn] =
        ["plain", look].map(|it| draw(world, view, &[settings, &[(key, it)]].concat()));
    Shot { pixels: drawn.differences(&plain).into_iter().map(glam::Vec4::splat).collect(), ..drawn }
}

#[test]
fn waterlines_lie_at_their_stated_distances_from_an_island() {
    let shore =
        (0..180).map(|at| dvec2(3.3, -1.7) + 15.0 * DVec2::from_angle(f64::from(at) * TAU / 180.0));
    let areas = vec![
        everywhere(AreaKind::Water),
        Area::new(AreaKind::Square, vec![Polygon::new(shore.collect(), Vec::new())]),
    ];
    let mut on_terrain = hills(DVec2::ZERO, 64, 32.0, &[], |_| 5.0);
    on_terrain.cover.areas = areas.clone();
    let settings = [("water.first_m", "6"), ("water.growth", "1.5"), ("water.lines", "3")];
    for (world, view) in [
        (&covered(areas.clone()), PLAN),
        (&covered(areas), View { pitch: 35.0, ..PERSPECTIVE }),
        (&on_terrain, PLAN),
    ] {
        let shot = change(world, &view, "water.style", "waterlines", &settings);
        let out_m = |px| view.ground_m(px).distance(dvec2(3.3, -1.7)) - 15.0;
        let distances_m = [0.0, 6.0, 15.0, 28.5];
        shot.assert_each(ONE_STEP, |px| {
            distances_m.iter().all(|line_m| (out_m(px) - line_m).abs() > 2.0).then_some(CLEAR)
        });
        for line_m in distances_m {
            let near = view.pixel_centers().filter(|&px| (out_m(px) - line_m).abs() <= 2.0);
            let sum: DVec2 =
                near.map(|px| dvec2(out_m(px), 1.0) * f64::from(shot.at_px(px).x)).sum();
            assert!(
                sum.y > 10.0 && (sum.x / sum.y - line_m).abs() < 0.15,
                "{sum} for {line_m} m: {}",
                shot.label
            );
        }
    }
}

#[test]
fn the_edge_of_the_map_is_no_shore() {
    let world =
        covered(vec![Area::new(AreaKind::Sea, vec![rectangle([-70.0, 70.0], [-50.0, 50.0])])]);
    assert_eq!(change(&world, &PLAN, "water.style", "waterlines", &[]).ink(), 0.0);
}

/// The size and the ink of each patch of changed pixels that is clear of the image's border, with its corner.
fn symbols(shot: &Shot) -> Vec<(DVec2, DVec2, usize)> {
    let mut left: Vec<_> =
        shot.view.pixel_centers().filter(|&px| shot.at_px(px).x > 0.02).collect();
    let mut found = Vec::new();
    while let Some(first) = left.pop() {
        let (mut patch, mut done) = (vec![first], 0);
        while let Some(&px) = patch.get(done) {
            patch.extend(left.extract_if(.., |other| other.distance(px) < 2.5));
            done += 1;
        }
        let [low, high] =
            patch.iter().fold([first; 2], |[low, high], &px| [low.min(px), high.max(px)]);
        if low.min_element() > 1.0 && (2.0 * shot.view.middle_px() - high).min_element() > 1.0 {
            found.push((low, high - low + 1.0, patch.len()));
        }
    }
    found
}

#[test]
fn signatures_face_the_viewer_and_tell_the_species() {
    let median = |kind, foliage, view: &View| {
        let world = covered(vec![Area { foliage, ..everywhere(kind) }]);
        let mut found = symbols(&change(
            &world,
            view,
            "green.style",
            "signatures",
            &[("green.signature_px", "12")],
        ));
        assert!(found.len() > 8, "{found:?}");
        found.sort_by_key(|symbol| symbol.2);
        let (_, size_px, pixels) = found[found.len() / 2];
        (size_px, pixels)
    };
    let size_px = [320, 256];
    for view in [View { size_px, ..PLAN }, View { size_px, bearing: 130.0, ..PERSPECTIVE }] {
        let round = median(AreaKind::Wood, Foliage::Deciduous, &view);
        let pointed = median(AreaKind::Wood, Foliage::Coniferous, &view);
        let tuft = median(AreaKind::Park, Foliage::Mixed, &view);
        assert!(
            round.0.abs_diff_eq(dvec2(10.0, 13.0), 1.0) && (pointed.0.y - 14.0).abs() <= 1.0,
            "{round:?} {pointed:?}"
        );
        assert!(
            tuft.1 < pointed.1 && pointed.1 < round.1 && tuft.0.y < 8.0,
            "{tuft:?} {pointed:?} {round:?}"
        );
    }
}

#[test]
fn signatures_keep_to_their_area_and_stay_put_as_the_camera_pans_and_zooms() {
    let wood = Area {
        foliage: Foliage::Deciduous,
        ..Area::new(AreaKind::Wood, vec![rectangle([-75.0, 50.0], [-55.0, 55.0])])
    };
    // Symbols that touch are found as one, and so have no foot of their own.
    let feet_m = |view: View| {
        let settings = [("green.signature_px", "5")];
        let world = covered(vec![wood.clone()]);
        let found = symbols(&change(&world, &view, "green.style", "signatures", &settings));
        let single = found.into_iter().filter(|symbol| symbol.1.max_element() < 8.0);
        Vec::from_iter(
            single.map(|(low, size, _)| view.ground_m(low - 0.5 + size * dvec2(0.5, 0.7))),
        )
    };
    let near_m = feet_m(PLAN);
    assert!(near_m.iter().all(|foot_m| (-75.0..50.0).contains(&foot_m.x) && foot_m.y.abs() < 55.0));
    for view in [View { center_m: dvec2(-17.3, 5.1), ..PLAN }, View { m_per_px: 1.5, ..PLAN }] {
        let far_m = feet_m(view);
        let kept = far_m
            .iter()
            .filter(|far_m| near_m.iter().any(|near_m| near_m.distance(**far_m) < 2.5))
            .count();
        assert!(
            far_m.len() >= 3 && 4 * kept >= 3 * far_m.len(),
            "{kept} of {far_m:?} in {near_m:?}"
        );
    }
}

#[test]
fn the_detailed_ground_is_fixed_to_the_map_and_only_on_its_own_kind() {
    let halves = |kind| {
        vec![
            everywhere(AreaKind::Square),
            Area::new(kind, vec![rectangle([-900.0, 0.0], [-900.0, 900.0])]),
        ]
    };
    for (key, kind) in [
        ("green.style", AreaKind::Park),
        ("green.style", AreaKind::Wood),
        ("water.style", AreaKind::Water),
    ] {
        let (world, moved) = (covered(halves(kind)), View { center_m: dvec2(-20.0, 11.0), ..PLAN });
        let [first, second] = [PLAN, moved].map(|view| change(&world, &view, key, "detailed", &[]));
        first.assert_each(0.0, |px| (px.x > 96.0).then_some(CLEAR));
        assert!(first.ink() > 50.0, "{}", first.label);
        second.assert_each(2.0 * ONE_STEP, |px| {
            (px.x > 20.0 && px.y > 11.0).then(|| first.at(moved.ground_m(px)))
        });
    }
}

#[test]
fn a_models_street_gets_a_line_along_its_edge_and_nowhere_else() {
    let street = Area::new(AreaKind::Street, vec![rectangle([-500.0, 500.0], [-10.0, 10.0])]);
    let world = covered(vec![street]);
    let [bare, lined] = ["false", "true"]
        .map(|it| draw(&world, &PLAN, &[("buildings.style", "abstract"), ("buildings.edges", it)]));
    for (px, by) in PLAN.pixel_centers().zip(lined.differences(&bare)) {
        let off_m = (PLAN.ground_m(px).y.abs() - 10.0).abs();
        assert!(if off_m < 0.6 { by > 0.05 } else { off_m < 2.0 || by == 0.0 }, "{by} at {px}");
    }
}

//! Flattening, overlay, transparency, ghosts and cuts.

use super::*;

/// The picture with one of the two solids, or with none.
fn with_only(solids: &[&Solid]) -> Shot {
    look(&city(solids), &VIEW, "none", &[])
}

#[test]
fn flattening_takes_all_buildings_or_only_the_occluder() {
    for (adaptive, left) in [("true", vec![&bystander()]), ("false", vec![])] {
        let settings =
            [("occlusion.flatten.adaptive", adaptive), ("occlusion.flatten.footprints", "false")];
        look(&street(), &VIEW, "flatten", &settings).assert_like(&with_only(&left), 0.0);
    }
}

#[test]
fn a_footprint_covers_the_plan() {
    let plan = Solid { top_m: 0.5, ..occluder() };
    look(&street(), &VIEW, "flatten", &[])
        .alpha()
        .assert_alike_but_for(0, &with_only(&[&plan, &bystander()]).alpha());
}

#[test]
fn a_box_that_overlaps_a_route_on_screen_from_behind_is_no_occluder() {
    // On screen its wall is next to the route, and under the box round that.
    let routes = route(&[[-90.0, -60.0], [90.0, -60.0], [90.0, 120.0]], "#f0f");
    let [plain, flattened] =
        ["none", "flatten"].map(|it| look(&street(), &VIEW, it, &[("routes", &routes)]));
    flattened.assert_like(&plain, 0.0);
}

#[test]
fn an_occluder_sinks_gradually_as_the_camera_tilts_unless_easing_is_off() {
    let world = city(&[&occluder()]);
    let largest_jump_px = |ease_deg| {
        // The box begins to hide the route at 32 degrees.
        let walls_px = (0..16).map(|step| {
            let view = View { pitch: 25.25 + 0.5 * f64::from(step), ..VIEW };
            let shot = look(&world, &view, "flatten", &[("occlusion.ease_deg", ease_deg)]);
            shot.pixels.iter().filter(|&&pixel| pixel == YELLOW).count() as f64 / 40.0
        });
        let walls_px: Vec<_> = walls_px.collect();
        assert!(walls_px[0] > 11.0 && walls_px[15] <= 1.0, "{walls_px:?}");
        walls_px.windows(2).map(|pair| (pair[0] - pair[1]).abs()).fold(0.0, f64::max)
    };
    assert!(largest_jump_px("6") <= 4.0 && largest_jump_px("0") > 14.0);
}

#[test]
fn overlay_and_transparency_fade_the_scene_the_occluder_or_what_is_near_the_route() {
    let (plain, ground) = (with_only(&[&occluder(), &bystander()]), with_only(&[]));
    for technique in ["overlay", "transparency"] {
        for scope in ["scene", "object", "pixel"] {
            look(&street(), &VIEW, technique, &[("occlusion.scope", scope)]).assert_each(
                ONE_STEP,
                |px| {
                    let is_occluder = outline_of(&occluder()).holds(px)?;
                    let is_building = is_occluder || outline_of(&bystander()).holds(px)?;
                    let fades = match (scope, above_px(px).abs()) {
                        ("scene", _) | ("pixel", ..5.5) => true,
                        ("pixel", ..12.5) => return None,
                        _ => scope == "object" && is_occluder,
                    };
                    Some(if fades && is_building {
                        over(plain.at_px(px) * 0.2, ground.at_px(px))
                    } else {
                        plain.at_px(px)
                    })
                },
            );
        }
    }
}

#[test]
fn of_two_occluders_an_overlay_and_a_ghost_show_one_and_transparency_both() {
    let world = city(&[&occluder(), &cuboid([-20.0, 20.0], [-15.0, -10.0], 12.0)]);
    let wall = YELLOW * 0.2;
    // Both walls lie over this pixel, and the first roof's edge is just above it.
    let view = View { pitch: 70.0, ..VIEW };
    for (technique, front) in
        [("overlay", wall), ("ghosted", wall), ("transparency", over(wall, wall))]
    {
        look(&world, &view, technique, &[]).assert_at([0.0, 0.0], over(front, MAGENTA));
    }
}

#[test]
fn a_cut_takes_only_what_is_in_front_and_near_and_a_ghost_puts_a_little_back() {
    let (plain, ground) = (with_only(&[&occluder(), &bystander()]), with_only(&[]));
    for (technique, opacity, clear_px, rim_px) in
        [("cut-away", 0.0, 11.5, 14.0), ("ghosted", 0.2, 5.5, 12.5)]
    {
        look(&street(), &VIEW, technique, &[]).assert_each(ONE_STEP, |px| {
            let off_px =
                if outline_of(&occluder()).holds(px)? { above_px(px).abs() } else { f64::MAX };
            let cut = over(plain.at_px(px) * opacity, ground.at_px(px));
            (off_px < clear_px).then_some(cut).or((off_px > rim_px).then_some(plain.at_px(px)))
        });
    }
}

#[test]
fn edge_enhancement_keeps_an_occluder_s_lines() {
    for technique in ["overlay", "transparency", "ghosted"] {
        for style in [
            [("buildings.edges", "true"), ("buildings.style", "flat")],
            [("strokes.width_px", "2"), SKETCH],
        ] {
            let [without, with] = ["0", "1"].map(|edges| {
                let settings = [
                    style[0],
                    style[1],
                    ("occlusion.opacity", "0"),
                    ("occlusion.edges", edges),
                    ("occlusion.radius_px", "200"),
                ];
                look(&city(&[&occluder()]), &VIEW, technique, &settings)
            });
            without.assert_like(&with_only(&[]), ONE_STEP);
            assert!(with.ink() > without.ink() + 50.0, "{}", with.label);
        }
    }
}

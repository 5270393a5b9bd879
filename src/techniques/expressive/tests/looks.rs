//! The textured and abstract styles, trees of sprites, and unsharp masking.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec2, Vec3, dvec2, dvec3};
use image::{Rgba, RgbaImage};

use super::reference::*;
use super::stage::*;
use crate::World;
use crate::techniques::terrain::tests::hills;
use crate::world::{Paint, StructureKind};

const BARE: Settings<'static> =
    &[("buildings.style", "textured"), ("unsharp.strength", "0"), ("show", "buildings,trees")];
const QUARTERS: [Vec3; 4] = [Vec3::X, Vec3::Y, Vec3::Z, Vec3::new(1.0, 1.0, 0.0)];

fn look(world: &World, view: &View, settings: Settings<'_>) -> Shot {
    draw(world, view, &[BARE, settings].concat())
}

/// A box whose south wall has four colours, repeated as often across it.
fn painted(mut world: World, repeats: f32) -> World {
    let quarter = |x: u32, y: u32| {
        Rgba(
            QUARTERS[(x / 32 + y / 32 * 2) as usize]
                .extend(1.0)
                .to_array()
                .map(|it| 255 * it as u8),
        )
    };
    world.city.textures =
        vec![Arc::new(RgbaImage::new(300, 20)), Arc::new(RgbaImage::from_fn(64, 64, quarter))];
    world.city.buildings = city(&[&cuboid([-40.0, 40.0], [0.0, 20.0], 40.0)]).city.buildings;
    let mesh = &mut world.city.buildings[0].parts[0].mesh;
    let uv = |vertex: u32| {
        let vertex = mesh.vertices[vertex as usize];
        Vec2::new(repeats * (vertex.point_m.x as f32 / 80.0 + 0.5), 1.0 - vertex.wall_m / 40.0)
    };
    mesh.paints = mesh
        .triangles
        .iter()
        .map(|it| Paint { color: None, texture: Some(1), uvs: it.vertices.map(uv) })
        .collect();
    world
}

#[test]
fn a_texture_sits_on_its_wall_in_every_way_of_drawing_it() {
    let view = View { pitch: 65.0, ..PERSPECTIVE };
    let plateau = || hills(DVec2::ZERO, 64, 16.0, &[], |_| 700.0);
    for (world, repeats, scale, setting) in [
        (city(&[]), 1.0, 1.0, ("haze", "0")),
        (city(&[]), 3.0, 1.0, ("buildings.opacity", "0.99")),
        (city(&[]), 1.0, 1.0, ("buildings.style", "abstract")),
        (plateau(), 2.0, 0.75, ("buildings.wall_scale", "0.75")),
    ] {
        let shot = look(&painted(world, repeats), &view, &[setting]);
        for column in 0..2 * repeats as usize {
            for (row, along, up) in [(0, 0.3, 0.6), (0, 0.7, 0.9), (1, 0.3, 0.4), (1, 0.7, 0.1)] {
                let point_m = dvec3(
                    (column as f64 + along) * 40.0 / f64::from(repeats) - 40.0,
                    0.0,
                    40.0 * up * scale,
                );
                let found = shot.at_px(px(&view, point_m)).truncate();
                assert_eq!(
                    (found / found.max_element()).round(),
                    QUARTERS[column % 2 + 2 * row],
                    "{point_m}: {}",
                    shot.label
                );
            }
        }
    }
}

#[test]
fn outlines_of_abstracted_textures_are_mixed_in_when_drawing() {
    let (world, view) = (painted(city(&[]), 1.0), View { pitch: 80.0, m_per_px: 0.7, ..PLAN });
    let [without, with] = ["0", "1"].map(|it| {
        look(&world, &view, &[("buildings.style", "abstract"), ("textures.outlines", it)])
    });
    let change = |x_m| {
        (without.at_px(px(&view, dvec3(x_m, 0.0, 10.0)))
            - with.at_px(px(&view, dvec3(x_m, 0.0, 10.0))))
        .length()
    };
    assert!(change(-0.7) > 0.1 && change(-20.0) == 0.0 && change(20.0) == 0.0, "{}", change(-0.7));
}

#[test]
fn generated_facades_differ_and_have_a_row_of_windows_for_each_storey() {
    let solids: Vec<_> = (-3..3)
        .map(|at| cuboid([f64::from(at) * 7.0, f64::from(at) * 7.0 + 6.4], [0.0, 5.0], 9.0))
        .collect();
    let view = View { size_px: [420, 200], pitch: 89.0, m_per_px: 0.1, ..PLAN };
    let shot = look(&city(&Vec::from_iter(&solids)), &view, &[]);
    let mut walls = Vec::new();
    for solid in &solids {
        let at = |along_m: f64, up_m: f64| {
            shot.at_px(px(&view, (solid.plan.outer[0] + DVec2::X * along_m).extend(up_m)))
        };
        let darkest = |up_m: f64| {
            (0..32)
                .map(|step| brightness(at(0.1 * f64::from(step) + 0.05, up_m)))
                .fold(1.0, f32::min)
        };
        assert!(
            [1.5, 4.5, 7.5].iter().all(|&up_m| darkest(up_m - 0.3) < 0.7 * darkest(up_m + 1.25)),
            "{:?}",
            solid.plan.outer[0]
        );
        walls.push(at(0.2, 4.5));
    }
    walls.dedup_by(|a, b| a.abs_diff_eq(*b, 0.02));
    assert!(walls.len() >= 4, "{walls:?}");
}

#[test]
fn a_tower_casts_its_shadow_on_a_lower_roof() {
    let world = city(&[
        &cuboid([-60.0, -40.0], [-10.0, 10.0], 70.0),
        &cuboid([-30.0, 60.0], [-30.0, 30.0], 20.0),
    ]);
    let [lit, shaded] = ["none", "hard"].map(|it| look(&world, &PLAN, &[("shadows.style", it)]));
    for px in PLAN.pixel_centers().filter(|&px| lit.at_px(px).w == 1.0) {
        let outside_m =
            ((PLAN.ground_m(px) - dvec2(-13.0, 0.0)).abs() - dvec2(23.0, 10.0)).max_element();
        let share = brightness(shaded.at_px(px)) / brightness(lit.at_px(px));
        assert!(
            if outside_m < 0.0 { share < 0.5 } else { share == 1.0 || outside_m < 1.0 },
            "{share} at {px}"
        );
    }
}

#[test]
fn each_kind_of_generic_object_has_a_colour_of_its_own() {
    use StructureKind::*;
    let color = |kind| {
        let mut world = painted(city(&[]), 1.0);
        world.city.buildings[0].kind = kind;
        look(&world, &PLAN, &[SKETCH, ("buildings.palette", "colorblind")]).at(dvec2(0.0, 10.0))
    };
    let colors = [Building, Bridge, Tunnel, Furniture, Vegetation, Other].map(color);
    for (index, color) in colors.iter().enumerate() {
        assert!(colors[..index].iter().all(|other| other.distance(*color) > 0.2), "{colors:?}");
    }
}

#[test]
fn sprites_fill_a_crown_and_get_lines_where_their_depths_step() {
    let mut world = city(&[]);
    world.cover.trees.push(tree(0.0, 0.0, 14.0, 5.0));
    let view = View { m_per_px: 0.1, ..PLAN };
    let inner_lines = |silhouette_m| {
        let shot = look(
            &world,
            &view,
            &[SKETCH, ("trees.style", "sprites"), ("trees.silhouette_m", silhouette_m)],
        );
        let radius_m = |px| view.ground_m(px).length();
        assert!(view.pixel_centers().all(|px| (3.6..5.6).contains(&radius_m(px))
            || (shot.at_px(px).w == 1.0) == (radius_m(px) < 4.0)));
        view.pixel_centers()
            .filter(|&px| radius_m(px) < 3.4 && brightness(shot.at_px(px)) < 0.13)
            .count()
    };
    let counts = ["0.3", "1.5", "50"].map(inner_lines);
    assert!(counts[0] > counts[1] && counts[1] > 20 && counts[2] == 0, "{counts:?}");
}

#[test]
fn unsharp_masking_darkens_only_what_is_just_behind_and_by_the_occluder_s_opacity() {
    let (world, view) = (city(&[&cuboid([-20.0, 20.0], [-20.0, 20.0], 6.0)]), PLAN);
    let darkening = |opacity| {
        let settings = [
            ("show", "ground,buildings"),
            ("ground.color", "#fff"),
            ("buildings.opacity", opacity),
            ("unsharp.radius_px", "12"),
        ];
        let [plain, masked] = ["0", "1"]
            .map(|it| draw(&world, &view, &[&settings[..], &[("unsharp.strength", it)]].concat()));
        masked.assert_each(ONE_STEP, |px| {
            (!(20.0..34.0).contains(&view.ground_m(px).abs().max_element()))
                .then(|| plain.at_px(px))
        });
        1.0 - masked.at(dvec2(21.5, 0.0)).x
    };
    let [opaque, faint] = ["1", "0.25"].map(darkening);
    assert!(opaque > 0.2 && (0.25..0.4).contains(&(faint / opaque)), "{opaque} and {faint}");

    let low = View { pitch: 85.0, ..PERSPECTIVE };
    let tower = city(&[&cuboid([-20.0, 20.0], [-20.0, 20.0], 50.0)]);
    let [plain, masked] = ["0", "1"].map(|it| draw(&tower, &low, &[("unsharp.strength", it)]));
    masked.assert_each(0.0, |at| {
        (at.y < px(&low, DVec3::Z * 25.0).y && plain.at_px(at) == CLEAR).then_some(CLEAR)
    });
}

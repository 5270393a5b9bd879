//! Labels as they are drawn.

use ab_glyph::{Font, FontRef, ScaleFont};
use glam::{DVec2, Vec4};

use super::street;
use crate::road_class::RoadClass::Residential;
use crate::techniques::roads::tests::reference::{ABOVE, TILTED, View};
use crate::techniques::roads::tests::stage::{
    GPU, ONE_STEP, RED, Settings, Shot, scene, white, with, world,
};
use crate::techniques::terrain::tests::hills;
use crate::world::Road;
use crate::{Frame, Renderer, World};

const WIDE: View = View { size_px: [400, 300], ..ABOVE };

fn named(name: &str) -> Road {
    street(Residential, name, &[[-150.0, 0.0], [150.0, 0.0]])
}

fn render(world: &World, view: &View, settings: Settings<'_>) -> Frame {
    let basics = [("show", "labels"), ("labels.system_fonts", "false")];
    let scene = with(&scene(view, &white("5px"), &basics), settings);
    Renderer::new(&GPU, world).unwrap().render(&scene, view.size_px).unwrap()
}

fn shoot(world: &World, view: &View, settings: Settings<'_>) -> Shot {
    Shot::new(format!("{settings:?}"), view, &render(world, view, settings).image)
}

#[test]
fn a_letter_is_drawn_as_its_font_has_it_with_a_halo_round_it() {
    let settings =
        [("labels.size_px", "80"), ("labels.color", "#f00"), ("labels.halo_color", "#0f0")];
    let shot = shoot(&world(&[named("F")]), &WIDE, &settings);
    let font = FontRef::try_from_slice(dejavu::sans_condensed::regular()).unwrap();
    let font = font.as_scaled(80.0 * font.height_unscaled() / font.units_per_em().unwrap());
    let mut glyph = font.scaled_glyph('F');
    glyph.position = (200.0 - font.h_advance(glyph.id) / 2.0, 150.0 + 0.33 * 80.0).into();
    let outline = font.outline_glyph(glyph).unwrap();
    let (corner, mut inked_px) = (outline.px_bounds().min, Vec::new());
    outline.draw(|x, y, covered| {
        let px = DVec2::new((corner.x + x as f32).into(), (corner.y + y as f32).into()) + 0.5;
        inked_px.extend((covered > 0.7).then_some(px));
    });
    assert!(inked_px.len() > 500);
    shot.assert_each(0.05, |px| {
        let near =
            inked_px.iter().map(|ink_px| ink_px.distance_squared(px)).fold(f64::MAX, f64::min);
        match near.sqrt() {
            0.0 => Some(RED),
            2.5..11.0 => Some(Vec4::new(0.0, 1.0, 0.0, 1.0)),
            15.0.. => Some(Vec4::ZERO),
            _ => None,
        }
    });
}

#[test]
fn letters_are_dark_on_paper_and_light_on_a_blueprint() {
    let range = |style| {
        let shot = shoot(
            &world(&[named("High Street")]),
            &WIDE,
            &[("show", "ground,labels"), ("roads.style", style)],
        );
        [f32::min, f32::max].map(|pick| shot.pixels.iter().map(|it| it.y).reduce(pick).unwrap())
    };
    assert!(matches!(range("paper"), [..0.05, (0.9..)]));
    assert!(matches!(range("blueprint"), [..0.03, (0.8..)]));
}

#[test]
fn tiles_agree_with_the_whole_image() {
    let (world, view) =
        (world(&[named("A Long Way Across Tiles")]), View { size_px: WIDE.size_px, ..TILTED });
    let whole = shoot(&world, &view, &[]);
    assert!(whole.ink() > 1000.0);
    whole.assert_like(&shoot(&world, &view, &[("tile_px", "256")]), 3.0 * ONE_STEP);
}

#[test]
fn every_road_technique_has_the_same_labels_on_a_terrain() {
    let world = hills(DVec2::ZERO, 64, 8.0, &[named("Hill")], |point_m| 50.0 + 0.2 * point_m.x);
    let view = View { size_px: [128, 96], ..TILTED };
    let letters = |technique, variant| {
        let settings = [
            ("show", "ground,roads,labels"),
            ("labels.color", "#f00"),
            ("labels.size_px", "20"),
            ("roads.technique", technique),
            ("roads.variant", variant),
        ];
        let shot = shoot(&world, &view, &settings);
        Vec::from_iter((0..shot.pixels.len()).filter(|&at| shot.pixels[at] == RED))
    };
    let expected = letters("distance-field", "tuned");
    assert!(expected.len() > 20);
    assert_eq!(letters("distance-field", "faithful"), expected);
    assert_eq!(letters("deferred-lines", "tuned"), expected);
    assert_eq!(letters("deferred-lines", "faithful"), expected);
}

#[test]
fn a_name_without_a_font_draws_nothing_and_is_reported() {
    let frame = render(&world(&[named("天津街")]), &WIDE, &[]);
    assert!(frame.image.rgba.iter().all(|&channel| channel == 0));
    assert!(frame.warnings.iter().any(|it| it.contains("no font") && it.contains("天津街")));
}

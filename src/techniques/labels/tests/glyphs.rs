//! Shaping, fonts, distance fields and the atlas.

use std::collections::BTreeSet;

use ab_glyph::{Font, FontRef};
use glam::{Vec2, vec2};

use super::super::atlas::Atlas;
use super::super::field::{Field, SPREAD_EM, TEXELS_PER_EM};
use super::super::fonts::Fonts;
use super::super::text::{GlyphKey, Text};
use crate::formats::fonts::InstalledFonts;

fn shape(name: &str) -> Option<Text> {
    Text::shape(name, &mut Fonts::new(None))
}

/// The glyphs of a name from left to right are those of these characters.
#[track_caller]
fn assert_shaped(name: &str, characters: &str) {
    let mut fonts = Fonts::new(None);
    let text = Text::shape(name, &mut fonts).unwrap();
    assert_eq!(text.glyphs.len(), characters.chars().count(), "{name}");
    for (glyph, character) in text.glyphs.iter().zip(characters.chars()) {
        let expected = fonts.faces[glyph.key.face].outlines().glyph_id(character);
        assert_eq!(glyph.key.id, expected.0, "{character} of {name}");
    }
}

#[test]
fn european_scripts_come_from_the_embedded_font() {
    assert_shaped(" Töölö\n\t1 ", "Töölö1");
    assert_shaped("To\u{308}", "Tö");
    assert_shaped("ул. Мира", "ул.Мира");
    assert_shaped("Ερμού", "Ερμού");
    let width_em = |name| shape(name).unwrap().width_em;
    assert!(width_em("AV") < width_em("A") + width_em("V") - 0.02, "no kerning");
}

#[test]
fn right_to_left_text_is_reordered_and_joined() {
    // Alef, bet and a number, which keeps its own direction; brackets are mirrored.
    assert_shaped("\u{5d0}\u{5d1} (12)", "(12)\u{5d1}\u{5d0}");
    // Beh in its final, medial and initial forms, and the ligature of lam and alef.
    assert_shaped("\u{628}\u{628}\u{628}", "\u{fe90}\u{fe92}\u{fe91}");
    assert_shaped("\u{644}\u{627}", "\u{fefb}");
}

#[test]
fn what_cannot_be_written_is_left_out() {
    for name in ["", " \n", "\u{200e}", "A街", "A\u{1ab0}", &"long".repeat(100)] {
        assert!(shape(name).is_none(), "{name:?}");
    }
}

#[test]
fn installed_fonts_are_searched_only_for_missing_letters() {
    let mut fonts = Fonts::new(Some(|| unreachable!("the embedded font has these")));
    assert!(Text::shape("Улица 1", &mut fonts).is_some());

    let mut fonts = Fonts::new(Some(|| {
        let mut database = fontdb::Database::new();
        database.load_font_data(b"no font".to_vec());
        database.load_font_data(dejavu::serif::regular().to_vec());
        InstalledFonts::new(database)
    }));
    // A mathematical italic A, which only the serif has.
    let text = Text::shape("A \u{1d434}", &mut fonts).unwrap();
    let serif = FontRef::try_from_slice(dejavu::serif::regular()).unwrap();
    assert_eq!(text.glyphs[0].key.face, 0);
    assert_eq!(text.glyphs[1].key, GlyphKey { face: 2, id: serif.glyph_id('\u{1d434}').0 });
    assert!(Text::shape("街", &mut fonts).is_none());
}

#[test]
fn the_field_of_two_overlapping_squares_is_that_of_their_union() {
    let square = |x: f32| {
        let corners = [vec2(x, 0.0), vec2(x + 20.0, 0.0), vec2(x + 20.0, 20.0), vec2(x, 20.0)];
        [0, 1, 2, 3].map(|at| [corners[at], corners[(at + 1) % 4]])
    };
    let field = Field::of_edges(&[square(0.0), square(10.0)].concat());
    for (at, &texel) in (0..).zip(&field.texels) {
        let point =
            field.corner_texels + glam::uvec2(at % field.size.x, at / field.size.x).as_vec2() + 0.5;
        let beyond = (point - vec2(15.0, 10.0)).abs() - vec2(15.0, 10.0);
        let outside = beyond.max(Vec2::ZERO).length() + beyond.max_element().min(0.0);
        let expected = (0.5 - 0.5 * outside / (SPREAD_EM * TEXELS_PER_EM)).clamp(0.0, 1.0);
        assert!((f32::from(texel) - 255.0 * expected).abs() <= 0.51, "at {point}");
    }
}

#[test]
fn a_full_atlas_forgets_glyphs_that_are_out_of_view() {
    let (fonts, mut atlas) = (Fonts::new(None), Atlas::default());
    // Each set fills more than half of the one shelf.
    let keys =
        |ids: std::ops::Range<u16>| BTreeSet::from_iter(ids.map(|id| GlyphKey { face: 0, id }));
    let (first, second) = (keys(4..64), keys(64..124));
    atlas.hold(&first, &fonts, 80);
    assert_eq!(BTreeSet::from_iter(atlas.cells.keys().copied()), first);
    atlas.hold(&second, &fonts, 80);
    assert_eq!(BTreeSet::from_iter(atlas.cells.keys().copied()), second);
}

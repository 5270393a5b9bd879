mod reference;

use glam::{DVec2, UVec2, dvec2};
use image::{Rgba, RgbaImage};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::abstraction::{Filter, apply};
use super::atlas::{Atlas, Tile};
use crate::Scene;
use crate::scene::noise::random;
use crate::techniques::roads::tests::stage::GPU;

fn level_of(atlas: &Atlas, tile: Tile, level: u32) -> RgbaImage {
    let (page, corner, size) =
        (&atlas.texels[atlas.bytes_of(tile.page, level)], tile.corner >> level, tile.size >> level);
    let texel = |x, y| {
        Rgba(page.as_chunks().0[((corner.y + y) * atlas.side(level) + corner.x + x) as usize])
    };
    RgbaImage::from_fn(size.x, size.y, texel)
}

fn abstracted(images: &[&RgbaImage]) -> Atlas {
    let mut atlas = Atlas::pack(images);
    apply(&GPU, &mut atlas, Filter::of(&Scene::default().textures)).unwrap();
    atlas
}

/// A dark disc and a slanting red band on a noisy ramp.
fn sample() -> RgbaImage {
    RgbaImage::from_fn(64, 32, |x, y| {
        let at = dvec2(x.into(), y.into());
        let color = match at.dot(DVec2::from_angle(0.4)) {
            _ if at.distance(dvec2(15.3, 15.7)) < 9.0 => [40.0, 45.0, 60.0],
            42.0..50.0 => [190.0, 70.0, 60.0],
            _ => [170.0 + at.x, 175.0 + at.y, 160.0],
        };
        let [red, green, blue] = color.map(|value| (value + 14.0 * f64::from(random(x, y))) as u8);
        Rgba([red, green, blue, 255])
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn each_image_keeps_its_own_colour_in_every_level(sizes in prop::collection::vec((1..150u32, 1..150u32), 1..24)) {
        let color = |index: usize| Rgba([10 * index as u8, 255 - index as u8, 3, 255]);
        let images: Vec<_> = sizes.iter().enumerate().map(|(index, size)| RgbaImage::from_pixel(size.0, size.1, color(index))).collect();
        let atlas = Atlas::pack(&Vec::from_iter(&images));
        for (index, (&tile, &size)) in atlas.tiles.iter().zip(&sizes).enumerate() {
            prop_assert!((tile.size * 3).cmpge(UVec2::from(size) * 2).all());
            for level in 0..=tile.last_level() {
                prop_assert!(level_of(&atlas, tile, level).pixels().all(|&found| found == color(index)));
            }
        }
    }
}

#[test]
fn mip_levels_are_means_in_linear_light() {
    let checks = RgbaImage::from_fn(16, 16, |x, y| Rgba([255 * ((x + y) % 2) as u8; 4]));
    let atlas = Atlas::pack(&[&checks]);
    assert_eq!(level_of(&atlas, atlas.tiles[0], 1)[(3, 3)][0], 188);
}

#[test]
fn each_level_is_filtered_by_itself_as_the_reference_does_whatever_lies_next_to_it() {
    let (image, neighbour) = (sample(), RgbaImage::from_pixel(64, 64, Rgba([0, 0, 255, 255])));
    let images = [&neighbour, &image, &neighbour, &image];
    let (plain, filtered) = (Atlas::pack(&images), abstracted(&images));
    for level in 0..3 {
        let found = level_of(&filtered, filtered.tiles[3], level);
        let wanted =
            reference::abstracted(&level_of(&plain, plain.tiles[3], level), 8.0, 12.5, 12.0);
        let mut errors: Vec<_> =
            found.iter().zip(wanted.iter()).map(|(a, b)| a.abs_diff(*b)).collect();
        errors.sort_unstable();
        // A tap that falls between two texels may round either way.
        assert!(
            errors[errors.len() * 98 / 100] <= 2,
            "level {level}: {:?}",
            &errors[errors.len() * 9 / 10..]
        );
        assert_eq!(found, level_of(&filtered, filtered.tiles[1], level));
    }
}

#[test]
fn noise_goes_and_an_edge_stays_with_its_outline_apart_from_the_colour() {
    let step = |x, y| (if x < 16 { 70.0 } else { 195.0 } + 10.0 * random(x, y)) as u8;
    let atlas = abstracted(&[&RgbaImage::from_fn(32, 32, |x, y| Rgba([step(x, y); 4]))]);
    for (x, _, &Rgba([grey, .., outline])) in level_of(&atlas, atlas.tiles[0], 0).enumerate_pixels()
    {
        // The middles of the steps of lightness are 31.25 and 81.25.
        assert!(grey.abs_diff(if x < 16 { 74 } else { 202 }) <= 2, "{grey} in column {x}");
        assert!(
            if x == 15 { outline == 255 } else { outline == 0 || x == 14 },
            "{outline} in column {x}"
        );
    }
}

//! The layout that the renderer relies on, and users' own images.

use std::ops::Range;

use image::{GrayImage, Rgba, RgbaImage};

use super::{MEDIA, StrokeTexture};
use crate::error::Result;
use crate::scene::Scene;

fn built_in(name: &str) -> GrayImage {
    let mut scene = Scene::default();
    scene.set("strokes.texture", name).unwrap();
    scene.strokes.texture.image().clone()
}

fn from_file(scan: &RgbaImage) -> Result<StrokeTexture> {
    let folder = tempfile::tempdir().unwrap();
    let (image, file) = (folder.path().join("pen.png"), folder.path().join("scene.toml"));
    scan.save(&image).unwrap();
    std::fs::write(&file, "strokes.texture = 'pen.png'").unwrap();
    let scene = Scene::load(&file)?;
    assert_eq!(scene.files(), [file, image]);
    Ok(scene.strokes.texture)
}

/// The mean ink across the stroke, in nominal widths.
fn weight(image: &GrayImage, columns: Range<u32>) -> f32 {
    let texels = columns.clone().flat_map(|x| (0..32).map(move |y| f32::from(image[(x, y)][0])));
    texels.sum::<f32>() / 255.0 / 16.0 / columns.len() as f32
}

#[test]
fn every_medium_has_clear_margins_and_about_its_nominal_width() {
    for name in MEDIA.map(|medium| medium.name) {
        let image = built_in(name);
        assert_eq!(image.dimensions(), (768, 32));
        for (x, y, texel) in image.enumerate_pixels() {
            let is_margin = x == 0 || x == 767 || y == 0 || y == 31;
            assert!(!is_margin || texel[0] <= 1, "{name} at {x}, {y}");
        }
        let weight = weight(&image, 256..512);
        assert!((0.7..1.1).contains(&weight), "{name}: {weight}");
    }
}

#[test]
fn joins_are_no_rougher_than_the_middle() {
    for name in MEDIA.map(|medium| medium.name) {
        let image = built_in(name);
        let step = |from: u32, to: u32| -> u32 {
            (0..32).map(|y| u32::from(image[(from, y)][0].abs_diff(image[(to, y)][0]))).sum()
        };
        let roughest = (256..511).map(|x| step(x, x + 1)).max().unwrap();
        for (from, to) in [(255, 256), (511, 256), (511, 512), (255, 512)] {
            assert!(step(from, to) <= roughest, "{name}: column {from} to {to}");
        }
    }
}

#[test]
fn the_ends_tell_the_media_apart() {
    let ends = |name| -> (f32, f32) {
        let image = built_in(name);
        [28..52, 716..740].map(|columns| weight(&image, columns) / weight(&image, 256..512)).into()
    };
    assert!(matches!(ends("pencil"), (..0.5, ..0.5)), "{:?}", ends("pencil"));
    assert!(matches!(ends("ink"), (1.15.., ..0.5)), "{:?}", ends("ink"));
    assert!(matches!(ends("marker"), (1.15.., 1.15..)), "{:?}", ends("marker"));
}

#[test]
fn a_scan_on_white_and_ink_on_transparent_give_darkness_times_alpha() {
    let thirds = [[0, 0, 0, 255], [155, 155, 155, 255], [55, 55, 55, 51]];
    for paper in [[255; 4], [0; 4]] {
        let scan = RgbaImage::from_fn(300, 100, |x, y| {
            Rgba(if (25..75).contains(&y) { thirds[x as usize / 100] } else { paper })
        });
        let texture = from_file(&scan).unwrap();
        let row = |y| [128, 384, 640].map(|x| texture.image()[(x, y)][0]);
        assert_eq!([6, 9, 22, 25].map(row), [[0; 3], [255, 100, 40], [255, 100, 40], [0; 3]]);
    }
}

#[test]
fn an_image_that_is_all_ink_gets_margins_and_one_with_none_is_refused() {
    let plain = |color| from_file(&RgbaImage::from_pixel(1, 1, Rgba(color)));
    let black = plain([0, 0, 0, 255]).unwrap();
    assert_eq!([0, 1, 30, 31].map(|y| black.image()[(400, y)][0]), [0, 255, 255, 0]);
    let message = plain([255; 4]).unwrap_err().to_string();
    assert!(message.contains("pen.png") && message.contains("no ink"), "{message}");
}

//! GDAL wrote these files; see tools/raster_fixtures.py.

use std::path::{Path, PathBuf};

use glam::{DVec2, Vec2};

use super::{read, read_with};
use crate::formats::raster::{Raster, Rasters, Rendition, Settings};
use crate::formats::source::Source;

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/data/rasters/{name}.tif"))
}

fn elevation(name: &str) -> Raster<f32> {
    read(&fixture(name)).unwrap().elevation.remove(0)
}

fn imagery(name: &str, rendition: Rendition) -> Raster<[u8; 4]> {
    read_with(&fixture(name), &Settings { crs: None, rendition }).unwrap().imagery.remove(0)
}

fn pixels<T: Copy>(raster: &Raster<T>) -> impl Iterator<Item = (i32, i32, T)> {
    assert_eq!(raster.size.to_array(), [24, 20]);
    (0..).zip(&raster.samples).map(|(index, &sample)| (index % 24, index / 24, sample))
}

fn height_m(x: i32, y: i32) -> f32 {
    (37 * x - 11 * y + x * y % 7 - 100) as f32
}

fn color(x: i32, y: i32) -> [u8; 4] {
    [10 * x, 12 * y, 200 - 3 * x - 2 * y, 255].map(|level| level as u8)
}

#[test]
fn every_encoding_and_unit_gives_the_same_heights() {
    let names = "strips lzw-big-endian packbits-bigtiff zstd-float deflate-double overviews \
                 decimetres feet";
    for name in names.split(' ') {
        for (x, y, found_m) in pixels(&elevation(name)) {
            assert!((found_m - height_m(x, y)).abs() < 5e-4, "{name}: {found_m} at {x}, {y}");
        }
    }
}

#[test]
fn nan_nodata_and_sparse_tiles_are_voids() {
    assert!(pixels(&elevation("voids")).all(|(x, _, it)| it.is_nan() == (x == 3 || x == 5)));
    assert!(pixels(&elevation("sparse")).all(|(x, _, it)| it.is_nan() == (x >= 16)));
}

#[test]
fn pixels_lie_where_gdal_puts_them() {
    let utm = [9.004_007_295, 45.151_991_835];
    let cases = [
        ("strips", utm),
        ("point", utm),
        ("world-file", utm),
        ("turned", [9.004_465_428, 45.153_990_192]),
        ("own-cone", [-71.834_970_466, 42.104_068_132]),
        ("own-datum", [11.774_204_265, 45.135_346_201]),
    ];
    for (name, expected) in cases {
        let Rasters { elevation, imagery } = read(&fixture(name)).unwrap();
        let placement = elevation.first().map_or_else(|| &imagery[0].placement, |it| &it.placement);
        let pixel = DVec2::new(10.0, 5.0);
        let found = placement.lon_lat(pixel).unwrap();
        assert!(found.distance(expected.into()) < 1e-7, "{name}: {found}");
        assert!(placement.pixel(found).unwrap().distance(pixel) < 1e-2, "{name}");
    }
}

#[test]
fn pictures_keep_their_colours() {
    let of = |name| imagery(name, Rendition::default());
    for name in ["planar", "infrared", "world-file"] {
        assert!(pixels(&of(name)).all(|(x, y, found)| found == color(x, y)), "{name}");
    }
    for (name, tolerance) in [("alpha", 0), ("jpeg", 16)] {
        for (x, y, found) in pixels(&of(name)) {
            let expected = if x > 0 { color(x, y) } else { [0; 4] };
            let is_close = (0..4).all(|it| found[it].abs_diff(expected[it]) <= tolerance);
            assert!(is_close, "{name}: {found:?} at {x}, {y}");
        }
    }
    for (x, y, found) in pixels(&of("palette")) {
        let index = ((x + y) % 16) as u8;
        assert_eq!(found, if index == 15 { [0; 4] } else { [16 * index, 255 - index, 7, 255] });
    }
}

#[test]
fn a_satellites_bands_are_chosen_and_stretched() {
    let corners = |rendition| {
        let samples = imagery("satellite", rendition).samples;
        [samples[0], samples[479]]
    };
    assert_eq!(corners(Rendition::default()), [[255, 0, 0, 255], [0, 255, 255, 255]]);
    let range = Some(Vec2::new(0.0, 25500.0));
    let chosen = Rendition { bands: vec![4, 1, 2], range, stretch: None };
    assert_eq!(corners(chosen), [[50, 50, 50, 255], [31, 73, 69, 255]]);
    let plain = Rendition { bands: vec![1], range: None, stretch: Some(false) };
    assert_eq!(corners(plain)[0], [19, 19, 19, 255]);

    let rendition = Rendition { bands: vec![5], ..Rendition::default() };
    let error = read_with(&fixture("satellite"), &Settings { crs: None, rendition }).unwrap_err();
    assert!(error.to_string().ends_with("names band 5, but the file has 4"), "{error}");
}

#[test]
fn a_file_that_is_cut_short_or_too_large_is_refused() {
    let error = |bytes: &[u8]| {
        let path = Path::new("a.tif");
        let source = Source::new(path, bytes).unwrap();
        Rasters::default().read(path, source, &Settings::default()).unwrap_err().to_string()
    };
    for name in ["strips", "zstd-float", "planar"] {
        let bytes = std::fs::read(fixture(name)).unwrap();
        for length in (4..bytes.len() - 8).step_by(13) {
            assert!(error(&bytes[..length]).starts_with("a.tif: "), "{name} cut to {length}");
        }
    }
    // The directory's first entry is the width: make it a long of 2³⁰.
    let mut bytes = std::fs::read(fixture("strips")).unwrap();
    bytes[12..22].copy_from_slice(&[4, 0, 1, 0, 0, 0, 0, 0, 0, 64]);
    assert!(error(&bytes).contains("1073741824 × 20 samples are too many"), "{}", error(&bytes));
}

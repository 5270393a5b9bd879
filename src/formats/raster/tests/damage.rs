//! Whatever is done to a file or its sidecar, it is read soundly or refused by name.

use std::path::Path;

use image::{ImageFormat, RgbImage};
use proptest::prelude::*;
use proptest::sample::select;

use super::plain::{encoded, read_files};
use crate::formats::damage::{damaged, seeded};
use crate::formats::raster::Raster;
use crate::formats::zip::zipped;

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/rasters").join(name))
        .unwrap()
}

fn is_whole<T>(raster: &Raster<T>) -> bool {
    raster.samples.len() == raster.size.element_product() as usize
}

fn assert_sound(files: &[(&str, &[u8])]) {
    match read_files(files, None) {
        Ok(rasters) => {
            assert!(rasters.elevation.iter().all(is_whole) && rasters.imagery.iter().all(is_whole));
            let mut heights_m = rasters.elevation.iter().flat_map(|raster| &raster.samples);
            assert!(heights_m.all(|it| it.is_nan() || it.abs() <= 32_000.0));
        }
        Err(error) => assert!(error.to_string().contains("N01E001."), "{error}"),
    }
}

fn tiff() -> impl Strategy<Value = Vec<u8>> {
    let names = "strips lzw-big-endian packbits-bigtiff zstd-float deflate-double overviews sparse \
                 planar palette alpha jpeg own-cone own-datum turned";
    select(Vec::from_iter(names.split(' ')))
        .prop_flat_map(|it| damaged(fixture(&format!("{it}.tif"))))
}

fn picture(format: ImageFormat) -> Vec<u8> {
    encoded(RgbImage::from_fn(9, 9, |x, y| [x as u8, y as u8, 9].into()), format)
}

fn archive() -> Vec<u8> {
    zipped(&[("a.asc", &fixture("hill.asc")), ("a.prj", &fixture("hill.prj"))])
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_damaged_tiff_is_read_or_refused(bytes in tiff()) {
        assert_sound(&[("N01E001.tif", &bytes)]);
    }

    #[test]
    fn a_damaged_grid_or_system_is_read_or_refused(
        grid in damaged(fixture("hill.asc")),
        prj in damaged(fixture("hill.prj")),
    ) {
        assert_sound(&[("N01E001.asc", &grid), ("N01E001.prj", &fixture("hill.prj"))]);
        assert_sound(&[("N01E001.asc", &fixture("hill.asc")), ("N01E001.prj", &prj)]);
    }

    #[test]
    fn a_damaged_picture_or_sidecar_is_read_or_refused(
        image in prop_oneof![damaged(picture(ImageFormat::Png)), damaged(picture(ImageFormat::Jpeg))],
        world in damaged(fixture("world-file.tfw")),
        xml in damaged(fixture("world-file.tif.aux.xml")),
    ) {
        let sound = [picture(ImageFormat::Png), fixture("world-file.tfw"), fixture("world-file.tif.aux.xml")];
        for (place, bytes) in [image, world, xml].iter().enumerate() {
            let mut files = [("N01E001.png", &*sound[0]), ("N01E001.wld", &sound[1]), ("N01E001.aux.xml", &sound[2])];
            files[place].1 = bytes;
            assert_sound(&files);
        }
    }

    #[test]
    fn a_damaged_archive_is_read_or_refused(bytes in damaged(archive())) {
        assert_sound(&[("N01E001.zip", &bytes)]);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_damaged_srtm_tile_is_read_or_refused(bytes in damaged(vec![0; 2 * 1201 * 1201])) {
        assert_sound(&[("N01E001.hgt", &bytes)]);
    }
}

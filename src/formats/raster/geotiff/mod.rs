//! TIFF, placed by its GeoTIFF tags or by a world file.
//!
//! The `tiff` crate reads the directory. The samples are decoded here, since it reads neither
//! palettes nor sparse files, and decodes on one thread.

mod chunks;
mod compression;
mod keys;

use std::io::Cursor;

use glam::{DAffine2, DVec2};
use tiff::tags::Tag;

use self::keys::GeoKeys;
use super::bands::{Bands, Meaning};
use super::{File, Placement, Rasters};
use crate::error::Result;
use crate::formats::crs::height::{FOOT_M, SURVEY_FOOT_M};
use crate::formats::text::number;

const WORLD_FILES: &[&str] = &["tfw", "tifw", "tiffw", "wld"];
const GDAL_METADATA: Tag = Tag::Unknown(42112);

/// One image's tags.
struct Directory<'a>(tiff::decoder::Decoder<Cursor<&'a [u8]>>);

impl Directory<'_> {
    fn integers(&mut self, tag: Tag) -> Vec<u64> {
        self.0.find_tag_unsigned_vec(tag).ok().flatten().unwrap_or_default()
    }

    fn integer(&mut self, tag: Tag) -> Option<u64> {
        self.integers(tag).first().copied()
    }

    fn doubles(&mut self, tag: Tag) -> Vec<f64> {
        self.0.get_tag_f64_vec(tag).unwrap_or_default()
    }

    fn text(&mut self, tag: Tag) -> String {
        self.0.get_tag_ascii_string(tag).unwrap_or_default()
    }
}

pub(super) fn read(file: &File, rasters: &mut Rasters) -> Result<()> {
    let decoder = tiff::decoder::Decoder::new(Cursor::new(file.bytes));
    let damaged = |cause| file.error(format!("the TIFF file is cut short or damaged ({cause})"));
    let mut directory = Directory(decoder.map_err(damaged)?);
    let keys = GeoKeys::new(&mut directory);
    let crs_from_pixel = match own_transform(&mut directory, &keys) {
        Some(transform) => transform,
        None => file.sidecars.world_file(WORLD_FILES)?.ok_or_else(|| {
            file.error(
                "it has no origin and cell size, and no world file (.tfw or .wld) beside it; \
                 if it has control points, apply them with `gdalwarp`",
            )
        })?,
    };
    let crs = keys.crs().map(|crs| {
        crs.map_err(|cause| file.error(format!("{cause}; name the system with `--crs`")))
    });
    let bands = bands(&mut directory, file.bytes, &keys).map_err(|cause| file.error(cause))?;
    let placement = Placement::of(file, crs, crs_from_pixel, bands.size)?;
    bands.add_to(rasters, file, placement)
}

/// From the middles of pixels to the file's coordinates.
fn own_transform(directory: &mut Directory, keys: &GeoKeys) -> Option<DAffine2> {
    let tie = directory.doubles(Tag::ModelTiepointTag);
    let scale = directory.doubles(Tag::ModelPixelScaleTag);
    let matrix = directory.doubles(Tag::ModelTransformationTag);
    let transform = match (&tie[..], &scale[..], &matrix[..]) {
        (&[column, row, _, x, y, ..], &[width, height, ..], _) => {
            DAffine2::from_cols_array(&[width, 0.0, 0.0, -height, x, y])
                * DAffine2::from_translation(-DVec2::new(column, row))
        }
        (_, _, &[xx, xy, _, x, yx, yy, _, y, ..]) => {
            DAffine2::from_cols_array(&[xx, yx, xy, yy, x, y])
        }
        _ => return None,
    };
    let to_middle = if keys.pixel_is_point() { 0.0 } else { 0.5 };
    Some(transform * DAffine2::from_translation(DVec2::splat(to_middle)))
}

fn bands(
    directory: &mut Directory,
    bytes: &[u8],
    keys: &GeoKeys,
) -> std::result::Result<Bands, String> {
    let mut bands = chunks::decode(directory, bytes)?;
    let bits = directory.integer(Tag::BitsPerSample).unwrap_or(1);
    let is_jpeg = directory.integer(Tag::Compression) == Some(compression::JPEG);
    bands.meaning = match directory.integer(Tag::PhotometricInterpretation).unwrap_or(1) {
        white_or_black @ (0 | 1) if bands.count == 1 && (bits, white_or_black) < (8, 1) => {
            let last = (1 << bits) - 1;
            let level = |index| if white_or_black == 0 { last - index } else { index };
            Meaning::Palette(
                (0..=last).map(|it: u32| [(level(it) * 255 / last) as u8; 3]).collect(),
            )
        }
        0 | 1 => Meaning::Measures,
        2 => Meaning::Rgb,
        3 => {
            let levels = directory.integers(Tag::ColorMap);
            let count = levels.len() / 3;
            let color = |index| [0, 1, 2].map(|part| (levels[part * count + index] >> 8) as u8);
            Meaning::Palette((0..count).map(color).collect())
        }
        6 if is_jpeg => Meaning::Rgb,
        other => {
            return Err(format!(
                "its colours (photometric interpretation {other}) are not supported; convert it \
                 to RGB with `gdal_translate`"
            ));
        }
    };
    let extras = directory.integers(Tag::ExtraSamples);
    let alpha = extras.iter().position(|kind| matches!(kind, 1 | 2));
    if let Some(index) = alpha.filter(|_| extras.len() < bands.count) {
        bands.alpha = Some(bands.count - extras.len() + index);
        bands.is_premultiplied = extras[index] == 1;
    }
    bands.nodata = number(directory.text(Tag::GdalNodata).trim()).map(|value| value as f32);
    bands.to_metres = to_metres(&directory.text(GDAL_METADATA), keys);
    apply_mask(directory, bytes, &mut bands)?;
    Ok(bands)
}

/// The scale and offset of heights, from the vertical unit and GDAL's notes on the first band.
fn to_metres(metadata: &str, keys: &GeoKeys) -> [f32; 2] {
    let item = |role: &str| {
        let (_, rest) = metadata.split_once(&format!(r#"sample="0" role="{role}">"#))?;
        Some(rest.split('<').next()?.trim().to_lowercase())
    };
    let unit_m = keys.vertical_unit_m().unwrap_or(match item("unittype").as_deref() {
        Some("ft" | "foot" | "feet") => FOOT_M,
        Some("us survey foot" | "ftus" | "us-ft") => SURVEY_FOOT_M,
        _ => 1.0,
    });
    [("scale", 1.0), ("offset", 0.0)].map(|(role, default)| {
        (item(role).and_then(|text| number(&text)).unwrap_or(default) * unit_m) as f32
    })
}

/// Leaves out the pixels that a later image of the file masks, as JPEG's collars are.
fn apply_mask(
    directory: &mut Directory,
    bytes: &[u8],
    bands: &mut Bands,
) -> std::result::Result<(), String> {
    const FULL_SIZE_MASK: u64 = 4;
    while directory.0.more_images() && directory.0.next_image().is_ok() {
        if directory.integer(Tag::NewSubfileType) == Some(FULL_SIZE_MASK)
            && directory.0.dimensions().is_ok_and(|size| size == bands.size.into())
        {
            let mask = chunks::decode(directory, bytes)?;
            bands.missing.resize(bands.pixels(), false);
            for (pixel, is_missing) in bands.missing.iter_mut().enumerate() {
                *is_missing |= mask.value(pixel, 0) == 0.0;
            }
            break;
        }
    }
    Ok(())
}

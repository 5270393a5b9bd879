//! SRTM tiles: one degree of big-endian 16-bit heights, with no header.

use std::path::Path;

use glam::{DAffine2, DVec2, UVec2};

use super::{File, Placement, Raster, Rasters, height_or_void};
use crate::error::Result;
use crate::formats::crs::Crs;

/// Three arc seconds, one, and one with every second column, as north of 50°.
const SIZES: [UVec2; 3] = [UVec2::splat(1201), UVec2::splat(3601), UVec2::new(1801, 3601)];

fn lowercase_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(super) fn is_named(path: &Path) -> bool {
    let name = lowercase_name(path);
    [".hgt", ".hgt.gz", ".hgt.bz2"].iter().any(|ending| name.ends_with(ending))
}

pub(super) fn read(file: &File, rasters: &mut Rasters) -> Result<()> {
    let archive = file.path.ancestors().skip(1).find(|path| path.is_file());
    let corner = corner_in_name(file.path).or_else(|| archive.and_then(corner_in_name));
    let corner = corner.ok_or_else(|| {
        file.error("an SRTM tile is placed by its name, which must hold a corner like N42E001")
    })?;
    let length = file.bytes.len();
    let size = SIZES.into_iter().find(|size| 2 * size.element_product() as usize == length);
    let size = size.ok_or_else(|| {
        file.error(format!(
            "an SRTM tile has 2884802 bytes (1201 × 1201 samples) or 25934402 (3601 × 3601), \
             but this has {length}; it may be cut short"
        ))
    })?;
    let step = DVec2::new(1.0, -1.0) / (size - 1).as_dvec2();
    let crs_from_pixel = DAffine2::from_scale_angle_translation(step, 0.0, corner + DVec2::Y);
    let stored = file.bytes.as_chunks().0.iter().map(|&pair| i16::from_be_bytes(pair));
    rasters.elevation.push(Raster {
        path: file.path.into(),
        size,
        placement: Placement::new(Crs::wgs84(), crs_from_pixel, size),
        samples: stored.map(|height| height_or_void(height.into())).collect(),
    });
    Ok(())
}

/// The longitude and latitude of the south-western sample.
fn corner_in_name(path: &Path) -> Option<DVec2> {
    let name = lowercase_name(path);
    name.char_indices().find_map(|(start, _)| {
        let (lat, rest) = signed_degrees(&name[start..], 'n', 's')?;
        let (lon, _) = signed_degrees(rest.trim_start_matches(['_', '-']), 'e', 'w')?;
        let is_on_earth = (-90.0..90.0).contains(&lat) && (-180.0..=180.0).contains(&lon);
        is_on_earth.then_some(DVec2::new(lon, lat))
    })
}

fn signed_degrees(text: &str, positive: char, negative: char) -> Option<(f64, &str)> {
    let sign = if text.starts_with(negative) { -1.0 } else { 1.0 };
    let digits = text.strip_prefix([positive, negative])?;
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    Some((sign * digits[..digits.len() - rest.len()].parse::<f64>().ok()?, rest))
}

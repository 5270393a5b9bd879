//! Zip archives of GIS files, as data portals hand them out.

use std::path::Path;

use super::crs::Crs;
use super::format::Format;
use super::layer::{Layer, read_whole};
use super::source::Source;
use super::zip::{Member, Zip};
use super::{geojson, gpx, shapefile};
use crate::error::Result;

pub(super) fn has_layers(path: &Path) -> Result<bool> {
    Ok(Zip::open(path)?.members.iter().any(|member| format_of(member).is_some()))
}

/// Every shapefile, GeoJSON and GPX file in the archive, in the order of their names.
pub(crate) fn read(path: &Path, crs: Option<&Crs>) -> Result<Vec<Layer>> {
    let zip = Zip::open(path)?;
    let whole = |member: &Member| zip.bytes(member, |stream| read_whole(&member.path, stream));
    let mut layers = Vec::new();
    for member in &zip.members {
        let Some(format) = format_of(member) else { continue };
        let (path, bytes) = (&member.path, whole(member)?);
        layers.push(match format {
            Format::GeoJson => geojson::read(path, &bytes[..], crs)?,
            Format::Gpx => gpx::read(path, Source::new(path, &bytes[..])?)?,
            _ => {
                let part = |extension: &str| {
                    zip.find(&path.with_extension(extension)).map(whole).transpose()
                };
                shapefile::from_parts(path, &bytes, part, crs)?
            }
        });
    }
    Ok(layers)
}

fn format_of(member: &Member) -> Option<Format> {
    match member.path.extension()?.to_ascii_lowercase().to_str()? {
        "shp" => Some(Format::Shapefile),
        "geojson" | "geojsonl" | "geojsons" => Some(Format::GeoJson),
        "gpx" => Some(Format::Gpx),
        _ => None,
    }
}

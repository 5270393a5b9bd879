//! Zip archives of GIS files, as data portals hand them out.

use std::path::Path;

use super::crs::Crs;
use super::format::Format;
use super::layer::Layer;
use super::source::{HEAD_BYTES, Source, read_whole};
use super::warning::Flaw;
use super::zip::{Member, Zip};
use super::{geojson, gpx, has_extension, shapefile};
use crate::error::Result;

const UNREAD_MEMBER: Flaw = Flaw {
    kind: "unread-member",
    meaning: "OpenStreetMap files and city models in a zip archive are not read until unpacked",
};
const UNREAD_EXTENSIONS: [&str; 7] = ["osm", "pbf", "gml", "cityjson", "gltf", "glb", "obj"];

pub(super) fn has_layers(path: &Path) -> Result<bool> {
    let zip = Zip::open(path)?;
    Ok(zip.members.iter().any(|member| format_of(&zip, member).is_some()))
}

/// Every shapefile, GeoJSON and GPX file in the archive, in the order of their names.
pub(crate) fn read(path: &Path, crs: Option<&Crs>) -> Result<Vec<Layer>> {
    let zip = Zip::open(path)?;
    let whole = |member: &Member| zip.bytes(member, |stream| read_whole(&member.path, stream));
    let mut layers = Vec::new();
    for member in &zip.members {
        let Some(format) = format_of(&zip, member) else { continue };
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
    if let Some(first) = layers.first_mut() {
        let is_unread =
            |it: &&Member| UNREAD_EXTENSIONS.iter().any(|end| has_extension(&it.path, end));
        for member in zip.members.iter().filter(is_unread) {
            first.warnings.add(UNREAD_MEMBER, member.path.display());
        }
    }
    Ok(layers)
}

fn format_of(zip: &Zip, member: &Member) -> Option<Format> {
    match member.path.extension()?.to_ascii_lowercase().to_str()? {
        "shp" => Some(Format::Shapefile),
        "geojson" | "geojsonl" | "geojsons" => Some(Format::GeoJson),
        "json" => {
            Format::is_geojson(&zip.head(member, HEAD_BYTES).ok()?).then_some(Format::GeoJson)
        }
        "gpx" => Some(Format::Gpx),
        _ => None,
    }
}

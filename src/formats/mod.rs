//! Files become plain features, one module a format.

pub(crate) mod archive;
mod companion;
pub(crate) mod crs;
#[cfg(test)]
pub(crate) mod damage;
pub(crate) mod file_name;
pub(crate) mod fonts;
pub(crate) mod format;
pub(crate) mod geojson;
pub(crate) mod gpx;
mod jpeg;
mod json;
pub(crate) mod layer;
pub(crate) mod model;
pub(crate) mod osm;
pub(crate) mod raster;
pub(crate) mod shapefile;
pub(crate) mod source;
pub(crate) mod text;
pub(crate) mod unpacking;
pub(crate) mod warning;
mod xml_text;
pub(crate) mod zip;

/// Whether the file's name ends in `.extension`, in any letter case.
pub(crate) fn has_extension(path: &std::path::Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

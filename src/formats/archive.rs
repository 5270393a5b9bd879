//! Zip archives of GIS files, as data portals hand them out.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use zip::ZipArchive;

use super::crs::Crs;
use super::format::Format;
use super::layer::{Layer, read_whole};
use super::source::Source;
use super::{geojson, gpx, shapefile, unpacking};
use crate::error::{Error, Result};

struct Archive<'a> {
    path: &'a Path,
    zip: ZipArchive<BufReader<File>>,
    /// In the archive's order.
    names: Vec<String>,
    file_bytes: u64,
    /// Of the members that have been read.
    unpacked_bytes: u64,
}

pub(super) fn has_layers(path: &Path) -> Result<bool> {
    Ok(!Archive::open(path)?.layers().is_empty())
}

/// Every shapefile, GeoJSON and GPX file in the archive, in the order of their names.
pub(crate) fn read(path: &Path, crs: Option<&Crs>) -> Result<Vec<Layer>> {
    let mut archive = Archive::open(path)?;
    let mut layers = Vec::new();
    for (name, format) in archive.layers() {
        let member = path.join(name.trim_start_matches('/'));
        let bytes = archive.bytes(&name)?.unwrap_or_default();
        layers.push(match format {
            Format::GeoJson => geojson::read(&member, &bytes[..], crs)?,
            Format::Gpx => gpx::read(&member, Source::new(&member, &bytes[..])?)?,
            _ => {
                let stem = &name[..name.len() - "shp".len()];
                let part = |extension: &str| archive.bytes(&format!("{stem}{extension}"));
                shapefile::from_parts(&member, &bytes, part, crs)?
            }
        });
    }
    Ok(layers)
}

impl<'a> Archive<'a> {
    fn open(path: &'a Path) -> Result<Self> {
        // The list of members is at the end, and opening a pipe again could wait for ever.
        if !path.is_file() {
            return Err(Error::in_file(path, "a zip archive must be a file; save it first"));
        }
        let file = File::open(path).map_err(|cause| Error::in_file(path, cause))?;
        let file_bytes = file.metadata().map_err(|cause| Error::in_file(path, cause))?.len();
        let zip = ZipArchive::new(BufReader::new(file)).map_err(|cause| {
            Error::in_file(path, format!("the zip archive is cut short or damaged ({cause})"))
        })?;
        let names = zip.file_names().map(|name| name.unwrap_or_default().into_owned()).collect();
        Ok(Self { path, zip, names, file_bytes, unpacked_bytes: 0 })
    }

    fn layers(&self) -> Vec<(String, Format)> {
        let with_format = |name: &String| {
            // macOS stores each file's metadata under its name with `._` in front.
            let is_hidden = name.rsplit(['/', '\\']).next()?.starts_with('.');
            let format = match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
                "shp" => Format::Shapefile,
                "geojson" | "geojsonl" | "geojsons" => Format::GeoJson,
                "gpx" => Format::Gpx,
                _ => return None,
            };
            (!is_hidden).then(|| (name.clone(), format))
        };
        let mut layers: Vec<_> = self.names.iter().filter_map(with_format).collect();
        layers.sort_by(|a, b| a.0.cmp(&b.0));
        layers
    }

    /// The member of this name, or else of this name in other letter case.
    fn bytes(&mut self, name: &str) -> Result<Option<Vec<u8>>> {
        let exact = self.names.iter().position(|it| it == name);
        let index =
            exact.or_else(|| self.names.iter().position(|it| it.eq_ignore_ascii_case(name)));
        let Some(index) = index else { return Ok(None) };
        let path = self.path.join(name.trim_start_matches('/'));
        let member = self
            .zip
            .by_index(index)
            .map_err(|cause| Error::in_file(&path, format!("{cause}; unpack the archive first")))?;
        let stated_bytes = member.size();
        self.unpacked_bytes = self.unpacked_bytes.saturating_add(stated_bytes);
        unpacking::check(self.file_bytes, self.unpacked_bytes)
            .map_err(|cause| Error::in_file(self.path, cause))?;
        // One byte more is asked for, to reach the checksum and to notice a longer stream.
        let bytes = read_whole(&path, member.take(stated_bytes + 1))?;
        if bytes.len() as u64 > stated_bytes {
            return Err(Error::in_file(
                &path,
                "it is longer than the archive says, and so damaged",
            ));
        }
        Ok(Some(bytes))
    }
}

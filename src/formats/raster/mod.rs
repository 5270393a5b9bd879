//! Elevation and imagery, as grids of samples with a place on the Earth.

mod archive;
mod ascii_grid;
mod bands;
mod colors;
mod geotiff;
mod hgt;
mod picture;
mod placement;
mod sidecars;
mod size;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use glam::UVec2;

pub(crate) use self::colors::Rendition;
pub(crate) use self::placement::Placement;
use self::sidecars::Sidecars;
use super::crs::Crs;
use super::source::Source;
use crate::error::{Error, Result};

/// One file's grid. Rows are in the order of the file.
#[derive(Clone, Debug)]
pub(crate) struct Raster<T> {
    pub path: PathBuf,
    pub size: UVec2,
    pub placement: Placement,
    pub samples: Vec<T>,
}

/// What the files read so far hold.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rasters {
    /// Metres, and NaN at voids.
    pub elevation: Vec<Raster<f32>>,
    /// sRGB with straight alpha.
    pub imagery: Vec<Raster<[u8; 4]>>,
}

/// What the scene says about reading rasters.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    /// For files that name none.
    pub crs: Option<Crs>,
    pub rendition: Rendition,
}

/// A file on disk or in an archive.
struct File<'a> {
    path: &'a Path,
    bytes: &'a [u8],
    sidecars: Sidecars<'a>,
    settings: &'a Settings,
}

impl File<'_> {
    fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::in_file(self.path, cause)
    }
}

type Reader = fn(&File, &mut Rasters) -> Result<()>;

fn reader_for(path: &Path, head: &[u8]) -> Option<Reader> {
    match head {
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some(geotiff::read),
        _ if ascii_grid::starts(head) => Some(ascii_grid::read),
        // Before pictures: a tile that starts at -40 m starts as a JPEG file does.
        _ if hgt::is_named(path) => Some(hgt::read),
        _ if picture::starts(head) => Some(picture::read),
        _ => None,
    }
}

/// Whether a file that starts with `head`, and is no archive, is a raster.
pub(crate) fn is_raster(path: &Path, head: &[u8]) -> bool {
    reader_for(path, head).is_some()
}

impl Rasters {
    pub fn is_empty(&self) -> bool {
        self.elevation.is_empty() && self.imagery.is_empty()
    }

    /// Adds the rasters, if there are any, of a zip archive that has vector data.
    pub fn read_beside_layers(&mut self, path: &Path, settings: &Settings) -> Result<()> {
        archive::read(path, settings, self).map(drop)
    }

    /// Adds a raster, or every raster in a zip archive.
    pub fn read(&mut self, path: &Path, source: Source, settings: &Settings) -> Result<()> {
        puffin::profile_function!();
        if source.head().starts_with(b"PK\x03\x04") {
            let cause = "this zip archive holds no shapefile, GeoJSON, GPX, elevation or placed image; unpack it first";
            let count = archive::read(path, settings, self)?;
            return if count == 0 { Err(Error::in_file(path, cause)) } else { Ok(()) };
        }
        let read = reader_for(path, source.head()).ok_or_else(|| {
            Error::in_file(path, "expected SRTM, TIFF, PNG, JPEG or an ESRI ASCII grid")
        })?;
        let stored_bytes = path.metadata().map_or(0, |metadata| metadata.len());
        let bytes = size::read_up_to(path, source, stored_bytes, size::most_file_bytes(path))?;
        read(&File { path, bytes: &bytes, sidecars: Sidecars::OnDisk(path), settings }, self)
    }

    /// The memory that the samples take.
    fn bytes(&self) -> u64 {
        let heights = self.elevation.iter().map(|raster| size_of_val(&*raster.samples));
        let colors = self.imagery.iter().map(|raster| size_of_val(&*raster.samples));
        heights.chain(colors).sum::<usize>() as u64
    }
}

/// A stored height, or NaN for the marks that files use for a void without saying so.
fn height_or_void(stored: f32) -> f32 {
    if stored == -9999.0 || stored.abs() > 32_000.0 { f32::NAN } else { stored }
}

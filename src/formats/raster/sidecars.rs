//! The small files beside a raster that place it: world files, `.prj` and `.aux.xml`.

use std::path::{Path, PathBuf};

use glam::DAffine2;

use super::archive;
use crate::error::{Error, Result};
use crate::formats::companion::{self, MOST_SIDECAR_BYTES};
use crate::formats::crs::Crs;
use crate::formats::file_name::{Listing, folded};
use crate::formats::text::{lenient, number};
use crate::formats::warning::excerpt;
use crate::formats::zip::Zip;

/// The neighbours of the raster at a path.
#[derive(Clone, Copy)]
pub(super) enum Sidecars<'a> {
    OnDisk(&'a Path),
    InArchive(&'a Path, &'a Zip),
}

impl Sidecars<'_> {
    /// The six numbers of a world file, which place the middle of each pixel.
    pub fn world_file(self, endings: &[&str]) -> Result<Option<DAffine2>> {
        let Some((path, text)) = self.find(endings)? else { return Ok(None) };
        let mut numbers = Vec::new();
        for (text, line) in text.lines().zip(1..) {
            for word in text.split_whitespace() {
                numbers.push(number(word).ok_or_else(|| {
                    Error::at_line(&path, line, format!("`{}` is not a number", excerpt(word)))
                })?);
            }
        }
        let columns = numbers[..].try_into().map_err(|_| {
            let cause = format!("a world file has 6 numbers, but this has {}", numbers.len());
            Error::in_file(&path, cause)
        })?;
        Ok(Some(DAffine2::from_cols_array(columns)))
    }

    pub fn crs(self) -> Result<Option<Crs>> {
        let in_xml = |(path, xml): (PathBuf, String)| {
            let (wkt, _) = xml.split_once("<SRS")?.1.split_once('>')?.1.split_once("</SRS>")?;
            Some((path, quick_xml::escape::unescape(wkt).ok()?.into_owned()))
        };
        let found = match self.find(&["prj"])? {
            None => self.find(&["aux.xml"])?.and_then(in_xml),
            prj => prj,
        };
        let parse = |(path, text): (PathBuf, String)| {
            Crs::parse(&text).map_err(|cause| {
                Error::in_file(&path, format!("{cause}; name the system with `--crs`"))
            })
        };
        found.filter(|(_, text)| !text.trim().is_empty()).map(parse).transpose()
    }

    /// The text of the first neighbour that has one of `endings` in place of the raster's own,
    /// or after it, however its name is spelt.
    fn find(self, endings: &[&str]) -> Result<Option<(PathBuf, String)>> {
        let (Self::OnDisk(raster) | Self::InArchive(raster, _)) = self;
        let name = folded(raster.file_name().unwrap_or_default());
        let name = name.trim_end_matches(".gz").trim_end_matches(".bz2");
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        let mut wanted =
            endings.iter().flat_map(|end| [stem, name].map(|it| format!("{it}.{end}")));
        let found = match self {
            Self::OnDisk(_) => {
                let listing = Listing::of(raster.parent().unwrap_or(raster));
                wanted.find_map(|name| neighbour(raster, &listing, &name)).map(|path| {
                    let bytes = companion::read(&path, MOST_SIDECAR_BYTES);
                    (path.clone(), bytes.map_err(|cause| Error::in_file(&path, cause)))
                })
            }
            Self::InArchive(_, zip) => {
                wanted.find_map(|name| zip.find(&raster.with_file_name(name))).map(|member| {
                    (member.path.clone(), archive::bytes(zip, member, MOST_SIDECAR_BYTES))
                })
            }
        };
        found.map(|(path, bytes)| Ok((path, lenient(&bytes?)))).transpose()
    }
}

/// Of `A.prj` and `a.prj`, the one that is spelt as the raster is.
fn neighbour(raster: &Path, listing: &Listing, name: &str) -> Option<PathBuf> {
    let stem = raster.file_stem().unwrap_or_default().as_encoded_bytes();
    let found = listing.alike(name).iter().max_by_key(|it| it.as_encoded_bytes().starts_with(stem));
    found.map(|name| raster.with_file_name(name))
}

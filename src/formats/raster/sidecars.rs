//! The small files beside a raster that place it: world files, `.prj` and `.aux.xml`.

use std::fs;
use std::path::{Path, PathBuf};

use glam::DAffine2;

use crate::error::{Error, Result};
use crate::formats::crs::Crs;
use crate::formats::text;
use crate::formats::warning::excerpt;

/// The neighbours of the raster at a path.
#[derive(Clone, Copy)]
pub(super) enum Sidecars<'a> {
    OnDisk(&'a Path),
    /// With the archive's small files.
    InArchive(&'a Path, &'a [(PathBuf, Vec<u8>)]),
}

impl Sidecars<'_> {
    /// The six numbers of a world file, which place the middle of each pixel.
    pub fn world_file(self, endings: &[&str]) -> Result<Option<DAffine2>> {
        let Some((path, text)) = self.find(endings)? else { return Ok(None) };
        let mut numbers = Vec::new();
        for (text, line) in text.trim_end_matches(['\x1a', '\0', '\n']).lines().zip(1..) {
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
    /// or after it, in any letter case.
    fn find(self, endings: &[&str]) -> Result<Option<(PathBuf, String)>> {
        let (Self::OnDisk(raster) | Self::InArchive(raster, _)) = self;
        let lowercase = |path: &Path| Some(path.file_name()?.to_string_lossy().to_lowercase());
        let name = lowercase(raster).unwrap_or_default();
        let name = name.trim_end_matches(".gz").trim_end_matches(".bz2");
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        let neighbours: Vec<PathBuf> = match self {
            Self::OnDisk(_) => {
                let folder = raster.parent().filter(|it| !it.as_os_str().is_empty());
                let entries = fs::read_dir(folder.unwrap_or(Path::new("."))).into_iter().flatten();
                entries.flatten().map(|entry| raster.with_file_name(entry.file_name())).collect()
            }
            Self::InArchive(_, files) => {
                let paths = files.iter().map(|(path, _)| path.clone());
                paths.filter(|path| path.parent() == raster.parent()).collect()
            }
        };
        let mut wanted =
            endings.iter().flat_map(|end| [stem, name].map(|it| format!("{it}.{end}")));
        let Some(path) = wanted.find_map(|wanted| {
            neighbours.iter().find(|path| lowercase(path).is_some_and(|name| name == wanted))
        }) else {
            return Ok(None);
        };
        let bytes = match self {
            Self::OnDisk(_) => fs::read(path).map_err(|cause| Error::in_file(path, cause))?,
            Self::InArchive(_, files) => {
                files.iter().find(|(it, _)| it == path).map(|it| it.1.clone()).unwrap_or_default()
            }
        };
        Ok(Some((path.clone(), text::decode(path, &bytes)?)))
    }
}

/// A number, also with the decimal comma that ArcGIS writes in some locales.
pub(super) fn number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| word.replacen(',', ".", 1).parse().ok())
}

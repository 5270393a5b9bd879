//! ESRI shapefiles: shapes in a `.shp`, with an index, attributes and more in files beside it.

mod code_page;
#[cfg(test)]
pub(crate) mod sample;
mod shapes;
mod table;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

pub(super) use self::shapes::is_shapefile;
use self::table::Table;
use super::crs::{ASSUMED_CRS, Crs};
use super::file_name::Listing;
use super::layer::{Feature, Layer};
use super::source::read_whole;
use super::text::marked_encoding;
use super::warning::Flaw;
use crate::error::{Error, Result};

/// The parts that are read, and then those that GIS programs leave beside them.
const EXTENSIONS: [&str; 11] =
    ["shp", "shx", "dbf", "prj", "cpg", "sbn", "sbx", "qix", "qpj", "qmd", "fix"];

const NO_TABLE: Flaw = Flaw {
    kind: "missing-dbf",
    meaning: "shapefiles without their .dbf have no classes, names or heights",
};
const BAD_TEXT: Flaw = Flaw {
    kind: "bad-code-page",
    meaning: "the code page of a .dbf is unknown or wrong, so that of its text was guessed",
};

/// The `.shp` that `path` is a part of, or else `path`. So `roads.*` names one shapefile.
pub(crate) fn main_file(path: &Path) -> Result<PathBuf> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let is_any = |extensions: &[&str]| extensions.iter().any(|it| extension == *it);
    let main = match () {
        () if !path.is_file() => None,
        () if is_any(&EXTENSIONS[1..]) => beside(path, "shp"),
        // ArcGIS keeps its notes in `roads.shp.xml`.
        () if is_any(&["xml"]) => beside(&path.with_extension(""), "shp")
            .filter(|shp| shp.file_name() == path.file_stem()),
        () => None,
    };
    if main.is_none() && path.is_file() && is_any(&["shx", "dbf"]) {
        let cause = "this is a part of a shapefile, and the .shp with its shapes is not beside it";
        return Err(Error::in_file(path, cause));
    }
    Ok(main.unwrap_or_else(|| path.to_owned()))
}

/// Every file of the shapefile that `path` is a part of; none if it is part of none.
pub(crate) fn parts(path: &Path) -> Vec<PathBuf> {
    let parts: Vec<_> = EXTENSIONS.iter().filter_map(|it| beside(path, it)).collect();
    if parts.iter().any(|part| part.file_name() == path.file_name()) { parts } else { Vec::new() }
}

/// `shp` has the bytes of `path`. `given` is the system to use if there is no `.prj`.
pub(crate) fn read(path: &Path, shp: impl Read, given: Option<&Crs>) -> Result<Layer> {
    let part = |extension: &str| {
        let Some(path) = beside(path, extension) else { return Ok(None) };
        let file = File::open(&path).map_err(|cause| Error::in_file(&path, cause))?;
        read_whole(&path, file).map(Some)
    };
    from_parts(path, &read_whole(path, shp)?, part, given)
}

/// `part` gives the file with another extension, if there is one.
pub(super) fn from_parts(
    path: &Path,
    shp: &[u8],
    mut part: impl FnMut(&str) -> Result<Option<Vec<u8>>>,
    given: Option<&Crs>,
) -> Result<Layer> {
    puffin::profile_function!();
    let mut layer = Layer::new(path);
    let crs = match part("prj")?.and_then(plain_text) {
        Some(text) => {
            Some(Crs::named_in(&path.with_extension("prj"), &text, given, &mut layer.warnings)?)
        }
        None => given.cloned(),
    };
    if crs.is_none() {
        layer.warnings.add(ASSUMED_CRS, format_args!("WGS84 for {}, with no .prj", path.display()));
    }
    let records = shapes::records(shp, part("shx")?.as_deref());
    let records = records.map_err(|cause| Error::in_file(path, cause))?;

    let (dbf_path, dbf) = (path.with_extension("dbf"), part("dbf")?);
    let code_page = part("cpg")?.and_then(plain_text);
    let table = dbf.as_ref().map(|dbf| Table::new(dbf, code_page.as_deref(), records.len()));
    let table = table.transpose().map_err(|cause| Error::in_file(&dbf_path, cause))?;
    match &table {
        None => layer.warnings.add(NO_TABLE, path.display()),
        Some(table) if table.is_code_page_doubtful => {
            layer.warnings.add(BAD_TEXT, dbf_path.display())
        }
        Some(_) => {}
    }

    let features = records.par_iter().enumerate().filter_map(|(index, record)| {
        let attributes = table.as_ref().map_or(Some(<_>::default()), |table| table.row(index))?;
        Some((index + 1, attributes, shapes::geometry(record)))
    });
    for (number, attributes, geometry) in features.collect::<Vec<_>>() {
        match geometry {
            Ok(geometry) => layer.push(Feature { number, attributes, geometry }),
            Err(cause) => layer.skip(number, cause),
        }
    }
    layer.placed(crs.as_ref())
}

/// The file with another extension, in whatever letter case it has.
fn beside(path: &Path, extension: &str) -> Option<PathBuf> {
    let exact = path.with_extension(extension);
    if exact.is_file() {
        return Some(exact);
    }
    let listing = Listing::of(path.parent()?);
    listing.alike(exact.file_name()?).first().map(|name| path.with_file_name(name))
}

/// The text of a `.prj` or `.cpg`, unless it is blank. Only ASCII matters in them.
fn plain_text(bytes: Vec<u8>) -> Option<String> {
    let (encoding, mark) = marked_encoding(&bytes).unwrap_or((encoding_rs::UTF_8, 0));
    let (text, _) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = text.trim_matches(|c: char| c.is_whitespace() || c.is_control());
    (!text.is_empty()).then(|| text.to_owned())
}

//! OpenStreetMap files, PBF or XML, as one plain [`Document`].

mod document;
mod extract;
mod length;
mod merge;
mod pbf;
mod tags;
#[cfg(test)]
mod tests;
mod xml;

use std::path::Path;

pub(crate) use document::{Document, Member, MemberKind, Position, Relation, Way};
pub(crate) use extract::{Input, extract};
pub(crate) use length::length_m;
pub(crate) use merge::merge;
pub(super) use pbf::is_pbf;
pub(crate) use tags::{Tags, largest_number};

use super::source::Source;
use crate::error::Result;

/// The line that the data's licence asks for on every picture.
pub(crate) const CREDIT: &str = "© OpenStreetMap contributors";

#[cfg(test)]
pub(crate) fn read(path: &Path) -> Result<Document> {
    read_source(path, Source::open(path)?)
}

/// Reads PBF or XML, which is told by the content.
pub(crate) fn read_source(path: &Path, source: Source) -> Result<Document> {
    puffin::profile_function!();
    let mut document = Document::default();
    let append = |part| document.append(part);
    if is_pbf(source.head()) {
        pbf::scan(path, source, |_| true, append)?;
    } else {
        xml::scan(path, source, append)?;
    }
    document.settle();
    Ok(document)
}

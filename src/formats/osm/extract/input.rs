//! An OpenStreetMap file that can be gone through several times, a part at a time.

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::formats::osm::document::Kinds;
use crate::formats::osm::{Document, is_pbf, pbf, read_source, xml};
use crate::formats::source::Source;

pub(crate) struct Input(Store);

enum Store {
    Xml(PathBuf),
    /// With what each block holds, once that is known, so that later passes unpack fewer.
    Pbf(PathBuf, Vec<Kinds>),
    /// A pipe can be read only once.
    Held(Document),
}

impl Input {
    /// `source` is the file at `path`, opened.
    pub fn new(path: &Path, source: Source) -> Result<Self> {
        Ok(Self(match () {
            () if !path.is_file() => Store::Held(read_source(path, source)?),
            () if is_pbf(source.head()) => Store::Pbf(path.to_owned(), Vec::new()),
            () => Store::Xml(path.to_owned()),
        }))
    }

    /// Visits at least the parts with any of `kinds`, in the file's order. They are not settled.
    pub(super) fn scan(&mut self, kinds: Kinds, mut visit: impl FnMut(&Document)) -> Result<()> {
        match &mut self.0 {
            Store::Held(document) => visit(document),
            Store::Xml(path) => xml::scan(path, Source::open(path)?, |part| visit(&part))?,
            Store::Pbf(path, blocks) if blocks.is_empty() => {
                let note = |part: Document| {
                    blocks.push(part.kinds());
                    visit(&part);
                };
                pbf::scan(path, Source::open(path)?, |_| true, note)?;
            }
            Store::Pbf(path, blocks) => {
                let is_wanted =
                    |block: usize| blocks.get(block).is_none_or(|it: &Kinds| it.intersects(kinds));
                pbf::scan(path, Source::open(path)?, is_wanted, |part| visit(&part))?;
            }
        }
        Ok(())
    }
}

//! OpenStreetMap files, PBF or XML, as one plain [`Document`].

mod document;
mod length;
mod merge;
mod pbf;
mod tags;
#[cfg(test)]
mod tests;
mod xml;

use std::path::Path;

pub(crate) use document::{Document, Member, MemberKind, Position, Relation, Way};
pub(crate) use length::length_m;
pub(crate) use merge::merge;
pub(crate) use tags::{Tags, largest_number};

use super::source::Source;
use super::text::marked_encoding;
use super::warning::excerpt;
use crate::error::{Error, Result};

/// The line that the data's licence asks for on every picture.
pub(crate) const CREDIT: &str = "© OpenStreetMap contributors";

/// Reads a file, whose format is told by its content.
pub(crate) fn read(path: &Path) -> Result<Document> {
    read_source(path, Source::open(path)?)
}

fn read_source(path: &Path, source: Source) -> Result<Document> {
    puffin::profile_function!();
    let mut document = if pbf::is_pbf(source.head()) {
        pbf::read(path, source)?
    } else if let Some(cause) = why_not_xml(source.head()) {
        return Err(Error::in_file(path, cause));
    } else {
        xml::read(path, source)?
    };
    document.settle();
    Ok(document)
}

/// Says what a file is instead, unless it starts as XML does.
fn why_not_xml(head: &[u8]) -> Option<String> {
    const EXPECTED: &str = "expected OpenStreetMap PBF or XML";
    let (encoding, mark) = marked_encoding(head).unwrap_or((encoding_rs::UTF_8, 0));
    let (text, _) = encoding.decode_without_bom_handling(&head[mark..]);
    let text = text.trim_start();
    let lowercase = text.to_ascii_lowercase();
    let before_data = lowercase.split("<osm").next().unwrap_or_default();
    let is_page = ["<html", "<!doctype html", "<body"].iter().any(|tag| before_data.contains(tag));
    Some(match head {
        [b'P', b'K', 3, 4, ..] => "this is a zip archive; unpack it first".into(),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => "this is an xz file; unpack it first".into(),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "this is a zstd file; unpack it first".into(),
        [0xff, 0xe0, 4, b'o', b'5', ..] => "this is o5m; convert it with `osmium cat`".into(),
        _ if text.is_empty() => "the file is empty".into(),
        _ if is_page => format!("this is a web page, not map data; it says: {}", page_text(text)),
        _ if text.starts_with('<') => return None,
        _ if text.contains('\0') => format!("{EXPECTED}, but found other binary data"),
        _ => {
            let start: String = text.chars().take(100).collect();
            format!("{EXPECTED}, but the file starts with: {}", excerpt(&start))
        }
    })
}

/// The words of an HTML page, which need not be well formed.
fn page_text(page: &str) -> String {
    let is_code = |tag: &str| {
        let tag = tag.to_ascii_lowercase();
        tag.starts_with("style") || tag.starts_with("script")
    };
    let pieces = page.split('<').filter_map(|piece| piece.split_once('>'));
    let words: Vec<_> = pieces.filter(|(tag, _)| !is_code(tag)).map(|(_, text)| text).collect();
    let text = words.join(" ");
    excerpt(&quick_xml::escape::unescape(&text).unwrap_or(text.as_str().into()))
}

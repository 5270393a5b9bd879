//! Tells a file's format by its content.

use std::fmt;
use std::path::Path;

use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};

use super::text::{self, refuse_utf32};
use super::warning::excerpt;
use super::{archive, model, osm, raster, shapefile};
use crate::error::{Error, Result};

const EXPECTED: &str = "expected OpenStreetMap PBF or XML, a shapefile, GeoJSON, GPX, a raster, \
                        CityJSON, CityGML, glTF or OBJ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Osm,
    Shapefile,
    GeoJson,
    Gpx,
    /// A zip archive with shapefiles, GeoJSON or GPX in it.
    ZippedLayers,
    /// Elevation or imagery, or any other zip archive.
    Raster,
    /// Also its sequence of one feature a line.
    CityJson,
    CityGml,
    /// As JSON or as GLB.
    Gltf,
    Obj,
}

impl Format {
    /// Whether [`super::model::read`] reads it.
    pub fn is_model(self) -> bool {
        matches!(self, Self::CityJson | Self::CityGml | Self::Gltf | Self::Obj)
    }

    /// `head` is the start of the file at `path`. The error says what the file is instead.
    pub fn of(path: &Path, head: &[u8]) -> Result<Self> {
        let cause = match head {
            _ if osm::is_pbf(head) => return Ok(Self::Osm),
            _ if shapefile::is_shapefile(head) => return Ok(Self::Shapefile),
            [b'g', b'l', b'T', b'F', ..] => return Ok(Self::Gltf),
            [b'P', b'K', 3, 4, ..] if archive::has_layers(path)? => return Ok(Self::ZippedLayers),
            [b'P', b'K', 3, 4, ..] => return Ok(Self::Raster),
            _ if raster::is_raster(path, head) => return Ok(Self::Raster),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => "this is an xz file; unpack it first",
            [0x28, 0xb5, 0x2f, 0xfd, ..] => "this is a zstd file; unpack it first",
            [0xff, 0xe0, 4, b'o', b'5', ..] => "this is o5m; convert it with `osmium cat`",
            _ if head.starts_with(b"SQLite format 3") => {
                "this is a GeoPackage or another database; convert it with `ogr2ogr`"
            }
            _ => {
                refuse_utf32(path, head)?;
                return Self::of_text(path, head).map_err(|cause| Error::in_file(path, cause));
            }
        };
        Err(Error::in_file(path, cause))
    }

    fn of_text(path: &Path, head: &[u8]) -> std::result::Result<Self, String> {
        let text = text::start(head);
        let text = text.trim_start();
        let lowercase = text.to_ascii_lowercase();
        let before_data = lowercase.split("<osm").next().unwrap_or_default();
        let is_page =
            ["<html", "<!doctype html", "<body"].iter().any(|tag| before_data.contains(tag));
        let is_list_of_objects = |rest: &str| rest.trim_start().starts_with('{');
        Err(match root_element(text) {
            Some("gpx") => return Ok(Self::Gpx),
            Some("CityModel") => return Ok(Self::CityGml),
            Some("FeatureCollection") if lowercase.contains("opengis.net/citygml") => {
                return Ok(Self::CityGml);
            }
            _ if text.starts_with(['{', '\u{1e}']) => return Ok(Self::of_json(text)),
            _ if text.strip_prefix('[').is_some_and(is_list_of_objects) => {
                return Ok(Self::GeoJson);
            }
            _ if text.is_empty() => "the file is empty".into(),
            _ if model::is_obj(path, text) => return Ok(Self::Obj),
            _ if is_page => {
                format!("this is a web page, not map data; it says: {}", page_text(text))
            }
            Some(root) if !root.starts_with("osm") => {
                format!("{EXPECTED}, but found <{}>", excerpt(root))
            }
            _ if text.starts_with('<') => return Ok(Self::Osm),
            _ if text.contains('\0') => format!("{EXPECTED}, but found other binary data"),
            _ => {
                let start: String = text.chars().take(100).collect();
                format!("{EXPECTED}, but the file starts with: {}", excerpt(&start))
            }
        })
    }

    /// Whether JSON that starts with `head` has features, unlike the metadata that comes with it.
    pub(super) fn is_geojson(head: &[u8]) -> bool {
        let text = text::start(head);
        text.contains("\"Feature") && Self::of_json(text.trim_start()) == Self::GeoJson
    }

    /// Members come in any order, and the first may be longer than `start`.
    fn of_json(start: &str) -> Self {
        let mut keys = Keys::default();
        let mut json = serde_json::Deserializer::from_str(start.trim_start_matches('\u{1e}'));
        // The text breaks off, so this is expected to fail.
        let _ = json.deserialize_map(&mut keys);
        let told_by = |key: &String| match key.as_str() {
            "features" | "geometry" | "coordinates" => Some(Self::GeoJson),
            "CityJSON" | "CityJSONFeature" | "CityObjects" | "vertices" | "appearance"
            | "geometry-templates" => Some(Self::CityJson),
            "asset" | "accessors" | "bufferViews" | "buffers" | "meshes" | "scenes"
            | "extensionsUsed" => Some(Self::Gltf),
            _ => None,
        };
        keys.0.iter().find_map(told_by).unwrap_or(Self::GeoJson)
    }
}

/// The keys of a JSON object as far as it can be read, with the value of `type` in its place.
#[derive(Default)]
struct Keys(Vec<String>);

impl<'de> Visitor<'de> for &mut Keys {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> std::result::Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            if key == "type" {
                self.0.push(map.next_value()?);
            } else {
                self.0.push(key);
                map.next_value::<IgnoredAny>()?;
            }
        }
        Ok(())
    }
}

/// The name of the first element without its prefix, if `text` starts as XML does.
fn root_element(text: &str) -> Option<&str> {
    let tag = text.strip_prefix('<')?;
    let mut rest = tag;
    while rest.starts_with(['?', '!']) {
        let end = if rest.starts_with("!--") { "-->" } else { ">" };
        rest = rest.split_once(end)?.1.split_once('<')?.1;
    }
    let (name, _) = rest.split_once(|c: char| c.is_whitespace() || matches!(c, '>' | '/'))?;
    name.rsplit(':').next()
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

//! The columns of GIS files, as the tags that OpenStreetMap has for the same things.

use std::sync::Arc;

use crate::formats::layer::Layer;
use crate::formats::osm::Tags;

const CLASS_FIELDS: [&str; 5] = ["highway", "railway", "fclass", "type", "class"];
/// The longest name that a `.dbf` column can have.
const MAX_DBF_NAME_CHARS: usize = 10;

/// The columns that may hold a class, the most telling first.
pub(super) fn class_fields(layer: &Layer, class_field: Option<&str>) -> Vec<String> {
    match class_field.and_then(|field| column(layer, field)) {
        Some(field) => vec![field],
        None => CLASS_FIELDS.map(String::from).into(),
    }
}

/// The layer's name for a column, which a shapefile may have cut short.
pub(super) fn column(layer: &Layer, name: &str) -> Option<String> {
    let whole = name.to_lowercase();
    let cut = whole.chars().take(MAX_DBF_NAME_CHARS).collect();
    let has = |name: &String| layer.features.iter().any(|it| it.attributes.get(name).is_some());
    [whole, cut].into_iter().find(has)
}

/// The id that a feature had in OpenStreetMap, as Geofabrik, GDAL, OSMnx and Overpass write it.
pub(super) fn osm_id(attributes: &Tags) -> Option<i64> {
    let number = |text: &str| {
        let first = text.split(';').next()?;
        first.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '/').parse().ok()
    };
    let keys = ["osm_id", "osm_way_id", "osmid", "@id"];
    let typed =
        attributes.get("id").filter(|id| id.starts_with("way/") || id.starts_with("relation/"));
    keys.iter().filter_map(|key| attributes.get(key)).chain(typed).find_map(number)
}

/// The attributes, and after them each under its OpenStreetMap key, so that a column which has
/// that key already comes first.
pub(super) fn as_osm_tags(attributes: &Tags) -> Tags {
    let packed = attributes.get("other_tags").into_iter().flat_map(unpack);
    let own = attributes.iter().chain(packed).filter(|&(key, value)| !is_unset(key, value));
    let own: Vec<_> = own.collect();
    let respelt = own.iter().filter_map(|&(key, value)| Some((osm_key(key)?, value)));
    let tag = |(key, value): (&str, &str)| -> (Arc<str>, Arc<str>) {
        let is_word = matches!(key, "building" | "landuse" | "natural" | "leisure" | "waterway");
        (key.into(), if is_word { value.to_lowercase().into() } else { value.into() })
    };
    own.iter().copied().chain(respelt).map(tag).collect()
}

/// A table has a value in every row, where OpenStreetMap would have no tag.
fn is_unset(key: &str, value: &str) -> bool {
    match osm_key(key).unwrap_or(key) {
        "bridge" | "tunnel" | "area" => ["f", "n"].iter().any(|no| value.eq_ignore_ascii_case(no)),
        "layer" | "height" | "building:levels" => value == "0",
        _ => false,
    }
}

fn osm_key(column: &str) -> Option<&'static str> {
    Some(match column {
        "height_m" | "render_height" | "building_height" | "bldg_height" | "measuredheight"
        | "hgt" => "height",
        "levels" | "building_levels" | "building_l" | "building:l" | "floors" | "num_floors"
        | "numfloors" | "storeys" | "stories" => "building:levels",
        "minheight" | "render_min_height" | "base_height" => "min_height",
        "min_level" | "minlevel" | "min_floor" => "building:min_level",
        "roof_shape" | "roofshape" => "roof:shape",
        "roof_height" | "roofheight" => "roof:height",
        "roof_colour" | "roof_color" | "roofcolor" => "roof:colour",
        "building_colour" | "facade_color" | "wallcolor" => "building:colour",
        "land_use" => "landuse",
        "land_cover" => "landcover",
        "is_bridge" => "bridge",
        "is_tunnel" => "tunnel",
        "fullname" => "name",
        "name_en" => "name:en",
        _ => return None,
    })
}

/// GDAL packs the tags that have no column as `"bridge"=>"yes","layer"=>"1"`.
fn unpack(packed: &str) -> impl Iterator<Item = (&str, &str)> {
    packed.trim_matches('"').split("\",\"").filter_map(|pair| pair.split_once("\"=>\""))
}

//! GeoJSON: RFC 7946, the older form with a `crs` member, and one feature a line.

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use glam::DVec2;
use rayon::prelude::*;
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::crs::{ASSUMED_CRS, Crs};
use super::json::{as_plain_json, malformed, scalar, unplaced};
use super::layer::{Feature, Geometry, Layer};
use super::osm::Tags;
use super::source::read_whole;
use super::text;
use super::warning::{REMARK, excerpt};
use crate::error::{Error, Result};

/// Within a feature. A multipolygon needs 6.
const MAX_DEPTH: usize = 64;

const SINGLE_TYPES: [&str; 8] = [
    "feature",
    "point",
    "multipoint",
    "linestring",
    "multilinestring",
    "polygon",
    "multipolygon",
    "geometrycollection",
];

/// An object at the top of the file. Its features stay text, to be read one by one in parallel.
#[derive(Deserialize)]
struct Outermost<'a> {
    #[serde(rename = "type")]
    kind: Option<String>,
    crs: Option<Value>,
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
    /// Marks the JSON of Overpass and of the OpenStreetMap API.
    #[serde(borrow)]
    elements: Option<&'a RawValue>,
    /// Marks the JSON of ArcGIS.
    #[serde(borrow, rename = "geometryType")]
    geometry_type: Option<&'a RawValue>,
    /// ArcGIS servers say here, or among the `properties`, that they have left features out.
    #[serde(default, rename = "exceededTransferLimit")]
    is_cut_short: Value,
    #[serde(borrow)]
    properties: Option<&'a RawValue>,
}

impl Outermost<'_> {
    fn is_cut_short(&self) -> bool {
        let properties = self.properties.filter(|_| self.features.is_some());
        let properties = properties.and_then(|raw| serde_json::from_str::<Value>(raw.get()).ok());
        self.is_cut_short == true
            || properties.is_some_and(|it| it["exceededTransferLimit"] == true)
    }
}

/// `given` is the system to use if the file names none.
pub(crate) fn read(path: &Path, bytes: impl Read, given: Option<&Crs>) -> Result<Layer> {
    puffin::profile_function!();
    let text = as_plain_json(text::decode(path, &read_whole(path, bytes)?)?);
    let mut layer = Layer::new(path);
    let (features, crs_name) = split(&mut layer, &text)?;
    if let Some(deep) = features.par_iter().find_first(|raw| is_too_deep(raw.get())) {
        let cause = format!("lists and objects are nested more than {MAX_DEPTH} deep");
        return Err(Error::at_line(path, line_of(deep, &text), cause));
    }
    let features: Vec<_> =
        features.par_iter().enumerate().map(|(index, raw)| feature(index + 1, raw)).collect();
    for (feature, number) in features.into_iter().zip(1..) {
        match feature {
            Ok(feature) => layer.push(feature),
            Err(cause) => layer.skip(number, cause),
        }
    }
    let is_degrees = |point: DVec2| point.x.abs() <= 180.0 && point.y.abs() <= 90.0;
    let crs = match (crs_name, given) {
        (Some(name), _) => Some(Crs::named_in(path, &name, given, &mut layer.warnings)?),
        // Standard GeoJSON names no system either, and may be loaded beside files that need one.
        (None, Some(given)) if !given.is_geographic() && layer.points().all(is_degrees) => {
            let example = format!("WGS84 for {}, which is in degrees", path.display());
            layer.warnings.add(ASSUMED_CRS, example);
            None
        }
        (None, _) => given.cloned(),
    };
    layer.placed(crs.as_ref())
}

/// The text of each feature or bare geometry, and the name of the coordinate system.
fn split<'a>(layer: &mut Layer, text: &'a str) -> Result<(Vec<&'a RawValue>, Option<String>)> {
    let path = &layer.path;
    let (mut features, mut crs_name) = (Vec::new(), None);
    for value in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let value = value.map_err(|cause| Error::at_line(path, cause.line(), malformed(&cause)))?;
        for object in serde_json::from_str(value.get()).unwrap_or_else(|_| vec![value]) {
            let refuse = |cause: &str| Error::at_line(path, line_of(object, text), cause);
            let outer: Outermost = serde_json::from_str(object.get())
                .map_err(|cause| refuse(&format!("this is not GeoJSON: {}", unplaced(&cause))))?;
            if outer.is_cut_short() {
                layer.warnings.add(REMARK, format!("exceededTransferLimit in {}", layer.name()));
            }
            let kind = outer.kind.as_deref().map(str::trim);
            match (kind.map(str::to_ascii_lowercase).as_deref(), outer.features) {
                (None, _) if outer.elements.is_some() => {
                    return Err(refuse("this is OpenStreetMap JSON; ask the server for XML"));
                }
                (None, _) if outer.geometry_type.is_some() => {
                    return Err(refuse("this is ArcGIS JSON; ask the server for f=geojson"));
                }
                (Some("featurecollection") | None, Some(members)) => features.extend(members),
                (Some("featurecollection"), None) => {
                    return Err(refuse("the FeatureCollection has no list of `features`"));
                }
                (Some(kind), _) if SINGLE_TYPES.contains(&kind) => features.push(object),
                _ => {
                    let start: String = kind.unwrap_or(object.get()).chars().take(200).collect();
                    let found = excerpt(&start);
                    return Err(refuse(&format!("expected a GeoJSON `type`, but found {found}")));
                }
            }
            match (outer.crs.as_ref().map(name_of_crs), &crs_name) {
                (Some(name), Some(earlier)) if name != *earlier => {
                    return Err(refuse("the `crs` differs from an earlier one in the file"));
                }
                (Some(name), _) => crs_name = Some(name),
                (None, _) => {}
            }
        }
    }
    Ok((features, crs_name))
}

/// The line on which a part of `text` starts.
fn line_of(part: &RawValue, text: &str) -> usize {
    let offset = part.get().as_ptr().addr() - text.as_ptr().addr();
    text[..offset].matches('\n').count() + 1
}

/// `json` is well formed.
fn is_too_deep(json: &str) -> bool {
    let (mut depth, mut is_quoted, mut bytes) = (0, false, json.bytes());
    while let Some(byte) = bytes.next().filter(|_| depth <= MAX_DEPTH) {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' => is_quoted = !is_quoted,
            b'[' | b'{' if !is_quoted => depth += 1,
            b']' | b'}' if !is_quoted => depth -= 1,
            _ => {}
        }
    }
    depth > MAX_DEPTH
}

/// The 2008 specification gives a name or a link, and its drafts a code.
fn name_of_crs(crs: &Value) -> String {
    let members = ["name", "code", "href"].map(|key| &crs["properties"][key]);
    members.into_iter().chain([crs]).find_map(scalar).unwrap_or_else(|| crs.to_string())
}

/// The error is the cause.
fn feature(number: usize, raw: &RawValue) -> std::result::Result<Feature, String> {
    let value: Value = serde_json::from_str(raw.get()).map_err(|cause| unplaced(&cause))?;
    let is_feature = value["type"].as_str().is_some_and(|it| it.eq_ignore_ascii_case("feature"));
    let mut geometry = Geometry::default();
    let bare = (!is_feature).then_some(&value);
    add(&mut geometry, value.get("geometry").or(bare).ok_or("it has no `geometry`")?)?;
    Ok(Feature { number, attributes: attributes(&value), geometry })
}

fn add(geometry: &mut Geometry, value: &Value) -> std::result::Result<(), String> {
    if value.is_null() {
        return Ok(());
    }
    let kind = value["type"].as_str().ok_or("its geometry has no type")?;
    let unreadable = || format!("the coordinates do not make a {kind}");
    let coordinates = &value["coordinates"];
    let line = |value: &Value| list(value, position);
    let lines = |value: &Value| list(value, line);
    match kind.trim().to_ascii_lowercase().as_str() {
        "point" | "multipoint" => geometry.has_points = true,
        "linestring" => geometry.lines.push(line(coordinates).ok_or_else(unreadable)?),
        "multilinestring" => geometry.lines.extend(lines(coordinates).ok_or_else(unreadable)?),
        "polygon" => geometry.polygons.push(lines(coordinates).ok_or_else(unreadable)?),
        "multipolygon" => {
            geometry.polygons.extend(list(coordinates, lines).ok_or_else(unreadable)?)
        }
        "geometrycollection" => {
            let members = value["geometries"].as_array().ok_or("it has no `geometries`")?;
            members.iter().try_for_each(|member| add(geometry, member))?;
        }
        _ => return Err(format!("{kind} is no type of geometry")),
    }
    Ok(())
}

fn list<T>(value: &Value, item: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    value.as_array()?.iter().map(item).collect()
}

/// Exports from spreadsheets put numbers in quotes.
fn position(value: &Value) -> Option<DVec2> {
    let number = |value: &Value| value.as_f64().or_else(|| value.as_str()?.trim().parse().ok());
    Some(DVec2::new(number(&value[0])?, number(&value[1])?))
}

/// Converters from OpenStreetMap may put the tags one level down, and the id one level up.
fn attributes(feature: &Value) -> Tags {
    let properties = &feature["properties"];
    let tables = [&properties["tags"], properties].into_iter().filter_map(Value::as_object);
    let pairs = tables.flatten().map(|(key, value)| (key.as_str(), value));
    let attribute = |(key, value): (&str, &Value)| -> Option<(Arc<str>, Arc<str>)> {
        Some((key.trim().to_lowercase().into(), scalar(value)?.into()))
    };
    pairs.chain([("id", &feature["id"])]).filter_map(attribute).collect()
}

//! The members of CityJSON that are read. The bulky ones stay text until they are needed.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::keywords;

/// A whole file, or one line of a sequence.
#[derive(Deserialize)]
pub(super) struct Document<'a> {
    #[serde(rename = "type", deserialize_with = "keywords::deserialize", default)]
    pub kind: String,
    #[serde(default)]
    pub version: Value,
    pub transform: Option<Transform>,
    #[serde(default)]
    pub metadata: Value,
    #[serde(rename = "CityObjects", borrow)]
    pub objects: BTreeMap<String, &'a RawValue>,
    pub vertices: Vec<[f64; 3]>,
    pub appearance: Option<Appearance>,
    #[serde(rename = "geometry-templates", borrow)]
    pub templates: Option<Templates<'a>>,
}

#[derive(Clone, Copy, Deserialize)]
pub(super) struct Transform {
    pub scale: [f64; 3],
    pub translate: [f64; 3],
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub(super) struct Appearance {
    pub materials: Vec<Value>,
    pub textures: Vec<Value>,
    pub vertices_texture: Vec<[f64; 2]>,
    pub default_theme_material: Option<String>,
    pub default_theme_texture: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Templates<'a> {
    #[serde(borrow)]
    pub templates: Vec<Geometry<'a>>,
    #[serde(rename = "vertices-templates")]
    pub vertices: Vec<[f64; 3]>,
}

#[derive(Deserialize)]
pub(super) struct Object<'a> {
    #[serde(rename = "type", deserialize_with = "keywords::deserialize")]
    pub kind: String,
    #[serde(borrow)]
    pub attributes: Option<&'a RawValue>,
    #[serde(borrow)]
    pub geometry: Option<Vec<Geometry<'a>>>,
    pub children: Option<Vec<String>>,
    pub parents: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Geometry<'a> {
    #[serde(rename = "type", deserialize_with = "keywords::deserialize")]
    pub kind: String,
    /// A number in version 1.0, and a string since.
    #[serde(default)]
    pub lod: Value,
    #[serde(borrow)]
    pub boundaries: Option<&'a RawValue>,
    #[serde(borrow)]
    pub semantics: Option<&'a RawValue>,
    #[serde(borrow)]
    pub material: Option<&'a RawValue>,
    #[serde(borrow)]
    pub texture: Option<&'a RawValue>,
    #[serde(default)]
    pub template: Value,
    /// Row by row.
    pub transformation_matrix: Option<Box<[f64; 16]>>,
}

/// A member that was left as text, or `null` without it.
pub(super) fn parsed(raw: Option<&RawValue>) -> Value {
    raw.and_then(|raw| serde_json::from_str(raw.get()).ok()).unwrap_or_default()
}

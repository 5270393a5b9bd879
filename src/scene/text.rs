//! Options whose values are free text: a column's name, a coordinate system.

use serde_json::Value as Json;

use super::node::{Node, Parsed, Value};
use super::option::{Context, Kind, OptionValue};
use crate::formats::crs::Crs;

impl OptionValue for String {
    const KIND: Kind = Kind::Text;

    fn read(node: &Node, _: &Context) -> Parsed<Self> {
        let text = node.text().map(str::trim).filter(|text| !text.is_empty());
        text.map(Self::from).ok_or_else(|| node.expected("a name"))
    }

    fn to_json(&self) -> Json {
        self.as_str().into()
    }
}

impl OptionValue for Crs {
    const KIND: Kind = Kind::Text;

    fn read(node: &Node, _: &Context) -> Parsed<Self> {
        let crs = match &node.value {
            Value::Integer(code) => Self::parse(&code.to_string()),
            Value::Text(text) | Value::Bare(text) => Self::parse(text),
            _ => return Err(node.expected("a coordinate system, such as EPSG:25832")),
        };
        crs.map_err(|cause| node.fault(cause))
    }

    fn to_json(&self) -> Json {
        self.as_str().into()
    }
}

//! Picking roads by class, by id or by name.

use unicode_normalization::UnicodeNormalization;

use super::node::{Node, Parsed, Value};
use super::option::{Choice, Context, Kind, OptionValue};
use super::spelling;
use crate::road_class::RoadClass;

/// A set of roads.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RoadSelector {
    Class(RoadClass),
    /// An OpenStreetMap way id.
    Way(i64),
    Name(String),
}

impl OptionValue for RoadSelector {
    const KIND: Kind = Kind::RoadSelector;

    fn choices() -> Vec<Choice> {
        RoadClass::ALL.map(|class| Choice { name: class.name(), doc: "" }).into()
    }

    fn read(node: &Node, _: &Context) -> Parsed<Self> {
        if let Value::Integer(id) = node.value {
            return Ok(Self::Way(id));
        }
        let forms = "a road class, a way id or \"name:Some Street\"";
        let text = node.text().ok_or_else(|| node.expected(forms))?.trim();
        if let Some(name) = text.strip_prefix("name:") {
            return match name.trim() {
                "" => Err(node.fault("`name:` needs a road's name after it")),
                name => Ok(Self::Name(name.nfc().collect())),
            };
        }
        let class = RoadClass::ALL.into_iter().find(|class| class.name() == text);
        class.map(Self::Class).or_else(|| text.parse().ok().map(Self::Way)).ok_or_else(|| {
            let unknown = spelling::unknown("class", text, &RoadClass::ALL.map(RoadClass::name));
            node.fault(format!("{unknown}; for a road of that name write \"name:{text}\""))
        })
    }

    fn to_json(&self) -> serde_json::Value {
        match self {
            Self::Class(class) => class.name().into(),
            Self::Way(id) => (*id).into(),
            Self::Name(name) => format!("name:{name}").into(),
        }
    }
}

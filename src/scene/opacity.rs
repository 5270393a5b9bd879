//! One building, and its opacity, as a scene names them.

use std::fmt::{self, Display};

use glam::DVec2;
use serde_json::{Value as Json, json};

use super::node::{Node, Parsed, Value};
use super::option::{Context, Kind, OptionValue};

const KEYS: [&str; 4] = ["way", "relation", "at", "opacity"];
const FORM: &str = "a table with `opacity`, and one of `way`, `relation` and `at`";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BuildingOpacity {
    pub building: BuildingSelector,
    pub opacity: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BuildingSelector {
    Way(i64),
    Relation(i64),
    /// The one that stands at this longitude and latitude.
    At(DVec2),
}

impl OptionValue for BuildingOpacity {
    const KIND: Kind = Kind::BuildingOpacity;

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        let (building, opacity) = BuildingSelector::read_among(node, context, &KEYS, FORM)?;
        let opacity = opacity.ok_or_else(|| node.fault(format!("expected {FORM}")))?;
        match opacity.number().filter(|number| (0.0..=1.0).contains(number)) {
            Some(number) => Ok(Self { building, opacity: number as f32 }),
            None => Err(opacity.expected_unquoted("a number from 0 to 1").under("opacity")),
        }
    }

    fn to_json(&self) -> Json {
        let mut table = self.building.to_json();
        table["opacity"] = self.opacity.to_json();
        table
    }
}

impl OptionValue for BuildingSelector {
    const KIND: Kind = Kind::Building;

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        let form = "a table with one of `way`, `relation` and `at`";
        Ok(Self::read_among(node, context, &KEYS[..3], form)?.0)
    }

    fn to_json(&self) -> Json {
        match self {
            Self::Way(id) => json!({ "way": id }),
            Self::Relation(id) => json!({ "relation": id }),
            Self::At(place) => json!({ "at": place.to_json() }),
        }
    }
}

impl BuildingSelector {
    /// From a table that may have these keys. Also gives its `opacity`.
    fn read_among<'a>(
        node: &'a Node,
        context: &Context,
        keys: &[&str],
        form: &str,
    ) -> Parsed<(Self, Option<&'a Node>)> {
        let Value::Table(entries) = &node.value else { return Err(node.expected(form)) };
        Node::check_keys(entries, keys)?;
        let [way, relation, at, opacity] =
            KEYS.map(|name| entries.iter().find(|(key, _)| key == name).map(|(_, node)| node));
        let id = |node: &Node| match node.value {
            Value::Integer(id) => Ok(id),
            _ => Err(node.expected_unquoted("an OpenStreetMap id")),
        };
        let building = match (way, relation, at) {
            (Some(way), None, None) => Self::Way(id(way)?),
            (None, Some(relation), None) => Self::Relation(id(relation)?),
            (None, None, Some(at)) => {
                Self::At(DVec2::read(at, context).map_err(|fault| fault.under("at"))?)
            }
            _ => return Err(node.fault(format!("expected {form}"))),
        };
        Ok((building, opacity))
    }
}

impl Display for BuildingSelector {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Way(id) => write!(formatter, "way {id}"),
            Self::Relation(id) => write!(formatter, "relation {id}"),
            Self::At(place) => write!(formatter, "at {place}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Scene;

    #[test]
    fn a_wrong_entry_is_named_by_its_cause() {
        for (entry, cause) in [
            ("{ way = 1 }", "with `opacity`"),
            ("{ way = 1, relation = 2, opacity = 0 }", "one of"),
            ("{ way = 1.5, opacity = 0 }", "an OpenStreetMap id"),
            ("{ way = 1, opacity = 40 }", "from 0 to 1"),
            ("{ way = 1, opaciti = 0 }", "did you mean `opacity`"),
        ] {
            let error = Scene::default().set("buildings.opacities", entry).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }
}

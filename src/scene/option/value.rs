//! How the plain types are read and shown.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use glam::{DVec2, Vec2};
use serde_json::{Value as Json, json};

use super::{Choice, Context, Kind, OptionValue};
use crate::formats::file_name;
use crate::scene::node::{BACKSLASH_HINT, Node, Parsed, Value};
use crate::scene::spelling;

/// The place in `names` of the word or integer that `node` holds.
pub(in crate::scene) fn read_choice(node: &Node, names: &[&str]) -> Parsed<usize> {
    let word = match &node.value {
        Value::Integer(number) => number.to_string(),
        Value::Text(text) | Value::Bare(text) => text.trim().to_owned(),
        _ => return Err(node.expected(format!("one of {}", names.join(", ")))),
    };
    let index = names.iter().position(|name| *name == word);
    index.ok_or_else(|| node.fault(spelling::unknown("value", &word, names)))
}

fn read_number(node: &Node, what: &str, range: Option<&RangeInclusive<f64>>) -> Parsed<f64> {
    // Checked as f32 too, so that narrowing never makes an infinity.
    let is_allowed =
        |number: &f64| (*number as f32).is_finite() && range.is_none_or(|r| r.contains(number));
    node.number().filter(is_allowed).ok_or_else(|| match range {
        Some(range) => {
            node.expected_unquoted(format!("{what} from {} to {}", range.start(), range.end()))
        }
        None => node.expected_unquoted(what),
    })
}

fn read_pair(node: &Node, form: &str) -> Parsed<[Node; 2]> {
    node.items().try_into().map_err(|_| node.expected(form))
}

impl OptionValue for bool {
    const KIND: Kind = Kind::Flag;

    fn read(node: &Node, _: &Context) -> Parsed<Self> {
        match node.value {
            Value::Flag(flag) => Ok(flag),
            _ => Err(node.expected_unquoted("true or false")),
        }
    }

    fn to_json(&self) -> Json {
        json!(self)
    }
}

impl OptionValue for u32 {
    const KIND: Kind = Kind::Integer;

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        let range = context.range.clone().unwrap_or(0.0..=Self::MAX.into());
        let number = read_number(node, "a whole number", Some(&range))?;
        if number.fract() == 0.0 {
            Ok(number as Self)
        } else {
            Err(node.expected("a whole number"))
        }
    }

    fn to_json(&self) -> Json {
        json!(self)
    }
}

impl OptionValue for f64 {
    const KIND: Kind = Kind::Number;

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        read_number(node, "a number", context.range.as_ref())
    }

    fn to_json(&self) -> Json {
        json!(self)
    }
}

impl OptionValue for f32 {
    const KIND: Kind = Kind::Number;

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        f64::read(node, context).map(|number| number as Self)
    }

    fn to_json(&self) -> Json {
        // Through its shortest decimal form: widening would report 0.1 as 0.10000000149.
        json!(self.to_string().parse().unwrap_or(f64::from(*self)))
    }
}

impl OptionValue for Vec2 {
    const KIND: Kind = Kind::Pair;

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        let [x, y] = read_pair(node, "[x, y]")?;
        Ok(Self::new(f32::read(&x, context)?, f32::read(&y, context)?))
    }

    fn to_json(&self) -> Json {
        json!([self.x.to_json(), self.y.to_json()])
    }
}

/// In options, a pair of doubles is always a place on the Earth.
impl OptionValue for DVec2 {
    const KIND: Kind = Kind::LonLat;

    fn read(node: &Node, _: &Context) -> Parsed<Self> {
        let [lon, lat] = read_pair(node, "[lon, lat]")?;
        Ok(Self::new(
            read_number(&lon, "[lon, lat] with a longitude", Some(&(-180.0..=180.0)))?,
            read_number(&lat, "[lon, lat] with a latitude", Some(&(-90.0..=90.0)))?,
        ))
    }

    fn to_json(&self) -> Json {
        json!([self.x, self.y])
    }
}

impl OptionValue for PathBuf {
    const KIND: Kind = Kind::Path;

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        let text = node.text().filter(|text| !text.trim().is_empty());
        let text = text.ok_or_else(|| node.expected("a path"))?;
        // "maps\new.osm" is valid TOML, with a line feed in it.
        if text.contains(char::is_control) {
            return Err(node.fault(format!("{text:?} has a control character; {BACKSLASH_HINT}")));
        }
        let Some(folder) = context.folder else { return Ok(text.into()) };
        let text = text.trim().replace('\\', "/");
        let has_drive = matches!(text.as_bytes(), [b'A'..=b'Z' | b'a'..=b'z', b':', b'/', ..]);
        let path = if has_drive { text.into() } else { folder.join(text) };
        file_name::as_on_disk(path).map_err(|cause| node.fault(cause))
    }

    fn to_json(&self) -> Json {
        self.to_string_lossy().into()
    }

    fn files(&self) -> Vec<PathBuf> {
        vec![self.clone()]
    }
}

impl<T: OptionValue> OptionValue for Option<T> {
    const KIND: Kind = T::KIND;
    const IS_LIST: bool = T::IS_LIST;
    const IS_OPTIONAL: bool = true;

    fn choices() -> Vec<Choice> {
        T::choices()
    }

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        match node.text().map(str::trim) {
            Some("auto") => Ok(None),
            Some(word) if strsim::damerau_levenshtein(&word.to_lowercase(), "auto") <= 1 => {
                let misspelt =
                    |_| node.fault(format!("unknown value `{word}`; did you mean `auto`?"));
                T::read(node, context).map(Some).map_err(misspelt)
            }
            _ => T::read(node, context).map(Some),
        }
    }

    fn to_json(&self) -> Json {
        self.as_ref().map_or(Json::Null, T::to_json)
    }

    fn files(&self) -> Vec<PathBuf> {
        self.iter().flat_map(T::files).collect()
    }
}

impl<T: OptionValue> OptionValue for Vec<T> {
    const KIND: Kind = T::KIND;
    const IS_LIST: bool = true;

    fn choices() -> Vec<Choice> {
        T::choices()
    }

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        let items = node.items();
        let is_one_pair = matches!(T::KIND, Kind::Pair | Kind::LonLat)
            && items.first().is_some_and(|item| item.number().is_some());
        if is_one_pair {
            return Ok(vec![T::read(node, context)?]);
        }
        items.iter().map(|item| T::read(item, context)).collect()
    }

    fn to_json(&self) -> Json {
        self.iter().map(T::to_json).collect()
    }

    fn files(&self) -> Vec<PathBuf> {
        self.iter().flat_map(T::files).collect()
    }
}

//! What follows from declaring an option once: parsing, JSON, a declaration, the reference page and
//! the schema.
//!
//! The options themselves are in `scene::groups`.

mod macros;
#[cfg(test)]
mod reference;
pub(crate) mod schema;
mod value;

use std::any::Any;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

pub(super) use macros::{choices, options};
use serde::Serialize;
pub(super) use value::read_choice;

use super::node::{Node, Parsed};

/// An option, described for programs such as a panel of controls.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Declaration {
    pub key: &'static str,
    /// The key of the group that holds it; empty at the top level.
    pub group: &'static str,
    pub doc: &'static str,
    /// Of the value, or of each item of a list.
    pub kind: Kind,
    pub is_list: bool,
    /// Whether `auto` unsets it. An unset value is `null` in JSON.
    pub is_optional: bool,
    /// The least and the greatest number allowed.
    pub range: Option<[f64; 2]>,
    /// Every value of a [`Kind::Choice`]; the built-in names of a style or a selector.
    pub choices: Vec<Choice>,
    pub default: serde_json::Value,
}

impl Declaration {
    /// Its meaning, with each Markdown link reduced to its text.
    pub fn plain_doc(&self) -> String {
        let (mut plain, mut rest) = (String::new(), self.doc);
        while let Some((before, target)) = rest.split_once("](") {
            let (outside, text) = before.rsplit_once('[').unwrap_or((before, ""));
            plain.extend([outside, text]);
            rest = target.split_once(')').map_or("", |(_, after)| after);
        }
        plain + rest
    }
}

/// What sort of value an option takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    Flag,
    Integer,
    Number,
    /// `[x, y]`.
    Pair,
    /// `[lon, lat]` in degrees.
    LonLat,
    Choice,
    Color,
    Path,
    Text,
    /// One of the choices, or a path.
    Style,
    /// One of the choices, a way id or `name:...`.
    RoadSelector,
    /// A table of a course and a colour, or a path.
    Route,
    /// A table that names a building.
    Building,
    /// A table of a building and a number.
    BuildingOpacity,
    /// A table of a pattern and a class.
    ClassRule,
    /// A table of a shape and a radius.
    Region,
}

impl Kind {
    /// Whether there are values between any two, as keyframes need.
    pub fn is_made_of_numbers(self) -> bool {
        matches!(self, Self::Integer | Self::Number | Self::Pair | Self::LonLat | Self::Color)
    }
}

/// A named value of an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Choice {
    pub name: &'static str,
    /// May be empty.
    pub doc: &'static str,
}

/// What reading a value depends on beside its text.
pub(super) struct Context<'a> {
    /// The folder of the file being read; `None` on the command line.
    pub folder: Option<&'a Path>,
    pub range: Option<RangeInclusive<f64>>,
}

/// A type that options can have.
pub(super) trait OptionValue: Clone + Any {
    const KIND: Kind;
    const IS_LIST: bool = false;
    const IS_OPTIONAL: bool = false;

    fn choices() -> Vec<Choice> {
        Vec::new()
    }

    fn read(node: &Node, context: &Context) -> Parsed<Self>;

    fn to_json(&self) -> serde_json::Value;

    /// The files that the value names or was read from.
    fn files(&self) -> Vec<PathBuf> {
        Vec::new()
    }
}

/// What [`options!`] says about a field.
pub(super) struct About {
    pub key: &'static str,
    pub group: &'static str,
    pub doc: &'static str,
    pub range: Option<RangeInclusive<f64>>,
}

/// An option's value with its type erased.
pub(super) trait Slot: Any {
    /// Takes the value of the same option in another scene.
    fn copy(&mut self, other: &dyn Slot);
    fn assign(&mut self, node: &Node, context: &Context) -> Parsed<()>;
    fn json(&self) -> serde_json::Value;
    fn paths(&self) -> Vec<PathBuf>;
    /// Takes the present value for the default.
    fn declare(&self, about: &About) -> Declaration;
}

impl<T: OptionValue> Slot for T {
    fn copy(&mut self, other: &dyn Slot) {
        self.clone_from((other as &dyn Any).downcast_ref().expect("an option has one type"));
    }

    fn assign(&mut self, node: &Node, context: &Context) -> Parsed<()> {
        *self = T::read(node, context)?;
        Ok(())
    }

    fn json(&self) -> serde_json::Value {
        self.to_json()
    }

    fn paths(&self) -> Vec<PathBuf> {
        self.files()
    }

    fn declare(&self, about: &About) -> Declaration {
        Declaration {
            key: about.key,
            group: about.group,
            doc: about.doc,
            kind: T::KIND,
            is_list: T::IS_LIST,
            is_optional: T::IS_OPTIONAL,
            range: about.range.as_ref().map(|range| [*range.start(), *range.end()]),
            choices: T::choices(),
            default: self.to_json(),
        }
    }
}

/// A field of [`options!`]: one option, or a group of them.
pub(super) trait Member {
    fn collect<'a>(&'a self, about: About, slots: &mut Vec<(About, &'a dyn Slot)>);
    fn collect_mut<'a>(&'a mut self, about: About, slots: &mut Vec<(About, &'a mut dyn Slot)>);

    /// Every option inside, in the order of declaration.
    fn slots(&self) -> Vec<(About, &dyn Slot)> {
        let mut slots = Vec::new();
        self.collect(ROOT, &mut slots);
        slots
    }

    fn slots_mut(&mut self) -> Vec<(About, &mut dyn Slot)> {
        let mut slots = Vec::new();
        self.collect_mut(ROOT, &mut slots);
        slots
    }
}

const ROOT: About = About { key: "", group: "", doc: "", range: None };

impl<T: OptionValue> Member for T {
    fn collect<'a>(&'a self, about: About, slots: &mut Vec<(About, &'a dyn Slot)>) {
        slots.push((about, self));
    }

    fn collect_mut<'a>(&'a mut self, about: About, slots: &mut Vec<(About, &'a mut dyn Slot)>) {
        slots.push((about, self));
    }
}

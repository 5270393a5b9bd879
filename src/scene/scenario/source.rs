//! Where a scenario comes from: the binary or a file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Scenario, file};
use crate::error::Result;
use crate::scene::node::{Fault, Node, Parsed};
use crate::scene::option::{Choice, Context, Kind, OptionValue};
use crate::scene::style::{NameOrFile, Origin};

/// The first five are one set of configurations under different metrics.
macro_rules! with_city {
    ($path:literal) => {
        concat!(include_str!($path), include_str!("builtin/city.toml"))
    };
}

const NAMES: [&str; 7] = ["none", "distance", "angle", "region", "route", "map", "blueprint"];
const TEXTS: [&str; 6] = [
    with_city!("builtin/distance.toml"),
    with_city!("builtin/angle.toml"),
    with_city!("builtin/region.toml"),
    with_city!("builtin/route.toml"),
    with_city!("builtin/map.toml"),
    include_str!("builtin/blueprint.toml"),
];

/// A scenario or none. It is cheap to clone and to compare with its clones.
#[derive(Clone, Debug, Default)]
pub(crate) struct ScenarioChoice(Option<Arc<Scenario>>);

impl ScenarioChoice {
    pub fn get(&self) -> Option<&Arc<Scenario>> {
        self.0.as_ref()
    }

    pub fn origin(&self) -> Option<Origin> {
        let scenario = self.get()?;
        match NAMES[1..].iter().position(|name| *name == scenario.name) {
            Some(index) => Some(Origin::BuiltIn(TEXTS[index])),
            None => scenario.files.last().cloned().map(Origin::File),
        }
    }
}

impl PartialEq for ScenarioChoice {
    fn eq(&self, other: &Self) -> bool {
        self.get().map(Arc::as_ptr) == other.get().map(Arc::as_ptr) || self.0 == other.0
    }
}

fn load(name: &str, path: &Path) -> Result<Scenario> {
    let read = file::read(name, &Node::read(path)?, path.parent().unwrap_or(path));
    let mut scenario = read.map_err(|fault| fault.in_file(path))?;
    scenario.files.push(path.to_owned());
    Ok(scenario)
}

impl OptionValue for ScenarioChoice {
    const KIND: Kind = Kind::Style;

    fn choices() -> Vec<Choice> {
        NAMES.map(|name| Choice { name, doc: "" }).into()
    }

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        let scenario = match NameOrFile::read(node, context, "scenario", &NAMES)? {
            NameOrFile::Name(0) => return Ok(Self(None)),
            NameOrFile::Name(index) => {
                file::read(NAMES[index], &Node::parse(TEXTS[index - 1])?, Path::new(""))?
            }
            NameOrFile::File(path) => load(node.text().unwrap_or_default(), &path)
                .map_err(|error| Fault { line: node.line, error })?,
        };
        Ok(Self(Some(Arc::new(scenario))))
    }

    fn to_json(&self) -> serde_json::Value {
        self.get().map_or(NAMES[0], |scenario| &scenario.name).into()
    }

    fn files(&self) -> Vec<PathBuf> {
        self.get().map(|scenario| scenario.files.clone()).unwrap_or_default()
    }
}

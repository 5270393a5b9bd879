//! Where a style comes from: the binary or a file.

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::{Style, file};
use crate::error::{Error, Result};
use crate::scene::node::{Fault, Node, Parsed};
use crate::scene::option::{Choice, Context, Kind, OptionValue};
use crate::scene::{BuildingOptions, BuildingStyle, Palette, Route, spelling};

const PAPER: usize = 0;
const BLUEPRINT: usize = 7;
const TOPOGRAPHIC: usize = 8;
const ASPHALT: usize = 9;
const QUALITATIVE: usize = 10;
const COLORBLIND: usize = 11;
const BUILT_IN: [(&str, &str); 12] = [
    ("paper", include_str!("builtin/paper.toml")),
    ("british", include_str!("builtin/british.toml")),
    ("german", include_str!("builtin/german.toml")),
    ("american", include_str!("builtin/american.toml")),
    ("high-contrast", include_str!("builtin/high-contrast.toml")),
    ("sketch", include_str!("builtin/sketch.toml")),
    ("focus", include_str!("builtin/focus.toml")),
    ("blueprint", include_str!("builtin/blueprint.toml")),
    ("topographic", include_str!("builtin/topographic.toml")),
    ("asphalt", include_str!("builtin/asphalt.toml")),
    ("qualitative", include_str!("builtin/qualitative.toml")),
    ("colorblind", include_str!("builtin/colorblind.toml")),
];

/// A loaded [`Style`] that is cheap to clone and to compare with its clones.
#[derive(Clone, Debug)]
pub(crate) struct RoadStyle {
    loaded: Arc<Loaded>,
    /// An unset style looks like `paper`, but gives way to the one that suits the map.
    is_set: bool,
}

#[derive(Debug, PartialEq)]
struct Loaded {
    name: String,
    files: Vec<PathBuf>,
    style: Style,
}

/// Where the text of a style or a scenario is.
pub(crate) enum Origin {
    BuiltIn(&'static str),
    File(PathBuf),
}

impl RoadStyle {
    pub fn origin(&self) -> Origin {
        let built_in = BUILT_IN.iter().find(|it| it.0 == self.name()).unwrap_or(&BUILT_IN[PAPER]);
        self.loaded.files.first().cloned().map_or(Origin::BuiltIn(built_in.1), Origin::File)
    }

    /// The built-in name, or the path as it was given.
    pub fn name(&self) -> &str {
        &self.loaded.name
    }

    /// This style if it is set, and otherwise the one that suits the buildings and the ground.
    pub(in crate::scene) fn or_suiting(
        &self,
        buildings: &BuildingOptions,
        has_terrain: bool,
    ) -> Self {
        Self::built_in(match buildings.palette() {
            _ if self.is_set => return self.clone(),
            _ if buildings.style == BuildingStyle::Blueprint => BLUEPRINT,
            Palette::Natural => ASPHALT,
            Palette::Qualitative => QUALITATIVE,
            Palette::Colorblind => COLORBLIND,
            _ if has_terrain => TOPOGRAPHIC,
            _ => PAPER,
        })
    }

    /// A style with a class for each of at most nine routes, of which `first` came before.
    pub fn for_routes(&self, routes: &[Route], first: usize) -> Self {
        Self::new(self.name(), Vec::new(), super::routes::style(self, routes, first))
    }

    fn new(name: &str, files: Vec<PathBuf>, style: Style) -> Self {
        Self { loaded: Arc::new(Loaded { name: name.to_owned(), files, style }), is_set: true }
    }

    fn built_in(index: usize) -> Self {
        static LOADED: [OnceLock<RoadStyle>; BUILT_IN.len()] = [const { OnceLock::new() }; _];
        let (name, text) = BUILT_IN[index];
        let load = || {
            let (style, _) = Node::parse(text)
                .and_then(|entries| file::read(&entries, Path::new("")))
                // A test loads every one, so only an edit that was never tested gets here.
                .unwrap_or_else(|fault| panic!("built-in style {}", fault.in_file(name.as_ref())));
            Self::new(name, Vec::new(), style)
        };
        LOADED[index].get_or_init(load).clone()
    }

    fn load(name: &str, path: &Path) -> Result<Self> {
        let entries = Node::read(path)?;
        if entries.is_empty() {
            return Err(Error::in_file(path, "this style is empty, so it would hide every road"));
        }
        let (style, textures) = file::read(&entries, path.parent().unwrap_or(path))
            .map_err(|fault| fault.in_file(path))?;
        let files = [vec![path.to_owned()], textures.files].concat();
        Ok(Self::new(name, files, style))
    }
}

impl Default for RoadStyle {
    fn default() -> Self {
        Self { loaded: Self::built_in(PAPER).loaded, is_set: false }
    }
}

impl Deref for RoadStyle {
    type Target = Style;

    fn deref(&self) -> &Style {
        &self.loaded.style
    }
}

impl PartialEq for RoadStyle {
    fn eq(&self, other: &Self) -> bool {
        self.is_set == other.is_set
            && (Arc::ptr_eq(&self.loaded, &other.loaded) || self.loaded == other.loaded)
    }
}

impl OptionValue for RoadStyle {
    const KIND: Kind = Kind::Style;
    const IS_OPTIONAL: bool = true;

    fn choices() -> Vec<Choice> {
        BUILT_IN.map(|(name, _)| Choice { name, doc: "" }).into()
    }

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        if node.text().map(str::trim) == Some("auto") {
            return Ok(Self::default());
        }
        match NameOrFile::read(node, context, "style", &BUILT_IN.map(|(name, _)| name))? {
            NameOrFile::Name(index) => Ok(Self::built_in(index)),
            NameOrFile::File(path) => Self::load(node.text().unwrap_or_default(), &path)
                .map_err(|error| Fault { line: node.line, error }),
        }
    }

    fn to_json(&self) -> serde_json::Value {
        self.is_set.then(|| self.name()).into()
    }

    fn files(&self) -> Vec<PathBuf> {
        self.loaded.files.clone()
    }
}

/// A value that is a built-in name or else a path.
pub(in crate::scene) enum NameOrFile {
    /// A place in the list of names.
    Name(usize),
    File(PathBuf),
}

impl NameOrFile {
    /// A plain word that is neither built in nor a file counts as a misspelt name.
    pub fn read(node: &Node, context: &Context, what: &str, names: &[&str]) -> Parsed<Self> {
        let expected = || node.expected(format!("a path or one of {}", names.join(", ")));
        let text =
            node.text().map(str::trim).filter(|text| !text.is_empty()).ok_or_else(expected)?;
        if let Some(index) = names.iter().position(|name| *name == text) {
            return Ok(Self::Name(index));
        }
        let path = PathBuf::read(node, context)?;
        if text.contains(['.', '/', '\\']) || path.is_file() {
            return Ok(Self::File(path));
        }
        Err(node.fault(spelling::unknown(what, text, names)))
    }
}

//! Reading a scenario file.

use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use super::configuration::{Configuration, first_gap};
use super::{FeatureType, MOST_STYLES, Preset, Scenario};
use crate::error::Error;
use crate::scene::node::{Fault, Node, Parsed, Value};
use crate::scene::{BuildingStyle, Scene, spelling};

const OPTION_TABLES: [&str; 2] = ["saliency", "landmarks"];
const MOST_CONFIGURATIONS: usize = 32;

/// What a style may set: options, and groups that end in a dot.
const DRAWING_OPTIONS: [&str; 27] = [
    "background",
    "haze",
    "ground.",
    "roads.",
    "labels.",
    "strokes.",
    "textures.",
    "water.",
    "green.",
    "trees.",
    "sun.",
    "shadows.",
    "unsharp.strength",
    "buildings.style",
    "buildings.palette",
    "buildings.tones",
    "buildings.tagged_colors",
    "buildings.cube_colors",
    "buildings.edges",
    "buildings.windows",
    "terrain.relief",
    "terrain.tints",
    "terrain.strokes",
    "terrain.contours",
    "terrain.contour_m",
    "terrain.imagery",
    "terrain.sea",
];

pub(super) fn read(name: &str, entries: &[(String, Node)], folder: &Path) -> Parsed<Scenario> {
    let names: Vec<_> = FeatureType::ALL.iter().map(|it| it.name()).collect();
    let keys = [&OPTION_TABLES[..], &["styles"], &names].concat();
    if let Some((key, node)) = entries.iter().find(|(key, _)| !keys.contains(&key.as_str())) {
        return Err(node.fault(spelling::unknown("table", key, &keys)));
    }
    let find = |name: &str| entries.iter().find(|(key, _)| key == name).map(|(_, node)| node);
    let options = entries.iter().filter(|(key, _)| OPTION_TABLES.contains(&key.as_str()));
    let defaults = Preset::read(&Vec::from_iter(options.cloned()), folder, |_| None)?;

    let mistake = defaults.over(&Scene::default()).saliency.mistake();
    let mistake = mistake.map(|(key, cause)| (line_of(entries, key).unwrap_or(1), cause));

    let mut styles = Styles::read(find("styles"), folder)?;
    let mut own = Vec::new();
    for &feature in FeatureType::ALL {
        let read = |node| read_list(node, feature, &mut styles);
        own.push(find(feature.name()).map(read).transpose()?);
    }
    let configurations =
        FeatureType::ALL.iter().map(|&feature| inherited(&own, feature)).collect::<Parsed<_>>()?;
    let files = styles.used.iter().flat_map(|(_, preset)| preset.files()).collect();
    let (name, styles) = (name.to_owned(), styles.used);
    Ok(Scenario { name, files, defaults, mistake, styles, configurations })
}

/// The line of a dotted key, or else of the innermost table that it would be in.
fn line_of(entries: &[(String, Node)], key: &str) -> Option<usize> {
    let (first, rest) = key.split_once('.').unwrap_or((key, ""));
    let (_, node) = entries.iter().find(|(name, _)| name == first)?;
    table(node).ok().and_then(|inner| line_of(inner, rest)).or(Some(node.line))
}

/// `[[building.landmark]]` is how a subtype looks as if it should be written.
fn refuse_nested_types(node: &Node, feature: FeatureType) -> Parsed<()> {
    let is_type = |key: &str| FeatureType::ALL.iter().any(|it| it.name() == key);
    let mut entries = table(node).unwrap_or_default().iter();
    match entries.find(|(key, _)| is_type(key)) {
        Some((key, node)) => Err(node.fault(format!(
            "write [[{key}]], not [[{}.{key}]]; subtypes have tables of their own",
            feature.name()
        ))),
        None => Ok(()),
    }
}

fn read_list(node: &Node, feature: FeatureType, styles: &mut Styles) -> Parsed<Vec<Configuration>> {
    let (name, tables) = (feature.name(), node.items());
    if !(1..=MOST_CONFIGURATIONS).contains(&tables.len()) {
        return Err(node.fault(format!("`{name}` needs from 1 to {MOST_CONFIGURATIONS} tables")));
    }
    tables.iter().try_for_each(|table| refuse_nested_types(table, feature))?;
    let read = |table| Configuration::read(table, feature, &mut |node| styles.index_of(node));
    let all: Vec<_> = tables.iter().map(read).collect::<Parsed<_>>()?;
    if let Some(([from, to], beside)) = first_gap(&all) {
        let place = if from == to { format!("at {from}") } else { format!("from {from} to {to}") };
        let remedy = if from == to {
            "overlap them by the width of their fades"
        } else {
            "let them meet, overlap their fades, or fill it with the style `none`"
        };
        let cause = format!("the ranges of `{name}` leave a gap {place}; {remedy}");
        return Err(tables[beside].fault(cause));
    }
    let bare = all.iter().position(|it| it.style.is_none());
    if let Some(bare) = bare.filter(|_| feature == FeatureType::Terrain) {
        return Err(tables[bare].fault("the terrain cannot have the style `none`"));
    }
    let odd = all.iter().position(|it| it.interpolation != all[0].interpolation);
    if let Some(odd) = odd.filter(|_| feature.is_tree()) {
        return Err(tables[odd].fault(format!(
            "a tree has one interest, so all tables of `{name}` need the same `interpolation`; \
             woodland's is `group`"
        )));
    }
    Ok(all)
}

fn inherited(
    own: &[Option<Vec<Configuration>>],
    feature: FeatureType,
) -> Parsed<Vec<Configuration>> {
    let name = feature.name();
    let fault = |cause: String| Fault { line: 1, error: Error::usage(cause) };
    if let Some(all) = &own[feature as usize] {
        return Ok(all.clone());
    }
    let mut above = std::iter::successors(feature.parent(), |it| it.parent());
    let is_only_a_parent = FeatureType::ALL.iter().any(|it| it.parent() == Some(feature))
        && feature != FeatureType::Building;
    match above.find_map(|parent| own[parent as usize].as_ref()) {
        Some(all) if feature == FeatureType::Terrain && all.iter().any(|it| it.style.is_none()) => {
            Err(fault(
                "[[default]] has the style `none`, so [[terrain]] needs its own tables".into(),
            ))
        }
        Some(all) => Ok(all.iter().map(|it| it.inherited_by(feature)).collect()),
        None if is_only_a_parent => Ok(Vec::new()),
        None => Err(fault(format!("nothing says how to draw `{name}`; add a [[default]] table"))),
    }
}

struct Styles {
    /// The file's own, and then the built-in ones.
    unused: Vec<(String, Preset)>,
    used: Vec<(String, Preset)>,
}

impl Styles {
    fn read(node: Option<&Node>, folder: &Path) -> Parsed<Self> {
        let mut unused = Vec::new();
        for (name, style) in node.map_or(Ok(&[][..]), table)? {
            let name: String = name.nfc().collect();
            if name == "none" {
                return Err(style.fault("the name `none` is taken: it draws nothing"));
            }
            // It starts the names of passes, and of the files that images are dumped to.
            if name.is_empty() || !name.chars().all(|it| it.is_alphanumeric() || "-_".contains(it))
            {
                return Err(style.fault("a style's name has only letters, digits, `-` and `_`"));
            }
            unused.push((name, Preset::read(table(style)?, folder, refusal)?));
        }
        for style in BuildingStyle::ALL {
            if unused.iter().all(|(name, _)| name != style.name()) {
                let entry = ("buildings.style".to_owned(), Node::from_argument(style.name()));
                unused.push((style.name().to_owned(), Preset::read(&[entry], folder, refusal)?));
            }
        }
        Ok(Self { unused, used: Vec::new() })
    }

    fn index_of(&mut self, node: &Node) -> Parsed<Option<usize>> {
        let name = node.text().ok_or_else(|| node.expected("the name of a style"))?.trim();
        let name: &str = &name.nfc().collect::<String>();
        let place_in = |styles: &[(String, _)]| styles.iter().position(|(known, _)| known == name);
        if let Some(index) = place_in(&self.unused) {
            if self.used.len() == MOST_STYLES {
                return Err(node.fault(format!("a scenario can use at most {MOST_STYLES} styles")));
            }
            self.used.push(self.unused.remove(index));
        }
        let index = place_in(&self.used);
        if index.is_none() && name != "none" {
            let names = self.used.iter().chain(&self.unused).map(|(name, _)| name.as_str());
            let names: Vec<_> = names.chain(["none"]).collect();
            return Err(node.fault(spelling::unknown("style", name, &names)));
        }
        Ok(index)
    }
}

fn table(node: &Node) -> Parsed<&[(String, Node)]> {
    match &node.value {
        Value::Table(entries) => Ok(entries),
        _ => Err(node.expected("a table, such as [styles.night]")),
    }
}

fn refusal(key: &str) -> Option<&'static str> {
    let matches = |name: &&str| key == *name || (name.ends_with('.') && key.starts_with(name));
    (!DRAWING_OPTIONS.iter().any(matches)).then_some("all styles share it, so set it in the scene")
}

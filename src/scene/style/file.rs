//! The top level of a style file.

use std::path::Path;

use super::Cap;
use super::texture::Textures;
use super::{ClassStyle, Length, Stop, Style, class};
use crate::road_class::RoadClass;
use crate::scene::Color;
use crate::scene::node::{Node, Parsed, Value};
use crate::scene::option::{Context, OptionValue};

const SETTINGS: [&str; 6] = ["format", "ground", "sky", "merge_borders", "tunnel_opacity", "cap"];

fn class_names() -> impl Iterator<Item = &'static str> {
    RoadClass::ALL.map(RoadClass::name).into_iter().chain(["route", "default"])
}

/// Whether a file's entry gives it away as a style.
pub(in crate::scene) fn is_class_table((key, node): &(String, Node)) -> bool {
    let has_width = |stop: &Node| match &stop.value {
        Value::Table(entries) => entries.iter().any(|(key, _)| key == "width"),
        _ => false,
    };
    class_names().any(|name| name == key) && node.items().iter().any(has_width)
}

/// Reads a value that names no file. Every plain number of a style is a share, from 0 to 1.
pub(super) fn plain<T: OptionValue>(node: &Node) -> Parsed<T> {
    T::read(node, &Context { folder: None, range: Some(0.0..=1.0) })
}

fn setting<T: OptionValue>(entries: &[(String, Node)], name: &str, default: T) -> Parsed<T> {
    match entries.iter().find(|(key, _)| key == name) {
        Some((_, node)) => plain(node).map_err(|fault| fault.under(name)),
        None => Ok(default),
    }
}

/// The style, and its textures for the sake of the files they came from.
pub(super) fn read<'a>(
    entries: &[(String, Node)],
    folder: &'a Path,
) -> Parsed<(Style, Textures<'a>)> {
    let keys: Vec<&str> = SETTINGS.into_iter().chain(class_names()).collect();
    Node::check_keys(entries, &keys)?;
    let ground = setting(entries, "ground", Color::rgb(0xf3efe6))?;
    let mut textures = Textures::new(folder, ground);
    let mut named = Vec::new();
    for (key, node) in entries.iter().filter(|(key, _)| !SETTINGS.contains(&key.as_str())) {
        named.push((key, class::read(node, &mut textures).map_err(|fault| fault.under(key))?));
    }
    let find = |name: &str| named.iter().find(|(key, _)| *key == name).map(|(_, c)| c.clone());
    let default = find("default").unwrap_or_else(|| ClassStyle::plain(Stop::default()));
    let style = Style {
        ground,
        sky: setting(entries, "sky", ground)?,
        merge_borders: setting(entries, "merge_borders", true)?,
        tunnel_opacity: setting(entries, "tunnel_opacity", 0.45)?,
        cap: setting(entries, "cap", Cap::Round)?,
        classes: RoadClass::ALL.map(|class| find(class.name()).unwrap_or_else(|| default.clone())),
        route: find("route").unwrap_or_else(default_route),
    };
    Ok((style, textures))
}

fn default_route() -> ClassStyle {
    ClassStyle::plain(Stop {
        width: Length { metres: 0.0, pixels: 7.0 },
        color: Color::rgb(0xf0481c),
        border: 0.3,
        border_color: Color::rgb(0x8c2208),
        ..Stop::default()
    })
}

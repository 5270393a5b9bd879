//! Writes docs/options.md from the declarations, and fails when the page is stale.

use std::fmt::Write;
use std::path::Path;

use serde_json::Value as Json;

use super::{Declaration, Kind};
use crate::scene::Scene;

fn page() -> String {
    let mut page = include_str!("reference.md").to_owned();
    let declarations = Scene::declarations();
    let mut groups = Vec::new();
    for declaration in &declarations {
        if !groups.contains(&declaration.group) {
            groups.push(declaration.group);
        }
    }
    for group in groups {
        let title = if group.is_empty() { "Top level".to_owned() } else { format!("`{group}`") };
        writeln!(page, "\n## {title}\n\n| Key | Values | Default | Meaning |\n|---|---|---|---|")
            .unwrap();
        for option in declarations.iter().filter(|option| option.group == group) {
            let (key, default) = (option.key, written(&option.default));
            let (values, meaning) = (values(option), meaning(option));
            writeln!(page, "| `{key}` | {values} | `{default}` | {meaning} |").unwrap();
        }
    }
    page
}

fn values(option: &Declaration) -> String {
    let names: Vec<_> = option.choices.iter().map(|choice| format!("`{}`", choice.name)).collect();
    let mut text = match option.kind {
        Kind::Flag => "`true`, `false`".into(),
        Kind::Integer => "whole number".into(),
        Kind::Number => "number".into(),
        Kind::Pair => "`[x, y]`".into(),
        Kind::LonLat => "`[lon, lat]`".into(),
        Kind::Choice => names.join(", "),
        Kind::Color => "colour".into(),
        Kind::Path => "path".into(),
        Kind::Text => "text".into(),
        Kind::Style => format!("{} or a path", names.join(", ")),
        Kind::RoadSelector => "road selector".into(),
        Kind::Region => "[region](abstraction.md#interest)".into(),
        Kind::Building => "`{ way = ID }`, `{ relation = ID }` or `{ at = [lon, lat] }`".into(),
        Kind::Route => "[route](routes.md)".into(),
        Kind::ClassRule => "[pattern and class](city-models.md#classes)".into(),
        Kind::BuildingOpacity => "[building and opacity](transparency.md)".into(),
    };
    if let Some([least, greatest]) = option.range {
        write!(text, ", {least} to {greatest}").unwrap();
    }
    let list = if option.is_list { "list: " } else { "" };
    let auto = if option.is_optional { ", or `auto`" } else { "" };
    format!("{list}{text}{auto}")
}

fn meaning(option: &Declaration) -> String {
    let mut text = option.doc.to_owned();
    for choice in option.choices.iter().filter(|choice| !choice.doc.is_empty()) {
        write!(text, "<br>`{}`: {}", choice.name, choice.doc).unwrap();
    }
    text.replace('|', "\\|")
}

/// A value as it is written in a scene file.
fn written(value: &Json) -> String {
    match value {
        Json::Null => "\"auto\"".into(),
        Json::Number(number) => number.as_f64().unwrap().to_string(),
        Json::Array(items) => {
            format!("[{}]", items.iter().map(written).collect::<Vec<_>>().join(", "))
        }
        _ => value.to_string(),
    }
}

/// Writes the file first if `VEDUTA_UPDATE` is 1.
#[track_caller]
pub(super) fn assert_is_current(name: &str, text: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
    if std::env::var_os("VEDUTA_UPDATE").is_some_and(|value| value == "1") {
        std::fs::write(&path, text).unwrap();
    }
    let saved = std::fs::read_to_string(&path).unwrap_or_default();
    let is_current = saved.lines().eq(text.lines());
    assert!(is_current, "{name} is stale; run `VEDUTA_UPDATE=1 cargo test`");
}

#[test]
fn the_reference_page_is_current() {
    assert_is_current("docs/options.md", &page());
}

#[test]
fn every_default_on_the_page_can_be_set_and_changes_nothing() {
    for option in Scene::declarations() {
        let mut scene = Scene::default();
        scene.set(option.key, &written(&option.default)).unwrap();
        assert_eq!(scene, Scene::default(), "{}", option.key);
    }
}

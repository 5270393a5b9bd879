//! The text of a starter scene: what the user set, and in comments what they may want to.

use std::path::Path;

use crate::paths;
use crate::scene::{Declaration, Kind, schema};
use crate::{Scene, World};

const COMMENT_COLUMNS: usize = 100;
const ADVICE: &str = "Paths are relative to this file. A key behind a `#` shows its default: remove \
    the `#` to change it. `veduta options` lists all keys.";
const ROUTE_FORMS: &str =
    r#"Each is { file = "walk.gpx" } or { from = [lon, lat], to = [lon, lat] }."#;

/// The keys that make the most difference to a picture of this world.
fn suggested_keys(world: &World) -> Vec<&'static str> {
    let summary = world.summary();
    let (has_roads, has_buildings) = (summary.roads.segments > 0, !world.city.buildings.is_empty());
    let has_imagery = world.imagery.as_ref().is_some_and(|imagery| !imagery.is_texture);
    let suggestions: [(bool, &[&str]); 8] = [
        (true, &["show", "background", "camera.projection"]),
        (has_roads, &["routes", "roads.technique", "roads.style", "roads.hide"]),
        (summary.roads.named > 0, &["labels.size_px", "labels.language"]),
        (
            has_buildings,
            &[
                "buildings.style",
                "buildings.palette",
                "buildings.opacity",
                "buildings.wall_scale",
                "sun.azimuth",
                "abstraction.scenario",
            ],
        ),
        (has_roads && has_buildings, &["occlusion.technique"]),
        (
            summary.terrain.is_some(),
            &["terrain.exaggeration", "terrain.contours", "terrain.strokes"],
        ),
        (has_imagery, &["terrain.imagery", "imagery.bands", "imagery.stretch"]),
        (!summary.models.is_empty(), &["models.lod", "models.origin", "models.heading"]),
    ];
    suggestions.iter().filter(|it| it.0).flat_map(|it| it.1).copied().collect()
}

/// What to save as `file`.
pub(super) fn text(scene: &Scene, world: &World, file: &Path) -> String {
    let suggested = suggested_keys(world);
    let mut options = Scene::declarations();
    // In TOML, the keys of the top level must come before any table.
    options.sort_by_key(|option| (!option.group.is_empty(), option.group != "camera"));

    let mut text = format!("#:schema ./{}\n\n", schema::FILE_NAME);
    let contents = world.size_in_words();
    if !contents.is_empty() {
        text += &comment(&format!("The data has {contents}."));
    }
    text += &comment(ADVICE);
    text += "format = 1\n";
    let mut table = "";
    for option in &options {
        let value = scene.get(option.key).unwrap_or_default();
        let is_set = value != option.default;
        if !is_set && !suggested.contains(&option.key) {
            continue;
        }
        let (group, name) = option.key.split_once('.').unwrap_or(("", option.key));
        text += "\n";
        if std::mem::replace(&mut table, group) != group {
            text += &format!("[{group}]\n");
        }
        let (mark, value) =
            (if is_set { "" } else { "# " }, paths::written(option, &value, scene, file));
        text += &format!("{}{mark}{name} = {value}\n", explanation(option));
    }
    text
}

fn explanation(option: &Declaration) -> String {
    let names: Vec<_> = option.choices.iter().map(|choice| choice.name).collect();
    let values = match option.kind {
        // Its meaning is mostly about generated worlds, which the user has not asked for.
        _ if option.key == "data" => return String::new(),
        Kind::Route => ROUTE_FORMS.into(),
        _ if names.is_empty() => String::new(),
        _ => format!("{} of: {}.", if option.is_list { "Any" } else { "One" }, names.join(", ")),
    };
    comment(&option.plain_doc()) + &comment(&values)
}

/// Wrapped, and behind `##` so that it stands apart from the keys behind `#`.
fn comment(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| line.len() + word.len() < COMMENT_COLUMNS) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(format!("## {word}")),
        }
    }
    lines.into_iter().map(|line| line + "\n").collect()
}

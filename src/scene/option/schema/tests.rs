//! An independent validator judges scenes by the schema, and must agree with the scene's own reader.

use std::path::Path;
use std::sync::LazyLock;

use boon::{Compiler, SchemaIndex, Schemas};

use super::*;
use crate::scene::Shipped;
use crate::scene::option::reference::assert_is_current;
use crate::scene::toml::from_json;

/// Compiling also checks the schema against that of draft 7.
static COMPILED: LazyLock<(Schemas, SchemaIndex)> = LazyLock::new(|| {
    let (mut schemas, mut compiler) = (Schemas::new(), Compiler::new());
    compiler.add_resource("urn:veduta:scene", schema()).unwrap();
    let index = compiler.compile("urn:veduta:scene", &mut schemas).unwrap();
    (schemas, index)
});

fn validate(text: &str) -> Result<(), String> {
    let scene: Json = toml_edit::de::from_str(text).unwrap();
    COMPILED.0.validate(&scene, COMPILED.1).map_err(|error| format!("{error:#}"))
}

#[track_caller]
fn assert_both_judge(text: &str, is_right: bool) {
    assert_eq!(Scene::parse(text, Path::new("scene.toml")).is_ok(), is_right, "the reader: {text}");
    assert_eq!(validate(text).is_ok(), is_right, "the schema: {text}");
}

#[test]
fn the_committed_schema_is_current() {
    assert_is_current(&format!("docs/{FILE_NAME}"), &text());
}

#[test]
fn every_shipped_scene_satisfies_it() {
    let mut scenes = Shipped::files();
    // The folders under it have data, scenarios and experiments.
    scenes.retain(|(path, _)| path.components().count() == 1);
    assert!(scenes.len() > 40);
    for (path, content) in scenes {
        assert_eq!(validate(str::from_utf8(content).unwrap()), Ok(()), "{}", path.display());
    }
}

#[test]
fn every_default_and_every_choice_is_allowed() {
    for option in Scene::declarations() {
        let choices = option.choices.iter().map(|choice| json!(choice.name));
        for value in choices.chain([option.default]) {
            assert_both_judge(&format!("{} = {}", option.key, from_json(&value)), true);
        }
    }
}

#[test]
fn every_range_ends_where_it_is_declared_to() {
    for option in Scene::declarations() {
        let Some([least, greatest]) = option.range else { continue };
        for (number, is_right) in
            [(least, true), (greatest, true), (least - 1.0, false), (greatest + 1.0, false)]
        {
            let is_pair = option.kind == crate::scene::Kind::Pair;
            let value = if is_pair { json!([number, number]) } else { json!(number) };
            assert_both_judge(&format!("{} = {}", option.key, from_json(&value)), is_right);
        }
    }
}

#[test]
fn every_form_of_a_value_is_allowed() {
    for text in [
        "data = 'generated:10'",
        "crs = 25832",
        "background = '#0008'",
        "roads.precision = 8",
        "roads.hide = ['path', 4247504, '-7', 'name:Unter den Linden']",
        "roads.lod.region.path = [24.9, 60.1]",
        "routes = [{ from = [1, 2], to = [3, 4], color = '#f00' }, { points = [[1, 2], [3, 4]] }]",
        "buildings.highlight = [{ way = 1 }, { relation = 2 }, { at = [1, 2] }]",
        "buildings.opacities = { way = 1, opacity = 0.5 }",
        "models.classes = [{ material = 'grass*', class = 'grass' }]",
        "saliency.regions = [{ center = [1, 2], radius_m = 5 }, { line = [[1, 2], [3, 4]] }]",
        "keyframes = [{ time = 0, camera.pitch = 10, background = '#fff' }]",
    ] {
        assert_both_judge(text, true);
    }
}

#[test]
fn wrong_scenes_are_refused() {
    for text in [
        "format = 2",
        "camra.pitch = 3",
        "camera.pich = 3",
        "camera = 3",
        "camera.pitch = '45'",
        "camera.fov = 'auto'",
        "camera.center = [60, 100]",
        "camera.center = [1, 2, 3]",
        "tile_px = 300.5",
        "background = 'red'",
        "background = '#12345'",
        "show = ['road']",
        "roads.levels = 1",
        "roads.precision = 12",
        "roads.style = 'britsh'",
        "roads.hide = ['paths']",
        "routes = [{ from = [1, 2] }]",
        "routes = [{ points = [[1, 2]] }]",
        "routes = [{ points = [[1, 2], [3, 4]], from = [1, 2], to = [3, 4] }]",
        "buildings.highlight = [{ way = 1, relation = 2 }]",
        "buildings.opacities = [{ way = 1 }]",
        "models.classes = [{ id = 'a', class = 'castle' }]",
        "saliency.regions = [{ center = [1, 2] }]",
        "keyframes = [{ camera.pitch = 10 }]",
        "keyframes = [{ time = 0, camera.pitch = 100 }]",
        "keyframes = [{ time = 0, roads.style = 'paper' }]",
        "keyframes = [{ time = 0, path.fps = 10 }]",
    ] {
        assert_both_judge(text, false);
    }
}

#[test]
fn descriptions_keep_the_text_of_links() {
    let description = &schema()["properties"]["roads"]["properties"]["style"]["description"];
    assert!(description.as_str().unwrap().starts_with("A built-in style or a style file. Unset"));
}

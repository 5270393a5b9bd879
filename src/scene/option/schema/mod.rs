//! The JSON Schema of scene files, from the declarations.
//!
//! It is in draft 7, which editors know best.

mod kinds;
#[cfg(test)]
mod tests;

use serde_json::{Value as Json, json};

use super::Declaration;
use crate::scene::Scene;

/// What a starter scene calls the schema beside it.
pub(crate) const FILE_NAME: &str = "scene.schema.json";

pub(crate) fn text() -> String {
    format!("{:#}\n", schema())
}

fn schema() -> Json {
    let mut scene = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "Veduta scene",
        "type": "object",
        "additionalProperties": false,
        "properties": {
            "format": { "description": "The version of the scene format.", "const": 1 },
        },
    });
    let time = json!({
        "description": "Seconds from the start of the path.",
        "type": "number",
        "minimum": 0,
    });
    let mut keyframe = kinds::table(json!({ "time": time }));
    keyframe["required"] = json!(["time"]);

    for option in Scene::declarations() {
        *place(&mut scene, option.key) = described(&option);
        if option.kind.is_made_of_numbers() && option.group != "path" {
            let pointer = format!("#/properties/{}", option.key.replace('.', "/properties/"));
            *place(&mut keyframe, option.key) = json!({ "$ref": pointer });
        }
    }
    scene["properties"]["keyframes"] = json!({
        "description": "The moments of a camera path, in order of time.",
        "type": "array",
        "items": keyframe,
    });
    scene["definitions"] = kinds::definitions();
    scene
}

/// Where a dotted key's schema goes. The tables on the way are made if need be.
fn place<'a>(table: &'a mut Json, key: &str) -> &'a mut Json {
    let Some((group, rest)) = key.split_once('.') else { return &mut table["properties"][key] };
    let inner = &mut table["properties"][group];
    if inner.is_null() {
        *inner = kinds::table(json!({}));
    }
    place(inner, rest)
}

fn described(option: &Declaration) -> Json {
    let explained = option.choices.iter().filter(|choice| !choice.doc.is_empty());
    let choices: String = explained.map(|it| format!("\n\n`{}`: {}", it.name, it.doc)).collect();
    let default = if option.default.is_null() { json!("auto") } else { option.default.clone() };

    let one = kinds::value(option);
    let list = option.is_list.then(|| json!({ "type": "array", "items": one }));
    let auto = option.is_optional.then(|| json!({ "const": "auto" }));
    // Draft 7 ignores whatever stands beside a `$ref`.
    let mut schema = if list.is_none() && auto.is_none() && one.get("$ref").is_none() {
        one
    } else {
        json!({ "anyOf": list.into_iter().chain([one]).chain(auto).collect::<Json>() })
    };
    schema["description"] = (option.plain_doc() + &choices).into();
    schema["default"] = default;
    schema
}

//! The schema of each kind of value.

use serde_json::{Map, Value as Json, json};

use crate::scene::option::{Declaration, Kind};
use crate::scene::{ModelClass, RuleKey};

/// Of one value, or one item of a list.
pub(super) fn value(option: &Declaration) -> Json {
    let names: Vec<_> = option.choices.iter().map(|choice| choice.name).collect();
    match option.kind {
        Kind::Flag => json!({ "type": "boolean" }),
        Kind::Integer => ranged("integer", option.range.or(Some([0.0, u32::MAX.into()]))),
        Kind::Number => ranged("number", option.range),
        Kind::Pair => pair(ranged("number", option.range)),
        Kind::Choice => {
            let numbers = names.iter().filter_map(|name| name.parse::<i64>().ok()).map(Json::from);
            json!({ "enum": numbers.chain(names.iter().map(|&it| it.into())).collect::<Json>() })
        }
        // A coordinate system may be a bare EPSG code.
        Kind::Text if option.key == "crs" => json!({ "type": ["string", "integer"] }),
        Kind::Path | Kind::Text => text(),
        // A word with no dot or slash is far more often a misspelt name than a file.
        Kind::Style => json!({ "anyOf": [{ "enum": names }, matching(r"[./\\]")] }),
        Kind::RoadSelector => json!({
            "anyOf": [{ "enum": names }, { "type": "integer" }, matching("^(name:.+|-?[0-9]+)$")],
        }),
        Kind::LonLat => defined("place"),
        Kind::Color => defined("color"),
        Kind::Route => defined("route"),
        Kind::Building => defined("building"),
        Kind::BuildingOpacity => defined("building-opacity"),
        Kind::ClassRule => defined("class-rule"),
        Kind::Region => defined("region"),
    }
}

/// The kinds that are the same for every option.
pub(super) fn definitions() -> Json {
    let (place, id) = (defined("place"), json!({ "type": "integer" }));
    let places = |least: u32| json!({ "type": "array", "items": place, "minItems": least });
    let degrees = [180.0, 90.0].map(|most| ranged("number", Some([-most, most])));

    let route = json!({
        "file": text(), "points": places(2), "from": place, "to": place, "color": defined("color"),
    });
    let mut route = with_one_of(route, &["file", "points", "from"]);
    route["dependencies"] = json!({ "from": ["to"], "to": ["from"] });

    let region = json!({
        "center": place, "line": places(2), "polygon": places(3),
        "radius_m": ranged("number", Some([0.0, 1e6])),
    });
    let mut region = with_one_of(region, &["center", "line", "polygon"]);
    region["dependencies"] = json!({ "center": ["radius_m"] });

    let building =
        with_one_of(json!({ "way": id, "relation": id, "at": place }), &["way", "relation", "at"]);

    let rule_keys: Vec<_> = RuleKey::ALL.iter().map(|key| key.name()).collect();
    let patterns = rule_keys.iter().map(|&key| (key.to_owned(), json!({ "type": "string" })));
    let rule = with_one_of(patterns.collect::<Map<_, _>>().into(), &rule_keys);
    let classes: Vec<_> = ModelClass::ALL.iter().map(|class| class.name()).collect();

    json!({
        "place": pair(json!(degrees)),
        "color": matching("^#([0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})$"),
        "route": { "anyOf": [route, text()] },
        "region": region,
        "building": building,
        "building-opacity": requiring(building.clone(), "opacity", ranged("number", Some([0.0, 1.0]))),
        "class-rule": requiring(rule, "class", json!({ "enum": classes })),
    })
}

/// A table with no other keys.
pub(super) fn table(properties: Json) -> Json {
    json!({ "type": "object", "additionalProperties": false, "properties": properties })
}

fn with_one_of(properties: Json, keys: &[&str]) -> Json {
    let mut table = table(properties);
    table["oneOf"] = keys.iter().map(|key| json!({ "required": [key] })).collect();
    table
}

fn requiring(mut table: Json, key: &str, value: Json) -> Json {
    table["properties"][key] = value;
    table["required"] = json!([key]);
    table
}

fn defined(name: &str) -> Json {
    json!({ "$ref": format!("#/definitions/{name}") })
}

fn ranged(kind: &str, range: Option<[f64; 2]>) -> Json {
    match range {
        Some([least, greatest]) => json!({ "type": kind, "minimum": least, "maximum": greatest }),
        None => json!({ "type": kind }),
    }
}

/// `items` is one schema for both, or a list of one for each.
fn pair(items: Json) -> Json {
    json!({ "type": "array", "items": items, "minItems": 2, "maxItems": 2 })
}

fn text() -> Json {
    json!({ "type": "string", "minLength": 1 })
}

fn matching(pattern: &str) -> Json {
    json!({ "type": "string", "pattern": pattern })
}

use serde_json::{Value, json};

use super::*;

/// Vertices 3n to 3n + 2 are a triangle that faces up, at height n.
fn city(objects: Value) -> Value {
    let vertices: Vec<_> = (0..5).flat_map(|z| [[0, 0, z], [1, 0, z], [0, 1, z]]).collect();
    json!({"type": "CityJSON", "version": "2.0", "CityObjects": objects, "vertices": vertices})
}

fn triangle(height: usize) -> Value {
    json!([[3 * height, 3 * height + 1, 3 * height + 2]])
}

fn sheet(lod: &str, height: usize) -> Value {
    json!({"type": "MultiSurface", "lod": lod, "boundaries": [triangle(height)]})
}

fn house() -> Value {
    city(json!({"a": {"type": "Building", "geometry": [sheet("2", 0)]}}))
}

pub(super) fn textured() -> String {
    let mut city = city(json!({"a": {"type": "Building", "geometry": [{
        "type": "Solid", "lod": 2,
        "boundaries": [[[[0, 1, 2], [3, 5, 4]], triangle(2), triangle(3)], [triangle(4)]],
        "semantics": {"surfaces": [{"type": "RoofSurface"}], "values": [[0, null, 0], [0]]},
        "material": {"heat": {"value": 0}, "paint": {"value": 1}},
        "texture": {"photo": {"values": [[[[0, 0, 1, 2], [0, 2, 1, 0]], [[1, 0, 1, 2]], [[0, 0]]]]}},
    }]}}));
    city["appearance"] = json!({
        "default-theme-material": "paint",
        "materials": [{"name": "hot"}, {"name": "brick", "diffuseColor": [1, 0.2, 0]}],
        "textures": [{"image": "maps/roof.png"}, {"image": "http://example.invalid/gone.jpg"}],
        "vertices-texture": [[0, 0], [1, 0], [0, 0.25]],
    });
    city.to_string()
}

#[test]
fn the_transform_keeps_millimetres_in_the_millions() {
    let mut city = house();
    city["transform"] = json!({"scale": [0.001, 0.001, 1], "translate": [691e3, 5334e3, 500]});
    let model = model(city.to_string());
    assert!(!model.is_geographic);
    assert_eq!(outline(&model, 0)[2], [691e3, 5_334_000.001, 500.0]);
}

#[test]
fn the_files_system_outranks_the_scenes() {
    let mut city = house();
    city["transform"] = json!({"scale": [1, 1, 1], "translate": [155e3, 463e3, 0]});
    assert_starts_at(&in_crs(&city.to_string(), "EPSG:28992"), AMERSFOORT);
    for name in ["urn:ogc:def:crs:EPSG::7415", "https://www.opengis.net/def/crs/EPSG/0/7415"] {
        city["metadata"] = json!({"referenceSystem": name});
        assert_starts_at(&in_crs(&city.to_string(), "EPSG:25832"), AMERSFOORT);
    }
    city["metadata"] = json!({"referenceSystem": "EPSG:4326"});
    assert!(error(city.to_string()).contains("155000, 463000 are not on the Earth"));
}

#[test]
fn heights_in_feet_become_metres() {
    let mut city = house();
    city["transform"] = json!({"scale": [1, 1, 1], "translate": [984_250, 0, 3937]});
    assert_starts_at(&in_crs(&city.to_string(), "EPSG:2263"), dvec3(-74.0, 40.166_667, 1200.0));
}

#[test]
fn templates_are_exempt_from_the_transform_and_may_be_mirrored() {
    let mut city = city(json!({"tree": {"type": "SolitaryVegetationObject", "geometry": [{
        "type": "GeometryInstance", "template": 0, "boundaries": [1],
        "transformationMatrix": [-2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 7, 0, 0, 0, 1],
    }]}}));
    city["transform"] = json!({"scale": [10, 10, 10], "translate": [100, 200, 0]});
    city["geometry-templates"] = json!({
        "templates": [sheet("2", 0)], "vertices-templates": [[0, 0, 0], [1, 0, 0], [0, 1, 0]],
    });
    let expected = [[110.0, 202.0, 7.0], [108.0, 200.0, 7.0], [110.0, 200.0, 7.0]];
    assert_eq!(outline(&model(city.to_string()), 0), expected);
}

#[test]
fn parts_are_one_building_but_members_of_a_group_stay_apart() {
    let city = city(json!({
        "block": {"type": "CityObjectGroup", "children": ["house", "shed"]},
        "house": {"type": "Building", "parents": ["block"], "children": ["east", "hall", "gone"],
                  "attributes": {"name": "Town hall", "storeys": 3}},
        "east": {"type": "BuildingPart", "geometry": [sheet("2", 0)]},
        "west": {"type": "BuildingPart", "parents": ["house"], "geometry": [sheet("1", 1)]},
        "hall": {"type": "BuildingRoom", "geometry": [sheet("2", 2)]},
        "shed": {"type": "Building", "children": ["shed"], "geometry": [sheet("1", 3)]},
    }));
    let model = model(city.to_string());
    assert_eq!((ids(&model), heights(&model)), (vec!["house", "shed"], vec![0.0, 1.0, 3.0]));
    assert_eq!(model.features[0].name.as_deref(), Some("Town hall"));
    assert_eq!(model.features[0].attributes[1], ("storeys".into(), "3".into()));
    assert_eq!(warnings(&model), [("dangling-reference", 1)]);
}

#[test]
fn one_level_of_detail_is_drawn() {
    let text = city(json!({
        "a": {"type": "Building", "children": ["b", "c"], "geometry": [sheet("0", 0)]},
        "b": {"type": "BuildingPart", "geometry": [sheet("1.2", 1), sheet("2.2", 3), sheet("1.3", 2)]},
        "c": {"type": "BuildingInstallation", "geometry": [sheet("3", 4)]},
    }))
    .to_string();
    assert_eq!(heights(&model(&text)), [3.0, 4.0]);
    for (lod, height) in [("0", 0.0), ("1.2", 1.0), ("1", 2.0), ("LoD2", 3.0)] {
        let model = at_level(&text, lod);
        assert_eq!((heights(&model), warnings(&model)), (vec![height], vec![]), "{lod}");
    }
    let nearest = at_level(&text, "2.0");
    assert_eq!(heights(&nearest), [2.0]);
    assert_eq!(warnings(&nearest), [("other-level-of-detail", 1)]);
    assert!(try_model(&text, Settings { crs: None, lod: Some("best") }).is_err());
}

#[test]
fn a_solid_has_holes_semantics_and_textures_but_no_cavities() {
    let model = beside(textured(), &[("Maps/ROOF.PNG", &png())]);
    assert_eq!(kinds(&model), ["RoofSurface", "", "RoofSurface"]);
    assert_eq!(surfaces(&model)[0].rings.len(), 2);
    assert_eq!(uvs(&model, 0)[..4], [[0.0, 1.0], [1.0, 1.0], [0.0, 0.75], [0.0, 0.75]]);
    assert_eq!((material(&model, 0).image, material(&model, 0).color), (Some(0), None));
    assert_eq!(model.images[0].get_pixel(3, 1).0, [10, 20, 30, 255]);
    let missing = material(&model, 1);
    assert_eq!((missing.image, missing.color), (None, Some([255, 51, 0])));
    assert_eq!(missing.image_name.as_deref(), Some("gone.jpg"));
    assert_eq!(warnings(&model), [("bad-texture-coordinates", 1), ("missing-texture", 1)]);
}

#[test]
fn each_line_of_a_sequence_has_its_own_vertices() {
    let mut first = city(json!({}));
    first["transform"] = json!({"scale": [1, 1, 0.5], "translate": [0, 0, 10]});
    let line = |id: &str, z: i32| {
        let solids = json!({"type": "MultiSolid", "lod": "1", "boundaries": [[[triangle(0)]]]});
        json!({"type": "CityJSONFeature", "vertices": [[0, 0, z], [1, 0, z], [0, 1, z]],
               "CityObjects": {id: {"type": "Building", "geometry": [solids]}}})
    };
    let model = model(format!("{first}\r\n{}\r\n{}\r\n", line("b", 2), line("a", 4)));
    assert_eq!((ids(&model), heights(&model)), (vec!["b", "a"], vec![11.0, 12.0]));
    assert!(error(line("a", 0).to_string()).contains("lacks its first line"));
}

#[test]
fn a_bad_object_is_skipped_and_named() {
    let mut city = house();
    city["CityObjects"]["far"] = json!({"type": "Building", "geometry": [sheet("2", 9)]});
    city["CityObjects"]["odd"] = json!({"type": "Building", "geometry": 5});
    let model = model(city.to_string());
    assert_eq!((ids(&model), warnings(&model)), (vec!["a"], vec![("bad-geometry", 2)]));
    assert!(model.warnings.as_slice()[0].example.starts_with("odd ("));
}

#[test]
fn the_format_is_told_whatever_member_comes_first() {
    let of = |start: &str| Format::of(Path::new("a.json"), start.as_bytes()).unwrap();
    assert_eq!(of(r#"{"metadata": {}, "vertices": [[1, 2"#), Format::CityJson);
    assert_eq!(of(r#"{"CityObjects": {"a": {"geometry""#), Format::CityJson);
    assert_eq!(of(r#"{"name": "CityJSON", "features": [{"asset""#), Format::GeoJson);
    assert_eq!(of(r#"{"accessors": [{"#), Format::Gltf);
}

#[test]
fn an_index_may_have_a_decimal_point() {
    let mut city = house();
    city["CityObjects"]["a"]["geometry"][0]["boundaries"] = json!([[[3.0, 4.0, 5.0]]]);
    assert_eq!(heights(&model(city.to_string())), [1.0]);
}

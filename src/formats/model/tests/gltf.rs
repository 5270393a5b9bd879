use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use super::*;

/// A level unit square in the order of a strip, its texture coordinates, indices and colours.
fn buffer() -> Vec<u8> {
    let points = [0, 0, 0, 1, 0, 0, 0, 0, -1, 1, 0, -1];
    let floats = points.into_iter().chain([0, 0, 1, 0, 0, 1, 1, 1]);
    let floats = floats.flat_map(|it: i8| f32::from(it).to_le_bytes());
    floats
        .chain([0, 1, 3, 2])
        .chain([255, 0, 0, 0].repeat(2))
        .chain([0, 0, 255, 0].repeat(2))
        .collect()
}

fn data_uri(bytes: &[u8]) -> String {
    format!("data:application/octet-stream;base64,{}", STANDARD.encode(bytes))
}

fn square(nodes: Value) -> Value {
    json!({
        "asset": {"version": "2.0"},
        "nodes": nodes,
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "mode": 5}]}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
            {"bufferView": 0, "byteOffset": 48, "componentType": 5126, "count": 4, "type": "VEC2"},
            {"bufferView": 0, "byteOffset": 80, "componentType": 5121, "count": 4, "type": "SCALAR"},
            {"bufferView": 1, "componentType": 5121, "normalized": true, "count": 4, "type": "VEC3"},
        ],
        "bufferViews": [
            {"buffer": 0, "byteLength": 84},
            {"buffer": 0, "byteOffset": 84, "byteLength": 16, "byteStride": 4},
        ],
        "buffers": [{"uri": data_uri(&buffer())}],
    })
}

fn plain() -> Value {
    square(json!([{"mesh": 0}]))
}

fn primitive(file: &mut Value) -> &mut Value {
    &mut file["meshes"][0]["primitives"][0]
}

fn upward_areas(file: &Value) -> Vec<f64> {
    surfaces(&model(file.to_string())).iter().map(|it| area(it).z).collect()
}

pub(super) fn glb() -> Vec<u8> {
    let mut file = plain();
    file["buffers"] = json!([{}]);
    let chunk =
        |kind: &[u8], bytes: &[u8]| [&(bytes.len() as u32).to_le_bytes(), kind, bytes].concat();
    let body = [chunk(b"JSON", file.to_string().as_bytes()), chunk(b"BIN\0", &buffer())].concat();
    [b"glTF\x02\0\0\0", &(body.len() as u32 + 12).to_le_bytes()[..], &body].concat()
}

#[test]
fn nodes_are_features_in_f64_with_z_up() {
    let half = 0.5_f64.sqrt();
    let file = square(json!([
        {"children": [1, 2, 0], "translation": [155_000.001, 3, -463_000.001]},
        {"mesh": 0, "name": "yard", "extras": {"use": "park"}},
        {"mesh": 0, "rotation": [0, half, 0, half], "scale": [2, 2, 2]},
    ]));
    let mut file = file;
    file["scenes"] = json!([{"nodes": [0]}]);
    let model = model(file.to_string());
    assert_eq!(ids(&model), ["yard", "node 2"]);
    assert_eq!(warnings(&model), [("repeated-node", 1)]);
    assert_eq!(model.features[0].attributes, [("use".into(), "park".into())]);
    assert_eq!(outline(&model, 0)[0], [155_000.001, 463_000.001, 3.0]);
    let turned = &surfaces(&model)[2].rings[0];
    assert!((turned[1] - turned[0]).abs_diff_eq(dvec3(0.0, 2.0, 0.0), 1e-9));
    assert_starts_at(&in_crs(&file.to_string(), "EPSG:28992"), AMERSFOORT.with_z(3.0));
    assert!(!in_crs(&plain().to_string(), "EPSG:28992").is_geographic);
}

#[test]
fn strips_fans_mirrors_and_instances_keep_their_front() {
    assert_eq!(upward_areas(&plain()), [0.5; 2]);
    assert_eq!(upward_areas(&square(json!([{"mesh": 0, "scale": [-1, 1, 1]}]))), [0.5; 2]);
    let instances = json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 0}}});
    assert_eq!(upward_areas(&square(json!([{"mesh": 0, "extensions": instances}]))), [0.5; 8]);
    let mut fan = plain();
    *primitive(&mut fan) = json!({"attributes": {"POSITION": 0}, "indices": 2, "mode": 6});
    assert_eq!(upward_areas(&fan), [0.5; 2]);
}

#[test]
fn a_sparse_accessor_replaces_values() {
    let mut file = plain();
    file["accessors"][0]["sparse"] = json!({
        "count": 1,
        "indices": {"bufferView": 0, "byteOffset": 81, "componentType": 5121},
        "values": {"bufferView": 0, "byteOffset": 36},
    });
    assert_eq!(outline(&model(file.to_string()), 0)[1], [1.0, 1.0, 0.0]);
}

#[test]
fn buffers_may_be_inline_in_a_glb_or_in_a_file() {
    let expected = outline(&model(plain().to_string()), 1);
    assert_eq!(outline(&model(glb()), 1), expected);
    let mut file = plain();
    file["buffers"][0]["uri"] = "my%20town.bin".into();
    assert_eq!(outline(&beside(file.to_string(), &[("my town.bin", &buffer())]), 1), expected);
    assert!(error(file.to_string()).contains("my%20town.bin is not beside the model"));
}

#[test]
fn the_base_colour_is_encoded_and_its_texture_transformed() {
    let mut file = plain();
    primitive(&mut file)["material"] = 0.into();
    // The example of the extension's specification, which shows the image's lower left quarter.
    let transform =
        json!({"offset": [0, 1], "rotation": std::f64::consts::FRAC_PI_2, "scale": [0.5, 0.5]});
    file["materials"] = json!([{"doubleSided": true, "pbrMetallicRoughness": {
        "baseColorFactor": [1, 0.5, 0, 1],
        "baseColorTexture": {"index": 0, "extensions": {"KHR_texture_transform": transform}},
    }}]);
    file["textures"] = json!([{"source": 0}]);
    file["images"] = json!([{"uri": data_uri(&png())}]);
    let model = model(file.to_string());
    let Material { color, image, is_double_sided, .. } = *material(&model, 0);
    assert_eq!((color, image, is_double_sided), (Some([255, 188, 0]), Some(0), true));
    for (uv, expected) in surfaces(&model)[0].uvs.iter().zip([[0.0, 1.0], [0.0, 0.5], [0.5, 1.0]]) {
        assert!(uv.abs_diff_eq(expected.into(), 1e-6), "{uv}");
    }
}

#[test]
fn vertex_colours_are_averaged_in_linear_light() {
    let mut file = plain();
    primitive(&mut file)["attributes"]["COLOR_0"] = 3.into();
    let model = model(file.to_string());
    assert_eq!(material(&model, 0).color, Some([213, 0, 156]));
    assert_eq!(material(&model, 1).color, Some([156, 0, 213]));
}

#[test]
fn required_compression_is_an_error_that_names_it() {
    for name in ["KHR_draco_mesh_compression", "EXT_meshopt_compression"] {
        let mut file = plain();
        file["extensionsUsed"] = json!([name]);
        assert_eq!(upward_areas(&file).len(), 2);
        file["extensionsRequired"] = json!(["KHR_materials_unlit", name]);
        assert!(error(file.to_string()).contains(name));
    }
}

#[test]
fn a_count_is_held_to_its_buffer_or_else_to_the_limit() {
    let mut file = plain();
    file["accessors"][0]["count"] = u64::MAX.into();
    assert_eq!(warnings(&model(file.to_string())), [("bad-geometry", 1)]);
    file["accessors"][0]["bufferView"] = Value::Null;
    assert!(error(file.to_string()).contains("more than 100000000 points"));
}

#[test]
fn an_index_may_have_a_decimal_point_but_no_quotes() {
    assert_eq!(upward_areas(&square(json!([{"mesh": 0.0}]))), [0.5; 2]);
    let message = error(format!("{:#}", square(json!([{"mesh": "0"}]))));
    assert!(message.starts_with("nowhere/town:7: not valid glTF"), "{message}");
}

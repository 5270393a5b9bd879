//! Rasters and city models past their limits are refused, under a cap on memory and time.

use std::fs;
use std::io::{Cursor, Write};

use serde_json::{Value, json};

use crate::capped::info;
use crate::samples::gzip;
use crate::sandbox::{Sandbox, assert_has};

const TOO_MANY_POINTS: &str = "more than 100000000 points";

#[track_caller]
fn assert_refused(name: &str, bytes: impl AsRef<[u8]>, cause: &str) {
    let sandbox = Sandbox::new();
    fs::write(sandbox.path(name), bytes).unwrap();
    sandbox.write("a.wld", "1e-5 0 0 -1e-5 10 50");
    let stderr = info(&sandbox, 1, name).stderr;
    assert_has(&stderr, name);
    assert_has(&stderr, cause);
}

fn sample(name: &str) -> String {
    fs::read_to_string(format!("{}/tests/data/models/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Makes a file long without filling the disk.
fn lengthen(sandbox: &Sandbox, name: &str, bytes: u64) {
    fs::File::options().write(true).open(sandbox.path(name)).unwrap().set_len(bytes).unwrap();
}

/// A directory of these tags, with the bits and the colour of 16-bit heights.
fn tiff(tags: &[(u16, u32)]) -> Vec<u8> {
    let mut tags = [tags, &[(258, 16), (262, 1)]].concat();
    tags.sort_unstable();
    let mut file = b"II*\0\x08\0\0\0".to_vec();
    file.extend((tags.len() as u16).to_le_bytes());
    for (tag, value) in tags {
        file.extend([&tag.to_le_bytes()[..], &[4, 0, 1, 0, 0, 0], &value.to_le_bytes()].concat());
    }
    [file, vec![0; 4]].concat()
}

fn one_strip(width: u32, height: u32) -> Vec<(u16, u32)> {
    vec![(256, width), (257, height), (273, 8), (278, height), (279, 8)]
}

/// A header, and no pixels.
fn png(side_px: u32) -> Vec<u8> {
    let chunk = |body: &[u8]| {
        let mut checksum = flate2::Crc::new();
        checksum.update(body);
        [&(body.len() as u32 - 4).to_be_bytes(), body, &checksum.sum().to_be_bytes()].concat()
    };
    let side = side_px.to_be_bytes();
    let header = chunk(&[b"IHDR", &side[..], &side, &[8, 6, 0, 0, 0]].concat());
    [b"\x89PNG\r\n\x1a\n".to_vec(), header, chunk(b"IDAT\x78\x9c"), chunk(b"IEND")].concat()
}

#[test]
fn a_raster_with_too_many_samples_is_refused_by_its_header() {
    let grid = "ncols 100000 nrows 100000 xllcorner 0 yllcorner 0 cellsize 1e-6 1";
    assert_refused("a.asc", grid, "100000 × 100000 samples are too many");
    assert_refused("a.png", png(20_000), "20000 × 20000 samples are too many");
    assert_refused("a.tif", tiff(&one_strip(20_000, 20_000)), "samples are too many");
    assert_refused("a.tif", tiff(&one_strip(200_000_000, 1)), "1048576 along a side");
}

#[test]
fn a_header_within_the_limits_is_not_taken_at_its_word() {
    let grid = "ncols 16384 nrows 16384 xllcorner 0 yllcorner 0 cellsize 1e-6 1";
    assert_refused("a.asc", grid, "but 1 follow");
    assert_refused("a.png", png(16_384), "there is no memory for its 1024 MiB");
    assert_refused("a.tif", tiff(&one_strip(16_384, 8192)), "strip or tile 0 is cut short");
}

#[test]
fn a_large_file_is_refused_unread() {
    let sandbox = Sandbox::new();
    fs::write(sandbox.path("a.tif"), tiff(&one_strip(2, 2))).unwrap();
    lengthen(&sandbox, "a.tif", 3 << 30);
    assert_has(&info(&sandbox, 1, "a.tif").stderr, "a.tif: it is larger than 2 GiB");

    sandbox.write("a.asc", "ncols 1 nrows 1 xllcorner 0 yllcorner 0 cellsize 1 1");
    sandbox.write("a.prj", "");
    lengthen(&sandbox, "a.prj", 3 << 30);
    assert_has(&info(&sandbox, 1, "a.asc").stderr, "a.prj: it is larger than 16 MiB");
}

#[test]
fn a_tile_that_unpacks_without_end_is_refused() {
    assert_refused("N01E001.hgt.gz", gzip(&vec![0; 1 << 20]).repeat(8192), "larger than 32 MiB");
}

#[test]
fn an_archive_is_refused_by_the_sizes_that_it_states_and_held_to_them() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("a.asc", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(format!("ncols {}", " ".repeat(4000)).as_bytes()).unwrap();
    let mut bytes = archive.finish().unwrap().into_inner();
    let size_at = bytes.windows(4).position(|it| it == b"PK\x01\x02").unwrap() + 24;
    for (size, cause) in [(1_u32 << 30, "it unpacks to more than"), (1000, "a.asc: ")] {
        bytes[size_at..size_at + 4].copy_from_slice(&size.to_le_bytes());
        assert_refused("a.zip", &bytes, cause);
    }
}

#[test]
fn a_texture_or_library_that_is_too_large_is_left_out() {
    let sandbox = Sandbox::new();
    ["pyramid.obj", "pyramid.mtl"].iter().for_each(|name| sandbox.write(name, &sample(name)));
    fs::write(sandbox.path("brick.png"), png(60_000)).unwrap();
    assert_has(&info(&sandbox, 0, "pyramid.obj").stdout, "larger than 16384 pixels a side");
    lengthen(&sandbox, "brick.png", 3 << 30);
    assert_has(&info(&sandbox, 0, "pyramid.obj").stdout, "larger than 1 GiB");
    lengthen(&sandbox, "pyramid.mtl", 3 << 30);
    assert_has(&info(&sandbox, 0, "pyramid.obj").stdout, "larger than 256 MiB");
}

#[test]
fn gltf_that_names_the_same_bytes_many_times_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("a.bin", "");
    lengthen(&sandbox, "a.bin", 100 << 20);
    let buffers = json!({"asset": {}, "buffers": vec![json!({"uri": "a.bin"}); 100]});
    let images = json!({
        "asset": {}, "buffers": [{"uri": "a.bin"}], "bufferViews": [{"byteLength": 100 << 20}],
        "images": vec![json!({"bufferView": 0}); 100],
    });
    for (file, what) in [(buffers, "buffers"), (images, "images")] {
        sandbox.write("a.gltf", &file.to_string());
        assert_has(&info(&sandbox, 1, "a.gltf").stderr, &format!("{what} take more than 4 GiB"));
    }
}

#[test]
fn deep_nesting_is_refused() {
    let lists = "[".repeat(100_000) + &"]".repeat(100_000);
    assert_refused("a.gltf", format!(r#"{{"asset": {lists}}}"#), "recursion limit");
    let city = format!(r#"{{"type": "CityJSON", "metadata": {lists}}}"#);
    assert_refused("a.json", city, "recursion limit");
    let elements = format!("<CityModel>{}", "<a>".repeat(100_000));
    assert_refused("a.gml", elements, "nested more than 128 deep");
}

#[test]
fn gltf_nodes_that_double_and_circle_are_drawn_once() {
    let mut file: Value = serde_json::from_str(&sample("pyramid.gltf")).unwrap();
    let doubling = (1..10_000).map(|next| json!({"children": [next, next]}));
    file["nodes"] = doubling.chain([json!({"mesh": 0, "children": [0]})]).collect();
    let sandbox = Sandbox::new();
    sandbox.write("a.gltf", &file.to_string());
    let printed = info(&sandbox, 0, "a.gltf");
    assert_eq!(printed.json()["models"], json!({"generic": 1}));
    assert_has(&printed.stdout, "repeated-node");
}

#[test]
fn gltf_instances_are_counted_before_they_are_made() {
    let mut file: Value = serde_json::from_str(&sample("pyramid.gltf")).unwrap();
    let zeros = json!({"componentType": 5126, "count": 1_000_000, "type": "VEC3"});
    file["accessors"].as_array_mut().unwrap().push(zeros);
    let instances = json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 3}}});
    file["nodes"] = vec![json!({"mesh": 0, "extensions": instances}); 10].into();
    file["scenes"] = json!([]);
    assert_refused("a.gltf", file.to_string(), TOO_MANY_POINTS);
}

#[test]
fn cityjson_templates_are_counted_before_they_are_copied() {
    let mut file: Value = serde_json::from_str(&sample("pyramid.city.json")).unwrap();
    file["geometry-templates"]["templates"][0]["boundaries"] = json!(vec![[[0, 1, 2]]; 20_000]);
    let copy = |number: u32| (number.to_string(), file["CityObjects"]["c"].clone());
    file["CityObjects"] = Value::Object((0..2000).map(copy).collect());
    assert_refused("a.json", file.to_string(), TOO_MANY_POINTS);
}

#[test]
fn citygml_links_are_counted_before_they_are_followed() {
    let polygon = |points: usize| {
        let list = "0 0 0 1 0 0 0 1 0 ".repeat(points / 3);
        format!(
            "<Polygon id='0'><exterior><LinearRing><posList>{list}</posList></LinearRing></exterior></Polygon>"
        )
    };
    let link = |id: u32| format!("<surfaceMember href='#{id}'/>");
    let building =
        |body: &str| format!("<member><Building><lod2Solid>{body}</lod2Solid></Building></member>");
    let many = building(&polygon(60_000)) + &building(&link(0)).repeat(2000);
    let double = |id: u32| {
        format!("<CompositeSurface id='{id}'>{}</CompositeSurface>", link(id - 1).repeat(2))
    };
    let doubling = building(&(polygon(3) + &(1..80).map(double).collect::<String>()));
    for body in [many, doubling] {
        assert_refused("a.gml", format!("<CityModel>{body}</CityModel>"), TOO_MANY_POINTS);
    }
}

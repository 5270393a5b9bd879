//! The same pyramid, in every format and however it was saved.

use encoding_rs::{GBK, SHIFT_JIS, UTF_8, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use super::*;

fn text_of(extension: &str) -> String {
    String::from_utf8(pyramid(extension)).unwrap()
}

#[track_caller]
fn assert_is_pyramid(bytes: &[u8], library: &[u8]) {
    let model = beside(bytes, &[("pyramid.mtl", library), ("brick.png", &png())]);
    let feature = &model.features[0];
    assert_eq!(feature.name.as_deref(), Some("Café Müller"));
    let apex = feature.surfaces.last().unwrap().rings[0].iter().map(|it| it.z).reduce(f64::max);
    assert_eq!((apex, model.images.len(), warnings(&model)), (Some(6.5), 1, vec![]));
}

#[test]
fn every_marked_encoding_and_line_end_gives_the_same_model() {
    let forms: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for extension in ["city.json", "gml", "gltf", "obj"] {
        for save in forms {
            assert_is_pyramid(&save(&text_of(extension)), &save(&text_of("mtl")));
        }
    }
    assert_is_pyramid(&pyramid("glb"), b"");
}

#[test]
fn a_legacy_code_page_is_read_where_the_format_allows_it() {
    let legacy = |text: &str| WINDOWS_1252.encode(text).0.into_owned();
    assert_is_pyramid(&legacy(&text_of("obj")), &pyramid("mtl"));
    assert_is_pyramid(&pyramid("obj"), &legacy(&text_of("mtl")));
    assert_is_pyramid(&legacy(&text_of("gml").replace("UTF-8", "ISO-8859-1")), b"");
    for (extension, line) in [("city.json", 7), ("gltf", 6)] {
        let message = error(legacy(&text_of(extension)));
        assert!(message.contains(&format!(":{line}: this line is not valid UTF-8")), "{message}");
    }
}

#[test]
fn every_version_of_cityjson_gives_the_same_model() {
    let text = text_of("city.json");
    assert_is_pyramid(text.replace("\"2.0\"", "\"1.1\"").as_bytes(), b"");
    let first = text.replace("\"2.0\"", "\"1.0\"").replace("\"2.2\"", "2.2");
    let first = first.replace("https://www.opengis.net/def/crs/EPSG/0/", "urn:ogc:def:crs:EPSG::");
    assert_is_pyramid(first.as_bytes(), b"");
    assert_starts_at(&model(first.replace("[3, 2, 1, 0]", "[0, 3, 2, 1]")), AMERSFOORT);
}

#[test]
fn the_keywords_of_obj_may_be_capitals() {
    let shout = |text: String| {
        let line = |line: &str| match line.split_once(' ') {
            Some((keyword, rest)) => format!("{} {rest}\n", keyword.to_uppercase()),
            None => String::new(),
        };
        text.lines().map(line).collect::<String>() + "\x1a"
    };
    assert_is_pyramid(shout(text_of("obj")).as_bytes(), shout(text_of("mtl")).as_bytes());
}

#[test]
fn a_texture_is_found_however_its_name_was_encoded() {
    for (written, encoding, on_disk) in [
        ("FA\u{c7}ADE.png", UTF_8, "fac\u{327}ade.PNG"),
        ("fac\u{327}ade.png", UTF_8, "fa\u{e7}ade.png"),
        ("fa%C3%A7ade%20#1.png", UTF_8, "façade #1.png"),
        ("fa%E7ade.png", UTF_8, "façade.png"),
        ("ściana.png", WINDOWS_1250, "ściana.png"),
        ("стена.png", WINDOWS_1251, "стена.png"),
        ("墙壁.png", GBK, "墙壁.png"),
        // The second byte of the first character is a backslash.
        ("表面.png", SHIFT_JIS, "表面.png"),
    ] {
        let library = format!("newmtl red brick\nmap_Kd {written}\nnewmtl slate");
        let library = encoding.encode(&library).0;
        let model = beside(obj::TEXTURED, &[("my town.mtl", &library), (on_disk, &png())]);
        assert_eq!((model.images.len(), warnings(&model)), (1, vec![]), "{written}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_name_on_disk_may_be_in_a_legacy_code_page() {
    use std::os::unix::ffi::OsStrExt;

    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join(std::ffi::OsStr::from_bytes(b"gr\xfcn.png")), png()).unwrap();
    let text = text_of("gltf").replace("brick", "grün");
    let model = read_bytes(&folder.path().join("a"), text.as_bytes(), Settings::default());
    assert_eq!(model.unwrap().images.len(), 1);
}

#[test]
fn the_types_of_cityjson_may_be_in_any_letter_case() {
    let types = ["CityJSON", "Building", "Solid", "GroundSurface", "GeometryInstance"];
    let respell = |text: String, kind: &str| {
        text.replace(&format!("\"{kind}\""), &format!("\" {} \"", kind.to_lowercase()))
    };
    let model = model(types.into_iter().fold(text_of("city.json"), respell));
    assert_eq!(ids(&model), ["a", "c"]);
    assert_eq!(model.features[0].kind.as_deref(), Some("Building"));
    assert_eq!(kinds(&model)[0], "GroundSurface");
}

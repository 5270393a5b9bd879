use std::fs;
use std::io::Write;

use glam::DVec2;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use zip::write::{SimpleFileOptions, ZipWriter};

use super::sample::{POLYLINE, Sample};
use super::*;
use crate::formats::archive;

const EAST: &[[f64; 2]] = &[[1.0, 2.0], [3.0, 2.0]];
const NORTH: &[[f64; 2]] = &[[1.0, 2.0], [1.0, 4.0], [1.0, 5.0]];

fn from_files(files: &[(&str, Vec<u8>)]) -> Result<Layer> {
    let part = |wanted: &str| Ok(files.iter().find(|it| it.0 == wanted).map(|it| it.1.clone()));
    from_parts(Path::new("a.shp"), &files[0].1, part, Some(&Crs::wgs84()))
}

fn two_roads() -> Sample {
    Sample::new(&["NAME"]).with(POLYLINE, &[EAST], &[b"East"]).with(POLYLINE, &[NORTH], &[b"North"])
}

/// Each feature's name, and the last point of each of its lines.
fn ends(layer: &Layer) -> Vec<(&str, Vec<[f64; 2]>)> {
    let end = |line: &Vec<DVec2>| line.last().unwrap().to_array();
    let features = layer.features.iter();
    features
        .map(|it| {
            (it.attributes.get("name").unwrap_or(""), it.geometry.lines.iter().map(end).collect())
        })
        .collect()
}

fn kinds(layer: &Layer) -> Vec<&str> {
    layer.warnings.as_slice().iter().map(|warning| warning.kind).collect()
}

#[test]
fn attributes_stay_with_their_shapes_past_deleted_rows_and_null_shapes() {
    let mut sample = Sample::new(&["NAME"])
        .with(POLYLINE, &[NORTH], &[b"Deleted"])
        .with(0, &[], &[b"Null"])
        .with(13, &[EAST, NORTH], &[b"With heights"])
        .with(23, &[EAST], &[b"With measures"]);
    sample.rows[0][0] = b'*';
    let [shp, shx, dbf] = sample.files();
    for files in [&[shp.clone(), shx, dbf.clone()][..], &[shp, dbf]] {
        let layer = from_files(files).unwrap();
        let expected =
            [("With heights", vec![EAST[1], NORTH[2]]), ("With measures", vec![EAST[1]])];
        assert_eq!((ends(&layer), kinds(&layer)), (expected.into(), vec![]));
    }
}

#[test]
fn the_index_decides_which_shape_a_row_has() {
    let [shp, mut shx, dbf] = two_roads().files();
    shx.1[100..].rotate_left(8);
    let layer = from_files(&[shp, shx, dbf]).unwrap();
    assert_eq!(ends(&layer), [("East", vec![NORTH[2]]), ("North", vec![EAST[1]])]);
}

#[test]
fn text_is_read_by_the_cpg_then_the_header_then_by_itself() {
    let cut = "Alte Leipziger Landstraße";
    let cases: [(&str, u8, &[u8], &str, bool); 13] = [
        ("1252", 0xc9, b"Stra\xdfe", "Straße", false),
        ("UTF-8\r\n", 0x03, "Straße".as_bytes(), "Straße", false),
        ("ANSI 1251", 0, b"\xd3\xeb", "Ул", false),
        ("88592", 0, b"\xa3\xf3d\xbc", "Łódź", false),
        ("System", 0xc9, b"\xd3\xeb", "Ул", false),
        ("System", 0, b"Stra\xdfe", "Straße", false),
        ("", 0x02, b"Stra\xe1e", "Straße", false),
        ("", 0x57, "Straße".as_bytes(), "Straße", false),
        ("", 0, "Straße".as_bytes(), "Straße", false),
        ("", 0, b"Caf\xe9", "Café", false),
        ("UTF-8", 0, cut.as_bytes(), "Alte Leipziger Landstra", false),
        ("UTF-8", 0, b"Stra\xdfe", "Straße", true),
        ("Klingon", 0, b"Stra\xdfe", "Straße", true),
    ];
    for (cpg, language_driver, bytes, name, is_doubtful) in cases {
        let sample = Sample::new(&["name"]).with(POLYLINE, &[EAST], &[bytes]);
        let mut files = Sample { language_driver, ..sample }.files().to_vec();
        files.push(("cpg", cpg.into()));
        let layer = from_files(&files).unwrap();
        assert_eq!(
            (ends(&layer)[0].0, kinds(&layer) == ["bad-code-page"]),
            (name, is_doubtful),
            "{cpg}"
        );
    }
}

#[test]
fn parts_are_found_in_any_letter_case_and_each_names_the_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    for (name, (_, bytes)) in
        ["ROADS.SHP", "ROADS.SHX", "roads.Dbf"].iter().zip(two_roads().files())
    {
        fs::write(path(name), bytes).unwrap();
    }
    let shp = main_file(&path("roads.Dbf")).unwrap();
    let layer = read(&shp, File::open(&shp).unwrap(), None).unwrap();
    assert_eq!((ends(&layer)[1].0, kinds(&layer)), ("North", vec!["assumed-crs"]));
    assert_eq!(parts(&shp).len(), 3);
    fs::remove_file(shp).unwrap();
    assert!(main_file(&path("ROADS.SHX")).unwrap_err().to_string().contains("the .shp with its"));
}

#[test]
fn a_zip_gives_each_of_its_shapefiles() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut zip = ZipWriter::new(file.as_file());
    let mut add = |name: String, bytes: &[u8]| {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    };
    let rails = Sample::new(&["name"]).with(POLYLINE, &[EAST], &[b"Rail"]);
    for ((extension, roads), (_, rails)) in two_roads().files().into_iter().zip(rails.files()) {
        add(format!("data/ROADS.{}", extension.to_uppercase()), &roads);
        add(format!("data/rails.{extension}"), &rails);
        add(format!("__MACOSX/data/._rails.{extension}"), b"metadata");
    }
    zip.finish().unwrap();
    let layers = archive::read(file.path(), None).unwrap();
    let names: Vec<_> = layers.iter().flat_map(ends).map(|(name, _)| name).collect();
    assert_eq!(names, ["East", "North", "Rail"]);
}

#[test]
fn a_bad_shape_is_skipped_and_a_bad_file_is_refused() {
    let mut sample = two_roads();
    sample.records[0][40..44].fill(0xff);
    let layer = from_files(&sample.files()).unwrap();
    assert_eq!(ends(&layer).len(), 1);
    assert!(layer.warnings.as_slice()[0].example.starts_with("feature 1 of a.shp"));

    let refusal = |change: fn(&mut [(&str, Vec<u8>); 3])| {
        let mut files = two_roads().files();
        change(&mut files);
        from_files(&files).unwrap_err().to_string()
    };
    assert!(refusal(|files| files[0].1.truncate(200)).ends_with("in the shape at byte 188"));
    assert!(refusal(|files| files[2].1.truncate(100)).ends_with("cut short in row 2"));
    assert!(refusal(|files| files[2].1[4] = 3).starts_with("a.dbf: the table has 3 rows for 2"));
    assert_eq!(kinds(&from_files(&two_roads().files()[..2]).unwrap()), ["missing-dbf"]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn damage_gives_places_on_the_globe_or_names_the_file(file in 0..3_usize, at: Index, byte: u8) {
        let mut files = two_roads().files();
        *at.get_mut(&mut files[file].1) = byte;
        match from_files(&files) {
            Ok(layer) => prop_assert!(layer.points().all(|it| it.x.abs() <= 180.0 && it.y.abs() <= 90.0)),
            Err(error) => prop_assert!(error.to_string().starts_with("a.")),
        }
    }
}

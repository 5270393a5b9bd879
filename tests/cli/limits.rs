//! Input past the limits of docs/limits.md is refused, under a cap on memory and time.

use std::fs::{self, File};
use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use crate::capped;
use crate::samples::gzip;
use crate::sandbox::{Printed, Sandbox, assert_has};

const MIB: usize = 1 << 20;
const UNPACKS_TOO_FAR: &str = "unpacks to more than 128 MiB plus 200 times its size";

#[track_caller]
fn run_capped(sandbox: &Sandbox, memory_mib: usize, code: i32, line: &str) -> Printed {
    capped::run(sandbox, memory_mib, code, &Vec::from_iter(line.split_whitespace()))
}

#[track_caller]
fn assert_refused(name: &str, bytes: impl AsRef<[u8]>, cause: &str) {
    let sandbox = Sandbox::new();
    fs::write(sandbox.path(name), bytes).unwrap();
    let message = run_capped(&sandbox, 512, 1, &format!("info {name}")).stderr;
    assert_has(&message, name);
    assert_has(&message, cause);
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::best());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn varint(mut number: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    [bytes, vec![number as u8]].concat()
}

/// A protobuf field of bytes.
fn field(tag: u8, bytes: &[u8]) -> Vec<u8> {
    [&[tag << 3 | 2][..], &varint(bytes.len()), bytes].concat()
}

fn pbf_block(kind: &str, content: &[u8], claimed_bytes: usize) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(content).unwrap();
    let blob = [vec![2 << 3], varint(claimed_bytes), field(3, &encoder.finish().unwrap())].concat();
    let header = [field(1, kind.as_bytes()), vec![3 << 3], varint(blob.len())].concat();
    [&(header.len() as u32).to_be_bytes()[..], &header, &blob].concat()
}

#[test]
fn too_large_an_image_or_sweep_is_a_usage_error() {
    let sandbox = Sandbox::new();
    let values = Vec::from_iter((1..=80).map(|value| value.to_string())).join(",");
    let keys = ["pitch", "bearing", "fov", "distance"];
    let sweep = keys.map(|key| format!("--vary camera.{key}={values}")).join(" ");
    for (line, cause) in [
        ("render east.osm --size 65536x1".into(), "from 1 to 65535"),
        ("render east.osm --size 65535x65535".into(), "the most is 536870912"),
        ("bench east.osm --vary size=8x8,99999x8".into(), "from 1 to 65535"),
        (format!("bench east.osm {sweep}"), "40960000 runs; the most is 256"),
        (format!("compare east.osm {sweep}"), "40960000 runs; the most is 256"),
    ] {
        assert_has(&run_capped(&sandbox, 512, 2, &line).stderr, cause);
    }
}

#[test]
fn deep_nesting_is_refused() {
    let nested = |open: &str, close: &str| open.repeat(100_000) + &close.repeat(100_000);
    let (lists, elements) = (nested("[", "]"), nested("<a>", "</a>"));
    let line = format!(r#"{{"type":"LineString","coordinates":{lists}}}"#);
    assert_refused("a.geojson", line, "nested more than 64 deep");
    assert_refused("a.osm", format!("<osm version='0.6'>{elements}</osm>"), "more than 64 deep");
    assert_refused("a.gpx", format!("<gpx>{elements}</gpx>"), "nested more than 64 deep");
    let dotted = |count| "a.".repeat(count) + "a";
    for text in [
        format!("show = {lists}"),
        format!("show = {}", nested("{ a = ", "}")),
        format!("{} = 1", dotted(100_000)),
        format!("[{}]", dotted(100_000)),
        format!("a = {}1{}", format!("{{ {} = ", dotted(70)).repeat(70), "}".repeat(70)),
    ] {
        assert_refused("a.toml", text, "nested more than 64 deep");
    }
    assert_refused("a.toml", format!("crs = 'GEOGCS{lists}'"), "brackets");
}

#[test]
fn files_cannot_name_each_other_in_a_circle() {
    assert_refused("a.toml", "roads.style = 'a.toml'", "unknown key `roads`");
    assert_refused("a.toml", "abstraction.scenario = 'a.toml'", "unknown table `abstraction`");
    assert_refused("a.toml", "data = 'a.toml'", "expected OpenStreetMap");
}

#[test]
fn xml_entities_are_not_expanded() {
    let entity = |n: u32| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10));
    let entities: String = (1..=12).map(entity).collect();
    let body = "<osm version='0.6'><way id='1'><tag k='name' v='&e12;'/></way></osm>";
    assert_refused("a.osm", format!("<!DOCTYPE osm [<!ENTITY e0 'a'>{entities}]>{body}"), "e12");
}

#[test]
fn a_stream_that_unpacks_to_gigabytes_is_refused() {
    let blank = vec![b' '; MIB];
    for pack in [gzip, bzip2] {
        assert_refused(
            "a.geojson",
            [pack(b"{"), pack(&blank).repeat(8000)].concat(),
            UNPACKS_TOO_FAR,
        );
    }
    let comment = gzip(&[b"<!--", &blank[..], b"-->"].concat());
    assert_refused(
        "a.osm",
        [gzip(b"<osm version='0.6'>"), comment.repeat(8000)].concat(),
        UNPACKS_TOO_FAR,
    );
}

#[test]
fn a_zip_is_held_to_the_size_that_it_states() {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file("a.geojson", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(&vec![b' '; MIB]).unwrap();
    let honest = zip.finish().unwrap().into_inner();
    let entry = honest.windows(4).rposition(|it| it == b"PK\x01\x02").unwrap();
    for (stated_bytes, cause) in [(3_u32 << 30, UNPACKS_TOO_FAR), (100, "a.geojson")] {
        let mut bytes = honest.clone();
        bytes[entry + 24..][..4].copy_from_slice(&stated_bytes.to_le_bytes());
        assert_refused("a.zip", bytes, cause);
    }
}

#[test]
fn pbf_blocks_are_limited_singly_and_together() {
    let header = pbf_block("OSMHeader", &[], 0);
    let padding = field(15, &vec![0; 8 * MIB]);
    let file = |claimed_bytes, count| {
        [header.clone(), pbf_block("OSMData", &padding, claimed_bytes).repeat(count)].concat()
    };
    assert_refused("a.pbf", file(2000 * MIB, 1), "where 1 to 33554432 are allowed");
    assert_refused("a.pbf", file(100, 1), "does not unpack to the 100 bytes");
    assert_refused("a.pbf", file(padding.len(), 1000), UNPACKS_TOO_FAR);
}

#[test]
fn counts_in_a_shapefile_size_no_allocation() {
    let sandbox = Sandbox::new();
    let mut shp = [&9994_u32.to_be_bytes()[..], &[0; 96], &[0, 0, 0, 1, 0, 0, 0, 22, 3]].concat();
    shp.resize(144, 0);
    shp.extend([i32::MAX.to_le_bytes(); 2].concat());
    fs::write(sandbox.path("a.shp"), shp).unwrap();
    assert_has(&run_capped(&sandbox, 512, 0, "info a.shp").stderr, "counts of parts and points");
    let mut dbf = vec![3, 0, 0, 0, 0xff, 0xff, 0xff, 0x7f, 33, 0, 0xff, 0xff];
    dbf.resize(33, 0x0d);
    fs::write(sandbox.path("a.dbf"), dbf).unwrap();
    assert_has(&run_capped(&sandbox, 512, 1, "info a.shp").stderr, "2147483647 rows for 1 shapes");
}

#[test]
fn a_file_that_is_too_large_to_hold_is_refused_unread() {
    let sandbox = Sandbox::new();
    for (name, cause) in [("a.geojson", "at most 4 GiB"), ("a.toml", "at most 16 MiB")] {
        let mut file = File::create(sandbox.path(name)).unwrap();
        file.write_all(b"{ ").and_then(|()| file.set_len(5 << 30)).unwrap();
        assert_has(&run_capped(&sandbox, 512, 1, &format!("info {name}")).stderr, cause);
    }
}

#[test]
fn a_bbox_reads_a_file_whose_nodes_would_not_fit_in_memory() {
    const ROW_NODES: usize = 8000;
    // Rows of nodes 10⁻⁴ degrees apart, 96 MB once read. Deltas are doubled, as in zigzag coding.
    let row = |number: usize| {
        let column = |first: usize, step: usize| {
            [varint(2 * first), varint(2 * step).repeat(ROW_NODES - 1)].concat()
        };
        let ids = field(1, &column(number * ROW_NODES, 1));
        let dense = [ids, field(8, &column(number * 1000, 0)), field(9, &column(0, 1000))].concat();
        let block = field(2, &field(2, &dense));
        pbf_block("OSMData", &block, block.len())
    };
    let way =
        [vec![1 << 3, 1], field(2, &[1]), field(3, &[2]), field(8, &[0, 0xa0, 0x1f])].concat();
    let strings = ["", "highway", "path"].map(|text| field(1, text.as_bytes())).concat();
    let ways = [field(1, &strings), field(2, &field(3, &way))].concat();
    let blocks = [pbf_block("OSMHeader", &[], 0)].into_iter().chain((0..500).map(row));
    let file: Vec<u8> = blocks.chain([pbf_block("OSMData", &ways, ways.len())]).flatten().collect();
    let sandbox = Sandbox::new();
    fs::write(sandbox.path("a.pbf"), file).unwrap();
    let info = run_capped(&sandbox, 48, 0, "info a.pbf --json --bbox -0.01,-0.01,0.01,0.01").json();
    // A hundredth of a degree of the equator.
    assert!((info["roads"]["length_m"].as_f64().unwrap() - 1113.195).abs() < 0.01, "{info}");
}

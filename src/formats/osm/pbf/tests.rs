use std::io::Write;

use proptest::prelude::*;
use proptest::sample::Index;

use super::messages::*;
use super::*;
use crate::formats::damage::seeded;
use crate::formats::osm::tests::{SAMPLE, assert_refused, assert_settled, line, parse};

const STRINGS: [&str; 10] = [
    "",
    "natural",
    "tree",
    "highway",
    "primary",
    "name",
    "Töölö & Co",
    "outer",
    "type",
    "multipolygon",
];
const LON_DELTAS: [i64; 3] = [241_000_000, 1_000_000, -2_041_999_999];
const LAT_DELTAS: [i64; 3] = [601_000_000, 1_000_000, -602_000_001];

type Pack = fn(Vec<u8>) -> Blob;

fn raw(bytes: Vec<u8>) -> Blob {
    Blob { raw: Some(bytes.into()), ..Blob::default() }
}

fn sized(bytes: &[u8]) -> Blob {
    Blob { raw_size: Some(bytes.len() as i32), ..Blob::default() }
}

fn zlib(bytes: Vec<u8>) -> Blob {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), Default::default());
    encoder.write_all(&bytes).unwrap();
    Blob { zlib: Some(encoder.finish().unwrap().into()), ..sized(&bytes) }
}

fn lz4(bytes: Vec<u8>) -> Blob {
    Blob { lz4: Some(lz4_flex::block::compress(&bytes).into()), ..sized(&bytes) }
}

fn zstd(bytes: Vec<u8>) -> Blob {
    let packed =
        ruzstd::encoding::compress_to_vec(&*bytes, ruzstd::encoding::CompressionLevel::Fastest);
    Blob { zstd: Some(packed.into()), ..sized(&bytes) }
}

const PACKS: [Pack; 4] = [raw, zlib, lz4, zstd];

fn encoded(message: impl Message) -> Bytes {
    message.encode_to_vec().into()
}

fn frame(kind: &str, blob: Blob) -> Vec<u8> {
    let header = encoded(BlobHeader { kind: kind.into(), data_size: blob.encoded_len() as i32 });
    [&(header.len() as u32).to_be_bytes()[..], &header, &encoded(blob)].concat()
}

fn header(feature: &str) -> Vec<u8> {
    let [left, right, top, bottom] = [24, 25, 61, 60].map(|degrees| degrees * 1_000_000_000);
    let bounds = Some(HeaderBounds { left, right, top, bottom });
    let block = HeaderBlock { bounds, required_features: vec![feature.into()] };
    frame("OSMHeader", raw(block.encode_to_vec()))
}

fn block(group: PrimitiveGroup) -> PrimitiveBlock {
    PrimitiveBlock {
        string_table: Some(StringTable { strings: STRINGS.map(Bytes::from).into() }),
        groups: vec![encoded(group)],
        ..PrimitiveBlock::default()
    }
}

fn file(block: PrimitiveBlock, pack: Pack) -> Vec<u8> {
    [header("DenseNodes"), frame("OSMData", pack(block.encode_to_vec()))].concat()
}

fn dense() -> DenseNodes {
    DenseNodes {
        id_deltas: vec![1; 3],
        info: None,
        lat_deltas: LAT_DELTAS.into(),
        lon_deltas: LON_DELTAS.into(),
        keys_values: vec![0, 1, 2, 0, 0],
    }
}

fn way() -> Way {
    Way { id: 1, keys: vec![3, 5], values: vec![4, 6], node_deltas: vec![1; 3], ..Way::default() }
}

/// The objects of [`SAMPLE`].
fn sample() -> PrimitiveGroup {
    let relation = Relation {
        id: 1,
        keys: vec![8],
        values: vec![9],
        info: None,
        roles: vec![7, 0],
        member_deltas: vec![1, 1],
        member_kinds: vec![1, 0],
    };
    PrimitiveGroup {
        nodes: Vec::new(),
        dense: Some(dense()),
        ways: vec![encoded(way())],
        relations: vec![encoded(relation)],
    }
}

#[test]
fn every_compression_gives_the_document_that_xml_does() {
    for pack in PACKS {
        assert_eq!(parse(file(block(sample()), pack)).unwrap(), parse(SAMPLE).unwrap());
    }
}

#[test]
fn plain_nodes_honour_granularity_and_offsets() {
    let node = Node {
        id: -5,
        lon: Some(2_000),
        lat: Some(-500),
        keys: vec![1],
        values: vec![2],
        info: None,
    };
    let block = PrimitiveBlock {
        granularity: Some(1_000_000),
        lon_offset: 10_000_000_000,
        lat_offset: 20_000_000_000,
        ..block(PrimitiveGroup { nodes: vec![encoded(node)], ..Default::default() })
    };
    let tree = &parse(file(block, raw)).unwrap().tagged_nodes[0];
    assert_eq!((tree.node.id, tree.node.position.lon_lat().to_array()), (-5, [12.0, 19.5]));
    assert_eq!(tree.tags.get("natural"), Some("tree"));
}

#[test]
fn locations_on_ways_stand_in_for_nodes() {
    let mut way = Way { lon_deltas: LON_DELTAS.into(), lat_deltas: LAT_DELTAS.into(), ..way() };
    way.lon_deltas[2] = i64::from(i32::MAX) - 242_000_000;
    let group = PrimitiveGroup { ways: vec![encoded(way)], ..Default::default() };
    let document = parse(file(block(group), zlib)).unwrap();
    assert_eq!(line(&document, 1), [Some([24.1, 60.1]), Some([24.2, 60.2]), None]);
}

#[test]
fn a_history_file_gives_its_last_state() {
    let info = DenseInfo { versions: vec![1, 1, 2], visible: vec![true, true, false] };
    let version = |id, version, visible| {
        encoded(Way { id, info: Some(Info { version, visible: Some(visible) }), ..way() })
    };
    let group = PrimitiveGroup {
        dense: Some(DenseNodes { id_deltas: vec![1, 1, 0], info: Some(info), ..dense() }),
        ways: vec![
            version(1, 1, false),
            version(1, 2, true),
            version(2, 1, true),
            version(2, 2, false),
        ],
        ..Default::default()
    };
    let document = parse(file(block(group), raw)).unwrap();
    assert_eq!(line(&document, 1), [Some([24.1, 60.1]), None, None]);
    assert_eq!((document.ways.len(), document.tagged_nodes.len()), (1, 0));
}

#[test]
fn blocks_of_other_types_are_counted_and_later_batches_are_read() {
    let filler = frame("Index", raw(vec![0; BATCH_BYTES as usize / 2]));
    let data = frame("OSMData", raw(block(sample()).encode_to_vec()));
    let document = parse([header("DenseNodes"), filler.repeat(3), data].concat()).unwrap();
    assert_eq!(document.ways, parse(SAMPLE).unwrap().ways);
    let warning = &document.warnings.as_slice()[0];
    assert_eq!((warning.kind, warning.count), ("unknown-block", 3));
}

#[test]
fn what_cannot_be_read_is_named() {
    assert_refused(
        header("Teleports"),
        "byte 0: the file requires the unknown feature \"Teleports\"",
    );
    let lzma: Pack = |bytes| Blob { lzma: Some(Bytes::new()), ..sized(&bytes) };
    assert_refused(file(block(sample()), lzma), "LZMA");
}

#[test]
fn sizes_and_indices_are_not_trusted() {
    let with = |rest: &[u8]| [&header("DenseNodes"), rest].concat();
    assert_refused(with(&[0xff; 4]), "header claims 4294967295 bytes");
    for pack in [zlib, lz4, zstd] {
        for raw_size in [-1, 999, 1001, i32::MAX] {
            let blob = Blob { raw_size: Some(raw_size), ..pack(vec![0; 1000]) };
            assert_refused(with(&frame("OSMData", blob)), "damaged");
        }
    }
    let ways = vec![encoded(Way { keys: vec![3, 99], ..way() })];
    assert_refused(file(block(PrimitiveGroup { ways, ..sample() }), raw), "string 99 of 10");
    let dense = Some(DenseNodes { id_deltas: vec![1; 4], ..dense() });
    assert_refused(file(block(PrimitiveGroup { dense, ..sample() }), raw), "differ in length");
}

#[test]
fn a_file_cut_inside_a_block_is_refused() {
    let whole = file(block(sample()), zlib);
    let between_blocks = header("DenseNodes").len();
    (0..between_blocks).for_each(|end| assert_refused(&whole[..end], ""));
    (between_blocks + 1..whole.len()).for_each(|end| assert_refused(&whole[..end], "ends early"));
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_corrupt_file_gives_an_error_or_a_sound_document(
        pack in 0..PACKS.len(),
        edits in prop::collection::vec(any::<(Index, u8)>(), 1..4),
    ) {
        let mut bytes = file(block(sample()), PACKS[pack]);
        for (place, byte) in edits {
            *place.get_mut(&mut bytes) = byte;
        }
        match parse(bytes) {
            Ok(document) => assert_settled(&document),
            Err(error) => prop_assert!(error.to_string().starts_with("map:")),
        }
    }
}

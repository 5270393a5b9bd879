use std::io::Write;

use proptest::prelude::*;
use proptest::sample::Index;

use super::document::MemberKind;
use super::*;
use crate::formats::damage::seeded;
use crate::formats::format::Format;

pub(super) const SAMPLE: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<osm version="0.6">
  <bounds minlat="60" minlon="24" maxlat="61" maxlon="25"/>
  <node id="1" lat="60.1" lon="24.1"/>
  <node id="2" lat="60.2" lon="24.2"><tag k="natural" v="tree"/></node>
  <node id="3" lat="-0.0000001" lon="-179.9999999"/>
  <way id="1">
    <nd ref="1"/><nd ref="2"/><nd ref="3"/>
    <tag k="highway" v="primary"/><tag k="name" v="Töölö &amp; Co"/>
  </way>
  <relation id="1">
    <member type="way" ref="1" role="outer"/><member type="node" ref="2" role=""/>
    <tag k="type" v="multipolygon"/>
  </relation>
</osm>
"#;

pub(super) fn parse(bytes: impl AsRef<[u8]>) -> Result<Document> {
    let path = Path::new("map");
    let source = Source::new(path, bytes.as_ref())?;
    Format::of(path, source.head())?;
    read_source(path, source)
}

#[track_caller]
pub(super) fn assert_refused(bytes: impl AsRef<[u8]>, expected: &str) {
    let message = parse(bytes).unwrap_err().to_string();
    assert!(message.starts_with("map:") && message.contains(expected), "{message}");
}

/// What callers rely on in any document, however damaged its file was.
pub(super) fn assert_settled(document: &Document) {
    assert!(document.nodes.is_sorted_by(|a, b| a.id < b.id));
    assert!(document.ways.is_sorted_by(|a, b| a.id < b.id));
    for node in &document.nodes {
        assert!(node.position.lon_lat().abs().cmple([180.0, 90.0].into()).all());
    }
    for way in &document.ways {
        let slow = |id: &i64| Some(document.nodes.iter().find(|node| node.id == *id)?.position);
        assert!(document.positions(way).eq(way.node_ids.iter().map(slow)));
    }
}

pub(super) fn line(document: &Document, way_id: i64) -> Vec<Option<[f64; 2]>> {
    let positions = document.positions(document.way(way_id).unwrap());
    positions.map(|position| Some(position?.lon_lat().to_array())).collect()
}

fn osm(body: &str) -> String {
    format!("<osm version='0.6'>{body}</osm>")
}

fn warnings(document: &Document) -> Vec<(&str, usize, &str)> {
    document.warnings.as_slice().iter().map(|it| (it.kind, it.count, &*it.example)).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_part_of_a_file_is_kept() {
    let document = parse(SAMPLE).unwrap();
    assert_eq!(line(&document, 1), [[24.1, 60.1], [24.2, 60.2], [-179.9999999, -1e-7]].map(Some));
    assert_eq!(document.ways[0].tags.get("name"), Some("Töölö & Co"));
    let [tree] = &document.tagged_nodes[..] else { panic!("{document:?}") };
    assert_eq!((tree.node.id, tree.tags.get("natural")), (2, Some("tree")));
    let relation = &document.relations[0];
    let members: Vec<_> = relation.members.iter().map(|it| (it.kind, it.id, &*it.role)).collect();
    assert_eq!(members, [(MemberKind::Way, 1, "outer"), (MemberKind::Node, 2, "")]);
    assert_eq!(relation.tags.get("type"), Some("multipolygon"));
    let corners = document.header_bounds[0].map(|corner| corner.lon_lat().to_array());
    assert_eq!(corners, [[24.0, 60.0], [25.0, 61.0]]);
    assert_eq!(warnings(&document), []);
}

#[test]
fn every_compression_and_encoding_gives_the_same_document() {
    let (front, back) = SAMPLE.as_bytes().split_at(200);
    let latin = SAMPLE.replace("UTF-8", "ISO-8859-1");
    let forms = [
        gzip(SAMPLE.as_bytes()),
        [gzip(front), gzip(back)].concat(),
        [bzip2(front), bzip2(back)].concat(),
        format!("\u{feff}{}", SAMPLE.replace('\n', "\r\n")).into_bytes(),
        format!("\n  {}", SAMPLE.replace('"', "'")).into_bytes(),
        SAMPLE.replace("UTF-8", "UTF-16").into_bytes(),
        format!("\u{feff}{SAMPLE}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        gzip(&SAMPLE.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()),
        latin.chars().map(|c| c as u8).collect(),
        SAMPLE.replace(r#"<bounds minlat="60""#, r#"<bound box="60,24,61,25""#).into_bytes(),
    ];
    for (index, form) in forms.iter().enumerate() {
        assert_eq!(parse(form).unwrap(), parse(SAMPLE).unwrap(), "form {index}");
    }
}

#[test]
fn characters_and_line_numbers_survive_chunk_boundaries() {
    let name = "道".repeat(100_000);
    let text = osm(&format!("<way id='1'><tag k='name' v='{name}'/></way>"));
    assert_eq!(parse(text).unwrap().ways[0].tags.get("name"), Some(&*name));
    assert_refused(osm(&format!("{}<way/>", "\n".repeat(200_000))), ":200001: <way> lacks id");
}

#[test]
fn an_editors_ids_are_signed_and_its_deletions_hold() {
    let document = parse(osm("<way id='-1'><nd ref='-1'/><nd ref='1'/><nd ref='2'/></way>
        <node id='1' version='2' action='modify' lon='5' lat='5'/>
        <node id='1' version='2' lon='1' lat='1'/> <node id='-1' lon='2' lat='2'/>
        <node id='2' visible='false'/> <way id='2' action='delete'/>
        <relation id='3' action='delete'/>"))
    .unwrap();
    assert_eq!(line(&document, -1), [Some([2.0, 2.0]), Some([5.0, 5.0]), None]);
    assert_eq!((document.ways.len(), document.relations.len()), (1, 0));
    assert_eq!(warnings(&document), []);
}

#[test]
fn the_newest_version_counts_in_any_order() {
    let old = "<node id='1' version='1' lon='1' lat='1'><tag k='a' v='b'/></node>
        <way id='1' version='9'><nd ref='1'/></way>";
    let new =
        "<node id='1' version='2' lon='2' lat='2'/><way id='1' version='10' visible='false'/>";
    for body in [format!("{old}{new}"), format!("{new}{old}")] {
        assert_eq!(parse(osm(&body)).unwrap(), parse(osm(new)).unwrap());
    }
}

#[test]
fn a_repeated_skeleton_does_not_erase_tags() {
    let full = "<node id='1' lon='1' lat='1'><tag k='a' v='b'/></node>
        <way id='1'><nd ref='1'/><tag k='a' v='b'/></way>";
    let skeleton = "<way id='1'><nd ref='1'/></way><node id='1' lon='1' lat='1'/>";
    for body in [format!("{full}{skeleton}"), format!("{skeleton}{full}")] {
        assert_eq!(parse(osm(&body)).unwrap(), parse(osm(full)).unwrap());
    }
}

#[test]
fn geometry_inside_ways_and_members_stands_in_for_nodes() {
    let document = parse(osm("<note>text</note><meta osm_base='x'/>
        <way id='1'><bounds minlat='1' minlon='1' maxlat='2' maxlon='2'/>
          <nd ref='7' lon='1' lat='2'/><nd ref='8'/><nd/><nd lon='180' lat='90'/></way>
        <relation id='1'><member type='way' ref='1' role=''><nd lon='9' lat='9'/></member>
          <member type='way' ref='2' role=''><nd lon='3' lat='4'/><nd lon='180' lat='90'/></member>
        </relation>"))
    .unwrap();
    assert_eq!(line(&document, 1), [Some([1.0, 2.0]), None, None, Some([180.0, 90.0])]);
    assert_eq!(line(&document, 2), [Some([3.0, 4.0]), Some([180.0, 90.0])]);
    assert_eq!(document.ways[0].node_ids[3], document.ways[1].node_ids[1]);
    assert!(document.header_bounds.is_empty());
    assert_eq!(warnings(&document), []);
}

#[test]
fn what_is_passed_over_is_counted() {
    let document = parse(osm("<node id='4' lon='1,5' lat='1'/><node id='3' lon='1' lat='91'/>
        <node id='5' lon='NaN' lat='0'/><node id='6'/><node id='7' lon='0' lat='0'/>
        <extra><more/></extra><remark>timed out</remark>"))
    .unwrap();
    assert_eq!(document.nodes.len(), 1);
    assert_eq!(
        warnings(&document),
        [
            ("bad-position", 4, "node 3"),
            ("remark", 1, "timed out"),
            ("unknown-element", 1, "<extra>")
        ]
    );
}

#[test]
fn a_servers_complaint_is_shown() {
    assert_refused(osm("<remark> timed out in &quot;query&quot; </remark>"), r#"out in "query""#);
    assert_refused(osm("<error>Mismatch in tags</error>"), "Mismatch in tags");
    let page = "<?xml version='1.0'?><!DOCTYPE html><html><style>p {}</style><p>Too <b>busy<br>";
    assert_refused(page, "web page, not map data; it says: Too busy");
    assert_refused("You requested too many nodes", "starts with: You requested too many nodes");
}

#[test]
fn a_bad_file_is_refused_with_its_place_and_cause() {
    assert_refused("", "empty");
    assert_refused("<!-- nothing -->", "no <osm>");
    assert_refused("PK\x03\x04", "zip");
    assert_refused("<osm version='0.6'>\r\r\n\n<tag/></osm>", ":4: <tag> does not belong");
    assert_refused("<gpx/>", ":1: expected <osm>, but found <gpx>");
    assert_refused("<osmChange version='0.6'/>", "change file");
    assert_refused("<osm version='0.5'/>", "only 0.6");
    assert_refused("<?xml version='1.0' encoding='x'?><osm/>", "encoding \"x\"");
    assert_refused(
        b"<osm version='0.6'>\n\n<!-- \xe4 -->\n</osm>",
        ":3: this line is not valid UTF-8",
    );
    assert_refused(osm("\n<way id='1e3'/>"), ":2: the id of <way> is \"1e3\"");
    assert_refused(osm("<way id='1' id='2'/>"), "id is given twice");
    assert_refused(osm("<way id='1'></node>"), "not valid XML");
    assert_refused(osm("<node id='1'><nd ref='1'/></node>"), "<nd> does not belong");
    assert_refused(osm(&"<a>".repeat(100)), "nested");
    assert_refused(gzip(&[b' '; 1 << 20]), "empty");
    let endless = [gzip(b"<osm version='0.6'>"), gzip(&[b' '; 1 << 20]).repeat(70)].concat();
    assert_refused(endless, "longer than 64 MiB");
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let plain = SAMPLE.trim_end().as_bytes();
    for whole in [plain.to_vec(), gzip(plain), bzip2(plain)] {
        (0..whole.len()).for_each(|end| assert_refused(&whole[..end], ""));
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn corrupt_xml_gives_an_error_or_a_sound_document(
        edits in prop::collection::vec((any::<Index>(), prop::sample::select(&b"<>/\"&-09e \0\xff"[..])), 1..4),
    ) {
        let mut bytes = SAMPLE.as_bytes().to_vec();
        for (place, byte) in edits {
            *place.get_mut(&mut bytes) = byte;
        }
        match parse(bytes) {
            Ok(document) => assert_settled(&document),
            Err(error) => prop_assert!(error.to_string().starts_with("map:")),
        }
    }

    #[test]
    fn nodes_are_found_whatever_their_ids(
        ids in prop::collection::vec(prop_oneof![-20_i64..20, any::<i64>(), Just(i64::MIN)], 0..40),
    ) {
        let nodes = ids.iter().enumerate().step_by(2);
        let nodes: String = nodes.map(|(lon, id)| format!("<node id='{id}' lon='{lon}' lat='0'/>")).collect();
        let refs: String = ids.iter().map(|id| format!("<nd ref='{id}'/>")).collect();
        assert_settled(&parse(osm(&format!("{nodes}<way id='1'>{refs}</way>"))).unwrap());
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn the_xml_cases_of_osm_testdata_are_read_or_refused_as_they_say() {
    let cases = Path::new(&std::env::var_os("VEDUTA_CORPUS").unwrap()).join("osm-testdata/xml");
    let cases: Vec<_> = cases.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(cases.len() >= 22);
    for case in cases {
        let files = ["data.osm", "data.osm.gz"].map(|name| case.join(name));
        let outcome = read(files.iter().find(|file| file.exists()).unwrap());
        let is_valid = std::fs::read_to_string(case.join("result")).unwrap().trim() == "valid";
        if case.ends_with("109-unknown_data_level") {
            assert!(warnings(&outcome.unwrap()).contains(&("unknown-element", 1, "<someelement>")));
            continue;
        }
        assert_eq!(outcome.is_ok(), is_valid, "{case:?}: {outcome:?}");
        if case.ends_with("140-unicode") {
            for tagged in outcome.unwrap().tagged_nodes {
                assert_eq!(
                    tagged.tags.get("unicode_xml").unwrap(),
                    tagged.tags.get("unicode_char").unwrap()
                );
            }
        }
    }
}

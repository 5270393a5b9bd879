//! Joining roads, and choosing among their names.

use super::super::streets::{Choice, Streets};
use super::{Stage, camera, street};
use crate::road_class::RoadClass::{Primary, Residential};
use crate::scene::LabelLanguage;
use crate::techniques::roads::tests::stage::world;
use crate::world::{Road, World};

fn lengths_m(roads: &[Road]) -> Vec<f64> {
    let choice = Choice { only: Vec::new(), hide: Vec::new(), language: LabelLanguage::Local };
    Streets::join(roads, &choice).all.iter().map(|street| street.length_m()).collect()
}

#[test]
fn pieces_join_straight_on_whichever_way_they_run() {
    let roads = [
        street(Primary, "A", &[[100.0, 0.0], [0.0, 0.0]]),
        street(Primary, "A", &[[100.0, 0.0], [130.0, 40.0]]),
        street(Primary, "A", &[[100.0, 0.0], [300.0, 0.0]]),
        street(Primary, "B", &[[300.0, 0.0], [320.0, 0.0]]),
        street(Residential, "A", &[[0.0, 0.0], [-10.0, 0.0]]),
    ];
    assert_eq!(lengths_m(&roads), [300.0, 50.0, 20.0, 10.0]);
}

#[test]
fn a_short_gap_is_crossed_and_a_second_carriageway_is_not_joined() {
    let with = |other| {
        lengths_m(&[[[-100.0, 0.0], [0.0, 0.0]], other].map(|it| street(Primary, "A", &it)))
    };
    assert_eq!(with([[30.0, 0.0], [50.0, 0.0]]), [150.0]);
    assert_eq!(with([[130.0, 0.0], [150.0, 0.0]]), [100.0, 20.0]);
    assert_eq!(with([[0.0, 0.0], [-24.0, 7.0]]), [100.0, 25.0]);
    assert_eq!(with([[0.0, 9.0], [-20.0, 9.0]]), [100.0, 20.0]);
}

#[test]
fn a_ring_is_one_street() {
    let halves = [100.0, -100.0]
        .map(|x| street(Primary, "A", &[[0.0, 0.0], [x, 0.0], [x, 100.0], [0.0, 100.0]]));
    assert_eq!(lengths_m(&halves), [600.0]);
}

#[test]
fn the_other_name_serves_where_one_is_missing_or_cannot_be_written() {
    let glyphs = |local: Option<&str>, english: Option<&str>, language| {
        let road = street(Primary, "", &[[-100.0, 0.0], [100.0, 0.0]]);
        let road =
            Road { name: local.map(Box::from), english_name: english.map(Box::from), ..road };
        let mut stage = Stage::new(&world(&[road]), &[("labels.language", language)]);
        stage.place(&camera(1.0, 0.0, 0.0)).first().map(|label| label.text.glyphs.len())
    };
    assert_eq!(glyphs(Some("Οδός"), Some("Street"), "local"), Some(4));
    assert_eq!(glyphs(Some("Οδός"), Some("Street"), "english"), Some(6));
    assert_eq!(glyphs(Some("Οδός"), None, "english"), Some(4));
    assert_eq!(glyphs(None, Some("Street"), "local"), Some(6));
    assert_eq!(glyphs(Some("天津街"), Some("Tianjin"), "local"), Some(7));
    assert_eq!(glyphs(Some("13 天津街"), None, "local"), None);
}

#[test]
fn english_names_are_read_from_openstreetmap() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("street.osm");
    let text = "<osm version='0.6'><node id='1' lon='0' lat='0'/><node id='2' lon='0.01' lat='0'/>\
        <way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='primary'/>\
        <tag k='name' v='天津街'/><tag k='name:en' v=' Tianjin Street'/></way></osm>";
    std::fs::write(&path, text).unwrap();
    let road = &World::from_files(&[path]).unwrap().network.roads[0];
    assert_eq!(road.english_name.as_deref(), Some("Tianjin Street"));
}

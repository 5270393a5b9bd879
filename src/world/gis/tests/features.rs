//! What attributes make of lines and polygons.

use super::*;

/// A ten-thousandth of a degree at the equator, east by north.
const CELL_M2: f64 = 11.131_949 * 11.057_428;

fn line(properties: Value) -> Value {
    feature("LineString", json!([[0, 0], [0.001, 0]]), properties)
}

/// Clockwise, in ten-thousandths of a degree.
fn square(west: f64, side: f64) -> [[f64; 2]; 5] {
    let corners = [[0.0, 0.0], [0.0, side], [side, side], [side, 0.0], [0.0, 0.0]];
    corners.map(|[x, y]| [(west + x) * 1e-4, (west + y) * 1e-4])
}

fn plots(properties: impl IntoIterator<Item = Value>) -> Value {
    let plot = |(index, it)| feature("Polygon", json!([square(10.0 * index as f64, 2.0)]), it);
    collection(properties.into_iter().enumerate().map(plot))
}

fn class_of(properties: Value, settings: &[(&str, &str)]) -> Option<RoadClass> {
    try_load(line(properties), settings).unwrap().network.roads.first().map(|road| road.class)
}

#[test]
fn the_class_is_found_in_any_usual_column_and_letter_case() {
    let cases = [
        (json!({ "HIGHWAY": "Motorway_Link", "type": "path" }), Some(RoadClass::Motorway)),
        (json!({ "fclass": "track_grade2" }), Some(RoadClass::Service)),
        (json!({ "Type": "Living Street" }), Some(RoadClass::Residential)),
        (json!({ "highway": null, "railway": "tram" }), Some(RoadClass::Rail)),
        (json!({ "highway": ["path", "tertiary"] }), Some(RoadClass::Tertiary)),
        (json!({ "tags": { "highway": "trunk" }, "type": "way" }), Some(RoadClass::Trunk)),
        (json!({ "type": "Landstraße" }), Some(RoadClass::Secondary)),
        (json!({}), Some(RoadClass::Secondary)),
        (json!({ "highway": "proposed" }), None),
        (json!({ "barrier": "fence" }), None),
    ];
    for (properties, class) in cases {
        assert_eq!(class_of(properties.clone(), &[]), class, "{properties}");
    }
    let world =
        load(collection([line(json!({ "type": "odd" })), line(json!({ "type": "trunk" }))]));
    assert!(world.network.roads.iter().any(|road| road.class == RoadClass::Residential));
    assert_eq!(world.warnings()[0].example, "feature 1 of data (type=odd)");
}

#[test]
fn another_column_can_be_named_but_must_exist() {
    let properties = json!({ "Kategorie": "PRIMARY", "type": "path" });
    assert_eq!(
        class_of(properties.clone(), &[("class_field", "KATEGORIE")]),
        Some(RoadClass::Primary)
    );
    let message = try_load(line(properties), &[("class_field", "kat")]).unwrap_err().to_string();
    assert!(message.ends_with("`kat`; they have kategorie, type"), "{message}");
}

#[test]
fn bridges_tunnels_layers_names_and_ids_are_read_as_each_exporter_writes_them() {
    let part: &[&[[f64; 2]]] = &[&[[0.0, 0.0], [0.001, 0.0]]];
    let sample = Sample::new(&["osm_id", "name", "bridge", "tunnel", "layer", "other_tags"])
        .with(POLYLINE, part, &[b"1", b"Plain", b"0.000", b"F", b"0", b""])
        .with(POLYLINE, part, &[b"2", b"", b"1", b"F", b"0", b""])
        .with(POLYLINE, part, &[b"3", b"", b"****", b"T", b"-2.0", b""])
        .with(POLYLINE, part, &[b"4", b"", b"", b"", b"", br#""a"=>"b","tunnel"=>"yes""#]);
    let world = load_shapefile(&sample, "EPSG:4326", &[]).unwrap();
    let roads = world.network.roads.iter();
    let read: Vec<_> =
        roads.map(|it| (it.way_id, it.name.as_deref(), it.bridge, it.buried, it.level)).collect();
    let expected = [
        (1, Some("Plain"), false, false, 0),
        (2, None, true, false, 1),
        (3, None, false, true, -2),
        (4, None, false, true, -1),
    ];
    assert_eq!(read, expected);
    assert_eq!(world.credits, ["© OpenStreetMap contributors"]);
    assert_eq!(load(line(json!({ "@id": "way/12" }))).network.roads[0].way_id, 12);
    assert!(load(line(json!({ "id": 12 }))).credits.is_empty());
}

#[test]
fn footprints_take_their_height_from_their_attributes() {
    let world = load(plots([
        json!({ "Height": 12.5 }),
        json!({ "height": "40 ft", "landuse": "commercial" }),
        json!({ "height": 0, "levels": 7 }),
        json!({ "fclass": "building", "type": "garage" }),
    ]));
    let tops_m = world.city.buildings.iter().map(|it| (it.bounds_m[1].z * 100.0).round() / 100.0);
    assert_eq!((tops_m.collect(), kinds(&world)), (vec![12.5, 12.19, 21.0, 3.0], vec![]));
}

#[test]
fn holes_and_parts_are_the_same_in_both_formats_whichever_way_they_run() {
    let (outer, hole, annex) = (square(0.0, 4.0), square(1.0, 1.0), square(10.0, 2.0));
    let sample = Sample::new(&[]).with(POLYGON, &[&hole, &annex, &outer], &[]);
    let geojson = feature("MultiPolygon", json!([[outer, hole], [annex[..4]]]), Value::Null);
    for world in [load(geojson), load_shapefile(&sample, "EPSG:4326", &[]).unwrap()] {
        let [building] = &world.city.buildings[..] else { panic!("not one building") };
        assert!((building.footprint_m2 / CELL_M2 - 19.0).abs() < 1e-4, "{}", building.footprint_m2);
    }
}

#[test]
fn land_use_and_water_are_ground_cover_and_not_buildings() {
    let cases = [
        (json!({ "natural": "water" }), Some(AreaKind::Water)),
        (json!({ "LANDUSE": "Forest", "height": 20 }), Some(AreaKind::Wood)),
        (json!({ "fclass": "residential" }), Some(AreaKind::Residential)),
        (json!({ "type": "Lake" }), Some(AreaKind::Water)),
        (json!({ "landuse": "military" }), None),
        (json!({ "admin_level": 8 }), None),
        (json!({ "building": "no" }), None),
    ];
    for (properties, kind) in cases {
        let world = load(plots([properties.clone()]));
        assert_eq!(world.cover.areas.first().map(|area| area.kind), kind, "{properties}");
        assert_eq!(kinds(&world).contains(&"not-a-building"), kind.is_none(), "{properties}");
        assert!(world.city.buildings.is_empty(), "{properties}");
    }
    let country =
        load(feature("Polygon", json!([square(0.0, 1e4)]), json!({ "name": "Atlantis" })));
    assert_eq!(kinds(&country), ["not-a-building", "nothing-to-draw"]);
    let river = load(line(json!({ "fclass": "river" })));
    assert_eq!((river.network.roads.len(), river.cover.areas[0].kind), (0, AreaKind::Water));
}

#[test]
fn the_rest_of_the_file_tells_a_house_from_a_district() {
    let building_count = |name, types: &[&str]| {
        let text = plots(types.iter().map(|it| json!({ "type": it }))).to_string();
        load_files(&[(name, text.as_bytes())], &[]).unwrap().city.buildings.len()
    };
    assert_eq!(building_count("data", &["residential", "school"]), 2);
    assert_eq!(building_count("data", &["residential", "meadow"]), 0);
    assert_eq!(building_count("landuse.json", &["residential"]), 0);
    assert_eq!(building_count("buildings.json", &["residential", "garden"]), 2);
}

#[test]
fn a_lake_is_no_building_whatever_its_file_is_called() {
    let text = plots([json!({ "natural": "water" }), json!({})]).to_string();
    let world = load_files(&[("buildings_and_water.geojson", text.as_bytes())], &[]).unwrap();
    assert_eq!((world.cover.areas.len(), world.city.buildings.len()), (1, 1));
}

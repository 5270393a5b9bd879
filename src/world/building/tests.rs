use glam::DVec2;

use super::*;
use crate::world::{Projection, RoofShape, World};

/// An OpenStreetMap file, drawn in metres.
#[derive(Default)]
struct Map {
    xml: String,
    nodes: i64,
    ways: i64,
}

fn tags_xml(tags: &str) -> String {
    let tags = tags.split('|').filter_map(|tag| tag.split_once('='));
    let escaped = |value: &str| value.replace('"', "&quot;");
    tags.map(|(key, value)| format!("<tag k='{key}' v=\"{}\"/>", escaped(value))).collect()
}

impl Map {
    /// Ways are numbered from 1. `tags` is `key=value`, separated by bars.
    fn way(mut self, points: &[[f64; 2]], is_closed: bool, tags: &str) -> Self {
        let first = self.nodes + 1;
        for &point in points {
            let DVec2 { x, y } = Projection::centered_on(DVec2::ZERO).unproject(point.into());
            self.nodes += 1;
            self.xml += &format!("<node id='{}' lon='{x:.7}' lat='{y:.7}'/>", self.nodes);
        }
        let ids = (first..=self.nodes).chain(is_closed.then_some(first));
        let refs: String = ids.map(|id| format!("<nd ref='{id}'/>")).collect();
        self.ways += 1;
        self.xml += &format!("<way id='{}'>{refs}{}</way>", self.ways, tags_xml(tags));
        self
    }

    fn rect(self, [west, south, east, north]: [f64; 4], tags: &str) -> Self {
        self.way(&[[west, south], [east, south], [east, north], [west, north]], true, tags)
    }

    fn relation(mut self, members: &[(i64, &str)], tags: &str) -> Self {
        let member =
            |(id, role): &(i64, &str)| format!("<member type='way' ref='{id}' role='{role}'/>");
        let members: String = members.iter().map(member).collect();
        self.xml += &format!("<relation id='1'>{members}{}</relation>", tags_xml(tags));
        self
    }

    /// `count` houses of 10 m by 12 m in a row to the east.
    fn terrace(self, south: f64, count: u32, tags: impl Fn(u32) -> &'static str) -> Self {
        (0..count).fold(self, |map, index| {
            let west = f64::from(index) * 10.0;
            map.rect([west, south, west + 10.0, south + 12.0], tags(index))
        })
    }

    fn load(self) -> World {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, format!("<osm version='0.6'>{}</osm>", self.xml)).unwrap();
        World::from_files(&[file.path().into()]).unwrap()
    }
}

fn kinds(world: &World) -> Vec<&'static str> {
    world.warnings().iter().map(|warning| warning.kind).collect()
}

/// A building of 20 m by 10 m, and the warnings about it.
fn tagged(tags: &str) -> (Solid, Vec<&'static str>) {
    let world = Map::default().rect([0.0, 0.0, 20.0, 10.0], &format!("{tags}|building=yes")).load();
    (world.city.buildings[0].parts[0].solid.clone(), kinds(&world))
}

/// The base, top and area of each part of the one building, rounded.
fn parts(map: Map) -> Vec<[f64; 3]> {
    let world = map.load();
    let [building] = &world.city.buildings[..] else { panic!("{:?}", world.summary()) };
    let measures = |Part { solid, .. }: &Part| [solid.base_m, solid.top_m, solid.plan.area_m2()];
    let rounded =
        |[base, top, area]: [f64; 3]| [base.round(), top.round(), (area / 10.0).round() * 10.0];
    building.parts.iter().map(measures).map(rounded).collect()
}

#[test]
fn tags_give_the_base_the_top_and_the_roof() {
    let cases = [
        ("height=12 m", [0.0, 12.0, 0.0]),
        ("height=40 ft", [0.0, 12.19, 0.0]),
        ("height=7'4\"", [0.0, 2.24, 0.0]),
        ("height=89,10|building:levels=2", [0.0, 89.1, 0.0]),
        ("building:levels=3;5", [0.0, 15.0, 0.0]),
        ("building:levels=2-4", [0.0, 12.0, 0.0]),
        ("building:levels=2.5|layer=-1", [0.0, 7.5, 0.0]),
        ("building:levels=5|building:min_level=2", [6.0, 15.0, 0.0]),
        ("height=20|building:levels=5|building:min_level=2", [8.0, 20.0, 0.0]),
        ("height=20|min_height=5", [5.0, 20.0, 0.0]),
        ("height=20|min_height=0|roof:height=0.0 m", [0.0, 20.0, 0.0]),
        ("min_height=50", [50.0, 53.0, 0.0]),
        ("height=10|roof:shape=gabled|roof:height=4", [0.0, 10.0, 4.0]),
        ("height=3|roof:shape=gabled|roof:height=9", [0.0, 3.0, 3.0]),
        ("height=2.5|roof:shape=gabled", [0.0, 2.5, 1.0]),
        ("building:levels=2|roof:shape=hipped|roof:levels=1", [0.0, 9.0, 3.0]),
        ("building:levels=2|roof:shape=gabled|roof:angle=45", [0.0, 11.0, 5.0]),
        ("height=30|roof:shape=gabled|roof:angle=45|roof:orientation=across", [0.0, 30.0, 10.0]),
        ("height=30|roof:shape=skillion|roof:angle=45|roof:direction=E", [0.0, 30.0, 20.0]),
        ("height=10|roof:height=4", [0.0, 10.0, 0.0]),
        ("building=garage", [0.0, 3.0, 0.0]),
        ("building=house", [0.0, 9.5, 3.5]),
        ("building=house|roof:shape=flat", [0.0, 6.0, 0.0]),
        ("building=house|height=3", [0.0, 3.0, 1.2]),
        ("building=roof|height=5", [4.7, 5.0, 0.0]),
    ];
    for (tags, expected) in cases {
        let (solid, warnings) = tagged(tags);
        let found = DVec3::new(solid.base_m, solid.top_m, solid.roof.height_m);
        assert!(found.abs_diff_eq(expected.into(), 0.02), "{tags}: {found}");
        assert!(warnings.is_empty(), "{tags}: {warnings:?}");
    }
}

#[test]
fn a_bad_tag_falls_back_and_is_counted() {
    for height in ["0", "-3", "NaN", "5e+70", "tall"] {
        let (solid, warnings) = tagged(&format!("height={height}|building:levels=4"));
        assert_eq!((solid.top_m, warnings), (12.0, vec!["bad-height"]), "{height}");
        let (solid, warnings) = tagged(&format!("height={height}|building=garage"));
        assert_eq!((solid.top_m, warnings), (3.0, vec!["bad-height"]), "{height}");
    }
    let cases = [
        ("building:levels=9999", "bad-height"),
        ("height=5|min_height=7", "bad-min-height"),
        ("roof:shape=wavy", "unknown-roof"),
        ("roof:angle=90", "bad-roof"),
        ("roof:direction=up", "bad-roof"),
        ("roof:colour=brickish", "bad-colour"),
    ];
    for (tags, kind) in cases {
        let (solid, warnings) = tagged(tags);
        assert_eq!(warnings, [kind], "{tags}");
        assert!(solid.base_m < solid.top_m && solid.top_m < 10.0, "{tags}");
    }
}

#[test]
fn shapes_directions_and_colours_are_read_as_mappers_write_them() {
    assert_eq!(tagged("roof:shape=half-hipped").0.roof.shape, RoofShape::HalfHipped);
    assert_eq!(tagged("roof:shape=Cone").0.roof.shape, RoofShape::Pyramidal);
    let south_west = -DVec2::ONE.normalize();
    for (text, way) in
        [("90", DVec2::X), ("N", DVec2::Y), ("-135", south_west), ("south-west", south_west)]
    {
        let direction = tagged(&format!("roof:direction={text}")).0.roof.direction.unwrap();
        assert!(direction.abs_diff_eq(way, 1e-9), "{text}");
    }
    let solid = tagged("building:colour=#fa0|roof:color=Dark_Red").0;
    assert_eq!((solid.wall_color, solid.roof_color), (Some([255, 170, 0]), Some([139, 0, 0])));
}

#[test]
fn only_what_has_rooms_has_storeys() {
    let cases = [
        ("height=20|building:levels=5", Some(4.0)),
        ("height=20", Some(3.0)),
        ("building=roof", None),
        ("man_made=tower|height=40", None),
        ("historic=monument", None),
    ];
    for (tags, storey_m) in cases {
        assert_eq!(tagged(tags).0.storey_m, storey_m, "{tags}");
    }
}

#[test]
fn what_does_not_stand_on_the_ground_is_left_out() {
    for tags in ["building=no", "building=yes|location=underground", "building:part=no"] {
        let world = Map::default().rect([0.0, 0.0, 9.0, 9.0], tags).load();
        assert_eq!(kinds(&world), ["nothing-to-draw"], "{tags}");
    }
}

#[test]
fn a_courtyard_is_no_part_of_the_footprint_and_buildings_alone_are_framed() {
    let map = Map::default().rect([0.0, 0.0, 30.0, 30.0], "").rect([10.0, 10.0, 20.0, 20.0], "");
    let world =
        map.relation(&[(1, "outer"), (2, "inner")], "type=multipolygon|building=yes").load();
    assert_eq!(world.city.buildings[0].id, BuildingId::Relation(1));
    assert!((world.summary().buildings.footprint_m2 - 800.0).abs() < 1.0);
    assert_eq!((world.bulk_outline().len(), kinds(&world)), (4, vec![]));
}

#[test]
fn parts_are_drawn_with_what_they_leave_of_the_outline() {
    let outline = |height| {
        Map::default().rect([0.0, 0.0, 40.0, 20.0], &format!("building=yes|height={height}"))
    };
    let part = |map: Map, [west, east]: [f64; 2], tags| {
        map.rect([west, 0.0, east, 20.0], &format!("building:part=yes|{tags}"))
    };
    let steeple = part(outline(15), [0.0, 10.0], "height=50");
    assert_eq!(parts(steeple), [[0.0, 50.0, 200.0], [0.0, 15.0, 600.0]]);
    let sliver = part(outline(300), [0.0, 39.7], "");
    assert_eq!(parts(sliver), [[0.0, 300.0, 790.0]]);
    let no_sheath = part(outline(300), [0.0, 37.0], "height=300");
    assert_eq!(parts(no_sheath), [[0.0, 300.0, 740.0], [0.0, 9.0, 60.0]]);
    let wing = part(part(outline(300), [0.0, 15.0], "height=300"), [25.0, 40.0], "height=40");
    assert_eq!(parts(wing)[2], [0.0, 40.0, 200.0]);
    let dome = part(outline(30), [10.0, 30.0], "min_height=20|height=30|roof:shape=dome");
    assert_eq!(parts(dome), [[20.0, 30.0, 400.0], [0.0, 20.0, 800.0]]);
    let passage = part(outline(20), [0.0, 5.0], "min_height=4|height=20");
    assert_eq!(parts(passage), [[4.0, 20.0, 100.0], [0.0, 20.0, 700.0]]);
}

#[test]
fn parts_without_an_outline_are_one_building_where_they_touch_or_are_related() {
    let map = || {
        Map::default().terrace(0.0, 3, |_| "building:part=yes").terrace(
            50.0,
            1,
            |_| "building:part=yes",
        )
    };
    let sizes = |map: Map| -> Vec<_> {
        map.load().city.buildings.iter().map(|building| building.parts.len()).collect()
    };
    assert_eq!(sizes(map()), [3, 1]);
    assert_eq!(sizes(map().relation(&[(1, "part"), (4, "part")], "type=building")), [4]);
    let outlined = map().terrace(0.0, 1, |_| "building=yes");
    assert_eq!(sizes(outlined.relation(&[(5, "outline"), (4, "part")], "type=building")), [2, 2]);
}

#[test]
fn of_two_copies_the_one_with_a_height_stays() {
    let world = Map::default()
        .terrace(0.0, 1, |_| "building=yes")
        .terrace(0.0, 1, |_| "building=yes|height=17")
        .load();
    let buildings = world.summary().buildings;
    assert_eq!((buildings.count, buildings.max_height_m), (1, 17.0));
    assert_eq!(kinds(&world), ["duplicate-building"]);
}

#[test]
fn landmarks_and_towers_stay_out_of_blocks() {
    let tags = |index| match index {
        0 => "building=church|name=A|height=12",
        1 => "building=yes|height=35",
        2..6 => "building=yes|height=10|name=B",
        _ => "building=yes|height=14",
    };
    let City { buildings, blocks, .. } = Map::default().terrace(0.0, 10, tags).load().city;
    let members: Vec<_> = buildings.iter().map(|building| building.block).collect();
    assert_eq!(members, [&[None; 2][..], &[Some(0); 8]].concat());
    assert_eq!(buildings.iter().filter(|building| building.is_landmark()).count(), 1);
    let [Part { solid, .. }] = &blocks[0].parts[..] else { panic!("{blocks:?}") };
    assert_eq!(solid.plan.outer.len(), 4);
    assert!((solid.top_m - 12.0).abs() < 0.01 && (solid.plan.area_m2() - 960.0).abs() < 3.0);
}

#[test]
fn a_small_wing_goes_whole_and_leaves_a_straight_wall() {
    let corners = [[0, 0], [80, 0], [80, 20], [47, 20], [47, 27], [40, 27], [40, 20], [0, 20]];
    let ring = corners.map(|corner| DVec2::from(corner.map(f64::from)));
    let mut plan = crate::world::Polygon::new(ring.into(), Vec::new());
    simplify::remove_notches(&mut plan, 20.0);
    assert_eq!(plan.outer.len(), 8);
    simplify::remove_notches(&mut plan, 60.0);
    assert_eq!((plan.outer.len(), plan.area_m2()), (4, 1600.0));
}

#[test]
fn blocks_are_bounded_and_never_cross_a_street() {
    let rows = |count| {
        Map::default().terrace(0.0, count, |_| "building=yes").terrace(
            17.0,
            count,
            |_| "building=yes",
        )
    };
    assert_eq!(rows(5).load().city.blocks.len(), 1);
    let parted = rows(5).way(&[[-9.0, 14.5], [60.0, 14.5]], false, "highway=residential").load();
    let members: Vec<_> = parted.city.buildings.iter().map(|building| building.block).collect();
    assert_eq!(members, [[Some(0); 5], [Some(1); 5]].concat());
    let blocks = rows(60).load().city.blocks;
    assert!(blocks.len() >= 4);
    for part in blocks.iter().flat_map(|block| &block.parts) {
        assert!(plan::extent_m(&part.solid.plan, DVec2::X) < 151.0);
    }
}

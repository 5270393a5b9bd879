use super::*;

fn city(body: &str) -> String {
    format!("<?xml version='1.0'?>\n<core:CityModel>{body}</core:CityModel>")
}

fn object(kind: &str, body: &str) -> String {
    format!("<cityObjectMember><x:{kind} gml:id='{kind}'>{body}</x:{kind}></cityObjectMember>")
}

fn polygon(id: &str, points: &str) -> String {
    let ring = format!("<gml:LinearRing gml:id='{id}-ring'>{points}</gml:LinearRing>");
    format!("<gml:Polygon gml:id='{id}'><gml:exterior>{ring}</gml:exterior></gml:Polygon>")
}

/// It faces up, and its id is `p` and its height.
fn triangle(z: u32) -> String {
    let points = format!("<gml:posList>0 0 {z} 1 0 {z} 0 1 {z} 0 0 {z}</gml:posList>");
    polygon(&format!("p{z}"), &points)
}

/// Wraps `body` in elements, the first outermost.
fn nest(names: &str, body: &str) -> String {
    names.rsplit(' ').fold(body.to_owned(), |body, name| format!("<{name}>{body}</{name}>"))
}

fn sheet(lod: u32, body: &str) -> String {
    nest(&format!("lod{lod}MultiSurface MultiSurface surfaceMember"), body)
}

fn solid(lod: u32, members: &str) -> String {
    nest(&format!("lod{lod}Solid Solid exterior CompositeSurface"), members)
}

fn boundary(kind: &str, z: u32) -> String {
    nest(&format!("boundedBy {kind}"), &sheet(2, &triangle(z)))
}

fn link(id: &str) -> String {
    format!("<surfaceMember xlink:href='#{id}'/>")
}

fn placed(system: &str, [a, b]: [f64; 2]) -> Model {
    let points = format!("<posList>{a} {b} 0 {a} {b} 1 {} {b} 1</posList>", a + 1e-3);
    let envelope = format!("<boundedBy><Envelope srsName='{system}'/></boundedBy>");
    model(city(&(envelope + &object("Building", &sheet(2, &polygon("p", &points))))))
}

pub(super) fn textured() -> String {
    let data = [
        "<X3DMaterial><diffuseColor>1 0.2 0</diffuseColor><target>#Building</target></X3DMaterial>",
        "<ParameterizedTexture><imageURI>a.png</imageURI>
           <target uri='#p0'><TexCoordList>
             <textureCoordinates ring='#p0-ring'>0 0 1 0 0 0.25 0 0</textureCoordinates>
           </TexCoordList></target>
           <textureParameterization><TextureAssociation><target>#p1</target>
             <textureParameterization><TexCoordList>
               <textureCoordinates>0 0 2 0 0 2</textureCoordinates><ring>#p1-ring</ring>
             </TexCoordList></textureParameterization>
           </TextureAssociation></textureParameterization>
           <target uri='#p2'><TexCoordGen>
             <worldToTexture>1 0 0 0  0 1 0 0  0 0 0 2</worldToTexture>
           </TexCoordGen></target>
         </ParameterizedTexture>",
        "<GeoreferencedTexture><imageURI>.\\A.png</imageURI>
           <referencePoint><Point><pos>0.25 0.75</pos></Point></referencePoint>
           <orientation>0.5 0 0 -0.5</orientation><target>#p3</target>
         </GeoreferencedTexture>",
    ];
    let data = data.map(|it| nest("surfaceDataMember", it)).concat();
    let building = object("Building", &sheet(2, &[0, 1, 2, 3, 4].map(triangle).concat()));
    city(&(building + &nest("appearanceMember Appearance", &data)))
}

#[test]
fn every_name_and_axis_order_gives_the_same_place() {
    let (tokyo, munich) = (dvec3(139.7, 35.6, 0.0), dvec3(11.5, 48.1, 0.0));
    let on_meridian = dvec3(9.0, 45.153_477, 0.0);
    for (system, point, place) in [
        ("http://www.opengis.net/def/crs/EPSG/0/6697", [35.6, 139.7], tokyo),
        ("urn:ogc:def:crs:EPSG::4979", [139.7, 35.6], tokyo),
        ("urn:ogc:def:crs:EPSG::4979", [48.1, 11.5], munich),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", [11.5, 48.1], munich),
        ("EPSG:4326", [11.5, 48.1], munich),
        ("urn:ogc:def:crs,crs:EPSG:6.12:28992,crs:EPSG:6.12:5709", [155e3, 463e3], AMERSFOORT),
        (
            "http://www.opengis.net/def/crs-compound?1=http://www.opengis.net/def/crs/EPSG/0/28992\
             &amp;2=http://www.opengis.net/def/crs/EPSG/0/5709",
            [155e3, 463e3],
            AMERSFOORT,
        ),
        ("urn:adv:crs:ETRS89_UTM32*DE_DHHN2016_NH", [500e3, 5000e3], on_meridian),
        ("EPSG:25832", [5000e3, 500e3], on_meridian),
        ("EPSG:6677", [1109.48, 0.0], dvec3(139.833_333, 36.01, 0.0)),
    ] {
        assert_starts_at(&placed(system, point), place);
    }
    let gauss_krueger = |system| outline(&placed(system, [3500e3, 5400e3]), 0);
    assert_eq!(gauss_krueger("urn:adv:crs:DE_DHDN_3GK3*DE_DHHN92_NH"), gauss_krueger("EPSG:31467"));
}

#[test]
fn all_ways_to_write_points_agree() {
    for points in [
        "<posList srsDimension='2'>0 0 4 0 0 3</posList>",
        "<posList>0 0 4 0 0 3 0 0</posList>",
        "<posList>\n0 0 0\t4,0 0 0\n0 3e0 0 </posList>",
        "<pos>0 0 0</pos><pos>4 0 0</pos><pos>0 3 0</pos><pos>0 0 0</pos>",
        "<coordinates>0,0,0 4, 0, 0\n0,3,0</coordinates>",
        "<coordinates cs=' ' ts=';'>0 0 0; 4 0 0; 0 3 0</coordinates>",
    ] {
        let model = model(city(&object("LandUse", &sheet(1, &polygon("p", points)))));
        assert_eq!(outline(&model, 0), [[0.0; 3], [4.0, 0.0, 0.0], [0.0, 3.0, 0.0]], "{points}");
    }
}

#[test]
fn a_solid_and_its_boundaries_are_drawn_once_and_dangling_links_are_counted() {
    let hull = boundary("WallSurface", 2) + &boundary("RoofSurface", 3);
    let hull = hull + &boundary("ClosureSurface", 4);
    let links = ["p2", "p3", "p4", "gone"].map(link).concat();
    let text = city(&object("Building", &(solid(1, &triangle(1)) + &solid(2, &links) + &hull)));
    assert_eq!(kinds(&model(&text)), ["WallSurface", "RoofSurface"]);
    assert_eq!(warnings(&model(&text)), [("dangling-reference", 1)]);
    assert_eq!(heights(&at_level(&text, "1")), [1.0]);

    let copied = city(&object("Building", &(solid(2, &triangle(9)) + &hull)));
    assert_eq!(heights(&model(copied)), [2.0, 3.0]);
    let partly = solid(2, &(triangle(2) + &triangle(3))) + &boundary("RoofSurface", 3);
    assert_eq!(kinds(&model(city(&object("Building", &partly)))), ["RoofSurface", ""]);
}

#[test]
fn parts_fittings_and_openings_join_their_building_and_rooms_do_not() {
    let window = nest("fillingSurface WindowSurface", &sheet(3, &triangle(2)));
    let wall = nest("boundary WallSurface", &(sheet(3, &triangle(1)) + &window));
    let body = [
        "<gml:name>Mill &amp; barn</gml:name><function>1000</function>".to_owned(),
        "<gen:intAttribute name='floors'><gen:value>3</gen:value></gen:intAttribute>".to_owned(),
        nest("genericAttribute StringAttribute", "<name>owner</name><value>town</value>"),
        solid(1, &triangle(0)),
        nest("buildingPart BuildingPart", &wall),
        nest("outerBuildingInstallation BuildingInstallation", &sheet(2, &triangle(3))),
        nest("interiorRoom Room", &sheet(4, &triangle(4))),
    ];
    let model = model(city(&object("Building", &body.concat())));
    assert_eq!(ids(&model), ["Building"]);
    assert_eq!(kinds(&model), ["WallSurface", "BuildingInstallation", "Window"]);
    assert_eq!(model.features[0].name.as_deref(), Some("Mill & barn"));
    let values: Vec<_> =
        model.features[0].attributes.iter().map(|(k, v)| format!("{k}={v}")).collect();
    assert_eq!(values[1..], ["function=1000", "floors=3", "owner=town"]);
}

#[test]
fn reliefs_roads_and_members_of_groups_are_features() {
    let patch = triangle(0).replace("Polygon", "Triangle");
    let tin = nest("reliefComponent TINRelief tin TriangulatedSurface trianglePatches", &patch);
    let road = sheet(2, &triangle(1)) + &nest("trafficArea TrafficArea", &sheet(2, &triangle(2)));
    let group = object("CityObjectGroup", &nest("groupMember Road", &road));
    let model = model(city(&(object("ReliefFeature", &tin) + &group)));
    let types: Vec<_> = model.features.iter().flat_map(|it| it.kind.as_deref()).collect();
    assert_eq!((types, heights(&model)), (vec!["TINRelief", "Road"], vec![0.0, 2.0]));
    assert_eq!(warnings(&model), []);
}

#[test]
fn links_may_reverse_run_in_circles_and_meet_repeated_ids() {
    let back =
        "<OrientableSurface orientation='-'><baseSurface xlink:href='#p1'/></OrientableSurface>";
    let circle = format!("<CompositeSurface gml:id='c'>{}{back}</CompositeSurface>", link("c"));
    let first = object("Bridge", &sheet(2, &(triangle(1) + &circle)));
    let namesake = solid(1, &triangle(5).replace("p5", "p1"));
    let model = model(city(&(first + &object("Tunnel", &(solid(2, &link("p1")) + &namesake)))));
    assert_eq!(heights(&model), [1.0, 1.0, 5.0]);
    assert_eq!(surfaces(&model).iter().map(|it| area(it).z).collect::<Vec<_>>(), [0.5, -0.5, 0.5]);
}

#[test]
fn an_implicit_geometry_is_in_metres_also_where_the_file_is_in_degrees() {
    let tree = |template: &str, place: &str| {
        let body = format!(
            "<transformationMatrix>100 0 0 0 0 100 0 0 0 0 1 2 0 0 0 1</transformationMatrix>\
             {template}<referencePoint><Point srsName='urn:ogc:def:crs:EPSG::4979'>\
             <pos>{place}</pos></Point></referencePoint>"
        );
        object(
            "SolitaryVegetationObject",
            &nest("lod2ImplicitRepresentation ImplicitGeometry", &body),
        )
    };
    let first = tree(&nest("relativeGMLGeometry", &triangle(0)), "0 0 0");
    let model = model(city(&(first + &tree("<relativeGeometry xlink:href='#p0'/>", "60 10 5"))));
    // At 60°, a degree is 55.80 km along the parallel and 111.41 km along the meridian.
    let ring = &surfaces(&model)[1].rings[0];
    assert!(ring[1].abs_diff_eq(dvec3(10.0 + 0.1 / 55.80, 60.0, 7.0), 1e-7), "{ring:?}");
    assert!(ring[2].abs_diff_eq(dvec3(10.0, 60.0 + 0.1 / 111.41, 7.0), 1e-7), "{ring:?}");
}

#[test]
fn every_kind_of_texture_gives_coordinates_and_the_image_is_decoded_once() {
    let model = beside(textured(), &[("a.png", &png())]);
    assert_eq!((model.images.len(), warnings(&model)), (1, vec![]));
    assert_eq!(uvs(&model, 0), [[0.0, 1.0], [1.0, 1.0], [0.0, 0.75]]);
    assert_eq!(uvs(&model, 1), [[0.0, 1.0], [2.0, 1.0], [0.0, -1.0]]);
    assert_eq!(uvs(&model, 2), [[0.0, 1.0], [0.5, 1.0], [0.0, 0.5]]);
    assert_eq!(uvs(&model, 3), [[0.0, 1.0], [0.5, 1.0], [0.0, 0.0]]);
    assert_eq!(
        (material(&model, 3).image, material(&model, 4).color),
        (Some(0), Some([255, 51, 0]))
    );

    let model = beside(textured(), &[("a.png", &png()), ("a.pgw", b"1\n0\n0\n-1\n0.5\n1.5\n")]);
    assert_eq!(uvs(&model, 3), [[0.0, 1.0], [0.25, 1.0], [0.0, 0.5]]);
}

#[test]
fn an_unreadable_texture_is_a_warning_and_the_plain_colour() {
    let model = beside(textured(), &[("a.png", &png()[..40])]);
    assert_eq!(warnings(&model), [("missing-texture", 1)]);
    assert_eq!((material(&model, 0).image, material(&model, 0).color), (None, Some([255, 51, 0])));
}

#[test]
fn a_bad_feature_is_skipped_and_a_cut_file_refused() {
    let bad = object("Road", &sheet(1, &polygon("p", "<posList>0 0 0 1 x 0</posList>")));
    let text = city(&(bad + &object("Building", &sheet(1, &triangle(0)))));
    assert_eq!(ids(&model(&text)), ["Building"]);
    assert_eq!(model(&text).warnings.as_slice()[0].example, "Road (`x` is not a number) in town");
    let cut = error(text.trim_end_matches("</core:CityModel>"));
    assert!(cut.starts_with("nowhere/town:2: the file ends before"), "{cut}");
}

use super::*;

pub(super) const TEXTURED: &str = "mtllib my town.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\n\
    vt 0 0\nvt 1 0\nvt 0 1\nusemtl red brick\nf 1/1 2/2 3/3\nusemtl slate\nf -3/-3/1 -2/-2/1 -1/-1/1\n";

fn triangle(points: [[f64; 3]; 3]) -> String {
    points.map(|[x, y, z]| format!("v {x} {y} {z}\n")).concat() + "f -3 -2 -1\n"
}

#[test]
fn a_concave_face_stays_one_polygon() {
    let text = b"# Geb\xe4ude\rv 0 0 0\rv 2 0 0\rv 2 0 -1,0\rv 1 0 -1\rv 1 0 -2\rv 0 0 -2 # last\r\
                 f 3//1 4//1 5//1 \\\r 6//1 1//1 2//1\rf 1 2 7\r";
    let model = model(text);
    assert_eq!((outline(&model, 0).len(), area(surfaces(&model)[0])), (6, dvec3(0.0, 0.0, 3.0)));
    assert_eq!(model.warnings.as_slice()[0].example, "line 10 in town");
}

#[test]
fn y_is_up_unless_the_file_is_plainly_z_up() {
    let house = triangle([[0.0, 9.0, 1.0], [30.0, 0.0, 0.0], [0.0, 0.0, 0.0]]);
    assert_eq!(outline(&model(&house), 0)[0], [0.0, -1.0, 9.0]);
    assert_eq!(heights(&model(format!("# Z-up\n{house}"))), [1.0]);
    let town = triangle([[0.0, 400.0, 20.0], [300.0, 0.0, 0.0], [0.0, 0.0, 0.0]]);
    assert_eq!(heights(&model(&town)), [20.0]);
    assert_eq!(heights(&model(format!("# y up\n{town}"))), [400.0]);
}

#[test]
fn large_coordinates_are_exact_and_in_the_scenes_system() {
    let points = [[155e3, 463_000.001, 0.0], [155e3, 463_001.0, 0.0], [155e3, 463e3, 9.0]];
    for text in [triangle(points), triangle(points.map(|[x, y, z]| [x, z, -y]))] {
        assert_eq!(outline(&model(&text), 0), points);
        assert_starts_at(&in_crs(&text, "EPSG:28992"), AMERSFOORT);
    }
    assert!(!in_crs(TEXTURED, "EPSG:28992").is_geographic);
}

#[test]
fn features_are_objects_or_else_groups() {
    let names = |statements: &[&str]| {
        let body: String = statements.iter().map(|it| format!("{it}\nf 1 2 3\n")).collect();
        ids(&model(format!("v 0 0 0\nv 1 0 0\nv 0 1 0\n{body}"))).join(",")
    };
    assert_eq!(names(&["o a\ng wall", "g roof", "o b"]), "a,b");
    assert_eq!(names(&["o all\ng a", "g b", "g a"]), "a,b");
    assert_eq!(names(&["s off"]), "town");
}

#[test]
fn maps_have_options_and_windows_paths() {
    let library = b"newmtl red brick\r\nKd 1 0.2 0\r\n\
        map_Kd -clamp on -s 2 4 1 -o 0.5 -bm 1 C:\\Users\\me\\Maps\\old wall.png\r\n\
        newmtl slate\r\nKd 0.2\r\nmap_Kd gone.png\r\n";
    let model = beside(TEXTURED, &[("My Town.MTL", library), ("maps/Old Wall.png", &png())]);
    assert_eq!(uvs(&model, 0), [[0.5, 1.0], [2.5, 1.0], [0.5, -3.0]]);
    assert_eq!(
        (material(&model, 0).image, material(&model, 0).color),
        (Some(0), Some([255, 51, 0]))
    );
    assert_eq!((material(&model, 1).image, material(&model, 1).color), (None, Some([51; 3])));
    assert_eq!(warnings(&model), [("missing-texture", 1)]);
}

#[test]
fn without_its_library_a_material_keeps_its_name() {
    let model = model(TEXTURED);
    assert_eq!(material(&model, 0).name, "red brick");
    assert_eq!(warnings(&model), [("missing-materials", 1)]);
}

#[test]
fn vertex_colours_are_averaged() {
    let model = model("v 0 0 0 255 0 0\nv 1 0 0 255 0 0\nv 0 1 0 0 0 255\nf 1 2 3");
    assert_eq!(material(&model, 0).color, Some([170, 0, 85]));
}

#[test]
fn a_bad_vertex_is_refused_by_line() {
    assert!(error("v 0 0 0\nv 1 0\n").starts_with("nowhere/town:2: expected three numbers"));
}

#[test]
fn a_material_that_its_library_lacks_is_named() {
    let model = beside(TEXTURED, &[("my town.mtl", b"newmtl RED Brick\nKd 1 0 0")]);
    assert_eq!(material(&model, 0).color, Some([255, 0, 0]));
    assert_eq!(warnings(&model), [("missing-materials", 1)]);
    assert_eq!(model.warnings.as_slice()[0].example, "material slate in town");
}

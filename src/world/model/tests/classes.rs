use super::*;
use crate::formats::model::Material;

fn cone([x, y, z]: [f64; 3], radius: f64, height: f64) -> Vec<Surface> {
    let rim = |at: u32| {
        let (sin, cos) = (f64::from(at % 8) * 45f64.to_radians()).sin_cos();
        [x + radius * cos, y + radius * sin, z]
    };
    (0..8).map(|at| surface(&[rim(at), rim(at + 1), [x, y, z + height]])).collect()
}

/// One node with a lawn, a pond, a street, two houses and a fir, in materials of these names.
fn village(names: [&str; 5]) -> Model {
    let colors = [[70, 140, 50], [60, 110, 190], [70, 70, 72], [200, 180, 150], [30, 90, 40]];
    let loose_roof = vec![level(9.5, 9.5, 9.0, 8.1)];
    let groups = [
        vec![level(0.0, 0.0, 50.0, 0.0)],
        vec![level(50.0, 0.0, 50.0, 0.0)],
        vec![level(0.0, 50.0, 50.0, 0.0)],
        [cube([10.0, 10.0, 0.0], 8.0), loose_roof, cube([30.0, 10.0, 0.0], 8.0)].concat(),
        [cone([20.0, 40.0, 2.0], 3.0, 10.0), cone([20.0, 40.0, 0.0], 0.3, 3.0)].concat(),
    ];
    let surfaces = groups.into_iter().zip(0..).flat_map(|(group, number)| {
        group.into_iter().map(move |surface| Surface { material: Some(number), ..surface })
    });
    let material = |(name, color): (&str, _)| Material {
        name: name.into(),
        color: Some(color),
        ..Material::default()
    };
    let materials = names.into_iter().zip(colors).map(material).collect();
    Model { materials, ..model(vec![feature("node 0", "", surfaces.collect())]) }
}

#[test]
fn without_names_colour_and_shape_tell_the_class() {
    let world = world(village([""; 5]), &[]);
    let expected =
        [("building", 2), ("grass", 1), ("water", 1), ("street", 1), ("coniferous-tree", 1)];
    assert_eq!(counts(&world), expected);
    let tree = world.cover.trees[0];
    assert_eq!((tree.height_m, tree.crown_radius_m), (12.0, 3.0));
    assert!(tree.point_m.distance([-30.0, -10.0].into()) < 1e-9);
}

#[test]
fn names_count_before_colours_and_rules_before_names() {
    let names = ["PineForest", "sidewalk_01", "River", "plaster", "m4"];
    let expected = [
        ("building", 2),
        ("coniferous-wood", 1),
        ("water", 1),
        ("paving", 1),
        ("coniferous-tree", 1),
    ];
    assert_eq!(counts(&world(village(names), &[])), expected);

    let rules = r#"[{ material = "pine*", class = "grass" }, { texture = "*.png", class = "water" },
        { material = "m4", class = "hidden" }, { id = "node*", class = "generic" }]"#;
    let world = world(village(names), &[("models.classes", rules)]);
    assert_eq!(counts(&world), [("grass", 1), ("generic", 3), ("hidden", 1)]);
    assert_eq!(kinds_of_warning(&world), ["unused-class-rule"]);
    assert_eq!(world.warnings()[0].example, r#"texture = "*.png""#);
}

#[test]
fn types_and_attributes_tell_the_class() {
    for (kind, species, class) in [
        ("Building", "", "building"),
        ("BridgePart", "", "bridge"),
        ("+NoiseBarrier", "", "generic"),
        ("PlantCover", "naaldbos", "coniferous-wood"),
        ("PlantCover", "", "grass"),
        ("SolitaryVegetationObject", "Pinus nigra", "coniferous-tree"),
        ("SolitaryVegetationObject", "Tilia", "deciduous-tree"),
        ("WaterBody", "", "water"),
        ("TINRelief", "", "terrain"),
    ] {
        let attributes = vec![("species".into(), species.into())];
        let feature = Feature { attributes, ..feature("road", kind, cube([0.0; 3], 5.0)) };
        assert_eq!(counts(&world(model(vec![feature]), &[])), [(class, 1)], "{kind}");
    }
}

#[test]
fn tall_and_named_buildings_are_landmarks_and_none_merge() {
    let house = |at| feature("", "Building", cube([f64::from(at) * 10.0, 0.0, 0.0], 10.0));
    let mut houses: Vec<_> = (0..30).map(house).collect();
    houses[3].name = Some("Town hall".into());
    houses[7].surfaces = cube([0.0, 20.0, 0.0], 60.0);
    let city = world(model(houses), &[]).city;
    let landmarks: Vec<_> = (0..30).filter(|&at| city.buildings[at].is_landmark()).collect();
    assert_eq!((landmarks, city.blocks.len()), (vec![3, 7], 0));
}

#[test]
fn a_wrong_rule_is_named_by_its_cause() {
    for (rule, cause) in [
        (r#"{ id = "a" }"#, "with `class`"),
        (r#"{ id = "a", type = "b", class = "water" }"#, "one of"),
        (r#"{ materal = "a", class = "water" }"#, "did you mean `material`"),
        (r#"{ id = "a", class = "watr" }"#, "did you mean `water`"),
    ] {
        let error = Scene::default().set("models.classes", rule).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

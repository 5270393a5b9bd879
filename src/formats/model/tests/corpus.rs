use super::*;

/// The file, and its features, surfaces and images, as counted in the file's text by a script.
const COUNTS: [(&str, [usize; 3]); 11] = [
    ("cityjson/3dbag-multi-lod.city.json", [10, 348, 0]),
    ("cityjson/delft.city.json", [570, 36271, 0]),
    ("cityjson/den-haag-subset.city.json", [4, 70, 0]),
    ("cityjson/rotterdam-subset/rotterdam_subset.city.json", [16, 236, 1]),
    ("cityjson/rotterdam-textured/two-buildings.city.json", [2, 154, 14]),
    ("citygml/lod2_buildings_v3.gml", [100, 700, 0]),
    ("citygml/lod3-textured/lod3_building_v2.gml", [1, 3092, 8]),
    ("citygml/yokosuka/52397519_bldg_6697_op.gml", [13, 734, 3]),
    ("gltf/kaykit/building_H.gltf", [1, 1885, 1]),
    ("gltf/railway-lod3.glb", [1, 26797, 28]),
    ("obj/kaykit/building_H.obj", [1, 995, 1]),
];

fn corpus_model(name: &str) -> Model {
    let path = PathBuf::from(std::env::var_os("VEDUTA_CORPUS").unwrap()).join("city").join(name);
    read_bytes(&path, &std::fs::read(&path).unwrap(), Settings::default()).unwrap()
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn every_model_of_the_corpus_has_its_counts() {
    let count = |(name, _)| {
        let model = corpus_model(name);
        let is_expected = |kind| matches!(kind, "missing-texture" | "unknown-datum");
        assert!(
            warnings(&model).iter().all(|it| is_expected(it.0)),
            "{name}: {:?}",
            model.warnings
        );
        (name, [model.features.len(), surfaces(&model).len(), model.images.len()])
    };
    assert_eq!(COUNTS.map(count), COUNTS);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn real_cities_are_in_their_place_with_their_roofs_up() {
    for (name, place) in [
        ("citygml/yokosuka/52397519_bldg_6697_op.gml", [139.74, 35.26]),
        ("cityjson/delft.city.json", [4.37, 52.01]),
        ("cityjson/rotterdam-textured/two-buildings.city.json", [4.48, 51.915]),
    ] {
        let model = corpus_model(name);
        for surface in surfaces(&model) {
            assert!(surface.rings[0][0].truncate().abs_diff_eq(place.into(), 0.02), "{name}");
            assert!(surface.kind.as_deref() != Some("RoofSurface") || area(surface).z > 0.0);
        }
    }
}

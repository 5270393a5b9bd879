use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::*;
use crate::formats::damage::seeded;
use crate::formats::format::Format;
use crate::formats::source::Source;

/// Far, tiny and repeated coordinates, which parse well and so reach the meshing.
const NUMBERS: [&str; 9] = ["0", "1", "-1", "4", "1e-9", "1e-300", "30000", "-9e8", "1e300"];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_model_with_wrong_numbers_gives_finite_meshes(
        extension in select(&["city.json", "gml", "gltf", "obj"][..]),
        changes in prop::collection::vec((any::<Index>(), select(&NUMBERS[..])), 1..4),
    ) {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/models");
        let path = folder.join(format!("pyramid.{extension}"));
        let mut text = std::fs::read_to_string(&path).unwrap();
        for (place, number) in changes {
            let starts: Vec<_> = text.match_indices([' ', '[']).map(|(at, _)| at + 1).collect();
            let is_number = |c: char| c.is_ascii_digit() || ".-e".contains(c);
            let starts: Vec<_> =
                starts.into_iter().filter(|&at| text.as_bytes()[at].is_ascii_digit()).collect();
            let start = *place.get(&starts);
            let length = text[start..].find(|c| !is_number(c)).unwrap();
            text.replace_range(start..start + length, number);
        }
        let source = Source::new(&path, text.as_bytes()).unwrap();
        let format = Format::of(&path, source.head()).unwrap();
        if let Ok(model) = crate::formats::model::read(&path, source, format, <_>::default()) {
            let world = world(model, &[]);
            let parts = world.city.buildings.iter().flat_map(|building| &building.parts);
            prop_assert!(parts.flat_map(|it| corners(&it.mesh)).flatten().all(DVec3::is_finite));
        }
    }
}

//! Classes from names, in English, German and Dutch, and from the genera of trees.

use unicode_normalization::UnicodeNormalization;

use crate::formats::model::{Feature, Material};
use crate::scene::ModelClass as Class;

/// The first class with one of a name's words wins, so that a street lamp is no street and a pine
/// forest no single tree.
const WORDS: [(Class, &str); 14] = [
    (
        Class::Furniture,
        "lamp lantern streetlight bench sign fence hydrant bollard pole car laterne zaun",
    ),
    (Class::Bridge, "bridge viaduct brücke bruecke brug"),
    (Class::Tunnel, "tunnel"),
    (
        Class::Building,
        "building bldg house roof facade church tower gebäude gebaeude haus dach fassade kirche \
         gebouw huis dak gevel",
    ),
    (Class::ConiferousWood, "nadelwald naaldbos"),
    (Class::DeciduousWood, "laubwald loofbos"),
    (Class::MixedWood, "forest woods woodland wald mischwald bos"),
    (
        Class::ConiferousTree,
        "conifer coniferous needleleaved pine spruce fir larch cypress nadelbaum tanne fichte \
         kiefer abies cedrus cupressus larix picea pinus taxus thuja",
    ),
    (
        Class::DeciduousTree,
        "tree deciduous broadleaved foliage leaves bark trunk baum laubbaum boom",
    ),
    (Class::Vegetation, "bush shrub hedge busch hecke haag"),
    (Class::Water, "water river lake pond canal sea ocean wasser fluss waterloop"),
    (Class::Grass, "grass lawn meadow park garden gras rasen wiese groenvoorziening"),
    (
        Class::Paving,
        "pavement paving sidewalk footpath footway plaza parking gehweg pflaster voetpad \
         voetgangersgebied verharding",
    ),
    (Class::Street, "street road asphalt highway straße strasse fahrbahn straat rijbaan"),
];
const TERRAIN: &str = "terrain ground relief dem dtm landscape gelände gelaende terrein";

pub(super) fn of_material(material: &Material) -> Option<Class> {
    let file = material.image_name.as_deref().and_then(|path| path.rsplit(['/', '\\']).next());
    of_name(&material.name).or_else(|| of_name(file?))
}

pub(super) fn of_feature(feature: &Feature) -> Option<Class> {
    feature.name.as_deref().and_then(of_name).or_else(|| of_name(&feature.id))
}

/// What the attributes that describe a feature say, and then its name.
pub(super) fn of_attributes(feature: &Feature) -> impl Iterator<Item = Class> {
    const KEYS: [&str; 7] = ["class", "function", "usage", "species", "genus", "type", "voorkomen"];
    let describes = |key: &str| KEYS.iter().any(|end| key.to_lowercase().ends_with(end));
    let values = feature.attributes.iter().filter(move |it| describes(&it.0)).map(|it| &it.1);
    values.chain(&feature.name).filter_map(|value| of_name(value))
}

fn of_name(name: &str) -> Option<Class> {
    let words = words(name);
    let has = |list: &str| {
        let is = |word: &String, known| word == known || word.strip_suffix('s') == Some(known);
        list.split(' ').any(|known| words.iter().any(|word| is(word, known)))
    };
    let mut found = WORDS.iter().chain(&[(Class::Terrain, TERRAIN)]).filter(|it| has(it.1));
    Some(match found.next()?.0 {
        Class::MixedWood if has("mixed") => Class::MixedWood,
        Class::MixedWood if found.any(|it| it.0 == Class::ConiferousTree) => Class::ConiferousWood,
        Class::MixedWood if has("deciduous broadleaved") => Class::DeciduousWood,
        class => class,
    })
}

/// In lower case. `OakTree_01` has two.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in name.nfc() {
        if last.is_lowercase() && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphabetic() { letter } else { ' ' });
        last = letter;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_read_by_whole_words() {
        for (name, class) in [
            ("MainStreet_02", Some(Class::Street)),
            ("street_lamp", Some(Class::Furniture)),
            ("water tower", Some(Class::Building)),
            ("OakTrees.001", Some(Class::DeciduousTree)),
            ("Picea abies", Some(Class::ConiferousTree)),
            ("pine_forest.png", Some(Class::ConiferousWood)),
            ("deciduous forest", Some(Class::DeciduousWood)),
            ("Geba\u{308}ude 7", Some(Class::Building)),
            ("first_seat", None),
        ] {
            assert_eq!(of_name(name), class, "{name}");
        }
    }
}

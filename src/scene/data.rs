//! Where a scene's world comes from.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use serde_json::{Value as Json, json};

use super::node::{Node, Parsed};
use super::option::{Context, Kind, OptionValue};
use super::spelling;

const SEED: Setting = Setting { name: "seed", range: 0..=u64::MAX, example: 7 };
/// From the least up, a whole number of details comes within 1%.
const FACES: Setting = Setting { name: "faces", range: 1_000..=5_000_000, example: 177_000 };
/// Each takes 64 KiB.
const TEXTURES: Setting = Setting { name: "textures", range: 1..=20_000, example: 1_520 };
const CITY: Generator<3> = Generator {
    prefix: "generated:",
    noun: "city",
    unit: "buildings",
    sizes: 1..=1_000_000,
    example: 10_000,
    settings: [SEED, FACES, TEXTURES],
};
const COUNTRY: Generator<1> = Generator {
    prefix: "country:",
    noun: "country",
    unit: "road points",
    sizes: 1_000..=20_000_000,
    example: 780_000,
    settings: [SEED],
};

const WAYS: Setting = Setting { name: "ways", range: 1..=200_000, example: 1_028 };
const NETWORK: Generator<2> = Generator {
    prefix: "network:",
    noun: "network",
    unit: "nodes",
    sizes: 10..=1_000_000,
    example: 5_571,
    settings: [SEED, WAYS],
};

/// How a generated world is spelt: the prefix, a size, and any of its settings as `:name=value`.
struct Generator<const N: usize> {
    prefix: &'static str,
    noun: &'static str,
    unit: &'static str,
    sizes: RangeInclusive<u32>,
    example: u32,
    settings: [Setting; N],
}

struct Setting {
    name: &'static str,
    range: RangeInclusive<u64>,
    example: u64,
}

/// For each setting of a generator, if it was given.
type Values<const N: usize> = [Option<u64>; N];

impl<const N: usize> Generator<N> {
    /// The size and settings, if one of the items has the prefix.
    fn read(&self, items: &[Option<&str>]) -> Result<Option<(u32, Values<N>)>, String> {
        let Self { prefix, noun, unit, sizes, example, settings } = self;
        let mut texts = items.iter().flatten();
        let Some(recipe) = texts.find_map(|text| text.trim().strip_prefix(prefix)) else {
            return Ok(None);
        };
        let wrong = |cause: String| format!("`{prefix}{recipe}`: {cause}");
        if items.len() > 1 {
            return Err(wrong(format!("a generated {noun} must be the only data")));
        }
        let mut words = recipe.split(':');
        let size = words.next().and_then(|size| size.replace('_', "").parse().ok());
        let size = size.filter(|size| sizes.contains(size)).ok_or_else(|| {
            let (least, most) = (sizes.start(), sizes.end());
            wrong(format!(
                "expected a number of {unit} from {least} to {most}, as in {prefix}{example}"
            ))
        })?;
        let mut values = [None; N];
        for word in words {
            let (place, value) = self.read_setting(word, size).map_err(wrong)?;
            if values[place].replace(value).is_some() {
                return Err(wrong(format!("`{}` is set twice", settings[place].name)));
            }
        }
        Ok(Some((size, values)))
    }

    /// Which setting a `name=value` is, and its value.
    fn read_setting(&self, word: &str, size: u32) -> Result<(usize, u64), String> {
        let prefix = self.prefix;
        let (name, value) = word.split_once('=').ok_or_else(|| {
            format!("expected NAME=VALUE after the size, as in {prefix}{size}:seed=7")
        })?;
        let names = self.settings.each_ref().map(|setting| setting.name);
        let place = names.iter().position(|known| *known == name);
        let place = place.ok_or_else(|| spelling::unknown("setting", name, &names))?;
        let Setting { range, example, .. } = &self.settings[place];
        let value = value.replace('_', "").parse().ok().filter(|value| range.contains(value));
        value.map(|value| (place, value)).ok_or_else(|| {
            let (least, most) = (range.start(), range.end());
            format!("expected {name} from {least} to {most}, as in {prefix}{size}:{name}={example}")
        })
    }

    fn to_json(&self, size: u32, values: Values<N>) -> Json {
        let settings = self.settings.iter().zip(values).filter_map(|(setting, value)| {
            value.filter(|&value| value > 0).map(|value| format!(":{}={value}", setting.name))
        });
        json!([format!("{}{size}{}", self.prefix, settings.collect::<String>())])
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Data {
    Files(Vec<PathBuf>),
    Generated(CityRecipe),
    Country { points: u32, seed: u64 },
    Network { nodes: u32, ways: Option<u64>, seed: u64 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CityRecipe {
    pub buildings: u32,
    pub seed: u64,
    /// The triangles that details bring the buildings up to.
    pub faces: Option<u64>,
    /// How many textures of their own the buildings have.
    pub textures: Option<u64>,
}

impl Default for Data {
    fn default() -> Self {
        Self::Files(Vec::new())
    }
}

impl Data {
    /// The generated world among the items of a list, if there is one. An item is `None` if it is
    /// not text. The error is the cause.
    pub(super) fn generated(items: &[Option<&str>]) -> Result<Option<Self>, String> {
        if let Some((buildings, [seed, faces, textures])) = CITY.read(items)? {
            let seed = seed.unwrap_or(0);
            return Ok(Some(Self::Generated(CityRecipe { buildings, seed, faces, textures })));
        }
        if let Some((nodes, [seed, ways])) = NETWORK.read(items)? {
            return Ok(Some(Self::Network { nodes, ways, seed: seed.unwrap_or(0) }));
        }
        Ok(COUNTRY
            .read(items)?
            .map(|(points, [seed])| Self::Country { points, seed: seed.unwrap_or(0) }))
    }
}

impl OptionValue for Data {
    const KIND: Kind = Kind::Path;
    const IS_LIST: bool = true;

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        let items = node.items();
        let texts: Vec<_> = items.iter().map(Node::text).collect();
        match Self::generated(&texts).map_err(|cause| node.fault(cause))? {
            Some(world) => Ok(world),
            None => Vec::read(node, context).map(Self::Files),
        }
    }

    fn to_json(&self) -> Json {
        match self {
            Self::Files(paths) => paths.to_json(),
            &Self::Generated(CityRecipe { buildings, seed, faces, textures }) => {
                CITY.to_json(buildings, [Some(seed), faces, textures])
            }
            &Self::Country { points, seed } => COUNTRY.to_json(points, [Some(seed)]),
            &Self::Network { nodes, ways, seed } => NETWORK.to_json(nodes, [Some(seed), ways]),
        }
    }

    fn files(&self) -> Vec<PathBuf> {
        match self {
            Self::Files(paths) => paths.clone(),
            _ => Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_country_is_read_and_written_back() {
        for (text, points, seed) in
            [("country:1000", 1000, 0), ("country:20000000:seed=3", 20_000_000, 3)]
        {
            let data = Data::generated(&[Some(text)]).unwrap().unwrap();
            assert_eq!(data, Data::Country { points, seed });
            assert_eq!(data.to_json(), json!([text]));
        }
    }

    #[test]
    fn a_wrong_country_is_refused_with_the_cause() {
        let cause = |items: &[Option<&str>]| Data::generated(items).unwrap_err();
        for text in ["country:999", "country:20000001", "country:", "country:large"] {
            assert!(cause(&[Some(text)]).contains("road points from 1000 to 20000000"), "{text}");
        }
        assert!(cause(&[Some("country:5000:seed=-1")]).contains("as in country:5000:seed=7"));
        assert!(cause(&[Some("a.osm"), Some("country:5000")]).contains("must be the only data"));
    }
}

//! Where a scene's world comes from.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use serde_json::{Value as Json, json};

use super::node::{Node, Parsed};
use super::option::{Context, Kind, OptionValue};

const CITY: Generator = Generator {
    prefix: "generated:",
    noun: "city",
    unit: "buildings",
    sizes: 1..=1_000_000,
    example: 10_000,
};
const COUNTRY: Generator = Generator {
    prefix: "country:",
    noun: "country",
    unit: "road points",
    sizes: 1_000..=20_000_000,
    example: 780_000,
};

/// How a generated world is spelt: the prefix, a size, and perhaps `:seed=S`.
struct Generator {
    prefix: &'static str,
    noun: &'static str,
    unit: &'static str,
    sizes: RangeInclusive<u32>,
    example: u32,
}

impl Generator {
    /// The size and seed, if one of the items has the prefix.
    fn read(&self, items: &[Option<&str>]) -> Result<Option<(u32, u64)>, String> {
        let Self { prefix, noun, unit, sizes, example } = self;
        let mut texts = items.iter().flatten();
        let Some(recipe) = texts.find_map(|text| text.trim().strip_prefix(prefix)) else {
            return Ok(None);
        };
        let wrong = |cause: String| format!("`{prefix}{recipe}`: {cause}");
        if items.len() > 1 {
            return Err(wrong(format!("a generated {noun} must be the only data")));
        }
        let (size, setting) = recipe.split_once(':').unwrap_or((recipe, "seed=0"));
        let size = size.replace('_', "").parse().ok();
        let size = size.filter(|size| sizes.contains(size)).ok_or_else(|| {
            let (least, most) = (sizes.start(), sizes.end());
            wrong(format!(
                "expected a number of {unit} from {least} to {most}, as in {prefix}{example}"
            ))
        })?;
        let seed =
            setting.strip_prefix("seed=").and_then(|seed| seed.parse().ok()).ok_or_else(|| {
                wrong(format!(
                    "expected a seed of 0 or more after the size, as in {prefix}{size}:seed=7"
                ))
            })?;
        Ok(Some((size, seed)))
    }

    fn to_json(&self, size: u32, seed: u64) -> Json {
        match seed {
            0 => json!([format!("{}{size}", self.prefix)]),
            _ => json!([format!("{}{size}:seed={seed}", self.prefix)]),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Data {
    Files(Vec<PathBuf>),
    Generated { buildings: u32, seed: u64 },
    Country { points: u32, seed: u64 },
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
        if let Some((buildings, seed)) = CITY.read(items)? {
            return Ok(Some(Self::Generated { buildings, seed }));
        }
        Ok(COUNTRY.read(items)?.map(|(points, seed)| Self::Country { points, seed }))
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
            &Self::Generated { buildings, seed } => CITY.to_json(buildings, seed),
            &Self::Country { points, seed } => COUNTRY.to_json(points, seed),
        }
    }

    fn files(&self) -> Vec<PathBuf> {
        match self {
            Self::Files(paths) => paths.clone(),
            Self::Generated { .. } | Self::Country { .. } => Vec::new(),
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

//! Where a scene's world comes from.

use std::path::PathBuf;

use serde_json::{Value as Json, json};

use super::node::{Node, Parsed};
use super::option::{Context, Kind, OptionValue};

const PREFIX: &str = "generated:";
const MAX_BUILDINGS: u32 = 1_000_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Data {
    Files(Vec<PathBuf>),
    Generated { buildings: u32, seed: u64 },
}

impl Default for Data {
    fn default() -> Self {
        Self::Files(Vec::new())
    }
}

impl Data {
    /// The generated city among the items of a list, if there is one. An item is `None` if it is
    /// not text. The error is the cause.
    pub(super) fn generated(items: &[Option<&str>]) -> Result<Option<Self>, String> {
        let mut texts = items.iter().flatten();
        let Some(recipe) = texts.find_map(|text| text.trim().strip_prefix(PREFIX)) else {
            return Ok(None);
        };
        let wrong = |cause: &str| format!("`{PREFIX}{recipe}`: {cause}");
        if items.len() > 1 {
            return Err(wrong("a generated city must be the only data"));
        }
        let (count, setting) = recipe.split_once(':').unwrap_or((recipe, "seed=0"));
        let buildings = count.replace('_', "").parse().ok();
        let buildings =
            buildings.filter(|count| (1..=MAX_BUILDINGS).contains(count)).ok_or_else(|| {
                wrong(&format!(
                    "expected a number of buildings from 1 to {MAX_BUILDINGS}, as in {PREFIX}10000"
                ))
            })?;
        let seed =
            setting.strip_prefix("seed=").and_then(|seed| seed.parse().ok()).ok_or_else(|| {
                wrong(&format!(
                    "expected a seed of 0 or more after the size, as in {PREFIX}{buildings}:seed=7"
                ))
            })?;
        Ok(Some(Self::Generated { buildings, seed }))
    }
}

impl OptionValue for Data {
    const KIND: Kind = Kind::Path;
    const IS_LIST: bool = true;

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        let items = node.items();
        let texts: Vec<_> = items.iter().map(Node::text).collect();
        match Self::generated(&texts).map_err(|cause| node.fault(cause))? {
            Some(city) => Ok(city),
            None => Vec::read(node, context).map(Self::Files),
        }
    }

    fn to_json(&self) -> Json {
        match self {
            Self::Files(paths) => paths.to_json(),
            Self::Generated { buildings, seed: 0 } => json!([format!("{PREFIX}{buildings}")]),
            Self::Generated { buildings, seed } => {
                json!([format!("{PREFIX}{buildings}:seed={seed}")])
            }
        }
    }

    fn files(&self) -> Vec<PathBuf> {
        match self {
            Self::Files(paths) => paths.clone(),
            Self::Generated { .. } => Vec::new(),
        }
    }
}

//! Filtering and highlighting: two bits for each road, kept apart from the network.

use std::collections::HashMap;
use std::ops::Range;

use super::network::{Identity, Index};
use crate::error::Result;
use crate::gpu::{Gpu, TypedBuffer};
use crate::scene::RoadSelector;

// As in `network.glsl`.
const HIDDEN: u32 = 1;
const HIGHLIGHTED: u32 = 2;
const ROADS_PER_WORD: usize = 16;

pub(super) struct Selection {
    pub states: TypedBuffer<u32>,
    /// False if every road is drawn as it is.
    pub changes_any: bool,
    /// From the first highlighted segment to the last.
    pub highlighted: Option<Range<u32>>,
    pub warnings: Vec<String>,
}

impl Selection {
    pub fn new(
        gpu: &Gpu,
        index: &Index,
        [only, hide, highlight]: &[Vec<RoadSelector>; 3],
    ) -> Result<Self> {
        puffin::profile_function!();
        let mut warnings = Vec::new();
        let [is_listed, is_hidden, is_highlighted] =
            [("only", only), ("hide", hide), ("highlight", highlight)].map(|(key, selectors)| {
                let (matches, unmatched) = select(&index.roads, selectors);
                warnings.extend(
                    unmatched.iter().map(|wanted| format!("roads.{key}: no road is {wanted}")),
                );
                matches
            });
        let mut words = vec![0; index.roads.len().div_ceil(ROADS_PER_WORD)];
        let mut highlighted: Option<Range<u32>> = None;
        for (at, road) in index.roads.iter().enumerate() {
            let state = if is_highlighted[at] && !is_hidden[at] {
                highlighted.get_or_insert(road.segments.clone()).end = road.segments.end;
                HIGHLIGHTED
            } else if is_hidden[at] || !(only.is_empty() || is_listed[at]) {
                HIDDEN
            } else {
                continue;
            };
            words[at / ROADS_PER_WORD] |= state << (2 * (at % ROADS_PER_WORD));
        }
        let changes_any = words.iter().any(|&word| word != 0);
        Ok(Self {
            states: gpu.upload_buffer("roads.selection", &words)?,
            changes_any,
            highlighted,
            warnings,
        })
    }
}

/// Whether each road matches any selector, and the selectors that match no road.
fn select(roads: &[Identity], selectors: &[RoadSelector]) -> (Vec<bool>, Vec<String>) {
    let (mut classes, mut ways, mut names) = (HashMap::new(), HashMap::new(), HashMap::new());
    for selector in selectors {
        match selector {
            RoadSelector::Class(class) => _ = classes.insert(*class, false),
            RoadSelector::Way(id) => _ = ways.insert(*id, false),
            RoadSelector::Name(name) => _ = names.insert(name.as_str(), false),
        }
    }
    let is_match = |road: &Identity| {
        let by_way = ways.get_mut(&road.way_id).map(|is_found| *is_found = true);
        let by_name = road
            .name
            .as_deref()
            .and_then(|name| names.get_mut(name))
            .map(|is_found| *is_found = true);
        let by_class = classes.get_mut(&road.class).map(|is_found| *is_found = true);
        by_way.or(by_name).or(by_class).is_some()
    };
    let matches = roads.iter().map(is_match).collect();
    let unmatched = selectors.iter().filter_map(|selector| match selector {
        RoadSelector::Class(class) if !classes[class] => Some(format!("of class {}", class.name())),
        RoadSelector::Way(id) if !ways[id] => Some(format!("way {id}")),
        RoadSelector::Name(name) if !names[name.as_str()] => Some(format!("named {name:?}")),
        _ => None,
    });
    (matches, unmatched.collect())
}

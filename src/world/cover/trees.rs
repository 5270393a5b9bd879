//! Single trees and rows of trees.

use std::collections::HashSet;

use glam::DVec2;
use rstar::RTree;

use super::{Tree, kinds};
use crate::formats::osm::{Document, Tags, length_m};
use crate::formats::warning::{Flaw, Warnings};
use crate::world::Projection;
use crate::world::multipolygon::stretches;
use crate::world::split_mix::mixed;

const USUAL_HEIGHT_M: [f64; 2] = [7.0, 12.0];
/// The crown's diameter as a share of the height.
const BROADLEAF_SPREAD: [f64; 2] = [0.6, 0.8];
const CONIFER_SPREAD: [f64; 2] = [0.35, 0.5];
const MAX_HEIGHT_M: f64 = 120.0;
const MAX_CROWN_M: f64 = 60.0;
const ROW_SPACING_M: f64 = 8.0;
/// A longer row has a misplaced node, and would plant millions.
const MAX_ROW_M: f64 = 50e3;

const BAD_SIZE: Flaw = Flaw {
    kind: "bad-tree-size",
    meaning: "heights and crowns of trees that are no plausible length were ignored",
};
const LONG_ROW: Flaw =
    Flaw { kind: "long-tree-row", meaning: "rows of trees over 50 km long were skipped" };

pub(super) fn from_osm(
    documents: &[Document],
    projection: &Projection,
    warnings: &mut Warnings,
) -> Vec<Tree> {
    puffin::profile_function!();
    let is = |tags: &Tags, kind| tags.get("natural") == Some(kind) && !kinds::is_hidden(tags);
    let mut trees = Vec::new();
    let nodes = documents.iter().flat_map(|document| &document.tagged_nodes);
    for tagged in nodes.filter(|tagged| is(&tagged.tags, "tree")) {
        let (id, point_m) = (tagged.node.id, projection.project(tagged.node.position.lon_lat()));
        let form = Form::read(&tagged.tags, || warnings.add(BAD_SIZE, format_args!("node {id}")));
        trees.extend(point_m.is_finite().then(|| form.tree(point_m, id as u64)));
    }
    let single = RTree::bulk_load(trees.iter().map(|tree| tree.point_m.to_array()).collect());
    // Rows are often mapped again tree by tree.
    let is_free = |point: &DVec2| {
        let reach_m = 0.75 * ROW_SPACING_M;
        single.locate_within_distance(point.to_array(), reach_m * reach_m).next().is_none()
    };
    for document in documents {
        for way in document.ways.iter().filter(|way| is(&way.tags, "tree_row")) {
            let mut warn = |flaw| warnings.add(flaw, format_args!("way {}", way.id));
            let form = Form::read(&way.tags, || warn(BAD_SIZE));
            let (lines, _) = stretches(document, projection, way);
            if lines.iter().map(|line| line_length_m(line)).sum::<f64>() > MAX_ROW_M {
                warn(LONG_ROW);
                continue;
            }
            let points = lines.iter().flat_map(|line| spaced_along(line)).filter(is_free);
            let seeds = (0..).map(|index| mixed(way.id as u64).wrapping_add(index));
            trees.extend(points.zip(seeds).map(|(point_m, seed)| form.tree(point_m, seed)));
        }
    }
    // Rows share their ends, and documents their nodes.
    let mut places = HashSet::new();
    trees.retain(|tree| places.insert((tree.point_m * 100.0).round().as_i64vec2()));
    trees
}

/// What the tags say of a tree.
struct Form {
    height_m: Option<f64>,
    crown_diameter_m: Option<f64>,
    is_conifer: bool,
}

impl Form {
    fn read(tags: &Tags, on_bad_size: impl FnOnce()) -> Self {
        const CONIFERS: [&str; 8] =
            ["Abies", "Cedrus", "Cupressus", "Larix", "Picea", "Pinus", "Taxus", "Thuja"];
        let sizes = [("height", MAX_HEIGHT_M), ("diameter_crown", MAX_CROWN_M)]
            .map(|(key, max_m)| Some(length_m(tags.get(key)?).filter(|&size_m| size_m <= max_m)));
        if sizes.contains(&Some(None)) {
            on_bad_size();
        }
        let genus =
            tags.get("genus").or(tags.get("species")).and_then(|name| name.split(' ').next());
        let is_conifer = match tags.get("leaf_type") {
            Some(leaf_type) => leaf_type == "needleleaved",
            None => genus.is_some_and(|genus| CONIFERS.contains(&genus)),
        };
        Self { height_m: sizes[0].flatten(), crown_diameter_m: sizes[1].flatten(), is_conifer }
    }

    fn tree(&self, point_m: DVec2, seed: u64) -> Tree {
        let between = |[low, high]: [f64; 2], bits: u64| {
            low + (high - low) * f64::from(bits as u32) / f64::from(u32::MAX)
        };
        let bits = mixed(seed);
        let spread = between(if self.is_conifer { CONIFER_SPREAD } else { BROADLEAF_SPREAD }, bits);
        let height_m = (self.height_m)
            .or(self.crown_diameter_m.map(|diameter_m| (diameter_m / spread).min(MAX_HEIGHT_M)))
            .unwrap_or(between(USUAL_HEIGHT_M, bits >> 32));
        Tree {
            point_m,
            height_m: height_m as f32,
            crown_radius_m: (self.crown_diameter_m.unwrap_or(height_m * spread) / 2.0) as f32,
            is_conifer: self.is_conifer,
        }
    }
}

fn line_length_m(line: &[DVec2]) -> f64 {
    line.windows(2).map(|side| side[0].distance(side[1])).sum()
}

/// Evenly, with one at each end.
fn spaced_along(line: &[DVec2]) -> Vec<DVec2> {
    let length_m = line_length_m(line);
    let steps = (length_m / ROW_SPACING_M).round().max(1.0);
    let (mut points, mut start_m) = (Vec::new(), 0.0);
    for side in line.windows(2) {
        let side_m = side[0].distance(side[1]);
        while (points.len() as f64) < steps {
            let along_m = points.len() as f64 * length_m / steps - start_m;
            if along_m > side_m {
                break;
            }
            points.push(side[0].lerp(side[1], along_m / side_m));
        }
        start_m += side_m;
    }
    points.extend(line.last());
    points
}

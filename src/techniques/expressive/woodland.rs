//! Coarse crowns that stand in for groups of trees in a transition.

use glam::{DVec2, UVec4};

use super::records::{Role, tree_record};
use crate::techniques::fixed_point::FixedPoint;
use crate::world::Tree;

/// The trees of one kind in a square of this side are a group, if there are enough of them.
const SQUARE_M: f64 = 30.0;
const LEAST_TREES: usize = 3;

/// The records of the trees, in their order, and then those of their woodland.
pub(super) fn records(trees: &[Tree], fixed_point: FixedPoint) -> Vec<UVec4> {
    let record = |tree, role, group| tree_record(tree, role, group, fixed_point);
    let mut records: Vec<_> =
        trees.iter().zip(0..).map(|(tree, own)| record(tree, Role::Alone, own)).collect();
    let key =
        |tree: &Tree| ((tree.point_m / SQUARE_M).floor().as_ivec2().to_array(), tree.is_conifer);
    let mut order: Vec<_> = trees.iter().map(key).zip(0..trees.len()).collect();
    order.sort_unstable();
    for group in order.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() >= LEAST_TREES) {
        let woodland = records.len() as u32;
        for &(_, index) in group {
            records[index] = record(&trees[index], Role::InGroup, woodland);
        }
        let crown = crown_of(&Vec::from_iter(group.iter().map(|it| trees[it.1])));
        records.push(tree_record(&crown, Role::StandIn, woodland, fixed_point));
    }
    records
}

/// It covers no more ground than its trees would if they stood closed, so that an avenue stays thin.
fn crown_of(trees: &[Tree]) -> Tree {
    let count = trees.len() as f32;
    let mean = |value: &dyn Fn(&Tree) -> f32| trees.iter().map(value).sum::<f32>() / count;
    let point_m = trees.iter().map(|tree| tree.point_m).sum::<DVec2>() / f64::from(count);
    let spread_m = mean(&|tree| tree.point_m.distance_squared(point_m) as f32).sqrt();
    let radius_m = mean(&|tree| tree.crown_radius_m);
    Tree {
        point_m,
        height_m: mean(&|tree| tree.height_m),
        crown_radius_m: (1.2 * spread_m + radius_m).min(1.2 * radius_m * count.sqrt()),
        is_conifer: trees[0].is_conifer,
    }
}

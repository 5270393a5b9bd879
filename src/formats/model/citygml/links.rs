//! Counts the points that links stand for, before any are made.

use std::collections::HashMap;

use super::family::is_piece;
use super::tree::{Element, MAX_DEPTH, Tree};

/// About how many points and elements there would be if each link were a copy of its target.
/// All levels of detail count.
pub(super) fn linked_points(tree: &Tree) -> usize {
    let mut known = HashMap::new();
    let counts = tree.elements().filter_map(target).map(|it| points_in(it, 0, &mut known));
    counts.fold(0, usize::saturating_add)
}

/// Links to neighbours and to appearances are not copies.
fn target(link: Element<'_>) -> Option<Element<'_>> {
    let id = link.attribute("href")?;
    let is_geometry = |it: Element| it.name().starts_with("lod") || it.name() == "tin";
    (is_piece(link) || link.lineage().any(is_geometry)).then(|| link.resolve(id))?
}

fn points_in(root: Element, depth: usize, known: &mut HashMap<u32, usize>) -> usize {
    if let Some(&count) = known.get(&root.index) {
        return count;
    }
    // The walk follows no link back into its trail, and none past this depth.
    if depth == MAX_DEPTH {
        return 0;
    }
    known.insert(root.index, 0);
    let count_of = |element: Element| match element.name() {
        "posList" => element.text().split_ascii_whitespace().count() / 3,
        "coordinates" => element.text().matches(',').count() / 2,
        _ => target(element).map_or(0, |it| points_in(it, depth + 1, known)).saturating_add(1),
    };
    let count = root.subtree().map(count_of).fold(0, usize::saturating_add);
    known.insert(root.index, count);
    count
}

//! Reads only what a box needs of OpenStreetMap files, in memory that follows what is kept.
//!
//! Three passes find the ways and relations, fetch them, and fetch their nodes. Ways and areas are
//! kept whole, also those that cross or enclose the box with no node in it.

mod index;
mod input;
mod survey;

use std::collections::HashSet;

pub(crate) use self::input::Input;
use self::survey::Needed;
use super::document::Kinds;
use super::{Document, Position};
use crate::bounds::{Bounds, Sides};
use crate::error::Result;

/// A document for each input. They are cut together, as a way in one may have nodes in another.
///
/// The header's bounds of each are those of its whole file, if that reaches the box.
pub(crate) fn extract(mut inputs: Vec<Input>, bounds: Bounds) -> Result<Vec<Document>> {
    puffin::profile_function!();
    let mut needed = Needed::default();
    for input in &mut inputs {
        survey::add_needed(input, bounds, &mut needed)?;
    }
    let mut documents = vec![Document::default(); inputs.len()];
    for (input, document) in inputs.iter_mut().zip(&mut documents) {
        input.scan(Kinds::WAYS | Kinds::RELATIONS, |part| {
            let ways = part.ways.iter().filter(|way| needed.ways.contains(&way.id));
            document.ways.extend(ways.cloned());
            let relations = part.relations.iter().filter(|it| needed.relations.contains(&it.id));
            document.relations.extend(relations.cloned());
        })?;
        needed.nodes.extend(document.ways.iter().flat_map(|way| &way.node_ids));
    }
    for (input, document) in inputs.iter_mut().zip(&mut documents) {
        add_nodes(input, &needed.nodes, bounds, document)?;
        document.settle();
    }
    Ok(documents)
}

fn add_nodes(
    input: &mut Input,
    ids: &HashSet<i64>,
    bounds: Bounds,
    document: &mut Document,
) -> Result<()> {
    let (mut extent, mut sides) = (None::<Bounds>, Sides::all());
    input.scan(Kinds::NODES | Kinds::WARNINGS, |part| {
        let positions = part.nodes.iter().map(|node| node.position);
        let places = positions.filter(|&it| it != Position::INVALID).map(Position::lon_lat);
        let places = places.inspect(|&place| sides &= bounds.sides(place));
        extent = Bounds::around(places.chain(extent.into_iter().flat_map(Bounds::corners)));
        document.nodes.extend(part.nodes.iter().filter(|node| ids.contains(&node.id)));
        let tagged = part.tagged_nodes.iter().filter(|tagged| ids.contains(&tagged.node.id));
        document.tagged_nodes.extend(tagged.cloned());
        document.warnings.merge(&part.warnings);
    })?;
    let corners = extent.filter(|_| sides.is_empty()).and_then(|extent| {
        let [low, high] = extent.corners().map(|it| Position::from_degrees(it.x, it.y));
        Some([low?, high?])
    });
    document.header_bounds.extend(corners);
    Ok(())
}

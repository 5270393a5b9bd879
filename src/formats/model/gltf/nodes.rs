//! The tree of nodes, flattened.

use std::collections::HashSet;

use glam::{DMat4, DQuat, DVec3, DVec4};

use super::schema::{Document, Node};
use crate::formats::model::draft::{DANGLING, Draft};
use crate::formats::warning::Flaw;

const REPEATED: Flaw = Flaw {
    kind: "repeated-node",
    meaning: "nodes with several parents, which glTF forbids, are drawn under the first only",
};

pub(super) struct Placed<'a> {
    pub index: usize,
    pub node: &'a Node,
    pub mesh: usize,
    pub world_from_node: DMat4,
}

/// The nodes that have a mesh. Each is visited once, however they refer to each other.
pub(super) fn with_meshes<'a>(document: &'a Document, draft: &mut Draft) -> Vec<Placed<'a>> {
    let mut pending: Vec<_> =
        roots(document).iter().rev().map(|&it| (it, DMat4::IDENTITY)).collect();
    let (mut seen, mut placed) = (HashSet::new(), Vec::new());
    while let Some((index, world_from_parent)) = pending.pop() {
        let Some(node) = document.nodes.get(index) else {
            draft.warn(DANGLING, format_args!("node {index}"));
            continue;
        };
        if !seen.insert(index) {
            draft.warn(REPEATED, format_args!("node {index}"));
            continue;
        }
        let world_from_node = world_from_parent * parent_from_node(node);
        pending.extend(node.children.iter().rev().map(|&child| (child, world_from_node)));
        placed.extend(node.mesh.map(|mesh| Placed { index, node, mesh, world_from_node }));
    }
    placed
}

/// The nodes of the file's scene, or without one all that are no other's child.
fn roots(document: &Document) -> Vec<usize> {
    if let Some(scene) = document.scenes.get(document.scene) {
        return scene.nodes.clone();
    }
    let children: HashSet<_> = document.nodes.iter().flat_map(|node| &node.children).collect();
    (0..document.nodes.len()).filter(|index| !children.contains(index)).collect()
}

fn parent_from_node(node: &Node) -> DMat4 {
    match &node.matrix {
        Some(columns) => DMat4::from_cols_array(columns),
        None => matrix(
            node.scale.map(DVec3::from),
            node.rotation.map(DVec4::from),
            node.translation.into(),
        ),
    }
}

pub(super) fn matrix(scale: Option<DVec3>, rotation: Option<DVec4>, translation: DVec3) -> DMat4 {
    let rotation =
        rotation.and_then(DVec4::try_normalize).map_or(DQuat::IDENTITY, DQuat::from_vec4);
    DMat4::from_scale_rotation_translation(scale.unwrap_or(DVec3::ONE), rotation, translation)
}

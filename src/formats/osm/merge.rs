//! Several files as one, where their ids mean the same objects.

use super::Document;
use crate::formats::warning::Flaw;

const REUSED_ID: Flaw = Flaw {
    kind: "reused-id",
    meaning: "files that use the same ids for different objects were not joined",
};

/// Joins overlapping extracts, so that a shared object is there once and a way cut by one file's
/// edge finds its nodes in the other.
///
/// Renumbered files and an editor's new objects reuse ids. Such documents stay apart.
pub(crate) fn merge(documents: Vec<Document>) -> Vec<Document> {
    puffin::profile_function!();
    let mut merged: Vec<Document> = Vec::new();
    'documents: for mut document in documents {
        let mut example = None;
        for earlier in &mut merged {
            example = reused_id(earlier, &document);
            if example.is_none() {
                earlier.append(document);
                earlier.settle();
                continue 'documents;
            }
        }
        if let Some(example) = example {
            document.warnings.add(REUSED_ID, example);
        }
        merged.push(document);
    }
    merged
}

fn reused_id(a: &Document, b: &Document) -> Option<String> {
    let nodes = b
        .nodes
        .iter()
        .filter_map(|node| Some((node.id, a.node(node.id)?.position == node.position)));
    let ways = b.ways.iter().filter_map(|way| {
        let mut others = a.way(way.id)?.node_ids.to_vec();
        others.sort_unstable();
        Some((way.id, way.node_ids.iter().any(|id| others.binary_search(id).is_ok())))
    });
    (first_clash(nodes).map(|id| format!("node {id}")))
        .or_else(|| first_clash(ways).map(|id| format!("way {id}")))
}

/// Takes each id that two files share, and whether they agree on it.
///
/// Extracts of different days disagree on the few objects edited in between, so it takes a
/// majority. A negative id means nothing outside its file, so there one is enough.
fn first_clash(shared: impl Iterator<Item = (i64, bool)>) -> Option<i64> {
    let mut first = None;
    let mut lead = 0_i64;
    for (id, is_same) in shared {
        if !is_same && id < 0 {
            return Some(id);
        }
        first = first.or((!is_same).then_some(id));
        lead += if is_same { -1 } else { 1 };
    }
    first.filter(|_| lead > 0)
}

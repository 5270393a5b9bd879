//! Counts the points that instances of templates stand for, before any are made.

use rayon::prelude::*;
use serde_json::value::RawValue;

use super::geometry::item;
use super::schema::{Document, Geometry, Object};

/// An instance parses its template's text again, which takes as long for this many bytes as
/// making a point does.
const BYTES_A_POINT: usize = 64;

/// `sequence` starts with the document that has the templates. All levels of detail count.
pub(super) fn instanced_points(sequence: &[Document]) -> usize {
    let Some(templates) = &sequence[0].templates else { return 0 };
    let counts: Vec<_> = templates.templates.iter().map(points_in).collect();
    let in_object = |text: &&RawValue| {
        let object = serde_json::from_str::<Object>(text.get()).ok();
        let geometries = object.and_then(|object| object.geometry).unwrap_or_default();
        let counts = geometries.iter().filter_map(|it| item(&counts, &it.template).copied());
        counts.fold(0, usize::saturating_add)
    };
    let objects = sequence.par_iter().flat_map(|document| &document.objects);
    // Parsing an object takes far longer than seeing that it cannot be an instance.
    let texts = objects
        .map(|(_, text)| text)
        .filter(|it| it.get().contains("template") || it.get().contains("\\u"));
    texts.map(in_object).reduce(|| 0, usize::saturating_add)
}

fn points_in(template: &Geometry) -> usize {
    let Geometry { boundaries, semantics, material, texture, .. } = template;
    let texts = [boundaries, semantics, material, texture].map(|it| it.map_or("", RawValue::get));
    let indices = texts[0].matches(',').count() + 1;
    indices.max(texts.map(str::len).iter().sum::<usize>() / BYTES_A_POINT)
}

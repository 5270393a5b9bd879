//! Pictures of both variants, checked against known answers and against the distance fields.

mod coverage;
mod heat;
mod thresholds;

use crate::techniques::roads::tests::reference::View;
use crate::techniques::roads::tests::stage::{self, Settings, Shot};
use crate::world::Road;

const TECHNIQUE: (&str, &str) = ("roads.technique", "deferred-lines");

/// A tuned and a faithful picture.
fn draw(roads: &[Road], view: &View, style: &str, settings: Settings<'_>) -> [Shot; 2] {
    stage::draw(roads, view, style, &[&[TECHNIQUE], settings].concat())
}

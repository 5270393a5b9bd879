//! What the parts of a building leave of its outline.
//!
//! An outline's height is that of the whole building, spire included, so it is often far too great
//! for the podium or the strip of wall that nobody mapped as a part.

use super::description::Description;
use super::simplify;
use crate::world::plan;
use crate::world::{Polygon, Roof, Solid};

/// Narrower strips and smaller scraps come from tracing the same wall twice.
const MIN_WIDTH_M: f64 = 1.0;
const MIN_AREA_M2: f64 = 4.0;
/// A part that starts lower than this bridges a passage; one that starts higher stands on something.
const MAX_PASSAGE_M: f64 = 8.0;
/// Above this, a wrong guess would stand out from the skyline.
const TALL_M: f64 = 30.0;
/// Height over width, beyond which a leftover would be a needle or a sheath.
const MAX_SLENDERNESS: f64 = 8.0;

/// The solids that fill the rest of one plan of an outline.
pub(super) fn solids(outline: &Description, plan: &Polygon, parts: &[Solid]) -> Vec<Solid> {
    let whole = outline.solid(plan.clone());
    let is_low = |part: &&Solid| {
        part.base_m < (whole.base_m + MAX_PASSAGE_M).min(whole.top_m - whole.roof.height_m - 0.5)
            || part.base_m <= whole.base_m
    };
    let outline_plan = std::slice::from_ref(plan);
    let low = plan::union(parts.iter().filter(is_low).map(|part| &part.plan));
    // Where most of a building is mapped in parts, the void under a raised one is meant.
    let is_mapped = plan::shared_m2(outline_plan, &low) > plan.area_m2() / 2.0;
    let cut = if is_mapped { plan::union(parts.iter().map(|part| &part.plan)) } else { low };
    let is_overall = match outline.has_height() {
        true => parts.iter().any(|part| (part.top_m / whole.top_m - 1.0).abs() < 0.1),
        false => is_mapped,
    };
    let solid = |piece: Polygon| {
        let is_slender = |top_m| top_m > TALL_M.max(MAX_SLENDERNESS * plan::width_m(&piece));
        let mut top_m = whole.top_m;
        if is_overall || is_slender(top_m) {
            let near = parts.iter().filter(|part| plan::are_near(&part.plan, &piece, MIN_WIDTH_M));
            let levels_m = near.map(|part| if is_low(&part) { part.top_m } else { part.base_m });
            // Steps and kerbs say nothing of the walls beside them.
            top_m = levels_m.filter(|&level_m| level_m > whole.base_m + 2.0).fold(top_m, f64::min);
            if is_slender(top_m) || top_m > TALL_M.max(0.9 * whole.top_m) {
                top_m = top_m.min(whole.base_m + outline.default_walls_m(plan));
            }
        }
        let eaves_m = whole.top_m - whole.roof.height_m;
        if top_m == whole.top_m
            && (piece.area_m2() > 0.7 * plan.area_m2() || eaves_m <= whole.base_m)
        {
            return Solid { plan: piece, ..whole.clone() };
        }
        let top_m = if eaves_m > whole.base_m { top_m.min(eaves_m) } else { top_m };
        Solid { plan: piece, top_m, roof: Roof::default(), ..whole.clone() }
    };
    let rest = plan::difference(outline_plan, &cut);
    let opened = plan::grown(&plan::grown(&rest, -MIN_WIDTH_M / 2.0), MIN_WIDTH_M / 2.0);
    let pieces = opened.iter().filter_map(|piece| simplify::simplified(piece, 0.02));
    pieces.filter(|piece| piece.area_m2() >= MIN_AREA_M2).map(solid).collect()
}

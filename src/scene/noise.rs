//! Seeded noise for the generated textures.

use crate::easing::ease;

/// Value noise on a grid of `columns` by `rows`, which repeats along its columns.
pub(super) fn noise(along: f32, across: f32, columns: u32, rows: u32) -> f32 {
    let (x, y) = (along * columns as f32, across * rows as f32);
    let blend = |a: f32, b: f32, t: f32| a + (b - a) * ease(t);
    let corner = |right, down| random((x as u32 + right) % columns, y as u32 + down + 100 * rows);
    let row = |down| blend(corner(0, down), corner(1, down), x.fract());
    blend(row(0), row(1), y.fract())
}

/// A fixed number from 0 to 1 for each cell, the same on every machine.
pub(crate) fn random(x: u32, y: u32) -> f32 {
    let mut bits = x.wrapping_mul(0x9e37_79b1) ^ y.wrapping_add(1).wrapping_mul(0x85eb_ca77);
    for multiplier in [0x7feb_352d, 0x846c_a68b] {
        bits = (bits ^ (bits >> 15)).wrapping_mul(multiplier);
    }
    (bits >> 8) as f32 / (1 << 24) as f32
}

//! The textures of a modelled city, which stand in for photographs.

use std::ops::Range;
use std::sync::Arc;

use glam::{IVec2, Vec2};
use image::RgbaImage;
use rayon::prelude::*;

use super::skins::{Material, Motif};
use crate::progress::Progress;
use crate::world::generated::dice::{Dice, Topic};

const SIDE: usize = 128;
/// A facade has this many bays and storeys.
pub(super) const CELLS: usize = 4;
const CELL: usize = SIDE / CELLS;
/// A point of every facade that is between two windows.
pub(super) const BARE_WALL: Vec2 = Vec2::new(0.25, 0.125);

// In sRGB, as 0xrrggbb.
const HOUSE_WALLS: [u32; 10] = [
    0xe3d7c0, 0xe2c896, 0xdddbd4, 0xd9b7a2, 0xbfc6b4, 0xcdbfa8, 0xa5705a, 0xd8c5b0, 0xb9c2c8,
    0xe6dcb4,
];
const OFFICE_WALLS: [u32; 6] = [0xcfcac0, 0xb9b4aa, 0xd9d0bc, 0x9aa2a8, 0xb59c86, 0xdcdcd8];
const OFFICE_GLASS: [u32; 4] = [0x46586a, 0x587890, 0x3c464f, 0x4c6a70];
const HOUSE_GLASS: u32 = 0x38424c;
const TILES: [u32; 6] = [0xa8624a, 0x96543f, 0xb47456, 0x7a5a4e, 0x5e6066, 0x6f7276];
const FELT: [u32; 4] = [0x8c8c8a, 0x77787a, 0xa5a29a, 0x848a84];
const METAL: u32 = 0xe6e6e6;
const FRAME: u32 = 0xdedcd6;
const BLIND: u32 = 0xa09a8c;

pub(super) fn all(motifs: &[Motif], seed: u64) -> Vec<Arc<RgbaImage>> {
    puffin::profile_function!();
    let progress = Progress::start("Generating textures", motifs.len() as u64);
    let image = |(number, motif): (usize, &Motif)| {
        let mut taste = Dice::new(seed, Topic::Look, IVec2::new(motif.building as i32, 0));
        let dice = Dice::new(seed, Topic::Texture, IVec2::new(number as i32, 0));
        let mut sheet = Sheet { texels: vec![0; 4 * SIDE * SIDE], dice };
        match motif.material {
            Material::Facade => sheet.facade(&mut taste, motif.is_office),
            Material::Tiles => sheet.tiles(taste.pick(&TILES)),
            Material::Felt => sheet.felt(taste.pick(&FELT)),
            Material::Metal => sheet.metal(),
        }
        progress.advance(1);
        Arc::new(sheet.with_grain())
    };
    motifs.par_iter().enumerate().map(image).collect()
}

/// Drawn in rectangles, which is quick enough for thousands.
struct Sheet {
    texels: Vec<u8>,
    dice: Dice,
}

impl Sheet {
    fn fill(&mut self, columns: Range<usize>, rows: Range<usize>, color: u32, brightness: f64) {
        let [_, red, green, blue] =
            color.to_be_bytes().map(|it| (f64::from(it) * brightness) as u8);
        let line = [red, green, blue, u8::MAX].repeat(columns.len());
        for row in rows {
            self.texels[4 * (row * SIDE + columns.start)..][..line.len()].copy_from_slice(&line);
        }
    }

    /// `taste` gives the same numbers for all facades of a building.
    fn facade(&mut self, taste: &mut Dice, is_office: bool) {
        let wall = taste.pick(if is_office { &OFFICE_WALLS[..] } else { &HOUSE_WALLS });
        let glass = if is_office { taste.pick(&OFFICE_GLASS) } else { HOUSE_GLASS };
        let beside = taste.pick(if is_office { &[4, 5, 7] } else { &[9, 10, 10] });
        let (above, has_courses) = (taste.pick(&[7, 8]), taste.chance(0.5));
        let tone = taste.within(0.94..1.03);
        self.fill(0..SIDE, 0..SIDE, wall, tone);
        for row in (0..SIDE).step_by(CELL) {
            if has_courses {
                self.fill(0..SIDE, row + CELL - 1..row + CELL, wall, 0.84 * tone);
            }
            for column in (0..SIDE).step_by(CELL) {
                let (left, right) = (column + beside, column + CELL - beside);
                let (top, bottom) = (row + above, row + CELL - above);
                let (frame, sheen) = if is_office { (glass, 0.15) } else { (FRAME, 0.35) };
                self.fill(left - 1..right + 1, top - 1..bottom + 1, frame, 0.95);
                let brightness = 1.0 + self.dice.within(-sheen..sheen);
                self.fill(left..right, top..bottom, glass, brightness);
                if self.dice.chance(if is_office { 0.1 } else { 0.3 }) {
                    let drawn = self.dice.within(3.0..12.0) as usize;
                    self.fill(left..right, top..top + drawn, BLIND, 1.0);
                }
                self.fill(left..right, top..top + 1, glass, 0.6);
                self.fill(column + CELL / 2..column + CELL / 2 + 1, top..bottom, frame, 0.8);
                self.fill(left - 1..right + 1, bottom + 1..bottom + 2, wall, 0.75 * tone);
            }
        }
    }

    fn tiles(&mut self, color: u32) {
        const TILE: usize = 8;
        for row in (0..SIDE).step_by(TILE) {
            for column in (0..SIDE).step_by(TILE / 2) {
                let brightness = self.dice.within(0.92..1.08);
                self.fill(column..column + TILE / 2, row..row + TILE, color, brightness);
            }
            self.fill(0..SIDE, row..row + 1, color, 0.78);
        }
    }

    fn felt(&mut self, color: u32) {
        const ROLL: usize = 8;
        for column in (0..SIDE).step_by(ROLL) {
            let (joint, brightness) = (self.dice.within(0.0..1.0), self.dice.within(0.96..1.04));
            self.fill(column..column + ROLL, 0..SIDE, color, brightness);
            self.fill(column..column + ROLL, 0..(joint * SIDE as f64) as usize, color, 1.0);
            self.fill(column..column + 1, 0..SIDE, color, 0.92);
        }
    }

    fn metal(&mut self) {
        const PANEL: usize = 16;
        for column in (0..SIDE).step_by(PANEL) {
            let brightness = self.dice.within(0.9..1.0);
            self.fill(column..column + PANEL, 0..SIDE, METAL, brightness);
            self.fill(column..column + 1, 0..SIDE, METAL, 0.75);
        }
    }

    /// A camera's noise, which also makes every texture differ from every other.
    fn with_grain(mut self) -> RgbaImage {
        // Eight texels take a byte each of one draw.
        for run in self.texels.as_chunks_mut::<32>().0 {
            for (texel, noise) in
                run.as_chunks_mut::<4>().0.iter_mut().zip(self.dice.bits().to_le_bytes())
            {
                let [red, green, blue, alpha] = *texel;
                let darker = |channel: u8| channel.saturating_sub(noise % 8);
                *texel = [darker(red), darker(green), darker(blue), alpha];
            }
        }
        RgbaImage::from_raw(SIDE as u32, SIDE as u32, self.texels).expect("the sheet has this size")
    }
}

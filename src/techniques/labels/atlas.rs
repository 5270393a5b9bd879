//! The distance fields of the glyphs that have been drawn, on shelves in one image.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use glam::{UVec2, Vec2};
use rayon::prelude::*;

use super::field::Field;
use super::fonts::Fonts;
use super::text::GlyphKey;
use crate::error::Result;
use crate::gpu::{Format, Gpu, Image, ImageDesc};

const WIDTH: u32 = 4096;

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub origin: UVec2,
    pub size: UVec2,
    /// From the glyph's origin to the cell's.
    pub corner_texels: Vec2,
}

#[derive(Default)]
pub(super) struct Atlas {
    pub cells: HashMap<GlyphKey, Cell>,
    texels: Vec<u8>,
    /// Where the last shelf is free.
    cursor: UVec2,
    image: Option<Arc<Image>>,
}

impl Atlas {
    /// Adds glyphs, and starts afresh if it is full. Any that still do not fit get no cell.
    pub fn hold(&mut self, keys: &BTreeSet<GlyphKey>, fonts: &Fonts, most_rows: u32) {
        let had_others = self.cells.keys().any(|key| !keys.contains(key));
        if !self.add(keys, fonts, most_rows) && had_others {
            *self = Self::default();
            self.add(keys, fonts, most_rows);
        }
    }

    pub fn image(&mut self, gpu: &Gpu) -> Result<Arc<Image>> {
        let image = match self.image.take() {
            Some(image) => image,
            None => {
                let desc = ImageDesc::new([WIDTH, self.rows()], Format::R8Unorm);
                gpu.upload_image("labels.atlas", desc, &self.texels)?
            }
        };
        Ok(Arc::clone(self.image.insert(image)))
    }

    fn rows(&self) -> u32 {
        self.texels.len() as u32 / WIDTH
    }

    fn add(&mut self, keys: &BTreeSet<GlyphKey>, fonts: &Fonts, most_rows: u32) -> bool {
        let new: Vec<_> = keys.iter().filter(|key| !self.cells.contains_key(key)).collect();
        let faces = &fonts.faces;
        let fields: Vec<_> =
            new.par_iter().map(|key| Field::of_glyph(&faces[key.face], key.id)).collect();
        for (&key, Field { corner_texels, size, texels }) in new.into_iter().zip(fields) {
            let fits_shelf = self.cursor.x + size.x <= WIDTH;
            let origin = if fits_shelf { self.cursor } else { UVec2::new(0, self.rows()) };
            let rows = self.rows().max(origin.y + size.y);
            if rows > most_rows {
                return false;
            }
            self.texels.resize((rows * WIDTH) as usize, 0);
            for (y, row) in (origin.y..).zip(texels.chunks(size.x as usize)) {
                self.texels[(y * WIDTH + origin.x) as usize..][..row.len()].copy_from_slice(row);
            }
            self.cells.insert(key, Cell { origin, size, corner_texels });
            (self.cursor, self.image) = (origin + UVec2::X * size.x, None);
        }
        true
    }
}

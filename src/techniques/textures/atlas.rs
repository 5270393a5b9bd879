//! Any number of textures in the pages of one image array, so that one pass can read them all.
//!
//! A tile's sides are powers of two, and it lies at a multiple of them. Halving a page therefore
//! halves each tile by itself, until its shorter side is one texel.

use std::ops::Range;
use std::sync::LazyLock;

use glam::{UVec2, UVec4, Vec4};
use image::RgbaImage;
use image::imageops::{FilterType, resize};
use rayon::prelude::*;

use crate::gpu::{Format, ImageDesc};
use crate::srgb::{linear_from_srgb, srgb_from_linear};

pub(super) const LEAST_SIDE: u32 = 16;
const MOST_SIDE: u32 = 2048;
/// With mip levels, 512 MiB.
const MOST_TEXELS: u64 = 96 << 20;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tile {
    pub page: u32,
    pub corner: UVec2,
    pub size: UVec2,
}

pub(super) struct Atlas {
    pub desc: ImageDesc,
    /// Level by level, each with all its pages.
    pub texels: Vec<u8>,
    /// In the order of the images.
    pub tiles: Vec<Tile>,
    pub warning: Option<String>,
}

impl Tile {
    pub fn last_level(&self) -> u32 {
        self.size.min_element().ilog2()
    }
}

impl Atlas {
    pub fn pack(images: &[&RgbaImage]) -> Self {
        puffin::profile_function!();
        let sizes = |halvings: u32| {
            let side = move |side: u32| {
                (((side + side / 3).max(2) / 2 + 1).next_power_of_two().min(MOST_SIDE) >> halvings)
                    .max(LEAST_SIDE)
            };
            images.iter().map(move |image| UVec2::from(image.dimensions()).map(side))
        };
        let texels =
            |halvings| sizes(halvings).map(|size| u64::from(size.element_product())).sum::<u64>();
        let halvings = (0..7).find(|&halvings| texels(halvings) <= MOST_TEXELS).unwrap_or(7);
        let sizes: Vec<_> = sizes(halvings).collect();
        let longest = sizes.iter().map(|size| size.max_element()).fold(LEAST_SIDE, u32::max);
        let side =
            (texels(halvings).isqrt() as u32 / 2).next_power_of_two().clamp(longest, MOST_SIDE);

        let tiles = shelve(&sizes, side);
        let pages = tiles.iter().map(|tile| tile.page + 1).fold(1, u32::max);
        let mip_levels = tiles.iter().map(|tile| tile.last_level() + 1).fold(1, u32::max);
        let desc =
            ImageDesc { mip_levels, ..ImageDesc::new([side; 2], Format::Rgba8Srgb).layered(pages) };
        let warning = (halvings > 0).then(|| {
            format!(
                "the textures are drawn at 1/{} of their width, to fit in memory",
                1 << halvings
            )
        });
        let mut atlas = Self { desc, texels: vec![0; desc.bytes() as usize], tiles, warning };
        atlas.paste(images);
        (1..mip_levels).for_each(|level| atlas.halve_into(level));
        atlas
    }

    pub fn side(&self, level: u32) -> u32 {
        self.desc.size_px[0] >> level
    }

    /// Where a level of a page is among the texels.
    pub fn bytes_of(&self, page: u32, level: u32) -> Range<usize> {
        let before: u64 = (0..level).map(|earlier| self.desc.level_bytes(earlier)).sum();
        let bytes = 4 * self.side(level).pow(2) as usize;
        let start = before as usize + page as usize * bytes;
        start..start + bytes
    }

    /// As `atlas.glsl` reads them.
    pub fn records(&self) -> Vec<UVec4> {
        let pair = |values: UVec2| values.x | values.y << 16;
        let record = |tile: &Tile| {
            UVec4::new(pair(tile.corner), pair(tile.size), tile.page, tile.last_level())
        };
        self.tiles.iter().map(record).collect()
    }

    fn paste(&mut self, images: &[&RgbaImage]) {
        let (row_bytes, pages) = (4 * self.side(0) as usize, self.desc.level_bytes(0) as usize);
        let page_bytes = self.bytes_of(0, 0).len();
        self.texels[..pages].par_chunks_mut(page_bytes).enumerate().for_each(|(page, texels)| {
            for (tile, &image) in
                self.tiles.iter().zip(images).filter(|(tile, _)| tile.page as usize == page)
            {
                let fits = UVec2::from(image.dimensions()) == tile.size;
                let resized = (!fits)
                    .then(|| resize(image, tile.size.x, tile.size.y, FilterType::CatmullRom));
                let rows = resized.as_ref().unwrap_or(image).chunks_exact(4 * tile.size.x as usize);
                for (row, y) in rows.zip(tile.corner.y as usize..) {
                    texels[y * row_bytes + 4 * tile.corner.x as usize..][..row.len()]
                        .copy_from_slice(row);
                }
            }
        });
    }

    /// Averages in linear light.
    fn halve_into(&mut self, level: u32) {
        const STEPS: usize = 1 << 14;
        static LINEAR: LazyLock<[u32; 256]> = LazyLock::new(|| {
            std::array::from_fn(|coded| {
                (linear_from_srgb([coded as u8; 4]).x * STEPS as f32).round() as u32
            })
        });
        static CODED: LazyLock<Vec<u8>> = LazyLock::new(|| {
            (0..=STEPS)
                .map(|step| srgb_from_linear(Vec4::splat(step as f32 / STEPS as f32))[0])
                .collect()
        });
        let (linear, coded, side) = (&*LINEAR, &*CODED, self.side(level) as usize);
        let [from, to] = [level - 1, level].map(|level| self.bytes_of(0, level).start);
        let (larger, rest) = self.texels[from..].split_at_mut(to - from);
        rest.par_chunks_mut(4 * side).zip(larger.par_chunks(16 * side)).for_each(|(row, pair)| {
            for (at, value) in row.iter_mut().enumerate() {
                let first = at / 4 * 8 + at % 4;
                let sum: u32 = [0, 4, 8 * side, 8 * side + 4]
                    .map(|step| linear[pair[first + step] as usize])
                    .iter()
                    .sum();
                *value = coded[(sum as usize + 2) / 4];
            }
        });
    }
}

/// Rows of equal height, the tallest first and in each the widest first, which keeps tiles aligned.
fn shelve(sizes: &[UVec2], side: u32) -> Vec<Tile> {
    let mut order: Vec<_> = (0..sizes.len()).collect();
    order.sort_by_key(|&index| std::cmp::Reverse((sizes[index].y, sizes[index].x)));
    let (mut tiles, mut last) = (vec![Tile::default(); sizes.len()], Tile::default());
    for index in order {
        let (size, mut page, mut corner) =
            (sizes[index], last.page, last.corner + UVec2::X * last.size.x);
        if size.y != last.size.y || corner.x + size.x > side {
            corner = UVec2::new(0, corner.y + last.size.y);
        }
        if corner.y + size.y > side {
            (page, corner) = (page + 1, UVec2::ZERO);
        }
        last = Tile { page, corner, size };
        tiles[index] = last;
    }
    tiles
}

//! Facades and roofs for buildings that have no textures. `textured.glsl` knows their order.
//!
//! Plaster, stone and concrete are pale and neutral, since each building tints them.

use std::sync::LazyLock;

use glam::{Vec2, Vec3, vec2, vec3};
use image::{Rgba, RgbaImage};
use rayon::prelude::*;

use crate::easing::ease;
use crate::scene::noise::random;

const SIDE: u32 = 256;
/// A facade has this many bays and storeys.
const CELLS: f32 = 4.0;

#[derive(Clone, Copy, PartialEq)]
enum Wall {
    Plaster,
    Stone,
    Brick,
    Concrete,
}

const WALLS: [Wall; 4] = [Wall::Plaster, Wall::Stone, Wall::Brick, Wall::Concrete];

/// A window's share of its bay and storey, its panes across and up, and the colour of its glass.
#[derive(Clone, Copy)]
struct Window(Vec2, [f32; 2], Vec3);

const DARK: Vec3 = vec3(0.17, 0.21, 0.26);
/// Four for each wall. Those of concrete are for towers.
const WINDOWS: [Window; 16] = [
    Window(vec2(0.38, 0.56), [2.0, 3.0], DARK),
    Window(vec2(0.44, 0.5), [2.0, 1.0], DARK),
    Window(vec2(0.32, 0.62), [2.0, 2.0], DARK),
    Window(vec2(0.58, 0.46), [3.0, 1.0], DARK),
    Window(vec2(0.4, 0.6), [2.0, 2.0], DARK),
    Window(vec2(0.5, 0.58), [2.0, 1.0], DARK),
    Window(vec2(0.36, 0.54), [1.0, 2.0], DARK),
    Window(vec2(0.62, 0.6), [3.0, 2.0], DARK),
    Window(vec2(0.36, 0.54), [2.0, 2.0], DARK),
    Window(vec2(0.46, 0.5), [2.0, 1.0], DARK),
    Window(vec2(0.6, 0.56), [3.0, 3.0], DARK),
    Window(vec2(0.34, 0.6), [1.0, 2.0], DARK),
    Window(vec2(1.0, 0.52), [2.0, 1.0], vec3(0.2, 0.27, 0.33)),
    Window(vec2(0.6, 0.9), [1.0, 1.0], vec3(0.16, 0.19, 0.23)),
    Window(vec2(0.95, 0.92), [2.0, 1.0], vec3(0.33, 0.46, 0.58)),
    Window(vec2(0.95, 0.8), [2.0, 1.0], vec3(0.25, 0.38, 0.42)),
];
const SHOP: Window = Window(vec2(0.76, 0.68), [2.0, 1.0], vec3(0.13, 0.15, 0.18));

/// Sixteen facades; a ground floor and a blank wall for each kind of wall; two pitched and two flat roofs.
pub(super) const COUNT: u32 = 28;

pub(super) fn images() -> &'static [RgbaImage] {
    static IMAGES: LazyLock<Vec<RgbaImage>> = LazyLock::new(|| {
        puffin::profile_function!();
        (0..COUNT).into_par_iter().map(image).collect()
    });
    &IMAGES
}

fn image(number: u32) -> RgbaImage {
    let height = if (16..20).contains(&number) { SIDE / 4 } else { SIDE };
    RgbaImage::from_fn(SIDE, height, |x, y| {
        let (at, index) = ((vec2(x as f32, y as f32) + 0.5) / SIDE as f32, number as usize);
        let color = match number {
            0..16 => facade(WALLS[index / 4], WINDOWS[index], at, number),
            16..20 => facade(WALLS[index % 4], SHOP, at, number) * (0.92 - 0.6 * at.y),
            20..24 => wall(WALLS[index % 4], at, number),
            24 => roof_tiles(at),
            25 => sheet_metal(at),
            _ => flat_roof(at, number),
        };
        let [red, green, blue] = (color * 255.0).to_array().map(|value| value as u8);
        Rgba([red, green, blue, u8::MAX])
    })
}

/// From -0.5 to 0.5 for each cell of a grid that repeats.
fn speckle(at: Vec2, cells: Vec2, seed: u32) -> f32 {
    let cell = (at * cells).floor().rem_euclid(cells).as_uvec2();
    random(cell.x + 997 * seed, cell.y) - 0.5
}

/// The same, smooth.
fn stains(at: Vec2, cells: Vec2, seed: u32) -> f32 {
    let share = (at * cells).fract().map(ease);
    let corner = |x, y| speckle(at + vec2(x, y) / cells, cells, seed);
    let row = |y| corner(0.0, y) + (corner(1.0, y) - corner(0.0, y)) * share.x;
    row(0.0) + (row(1.0) - row(0.0)) * share.y
}

/// The brightness of blocks in a running bond, with darker joints.
fn courses(at: Vec2, cells: Vec2, variation: f32, joint: f32, seed: u32) -> f32 {
    let at = at + Vec2::X * 0.5 * ((at.y * cells.y).floor() % 2.0) / cells.x;
    let is_joint = ((at * cells).fract() / cells * SIDE as f32).min_element() < 1.0;
    1.0 + variation * speckle(at, cells, seed) - joint * f32::from(is_joint)
}

fn wall(kind: Wall, at: Vec2, seed: u32) -> Vec3 {
    let weathering =
        0.08 * stains(at, vec2(16.0, 3.0), seed) + 0.05 * speckle(at, Vec2::splat(128.0), seed);
    (1.0 + weathering)
        * match kind {
            Wall::Plaster => Vec3::splat(0.88),
            Wall::Stone => Vec3::splat(0.84) * courses(at, vec2(12.0, 24.0), 0.13, 0.13, seed),
            Wall::Brick => vec3(0.6, 0.37, 0.29) * courses(at, vec2(42.0, 86.0), 0.3, -0.08, seed),
            Wall::Concrete => Vec3::splat(0.8) * courses(at, vec2(4.0, 4.0), 0.05, 0.15, seed),
        }
}

fn facade(kind: Wall, Window(size, panes, glass): Window, at: Vec2, seed: u32) -> Vec3 {
    // From the window's top left corner, in texels.
    let (cell_texels, is_tower) = (SIDE as f32 / CELLS, kind == Wall::Concrete);
    let size = (size * cell_texels / 2.0).round() * 2.0;
    let place = ((at * CELLS).fract() - 0.5) * cell_texels + size / 2.0;
    let inset = place.min(size - place);
    let own = |purpose: u32| speckle(at, Vec2::splat(CELLS), seed + 31 * purpose);
    if inset.min_element() > 0.0 {
        let to_bar = ((place / size * Vec2::from(panes) + 0.5).fract() - 0.5).abs() * size
            / Vec2::from(panes);
        let blind = (own(1) - 0.1) * 1.8 * size.y;
        let pane = match place.y < blind && !is_tower {
            true => vec3(0.55, 0.53, 0.48),
            false => {
                glass
                    * (1.25 - 0.45 * place.y / size.y + if is_tower { 0.25 } else { 0.7 } * own(2))
            }
        };
        let frame = if is_tower { glass * 0.6 + 0.1 } else { Vec3::splat(0.8) };
        let reveal = if place.y < 3.0 && !is_tower { 0.55 } else { 1.0 };
        return reveal * if to_bar.min_element() < 0.9 { frame } else { pane };
    }
    let wall = wall(kind, at, seed);
    let under_storey = (at.y * CELLS).fract() * cell_texels;
    match place.y - size.y {
        _ if is_tower => wall,
        0.0..2.0 if inset.x > -2.0 => Vec3::splat(0.9),
        2.0..4.0 if inset.x > -2.0 => wall * 0.72,
        _ if inset.min_element() > -3.0 && seed.is_multiple_of(2) => {
            wall.lerp(Vec3::splat(0.93), 0.5)
        }
        _ if under_storey < 2.0 && seed % 4 < 2 => wall * 0.82,
        _ => wall,
    }
}

fn roof_tiles(at: Vec2) -> Vec3 {
    let cells = vec2(32.0, 24.0);
    let overlap = 0.8 + 0.25 * (at.y * cells.y).fract();
    Vec3::splat(
        0.86 * overlap
            * courses(at, cells, 0.22, 0.15, 1)
            * (1.0 + 0.2 * stains(at, Vec2::splat(5.0), 2)),
    )
}

fn sheet_metal(at: Vec2) -> Vec3 {
    let seam = match (at.x * 16.0).fract() * 16.0 {
        ..1.0 => 1.12,
        ..3.0 => 0.72,
        _ => 1.0,
    };
    Vec3::splat(
        0.84 * seam
            * (1.0
                + 0.08 * speckle(at, vec2(16.0, 2.0), 3)
                + 0.12 * stains(at, vec2(12.0, 3.0), 4)),
    )
}

/// Felt or gravel, with a vent here and there.
fn flat_roof(at: Vec2, seed: u32) -> Vec3 {
    let cells = Vec2::splat(6.0);
    let patches =
        0.14 * stains(at, Vec2::splat(4.0), seed) + 0.08 * stains(at, Vec2::splat(19.0), seed);
    let surface = 0.8 + patches + 0.07 * speckle(at, Vec2::splat(SIDE as f32), seed);
    let own = |purpose: u32| speckle(at, cells, seed + 31 * purpose);
    let offset = (at * cells).fract() - 0.5 - 0.4 * vec2(own(1), own(2));
    let outside = (offset.abs() - 0.14 - 0.16 * vec2(own(3), own(4))).max_element();
    Vec3::splat(match outside {
        ..0.0 if own(5) > 0.22 => 0.97,
        ..0.04 if own(5) > 0.22 => 0.55,
        _ => surface,
    })
}

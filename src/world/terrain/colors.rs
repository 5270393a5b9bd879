//! Mosaics of imagery to one picture, in linear light.

use glam::{DVec2, Vec4};
use rayon::prelude::*;

use super::lattice::Lattice;
use super::mosaic::Mosaic;
use super::window::Window;
use super::{Imagery, warp};
use crate::scene::Color;
use crate::srgb;
use crate::world::Projection;

/// Fine enough that every 8-bit sRGB level comes back as it went in.
const LINEAR_LEVELS: usize = 1 << 14;

/// `mosaics` are the finest first, and the lattice's points are the middles of the pixels.
pub(super) fn resample(
    mosaics: &[Mosaic<[u8; 4]>],
    lattice: &Lattice,
    projection: &Projection,
) -> Imagery {
    puffin::profile_function!();
    let linear: [f32; 256] =
        std::array::from_fn(|level| Color([level as u8, 0, 0, 255]).linear_premultiplied().x);
    let premultiplied = |[red, green, blue, alpha]: [u8; 4]| {
        let [red, green, blue] = [red, green, blue].map(|level| linear[usize::from(level)]);
        (alpha > 0).then(|| Vec4::new(red, green, blue, 1.0) * (f32::from(alpha) / 255.0))
    };
    let mut sums = vec![Vec4::ZERO; lattice.count()];
    for mosaic in mosaics {
        let Some(window) = Window::new(mosaic, lattice, projection) else { continue };
        let colors = window.read(mosaic, [0; 4], premultiplied);
        let (grid, place) = ((&mosaic.placement, mosaic.size), window.placer());
        let extent = mosaic.extent();
        let cells_per_pixel = (mosaic.cell_m / lattice.cell_m).max(DVec2::splat(0.5));
        warp::for_each(&mut sums, lattice, grid, projection, |sum, pixel| {
            let inside = (pixel - extent.min).min(extent.max - pixel) * cells_per_pixel;
            let coverage = (inside.min_element() as f32 + 0.5).min(1.0);
            if sum.w < 1.0 && coverage > 0.0 {
                let color = colors.smooth(place(pixel));
                // Coverage adds up, so that two images that abut leave no pale line.
                *sum += color * coverage.min((1.0 - sum.w) / color.w);
            }
        });
    }
    let encoded: Vec<u8> = (0..=LINEAR_LEVELS).map(encode).collect();
    let width = lattice.size.x as usize;
    let mut image = image::RgbaImage::new(lattice.size.x, lattice.size.y);
    image.par_chunks_mut(4 * width).zip(sums.par_chunks(width).rev()).for_each(|(row, sums)| {
        for (pixel, sum) in row.as_chunks_mut().0.iter_mut().zip(sums) {
            let level = |value: f32| (value / sum.w * LINEAR_LEVELS as f32 + 0.5) as usize;
            let [red, green, blue] =
                [sum.x, sum.y, sum.z].map(|value| encoded[level(value).min(LINEAR_LEVELS)]);
            *pixel = [red, green, blue, (sum.w * 255.0 + 0.5) as u8];
        }
    });
    let area = lattice.area().grown(lattice.cell_m / 2.0);
    Imagery { corners_m: [area.min, area.max], image, is_texture: false }
}

/// The sRGB level of a linear one.
fn encode(level: usize) -> u8 {
    srgb::to_byte(srgb::encode(level as f32 / LINEAR_LEVELS as f32))
}

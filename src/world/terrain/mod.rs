//! The height of the ground, and the picture that lies on it.

mod colors;
mod fill;
mod grid;
mod heights;
mod inscribed;
mod lattice;
mod mosaic;
mod relief;
#[cfg(test)]
mod tests;
mod warp;
mod window;

use glam::{DVec2, UVec2};

pub(crate) use self::heights::Survey;
pub(super) use self::relief::bounds;

/// Heights on a square grid in local metres.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Terrain {
    /// Where the south-western sample is.
    pub origin_m: DVec2,
    pub cell_m: f64,
    /// Samples along each side: from 2 to [`Self::MOST_SAMPLES`].
    pub size: UVec2,
    /// Rows from south to north, all finite.
    pub heights_m: Vec<f32>,
}

impl Terrain {
    /// The longest side of an image that every device can hold.
    pub const MOST_SAMPLES: u32 = 4096;

    /// The sample, or the nearest one that there is.
    pub fn sample_m(&self, place: UVec2) -> f32 {
        let place = place.min(self.size - 1);
        self.heights_m[(place.y * self.size.x + place.x) as usize]
    }

    /// The height of the surface that is drawn: two triangles a cell, which meet on the diagonal
    /// from south-west to north-east. Beyond the grid, that of its nearest edge.
    pub fn height_at(&self, point_m: DVec2) -> f64 {
        let last = (self.size - 1).as_dvec2();
        let place = ((point_m - self.origin_m) / self.cell_m).clamp(DVec2::ZERO, last);
        let (cell, share) = (place.as_uvec2(), place.fract());
        let side = if share.x > share.y { UVec2::X } else { UVec2::Y };
        let [first, second, third] =
            [UVec2::ZERO, side, UVec2::ONE].map(|step| f64::from(self.sample_m(cell + step)));
        first + (second - first) * share.max_element() + (third - second) * share.min_element()
    }

    /// The least and the greatest height.
    pub fn range_m(&self) -> [f32; 2] {
        let widen = |[low_m, high_m]: [f32; 2], &it: &f32| [low_m.min(it), high_m.max(it)];
        self.heights_m.iter().fold([f32::MAX, f32::MIN], widen)
    }

    /// Gives a height to every sample that is NaN, unless all are.
    pub(super) fn fill_voids(&mut self) {
        let mut grid = grid::Grid { size: self.size, values: std::mem::take(&mut self.heights_m) };
        fill::fill(&mut grid);
        self.heights_m = grid.values;
    }

    /// The south-western and the north-eastern corner.
    pub fn corners_m(&self) -> [DVec2; 2] {
        [self.origin_m, self.origin_m + (self.size - 1).as_dvec2() * self.cell_m]
    }
}

/// A picture of the ground, such as an aerial photograph, over a rectangle of local metres.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Imagery {
    /// The outer corners of the south-western and the north-eastern pixel.
    pub corners_m: [DVec2; 2],
    /// sRGB with straight alpha, north at the top, at most [`Terrain::MOST_SAMPLES`] a side.
    pub image: image::RgbaImage,
    /// Whether it is made of a city model's textures, and so belongs to the textured style.
    pub is_texture: bool,
}

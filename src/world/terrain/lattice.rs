//! A square lattice over a rectangle.

use glam::{DVec2, UVec2};

use crate::world::rectangle::Rectangle;

/// The places, in local metres, that rasters are sampled at.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lattice {
    pub origin_m: DVec2,
    pub cell_m: DVec2,
    pub size: UVec2,
}

impl Lattice {
    /// Square cells of about `cell_m`, centred on `area` and within half a cell of its sides.
    pub fn over(area: Rectangle, cell_m: f64) -> Self {
        let most_cells = f64::from(super::Terrain::MOST_SAMPLES - 1);
        let longest_m = area.size().max_element().max(1e-3);
        let cell_m = longest_m / (longest_m / cell_m).round().clamp(1.0, most_cells);
        let cells = (area.size() / cell_m + 1e-6).floor().max(DVec2::ONE);
        Self {
            origin_m: area.center() - cells * cell_m / 2.0,
            cell_m: DVec2::splat(cell_m),
            size: cells.as_uvec2() + 1,
        }
    }

    pub fn point_m(&self, place: UVec2) -> DVec2 {
        self.origin_m + place.as_dvec2() * self.cell_m
    }

    pub fn area(&self) -> Rectangle {
        Rectangle { min: self.origin_m, max: self.point_m(self.size - 1) }
    }

    pub fn count(&self) -> usize {
        self.size.element_product() as usize
    }
}

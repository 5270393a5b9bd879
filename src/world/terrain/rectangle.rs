//! A rectangle along the axes, and a square lattice over it.

use glam::{DVec2, UVec2};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Rectangle {
    pub min: DVec2,
    pub max: DVec2,
}

impl Rectangle {
    pub fn around(points: impl IntoIterator<Item = DVec2>) -> Option<Self> {
        points.into_iter().map(|point| Self { min: point, max: point }).reduce(Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn intersection(self, other: Self) -> Option<Self> {
        let (min, max) = (self.min.max(other.min), self.max.min(other.max));
        min.cmple(max).all().then_some(Self { min, max })
    }

    pub fn grown(self, margin: DVec2) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn holds(self, point: DVec2) -> bool {
        point.cmpge(self.min).all() && point.cmple(self.max).all()
    }

    pub fn size(self) -> DVec2 {
        self.max - self.min
    }

    pub fn center(self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    /// Counter-clockwise.
    pub fn corners(self) -> [DVec2; 4] {
        [self.min, self.min.with_x(self.max.x), self.max, self.min.with_y(self.max.y)]
    }

    /// Evenly spread points, with the corners among them.
    pub fn scatter(self) -> impl Iterator<Item = DVec2> {
        const STEPS: u32 = 32;
        let places = (0..=STEPS).flat_map(|y| (0..=STEPS).map(move |x| UVec2::new(x, y)));
        places.map(move |place| self.min + self.size() * place.as_dvec2() / f64::from(STEPS))
    }
}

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

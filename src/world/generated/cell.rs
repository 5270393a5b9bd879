//! What stands in one cell of the grid. It depends only on the seed and the cell.

use glam::IVec2;

use super::dice::{Dice, Topic};
use super::grid::{Grid, RIVER_ROW};
use super::site::Site;
use super::{houses, landmarks, towers};
use crate::world::{Area, AreaKind, Polygon, Roof, RoofShape, Solid, Tree};

/// Towers stand within this distance of the origin.
const DOWNTOWN_M: f64 = 430.0;
/// Suburbs begin at about this distance.
const INNER_CITY_M: f64 = 1100.0;
pub(super) const STOREY_M: f64 = 3.2;

/// A building that is not yet meshed.
pub(super) struct Design {
    pub interest: f32,
    pub solids: Vec<Solid>,
}

pub(super) struct Cell {
    pub place: IVec2,
    pub dice: Dice,
    pub designs: Vec<Design>,
    pub areas: Vec<Area>,
    pub trees: Vec<Tree>,
}

/// Walls from `base_m` to `eaves_m`, under a roof of `roof_m`.
pub(super) fn solid(
    plan: Polygon,
    [base_m, eaves_m]: [f64; 2],
    shape: RoofShape,
    roof_m: f64,
) -> Solid {
    let height_m = if shape == RoofShape::Flat { 0.0 } else { roof_m };
    Solid {
        plan,
        base_m,
        top_m: eaves_m + height_m,
        roof: Roof { shape, height_m, ..Roof::default() },
        storey_m: Some(STOREY_M as f32),
        wall_color: None,
        roof_color: None,
    }
}

impl Cell {
    pub fn new(grid: &Grid, place: IVec2) -> Self {
        let dice = grid.dice(Topic::Cell, place);
        let mut cell =
            Self { place, dice, designs: Vec::new(), areas: Vec::new(), trees: Vec::new() };
        let site = grid.site(place);
        match place.to_array() {
            [_, RIVER_ROW] => {}
            [0, 0] => cell.square(&site),
            [-1, 0] => landmarks::cathedral(&mut cell, &site),
            [0, 1] => landmarks::domed_hall(&mut cell, &site),
            _ if grid.is_in_park(place) => cell.park(&grid.whole(place), &site),
            _ => cell.develop(grid, &site),
        }
        cell
    }

    fn develop(&mut self, grid: &Grid, site: &Site) {
        let remoteness_m = grid.remoteness_m(self.place);
        let bustle = grid.bustle(self.place);
        let centrality = 1.0 - remoteness_m / DOWNTOWN_M;
        match self.dice.within(0.0..1.0) {
            _ if self.dice.chance(3.0 * centrality) => {
                towers::raise(self, site, 50.0 + 230.0 * centrality);
            }
            ..0.03 => self.park(site, site),
            ..0.05 => self.square(site),
            ..0.07 => landmarks::cathedral(self, site),
            ..0.08 => landmarks::domed_hall(self, site),
            ..0.09 => landmarks::onion_church(self, site),
            _ if remoteness_m < INNER_CITY_M * (0.8 + bustle) => {
                houses::perimeter(self, site, 7.0 - 2.0 * remoteness_m / INNER_CITY_M);
            }
            _ if bustle > 0.97 => towers::raise(self, site, 60.0),
            _ if bustle > 0.45 => houses::perimeter(self, site, 1.0 + 3.5 * bustle),
            _ => houses::suburb(self, site),
        }
    }

    pub fn cover(&mut self, kind: AreaKind, plan: Polygon) {
        self.areas.push(Area::new(kind, vec![plan]));
    }

    pub fn plant(&mut self, site: &Site, place: [f64; 2], is_conifer: bool) {
        let height_m = self.dice.within(8.0..15.0) as f32;
        let crown_radius_m = height_m * if is_conifer { 0.2 } else { 0.3 };
        self.trees.push(Tree { point_m: site.point(place), height_m, crown_radius_m, is_conifer });
    }

    pub fn scatter_trees(&mut self, site: &Site, count: u32) {
        for _ in 0..count {
            let place = [site.width_m, site.depth_m].map(|size_m| self.dice.within(0.0..size_m));
            let is_conifer = self.dice.chance(0.2);
            self.plant(site, place, is_conifer);
        }
    }

    /// Evenly along the first side, short of its last corner.
    fn row_of_trees(&mut self, site: &Site) {
        let count = (site.width_m / 12.0) as u32;
        for index in 0..count {
            self.plant(site, [site.width_m * f64::from(index) / f64::from(count), 0.0], false);
        }
    }

    fn square(&mut self, site: &Site) {
        self.cover(AreaKind::Square, site.plan());
        self.cover(AreaKind::Water, site.disc(7.0, 20));
        (0..4).for_each(|side| self.row_of_trees(&site.inset([4.0; 4]).turned(side)));
    }

    /// `lawn` may reach under the paths around `site`.
    fn park(&mut self, lawn: &Site, site: &Site) {
        self.cover(AreaKind::Park, lawn.plan());
        let inner = site.inset([3.0; 4]);
        match self.dice.within(0.0..1.0) {
            ..0.15 => self.cover(AreaKind::Water, site.disc(site.shorter_m() * 0.35, 32)),
            ..0.25 => self.cover(AreaKind::Pitch, site.inset([14.0; 4]).plan()),
            ..0.5 => return self.scatter_trees(&inner, 50),
            _ => return self.scatter_trees(&inner, 18),
        }
        (0..4).for_each(|side| self.row_of_trees(&inner.turned(side)));
    }
}

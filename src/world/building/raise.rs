//! A description and a plan become a solid, with defaults for what the tags leave open.

use super::description::{Description, Kind};
use crate::world::plan;
use crate::world::{Polygon, Roof, RoofShape, Solid};

pub(super) const STOREY_M: f64 = 3.0;
/// The thickness of a canopy.
const SLAB_M: f64 = 0.3;
/// A roof whose height is not tagged takes at most this share of a tagged height.
const MAX_ROOF_SHARE: f64 = 0.4;
/// A pitched roof whose height is not tagged is no higher than this, however wide the plan.
const MAX_PITCHED_ROOF_M: f64 = 6.0;
/// No room fits a plan narrower or smaller than this.
const MIN_ROOM_M: f64 = 2.5;
const MIN_ROOM_M2: f64 = 15.0;
const MIN_RAISED_ROOM_M2: f64 = 50.0;

impl Description {
    pub fn solid(&self, plan: Polygon) -> Solid {
        let base_m = self.base_m();
        let shape = self.roof_shape.unwrap_or_else(|| self.default_roof(&plan));
        let tagged_roof_m = self.tagged_roof_m(shape, &plan);
        let roof_m = tagged_roof_m.unwrap_or_else(|| self.default_roof_m(shape, &plan));
        let (top_m, roof_m) = match self.height_m {
            Some(top_m) => {
                // A raised dome or spire is all roof.
                let is_cap = base_m > 0.0 && is_pointed(shape) || self.kind == Kind::Canopy;
                let share = if tagged_roof_m.is_some() || is_cap { 1.0 } else { MAX_ROOF_SHARE };
                (top_m, roof_m.min((top_m - base_m).max(0.0) * share))
            }
            None => {
                let eaves_m = self.levels.map(|levels| levels * STOREY_M);
                let eaves_m = eaves_m.filter(|&m| m >= base_m && m + roof_m > base_m);
                let eaves_m = eaves_m.unwrap_or(self.default_walls_m(&plan).max(base_m + STOREY_M));
                let is_guess = tagged_roof_m.is_none() && eaves_m > base_m && !is_pointed(shape);
                let roof_m = if is_guess { roof_m.min(eaves_m - base_m) } else { roof_m };
                (eaves_m + roof_m, roof_m)
            }
        };
        let is_flat = shape == RoofShape::Flat || roof_m < 0.01;
        let (shape, roof_m) = if is_flat { (RoofShape::Flat, 0.0) } else { (shape, roof_m) };
        let is_slab = base_m >= top_m || self.kind == Kind::Canopy && base_m == 0.0;
        let base_m = if is_slab { (top_m - roof_m - SLAB_M).max(0.0) } else { base_m };
        Solid {
            storey_m: self.storey_m(&plan, top_m - roof_m - base_m),
            plan,
            base_m,
            top_m,
            roof: Roof {
                shape,
                height_m: roof_m.min(top_m - base_m),
                direction: self.roof_direction,
                is_across: self.is_roof_across,
            },
            wall_color: self.wall_color,
            roof_color: self.roof_color,
        }
    }

    /// `building:min_level` counts storeys of the height that `height` and the levels imply.
    pub fn base_m(&self) -> f64 {
        let storey_m = match (self.height_m, self.levels) {
            (Some(height_m), Some(levels)) if levels >= 1.0 => {
                (height_m - self.roof_height_m.unwrap_or(0.0)).max(0.0) / levels
            }
            _ => STOREY_M,
        };
        self.min_height_m.or(self.min_level.map(|level| level * storey_m)).unwrap_or(0.0)
    }

    pub fn default_walls_m(&self, plan: &Polygon) -> f64 {
        match self.kind {
            Kind::Shed | Kind::Cottage => 3.0,
            Kind::Canopy => 4.0,
            Kind::House | Kind::Hall | Kind::Structure => 6.0,
            Kind::Tenement | Kind::Church => 12.0,
            Kind::Tower => 20.0,
            Kind::Other => match plan.area_m2() {
                ..40.0 => 3.0,
                ..200.0 => 6.0,
                _ => 9.0,
            },
        }
    }

    fn default_roof(&self, plan: &Polygon) -> RoofShape {
        let is_plain_house = matches!(self.kind, Kind::House | Kind::Cottage)
            && plan.holes.is_empty()
            && plan.area_m2() <= 300.0
            && self.levels.is_none_or(|levels| levels <= 3.0)
            && self.height_m.is_none_or(|height_m| height_m <= 13.0)
            && plan::rectangularity(plan) >= 0.85;
        if is_plain_house { RoofShape::Gabled } else { RoofShape::Flat }
    }

    /// `roof:levels=0` says that nobody lives under the roof, not that it is flat.
    fn tagged_roof_m(&self, shape: RoofShape, plan: &Polygon) -> Option<f64> {
        let angle = self.roof_angle_deg.filter(|_| shape != RoofShape::Flat);
        let by_angle = angle.map(|angle| self.run_m(shape, plan) * angle.to_radians().tan());
        let by_levels = self.roof_levels.filter(|&levels| levels > 0.0).map(|n| n * STOREY_M);
        // An angle near 90° would give any height at all.
        self.roof_height_m.or(by_angle.filter(|&roof_m| roof_m < 100.0)).or(by_levels)
    }

    fn default_roof_m(&self, shape: RoofShape, plan: &Polygon) -> f64 {
        let rise = match shape {
            RoofShape::Flat => return 0.0,
            RoofShape::Skillion => 0.2,
            RoofShape::Gabled | RoofShape::Hipped | RoofShape::HalfHipped => 0.7,
            RoofShape::Pyramidal | RoofShape::Mansard | RoofShape::Gambrel => 0.8,
            RoofShape::Round | RoofShape::Dome => 1.0,
            RoofShape::Onion => 2.0,
        };
        let most_m = if is_pointed(shape) { 30.0 } else { MAX_PITCHED_ROOF_M };
        (self.run_m(shape, plan) * rise).min(most_m)
    }

    /// The level distance from the eaves to the top.
    fn run_m(&self, shape: RoofShape, plan: &Polygon) -> f64 {
        let span_m = match self.roof_direction {
            Some(direction) => plan::extent_m(plan, direction),
            None if self.is_roof_across => plan.area_m2() / plan::width_m(plan),
            None => plan::width_m(plan),
        };
        if shape == RoofShape::Skillion { span_m } else { span_m / 2.0 }
    }

    fn storey_m(&self, plan: &Polygon, walls_m: f64) -> Option<f32> {
        let is_blind = match self.kind {
            Kind::Canopy | Kind::Structure => true,
            Kind::Tower | Kind::Shed => self.levels.is_none_or(|levels| levels < 2.0),
            // A small part high up is a shaft, a lantern or machinery.
            _ => {
                self.levels.is_none() && self.base_m() > 0.0 && plan.area_m2() < MIN_RAISED_ROOM_M2
            }
        };
        if is_blind
            || walls_m < 2.0
            || plan::width_m(plan) < MIN_ROOM_M
            || plan.area_m2() < MIN_ROOM_M2
        {
            return None;
        }
        let by_levels = self.levels.map(|levels| match self.min_level {
            Some(below) => walls_m / (levels - below),
            None => (walls_m + self.base_m()) / levels,
        });
        Some(by_levels.filter(|m| (2.0..=8.0).contains(m)).unwrap_or(STOREY_M) as f32)
    }
}

fn is_pointed(shape: RoofShape) -> bool {
    matches!(shape, RoofShape::Pyramidal | RoofShape::Dome | RoofShape::Onion)
}

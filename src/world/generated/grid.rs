//! The endless street grid of one seed.
//!
//! A cell is named by its south-west junction. Junction (0, 0) is the origin.

use std::f64::consts::TAU;

use glam::{DVec2, IVec2};

use super::dice::{Dice, Topic};
use super::site::Site;
use crate::road_class::RoadClass;

/// The mean distance between streets.
const PITCH_M: DVec2 = DVec2::new(120.0, 105.0);
/// The row of cells that the river fills.
pub(super) const RIVER_ROW: i32 = 4;
/// A quarter is this many cells square, and has through roads around it.
const QUARTER_CELLS: i32 = 3;
/// The most by which the city's edge departs from a circle, as a share of its radius.
const RAGGEDNESS: f64 = 0.15;

/// The stretch of street from a junction to the next one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Street {
    pub runs_north: bool,
    /// Which of the parallel lines it is on.
    pub line: i32,
    pub step: i32,
}

impl Street {
    /// South, east, north and west of a cell.
    pub fn around(IVec2 { x, y }: IVec2) -> [Self; 4] {
        [(false, y, x), (true, x + 1, y), (false, y + 1, x), (true, x, y)]
            .map(|(runs_north, line, step)| Self { runs_north, line, step })
    }

    pub fn ends(self) -> [IVec2; 2] {
        [self.step, self.step + 1].map(|step| match self.runs_north {
            true => IVec2::new(self.line, step),
            false => IVec2::new(step, self.line),
        })
    }

    pub fn crosses_river(self) -> bool {
        self.runs_north && self.step == RIVER_ROW
    }
}

pub(super) struct Grid {
    seed: u64,
    /// Of the waves that bend the streets and the city's edge.
    phases: [f64; 6],
}

impl Grid {
    pub fn new(seed: u64) -> Self {
        let mut dice = Dice::new(seed, Topic::City, IVec2::ZERO);
        Self { seed, phases: std::array::from_fn(|_| dice.within(0.0..TAU)) }
    }

    pub fn dice(&self, topic: Topic, place: IVec2) -> Dice {
        Dice::new(self.seed, topic, place)
    }

    /// How densely the cell's quarter is built, from 0 to 1.
    pub fn bustle(&self, cell: IVec2) -> f64 {
        self.dice(Topic::Quarter, cell.div_euclid(IVec2::splat(QUARTER_CELLS))).within(0.0..1.0)
    }

    pub fn junction(&self, place: IVec2) -> DVec2 {
        let DVec2 { x, y } = place.as_dvec2();
        let [a, b, c, d, ..] = self.phases;
        let spacing = |axis, line| self.dice(Topic::Line, IVec2::new(axis, line)).within(-9.0..9.0);
        let mut dice = self.dice(Topic::Junction, place);
        let mut jitter = || dice.within(-2.0..2.0);
        let east_m = spacing(0, place.x) + jitter() + 50.0 * (y / 4.5 + x / 9.0 + a).sin();
        let north_m = spacing(1, place.y) + jitter() + 40.0 * (x / 5.0 - y / 11.0 + b).sin();
        // The streets near the river follow its bends.
        let bend = |x: f64| 75.0 * (x / 3.1 + c).sin() + 20.0 * (x / 1.7 + d).sin();
        let bend_m = bend(x) * (-((y - f64::from(RIVER_ROW)) / 8.0).powi(2)).exp();
        // The bends fade towards the avenue, which is straight and has a junction at the origin.
        let freedom = DVec2::new(x.abs(), x.hypot(y)).map(|cells| (cells / 6.0).tanh());
        place.as_dvec2() * PITCH_M + DVec2::new(east_m, north_m + bend_m) * freedom
    }

    /// Cells are built in the order of this, which is about their distance from the origin.
    pub fn remoteness_m(&self, cell: IVec2) -> f64 {
        let center = (cell.as_dvec2() + 0.5) * PITCH_M;
        let (angle, [.., a, b]) = (center.to_angle(), self.phases);
        let wave = 0.6 * (3.0 * angle + a).sin() + 0.4 * (7.0 * angle + b).sin();
        center.length() / (1.0 + RAGGEDNESS * wave)
    }

    /// The cells of a remoteness from `from_m` up to `to_m`, nearest first.
    pub fn ring(&self, from_m: f64, to_m: f64) -> Vec<IVec2> {
        let reach = (to_m * (1.0 + RAGGEDNESS) / PITCH_M).ceil().as_ivec2();
        let cells = (-reach.y..=reach.y)
            .flat_map(|y| (-reach.x..=reach.x).map(move |x| IVec2::new(x, y)))
            .map(|cell| (self.remoteness_m(cell), cell));
        let mut cells: Vec<_> = cells.filter(|(m, _)| (from_m..to_m).contains(m)).collect();
        cells.sort_by(|a, b| a.0.total_cmp(&b.0));
        cells.into_iter().map(|(_, cell)| cell).collect()
    }

    /// Whether the cell's whole quarter is a park. One lies near the centre, whatever the seed.
    pub fn is_in_park(&self, cell: IVec2) -> bool {
        match cell.div_euclid(IVec2::splat(QUARTER_CELLS)).to_array() {
            [-2, 0] => true,
            [-2..=1, -2..=1] => false,
            _ => self.bustle(cell) < 0.06,
        }
    }

    /// `None` where a side street ends at the river.
    pub fn class(&self, street: Street) -> Option<RoadClass> {
        let [start, _] = street.ends();
        let is_quay = !street.runs_north && [RIVER_ROW, RIVER_ROW + 1].contains(&street.line);
        let mut dice =
            self.dice(Topic::Street, start * 2 + IVec2::X * i32::from(street.runs_north));
        Some(match street.line.rem_euclid(8 * QUARTER_CELLS) {
            0 => RoadClass::Primary,
            line if line == 4 * QUARTER_CELLS => RoadClass::Trunk,
            line if line % (2 * QUARTER_CELLS) == 0 => RoadClass::Secondary,
            line if line % QUARTER_CELLS == 0 => RoadClass::Tertiary,
            _ if street.crosses_river() => return None,
            _ if is_quay => RoadClass::Residential,
            _ if self.is_in_park(start) => RoadClass::Path,
            _ if dice.chance(0.12) => dice.pick(&[RoadClass::Service, RoadClass::Path]),
            _ => RoadClass::Residential,
        })
    }

    /// The cell up to the middle of its streets.
    pub fn whole(&self, cell: IVec2) -> Site {
        Site::new([IVec2::ZERO, IVec2::X, IVec2::ONE, IVec2::Y].map(|to| self.junction(cell + to)))
    }

    /// The cell without its streets and their pavements.
    pub fn site(&self, cell: IVec2) -> Site {
        let margins_m = Street::around(cell).map(|street| match self.class(street) {
            Some(RoadClass::Trunk | RoadClass::Primary) => 14.0,
            Some(RoadClass::Secondary) => 11.0,
            Some(RoadClass::Tertiary) => 9.0,
            Some(RoadClass::Residential) => 7.5,
            _ => 5.0,
        });
        self.whole(cell).inset(margins_m)
    }
}

//! Bends a roof's even slopes to a profile, by cutting them into bands.

use glam::DVec2;

use super::surface::{Facet, Surface, sides};
use crate::plane::{encloses, ring_sides};
use crate::world::polygon::signed_area_m2;

/// A cut keeps this far from every point, as a share of the whole run, so that it only ever
/// crosses sides. It tries this many places on either hand of where it should be.
const CLEARANCE: f64 = 1e-4;
const MAX_DODGES: i32 = 100;

/// The rise over the run, both from 0 to 1.
#[derive(Clone, Copy)]
pub(super) struct Profile<'a> {
    pub knots: &'a [(f64, f64)],
    pub is_curved: bool,
}

impl Profile<'_> {
    pub const EVEN: Self = Self::broken(&[(0.0, 0.0), (1.0, 1.0)]);
    pub const GABLE: Self = Self::broken(&[(0.0, 0.0), (0.5, 1.0), (1.0, 0.0)]);
    pub const GAMBREL: Self =
        Self::broken(&[(0.0, 0.0), (0.15, 0.65), (0.5, 1.0), (0.85, 0.65), (1.0, 0.0)]);
    /// Half an ellipse, in steps of 22.5°.
    pub const BARREL: Self = Self::curved(&[
        (0.0, 0.0),
        (0.038, 0.383),
        (0.146, 0.707),
        (0.309, 0.924),
        (0.5, 1.0),
        (0.691, 0.924),
        (0.854, 0.707),
        (0.962, 0.383),
        (1.0, 0.0),
    ]);
    /// A quarter of an ellipse, in steps of 15°.
    pub const DOME: Self = Self::curved(&[
        (0.0, 0.0),
        (0.034, 0.259),
        (0.134, 0.5),
        (0.293, 0.707),
        (0.5, 0.866),
        (0.741, 0.966),
        (1.0, 1.0),
    ]);
    /// It swells beyond the plan, so it cannot be cut from slopes.
    pub const ONION: Self = Self::curved(&[
        (0.0, 0.0),
        (-0.15, 0.1),
        (-0.2, 0.22),
        (-0.12, 0.35),
        (0.1, 0.47),
        (0.45, 0.58),
        (0.72, 0.69),
        (0.9, 0.83),
        (1.0, 1.0),
    ]);
    /// An onion without the swelling.
    pub const OGEE: Self = Self::curved(&[
        (0.0, 0.0),
        (0.04, 0.2),
        (0.18, 0.38),
        (0.5, 0.55),
        (0.75, 0.68),
        (0.9, 0.82),
        (1.0, 1.0),
    ]);
}

impl<'a> Profile<'a> {
    pub const fn broken(knots: &'a [(f64, f64)]) -> Self {
        Self { knots, is_curved: false }
    }

    const fn curved(knots: &'a [(f64, f64)]) -> Self {
        Self { knots, is_curved: true }
    }

    /// Takes a surface whose z is the run, and gives it the rise. `uphill` is the way in which the
    /// run grows on each facet.
    pub fn bend(self, mut surface: Surface, uphill: impl Fn(usize) -> DVec2) -> Option<Surface> {
        let mut knots = self.knots.to_vec();
        let last = knots.len() - 1;
        for (run, _) in &mut knots[1..last] {
            *run = clear_of_points(&surface, *run)?;
        }
        knots.is_sorted_by(|a, b| a.0 < b.0).then_some(())?;

        let facets = std::mem::take(&mut surface.facets);
        let mut cutter = Cutter { surface, crossings: Default::default() };
        for (index, Facet { mut rings, .. }) in facets.into_iter().enumerate() {
            for (band, &(run, _)) in knots[1..last].iter().enumerate() {
                let [below, above] = cutter.cut(&rings, run, uphill(index))?;
                cutter.add_facets(below, band as u8)?;
                rings = above;
            }
            cutter.add_facets(rings, last as u8 - 1)?;
        }

        let mut surface = Surface { is_curved: self.is_curved, ..cutter.surface };
        for point in &mut surface.points {
            let band = knots[1..last].partition_point(|&(run, _)| run <= point.z);
            let [(run, rise), (next_run, next_rise)] = [knots[band], knots[band + 1]];
            point.z = rise + (next_rise - rise) * (point.z - run) / (next_run - run);
        }
        Some(surface)
    }
}

fn clear_of_points(surface: &Surface, run: f64) -> Option<f64> {
    let steps = (0..=MAX_DODGES).flat_map(|step| [step, -step]);
    let mut runs = steps.map(|step| run + 1.5 * CLEARANCE * f64::from(step));
    runs.find(|run| surface.points.iter().all(|point| (point.z - run).abs() > CLEARANCE))
}

type Rings = Vec<Vec<u32>>;

struct Cutter {
    surface: Surface,
    /// Where each side has been cut, for the facet on its other hand.
    crossings: std::collections::BTreeMap<(u32, u32), u32>,
}

impl Cutter {
    /// The rings below the run, and those above it.
    fn cut(&mut self, rings: &Rings, run: f64, uphill: DVec2) -> Option<[Rings; 2]> {
        let mut halves = [Vec::new(), Vec::new()];
        // Each goes from one crossing to the next, and lies in one half.
        let mut chains: Vec<(usize, Vec<u32>)> = Vec::new();
        for ring in rings {
            let half =
                |surface: &Surface, point| usize::from(surface.points[point as usize].z > run);
            let crosses = |(a, b)| half(&self.surface, a) != half(&self.surface, b);
            let Some(first) = sides(ring).position(crosses) else {
                halves[half(&self.surface, ring[0])].push(ring.clone());
                continue;
            };
            for step in 0..=ring.len() {
                let [a, b] = [step, step + 1].map(|step| ring[(first + step) % ring.len()]);
                if half(&self.surface, a) != half(&self.surface, b) {
                    let crossing = self.crossing(a, b, run);
                    if step > 0 {
                        chains.last_mut()?.1.push(crossing);
                    }
                    if step == ring.len() {
                        break;
                    }
                    chains.push((half(&self.surface, b), Vec::with_capacity(ring.len() + 2)));
                    chains.last_mut()?.1.push(crossing);
                }
                chains.last_mut()?.1.push(b);
            }
        }

        // In order along the cut, crossings pair up as the ends of its stretches inside the facet.
        let along = |point: u32| self.surface.points[point as usize].truncate().perp_dot(uphill);
        chains.sort_unstable_by(|a, b| along(a.1[0]).total_cmp(&along(b.1[0])));
        let starts: Vec<u32> = chains.iter().map(|(_, chain)| chain[0]).collect();
        for first in 0..chains.len() {
            let (half, mut ring) = (chains[first].0, std::mem::take(&mut chains[first].1));
            while let Some(end) = ring.last() {
                let next = starts.iter().position(|start| start == end)? ^ 1;
                if next == first {
                    halves[half].push(ring);
                    break;
                }
                let (next_half, chain) = chains.get_mut(next)?;
                (*next_half == half && !chain.is_empty()).then_some(())?;
                ring.append(chain);
            }
        }
        Some(halves)
    }

    fn crossing(&mut self, a: u32, b: u32, run: f64) -> u32 {
        *self.crossings.entry((a.min(b), a.max(b))).or_insert_with(|| {
            let [a, b] = [a, b].map(|point| self.surface.points[point as usize]);
            self.surface.add(a.lerp(b, (run - a.z) / (b.z - a.z)).with_z(run))
        })
    }

    /// One facet for each outline among the rings, with the holes that lie in it.
    fn add_facets(&mut self, rings: Rings, band: u8) -> Option<()> {
        let Surface { points, facets, .. } = &mut self.surface;
        if rings.len() == 1 {
            facets.push(Facet { rings, band });
            return Some(());
        }
        let place = |&point: &u32| points[point as usize].truncate();
        let places = |ring: &[u32]| ring.iter().map(place).collect::<Vec<_>>();
        let (outlines, holes): (Rings, Rings) =
            rings.into_iter().partition(|ring| signed_area_m2(&places(ring)) > 0.0);
        let first = facets.len();
        facets.extend(outlines.into_iter().map(|outline| Facet { rings: vec![outline], band }));
        for hole in holes {
            let is_around = |facet: &&mut Facet| {
                encloses(ring_sides(&places(&facet.rings[0])), place(&hole[0]))
            };
            facets[first..].iter_mut().find(is_around)?.rings.push(hole);
        }
        Some(())
    }
}

//! Flat shapes with holes.

use glam::DVec2;

/// In local metres. Rings do not repeat their first point, and have at least three.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Polygon {
    /// Counter-clockwise.
    pub outer: Vec<DVec2>,
    /// Clockwise, so that the inside is always on the left.
    pub holes: Vec<Vec<DVec2>>,
}

impl Polygon {
    /// Turns each ring the right way round.
    pub fn new(mut outer: Vec<DVec2>, mut holes: Vec<Vec<DVec2>>) -> Self {
        if signed_area_m2(&outer) < 0.0 {
            outer.reverse();
        }
        holes.iter_mut().filter(|hole| signed_area_m2(hole) > 0.0).for_each(|hole| hole.reverse());
        Self { outer, holes }
    }

    pub fn rings(&self) -> impl Iterator<Item = &[DVec2]> {
        [&self.outer].into_iter().chain(&self.holes).map(Vec::as_slice)
    }

    pub fn area_m2(&self) -> f64 {
        self.rings().map(signed_area_m2).sum()
    }

    /// Counter-clockwise triangles, as indices into the points of all rings in order.
    pub fn triangulate(&self) -> Vec<[u32; 3]> {
        let origin = self.outer.first().copied().unwrap_or_default();
        let points: Vec<_> = self.rings().flatten().map(|&point| point - origin).collect();
        let start_of_next = |start: &mut u32, ring: &[DVec2]| {
            *start += ring.len() as u32;
            Some(*start)
        };
        let hole_starts: Vec<_> =
            self.rings().scan(0, start_of_next).take(self.holes.len()).collect();
        let mut indices = Vec::new();
        earcut::Earcut::new().earcut(
            points.iter().map(DVec2::to_array),
            &hole_starts,
            &mut indices,
        );
        let turned = |&[a, b, c]: &[u32; 3]| {
            let [pa, pb, pc] = [a, b, c].map(|index| points[index as usize]);
            if (pb - pa).perp_dot(pc - pa) < 0.0 { [a, c, b] } else { [a, b, c] }
        };
        indices.as_chunks().0.iter().map(turned).collect()
    }
}

/// Positive for a counter-clockwise ring.
pub(crate) fn signed_area_m2(ring: &[DVec2]) -> f64 {
    let Some(&origin) = ring.first() else { return 0.0 };
    ring.windows(2).map(|side| (side[0] - origin).perp_dot(side[1] - origin)).sum::<f64>() / 2.0
}

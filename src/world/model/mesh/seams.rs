//! Which triangles meet along which lines, also where a corner lies on another's side.

use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use super::Welded;

/// How far from a side a corner may be and still lie on it, in grains.
const ON_SIDE: f64 = 3.0;

/// A triangle's side, or a stretch of one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Side {
    /// The lesser first.
    pub ends: [u32; 2],
    pub triangle: usize,
    /// Whether the triangle runs from the first end to the second.
    pub is_forward: bool,
}

pub(super) struct Seams {
    /// Sorted.
    pub sides: Vec<Side>,
}

impl Side {
    fn new([from, to]: [u32; 2], triangle: usize) -> Self {
        Self { ends: [from.min(to), from.max(to)], triangle, is_forward: from < to }
    }

    /// The way that its triangle runs.
    pub fn run(self) -> [u32; 2] {
        if self.is_forward { self.ends } else { [self.ends[1], self.ends[0]] }
    }
}

impl Seams {
    pub fn of(welded: &Welded) -> Self {
        let sides = welded.corners.iter().enumerate().flat_map(|(triangle, &[a, b, c])| {
            [[a, b], [b, c], [c, a]].map(|run| Side::new(run, triangle))
        });
        let mut whole = Self { sides: sides.collect() };
        whole.sides.sort_unstable();
        let mut loose: Vec<_> =
            whole.all().filter(|it| it.len() == 1).flat_map(|it| it[0].ends).collect();
        if loose.is_empty() {
            return whole;
        }
        loose.sort_unstable();
        loose.dedup();
        let point = |vertex: u32| welded.points[vertex as usize];
        let entry = |vertex| GeomWithData::new(point(vertex).to_array(), vertex);
        let loose = RTree::bulk_load(loose.into_iter().map(entry).collect());
        let reach_m = ON_SIDE * welded.scale.grain_m;
        let mut sides = Vec::new();
        for seam in whole.all() {
            let &[side] = seam else {
                sides.extend(seam);
                continue;
            };
            let [from, to] = side.run();
            let (a, b) = (point(from), point(to));
            let near = AABB::from_corners((a.min(b) - reach_m).into(), (a.max(b) + reach_m).into());
            let mut stops = vec![(0.0, from), (1.0, to)];
            for vertex in loose.locate_in_envelope(near).map(|entry| entry.data) {
                let share = (point(vertex) - a).dot(b - a) / a.distance_squared(b);
                let is_own = welded.corners[side.triangle].contains(&vertex);
                let is_on_line = a.lerp(b, share).distance(point(vertex)) < reach_m;
                stops.extend(
                    (!is_own && is_on_line && share > 0.0 && share < 1.0)
                        .then_some((share, vertex)),
                );
            }
            stops.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            sides.extend(stops.windows(2).map(|it| Side::new([it[0].1, it[1].1], side.triangle)));
        }
        sides.sort_unstable();
        Self { sides }
    }

    /// The sides along each line.
    pub fn all(&self) -> impl Iterator<Item = &[Side]> {
        self.sides.chunk_by(|a, b| a.ends == b.ends)
    }
}

//! The ground cover within a rectangle, which is cut in two again and again.
//!
//! A point is inside a polygon if an odd number of its edges pass to the west of it. Of the edges
//! to the west of a rectangle, all that matters is where along its western side that number turns
//! from even to odd or back. So no ring has to be closed again, and nothing depends on which side of
//! a cut a vertex is rounded to.

use glam::{DVec2, dvec2};

/// From south to north, and never level.
pub(super) type Edge = [DVec2; 2];

/// What is left of a polygon.
#[derive(Clone, Default)]
pub(super) struct Shape {
    pub kind: u32,
    edges: Vec<Edge>,
    /// Where the western side enters or leaves the polygon, from south to north.
    turns: Vec<f64>,
}

pub(super) struct Patch {
    pub low: DVec2,
    pub high: DVec2,
    /// The kind that shows where none of the shapes does.
    pub base: u32,
    /// In painting order.
    pub shapes: Vec<Shape>,
}

impl Shape {
    pub fn new(kind: u32, sides: impl Iterator<Item = [DVec2; 2]>) -> Self {
        let upwards = |[a, b]: [DVec2; 2]| if a.y < b.y { [a, b] } else { [b, a] };
        let edges = sides.filter(|[a, b]| a.y != b.y).map(upwards).collect();
        Self { kind, edges, turns: Vec::new() }
    }

    fn add(&mut self, edge: Edge) {
        if edge[0].y < edge[1].y {
            self.edges.push(edge);
        }
    }

    fn cut_at_y(self, y: f64) -> [Self; 2] {
        let [mut south, mut north] = [(); 2].map(|()| Self { kind: self.kind, ..Self::default() });
        for [a, b] in self.edges {
            if b.y <= y {
                south.add([a, b]);
            } else if a.y >= y {
                north.add([a, b]);
            } else {
                let cut = dvec2(a.x + (b.x - a.x) * ((y - a.y) / (b.y - a.y)), y);
                south.add([a, cut]);
                north.add([cut, b]);
            }
        }
        let passed = self.turns.partition_point(|&turn| turn <= y);
        north.turns.extend((passed % 2 == 1).then_some(y).iter().chain(&self.turns[passed..]));
        south.turns = self.turns;
        south.turns.retain(|&turn| turn < y);
        [south, north]
    }

    fn cut_at_x(self, x: f64, top: f64) -> [Self; 2] {
        let [mut west, mut east] = [(); 2].map(|()| Self { kind: self.kind, ..Self::default() });
        let mut ends = self.turns.clone();
        for [a, b] in self.edges {
            if a.x == x && b.x == x {
                ends.extend([a.y, b.y]);
            } else if a.x.max(b.x) <= x {
                west.add([a, b]);
            } else if a.x.min(b.x) >= x {
                east.add([a, b]);
            } else {
                let y = a.y + (b.y - a.y) * ((x - a.x) / (b.x - a.x));
                let cut = dvec2(x, y.clamp(a.y, b.y));
                let (first, second) = ([a, cut], [cut, b]);
                west.add(if a.x < x { first } else { second });
                east.add(if a.x < x { second } else { first });
            }
        }
        ends.extend(west.edges.iter().flatten().map(|end| end.y));
        ends.sort_unstable_by(f64::total_cmp);
        let unpaired = ends.chunk_by(|a, b| a == b).filter(|equal| equal.len() % 2 == 1);
        east.turns = unpaired.map(|equal| equal[0]).filter(|&turn| turn < top).collect();
        west.turns = self.turns;
        [west, east]
    }
}

impl Patch {
    pub fn new([low, high]: [DVec2; 2], base: u32, shapes: Vec<Shape>) -> Self {
        let all = Self { low: DVec2::MIN, high: DVec2::MAX, base, shapes };
        let [_, rest] = all.cut_at_y(low.y);
        let [rest, _] = rest.cut_at_y(high.y);
        let [rest, _] = rest.cut_at_x(high.x);
        let [_, rest] = rest.cut_at_x(low.x);
        rest
    }

    /// The southern and the northern part.
    pub fn cut_at_y(self, y: f64) -> [Self; 2] {
        let (high, low) = (self.high.with_y(y), self.low.with_y(y));
        self.cut(high, low, |shape| shape.cut_at_y(y))
    }

    /// The western and the eastern part.
    pub fn cut_at_x(self, x: f64) -> [Self; 2] {
        let (high, low) = (self.high.with_x(x), self.low.with_x(x));
        self.cut(high, low, |shape| shape.cut_at_x(x, high.y))
    }

    /// South-west, south-east, north-west and north-east.
    pub fn quarters(&self) -> [Self; 4] {
        let middle = self.low.midpoint(self.high);
        let halves = Self { shapes: self.shapes.clone(), ..*self }.cut_at_y(middle.y);
        let [[a, b], [c, d]] = halves.map(|half| half.cut_at_x(middle.x));
        [a, b, c, d]
    }

    /// A shape's edges, with the stretches of the western side that lie inside it.
    pub fn outline<'a>(&'a self, shape: &'a Shape) -> impl Iterator<Item = Edge> + 'a {
        let stretch = |turns: &[f64]| {
            [turns[0], turns.get(1).copied().unwrap_or(self.high.y)].map(|y| self.low.with_y(y))
        };
        shape.turns.chunks(2).map(stretch).chain(shape.edges.iter().copied())
    }

    /// Of all outlines.
    pub fn edge_count(&self) -> usize {
        self.shapes.iter().map(|shape| shape.edges.len() + shape.turns.len().div_ceil(2)).sum()
    }

    pub fn kind_at(&self, point: DVec2) -> u32 {
        let passes =
            |&[a, b]: &Edge| (a.y..b.y).contains(&point.y) && (point - a).perp_dot(b - a) > 0.0;
        let holds = |shape: &&Shape| self.outline(shape).filter(passes).count() % 2 == 1;
        self.shapes.iter().rfind(holds).map_or(self.base, |shape| shape.kind)
    }

    fn cut(
        self,
        first_high: DVec2,
        second_low: DVec2,
        cut_shape: impl Fn(Shape) -> [Shape; 2],
    ) -> [Self; 2] {
        let mut parts = [(self.low, first_high), (second_low, self.high)].map(|(low, high)| Self {
            low,
            high,
            base: self.base,
            shapes: Vec::new(),
        });
        for shape in self.shapes {
            parts.iter_mut().zip(cut_shape(shape)).for_each(|(part, piece)| part.paint(piece));
        }
        parts
    }

    /// Keeps only what can be seen.
    fn paint(&mut self, shape: Shape) {
        let is_unseen = (shape.edges.is_empty() && shape.turns.is_empty())
            || (self.shapes.is_empty() && shape.kind == self.base);
        if shape.edges.is_empty() && shape.turns == [self.low.y] {
            self.base = shape.kind;
            self.shapes.clear();
        } else if !is_unseen {
            self.shapes.push(shape);
        }
    }
}

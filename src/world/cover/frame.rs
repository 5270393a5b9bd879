//! Closes lines that an extract has cut, by walking round a rectangle from one to the next.

use glam::DVec2;

use crate::world::crop::shares_within;
use crate::world::rectangle::Rectangle;

impl Rectangle {
    pub(super) fn perimeter_m(self) -> f64 {
        2.0 * self.size().element_sum()
    }

    /// The distance to the nearest side; negative outside.
    pub(super) fn depth_m(self, point: DVec2) -> f64 {
        (point - self.min).min(self.max - point).min_element()
    }

    /// The nearest point of the edge to one inside, and how far round from the south-west it is.
    fn foot(self, point: DVec2) -> (DVec2, f64) {
        let (size, low, high) = (self.size(), point - self.min, self.max - point);
        let sides = [
            (low.y, point.with_y(self.min.y), low.x),
            (high.x, point.with_x(self.max.x), size.x + low.y),
            (high.y, point.with_y(self.max.y), size.x + size.y + high.x),
            (low.x, point.with_x(self.min.x), 2.0 * size.x + size.y + high.y),
        ];
        let nearest = sides.iter().fold(sides[0], |a, &b| if b.0 < a.0 { b } else { a });
        (nearest.1, nearest.2)
    }

    pub(super) fn nearest_on_edge(self, point: DVec2) -> DVec2 {
        self.foot(point).0
    }

    /// Where a ray from inside leaves.
    pub(super) fn exit(self, from: DVec2, direction: DVec2) -> DVec2 {
        let ahead = DVec2::select(direction.cmpgt(DVec2::ZERO), self.max - from, from - self.min);
        from + direction * (ahead / direction.abs()).min_element()
    }

    /// The stretches of a line that are inside. Its own points keep their bits.
    pub(super) fn cut(self, points: &[DVec2]) -> Vec<Vec<DVec2>> {
        let mut lines: Vec<Vec<DVec2>> = Vec::new();
        for side in points.windows(2) {
            let Some([from, to]) = shares_within([self.min, self.max], side[0], side[1] - side[0])
            else {
                continue;
            };
            let cut = |share| side[0].lerp(side[1], share).clamp(self.min, self.max);
            let from = if from == 0.0 { side[0] } else { cut(from) };
            let to = if to == 1.0 { side[1] } else { cut(to) };
            match lines.last_mut() {
                _ if from == to => {}
                Some(line) if line.last() == Some(&from) => line.push(to),
                _ => lines.push(vec![from, to]),
            }
        }
        lines
    }

    /// The length of [`Self::walk`].
    pub(super) fn walk_m(self, from: DVec2, to: DVec2) -> f64 {
        (self.foot(to).1 - self.foot(from).1).rem_euclid(self.perimeter_m())
    }

    /// Counter-clockwise along the edge, from nearest to `from` to nearest to `to`.
    pub(super) fn walk(self, from: DVec2, to: DVec2) -> Vec<DVec2> {
        let mut corners = self.corners().to_vec();
        corners.retain(|&corner| self.walk_m(from, corner) < self.walk_m(from, to));
        corners.sort_by(|&a, &b| self.walk_m(from, a).total_cmp(&self.walk_m(from, b)));
        [vec![self.foot(from).0], corners, vec![self.foot(to).0]].concat()
    }

    /// Both ends of each line, counter-clockwise round the frame.
    pub(super) fn loose_ends(self, lines: &[Vec<DVec2>]) -> Vec<LooseEnd> {
        let ends = lines.iter().enumerate().flat_map(|(line, points)| {
            [(false, points[0]), (true, points[points.len() - 1])]
                .map(|(is_last, point)| LooseEnd { line, is_last, point })
        });
        let mut ends: Vec<_> = ends.collect();
        ends.sort_by(|a, b| self.foot(a.point).1.total_cmp(&self.foot(b.point).1));
        ends
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct LooseEnd {
    pub line: usize,
    pub is_last: bool,
    pub point: DVec2,
}

/// Counter-clockwise rings round one side of the lines.
///
/// Every other end, starting from index `parity`, is joined to the next by the points that `link`
/// gives for their indices. `None` if the lines cross, and so have no two sides.
pub(super) fn close(
    lines: &[Vec<DVec2>],
    ends: &[LooseEnd],
    parity: usize,
    link: impl Fn(usize, usize) -> Vec<DVec2>,
) -> Option<Vec<Vec<DVec2>>> {
    let mut ends_of_line = vec![[0; 2]; lines.len()];
    for (index, end) in ends.iter().enumerate() {
        ends_of_line[end.line][usize::from(end.is_last)] = index;
    }
    if ends_of_line.iter().any(|[first, last]| first % 2 == last % 2) {
        return None;
    }
    let mut is_linked = vec![false; ends.len()];
    let mut rings = Vec::new();
    for mut from in (parity..ends.len()).step_by(2) {
        let mut ring = Vec::new();
        while !std::mem::replace(&mut is_linked[from], true) {
            let to = (from + 1) % ends.len();
            ring.extend(link(from, to));
            let LooseEnd { line, is_last, .. } = ends[to];
            if is_last {
                ring.extend(lines[line].iter().rev());
            } else {
                ring.extend(&lines[line]);
            }
            from = ends_of_line[line][usize::from(!is_last)];
        }
        rings.extend((!ring.is_empty()).then_some(ring));
    }
    Some(rings)
}

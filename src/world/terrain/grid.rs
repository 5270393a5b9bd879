//! Values in rows, and the smooth surface through them.

use glam::{DVec2, UVec2, Vec4};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Grid<T> {
    pub size: UVec2,
    pub values: Vec<T>,
}

impl<T: Copy> Grid<T> {
    pub fn map<U>(&self, change: impl Fn(T) -> U) -> Grid<U> {
        Grid { size: self.size, values: self.values.iter().map(|&value| change(value)).collect() }
    }

    /// The four columns and the starts of the four rows around a place, kept within the grid,
    /// and how far the place is from the second to the third.
    fn around(&self, place: DVec2) -> [([usize; 4], f32); 2] {
        let taps = |place: f64, count: u32, stride: usize| {
            let last = count as usize - 1;
            let place = place.clamp(0.0, last as f64);
            let at = place as usize;
            let (before, next, after) = (at.max(1) - 1, last.min(at + 1), last.min(at + 2));
            let taps = [before * stride, at * stride, next * stride, after * stride];
            (taps, (place - at as f64) as f32)
        };
        [taps(place.x, self.size.x, 1), taps(place.y, self.size.y, self.size.x as usize)]
    }
}

impl<T: Copy + Into<f32>> Grid<T> {
    pub fn bilinear(&self, place: DVec2) -> f32 {
        let [([_, left, right, _], across), ([_, top, bottom, _], down)] = self.around(place);
        let along = |row: usize| {
            let (left, right) = (self.values[row + left].into(), self.values[row + right].into());
            left + (right - left) * across
        };
        along(top) * (1.0 - down) + along(bottom) * down
    }
}

impl Grid<f32> {
    /// Bicubic, and never beyond the four samples around `place`.
    pub fn smooth(&self, place: DVec2) -> f32 {
        let [(columns, across), (rows, down)] = self.around(place);
        let ([a, b, c, d], values) = (columns, &self.values[..]);
        let row = |tap: usize| {
            let start = rows[tap];
            Vec4::new(values[start + a], values[start + b], values[start + c], values[start + d])
        };
        let line = monotone_cubic([row(0), row(1), row(2), row(3)], rows, down);
        let line = [line.x, line.y, line.z, line.w];
        monotone_cubic(line.map(Vec4::splat), columns, across).x
    }
}

impl Grid<Vec4> {
    /// Bicubic, and never beyond the four samples around `place`.
    pub fn smooth(&self, place: DVec2) -> Vec4 {
        let [(columns, across), (rows, down)] = self.around(place);
        let along = |row| monotone_cubic(columns.map(|it| self.values[row + it]), columns, across);
        monotone_cubic(rows.map(along), rows, down)
    }
}

/// Catmull-Rom between the middle two values, with its slopes limited as by Fritsch and Carlson.
/// A tap that repeats its neighbour is past the grid's edge, where the slope carries on.
fn monotone_cubic([before, start, end, after]: [Vec4; 4], taps: [usize; 4], share: f32) -> Vec4 {
    let rise = end - start;
    let slope = |neighbour: Vec4| {
        let least = (3.0 * rise.max(neighbour)).min(Vec4::ZERO);
        let most = (3.0 * rise.min(neighbour)).max(Vec4::ZERO);
        (0.5 * (rise + neighbour)).max(least).min(most)
    };
    let first = if taps[0] == taps[1] { rise } else { slope(start - before) };
    let second = if taps[2] == taps[3] { rise } else { slope(after - end) };
    let rest = 1.0 - share;
    start + (rise + ((first - rise) * rest + (rise - second) * share) * rest) * share
}

impl Grid<bool> {
    /// The steps, along rows and columns, from each sample to the nearest `true` one, up to 255.
    pub fn distances(&self) -> Grid<u8> {
        let mut steps = self.map(|is_target| if is_target { 0 } else { u8::MAX });
        let width = self.size.x as usize;
        // Turning the grid round makes the second pass the same as the first.
        for _ in 0..2 {
            let mut above = vec![u8::MAX; width];
            for row in steps.values.chunks_mut(width) {
                let mut left = u8::MAX;
                for (step, above) in row.iter_mut().zip(&mut above) {
                    left = left.min(*above).saturating_add(1).min(*step);
                    (*step, *above) = (left, left);
                }
            }
            steps.values.reverse();
        }
        steps
    }
}

//! A grid of numbers, and the separable filters that blur and resize it.

/// One number for each pixel or cell.
pub(super) struct Plane {
    /// Columns and rows.
    pub size: [usize; 2],
    /// Row by row from the top.
    pub values: Vec<f32>,
}

/// The rows that make up one new row, each with its weight.
type Taps = Vec<(usize, f32)>;

impl Plane {
    pub fn zeros(size: [usize; 2]) -> Self {
        Self { size, values: vec![0.0; size[0] * size[1]] }
    }

    pub fn map(&self, change: impl Fn(f32) -> f32) -> Self {
        Self { size: self.size, values: self.values.iter().copied().map(change).collect() }
    }

    /// `other` has the same size.
    pub fn zip(&self, other: &Self, join: impl Fn(f32, f32) -> f32) -> Self {
        let values = self.values.iter().zip(&other.values).map(|(&own, &other)| join(own, other));
        Self { size: self.size, values: values.collect() }
    }

    pub fn min(&self) -> f32 {
        self.values.iter().copied().fold(f32::INFINITY, f32::min)
    }

    pub fn max(&self) -> f32 {
        self.values.iter().copied().fold(f32::NEG_INFINITY, f32::max)
    }

    /// Bicubic, with the filter widened against aliasing where the plane shrinks.
    pub fn resized(&self, [width, height]: [usize; 2]) -> Self {
        self.with_rows(height).transposed().with_rows(width).transposed()
    }

    /// Correlates each row with a kernel of odd length. The edge repeats outwards.
    pub fn filtered_across(&self, kernel: &[f32]) -> Self {
        self.transposed().filtered_down(kernel).transposed()
    }

    /// The same for each column.
    pub fn filtered_down(&self, kernel: &[f32]) -> Self {
        self.mix_rows(self.size[1], |row| {
            let first = row as isize - (kernel.len() / 2) as isize;
            (first..).map(|row| self.nearest_row(row)).zip(kernel.iter().copied()).collect()
        })
    }

    fn with_rows(&self, rows: usize) -> Self {
        let step = self.size[1] as f64 / rows as f64;
        let stretch = step.max(1.0);
        self.mix_rows(rows, |row| {
            let centre = (row as f64 + 0.5) * step - 0.5;
            let [first, last] = [-2.0, 2.0].map(|reach| centre + reach * stretch);
            let sources = first.ceil() as isize..=last.floor() as isize;
            let weight = |source| catmull_rom((source as f64 - centre) / stretch);
            let total: f64 = sources.clone().map(weight).sum();
            sources.map(|row| (self.nearest_row(row), (weight(row) / total) as f32)).collect()
        })
    }

    fn nearest_row(&self, row: isize) -> usize {
        (row.max(0) as usize).min(self.size[1] - 1)
    }

    /// Every filter adds whole rows, which the compiler vectorises.
    fn mix_rows(&self, rows: usize, taps: impl Fn(usize) -> Taps) -> Self {
        let width = self.size[0];
        let mut mixed = Self::zeros([width, rows]);
        for (row, sums) in mixed.values.chunks_exact_mut(width.max(1)).enumerate() {
            for (source, weight) in taps(row) {
                for (sum, value) in sums.iter_mut().zip(&self.values[source * width..]) {
                    *sum += weight * value;
                }
            }
        }
        mixed
    }

    fn transposed(&self) -> Self {
        let [width, height] = self.size;
        let column = |x| (0..height).map(move |y| self.values[y * width + x]);
        Self { size: [height, width], values: (0..width).flat_map(column).collect() }
    }
}

/// The size shrunk in proportion until no side exceeds `longest`. No side comes out as zero.
pub(super) fn fit(size: [usize; 2], longest: usize) -> [usize; 2] {
    let scale = (longest as f64 / size[0].max(size[1]) as f64).min(1.0);
    size.map(|side| ((side as f64 * scale).round() as usize).max(1))
}

/// A kernel that reaches 3σ and adds up to 1.
pub(super) fn gaussian(sigma: f32) -> Vec<f32> {
    let reach = (3.0 * sigma).ceil() as i32;
    let bell = (-reach..=reach).map(|offset| (-0.5 * (offset as f32 / sigma).powi(2)).exp());
    let total: f32 = bell.clone().sum();
    bell.map(|weight| weight / total).collect()
}

fn catmull_rom(offset: f64) -> f64 {
    match offset.abs() {
        near @ ..1.0 => (1.5 * near - 2.5) * near * near + 1.0,
        far => -0.5 * (far - 1.0) * (far - 2.0).powi(2),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ramp_keeps_its_place_when_it_grows_or_shrinks() {
        let ramp = |width: usize| Plane {
            size: [width, 1],
            values: (0..width).map(|x| (x as f32 + 0.5) / width as f32).collect(),
        };
        for width in [10, 40, 97] {
            let errors = ramp(40).resized([width, 1]).zip(&ramp(width), |a, b| (a - b).abs());
            assert!(errors.values[width / 4..3 * width / 4].iter().all(|&error| error < 1e-5));
        }
    }

    #[test]
    fn fitting_keeps_the_shape_and_never_enlarges() {
        assert_eq!(fit([1280, 800], 32), [32, 20]);
        assert_eq!(fit([1, 5000], 32), [1, 32]);
        assert_eq!(fit([5, 3], 32), [5, 3]);
    }
}

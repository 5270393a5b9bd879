//! Order statistics of timings, which a few slow frames do not move as they would a mean.

use serde::{Deserialize, Serialize};

/// The middle and the spread of a set of samples.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
pub(crate) struct Distribution {
    pub median: f64,
    pub p95: f64,
    /// The median absolute deviation from the median, unscaled.
    pub mad: f64,
    pub min: f64,
    pub max: f64,
}

impl Distribution {
    /// `None` when there are no samples.
    pub fn of(samples: impl IntoIterator<Item = f64>) -> Option<Self> {
        let samples = sorted(samples);
        let (&min, &max) = (samples.first()?, samples.last()?);
        let median = quantile(&samples, 0.5);
        let deviations = sorted(samples.iter().map(|sample| (sample - median).abs()));
        let (p95, mad) = (quantile(&samples, 0.95), quantile(&deviations, 0.5));
        Some(Self { median, p95, mad, min, max })
    }

    /// The standard error of the median of this many samples, were they normal and independent.
    pub fn median_error(self, samples: usize) -> f64 {
        const DEVIATION_PER_MAD: f64 = 1.4826;
        DEVIATION_PER_MAD * self.mad * (std::f64::consts::FRAC_PI_2 / samples as f64).sqrt()
    }
}

fn sorted(samples: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut samples: Vec<f64> = samples.into_iter().collect();
    samples.sort_by(f64::total_cmp);
    samples
}

/// Interpolates between the two nearest ranks, as NumPy and R do by default.
fn quantile(sorted: &[f64], share: f64) -> f64 {
    let rank = share * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[rank.floor() as usize], sorted[rank.ceil() as usize]);
    below + (above - below) * rank.fract()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_odd_count_has_its_middle_sample_as_median() {
        let found = Distribution::of([9.0, 1.0, 2.0, 6.0, 1.0, 4.0, 2.0]).unwrap();
        assert_eq!((found.median, found.mad, found.min, found.max), (2.0, 1.0, 1.0, 9.0));
        assert!((found.p95 - 8.1).abs() < 1e-12);
    }

    #[test]
    fn an_even_count_interpolates_and_an_outlier_moves_only_the_tail() {
        let found = Distribution::of([1.0, 2.0, 3.0, 1003.0]).unwrap();
        assert_eq!((found.median, found.mad), (2.5, 1.0));
        assert!((found.p95 - 853.0).abs() < 1e-9);
    }

    #[test]
    fn one_sample_has_no_spread_and_none_has_no_distribution() {
        let expected = Distribution { median: 3.0, p95: 3.0, mad: 0.0, min: 3.0, max: 3.0 };
        assert_eq!(Distribution::of([3.0]), Some(expected));
        assert_eq!(Distribution::of([]), None);
    }
}

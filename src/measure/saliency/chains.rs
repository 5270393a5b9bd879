//! The two Markov chains over the cells of a map.
//!
//! Both are reversible. A walk that leaves a cell in proportion to symmetric weights spends its
//! time at each cell in proportion to the sum of that cell's weights, so nothing is iterated.

use super::plane::Plane;

/// The σ of the paper's falloff F in each chain, as a share of the map's mean side.
const ACTIVATION_SIGMA: f32 = 0.15;
const NORMALISATION_SIGMA: f32 = 0.06;

/// The equilibrium of the chain whose edge from a to b weighs |M(a) − M(b)| F(a − b).
pub(super) fn activate(feature: &Plane) -> Plane {
    equilibrium(feature, ACTIVATION_SIGMA, |from, to| (from - to).abs())
}

/// The equilibrium of the chain whose edge from a to b weighs A(b) F(a − b).
///
/// Scaling all edges that leave a by A(a) changes no probability, and makes the weights symmetric.
pub(super) fn normalise(activation: &Plane) -> Plane {
    equilibrium(activation, NORMALISATION_SIGMA, |from, to| from * to)
}

/// Adds up to 1, or is zero everywhere if no edge has weight. `affinity` is symmetric.
fn equilibrium(map: &Plane, sigma: f32, affinity: impl Fn(f32, f32) -> f32) -> Plane {
    let [width, height] = map.size;
    let sigma_cells = sigma * (width + height) as f32 / 2.0;
    // F is a product of one bell along x and one along y.
    let bell: Vec<_> = (0..width.max(height))
        .map(|offset| (-0.5 * (offset as f32 / sigma_cells).powi(2)).exp())
        .collect();
    let weight_at = |(cell, &from): (usize, &f32)| {
        let (x, y) = (cell % width, cell / width);
        let mut sum = 0.0;
        for (to_y, row) in map.values.chunks_exact(width).enumerate() {
            let falloff_y = f64::from(bell[y.abs_diff(to_y)]);
            for (to_x, &to) in row.iter().enumerate() {
                // In f32 the far edges would be subnormal, which is slow.
                let falloff = falloff_y * f64::from(bell[x.abs_diff(to_x)]);
                sum += f64::from(affinity(from, to)) * falloff;
            }
        }
        sum
    };
    let weights: Vec<f64> = map.values.iter().enumerate().map(weight_at).collect();
    let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    Plane { size: map.size, values: weights.iter().map(|weight| (weight / total) as f32).collect() }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Wide enough that even the shorter falloff reaches the next cell.
    fn uneven() -> Plane {
        let values = (0..16 * 4).map(|cell| 0.1 + (cell * cell % 23) as f32 / 23.0);
        Plane { size: [16, 4], values: values.collect() }
    }

    /// Builds the transition matrix as the paper states it, and walks it until the mass rests.
    fn assert_walk_ends_at(expected: &Plane, sigma_cells: f64, edge: impl Fn(f64, f64) -> f64) {
        let values = uneven().values;
        let cells = 0..values.len();
        let chances_from = |a: usize| {
            let weights = cells.clone().map(|b| {
                let squared = (a % 16).abs_diff(b % 16).pow(2) + (a / 16).abs_diff(b / 16).pow(2);
                let falloff = (-(squared as f64) / (2.0 * sigma_cells * sigma_cells)).exp();
                edge(values[a].into(), values[b].into()) * falloff
            });
            let total: f64 = weights.clone().sum();
            weights.map(|weight| weight / total).collect()
        };
        let chances: Vec<Vec<f64>> = cells.clone().map(chances_from).collect();
        let mut mass = vec![1.0 / values.len() as f64; values.len()];
        for _ in 0..2000 {
            let arriving = |b: usize| cells.clone().map(|a| mass[a] * chances[a][b]).sum();
            mass = cells.clone().map(arriving).collect();
        }
        for (walked, &expected) in mass.iter().zip(&expected.values) {
            assert!((walked / f64::from(expected) - 1.0).abs() < 1e-3, "{walked} {expected}");
        }
    }

    #[test]
    fn activation_is_where_a_walk_towards_unlike_cells_ends() {
        assert_walk_ends_at(&activate(&uneven()), 1.5, |from, to| (from - to).abs());
    }

    #[test]
    fn normalisation_is_where_a_walk_towards_active_cells_ends() {
        assert_walk_ends_at(&normalise(&uneven()), 0.6, |_, to| to);
    }

    #[test]
    fn one_odd_cell_holds_half_the_activation() {
        // Every step of the walk either enters it or leaves it.
        let mut feature = Plane::zeros([9, 7]);
        feature.values[20] = 0.3;
        assert!((activate(&feature).values[20] - 0.5).abs() < 1e-6);
    }

    #[test]
    fn a_flat_feature_has_no_mass() {
        assert_eq!(normalise(&activate(&Plane::zeros([3, 2]))).values, [0.0; 6]);
    }
}

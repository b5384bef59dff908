//! The individuals that reach into the rarely sampled parts of a front.
//!
//! On a problem such as DTLZ4, nearly all of a population has values next to the best in some
//! objective. The one with the worst value is then the nearest to the rest of the front. It gains
//! almost nothing yet in the other objectives, so thinning would drop it, and the population would
//! collapse onto an edge. In an objective with an ordinary spread, the worst value is often that of
//! a poorly converged individual, and keeping it would hold the run back.

/// An objective is skewed if its median is this many times nearer to its best value than its upper
/// quartile is. Even values give 1.5. A lower factor would keep more poorly converged individuals.
const LEAST_SKEW: f64 = 1000.0;

/// The distinct, rising indices of the rows with the worst value of a skewed objective.
///
/// There is at least one row.
pub(super) fn worst_in_skewed_objectives(rows: &[f64], width: usize) -> Vec<usize> {
    let worst_if_skewed = |objective: usize| {
        let mut column: Vec<_> = rows.chunks(width).map(|row| row[objective]).zip(0..).collect();
        column.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let last = column.len() - 1;
        let to_median = column[last / 2].0 - column[0].0;
        let to_upper_quartile = column[3 * last / 4].0 - column[0].0;
        let is_skewed = to_median > 0.0 && to_upper_quartile > LEAST_SKEW * to_median;
        is_skewed.then_some(column[last].1)
    };
    let mut worst: Vec<usize> = (0..width).filter_map(worst_if_skewed).collect();
    worst.sort_unstable();
    worst.dedup();
    worst
}

//! Seeded synthetic fronts.

#![allow(dead_code, reason = "each benchmark uses a part")]

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Mutually non-dominated points on the convex front of ZDT1, in random order.
pub fn shuffled_front(len: usize) -> impl Iterator<Item = [f64; 2]> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    (0..len).map(move |_| rng.random::<f64>()).map(|x| [x, 1.0 - x.sqrt()])
}

/// Mutually non-dominated points, spread evenly over the positive part of the unit sphere, in
/// random order.
pub fn shuffled_sphere<const M: usize>(len: usize) -> Vec<[f64; M]> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    // The size of a normal variate, by Box and Muller's method.
    let mut variate = || {
        let radius = (-2.0 * (1.0 - rng.random::<f64>()).ln()).sqrt();
        radius * rng.random_range(0.0..std::f64::consts::FRAC_PI_2).cos()
    };
    let point = |_| {
        let variates: [f64; M] = std::array::from_fn(|_| variate());
        let length = variates.iter().map(|variate| variate * variate).sum::<f64>().sqrt();
        variates.map(|variate| variate / length)
    };
    (0..len).map(point).collect()
}

/// Mutually non-dominated points, spread evenly over the unit simplex, in random order.
pub fn shuffled_simplex<const M: usize>(len: usize) -> Vec<[f64; M]> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let point = |_| {
        // Exponential variates, divided by their sum, are uniform on the simplex.
        let variates: [f64; M] = std::array::from_fn(|_| -(1.0 - rng.random::<f64>()).ln());
        let sum: f64 = variates.iter().sum();
        variates.map(|variate| variate / sum)
    };
    (0..len).map(point).collect()
}

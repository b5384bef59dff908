//! Seeded synthetic fronts.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Mutually non-dominated points on the convex front of ZDT1, in random order.
pub fn shuffled_front(len: usize) -> impl Iterator<Item = [f64; 2]> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    (0..len).map(move |_| rng.random::<f64>()).map(|x| [x, 1.0 - x.sqrt()])
}

//! Deb's bounded operators for real variables.

use rand::RngExt;

use super::{Genome, Rng};

/// The higher it is, the closer children stay to their parents.
const DISTRIBUTION_INDEX: f64 = 20.0;
const POWER: f64 = DISTRIBUTION_INDEX + 1.0;
const CROSSOVER_RATE: f64 = 0.9;

/// Simulated binary crossover (SBX).
pub fn crossover(parents: [&Genome; 2], bounds: &[[f64; 2]], rng: &mut Rng) -> [Genome; 2] {
    let [mut a, mut b] = parents.map(Genome::clone);
    if !rng.random_bool(CROSSOVER_RATE) {
        return [a, b];
    }
    for ((a, b), &[low, high]) in a.iter_mut().zip(&mut b).zip(bounds) {
        let (lesser, greater) = (a.min(*b), a.max(*b));
        let (middle, half_gap) = (lesser.midpoint(greater), (greater - lesser) / 2.0);
        if rng.random() || half_gap < 1e-14 {
            continue;
        }
        let draw: f64 = rng.random();
        // The distribution is cut off at the bound, `room` away from the parent.
        let spread = |room: f64| {
            let mass = draw * (2.0 - (1.0 + room / half_gap).powf(-POWER));
            half_gap * if mass <= 1.0 { mass } else { (2.0 - mass).recip() }.powf(POWER.recip())
        };
        *a = (middle - spread(lesser - low)).clamp(low, high);
        *b = (middle + spread(high - greater)).clamp(low, high);
        if rng.random() {
            std::mem::swap(a, b);
        }
    }
    [a, b]
}

/// Polynomial mutation, of one variable on average.
pub fn mutate(genome: &mut [f64], bounds: &[[f64; 2]], rng: &mut Rng) {
    for (x, &[low, high]) in genome.iter_mut().zip(bounds) {
        if rng.random_ratio(1, bounds.len() as u32) {
            let bound = if rng.random() { low } else { high };
            let (draw, room) = (rng.random::<f64>(), (bound - *x).abs() / (high - low));
            let step = 1.0 - (draw + (1.0 - draw) * (1.0 - room).powf(POWER)).powf(POWER.recip());
            *x = (*x + (step * (high - low)).copysign(bound - *x)).clamp(low, high);
        }
    }
}

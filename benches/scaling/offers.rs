//! Single offers with three objectives.

use std::time::Duration;

use pareto_archive::Thinning;
use pareto_archive::nd::ParetoArchive;

use crate::table::{compare, print_note, time_each};
use crate::{fronts, timing};

/// Every capacity gets this many offers for each of its places, so that all evict equally often.
const OFFERS_PER_PLACE: usize = 4;

pub fn rising_capacity() {
    let capacities = [("capacity 1,000", 1_000), ("10,000", 10_000), ("100,000", 100_000)];
    let sphere = fronts::shuffled_sphere::<3>(OFFERS_PER_PLACE * 100_000);
    for thinning in [Thinning::Coverage, Thinning::Hypervolume] {
        let mut slowest = Duration::ZERO;
        compare(&format!("An offer, `{thinning:?}`"), capacities, 5, |&mut capacity| {
            let builder = ParetoArchive::builder().capacity(capacity).thinning(thinning);
            let mut archive = builder.build().unwrap();
            let offers = &sphere[..OFFERS_PER_PLACE * capacity];
            time_each(offers.len(), || {
                for point in offers {
                    slowest = slowest.max(timing::elapsed(|| archive.insert(point, ()).unwrap()));
                }
            })
        });
        print_note("The slowest `insert`", "of all those", &format!("{slowest:.2?}"));
    }
}

pub fn rising_length() {
    let sphere = fronts::shuffled_sphere::<3>(300_000);
    let streams = [("30,000 offers", &sphere[..30_000]), ("300,000", &sphere[..])];
    compare("An offer, unbounded", streams, 3, |stream| time_per_offer(None, stream));
    compare("An offer at capacity 100", streams, 3, |stream| time_per_offer(Some(100), stream));
}

/// The transformations keep the order of each objective, so all three fronts have the same
/// dominance relations.
pub fn uneven_scales() {
    let even = fronts::shuffled_simplex::<3>(250_000);
    let transformed = |transform: fn(f64) -> f64| -> Vec<[f64; 3]> {
        even.iter().map(|point| point.map(transform)).collect()
    };
    let log_scale = transformed(|share| 10_f64.powf(8.0 * share));
    // This is a Pareto distribution with a tail index of 1/2, which has no finite mean.
    let heavy_tails = transformed(|share| (1.0 - share).powi(-4));
    for (work, capacity) in [("An offer, unbounded", None), ("An offer at capacity 100", Some(100))]
    {
        for uneven in [("log scale", &log_scale), ("heavy tails", &heavy_tails)] {
            let streams = [("evenly scaled", &even), uneven];
            compare(work, streams, 3, |stream| time_per_offer(capacity, stream));
        }
    }
}

fn time_per_offer(capacity: Option<usize>, stream: &[[f64; 3]]) -> Duration {
    let mut archive = match capacity {
        Some(capacity) => ParetoArchive::new(capacity).unwrap(),
        None => ParetoArchive::unbounded(),
    };
    time_each(stream.len(), || {
        for (position, point) in stream.iter().enumerate() {
            archive.insert(point, position).unwrap();
        }
    })
}

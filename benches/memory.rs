//! The heap that a capacity of 100 takes over ten million non-dominated offers.
//!
//!     cargo bench --bench memory

mod support;

use pareto_archive::{ParetoArchive, Verdict};

fn main() {
    println!(
        "{:>10}{:>12}{:>12}{:>10}{:>17}",
        "offers", "peak bytes", "remembered", "refused", "covering radius"
    );
    for len in [10_000, 100_000, 1_000_000, 10_000_000] {
        let (mut remembered, mut refused, mut members) = (0, 0, [[0.0; 2]; 100]);
        let heap = allocation_counter::measure(|| {
            let mut archive = ParetoArchive::new(members.len()).unwrap();
            for (position, point) in support::shuffled_front(len).enumerate() {
                let verdict = archive.insert(point, position).unwrap().verdict();
                refused += usize::from(verdict == Verdict::Dominated);
            }
            remembered = archive.remembered_len();
            members = std::array::from_fn(|rank| archive.get(rank).unwrap().objectives());
        });
        // Measured over every offer, not over what the archive remembers.
        let radius = pareto_archive::indicators::covering_radius(
            members,
            support::shuffled_front(len),
            Default::default(),
        );
        let share = 100.0 * refused as f64 / len as f64;
        println!(
            "{len:>10}{:>12}{remembered:>12}{share:>9.1}%{:>17.5}",
            heap.bytes_max,
            radius.unwrap()
        );
    }
}

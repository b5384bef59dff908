//! The heap that a capacity of 100 takes over long runs of mutually non-dominated offers.
//!
//!     cargo bench --bench memory

mod support;

use pareto_archive::Verdict;
use pareto_archive::nd::{ParetoArchive, indicators};

fn report<const M: usize>(offers: &[[f64; M]]) {
    let (mut archive, mut refused) = (None, 0);
    let heap = allocation_counter::measure(|| {
        let archive = archive.insert(ParetoArchive::new(100).unwrap());
        for (position, point) in offers.iter().enumerate() {
            refused += usize::from(
                archive.insert(point, position).unwrap().verdict() == Verdict::Dominated,
            );
        }
    });
    let archive = archive.unwrap();
    // Measured over every offer, not over what the archive remembers.
    let members = archive.iter().map(|member| member.objectives());
    let radius = indicators::covering_radius(members, offers, archive.senses()).unwrap();
    let (megabytes, share) =
        (heap.bytes_max as f64 / 1e6, 100.0 * refused as f64 / offers.len() as f64);
    println!(
        "| {M} | {} | {megabytes:.1} | {} | {share:.1}% | {radius:.4} |",
        offers.len(),
        archive.remembered_len()
    );
}

fn main() {
    println!(
        "| Objectives | Offers | Peak heap, MB | Remembered | Refused near a corner | Covering radius |"
    );
    println!("|{}", " ---: |".repeat(6));
    for len in [10_000, 100_000, 1_000_000, 10_000_000] {
        report(&support::shuffled_front(len).collect::<Vec<_>>());
    }
    for len in [30_000, 300_000, 3_000_000] {
        report(&support::shuffled_sphere(len));
    }
}

//! The heap that a capacity of 100 takes over long runs of mutually non-dominated offers.
//!
//!     cargo bench --bench memory

mod support;

use pareto_archive::Verdict;
use pareto_archive::nd::{ParetoArchive, indicators};

fn print_row<const M: usize>(offers: &[[f64; M]]) {
    let mut archive = ParetoArchive::new(100).unwrap();
    // No offer dominates another, so only the memory limit can cause a rejection.
    let mut rejected = 0;
    let heap = allocation_counter::measure(|| {
        for (position, point) in offers.iter().enumerate() {
            if archive.insert(point, position).unwrap().verdict() == Verdict::Dominated {
                rejected += 1;
            }
        }
    });
    // The radius is measured over every offer, whether or not the archive remembers it.
    let members = archive.iter().map(|member| member.objectives());
    let radius = indicators::covering_radius(members, offers, archive.senses()).unwrap();
    let len = offers.len();
    let megabytes = heap.bytes_max as f64 / 1e6;
    let remembered = archive.remembered_len();
    let percent = 100.0 * f64::from(rejected) / len as f64;
    println!("| {M} | {len} | {megabytes:.1} | {remembered} | {percent:.1}% | {radius:.4} |");
}

fn main() {
    println!(
        "| Objectives | Offers | Peak heap, MB | Remembered | Wrongly rejected | Covering radius |"
    );
    println!("|{}", " ---: |".repeat(6));
    for len in [10_000, 100_000, 1_000_000, 10_000_000] {
        print_row(&support::shuffled_front(len).collect::<Vec<_>>());
    }
    for len in [30_000, 300_000, 3_000_000] {
        print_row(&support::shuffled_sphere::<3>(len));
    }
}

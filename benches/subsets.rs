//! Choosing a subset of many points by hypervolume, beside the best published results.
//!
//!     cargo bench --bench subsets
//!
//! The published figures are the best of the methods that Shang, Shu, Ishibuchi, Nan and Pang
//! compare (arXiv 2201.06700). The fronts are of the same shapes as theirs, but sampled afresh.

#[path = "support/farthest_first.rs"]
mod farthest_first;
#[path = "support/mod.rs"]
mod fronts;
#[path = "support/timing.rs"]
mod timing;

use std::hint::black_box;

use pareto_archive::nd::{Survival, indicators};
use pareto_archive::{Sense, Thinning};

/// The reference point of the published figures, in every objective.
const REFERENCE: f64 = 1.2;
const ROUNDS: usize = 3;

fn print_row<const M: usize>(front: &str, points: &[[f64; M]], k: usize, published: f64) {
    let by_hypervolume = Survival::new().thinning(Thinning::Hypervolume);
    let with_reference = by_hypervolume.clone().reference_point([REFERENCE; M]);

    let mut ours = Vec::new();
    let mut plain = Vec::new();
    let mut our_times = Vec::new();
    let mut plain_times = Vec::new();
    for _ in 0..ROUNDS {
        our_times.push(timing::elapsed(|| ours = with_reference.select(points, k).unwrap()));
        plain_times.push(timing::elapsed(|| {
            plain = farthest_first::select(points.as_flattened(), black_box(M), &[], k).centers;
        }));
    }
    let time = timing::median(&mut our_times);
    let time_ratio = time.div_duration_f64(timing::median(&mut plain_times));

    let over_published = |subset: Vec<usize>| {
        let subset = subset.into_iter().map(|index| points[index]);
        // With eight objectives the exact value would take minutes, and with ten far longer.
        let hypervolume =
            if M < 8 { indicators::hypervolume } else { indicators::hypervolume_estimate };
        hypervolume(subset, [REFERENCE; M], [Sense::Minimize; M]).unwrap() / published
    };
    let without_reference = by_hypervolume.select(points, k).unwrap();
    let ratios = [ours, without_reference, plain].map(over_published);
    let ratios = ratios.map(|ratio| format!("{ratio:.3}")).join(" | ");
    let len = points.len();
    println!(
        "| {front}, {M}, {k} of {len} | {published} | {ratios} | {time:.2?} | {time_ratio:.1} |"
    );
}

fn inverted<const M: usize>(points: &[[f64; M]]) -> Vec<[f64; M]> {
    points.iter().map(|point| point.map(|value| 1.0 - value)).collect()
}

fn main() {
    println!("The three columns after the published hypervolume are ratios to it.\n");
    println!(
        "| Front, objectives, subset size | Best published | Ours | Ours without the reference point \
         | Farthest-first | Our time | Over farthest-first's |"
    );
    println!("| --- |{}", " ---: |".repeat(6));
    let three = fronts::shuffled_simplex::<3>(100_000);
    let five = fronts::shuffled_simplex::<5>(100_000);
    print_row("Simplex", &three, 91, 1.52);
    print_row("Simplex", &five, 210, 2.46);
    print_row("Inverted simplex", &inverted(&three), 91, 0.531);
    print_row("Inverted simplex", &inverted(&five), 210, 0.0910);
    print_row("Inverted simplex", &inverted(&fronts::shuffled_simplex::<8>(10_000)), 156, 0.00191);
    print_row("Inverted sphere", &inverted(&fronts::shuffled_sphere::<5>(10_000)), 210, 0.500);
    print_row("Inverted sphere", &inverted(&fronts::shuffled_sphere::<8>(10_000)), 156, 0.0637);
    print_row("Inverted sphere", &inverted(&fronts::shuffled_sphere::<10>(10_000)), 275, 0.0144);
}

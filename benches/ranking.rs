//! Filtering and ranking a finished set. `python/benches/ranking.py` compares them with peers.
//!
//!     cargo bench --bench ranking [-- FILTER]

#[path = "support/sampling.rs"]
mod sampling;
mod support;

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use pareto_archive::nd::{Front, Survival};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn tables<const M: usize>(len: usize) -> [(&'static str, Vec<[f64; M]>); 5] {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let cube = (0..len).map(|_| std::array::from_fn(|_| rng.random())).collect();
    let front = support::shuffled_simplex::<M>(len);
    let mut sorted = front.clone();
    sorted.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let tied = front.iter().map(|point| point.map(|value| (10.0 * value).round())).collect();
    let chain = (0..len).rev().map(|step| [step as f64; M]).collect();
    [("cube", cube), ("front", front), ("sorted", sorted), ("tied", tied), ("chain", chain)]
}

fn objectives<const M: usize>(criterion: &mut Criterion) {
    let mut group = sampling::group(criterion, &format!("{M} objectives"));
    for len in [1_000, 100_000].map(sampling::size) {
        group.throughput(Throughput::Elements(len as u64));
        for (shape, points) in tables::<M>(len) {
            group.bench_function(format!("filter/{shape}/{len}"), |bencher| {
                bencher.iter(|| Front::new(black_box(&points)).unwrap());
            });
            group.bench_function(format!("rank/{shape}/{len}"), |bencher| {
                bencher.iter(|| Survival::new().non_dominated_ranks(black_box(&points)).unwrap());
            });
        }
    }
    group.finish();
}

criterion_group! {
    name = benches;
    config = sampling::config();
    targets = objectives::<2>, objectives::<3>, objectives::<5>, objectives::<10>
}
criterion_main!(benches);

//! The K-center solvers on a million points, beside a sum and a sort of the same points.
//!
//!     cargo bench --bench solver --features rayon [-- FILTER]

#[path = "support/sampling.rs"]
mod sampling;
mod support;

use std::hint::black_box;

use criterion::{BatchSize, Criterion, Throughput, criterion_group, criterion_main};
use pareto_archive::{Algorithm, Balance, Front, KCenter};
use rand::SeedableRng;
use rand::seq::SliceRandom;

const LEN: usize = 1_000_000;

fn radius_search(criterion: &mut Criterion) {
    let len = sampling::size(LEN);
    let random: Vec<_> = support::shuffled_front(len).collect();
    let even = (0..len).map(|i| i as f64 / len as f64).map(|x| [x, 1.0 - x]).collect();
    // Each fifth of the front is shifted further than the one before, which opens four gaps.
    let broken = random.iter().map(|&[x, y]| [x + 0.3 * (5.0 * x).floor(), y]).collect();
    for (shape, mut points) in [("random", random), ("even", even), ("broken", broken)] {
        points.shuffle(&mut rand_chacha::ChaCha8Rng::seed_from_u64(2));
        let front = Front::new(points.iter().copied()).unwrap();
        let mut group = sampling::group(criterion, shape);
        group.throughput(Throughput::Elements(len as u64));
        group.bench_function("sum", |bencher| {
            let add = |sum: [f64; 2], point: &[f64; 2]| [sum[0] + point[0], sum[1] + point[1]];
            bencher.iter(|| black_box(&points).iter().fold([0.0; 2], add));
        });
        group.bench_function("sort", |bencher| {
            let sort =
                |points: &mut Vec<[f64; 2]>| points.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
            bencher.iter_batched_ref(|| points.clone(), sort, BatchSize::PerIteration);
        });
        let many = len / 100;
        for (name, problem) in [
            ("discrete/100", KCenter::discrete(100)),
            ("continuous/100", KCenter::continuous(100)),
            ("discrete/hundredth", KCenter::discrete(many)),
            ("discrete/hundredth/by size", KCenter::discrete(many).balance(Balance::Size)),
            ("discrete/half", KCenter::discrete(len / 2)),
            ("continuous/half", KCenter::continuous(len / 2)),
        ] {
            group.bench_function(name, |bencher| {
                bencher.iter(|| problem.solve(black_box(&front)).unwrap());
            });
        }
        group.finish();
    }
}

fn dynamic_program(criterion: &mut Criterion) {
    let front = Front::new(support::shuffled_front(sampling::size(LEN))).unwrap();
    let problem = KCenter::discrete(100).algorithm(Algorithm::DynamicProgramming);
    let mut group = sampling::group(criterion, "dynamic");
    group.throughput(Throughput::Elements(front.len() as u64));
    for threads in [1, 2] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        group.bench_function(format!("discrete/100/threads/{threads}"), |bencher| {
            bencher.iter(|| pool.install(|| problem.solve(black_box(&front)).unwrap()));
        });
    }
    group.finish();
}

criterion_group! {
    name = benches;
    config = sampling::config();
    targets = radius_search, dynamic_program
}
criterion_main!(benches);

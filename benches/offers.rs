//! The cost of an offer: on optimizers' streams, and as the archive grows.
//!
//!     cargo bench --bench offers [-- FILTER]

#[path = "support/mod.rs"]
mod fronts;
#[path = "support/optimizers.rs"]
mod optimizers;
#[path = "support/sampling.rs"]
mod sampling;

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use optimizers::{Optimizer, Problem, Setup, support};
use pareto_archive::{ParetoArchive, nd};

fn offer_all(capacity: Option<usize>, stream: &[[f64; 2]]) -> ParetoArchive<usize> {
    let mut archive = match capacity {
        Some(capacity) => ParetoArchive::new(capacity).unwrap(),
        None => ParetoArchive::unbounded(),
    };
    for (position, &point) in stream.iter().enumerate() {
        black_box(archive.insert(point, position).is_ok_and(|outcome| outcome.is_kept()));
    }
    archive
}

/// Each iteration runs all five problems' streams, too many offers for a branch predictor to learn.
fn streams(criterion: &mut Criterion) {
    fn record(optimizer: Optimizer) -> [Vec<[f64; 2]>; 5] {
        Problem::zdt().map(|problem| {
            let evaluations = sampling::size(50_000);
            let setup = Setup { evaluations, ..Setup::standard(problem, 1) };
            let run = optimizer.run(setup, &mut nd::ParetoArchive::new(100).unwrap()).unwrap();
            run.stream.iter().map(|point| [point[0], point[1]]).collect()
        })
    }
    let mut group = sampling::group(criterion, "streams");
    for (optimizer, streams) in
        [("nsga2", record(Optimizer::NSGA2)), ("smpso", record(Optimizer::SMPSO))]
    {
        let offers: usize = streams.iter().map(Vec::len).sum();
        group.throughput(Throughput::Elements(offers as u64));
        for (name, capacity) in [("100", Some(100)), ("1000", Some(1000)), ("unbounded", None)] {
            group.bench_function(format!("{optimizer}/{name}"), |bencher| {
                let run = || streams.each_ref().map(|stream| offer_all(capacity, stream));
                bencher.iter(run);
            });
        }
    }
    group.finish();
}

fn growth(criterion: &mut Criterion) {
    let mut group = sampling::group(criterion, "growth");
    for order in ["shuffled", "ascending", "descending"] {
        for len in [100_000, 1_000_000].map(sampling::size) {
            group.throughput(Throughput::Elements(len as u64));
            let mut stream: Vec<_> = fronts::shuffled_front(len).collect();
            match order {
                "ascending" => stream.sort_by(|a, b| a[0].total_cmp(&b[0])),
                "descending" => stream.sort_by(|a, b| b[0].total_cmp(&a[0])),
                _ => {}
            }
            for (bound, capacity) in [("unbounded", None), ("tenth", Some(len / 10))] {
                group.bench_function(format!("{order}/{bound}/{len}"), |bencher| {
                    bencher.iter(|| offer_all(capacity, &stream));
                });
            }
        }
    }
    group.finish();
}

criterion_group! {
    name = benches;
    config = sampling::config();
    targets = streams, growth
}
criterion_main!(benches);

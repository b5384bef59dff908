//! What the Criterion benchmarks share.

use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode};

/// Fewer samples than Criterion's default, as many cases take a second. Its flags override these.
pub fn config() -> Criterion {
    Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
}

/// A group whose samples all have the same number of runs, which suits slow cases.
pub fn group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    group
}

/// `len`, or a hundredth of it in Criterion's test mode, which only checks that each case runs.
pub fn size(len: usize) -> usize {
    let has_flag = |flag: &str| std::env::args().any(|argument| argument == flag);
    if has_flag("--bench") && !has_flag("--test") { len } else { len / 100 }
}

//! The ways in which pareto-archive is run.

use std::hint::black_box;

use pareto_archive::{MemoryLimit, ParetoArchive, Thinning, nd};

use crate::run::{Run, measure};
use crate::streams::Stream;

const BATCH_LEN: usize = 100;
const ISLANDS: usize = 8;
const OUTLIERS: usize = 3;

#[derive(Clone, Copy, Default)]
struct Settings {
    capacity: Option<usize>,
    thinning: Thinning,
    memory_limit: MemoryLimit,
    in_batches: bool,
    /// How many representatives to pick at the end, within the timing.
    representatives: Option<usize>,
}

impl Settings {
    fn bounded(capacity: usize) -> Self {
        Self { capacity: Some(capacity), ..Self::default() }
    }
}

/// This is a macro because the two archive types have the same methods, but no trait in common.
macro_rules! run_archive {
    ($archive:ty, $settings:expr, $points:expr) => {{
        let settings = $settings;
        let mut offers = $points.zip(0_usize..);
        let offer_all = || {
            let mut builder = <$archive>::builder()
                .thinning(settings.thinning)
                .memory_limit(settings.memory_limit);
            if let Some(capacity) = settings.capacity {
                builder = builder.capacity(capacity);
            }
            let mut archive = builder.build().unwrap();
            if settings.in_batches {
                for _ in 0..$points.len().div_ceil(BATCH_LEN) {
                    black_box(archive.insert_batch(offers.by_ref().take(BATCH_LEN)));
                }
            } else {
                for (point, position) in offers {
                    let outcome = archive.insert(point, position);
                    black_box(outcome.is_ok_and(|outcome| outcome.is_kept()));
                }
            }
            let picked = settings.representatives.map(|k| {
                let members = archive.representatives(k).unwrap();
                members.iter().map(|member| *member.item()).collect()
            });
            (archive, picked)
        };
        measure(offer_all, |(archive, picked)| {
            picked.unwrap_or_else(|| archive.iter().map(|member| *member.item()).collect())
        })
    }};
}

/// Runs the archive type that suits the stream.
fn run(stream: &Stream, settings: Settings) -> Run {
    if stream.width == 2 {
        run_archive!(ParetoArchive<usize>, settings, stream.arrays::<2>().iter().copied())
    } else {
        run_nd(stream, settings)
    }
}

fn run_nd(stream: &Stream, settings: Settings) -> Run {
    run_archive!(nd::ParetoArchive<usize>, settings, stream.offers())
}

pub fn with_defaults(stream: &Stream, capacity: usize) -> Run {
    run(stream, Settings::bounded(capacity))
}

pub fn thinned_by_hypervolume(stream: &Stream, capacity: usize) -> Run {
    run(stream, Settings { thinning: Thinning::Hypervolume, ..Settings::bounded(capacity) })
}

pub fn without_bound_on_trade_offs(stream: &Stream, capacity: usize) -> Run {
    let offer_all = || {
        let builder = nd::ParetoArchive::builder().capacity(capacity);
        let mut archive = builder.max_trade_off(f64::INFINITY).build().unwrap();
        archive.extend(stream.offers().zip(0..));
        archive
    };
    measure(offer_all, |archive| archive.iter().map(|member| *member.item()).collect())
}

pub fn in_batches(stream: &Stream, capacity: usize) -> Run {
    run(stream, Settings { in_batches: true, ..Settings::bounded(capacity) })
}

/// The archive raises a limit of 0 to the least that it can work with.
pub fn with_least_memory(stream: &Stream, capacity: usize) -> Run {
    run(stream, Settings { memory_limit: MemoryLimit::Points(0), ..Settings::bounded(capacity) })
}

pub fn unbounded(stream: &Stream) -> Run {
    run(stream, Settings::default())
}

pub fn unbounded_then_representatives(stream: &Stream, k: usize) -> Run {
    run(stream, Settings { representatives: Some(k), ..Settings::default() })
}

pub fn through_nd(stream: &Stream, capacity: usize) -> Run {
    run_nd(stream, Settings::bounded(capacity))
}

/// The islands get the offers in turn, and are pooled at the end.
pub fn on_islands(stream: &Stream, capacity: usize) -> Run {
    let offer_all = || {
        let mut archive = nd::ParetoArchive::new(capacity).unwrap();
        for first in 0..ISLANDS {
            let mut island = nd::ParetoArchive::new(capacity).unwrap();
            island.extend(stream.offers().zip(0..).skip(first).step_by(ISLANDS));
            archive.pool(island).unwrap();
        }
        archive
    };
    measure(offer_all, |archive| archive.iter().map(|member| *member.item()).collect())
}

/// A few penalized offers come first. Each is barely the best in the first objective, so that
/// nothing dominates it, and far off in the others. They take up places, and are not scored.
pub fn with_outliers(stream: &Stream, capacity: usize) -> Run {
    let best = stream.offers().min_by(|a, b| a[0].total_cmp(&b[0])).unwrap();
    let size = |value: f64| value.abs() + 1.0;
    let mut values = Vec::new();
    for step in 1..=OUTLIERS as i32 {
        let lead = 1e-9 * f64::from(step);
        let penalty = 1e3_f64.powi(step + 1);
        values.push(best[0] - size(best[0]) * lead);
        values.extend(best[1..].iter().map(|&value| size(value) * penalty));
    }
    values.extend(&stream.values);

    let extended =
        Stream { name: String::new(), values, width: stream.width, ranges: None, problem: None };
    let run = with_defaults(&extended, capacity);
    let kept = run.kept.iter().filter_map(|position| position.checked_sub(OUTLIERS)).collect();
    Run { kept, ..run }
}

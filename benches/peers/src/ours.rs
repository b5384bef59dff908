//! The ways in which pareto-archive is run.

use std::hint::black_box;

use pareto_archive::{MemoryLimit, Thinning, nd};

use crate::contenders::{Run, measure};
use crate::streams::Stream;

#[derive(Clone, Copy)]
pub struct Plan {
    pub capacity: Option<usize>,
    pub thinning: Thinning,
    pub memory: MemoryLimit,
    pub batch: Option<usize>,
    /// How many representatives to pick at the end, within the timing.
    pub shown: Option<usize>,
}

impl Plan {
    pub fn new(capacity: usize) -> Self {
        let (thinning, memory) = Default::default();
        Self { capacity: Some(capacity), thinning, memory, batch: None, shown: None }
    }
}

/// The two types have the same methods, but no trait in common.
macro_rules! follow {
    ($plan:expr, $archive:ty, $offers:expr) => {{
        let (plan, mut offers) = ($plan, $offers.zip(0_usize..).peekable());
        let run = || {
            let builder = <$archive>::builder().thinning(plan.thinning).memory_limit(plan.memory);
            let builder =
                plan.capacity.into_iter().fold(builder, |builder, most| builder.capacity(most));
            let mut archive = builder.build().unwrap();
            while let Some(size) = plan.batch.filter(|_| offers.peek().is_some()) {
                black_box(archive.insert_batch(offers.by_ref().take(size)));
            }
            for (point, position) in offers {
                black_box(archive.insert(point, position).is_ok_and(|outcome| outcome.is_kept()));
            }
            let pick = |k| archive.representatives(k).unwrap().iter().map(|m| *m.item()).collect();
            (plan.shown.map(pick), archive)
        };
        measure(run, |(shown, archive)| {
            shown.unwrap_or_else(|| archive.into_iter().map(|m| m.into_item()).collect())
        })
    }};
}

/// With the type that suits the stream.
pub fn run(stream: &Stream, plan: Plan) -> Run {
    match stream.width {
        2 => follow!(
            plan,
            pareto_archive::ParetoArchive<usize>,
            stream.arrays::<2>().iter().copied()
        ),
        _ => any(stream, plan),
    }
}

pub fn any(stream: &Stream, plan: Plan) -> Run {
    follow!(plan, nd::ParetoArchive<usize>, stream.offers())
}

/// The offers are dealt out in turn.
pub fn on_islands(stream: &Stream, capacity: usize) -> Run {
    const ISLANDS: usize = 8;
    let run = || {
        let mut archive = nd::ParetoArchive::new(capacity).unwrap();
        for first in 0..ISLANDS {
            let mut island = nd::ParetoArchive::new(capacity).unwrap();
            island.extend(stream.offers().zip(0..).skip(first).step_by(ISLANDS));
            archive.pool(island).unwrap();
        }
        archive
    };
    measure(run, |archive| archive.into_iter().map(|member| member.into_item()).collect())
}

/// Three penalized offers come first, each just the best in the first objective. They take up
/// places, and only the other members are scored.
pub fn beside_outliers(stream: &Stream, capacity: usize) -> Run {
    let best = stream.offers().min_by(|a, b| a[0].total_cmp(&b[0])).unwrap();
    let outlier = |step: i32| {
        let penalty =
            best[1..].iter().map(move |value| (value.abs() + 1.0) * 1e3_f64.powi(step + 1));
        [best[0] - (best[0].abs() + 1.0) * 1e-9 * f64::from(step)].into_iter().chain(penalty)
    };
    let values = (1..=3).flat_map(outlier).chain(stream.values.iter().copied()).collect();
    let run = run(
        &Stream { name: String::new(), values, width: stream.width, ranges: None },
        Plan::new(capacity),
    );
    Run { kept: run.kept.iter().filter_map(|position| position.checked_sub(3)).collect(), ..run }
}

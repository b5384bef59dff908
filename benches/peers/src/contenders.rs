//! Who is compared, and how a run is measured.
//!
//! Only making the archive and the offers count. Converting the stream to a peer's own types comes
//! before, and reading out the result after. Every item is the offer's position in the stream.

use std::time::{Duration, Instant};

use pareto_archive::{MemoryLimit, Thinning};

use crate::streams::Stream;
use crate::{ours, peers};

pub struct Run {
    pub elapsed: Duration,
    pub peak_bytes: u64,
    /// The positions of the offers that were kept.
    pub kept: Vec<usize>,
}

/// Measures `offers`, and then reads the kept positions from what it returned.
pub fn measure<A>(offers: impl FnOnce() -> A, kept: impl FnOnce(A) -> Vec<usize>) -> Run {
    let mut result = None;
    let heap = allocation_counter::measure(|| {
        let start = Instant::now();
        result = Some((offers(), start.elapsed()));
    });
    let (archive, elapsed) = result.expect("the closure has run");
    Run { elapsed, peak_bytes: heap.bytes_max, kept: kept(archive) }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Bounded,
    /// It shows how the archive copes, on other offers than the rest get.
    Trial,
    Unbounded,
}

pub struct Contender {
    pub name: &'static str,
    pub kind: Kind,
    /// Takes the stream and the capacity.
    pub run: fn(&Stream, usize) -> Run,
}

pub const OURS: &str = "pareto-archive";

/// Who is compared on streams of this width. The first of a kind is what the rest are timed against.
pub fn all(width: usize) -> Vec<Contender> {
    let of = |kind| move |name, run| Contender { name, kind, run };
    let (bounded, trial, unbounded) = (of(Kind::Bounded), of(Kind::Trial), of(Kind::Unbounded));
    let mut all = vec![
        bounded(OURS, |stream, capacity| ours::run(stream, ours::Plan::new(capacity))),
        bounded("  thinned by hypervolume", |stream, capacity| {
            ours::run(
                stream,
                ours::Plan { thinning: Thinning::Hypervolume, ..ours::Plan::new(capacity) },
            )
        }),
        bounded("  in batches of 100", |stream, capacity| {
            ours::run(stream, ours::Plan { batch: Some(100), ..ours::Plan::new(capacity) })
        }),
        bounded("  with the least memory", |stream, capacity| {
            ours::run(
                stream,
                ours::Plan { memory: MemoryLimit::Points(0), ..ours::Plan::new(capacity) },
            )
        }),
        bounded("  unbounded, then representatives", |stream, shown| {
            ours::run(
                stream,
                ours::Plan { capacity: None, shown: Some(shown), ..ours::Plan::new(shown) },
            )
        }),
    ];
    if width == 2 {
        all.push(bounded("  through nd", |stream, capacity| {
            ours::any(stream, ours::Plan::new(capacity))
        }));
        all.push(bounded("sorted Vec, crowding", peers::sorted_vec));
    }
    all.extend([
        bounded("genoxide", peers::genoxide),
        bounded("radiate", |stream, capacity| peers::radiate(stream, capacity, capacity)),
        // Thinning less often is faster, but the archive is then seldom full.
        bounded("radiate, thins to 80%", |stream, capacity| {
            peers::radiate(stream, capacity - capacity / 5, capacity)
        }),
        bounded("heuropt, crowding", peers::heuropt),
        trial("pareto-archive, 8 islands pooled", ours::on_islands),
        trial("pareto-archive, far outliers", ours::beside_outliers),
        unbounded("pareto-archive, unbounded", |stream, _| {
            ours::run(stream, ours::Plan { capacity: None, ..ours::Plan::new(1) })
        }),
        unbounded("pareto_front", |stream, _| peers::pareto_front(stream)),
    ]);
    if width == 2 {
        all.push(unbounded("sorted Vec, never thins", |stream, _| {
            peers::sorted_vec(stream, usize::MAX)
        }));
    }
    all
}

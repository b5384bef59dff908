//! Each archive, fed a stream in the way that suits it best.
//!
//! Only the offers are timed. Converting the stream to a peer's own types comes before, and reading
//! out the result comes after. Every item is the offer's position in the stream.

use std::hint::black_box;
use std::time::{Duration, Instant};

use pareto_archive::{ParetoArchive, Thinning};

use crate::{Point, baselines};

/// The time that the offers took, and the positions of those that were kept.
pub type Run = (Duration, Vec<usize>);

pub struct Contender {
    pub name: &'static str,
    pub bounded: bool,
    /// Takes the stream and the capacity.
    pub run: fn(&[Point], usize) -> Run,
}

const fn bounded(name: &'static str, run: fn(&[Point], usize) -> Run) -> Contender {
    Contender { name, bounded: true, run }
}

const fn unbounded(name: &'static str, run: fn(&[Point], usize) -> Run) -> Contender {
    Contender { name, bounded: false, run }
}

/// The first bounded and the first unbounded contender are what the others are timed against.
pub const ALL: [Contender; 11] = [
    bounded("pareto-archive", |stream, capacity| {
        ours(stream, capacity, Thinning::Coverage, capacity)
    }),
    bounded("pareto-archive, hypervolume", |stream, capacity| {
        ours(stream, capacity, Thinning::Hypervolume, capacity)
    }),
    bounded("pareto-archive, best of 10x", |stream, capacity| {
        ours(stream, capacity.saturating_mul(10), Thinning::Coverage, capacity)
    }),
    bounded("pareto-archive, batches", ours_in_batches),
    bounded("radiate", |stream, capacity| radiate(stream, capacity, capacity)),
    // Thinning less often is faster, but the archive is then seldom full.
    bounded("radiate, thins to 80%", |stream, capacity| {
        radiate(stream, capacity - capacity / 5, capacity)
    }),
    bounded("heuropt", heuropt),
    bounded("sorted Vec, crowding", sorted_vec),
    unbounded("pareto-archive, unbounded", |stream, _| ours_unbounded(stream)),
    unbounded("pareto_front", |stream, _| pareto_front(stream)),
    unbounded("sorted Vec, never thins", |stream, _| sorted_vec(stream, usize::MAX)),
];

fn time(offers: impl FnOnce()) -> Duration {
    let start = Instant::now();
    offers();
    start.elapsed()
}

fn offer_each(archive: &mut ParetoArchive<usize>, stream: &[Point]) -> Duration {
    time(|| {
        for (position, &point) in stream.iter().enumerate() {
            black_box(archive.insert(point, position).is_ok_and(|outcome| outcome.is_kept()));
        }
    })
}

fn ours(stream: &[Point], capacity: usize, thinning: Thinning, shown: usize) -> Run {
    let mut archive = ParetoArchive::builder().capacity(capacity).thinning(thinning).build().unwrap();
    let elapsed = offer_each(&mut archive, stream);
    (elapsed, archive.representatives(shown).unwrap().iter().map(|member| *member.item()).collect())
}

fn ours_unbounded(stream: &[Point]) -> Run {
    let mut archive = ParetoArchive::unbounded();
    (offer_each(&mut archive, stream), archive.into_iter().map(|m| m.into_item()).collect())
}

fn ours_in_batches(stream: &[Point], capacity: usize) -> Run {
    const GENERATION: usize = 100;
    let mut archive = ParetoArchive::new(capacity).unwrap();
    let elapsed = time(|| {
        for (batch, first) in stream.chunks(GENERATION).zip((0..).step_by(GENERATION)) {
            black_box(archive.insert_batch(batch.iter().copied().zip(first..)));
        }
    });
    (elapsed, archive.into_iter().map(|member| member.into_item()).collect())
}

fn sorted_vec(stream: &[Point], capacity: usize) -> Run {
    let mut front = Vec::new();
    let elapsed = time(|| {
        for entry in stream.iter().copied().zip(0..) {
            if black_box(baselines::insert_sorted(&mut front, entry)) && front.len() > capacity {
                baselines::evict_most_crowded(&mut front);
            }
        }
    });
    (elapsed, front.into_iter().map(|(_, position)| position).collect())
}

/// Thins to `least` members whenever there are more than `most`.
fn radiate(stream: &[Point], least: usize, most: usize) -> Run {
    use radiate_core::objectives::{Front, Objective, Optimize, Score, Scored};

    #[derive(Clone)]
    struct Item {
        score: Score,
        /// Lets radiate refuse a duplicate without following the score's pointer.
        bits: [u32; 2],
        position: usize,
    }
    impl PartialEq for Item {
        fn eq(&self, other: &Self) -> bool {
            self.bits == other.bits
        }
    }
    impl Eq for Item {}
    impl Scored for Item {
        fn score(&self) -> Option<&Score> {
            Some(&self.score)
        }
    }

    let item = |(position, point): (usize, &Point)| {
        let values = point.map(|value| value as f32);
        Item { score: Score::from_vec(values.to_vec()), bits: values.map(f32::to_bits), position }
    };
    let items: Vec<Item> = stream.iter().enumerate().map(item).collect();
    let mut front = Front::new(least..most, Objective::Multi(vec![Optimize::Minimize; 2]));
    let elapsed = time(|| _ = black_box(front.try_add_all(items.iter())));
    (elapsed, front.values().iter().map(|item| item.position).collect())
}

/// heuropt's only way to thin is to drop the latest arrivals.
fn heuropt(stream: &[Point], capacity: usize) -> Run {
    use heuropt::prelude::{Candidate, Evaluation, Objective, ObjectiveSpace, ParetoArchive};

    let candidate = |(position, point): (usize, &Point)| {
        Candidate::new(position, Evaluation::new(point.to_vec()))
    };
    let candidates: Vec<_> = stream.iter().enumerate().map(candidate).collect();
    let mut archive =
        ParetoArchive::new(ObjectiveSpace::new(["f1", "f2"].map(Objective::minimize).to_vec()));
    let elapsed = time(|| {
        for candidate in candidates {
            archive.insert(candidate);
            archive.truncate(capacity);
        }
    });
    (elapsed, archive.members().iter().map(|member| member.decision).collect())
}

fn pareto_front(stream: &[Point]) -> Run {
    struct Item(Point, usize);
    impl pareto_front::Dominate for Item {
        // Counting an equal point as dominated keeps duplicates out.
        fn dominate(&self, other: &Self) -> bool {
            (self.0[0] <= other.0[0]) & (self.0[1] <= other.0[1])
        }
    }

    let mut front = pareto_front::ParetoFront::new();
    let elapsed = time(|| {
        for (position, &point) in stream.iter().enumerate() {
            black_box(front.push(Item(point, position)));
        }
    });
    (elapsed, front.iter().map(|item| item.1).collect())
}

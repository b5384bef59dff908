//! The other archives, each fed in the way that suits it best.

use std::hint::black_box;

use crate::baselines;
use crate::contenders::{Run, measure};
use crate::streams::Stream;

/// Calls a function whose number of objectives is fixed at compile time.
macro_rules! for_width {
    ($function:ident, $stream:expr $(, $argument:expr)?) => {
        match $stream.width {
            2 => $function::<2>($stream.arrays() $(, $argument)?),
            3 => $function::<3>($stream.arrays() $(, $argument)?),
            4 => $function::<4>($stream.arrays() $(, $argument)?),
            5 => $function::<5>($stream.arrays() $(, $argument)?),
            6 => $function::<6>($stream.arrays() $(, $argument)?),
            7 => $function::<7>($stream.arrays() $(, $argument)?),
            _ => $function::<8>($stream.arrays() $(, $argument)?),
        }
    };
}

pub fn sorted_vec(stream: &Stream, capacity: usize) -> Run {
    let run = || {
        let mut front = Vec::new();
        for entry in stream.arrays().iter().copied().zip(0..) {
            if black_box(baselines::insert_sorted(&mut front, entry)) && front.len() > capacity {
                baselines::evict_most_crowded(&mut front);
            }
        }
        front
    };
    measure(run, |front| front.into_iter().map(|(_, position)| position).collect())
}

pub fn genoxide(stream: &Stream, capacity: usize) -> Run {
    use genoxide::multi::{ParetoArchive, Scores};
    use genoxide::{Individual, Objective};

    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    struct Position(usize);
    impl genoxide::genome::Genome for Position {
        fn len(&self) -> usize {
            1
        }
    }

    fn run<const M: usize>(offers: &[[f64; M]], capacity: usize) -> Run {
        let individual = |(position, &point)| {
            let mut individual = Individual::unevaluated(Position(position));
            individual.set_fitness(Scores::new(point));
            individual
        };
        let individuals: Vec<_> = offers.iter().enumerate().map(individual).collect();
        let run = || {
            let mut archive =
                ParetoArchive::with_capacity([Objective::Minimize; M], capacity).unwrap();
            individuals.iter().for_each(|individual| _ = black_box(archive.insert(individual)));
            archive
        };
        measure(run, |archive| archive.members().iter().map(|member| member.genome().0).collect())
    }
    for_width!(run, stream, capacity)
}

/// Thins to `least` members whenever there are more than `most`.
pub fn radiate(stream: &Stream, least: usize, most: usize) -> Run {
    use radiate_core::objectives::{Front, Objective, Optimize, Score, Scored};

    #[derive(Clone)]
    struct Item<const M: usize> {
        score: Score,
        /// Lets radiate refuse a duplicate without following the score's pointer.
        bits: [u32; M],
        position: usize,
    }
    impl<const M: usize> PartialEq for Item<M> {
        fn eq(&self, other: &Self) -> bool {
            self.bits == other.bits
        }
    }
    impl<const M: usize> Eq for Item<M> {}
    impl<const M: usize> Scored for Item<M> {
        fn score(&self) -> Option<&Score> {
            Some(&self.score)
        }
    }

    fn run<const M: usize>(offers: &[[f64; M]], sizes: std::ops::Range<usize>) -> Run {
        let item = |(position, point): (usize, &[f64; M])| {
            let values = point.map(|value| value as f32);
            Item {
                score: Score::from_vec(values.to_vec()),
                bits: values.map(f32::to_bits),
                position,
            }
        };
        let items: Vec<_> = offers.iter().enumerate().map(item).collect();
        let run = || {
            let mut front = Front::new(sizes, Objective::Multi(vec![Optimize::Minimize; M]));
            black_box(front.try_add_all(items.iter()));
            front
        };
        measure(run, |front| front.values().iter().map(|item| item.position).collect())
    }
    for_width!(run, stream, least..most)
}

/// Its archive can only drop the latest arrivals, so this evicts by its own crowding distance.
pub fn heuropt(stream: &Stream, capacity: usize) -> Run {
    use heuropt::pareto::crowding_distance;
    use heuropt::prelude::{Candidate, Evaluation, Objective, ObjectiveSpace, ParetoArchive};

    let everyone: Vec<usize> = (0..=capacity).collect();
    let run = || {
        let space =
            ObjectiveSpace::new((0..stream.width).map(|_| Objective::minimize("f")).collect());
        let mut archive = ParetoArchive::new(space);
        for (position, point) in stream.offers().enumerate() {
            // It takes each candidate by value, so its memory must be counted here.
            archive.insert(Candidate::new(position, Evaluation::new(point.to_vec())));
            if archive.members.len() > capacity {
                let room = crowding_distance(&archive.members, &everyone, &archive.objectives);
                let most_crowded = everyone.iter().min_by(|&&a, &&b| room[a].total_cmp(&room[b]));
                archive.members.swap_remove(*most_crowded.unwrap());
            }
        }
        archive
    };
    measure(run, |archive| archive.members.iter().map(|member| member.decision).collect())
}

pub fn pareto_front(stream: &Stream) -> Run {
    struct Item<const M: usize>([f64; M], usize);
    impl<const M: usize> pareto_front::Dominate for Item<M> {
        // Counting an equal point as dominated keeps duplicates out.
        fn dominate(&self, other: &Self) -> bool {
            self.0.iter().zip(&other.0).fold(true, |all, (a, b)| all & (a <= b))
        }
    }

    fn run<const M: usize>(offers: &[[f64; M]]) -> Run {
        let run = || {
            let mut front = pareto_front::ParetoFront::new();
            for (position, &point) in offers.iter().enumerate() {
                black_box(front.push(Item(point, position)));
            }
            front
        };
        measure(run, |front| front.iter().map(|item| item.1).collect())
    }
    for_width!(run, stream)
}

//! Environmental selection as in NSGA-II, with K-center in place of crowding distance.

use crate::front::non_dominated_ranks;
use crate::kcenter::choose_centers;
use crate::space::{
    Error, Evaluation, Metric, Point, Ruler, Scaling, Sense, Signs, order_key, point_key,
};

/// Picks the survivors of a population. It needs no archive.
///
/// Whole non-dominated ranks survive while they fit. From the first rank that does not, the
/// survivors are the points that cover that rank with the least radius.
///
/// ```
/// use pareto_archive::Survival;
///
/// let population = [[0.0, 8.0], [1.0, 7.0], [4.0, 4.0], [9.0, 9.0], [8.0, 0.0]];
/// assert_eq!(Survival::new().select(population, 3)?, [0, 2, 4]);
/// assert_eq!(Survival::new().non_dominated_ranks(population)?, [0, 0, 0, 1, 0]);
/// # Ok::<(), pareto_archive::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Survival {
    senses: [Sense; 2],
    metric: Metric,
    scaling: Scaling,
    keep_extremes: bool,
}

#[derive(Clone, Copy)]
struct Individual {
    point: Point,
    violation: f64,
    position: usize,
    rank: usize,
}

impl Survival {
    /// The same defaults as an archive has.
    pub fn new() -> Self {
        Self {
            senses: [Sense::Minimize; 2],
            metric: Metric::default(),
            scaling: Scaling::Range,
            keep_extremes: true,
        }
    }

    /// Sets which way each objective is better. The default minimizes both.
    pub fn senses(self, senses: [Sense; 2]) -> Self {
        Self { senses, ..self }
    }

    /// Sets the metric. The default is [`Metric::Euclidean`].
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// Sets the scaling. The default, [`Scaling::Range`], takes the range of the rank being thinned.
    pub fn scaling(self, scaling: Scaling) -> Self {
        Self { scaling, ..self }
    }

    /// Sets whether the thinned rank keeps both its ends, if two fit. The default is `true`.
    pub fn keep_extremes(self, keep_extremes: bool) -> Self {
        Self { keep_extremes, ..self }
    }

    /// The positions of the `n` survivors, best rank first, or of everyone if there are fewer.
    ///
    /// The population is objectives as `[f64; 2]`, or [`Evaluation`]s with violations. Equal points
    /// share a rank, and in the thinned rank a copy survives only if every distinct point does.
    ///
    /// # Errors
    /// [`Error::NotFinite`] or [`Error::NanViolation`], with the position; [`Error::InvalidScale`].
    ///
    /// # Complexity
    /// O(N log N).
    pub fn select<E: Into<Evaluation>>(
        &self,
        population: impl IntoIterator<Item = E>,
        n: usize,
    ) -> Result<Vec<usize>, Error> {
        self.scaling.check()?;
        let mut ranked = self.rank(population)?;
        ranked.sort_by_key(|individual| individual.rank);
        let mut survivors = Vec::with_capacity(n.min(ranked.len()));
        for rank in ranked.chunk_by(|a, b| a.rank == b.rank) {
            match n - survivors.len() {
                0 => break,
                room if room < rank.len() => survivors.extend(self.thin(rank, room)),
                _ => survivors.extend(rank.iter().map(|individual| individual.position)),
            }
        }
        Ok(survivors)
    }

    /// Each individual's non-dominated rank, by position: 0 if nothing dominates it, and otherwise
    /// one more than the worst rank among those that do.
    ///
    /// # Errors
    /// [`Error::NotFinite`] or [`Error::NanViolation`], with the position.
    ///
    /// # Complexity
    /// O(N log N).
    pub fn non_dominated_ranks<E: Into<Evaluation>>(
        &self,
        population: impl IntoIterator<Item = E>,
    ) -> Result<Vec<usize>, Error> {
        let ranked = self.rank(population)?;
        let mut ranks = vec![0; ranked.len()];
        ranked.iter().for_each(|individual| ranks[individual.position] = individual.rank);
        Ok(ranks)
    }

    /// The population with its ranks, sorted by violation and then along the first objective.
    fn rank<E: Into<Evaluation>>(
        &self,
        population: impl IntoIterator<Item = E>,
    ) -> Result<Vec<Individual>, Error> {
        let signs = Signs::new(self.senses);
        let check = |(position, evaluation): (usize, E)| match evaluation.into().checked(signs) {
            Ok((point, violation)) => Ok(Individual { point, violation, position, rank: 0 }),
            Err(error) => Err(error.at(position)),
        };
        let mut all: Vec<_> =
            population.into_iter().enumerate().map(check).collect::<Result<_, _>>()?;
        all.sort_unstable_by_key(|i| (order_key(i.violation), point_key(i.point), i.position));
        let mut next_rank = 0;
        for level in all.chunk_by_mut(|a, b| a.violation == b.violation) {
            let first_rank = next_rank;
            let ranks = non_dominated_ranks(level.iter().map(|individual| individual.point));
            for (individual, rank) in level.iter_mut().zip(ranks) {
                individual.rank = first_rank + rank;
                next_rank = next_rank.max(individual.rank + 1);
            }
        }
        Ok(all)
    }

    /// The positions of `room` individuals of one sorted rank, which has more.
    fn thin(&self, rank: &[Individual], room: usize) -> Vec<usize> {
        let groups: Vec<&[Individual]> = rank.chunk_by(|a, b| a.point == b.point).collect();
        if groups.len() <= room {
            // Every point's first copy, then every point's second, and so on.
            let mut copies: Vec<_> =
                groups.iter().flat_map(|group| group.iter().enumerate()).collect();
            copies.sort_by_key(|&(copy, _)| copy);
            return copies[..room].iter().map(|(_, individual)| individual.position).collect();
        }
        let points: Vec<Point> = groups.iter().map(|group| group[0].point).collect();
        let candidates: Vec<usize> = (0..points.len()).collect();
        let ruler = Ruler::for_front(self.metric, self.scaling, &points);
        let chosen = choose_centers(&points, &candidates, ruler, room, self.keep_extremes);
        chosen.into_iter().map(|index| groups[index][0].position).collect()
    }
}

impl Default for Survival {
    fn default() -> Self {
        Self::new()
    }
}

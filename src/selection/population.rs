//! A population sorted into non-dominated ranks, with any number of objectives.

use super::{rare, sparseness};
use crate::engine::SettingsNd;
use crate::engine_2d::Rule;
use crate::engine_nd;
use crate::front;
use crate::kcenter::Candidates;
use crate::space::{Error, Point, ScaledMetric2d, lexicographic};

#[derive(Clone, Copy)]
struct Individual {
    violation: f64,
    position: usize,
    rank: usize,
}

pub(crate) struct Population {
    /// Minimized, by position.
    rows: Vec<f64>,
    width: usize,
    /// By rank, and then in lexicographic order.
    sorted: Vec<Individual>,
}

impl Population {
    /// Takes each individual's minimized point and violation, all of one width, or its error.
    pub(crate) fn new<P: AsRef<[f64]>>(
        checked: impl Iterator<Item = Result<(P, f64), Error>>,
    ) -> Result<Self, Error> {
        let mut rows = Vec::new();
        let mut sorted = Vec::new();
        for (position, individual) in checked.enumerate() {
            let (point, violation) = individual.map_err(|error| error.at(position))?;
            rows.extend_from_slice(point.as_ref());
            sorted.push(Individual { violation, position, rank: 0 });
        }
        let width = rows.len() / sorted.len().max(1);
        let row = |individual: &Individual| &rows[individual.position * width..][..width];
        sorted.sort_by(|a, b| {
            a.violation.total_cmp(&b.violation).then_with(|| lexicographic(row(a), row(b)))
        });
        // Less violation dominates more, so each level of violation starts a new rank.
        let mut next_rank = 0;
        for level in sorted.chunk_by_mut(|a, b| a.violation == b.violation) {
            let points = level.iter().map(row);
            let ranks = match (width, level.len()) {
                (_, 1) => vec![0],
                (2, _) => front::non_dominated_ranks(points.map(|point| [point[0], point[1]])),
                _ => engine_nd::non_dominated_ranks(points, usize::MAX),
            };
            let first_rank = next_rank;
            for (individual, rank) in level.iter_mut().zip(ranks) {
                individual.rank = first_rank + rank;
                next_rank = next_rank.max(individual.rank + 1);
            }
        }
        sorted.sort_by_key(|individual| individual.rank);
        Ok(Self { rows, width, sorted })
    }

    /// By position.
    pub(crate) fn ranks(&self) -> Vec<usize> {
        let mut ranks = vec![0; self.sorted.len()];
        self.sorted.iter().for_each(|individual| ranks[individual.position] = individual.rank);
        ranks
    }

    fn by_rank(&self) -> impl Iterator<Item = &[Individual]> {
        self.sorted.chunk_by(|a, b| a.rank == b.rank)
    }

    /// One rank's groups of equal individuals, and one row for each.
    fn distinct<'a>(&self, rank: &'a [Individual]) -> (Vec<&'a [Individual]>, Vec<f64>) {
        let row =
            |individual: &Individual| &self.rows[individual.position * self.width..][..self.width];
        let groups: Vec<_> = rank.chunk_by(|a, b| row(a) == row(b)).collect();
        let rows = groups.iter().flat_map(|group| row(&group[0])).copied().collect();
        (groups, rows)
    }

    /// The positions of the `n` survivors, best rank first.
    pub(crate) fn survivors(&self, n: usize, settings: &SettingsNd) -> Vec<usize> {
        let mut survivors = Vec::with_capacity(n.min(self.sorted.len()));
        for rank in self.by_rank() {
            match n - survivors.len() {
                0 => break,
                room if room < rank.len() => survivors.extend(self.thin(rank, room, settings)),
                _ => survivors.extend(rank.iter().map(|individual| individual.position)),
            }
        }
        survivors
    }

    /// The positions of `room` individuals of one rank, which has more.
    fn thin(&self, rank: &[Individual], room: usize, settings: &SettingsNd) -> Vec<usize> {
        let (groups, rows) = self.distinct(rank);
        if groups.len() <= room {
            // Every point's first copy, then every point's second, and so on.
            let mut copies: Vec<_> =
                groups.iter().flat_map(|group| group.iter().enumerate()).collect();
            copies.sort_by_key(|&(copy, _)| copy);
            return copies[..room].iter().map(|(_, individual)| individual.position).collect();
        }
        let chosen = if self.width == 2 {
            let (points, metric) = as_pairs(&rows, settings);
            let ends = [points[0], points[points.len() - 1]];
            let candidates = Candidates { points, ends, metric, others: None };
            Rule::new(settings.for_two()).choose(candidates, room)
        } else {
            survivors_of_many_objectives(&rows, self.width, room, settings)
        };
        chosen.into_iter().map(|index| groups[index][0].position).collect()
    }

    /// By position, how isolated each individual is within its rank. A later copy has 0.
    pub(crate) fn sparseness(&self, settings: &SettingsNd) -> Vec<f64> {
        let mut all = vec![0.0; self.sorted.len()];
        for (groups, rows) in self.by_rank().map(|rank| self.distinct(rank)) {
            let sparseness = if self.width == 2 {
                let (points, metric) = as_pairs(&rows, settings);
                sparseness::of_two_objectives(points, &metric)
            } else {
                let metric = settings.scaled_metric_for_rows(&rows, self.width);
                let mut values = sparseness::of_many_objectives(&rows, &metric);
                sparseness::mark_worst(&mut values, &rows);
                values
            };
            for (group, value) in groups.iter().zip(sparseness) {
                all[group[0].position] = value;
            }
        }
        all
    }
}

/// The rising indices of `room` survivors among more distinct rows of one rank.
fn survivors_of_many_objectives(
    rows: &[f64],
    width: usize,
    room: usize,
    settings: &SettingsNd,
) -> Vec<usize> {
    // The best in each objective come first.
    let has_room_for_worst = settings.most_pins(room) >= 2 * width;
    let mut chosen =
        if has_room_for_worst { rare::worst_in_skewed_objectives(rows, width) } else { Vec::new() };

    let others = rows.chunks(width).enumerate().filter(|(index, _)| !chosen.contains(index));
    let (indices, other_rows): (Vec<usize>, Vec<&[f64]>) = others.unzip();
    let thinned = engine_nd::survivors(&other_rows.concat(), width, room - chosen.len(), settings);
    chosen.extend(thinned.into_iter().map(|position| indices[position]));
    chosen.sort_unstable();
    chosen
}

fn as_pairs<'a>(rows: &'a [f64], settings: &SettingsNd) -> (&'a [Point], ScaledMetric2d) {
    let points = rows.as_chunks().0;
    (points, ScaledMetric2d::for_front(settings.metric, settings.scaling, points))
}

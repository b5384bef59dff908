//! The least contribution among members that come and go.
//!
//! A change affects only a member's neighbors, and few of those are candidates for eviction. So
//! each member has a lower bound, and is measured only when its bound is the least.

use super::measure::{Measure, Measured, Others};
use crate::engine_nd::extremes::Extremes;
use crate::engine_nd::members::Members;
use crate::engine_nd::points::FrontPoints;
use crate::engine_nd::rule::Evictor;
use crate::index::{DistanceIndex, PointId, Probe, Tournament};
use crate::space::{Coordinates, Metric, ROUNDING_MARGIN};

/// A member's *score* is its contribution. If it is not better than the reference point, its score
/// is minus its [excess](super::space::Space::excess), so that such members go first, the furthest
/// out first.
#[derive(Clone)]
pub(super) struct Contributions<M: Measure> {
    measure: M,
    /// The scaled points. This and the other fields are by rank.
    index: DistanceIndex,
    /// A lower bound on each score.
    bounds: Tournament,
    /// Whether that bound is the score itself.
    is_tight: Vec<bool>,
    /// The region that each bound is of. A member outside the reference point's box has none.
    outlines: Vec<Option<M::Outline>>,
    extremes: Extremes,
}

/// A score, or a lower bound on it.
struct Scored<O> {
    score: f64,
    outline: Option<O>,
}

impl<O> Scored<O> {
    fn outside(excess: f64) -> Self {
        Self { score: -excess, outline: None }
    }

    fn inside(measured: Measured<O>) -> Self {
        Self { score: measured.volume, outline: Some(measured.outline) }
    }
}

impl<M: Measure> Contributions<M> {
    /// `rows` are the members' unscaled points.
    pub(super) fn new(measure: M, rows: &[f64]) -> Self {
        let width = measure.space().width();
        let mut extremes = Extremes::new(width);
        let mut index_rows = Vec::new();
        for (rank, point) in rows.chunks(width).enumerate() {
            extremes.set(rank, point);
            index_rows.extend(index_row(&measure.space().scaled(point)));
        }
        let index = DistanceIndex::new(&index_rows, width + 1, width);
        let len = index.len();
        let mut contributions = Self {
            measure,
            index,
            bounds: Tournament::new(vec![0.0; len]),
            is_tight: vec![false; len],
            outlines: vec![None; len],
            extremes,
        };
        for rank in 0..len {
            contributions.record(rank, contributions.first_bound(rank));
        }
        contributions
    }

    /// A lower bound that costs one search: the largest cube at the member that no other member
    /// reaches.
    fn first_bound(&self, rank: usize) -> Scored<M::Outline> {
        let point = self.index.point(rank);
        if let Some(excess) = self.measure.space().excess(&point) {
            return Scored::outside(excess);
        }
        // The nearest is the member itself.
        let probe = Probe::where_worse(&point, Metric::Chebyshev);
        let [_, nearest_other] = self.index.two_nearest(&probe);
        let side = nearest_other.magnitude.min(self.measure.space().clearance(&point));
        Scored::inside(self.measure.cube(&point, side))
    }

    fn record(&mut self, rank: usize, bound: Scored<M::Outline>) {
        if let Some(reach) = bound.outline.as_ref().and_then(M::reach) {
            self.index.set_values(rank, self.measure.space().width(), [reach]);
        }
        self.bounds.set(rank, bound.score);
        self.outlines[rank] = bound.outline;
    }

    /// The score that an unscaled point would have as one more member.
    pub(super) fn score_of_newcomer(&mut self, point: &[f64]) -> f64 {
        let scaled = self.measure.space().scaled(point);
        score(&mut self.measure, &scaled, Others::all(&self.index)).score
    }

    /// The least score and its rank, the lowest on a tie. The ranks that are `spared` are left out.
    fn least(&mut self, spared: &[usize]) -> Option<(f64, usize)> {
        loop {
            let (bound, rank) = self.bounds.least(spared)?;
            if self.is_tight[rank] {
                return Some((bound, rank));
            }
            self.tighten(rank);
        }
    }

    /// The rank of the member with the least score. Up to `most_pins` extremes are spared.
    pub(super) fn least_contributor(&mut self, most_pins: usize) -> usize {
        let pins = self.extremes.pins(None, most_pins);
        self.least(&pins).map_or(0, |(_, rank)| rank)
    }

    /// Replaces a member's bound with its score.
    fn tighten(&mut self, rank: usize) {
        let point = self.index.point(rank);
        let scored = score(&mut self.measure, &point, Others::all_but(&self.index, rank));
        self.record(rank, scored);
        self.is_tight[rank] = true;
    }

    /// Replaces a member with an unscaled point, or adds that after the last.
    pub(super) fn set(&mut self, rank: usize, point: &[f64]) {
        if rank < self.index.len() {
            self.loosen_neighbors_of(rank);
        }
        self.extremes.set(rank, point);
        let point = self.measure.space().scaled(point);
        self.index.set_row(rank, &index_row(&point));
        self.is_tight.resize(self.index.len(), false);
        self.outlines.resize(self.index.len(), None);

        let others = Others::all_but(&self.index, rank);
        let (scored, neighbors) = score_with_neighbors(&mut self.measure, &point, others);
        self.record(rank, scored);
        self.is_tight[rank] = true;
        for neighbor in neighbors {
            let bound = self.bound_beside(neighbor, &point);
            // The reach in the index stays as it is. One that is too long does no harm.
            self.outlines[neighbor] = bound.outline;
            if bound.score < self.bounds.get(neighbor) {
                self.bounds.set(neighbor, bound.score);
                self.is_tight[neighbor] = false;
            }
        }
    }

    /// Removes a member. The last member takes its rank.
    pub(super) fn remove(&mut self, rank: usize) {
        self.loosen_neighbors_of(rank);
        self.index.swap_remove(rank);
        self.bounds.swap_remove(rank);
        self.is_tight.swap_remove(rank);
        self.outlines.swap_remove(rank);
        self.extremes.swap_remove(rank);
    }

    /// A lower bound on a member's score, were `newcomer` a member too.
    fn bound_beside(&mut self, rank: usize, newcomer: &[f64]) -> Scored<M::Outline> {
        let bound = self.bounds.get(rank);
        let Some(outline) = &self.outlines[rank] else {
            return Scored { score: bound, outline: None };
        };
        let point = self.index.point(rank);
        Scored::inside(self.measure.bound_beside(&point, outline, bound, newcomer))
    }

    /// A member's score, were `newcomer` a member too, or `None` if that is surely above `limit`.
    fn score_beside(&mut self, rank: usize, newcomer: &[f64], limit: f64) -> Option<f64> {
        while self.bound_beside(rank, newcomer).score <= limit {
            if self.is_tight[rank] {
                let others =
                    Others { newcomer: Some(newcomer), ..Others::all_but(&self.index, rank) };
                return Some(score(&mut self.measure, &self.index.point(rank), others).score);
            }
            // A tight bound may settle it, and serves later newcomers too.
            self.tighten(rank);
        }
        None
    }

    /// A member is leaving, so its neighbors' contributions may grow.
    fn loosen_neighbors_of(&mut self, rank: usize) {
        if self.outlines[rank].is_none() {
            return;
        }
        let point = self.index.point(rank);
        for neighbor in self.measure.neighbors(&point, Others::all_but(&self.index, rank)) {
            if std::mem::take(&mut self.is_tight[neighbor]) {
                // Summed in other parts, a volume that barely grows could come out smaller.
                self.bounds.set(neighbor, self.bounds.get(neighbor) * (1.0 - ROUNDING_MARGIN));
            }
        }
    }
}

/// A scaled point, and a [reach](Measure::reach) that holds nothing.
fn index_row(point: &[f64]) -> Coordinates {
    point.iter().copied().chain([f64::NEG_INFINITY]).collect()
}

fn score<M: Measure>(measure: &mut M, point: &[f64], others: Others<'_>) -> Scored<M::Outline> {
    match measure.space().excess(point) {
        Some(excess) => Scored::outside(excess),
        None => Scored::inside(measure.measure(point, others)),
    }
}

/// A point outside the reference point's box has no neighbors.
fn score_with_neighbors<M: Measure>(
    measure: &mut M,
    point: &[f64],
    others: Others<'_>,
) -> (Scored<M::Outline>, Vec<usize>) {
    if let Some(excess) = measure.space().excess(point) {
        return (Scored::outside(excess), Vec::new());
    }
    let (measured, neighbors) = measure.measure_with_neighbors(point, others);
    (Scored::inside(measured), neighbors)
}

impl<M: Measure> Evictor for Contributions<M> {
    fn len(&self) -> usize {
        self.index.len()
    }

    fn set_member(&mut self, rank: usize, _: PointId, point: &[f64]) {
        self.set(rank, point);
    }

    fn remove_member(&mut self, rank: usize) {
        self.remove(rank);
    }

    fn choose_eviction(&mut self, point: &[f64], most_pins: usize) -> Option<usize> {
        let own_rank = self.index.len();
        let pins = self.extremes.pins(Some((own_rank, point)), most_pins);
        // This comes first, as it can enlarge the known regions, and so give the newcomer more
        // neighbors.
        let (least_score, least_rank) = self.least(&pins)?;
        let point = self.measure.space().scaled(point);
        let (own, neighbors) =
            score_with_neighbors(&mut self.measure, &point, Others::all(&self.index));

        // `None` stands for the newcomer. It is less than any rank, so a tie goes against it.
        let mut least = (least_score, Some(least_rank));
        if own.score <= least_score && !pins.contains(&own_rank) {
            least = (own.score, None);
        }
        // The newcomer lowers its neighbors' contributions.
        for neighbor in neighbors.into_iter().rev() {
            if !pins.contains(&neighbor)
                && let Some(score) = self.score_beside(neighbor, &point, least.0)
                && (score, Some(neighbor)) < least
            {
                least = (score, Some(neighbor));
            }
        }
        least.1
    }

    fn assert_invariants(&self, members: &Members, _: &FrontPoints) {
        self.index.assert_invariants();
        self.bounds.assert_invariants();
        self.extremes.assert_invariants(members.rows());
        assert_eq!((self.index.len(), self.is_tight.len()), (members.len(), members.len()));
        let mut measure = self.measure.clone();
        for (rank, (_, _, point)) in members.iter().enumerate() {
            let scaled = measure.space().scaled(point);
            assert_eq!(self.index.point(rank), scaled);
            let score = score(&mut measure, &scaled, Others::all_but(&self.index, rank)).score;
            let bound = self.bounds.get(rank);
            assert!(if self.is_tight[rank] { bound == score } else { bound <= score });
        }
    }

    fn boxed_clone(&self) -> Box<dyn Evictor> {
        Box::new(self.clone())
    }
}

//! The least contribution among members that come and go.
//!
//! A change affects only a member's neighbors, and few of those are candidates for eviction. So
//! each member has a lower bound, and is measured only when its bound is the least.

use super::measure::{Estimate, Measured, Others, VolumeMeasure};
use super::scaled_members::ScaledMembers;
use crate::engine::Pinning;
use crate::engine_nd::extremes::Extremes;
use crate::engine_nd::members::Members;
use crate::engine_nd::points::FrontPoints;
use crate::engine_nd::rule::Evictor;
use crate::index::{MinVec, PointId, Probe};
use crate::space::{Metric, ROUNDING_MARGIN};

/// A member's *score* is its contribution. If it is not better than the reference point, its score
/// is minus its [excess](super::space::Space::excess), so that such members go first, the furthest
/// out first.
#[derive(Clone)]
pub(super) struct Contributions<M: VolumeMeasure> {
    measure: M,
    // The fields below are by position.
    members: ScaledMembers,
    /// A lower bound on each score.
    bounds: MinVec,
    /// Whether that bound is the score itself.
    is_tight: Vec<bool>,
    /// The region that each bound is of. A member outside the reference point's box has none.
    regions: Vec<Option<Measured<M::Outline>>>,
    extremes: Extremes,
}

/// Where a point's score, or a lower bound on it, comes from.
enum Scored<O> {
    Inside(Measured<O>),
    Outside { excess: f64 },
}

impl<O> Scored<O> {
    fn score(&self) -> f64 {
        match self {
            Self::Inside(region) => region.volume,
            Self::Outside { excess } => -excess,
        }
    }
}

impl<M: VolumeMeasure> Contributions<M> {
    /// `rows` are the members' unscaled points.
    pub(super) fn new(measure: M, rows: &[f64]) -> Self {
        let width = measure.space().width();
        let mut extremes = Extremes::new(width);
        let mut scaled_rows = Vec::new();
        for (position, point) in rows.chunks(width).enumerate() {
            extremes.set(position, point);
            scaled_rows.extend(measure.space().scaled(point));
        }
        let members = ScaledMembers::new(scaled_rows, width);
        let len = members.len();
        let mut contributions = Self {
            measure,
            members,
            bounds: MinVec::new(vec![0.0; len]),
            is_tight: vec![false; len],
            regions: vec![None; len],
            extremes,
        };
        for position in 0..len {
            contributions.record(position, contributions.first_bound(position));
        }
        contributions
    }

    /// A lower bound that costs one search: the largest cube at the member that no other member
    /// reaches.
    fn first_bound(&self, position: usize) -> Scored<M::Outline> {
        let point = self.members.point(position);
        if let Some(excess) = self.measure.space().excess(point) {
            return Scored::Outside { excess };
        }
        // The nearest is the member itself.
        let probe = Probe::where_worse(point, Metric::Chebyshev);
        let [_, nearest_other] = self.members.index().two_nearest(&probe);
        Scored::Inside(self.measure.cube(point, nearest_other.magnitude))
    }

    fn record(&mut self, position: usize, bound: Scored<M::Outline>) {
        self.bounds.set(position, bound.score());
        self.regions[position] = None;
        if let Scored::Inside(region) = bound {
            if let Some(reach) = M::reach(&region.outline) {
                self.members.set_reach(position, reach);
            }
            self.regions[position] = Some(region);
        }
    }

    /// The score that an unscaled point would have as one more member.
    pub(super) fn score_of_newcomer(&mut self, point: &[f64]) -> f64 {
        let scaled = self.measure.space().scaled(point);
        score(&mut self.measure, &scaled, Others::all_but(&self.members, &[])).score()
    }

    /// Adds an unscaled point after the last member, and returns the hypervolume that it adds.
    pub(super) fn push(&mut self, point: &[f64]) -> Estimate {
        let position = self.members.len();
        self.set(position, point);
        let estimate = |region: &Measured<M::Outline>| Estimate {
            value: region.volume,
            error: self.measure.error(region),
        };
        self.regions[position].as_ref().map(estimate).unwrap_or_default()
    }

    /// The least score and its position, the lowest on a tie. The positions that are `spared` are
    /// left out.
    fn least(&mut self, spared: &[usize]) -> Option<(f64, usize)> {
        loop {
            let (bound, position) = self.bounds.least(spared)?;
            if self.is_tight[position] {
                return Some((bound, position));
            }
            self.tighten(position);
        }
    }

    /// The position of the member with the least score. The pinned extremes are spared.
    pub(super) fn least_contributor(&mut self, pinning: Pinning) -> usize {
        let pins = self.extremes.pins(None, pinning);
        self.least(&pins).map_or(0, |(_, position)| position)
    }

    /// Replaces a member's bound with its score.
    fn tighten(&mut self, position: usize) {
        let point = self.members.point(position);
        let scored = score(&mut self.measure, point, Others::all_but(&self.members, &[position]));
        self.record(position, scored);
        self.is_tight[position] = true;
    }

    /// Replaces a member with an unscaled point, or adds that after the last.
    pub(super) fn set(&mut self, position: usize, point: &[f64]) {
        if position < self.members.len() {
            self.loosen_neighbors_of(position);
        }
        self.extremes.set(position, point);
        let point = self.measure.space().scaled(point);
        self.members.set(position, &point);
        self.is_tight.resize(self.members.len(), false);
        self.regions.resize(self.members.len(), None);

        let own_position = [position];
        let others = Others::all_but(&self.members, &own_position);
        let (scored, neighbors) = score_with_neighbors(&mut self.measure, &point, others);
        self.record(position, scored);
        self.is_tight[position] = true;
        for neighbor in neighbors {
            let Some(region) = &mut self.regions[neighbor] else { continue };
            let both = [position, neighbor];
            let rest = Others::all_but(&self.members, &both);
            // The reach in the index stays as it is. One that is too long does no harm.
            self.measure.shrink(self.members.point(neighbor), region, &point, rest);
            if region.volume < self.bounds.get(neighbor) {
                self.bounds.set(neighbor, region.volume);
                self.is_tight[neighbor] = false;
            }
        }
    }

    /// Removes a member. The last member takes its position.
    pub(super) fn remove(&mut self, position: usize) {
        self.loosen_neighbors_of(position);
        self.members.swap_remove(position);
        self.bounds.swap_remove(position);
        self.is_tight.swap_remove(position);
        self.regions.swap_remove(position);
        self.extremes.swap_remove(position);
    }

    /// The score of a member inside the reference point's box, were `newcomer` a member too, or
    /// `None` if that is surely above `limit`.
    fn score_beside(&mut self, position: usize, newcomer: &[f64], limit: f64) -> Option<f64> {
        let own_position = [position];
        loop {
            let point = self.members.point(position);
            let rest = Others::all_but(&self.members, &own_position);
            let region = self.regions[position].as_ref()?;
            if self.measure.bound_beside(point, region, newcomer, rest) > limit {
                return None;
            }
            if self.is_tight[position] {
                let others = Others { newcomer: Some(newcomer), ..rest };
                return Some(self.measure.measure(point, others).volume);
            }
            // A tight bound may settle it, and serves later newcomers too.
            self.tighten(position);
        }
    }

    /// Whether a newcomer may replace the member of this position, whose score is less.
    ///
    /// Only a fixed reference point makes a promise that a doubtful swap could break. Refusing such
    /// swaps slows down a search that is still far from the front.
    fn confirms_swap(&mut self, newcomer: &[f64], position: usize) -> bool {
        let is_outside = self.regions[position].is_none();
        let member = self.members.point(position);
        is_outside
            || !self.measure.space().is_reference_fixed
            || self.measure.confirms_swap(
                newcomer,
                member,
                Others::all_but(&self.members, &[position]),
            )
    }

    /// A member is leaving, so its neighbors' contributions may grow.
    fn loosen_neighbors_of(&mut self, position: usize) {
        if self.regions[position].is_none() {
            return;
        }
        let point = self.members.point(position);
        for neighbor in self.measure.neighbors(point, Others::all_but(&self.members, &[position])) {
            if std::mem::take(&mut self.is_tight[neighbor]) {
                // Summed in other parts, a volume that barely grows could come out smaller.
                self.bounds.set(neighbor, self.bounds.get(neighbor) * (1.0 - ROUNDING_MARGIN));
            }
        }
    }
}

fn score<M: VolumeMeasure>(
    measure: &mut M,
    point: &[f64],
    others: Others<'_>,
) -> Scored<M::Outline> {
    match measure.space().excess(point) {
        Some(excess) => Scored::Outside { excess },
        None => Scored::Inside(measure.measure(point, others)),
    }
}

/// A point outside the reference point's box has no neighbors.
fn score_with_neighbors<M: VolumeMeasure>(
    measure: &mut M,
    point: &[f64],
    others: Others<'_>,
) -> (Scored<M::Outline>, Vec<usize>) {
    if let Some(excess) = measure.space().excess(point) {
        return (Scored::Outside { excess }, Vec::new());
    }
    let (measured, neighbors) = measure.measure_with_neighbors(point, others);
    (Scored::Inside(measured), neighbors)
}

impl<M: VolumeMeasure> Evictor for Contributions<M> {
    fn len(&self) -> usize {
        self.members.len()
    }

    fn set_member(&mut self, position: usize, _: PointId, point: &[f64]) {
        self.set(position, point);
    }

    fn remove_member(&mut self, position: usize) {
        self.remove(position);
    }

    fn choose_eviction(&mut self, point: &[f64], pinning: Pinning) -> Option<usize> {
        let own_position = self.members.len();
        let pins = self.extremes.pins(Some((own_position, point)), pinning);
        // This comes first, as it can enlarge the known regions, and so give the newcomer more
        // neighbors.
        let (least_score, least_position) = self.least(&pins)?;
        let point = self.measure.space().scaled(point);
        let (own, neighbors) =
            score_with_neighbors(&mut self.measure, &point, Others::all_but(&self.members, &[]));

        // `None` stands for the newcomer. It is less than any position, so a tie goes against it.
        let mut least = (least_score, Some(least_position));
        if own.score() <= least_score && !pins.contains(&own_position) {
            least = (own.score(), None);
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
        let position = least.1?;
        (pins.contains(&own_position) || self.confirms_swap(&point, position)).then_some(position)
    }

    fn assert_invariants(&self, members: &Members, _: &FrontPoints) {
        self.members.assert_invariants();
        self.bounds.assert_invariants();
        self.extremes.assert_invariants(members.rows());
        assert_eq!((self.members.len(), self.is_tight.len()), (members.len(), members.len()));
        let mut measure = self.measure.clone();
        for (position, (_, _, point)) in members.iter().enumerate() {
            let scaled = measure.space().scaled(point);
            assert_eq!(self.members.point(position), &scaled[..]);
            let score =
                score(&mut measure, &scaled, Others::all_but(&self.members, &[position])).score();
            let bound = self.bounds.get(position);
            assert!(if self.is_tight[position] { bound == score } else { bound <= score });
        }
    }

    fn boxed_clone(&self) -> Box<dyn Evictor> {
        Box::new(self.clone())
    }
}

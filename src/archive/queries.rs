//! The core's answers to queries that are the same whatever the engine.

use std::fmt;
use std::ops::{Bound, RangeBounds};

use super::MemberOf;
use super::core::{Checked, Core};
use crate::engine::{Dominance, Engine};
use crate::space::Error;

/// How weights turn several objectives into one score, of which the lowest is best.
///
/// Each objective is first replaced by its scaled distance from its best value on the front.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Scalarization {
    /// The score is the weighted sum of the distances. It picks only members on the convex hull.
    Sum,
    /// The score is the greatest of the weighted distances. It can pick any member.
    Chebyshev,
}

pub(crate) fn check_bounds(
    bounds: impl RangeBounds<f64>,
) -> Result<(Bound<f64>, Bound<f64>), Error> {
    let lower = bounds.start_bound().cloned();
    let upper = bounds.end_bound().cloned();
    let is_nan = |bound| matches!(bound, Bound::Included(v) | Bound::Excluded(v) if f64::is_nan(v));
    if is_nan(lower) || is_nan(upper) { Err(Error::NanBound) } else { Ok((lower, upper)) }
}

impl<E: Engine, T, M: MemberOf<T>> Core<E, T, M> {
    pub(crate) fn members(&self) -> impl Iterator<Item = &M> {
        self.engine.members().map(|(_, slot)| self.slots.get(slot))
    }

    pub(crate) fn representatives(&self, k: usize) -> Result<Vec<&M>, Error> {
        if k == 0 {
            return Err(Error::ZeroClusters);
        }
        if k >= self.engine.len() {
            return Ok(self.members().collect());
        }
        let positions = self.unrounded_front().representatives(k);
        let slots = positions.into_iter().filter_map(|position| self.engine.slot(position));
        Ok(slots.map(|slot| self.slots.get(slot)).collect())
    }

    pub(crate) fn covering_radius(&self) -> f64 {
        match (self.engine.len(), self.engine.remembered_len()) {
            (_, 0) => 0.0,
            (0, _) => f64::INFINITY,
            _ => self.unrounded_front().covering_radius(),
        }
    }

    pub(crate) fn dominates(&self, (point, violation): Checked<&[f64]>) -> Result<bool, Error> {
        self.check_box(point)?;
        Ok(match self.front_violation() {
            None => false,
            Some(least) if violation == least => self.classify(point) == Dominance::Dominated,
            Some(least) => violation > least,
        })
    }

    /// The front's violation, if there is a front.
    pub(crate) fn front_violation(&self) -> Option<f64> {
        (self.engine.len() + self.engine.remembered_len() > 0).then_some(self.violation)
    }

    /// The first member whose minimized point has the least score.
    fn least_by(&self, score: impl Fn(&[f64]) -> f64) -> Option<&M> {
        let scored =
            self.unrounded_members().members().map(|(point, slot)| (score(point.as_ref()), slot));
        let best = scored.reduce(|best, next| if next.0 < best.0 { next } else { best });
        best.map(|(_, slot)| self.slots.get(slot))
    }

    /// There is one weight for each objective. The error is the index of one that is at fault.
    pub(crate) fn best_for_weights(
        &self,
        weights: &[f64],
        scalarization: Scalarization,
    ) -> Result<Option<&M>, usize> {
        let is_invalid = |weight| !(0.0..f64::INFINITY).contains(weight);
        if let Some(index) = weights.iter().position(is_invalid) {
            return Err(index);
        }
        let heaviest = weights.iter().copied().fold(0.0, f64::max);
        if heaviest == 0.0 {
            return Err(0);
        }
        let Some(bounds) = self.unrounded_members().bounds() else { return Ok(None) };
        let metric = self.unrounded_members().scaled_metric();
        let count = weights.len() as f64;
        Ok(self.least_by(|point| {
            let offsets = metric.offsets(&bounds.low, point).zip(weights);
            let terms = offsets.map(|(offset, weight)| offset.min(f64::MAX) * (weight / heaviest));
            match scalarization {
                // A mean cannot overflow.
                Scalarization::Sum => terms.map(|term| term / count).sum(),
                Scalarization::Chebyshev => terms.fold(0.0, f64::max),
            }
        }))
    }

    /// Panics unless the engine, the slots and the limits agree with their definitions.
    pub(crate) fn assert_invariants(&self) {
        self.engine.assert_invariants();
        let mut slots: Vec<_> = self.engine.members().map(|(_, slot)| slot).collect();
        slots.sort_unstable();
        assert_eq!(slots, self.slots.filled().collect::<Vec<_>>(), "one slot for each member");
        let capacity = self.engine.limits().capacity.unwrap_or(usize::MAX);
        assert!(slots.len() <= capacity, "the members fit the capacity");
    }

    pub(crate) fn debug(
        &self,
        senses: &[crate::space::Sense],
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result
    where
        M: fmt::Debug,
    {
        f.debug_struct("ParetoArchive")
            .field("capacity", &self.engine.limits().capacity)
            .field("senses", &senses)
            .field("violation", &self.front_violation())
            .field("members", &self.members().collect::<Vec<_>>())
            .field("remembered_len", &self.engine.remembered_len())
            .finish_non_exhaustive()
    }
}

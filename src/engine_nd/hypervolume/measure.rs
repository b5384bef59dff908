//! What the exact and the estimated contributions have in common.

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::scaled_members::ScaledMembers;
use super::space::Space;
use crate::space::Metric;

/// The points beside which a volume is measured.
#[derive(Clone, Copy)]
pub(super) struct Others<'a> {
    pub members: &'a ScaledMembers,
    /// The positions of members to leave out.
    pub except: &'a [usize],
    /// One more point.
    pub newcomer: Option<&'a [f64]>,
}

impl<'a> Others<'a> {
    pub(super) fn all_but(members: &'a ScaledMembers, except: &'a [usize]) -> Self {
        Self { members, except, newcomer: None }
    }
}

/// A region that one point alone dominates, or a part of it.
#[derive(Clone)]
pub(super) struct Measured<O> {
    pub volume: f64,
    pub outline: O,
}

/// A value and its standard error, which is 0 if it is exact.
#[derive(Clone, Copy, Default)]
pub(super) struct Estimate {
    pub value: f64,
    pub error: f64,
}

impl Estimate {
    /// The sum with an independent estimate.
    pub(super) fn plus(self, other: Self) -> Self {
        let error = Metric::Euclidean.norm([self.error, other.error].into_iter());
        Self { value: self.value + other.value, error }
    }

    pub(super) fn minus(self, other: Self) -> Self {
        self.plus(Self { value: -other.value, ..other })
    }

    /// Two standard errors are ample. They are worked out as for random rays, and evenly spread
    /// ones err less.
    pub(super) fn is_surely_positive(self) -> bool {
        self.value > 2.0 * self.error
    }
}

/// A way to measure the region that a point alone dominates. All points are scaled, and a measured
/// point lies inside the reference point's box.
///
/// A volume depends on the set of other points alone, and not on their order.
pub(super) trait VolumeMeasure:
    Clone + Send + Sync + UnwindSafe + RefUnwindSafe + 'static
{
    /// What [`Self::bound_beside`] needs to know of a region.
    type Outline: Clone + Send + Sync + UnwindSafe + RefUnwindSafe;

    fn space(&self) -> &Space;

    /// The region that `point` dominates and none of the `others` does.
    fn measure(&mut self, point: &[f64], others: Others<'_>) -> Measured<Self::Outline>;

    /// The positions of at least those members whose outlines `point` cuts into or bounds.
    fn neighbors(&mut self, point: &[f64], others: Others<'_>) -> Vec<usize>;

    /// Both of the above, which one search may find.
    fn measure_with_neighbors(
        &mut self,
        point: &[f64],
        others: Others<'_>,
    ) -> (Measured<Self::Outline>, Vec<usize>) {
        (self.measure(point, others), self.neighbors(point, others))
    }

    /// A cube at `point`, which no other member reaches into, up to the reference point.
    fn cube(&self, point: &[f64], side: f64) -> Measured<Self::Outline>;

    /// A lower bound on the volume of the `region` of `point`, were `newcomer` a member too. The
    /// `rest` are the members but for these two.
    fn bound_beside(
        &mut self,
        point: &[f64],
        region: &Measured<Self::Outline>,
        newcomer: &[f64],
        rest: Others<'_>,
    ) -> f64;

    /// As [`Self::bound_beside`], for a newcomer that has become a member. It updates the region.
    fn shrink(
        &mut self,
        point: &[f64],
        region: &mut Measured<Self::Outline>,
        newcomer: &[f64],
        rest: Others<'_>,
    ) {
        region.volume = self.bound_beside(point, region, newcomer, rest);
    }

    /// The standard error of a region's volume.
    fn error(&self, region: &Measured<Self::Outline>) -> f64;

    /// Whether the hypervolume surely rises if `newcomer` replaces `member`, whose contribution was
    /// measured to be less. Estimates do not add up to one hypervolume, so swaps that only seem to
    /// gain could lose it, or go round in a circle.
    fn confirms_swap(&mut self, newcomer: &[f64], member: &[f64], rest: Others<'_>) -> bool;

    /// The greatest distance, in any one objective, from a point to the end of its outline. The
    /// members' index has it in the column after the point, for [`Self::neighbors`].
    fn reach(outline: &Self::Outline) -> Option<f64>;
}

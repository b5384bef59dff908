//! What the exact and the estimated contributions have in common.

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::space::Space;
use crate::index::DistanceIndex;

/// The points beside which a volume is measured.
#[derive(Clone, Copy)]
pub(super) struct Others<'a> {
    /// The members, by rank.
    pub members: &'a DistanceIndex,
    /// The rank of a member to leave out.
    pub except: Option<usize>,
    /// One more point.
    pub newcomer: Option<&'a [f64]>,
}

impl<'a> Others<'a> {
    pub(super) fn all(members: &'a DistanceIndex) -> Self {
        Self { members, except: None, newcomer: None }
    }

    pub(super) fn all_but(members: &'a DistanceIndex, rank: usize) -> Self {
        Self { except: Some(rank), ..Self::all(members) }
    }
}

/// A region that one point alone dominates.
pub(super) struct Measured<O> {
    pub volume: f64,
    pub outline: O,
}

/// A way to measure the region that a point alone dominates. All points are scaled, and a measured
/// point lies inside the reference point's box.
///
/// A volume depends on the set of other points alone, and not on their order.
pub(super) trait Measure:
    Clone + Send + Sync + UnwindSafe + RefUnwindSafe + 'static
{
    /// What [`Self::bound_beside`] needs to know of a region.
    type Outline: Clone + Send + Sync + UnwindSafe + RefUnwindSafe;

    fn space(&self) -> &Space;

    /// The region that `point` dominates and none of the `others` does.
    fn measure(&mut self, point: &[f64], others: Others<'_>) -> Measured<Self::Outline>;

    /// The ranks of at least those members whose outlines `point` cuts into or bounds.
    fn neighbors(&mut self, point: &[f64], others: Others<'_>) -> Vec<usize>;

    /// Both of the above, which one search may find.
    fn measure_with_neighbors(
        &mut self,
        point: &[f64],
        others: Others<'_>,
    ) -> (Measured<Self::Outline>, Vec<usize>) {
        (self.measure(point, others), self.neighbors(point, others))
    }

    /// A cube at `point`, which its region is known to hold.
    fn cube(&self, point: &[f64], side: f64) -> Measured<Self::Outline>;

    /// A lower bound on the region of `point`, were `newcomer` a member too. So far the region has
    /// this `outline`, and at least this `volume`.
    fn bound_beside(
        &mut self,
        point: &[f64],
        outline: &Self::Outline,
        volume: f64,
        newcomer: &[f64],
    ) -> Measured<Self::Outline>;

    /// The greatest distance, in any one objective, from a point to the end of its outline. The
    /// members' index has it in the column after the point, for [`Self::neighbors`].
    fn reach(outline: &Self::Outline) -> Option<f64>;
}

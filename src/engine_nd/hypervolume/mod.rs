//! [`Thinning::Hypervolume`](crate::Thinning::Hypervolume): evict the member that contributes
//! least.
//!
//! A member's *contribution* is the volume that it alone dominates, up to the reference point.
//! `contributions.rs` finds the least one. It measures them by `exact.rs` with up to four
//! objectives, and estimates them by `rays.rs` with more. `subset.rs` chooses many members at once.

mod contributions;
mod exact;
mod measure;
mod rays;
mod space;
mod subset;

use contributions::Contributions;
use exact::Exact;
use rays::{RAYS, Rays};

use super::members::Members;
use super::rule::{Evictor, Extent, Rule};
use super::subset::{Candidates, is_few_too_many};
use crate::engine::SettingsNd;
use crate::space::BoundingBox;

/// Evictions take up a new range once an end of it has moved by this share of its length. The
/// default reference point moves with the range, so this is less than its margin.
const MAX_DRIFT: f64 = 1.0 / 32.0;

/// The rays for cutting down a generation. That is repeated hundreds of times in a run, so its time
/// matters more, and its errors even out.
const RAYS_PER_GENERATION: usize = RAYS / 2;

pub(super) struct HypervolumeRule;

/// Whether two values of an objective differ by more than [`MAX_DRIFT`] of its range.
fn has_moved(range: &BoundingBox, axis: usize, from: f64, to: f64) -> bool {
    (to / 2.0 - from / 2.0).abs() > range.half_side(axis) * MAX_DRIFT
}

impl Rule for HypervolumeRule {
    /// The members' whole range. One without outliers would cut the rare parts off an unevenly
    /// sampled front. Those would then be evicted first, and the range would shrink further.
    fn range(&self, _: &SettingsNd, extent: Extent<'_>) -> BoundingBox {
        let mut range = BoundingBox::around(extent.members, extent.whole.low.len());
        if let Some(newcomer) = extent.newcomer {
            range.include(newcomer);
        }
        range
    }

    fn has_drifted(&self, _: &SettingsNd, old: &BoundingBox, new: &BoundingBox) -> bool {
        (0..old.low.len()).any(|axis| {
            has_moved(old, axis, old.low[axis], new.low[axis])
                || has_moved(old, axis, old.high[axis], new.high[axis])
        })
    }

    /// A point that extends the front would otherwise lose for being near the old reference point.
    fn needs_review(&self, settings: &SettingsNd, range: &BoundingBox, point: &[f64]) -> bool {
        let is_beyond = |axis: usize| {
            has_moved(range, axis, range.high[axis], point[axis].max(range.high[axis]))
        };
        settings.reference_point.is_none() && (0..point.len()).any(is_beyond)
    }

    fn evictor(
        &self,
        settings: &SettingsNd,
        range: &BoundingBox,
        members: &Members,
    ) -> Box<dyn Evictor> {
        let reference = settings.reference_point.as_deref();
        if members.width() <= exact::MOST_OBJECTIVES {
            Box::new(Contributions::new(Exact::new(range, reference), members.rows()))
        } else {
            Box::new(Contributions::new(Rays::new(RAYS, range, reference), members.rows()))
        }
    }

    fn choose_members(
        &self,
        settings: &SettingsNd,
        range: &BoundingBox,
        candidates: &Candidates<'_>,
        k: usize,
    ) -> Vec<usize> {
        choose(settings, range, candidates, k, RAYS)
    }

    fn choose_survivors(
        &self,
        settings: &SettingsNd,
        range: &BoundingBox,
        candidates: &Candidates<'_>,
        k: usize,
    ) -> Vec<usize> {
        let is_a_generation = is_few_too_many(candidates.count, k);
        choose(
            settings,
            range,
            candidates,
            k,
            if is_a_generation { RAYS_PER_GENERATION } else { RAYS },
        )
    }
}

fn choose(
    settings: &SettingsNd,
    range: &BoundingBox,
    candidates: &Candidates<'_>,
    k: usize,
    rays: usize,
) -> Vec<usize> {
    let reference = settings.reference_point.as_deref();
    let must_not_fall = reference.is_some();
    if candidates.width <= exact::MOST_OBJECTIVES {
        subset::choose(Exact::new(range, reference), candidates, k, must_not_fall)
    } else {
        subset::choose(Rays::new(rays, range, reference), candidates, k, must_not_fall)
    }
}

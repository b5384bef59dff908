//! A newcomer against the members of a full archive.
//!
//! The newcomer is remembered first, and becomes a member only if the rule picks someone else.
//! So the many that lose never touch the members' tree.

use super::costs::Key;
use super::eviction::Flanked;
use super::{Admission, Entry, Spot, Stairs};
use crate::engine::{Engine, Slot, Thinning, Verdict};
use crate::space::{Point, greater};

#[inline(always)]
fn point_of(entry: Option<Entry>) -> Option<Point> {
    entry.map(|(point, _)| point)
}

impl Stairs {
    /// Decides the fate of a newcomer that dominates no member.
    #[inline(always)]
    pub(super) fn contest(&mut self, mut spot: Spot) -> Result<Admission, Verdict> {
        let (newcomer, mut last_lost) = (spot.point, f64::NEG_INFINITY);
        let on_loss = |lost: Point, ()| last_lost = lost[0];
        spot.among_remembered =
            self.remembered.insert(spot.among_remembered, newcomer, (), on_loss);
        self.review_scale(self.ends().unwrap_or([newcomer; 2]));

        let (mut back, mut on) = (spot.among_members, spot.among_members);
        let (left, right) = (self.members.step_back(&mut back), self.members.step(&mut on));
        let (outer_left, outer_right) = (self.members.before(back), self.members.after(on));
        let radius = match self.settings.thinning {
            Thinning::Coverage => {
                self.note_remembered(newcomer, last_lost, [left, right]);
                self.radius_with(newcomer, [left, right])
            }
            Thinning::Hypervolume => f64::INFINITY,
        };

        let pinned = self.settings.pins_extremes(self.members.len());
        let candidate = |left, point: Option<Point>, right| match point {
            Some(point) => self.candidate(Flanked { left, point, right }, pinned),
            None => super::eviction::Candidate::NOBODY,
        };
        let (left_point, right_point) = (point_of(left), point_of(right));
        let mut own = candidate(left_point, Some(newcomer), right_point);
        own.worth = own.worth.first_on_a_tie();
        let before = candidate(outer_left, left_point, Some(newcomer));
        let after = candidate(Some(newcomer), right_point, outer_right);

        let rival = before.worth.min(after.worth).min(self.costs.open.least());
        let clearly_loses = pinned
            && own.worth < rival
            && left.is_some_and(|left| self.costs.is_within(left.1, radius))
            && Key::new(radius, f64::INFINITY) < self.costs.parked.least();
        if !clearly_loses {
            let [first, last] = self.end_candidates(pinned);
            let evicted = self.choose(&mut [own, before, after, first, last], radius);
            if evicted != newcomer[0] {
                return Ok(Admission::Swap(spot, evicted));
            }
        }
        self.limit_memory();
        Err(Verdict::Thinned)
    }

    /// The covering radius, were the newcomer a member too.
    #[inline(always)]
    fn radius_with(
        &mut self,
        newcomer: Point,
        neighbors @ [left, right]: [Option<Entry>; 2],
    ) -> f64 {
        let (widest, beyond_ends) = (self.widest_gap(), self.radius_beyond_ends());
        match (left, right) {
            (Some(left), Some(_)) if widest.x() != left.0[0] => {
                greater(widest.greatest(), greater(beyond_ends[0], beyond_ends[1]))
            }
            _ => self.radius_with_split_gap(newcomer, neighbors, beyond_ends),
        }
    }

    /// The same, for a newcomer in the widest gap or beyond an end.
    #[cold]
    fn radius_with_split_gap(
        &mut self,
        point: Point,
        [left, right]: [Option<Entry>; 2],
        [before_first, after_last]: [f64; 2],
    ) -> f64 {
        let elsewhere = match (left, right) {
            (Some(left), Some(_)) => self.widest_gap_but(left).max(before_first).max(after_last),
            (None, _) => self.widest_gap().greatest().max(after_last),
            (_, None) => self.widest_gap().greatest().max(before_first),
        };
        let halves = [[point_of(left), Some(point)], [Some(point), point_of(right)]];
        halves.into_iter().map(|half| self.gap(half).radius).fold(elsewhere, f64::max)
    }

    /// Makes the newcomer a member and the evicted member a remembered point. Returns its slot.
    #[inline(never)]
    pub(super) fn swap(&mut self, spot: Spot, slot: Slot, evicted: f64) -> Slot {
        self.join(spot, slot, |_| {});
        let freed = self.demote(evicted);
        self.limit_memory();
        freed
    }
}

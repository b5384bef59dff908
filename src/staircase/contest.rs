//! One member too many: who goes.
//!
//! Removing a member leaves the greater of the present radius and its removal cost, so removing the
//! cheapest is optimal. The newcomer is remembered first, and becomes a member only if some member
//! is strictly cheaper to remove than it would be.

use super::costs::Priority;
use super::removal::Flanked;
use super::tree::Cursor;
use super::{Spot, Store};
use crate::engine::{Slot, Verdict};
use crate::space::{Point, greater, lesser};

type Entry = (Point, Slot);

/// A newcomer and the two members on each side of it, as far as there are any.
#[derive(Clone, Copy)]
struct Surroundings {
    outer_left: Option<Entry>,
    left: Option<Entry>,
    newcomer: Point,
    right: Option<Entry>,
    outer_right: Option<Entry>,
}

/// The result of a contest that the newcomer won. It holds until the store next changes.
pub(crate) struct Swap {
    newcomer: Point,
    among_remembered: Cursor,
    /// The first objective of the member that makes way.
    evicted: f64,
}

#[inline(always)]
fn point_of(entry: Option<Entry>) -> Option<Point> {
    entry.map(|(point, _)| point)
}

impl Store {
    /// Decides between a newcomer that dominates no member and the members of a full archive.
    #[inline(always)]
    pub(super) fn contest(&mut self, spot: Spot) -> Result<Swap, Verdict> {
        self.note_advance(&spot);
        let newcomer = spot.point;
        let mut last_lost = f64::NEG_INFINITY;
        let near = self
            .remembered
            .insert(spot.among_remembered, newcomer, (), |lost, ()| last_lost = lost[0]);
        self.prepare_costs(self.ends().unwrap_or([newcomer; 2]));

        let (mut back, mut on) = (spot.among_members, spot.among_members);
        let (left, right) = (self.members.step_back(&mut back), self.members.step(&mut on));
        let (outer_left, outer_right) =
            (self.members.step_back(&mut back), self.members.step(&mut on));
        let around = Surroundings { outer_left, left, newcomer, right, outer_right };
        self.drop_lost_witnesses(&around, last_lost);

        if !self.clearly_loses(&around)
            && let Some(member) = self.cheaper_member(&around, near)
        {
            return Ok(Swap { newcomer, among_remembered: near, evicted: member.x() });
        }
        self.limit_memory();
        Err(Verdict::Thinned)
    }

    /// Mends the bounds that rested on the points from the newcomer's place up to `last_lost`.
    #[inline(always)]
    fn drop_lost_witnesses(&mut self, around: &Surroundings, last_lost: f64) {
        let lost = |x: f64| (around.newcomer[0] <= x) & (x <= last_lost);
        if let Some(left) = around.left {
            let bounds = &mut self.costs.bounds[left.1];
            for witness in &mut bounds.gap_witnesses {
                if lost(witness[0]) {
                    *witness = around.newcomer;
                }
            }
            if lost(bounds.witness) {
                self.reset_bound(point_of(around.outer_left), left, point_of(around.right));
            }
        }
        if let Some(right) = around.right.filter(|right| lost(self.costs.bounds[right.1].witness)) {
            self.reset_bound(point_of(around.left), right, point_of(around.outer_right));
        }
    }

    /// Whether the bounds alone show that no member is cheaper than the newcomer, as they mostly
    /// do. This also extends the bound on the newcomer's gap to cover it.
    #[inline(always)]
    fn clearly_loses(&mut self, around: &Surroundings) -> bool {
        let (Some(left), Some(right)) = (around.left, around.right) else { return false };
        let (ruler, bounds) = (&self.costs.ruler, &mut self.costs.bounds);
        let own = ruler.distance_to_nearer(around.newcomer, [left.0, right.0]);
        let own = greater(bounds[left.1].gap_radius, own);
        bounds[left.1].gap_radius = own;

        let pinned = if self.settings.pins_extremes() { f64::INFINITY } else { 0.0 };
        let left_cost = around.outer_left.map_or(pinned, |(outer, slot)| {
            ruler.distance_to_nearer(bounds[slot].gap_witnesses[0], [outer, around.newcomer])
        });
        let right_cost = around.outer_right.map_or(pinned, |(outer, _)| {
            ruler.distance_to_nearer(bounds[right.1].gap_witnesses[1], [around.newcomer, outer])
        });
        own <= lesser(lesser(left_cost, right_cost), self.costs.cheapest().radius())
    }

    /// The cheapest member to remove, if that is cheaper than removing the newcomer.
    #[inline(never)]
    fn cheaper_member(&mut self, around: &Surroundings, near: Cursor) -> Option<Priority> {
        let Surroundings { outer_left, left, newcomer, right, outer_right } = *around;
        let own = self
            .cost(Flanked { left: point_of(left), point: newcomer, right: point_of(right) }, near)
            .radius;
        if let (Some((_, slot)), Some(_)) = (left, right) {
            self.costs.bounds[slot].gap_radius = own;
        }

        // The newcomer makes its two neighbors cheaper than the queue says.
        let mut best = Priority::new(own, [f64::NEG_INFINITY; 2]);
        if let Some((point, _)) = left {
            let flanked = Flanked { left: point_of(outer_left), point, right: Some(newcomer) };
            best = best.min(self.neighbor_priority(flanked, outer_left, 0, own, near));
        }
        if let Some((point, _)) = right {
            let flanked = Flanked { left: Some(newcomer), point, right: point_of(outer_right) };
            best = best.min(self.neighbor_priority(flanked, right, 1, own, near));
        }
        while self.costs.cheapest() < best {
            let bound = self.costs.cheapest();
            if self.make_exact(bound) {
                best = bound;
            }
        }
        (best.radius() < own).then_some(best)
    }

    /// A neighbor's priority: exact, or a bound if that already reaches the newcomer's `own` cost.
    ///
    /// The gap on the neighbor's far side follows `gap_owner`, which keeps its witness for `side`.
    #[inline(always)]
    fn neighbor_priority(
        &mut self,
        flanked: Flanked,
        gap_owner: Option<Entry>,
        side: usize,
        own: f64,
        near: Cursor,
    ) -> Priority {
        let (Some(left), Some(right), Some((_, slot))) = (flanked.left, flanked.right, gap_owner)
        else {
            return Priority::new(self.cost_floor(flanked).radius, flanked.point);
        };
        let witness = self.costs.bounds[slot].gap_witnesses[side];
        let mut radius = self.costs.ruler.distance_to_nearer(witness, [left, right]);
        if radius < own {
            let cost = self.cost(flanked, near);
            let in_far_gap = (cost.witness[0] < flanked.point[0]) == (side == 0);
            self.costs.bounds[slot].gap_witnesses[side] =
                if in_far_gap { cost.witness } else { flanked.point };
            radius = cost.radius;
        }
        Priority::new(radius, flanked.point)
    }

    /// Raises a member's bound to its exact cost, and says whether it was exact already.
    fn make_exact(&mut self, bound: Priority) -> bool {
        let on = self.members.seek(bound.x());
        let mut back = on;
        let member = self.members.step_back(&mut back).expect("the queue holds only members");
        let (left, right) = (self.members.before(back), self.members.after(on));
        let flanked = Flanked { left, point: member.0, right };
        let cost = self.cost(flanked, self.remembered.seek(bound.x()));
        self.costs.set(member, cost);
        cost.radius == bound.radius()
    }

    /// Makes the newcomer a member and the evicted member a remembered point. Returns its slot.
    #[inline(never)]
    pub(super) fn swap(
        &mut self,
        Swap { newcomer, among_remembered, evicted }: Swap,
        slot: Slot,
    ) -> Slot {
        self.remembered.prune(among_remembered, newcomer, |_, ()| {});
        let at = self.members.seek(evicted);
        let mut back = at;
        let (point, freed) = self.members.step_back(&mut back).expect("a member was chosen");
        if let Some(left) = self.members.step_back(&mut back) {
            self.costs.forget_gap_after(left);
        }
        self.costs.remove(freed);
        self.members.prune(at, point, |_, _| {});
        self.remembered.insert(self.remembered.seek(evicted), point, (), |_, ()| {});

        let at = self.members.insert(self.members.seek(newcomer[0]), newcomer, slot, |_, _| {});
        self.recost_around(at);
        self.limit_memory();
        freed
    }
}

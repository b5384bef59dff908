//! One member too many: who goes.
//!
//! Removing a member leaves the greater of the present radius and its removal cost, so removing the
//! cheapest is optimal. The newcomer is remembered first, and becomes a member only if some member
//! is strictly cheaper to remove than it would be.

use super::costs::{Flanked, Priority};
use super::{Slot, Spot, Store};
use crate::archive::Verdict;
use crate::archive::staircase::Cursor;
use crate::space::Point;

/// A member next to the newcomer, flanked as it would be with the newcomer in.
#[derive(Clone, Copy)]
struct Neighbor {
    flanked: Flanked,
    slot: Slot,
}

/// The result of a contest that the newcomer won. It holds until the store next changes.
pub(in crate::archive) struct Swap {
    newcomer: Point,
    /// The first objective of the member that makes way.
    evicted: f64,
}

impl Store {
    /// Decides between a newcomer that dominates no member and the members of a full archive.
    #[inline(never)]
    pub(super) fn contest(&mut self, spot: Spot) -> Result<Swap, Verdict> {
        self.note_advance(&spot);
        let point = spot.point;
        let mut last_lost = f64::NEG_INFINITY;
        let near = self
            .remembered
            .insert(spot.among_remembered, point, (), |lost, ()| last_lost = lost[0]);
        self.prepare_costs(self.ends().unwrap_or([point; 2]));

        let (newcomer, neighbors) = self.surroundings(point, spot.among_members);
        for &Neighbor { mut flanked, slot } in neighbors.iter().flatten() {
            let witness = self.costs.bounds[slot].witness;
            if (point[0] <= witness) & (witness <= last_lost) {
                if flanked.point[0] < point[0] {
                    flanked.right = newcomer.right;
                } else {
                    flanked.left = newcomer.left;
                }
                self.costs.set((flanked.point, slot), self.cost_floor(flanked));
            }
        }

        match self.cheaper_member(newcomer, neighbors, near) {
            Some(member) => Ok(Swap { newcomer: point, evicted: member.x() }),
            None => {
                self.limit_memory();
                Err(Verdict::Thinned)
            }
        }
    }

    #[inline]
    fn surroundings(&self, point: Point, at: Cursor) -> (Flanked, [Option<Neighbor>; 2]) {
        let (mut back, mut on) = (at, at);
        let left = self.members.step_back(&mut back).map(|(member, slot)| Neighbor {
            flanked: Flanked { left: self.members.before(back), point: member, right: Some(point) },
            slot,
        });
        let right = self.members.step(&mut on).map(|(member, slot)| Neighbor {
            flanked: Flanked { left: Some(point), point: member, right: self.members.after(on) },
            slot,
        });
        let place = |neighbor: Option<Neighbor>| neighbor.map(|neighbor| neighbor.flanked.point);
        (Flanked { left: place(left), point, right: place(right) }, [left, right])
    }

    /// The cheapest member to remove, if that is cheaper than removing the newcomer.
    #[inline]
    fn cheaper_member(
        &mut self,
        newcomer: Flanked,
        neighbors: [Option<Neighbor>; 2],
        near: Cursor,
    ) -> Option<Priority> {
        // The newcomer's cost is the radius of its gap, for which a bound is at hand.
        let gap = neighbors[0].map(|left| left.slot);
        let mut ceiling = self.cost_floor(newcomer).radius;
        if let (Some(slot), Some(_)) = (gap, newcomer.right) {
            let bound = &mut self.costs.bounds[slot].gap_radius;
            *bound = bound.max(ceiling);
            ceiling = *bound;
        }

        // The queue's costs for the two neighbors ignore the newcomer, so they are never too low.
        let mut best: Option<Priority> = None;
        for Neighbor { flanked, .. } in neighbors.into_iter().flatten() {
            if self.cost_floor(flanked).radius < ceiling {
                let rival = Priority::new(self.cost(flanked, near).radius, flanked.point);
                if rival.radius() < ceiling && best.is_none_or(|best| rival < best) {
                    best = Some(rival);
                }
            }
        }
        if best.is_none() && self.costs.cheapest().radius() >= ceiling {
            return None;
        }

        let own = self.cost(newcomer, near).radius;
        if let (Some(slot), Some(_)) = (gap, newcomer.right) {
            self.costs.bounds[slot].gap_radius = own;
        }
        let best = best.filter(|best| best.radius() < own);
        loop {
            let bound = self.costs.cheapest();
            if bound.radius() >= own || best.is_some_and(|best| best <= bound) {
                return best;
            }
            if self.make_exact(bound) {
                return Some(bound);
            }
        }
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
    pub(super) fn swap(&mut self, Swap { newcomer, evicted }: Swap, slot: Slot) -> Slot {
        let at = self.members.seek(evicted);
        let mut back = at;
        let (point, freed) = self.members.step_back(&mut back).expect("a member was chosen");
        if let Some((_, left)) = self.members.step_back(&mut back) {
            self.costs.forget_gap_after(left);
        }
        self.costs.remove(freed);
        self.members.prune(at, point, |_, _| {});
        self.remembered.insert(self.remembered.seek(evicted), point, (), |_, ()| {});

        self.remembered.prune(self.remembered.seek(newcomer[0]), newcomer, |_, ()| {});
        let at = self.members.insert(self.members.seek(newcomer[0]), newcomer, slot, |_, _| {});
        self.recost_around(at);
        self.limit_memory();
        freed
    }
}

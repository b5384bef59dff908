//! The cache of removal costs that spares most of a contest's work.
//!
//! We keep only a lower bound on each cost, with the point that proves it: the witness. New points
//! and lost neighbors only raise a cost, so a bound holds until its witness is dominated or a
//! neighbor comes closer. A cost is made exact only when its bound is the least.

use super::Store;
use super::removal::{Cost, Flanked};
use super::tournament::{Tournament, VACANT};
use super::tree::Cursor;
use crate::engine::Slot;
use crate::space::{Point, Ruler, Scaling, from_order_key, order_key};

/// Evictions take up a new scale once one range has grown this much against the other.
const DRIFT: f64 = 1.0 / 64.0;

/// A member's place in the queue for eviction: the cheapest first, and then the leftmost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Priority(u128);

impl Priority {
    #[inline(always)]
    pub(super) fn new(radius: f64, member: Point) -> Self {
        Self(u128::from(radius.to_bits()) << 64 | u128::from(order_key(member[0])))
    }

    #[inline(always)]
    pub(super) fn radius(self) -> f64 {
        f64::from_bits((self.0 >> 64) as u64)
    }

    /// The member's first objective.
    #[inline(always)]
    pub(super) fn x(self) -> f64 {
        from_order_key(self.0 as u64)
    }
}

/// What is known of a member and of the gap after it.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    /// The first objective of the witness to the member's bound in the queue.
    pub witness: f64,
    /// At least the radius at which this member and the next cover the gap.
    pub gap_radius: f64,
    /// Points of the front, in the gap or at its ends, that last showed a newcomer in the next gap
    /// to be cheaper than its left neighbor, and one in the previous gap than its right neighbor.
    pub gap_witnesses: [Point; 2],
}

impl Bounds {
    fn unknown(member: Point) -> Self {
        Self { witness: f64::INFINITY, gap_radius: f64::INFINITY, gap_witnesses: [member; 2] }
    }
}

#[derive(Clone)]
pub(super) struct Costs {
    pub ruler: Ruler,
    /// By slot. Empty until the first contest, and again after any wholesale change.
    pub bounds: Vec<Bounds>,
    queue: Tournament,
}

impl Costs {
    pub(super) fn new() -> Self {
        Self {
            ruler: Ruler::unscaled(Default::default()),
            bounds: vec![],
            queue: Tournament::new(),
        }
    }

    #[inline(always)]
    pub(super) fn are_kept(&self) -> bool {
        !self.bounds.is_empty()
    }

    #[inline(always)]
    pub(super) fn discard(&mut self) {
        self.bounds.clear();
    }

    #[inline(always)]
    pub(super) fn cheapest(&self) -> Priority {
        Priority(self.queue.least())
    }

    #[inline(always)]
    pub(super) fn set(&mut self, (member, slot): (Point, Slot), cost: Cost) {
        // A slot never seen before is rare enough to start over for.
        let Some(bounds) = self.bounds.get_mut(slot) else { return self.discard() };
        bounds.witness = cost.witness[0];
        self.queue.set(slot, Priority::new(cost.radius, member).0);
    }

    #[inline(always)]
    pub(super) fn forget_gap_after(&mut self, (member, slot): (Point, Slot)) {
        if let Some(bounds) = self.bounds.get_mut(slot) {
            *bounds = Bounds { witness: bounds.witness, ..Bounds::unknown(member) };
        }
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, slot: Slot) {
        if slot < self.bounds.len() {
            self.queue.set(slot, VACANT);
        }
    }
}

impl Store {
    /// Brings the scale and the bounds up to date. The front's ends are `ends`.
    #[inline(always)]
    pub(super) fn prepare_costs(&mut self, ends: [Point; 2]) {
        if self.scaled_to != Some(ends) && self.has_drifted(ends) {
            self.scaled_to = Some(ends);
            self.costs.discard();
        }
        if !self.costs.are_kept() {
            self.rebuild_costs(self.scaled_to.unwrap_or(ends));
        }
    }

    fn has_drifted(&self, [first, last]: [Point; 2]) -> bool {
        let Some(old_ends) = self.scaled_to else { return true };
        if self.settings.scaling != Scaling::Range {
            return false;
        }
        let ruler =
            if self.costs.are_kept() { self.costs.ruler } else { self.settings.ruler(old_ends) };
        let [width, height] = ruler.offsets(first, last).map(f64::abs);
        // Growing both ranges alike changes no choice, so it may go much further.
        !((0.25..4.0).contains(&width) && (width - height).abs() <= width * DRIFT)
    }

    #[inline(never)]
    fn rebuild_costs(&mut self, scaled_to: [Point; 2]) {
        self.costs.ruler = self.settings.ruler(scaled_to);
        let places = self.members.entries().map(|(_, slot)| slot + 2).max().unwrap_or(2);
        let mut bounds = std::mem::take(&mut self.costs.bounds);
        let mut queue = std::mem::replace(&mut self.costs.queue, Tournament::new());
        bounds.resize(places, Bounds::unknown(Point::default()));
        let (mut left, mut following) = (None, self.members.points().skip(1));
        let priorities = self.members.entries().map(|(point, slot)| {
            let flanked = Flanked { left: left.replace(point), point, right: following.next() };
            let cost = self.cost_floor(flanked);
            bounds[slot] = Bounds { witness: cost.witness[0], ..Bounds::unknown(point) };
            (slot, Priority::new(cost.radius, point).0)
        });
        queue.refill(places, priorities);
        drop(following);
        (self.costs.bounds, self.costs.queue) = (bounds, queue);
    }

    /// Renews the bounds of the new member after `at` and of its two neighbors.
    pub(super) fn recost_around(&mut self, at: Cursor) {
        let (mut back, mut on) = (at, at);
        let Some(new) = self.members.step(&mut on) else { return };
        let (left, right) = (self.members.step_back(&mut back), self.members.step(&mut on));
        if let Some(left) = left {
            self.reset_bound(self.members.before(back), left, Some(new.0));
            self.costs.forget_gap_after(left);
        }
        self.reset_bound(left.map(|left| left.0), new, right.map(|right| right.0));
        self.costs.forget_gap_after(new);
        if let Some(right) = right {
            self.reset_bound(Some(new.0), right, self.members.after(on));
        }
    }

    /// Takes a member's bound in the queue back to its floor.
    #[inline(always)]
    pub(super) fn reset_bound(
        &mut self,
        left: Option<Point>,
        member: (Point, Slot),
        right: Option<Point>,
    ) {
        self.costs.set(member, self.cost_floor(Flanked { left, point: member.0, right }));
    }
}

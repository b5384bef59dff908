//! The engine for two objectives.
//!
//! Invariants, after every call:
//! - Members and remembered points together are mutually non-dominated and distinct: the front.
//! - Every valid offer so far, at the least violation so far, is dominated or equaled by the front.
//! - There are at most `capacity` members, and remembered points are within the memory limit.

mod contest;
mod costs;
mod memory;
mod removal;
mod sieve;
mod thinning;
mod tournament;
mod tree;

use costs::Costs;
use sieve::Sieve;
pub(crate) use tree::Entries;
use tree::{Cursor, Staircase};

use crate::engine::{Settings, Slot, Verdict};
use crate::space::{Point, greater, lesser, no_worse};

#[derive(Clone)]
pub(crate) struct Store {
    pub settings: Settings,
    pub members: Staircase<Slot>,
    pub remembered: Staircase<()>,
    /// The violation that the whole front shares. Infinite while there is no front.
    pub violation: f64,
    pub offers_since_advance: u64,
    /// The front's ends when evictions last took up its range as their scale.
    pub scaled_to: Option<[Point; 2]>,
    /// Two caches: no result depends on them.
    costs: Costs,
    sieve: Sieve,
    /// Scratch space for [`Self::limit_memory`].
    scratch: memory::Scratch,
}

/// Where a point that nothing dominates belongs.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    point: Point,
    among_members: Cursor,
    among_remembered: Cursor,
    /// Whether it equals a remembered point.
    known: bool,
}

/// What must be done to make an offer a member, once its item exists.
pub(crate) enum Admission {
    /// It is the first at a lower violation, and replaces the whole front.
    Restart(Point, f64),
    /// There is room for it, or it makes room by dominating a member.
    Join(Spot),
    /// It won a contest, and a member makes way.
    Swap(contest::Swap),
}

impl Store {
    pub(crate) fn new(settings: Settings) -> Self {
        Self {
            settings,
            members: Staircase::new(),
            remembered: Staircase::new(),
            violation: f64::INFINITY,
            offers_since_advance: 0,
            scaled_to: None,
            costs: Costs::new(),
            sieve: Sieve::default(),
            scratch: memory::Scratch::default(),
        }
    }

    pub(crate) fn clear(&mut self) {
        self.members.refill([]);
        self.remembered.refill([]);
        (self.violation, self.offers_since_advance, self.scaled_to) = (f64::INFINITY, 0, None);
        self.costs.discard();
        self.sieve.clear();
    }

    /// The first and last points of the front.
    #[inline(always)]
    pub(crate) fn ends(&self) -> Option<[Point; 2]> {
        match (self.members.ends(), self.remembered.ends()) {
            (Some([a, y]), Some([b, z])) => {
                Some([if a[0] < b[0] { a } else { b }, if y[0] < z[0] { z } else { y }])
            }
            (members, remembered) => members.or(remembered),
        }
    }

    /// Finds the spot for a point at the front's own violation, or says why it has none.
    pub(crate) fn locate(&self, point: Point) -> Result<Spot, Verdict> {
        self.search(point).0
    }

    /// As [`Self::locate`], with the best point of the front that is no further right.
    #[inline(always)]
    fn search(&self, point: Point) -> (Result<Spot, Verdict>, Point) {
        let x = point[0];
        let leaves = (self.members.leaf_for(x), self.remembered.leaf_for(x));
        let among_members = self.members.seek_in(leaves.0, x);
        let among_remembered = self.remembered.seek_in(leaves.1, x);
        let nothing = [f64::NEG_INFINITY, f64::INFINITY];
        let member = self.members.before(among_members).unwrap_or(nothing);
        let remembered = self.remembered.before(among_remembered).unwrap_or(nothing);
        let best = [greater(member[0], remembered[0]), lesser(member[1], remembered[1])];
        let spot = |known| Ok(Spot { point, among_members, among_remembered, known });
        let found = if point[1] < best[1] {
            spot(false)
        } else if (point[0] > best[0]) | (point[1] > best[1]) {
            Err(Verdict::Dominated)
        } else if point == member {
            Err(Verdict::Duplicate)
        } else {
            spot(true)
        };
        (found, best)
    }

    /// Counts an offer, and says whether it is dominated at a glance.
    #[inline(always)]
    fn turns_away(&mut self, point: Point, violation: f64) -> bool {
        self.offers_since_advance = self.offers_since_advance.saturating_add(1);
        violation > self.violation || (violation == self.violation && self.sieve.refuses(point))
    }

    /// Decides whether anything dominates an offer not turned away. The front does not change.
    #[inline(always)]
    fn screen(&mut self, point: Point) -> Result<Spot, Verdict> {
        if self.sieve.is_due() {
            self.sieve.fit(self.ends().unwrap_or_default());
        }
        let (found, best) = self.search(point);
        self.sieve.learn(point[0], best);
        found
    }

    /// Counts an offer and decides its fate, as if there were no capacity.
    pub(crate) fn judge_dominance(
        &mut self,
        point: Point,
        violation: f64,
    ) -> Result<Admission, Verdict> {
        if self.turns_away(point, violation) {
            Err(Verdict::Dominated)
        } else if violation < self.violation {
            Ok(Admission::Restart(point, violation))
        } else {
            self.screen(point).map(Admission::Join)
        }
    }

    /// Counts an offer and decides its fate, by a contest if it would overflow the capacity.
    #[inline(always)]
    pub(crate) fn judge(&mut self, point: Point, violation: f64) -> Result<Admission, Verdict> {
        if self.turns_away(point, violation) {
            Err(Verdict::Dominated)
        } else {
            self.judge_closely(point, violation)
        }
    }

    #[inline(never)]
    fn judge_closely(&mut self, point: Point, violation: f64) -> Result<Admission, Verdict> {
        if violation < self.violation {
            return Ok(Admission::Restart(point, violation));
        }
        let spot = self.screen(point)?;
        if self.would_overflow(&spot) {
            self.contest(spot).map(Admission::Swap)
        } else {
            Ok(Admission::Join(spot))
        }
    }

    #[inline(always)]
    fn would_overflow(&self, spot: &Spot) -> bool {
        let beaten = |member: Option<Point>| member.is_some_and(|m| no_worse(spot.point, m));
        self.settings.capacity == Some(self.members.len())
            && !beaten(self.members.after(spot.among_members))
            && !beaten(self.members.before(spot.among_members))
    }

    /// Makes an offer a member, and reports the members that leave.
    #[inline]
    pub(crate) fn admit(&mut self, admission: Admission, slot: Slot, mut leave: impl FnMut(Slot)) {
        match admission {
            Admission::Join(spot) => self.join(spot, slot, leave),
            Admission::Swap(swap) => leave(self.swap(swap, slot)),
            Admission::Restart(point, violation) => {
                self.restart(violation, leave);
                self.members.refill([(point, slot)]);
            }
        }
    }

    /// Drops the whole front in favor of one at a lower violation.
    pub(crate) fn restart(&mut self, violation: f64, leave: impl FnMut(Slot)) {
        self.members.entries().map(|(_, slot)| slot).for_each(leave);
        self.clear();
        self.violation = violation;
    }

    #[inline]
    pub(crate) fn join(&mut self, spot: Spot, slot: Slot, mut leave: impl FnMut(Slot)) {
        self.note_advance(&spot);
        if self.remembered.len() > 0 {
            self.remembered.prune(spot.among_remembered, spot.point, |_, ()| {});
        }
        let at = self.members.insert(spot.among_members, spot.point, slot, |_, slot| {
            self.costs.remove(slot);
            leave(slot);
        });
        if self.costs.are_kept() {
            self.recost_around(at);
        }
    }

    /// Adds another archive's remembered point, and reports the members it dominates.
    pub(crate) fn remember(&mut self, point: Point, mut leave: impl FnMut(Slot)) {
        let Ok(spot) = self.locate(point) else { return };
        self.note_advance(&spot);
        self.members.prune(spot.among_members, point, |_, slot| leave(slot));
        self.remembered.insert(spot.among_remembered, point, (), |_, ()| {});
        self.costs.discard();
    }

    #[inline]
    fn note_advance(&mut self, spot: &Spot) {
        if !spot.known {
            self.offers_since_advance = 0;
        }
    }
}

//! The archive without its items.
//!
//! Invariants, after every call:
//! - Members and remembered points together are mutually non-dominated and distinct: the front.
//! - Every valid offer so far, at the least violation so far, is dominated or equaled by the front.
//! - There are at most `capacity` members, and remembered points are within the memory limit.

mod contest;
mod costs;
mod memory;
mod thinning;
mod tournament;

use costs::Costs;

use super::Verdict;
use super::builder::Settings;
use super::staircase::{Cursor, Staircase};
use crate::space::{Point, no_worse};

/// Where the public type keeps a member's item.
pub(super) type Slot = usize;

#[derive(Clone)]
pub(super) struct Store {
    pub settings: Settings,
    pub members: Staircase<Slot>,
    pub remembered: Staircase<()>,
    /// The violation that the whole front shares. Infinite while there is no front.
    pub violation: f64,
    pub offers_since_advance: u64,
    /// The front's ends when evictions last took up its range as their scale.
    pub scaled_to: Option<[Point; 2]>,
    /// A cache: no result depends on it.
    costs: Costs,
    /// Scratch space for [`Self::limit_memory`].
    scratch: memory::Scratch,
}

/// Where a point that nothing dominates belongs.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    point: Point,
    among_members: Cursor,
    among_remembered: Cursor,
    /// Whether it equals a remembered point.
    known: bool,
}

/// What must be done to make an offer a member, once its item exists.
pub(super) enum Admission {
    /// It is the first at a lower violation, and replaces the whole front.
    Restart(Point, f64),
    /// There is room for it, or it makes room by dominating a member.
    Join(Spot),
    /// It won a contest, and a member makes way.
    Swap(contest::Swap),
}

impl Store {
    pub(super) fn new(settings: Settings) -> Self {
        Self {
            settings,
            members: Staircase::new(),
            remembered: Staircase::new(),
            violation: f64::INFINITY,
            offers_since_advance: 0,
            scaled_to: None,
            costs: Costs::new(),
            scratch: memory::Scratch::default(),
        }
    }

    pub(super) fn clear(&mut self) {
        self.members.refill([]);
        self.remembered.refill([]);
        (self.violation, self.offers_since_advance, self.scaled_to) = (f64::INFINITY, 0, None);
        self.costs.discard();
    }

    /// The first and last points of the front.
    #[inline]
    pub(super) fn ends(&self) -> Option<[Point; 2]> {
        match (self.members.ends(), self.remembered.ends()) {
            (Some([a, y]), Some([b, z])) => {
                Some([if a[0] < b[0] { a } else { b }, if y[0] < z[0] { z } else { y }])
            }
            (members, remembered) => members.or(remembered),
        }
    }

    /// Finds the spot for a point at the front's own violation, or says why it has none.
    #[inline]
    pub(super) fn locate(&self, point: Point) -> Result<Spot, Verdict> {
        // Remembered points far outnumber members, so they refuse most offers.
        let mut among_remembered = self.remembered.start();
        let mut known = false;
        if self.remembered.len() > 0 {
            among_remembered = self.remembered.seek(point[0]);
            if let Some(before) =
                self.remembered.before(among_remembered).filter(|b| b[1] <= point[1])
            {
                if before != point {
                    return Err(Verdict::Dominated);
                }
                known = true;
            }
        }
        let among_members = self.members.seek(point[0]);
        match self.members.before(among_members) {
            Some(before) if before[1] <= point[1] => {
                Err(if before == point { Verdict::Duplicate } else { Verdict::Dominated })
            }
            _ => Ok(Spot { point, among_members, among_remembered, known }),
        }
    }

    /// Counts an offer and decides whether anything dominates it. The front does not change.
    #[inline]
    pub(super) fn screen(&mut self, point: Point, violation: f64) -> Result<Admission, Verdict> {
        self.offers_since_advance = self.offers_since_advance.saturating_add(1);
        if violation == self.violation {
            self.locate(point).map(Admission::Join)
        } else if violation < self.violation {
            Ok(Admission::Restart(point, violation))
        } else {
            Err(Verdict::Dominated)
        }
    }

    /// As [`Self::screen`], and holds a contest if the offer would overflow the capacity.
    #[inline]
    pub(super) fn judge(&mut self, point: Point, violation: f64) -> Result<Admission, Verdict> {
        match self.screen(point, violation)? {
            Admission::Join(spot) if self.would_overflow(&spot) => {
                self.contest(spot).map(Admission::Swap)
            }
            admission => Ok(admission),
        }
    }

    #[inline]
    fn would_overflow(&self, spot: &Spot) -> bool {
        let beaten = |member: Option<Point>| member.is_some_and(|m| no_worse(spot.point, m));
        self.settings.capacity == Some(self.members.len())
            && !beaten(self.members.after(spot.among_members))
            && !beaten(self.members.before(spot.among_members))
    }

    /// Makes an offer a member, and reports the members that leave.
    #[inline]
    pub(super) fn admit(&mut self, admission: Admission, slot: Slot, mut leave: impl FnMut(Slot)) {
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
    pub(super) fn restart(&mut self, violation: f64, leave: impl FnMut(Slot)) {
        self.members.entries().map(|(_, slot)| slot).for_each(leave);
        self.clear();
        self.violation = violation;
    }

    #[inline]
    pub(super) fn join(&mut self, spot: Spot, slot: Slot, mut leave: impl FnMut(Slot)) {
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
    pub(super) fn remember(&mut self, point: Point, mut leave: impl FnMut(Slot)) {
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

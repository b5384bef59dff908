//! Many members too many: the front laid flat for the K-center solver.

use super::tree::Staircase;
use super::{Costs, Store};
use crate::engine::Slot;
use crate::kcenter::{choose_centers, radius_of_centers};
use crate::space::{Point, Ruler};

/// Members and remembered points in one sorted list, with the ruler for their true range.
pub(crate) struct Flattened {
    points: Vec<Point>,
    member_ranks: Vec<usize>,
    member_slots: Vec<Slot>,
    ruler: Ruler,
    keep_extremes: bool,
}

impl Flattened {
    /// The members' covering radius. There is at least one member.
    pub(crate) fn covering_radius(&self) -> f64 {
        radius_of_centers(&self.points, &self.member_ranks, self.ruler)
    }

    /// The slots of the best `k` members in order, for `0 < k < members`.
    pub(crate) fn representatives(&self, k: usize) -> impl Iterator<Item = Slot> {
        self.choose(k).into_iter().map(|member| self.member_slots[member])
    }

    fn choose(&self, k: usize) -> Vec<usize> {
        choose_centers(&self.points, &self.member_ranks, self.ruler, k, self.keep_extremes)
    }
}

impl Store {
    pub(crate) fn flatten(&self) -> Flattened {
        let mut points = Vec::with_capacity(self.members.len() + self.remembered.len());
        let mut remembered = self.remembered.points().peekable();
        let (member_ranks, member_slots) = (self.members.entries())
            .map(|(member, slot)| {
                points.extend(std::iter::from_fn(|| {
                    remembered.next_if(|point| point[0] < member[0])
                }));
                points.push(member);
                (points.len() - 1, slot)
            })
            .unzip();
        points.extend(remembered);
        let ruler = Ruler::for_front(self.settings.metric, self.settings.scaling, &points);
        Flattened {
            points,
            member_ranks,
            member_slots,
            ruler,
            keep_extremes: self.settings.keep_extremes,
        }
    }

    /// Restores the capacity and the memory limit, and reports the members that leave.
    pub(crate) fn thin(&mut self, mut leave: impl FnMut(Slot)) {
        self.costs.discard();
        if let Some(capacity) = self.settings.capacity.filter(|&most| self.members.len() > most) {
            let flat = self.flatten();
            let mut chosen = flat.choose(capacity).into_iter().peekable();
            for (member, (&rank, &slot)) in
                flat.member_ranks.iter().zip(&flat.member_slots).enumerate()
            {
                if chosen.next_if_eq(&member).is_none() {
                    let point = flat.points[rank];
                    self.members.prune(self.members.seek(point[0]), point, |_, _| {});
                    self.remembered.insert(self.remembered.seek(point[0]), point, (), |_, ()| {});
                    leave(slot);
                }
            }
        }
        self.limit_memory();
    }

    /// Moves everything to storage of the present size, with a new slot for each member.
    pub(crate) fn repack(&mut self, mut renumber: impl FnMut(Slot) -> Slot) {
        let (mut members, mut remembered) = (Staircase::new(), Staircase::new());
        members.refill(self.members.entries().map(|(point, slot)| (point, renumber(slot))));
        remembered.refill(self.remembered.entries());
        (self.members, self.remembered, self.costs) = (members, remembered, Costs::new());
    }
}

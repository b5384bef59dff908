//! Changes that may leave many members too many, and so end in one run of the solver.

use std::collections::HashMap;

use super::member::Slots;
use super::{BatchOutcome, Member, ParetoArchive, Rejected};
use crate::engine::{Slot, Verdict};
use crate::space::{Error, Evaluation};

impl<T> ParetoArchive<T> {
    /// Admits a whole generation, then thins once to the members that cover the front best.
    ///
    /// An invalid offer does not stop the rest: its error and its item are in the outcome.
    ///
    /// ```
    /// use pareto_archive::{ParetoArchive, Verdict};
    ///
    /// let mut archive = ParetoArchive::new(10)?;
    /// let outcome =
    ///     archive.insert_batch([([2.0, 2.0], 'a'), ([f64::NAN, 0.0], 'b'), ([1.0, 1.0], 'c')]);
    ///
    /// assert!(matches!(outcome.verdicts(), [Ok(Verdict::Dominated), Err(_), Ok(Verdict::Kept)]));
    /// assert_eq!(outcome.refused(), [(0, 'a'), (1, 'b')]);
    /// # Ok::<(), pareto_archive::Error>(())
    /// ```
    ///
    /// # Complexity
    /// O(B log N) for B offers. An overflow adds O(N) and one radius search, so a small batch is
    /// slower than the same offers one at a time.
    pub fn insert_batch<E: Into<Evaluation>>(
        &mut self,
        offers: impl IntoIterator<Item = (E, T)>,
    ) -> BatchOutcome<T> {
        // The caller's code runs first, so that it cannot unwind through an overfull archive.
        let offers: Vec<(Evaluation, T)> =
            offers.into_iter().map(|(e, item)| (e.into(), item)).collect();
        let mut ledger = Ledger::with_capacity(offers.len());
        for (position, (evaluation, item)) in offers.into_iter().enumerate() {
            let checked = evaluation.checked(self.store.settings.signs);
            match checked.map(|(point, violation)| self.store.judge_dominance(point, violation)) {
                Err(error) => ledger.refuse(Err(error.at(position)), item),
                Ok(Err(verdict)) => ledger.refuse(Ok(verdict), item),
                Ok(Ok(admission)) => {
                    let slot = self.slots.put(Member::new(evaluation.objectives(), item));
                    ledger.admit(slot);
                    self.store.admit(admission, slot, |slot| {
                        ledger.remove(slot, self.slots.take(slot), Verdict::Dominated);
                    });
                }
            }
        }
        self.thin(|slot, member| ledger.remove(slot, member, Verdict::Thinned));
        ledger.outcome.refused.sort_by_key(|&(position, _)| position);
        ledger.outcome
    }

    /// Changes the capacity, and returns the members that no longer fit.
    ///
    /// Growing brings no evicted item back; the room fills with later offers.
    ///
    /// # Errors
    /// [`Error::ZeroCapacity`].
    ///
    /// # Complexity
    /// O(1) if it grows. Otherwise O(N), one radius search, and O(log N) for each member that leaves.
    pub fn set_capacity(&mut self, capacity: usize) -> Result<Vec<Member<T>>, Error> {
        if capacity == 0 {
            return Err(Error::ZeroCapacity);
        }
        self.store.settings.capacity = Some(capacity);
        let mut removed = Vec::new();
        self.thin(|_, member| removed.push(member));
        Ok(removed)
    }

    /// Lifts the capacity. The remembered points still keep out what they dominate. O(1).
    pub fn set_unbounded(&mut self) {
        self.store.settings.capacity = None;
    }

    /// Joins `other` into this archive, and returns the members of both that are not kept.
    ///
    /// Remembered points are joined too, so the result holds nothing that either archive saw
    /// dominated. This archive's settings apply, and its member stays when two are equal.
    ///
    /// One archive's remembered points may dominate the other's members, so the result can have
    /// fewer members than either had. Corners made by the [`MemoryLimit`](crate::MemoryLimit)
    /// dominate more than the points they replace: lift the limit on islands that search the same
    /// stretch of the front.
    ///
    /// If neither archive keeps its extremes, every member may go. The result then has a front but
    /// no members until the next offer is kept.
    ///
    /// ```
    /// use pareto_archive::{Error, ParetoArchive};
    ///
    /// fn explore(island: u32) -> Result<ParetoArchive<u32>, Error> {
    ///     let mut archive = ParetoArchive::new(20)?;
    ///     for step in 0..1000 {
    ///         let x = f64::from(island * 1000 + step) / 4000.0;
    ///         archive.insert([x, 1.0 - x.sqrt()], island)?;
    ///     }
    ///     Ok(archive)
    /// }
    ///
    /// let threads: Vec<_> = (0..4).map(|id| std::thread::spawn(move || explore(id))).collect();
    /// let mut archive = ParetoArchive::new(20)?;
    /// for thread in threads {
    ///     archive.merge(thread.join().unwrap()?)?;
    /// }
    /// assert_eq!(archive.len() + archive.remembered_len(), 4000);
    /// assert_eq!(archive.last().unwrap().item(), &3);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::UnlikeSenses`], with `other`. Neither archive has changed.
    ///
    /// # Complexity
    /// O(N log N) over both fronts, and one radius search.
    pub fn merge(&mut self, mut other: Self) -> Result<Vec<Member<T>>, Rejected<Self>> {
        if other.senses() != self.senses() {
            return Err(Rejected::new(Error::UnlikeSenses, other));
        }
        if other.store.violation > self.store.violation {
            return Ok(other.into_iter().collect());
        }
        let mut removed = Vec::new();
        if other.store.violation < self.store.violation {
            self.store.restart(other.store.violation, |slot| removed.push(self.slots.take(slot)));
        }
        for (point, slot) in other.store.members.entries() {
            let member = other.slots.take(slot);
            match self.store.locate(point) {
                Ok(spot) => {
                    let slot = self.slots.put(member);
                    self.store.join(spot, slot, |slot| removed.push(self.slots.take(slot)));
                }
                Err(_) => removed.push(member),
            }
        }
        for point in other.store.remembered.points() {
            self.store.remember(point, |slot| removed.push(self.slots.take(slot)));
        }
        self.thin(|_, member| removed.push(member));
        Ok(removed)
    }

    fn thin(&mut self, mut leave: impl FnMut(Slot, Member<T>)) {
        self.store.thin(|slot| leave(slot, self.slots.take(slot)));
        // Memory and the eviction queue follow the highest slot, so a passing crowd must not set it.
        if self.slots.are_mostly_vacant() {
            let mut old = std::mem::replace(&mut self.slots, Slots::new());
            self.store.repack(|slot| self.slots.put(old.take(slot)));
        }
    }
}

/// Follows the offers of a batch, which may be admitted and then lose their place.
struct Ledger<T> {
    outcome: BatchOutcome<T>,
    positions: HashMap<Slot, usize>,
}

impl<T> Ledger<T> {
    fn with_capacity(offers: usize) -> Self {
        let (verdicts, refused) = (Vec::with_capacity(offers), Vec::with_capacity(offers));
        Self {
            outcome: BatchOutcome { verdicts, refused, removed: vec![] },
            positions: HashMap::new(),
        }
    }

    fn refuse(&mut self, verdict: Result<Verdict, Error>, item: T) {
        self.outcome.refused.push((self.outcome.verdicts.len(), item));
        self.outcome.verdicts.push(verdict);
    }

    fn admit(&mut self, slot: Slot) {
        self.positions.insert(slot, self.outcome.verdicts.len());
        self.outcome.verdicts.push(Ok(Verdict::Kept));
    }

    fn remove(&mut self, slot: Slot, member: Member<T>, verdict: Verdict) {
        match self.positions.remove(&slot) {
            Some(position) => {
                self.outcome.verdicts[position] = Ok(verdict);
                self.outcome.refused.push((position, member.into_item()));
            }
            None => self.outcome.removed.push(member),
        }
    }
}

//! The archive as a collection: making one, single offers, and reading the members.

use std::fmt;

use super::member::Slots;
use super::outcome::Removed;
use super::{ArchiveBuilder, Iter, Member, Outcome, ParetoArchive, Rejected};
use crate::engine::{Settings, Verdict};
use crate::space::{Error, Evaluation, Sense};
use crate::staircase::{Admission, Store};

impl<T> ParetoArchive<T> {
    /// An empty archive of at most `capacity` members that minimizes both objectives.
    ///
    /// # Errors
    /// [`Error::ZeroCapacity`].
    ///
    /// # Complexity
    /// O(1).
    pub fn new(capacity: usize) -> Result<Self, Error> {
        Self::builder().capacity(capacity).build()
    }

    /// An empty archive that minimizes both objectives and never thins. O(1).
    pub fn unbounded() -> Self {
        Self::with_settings(Settings::default())
    }

    /// Starts an archive with other senses, metric, scaling or limits. O(1).
    pub fn builder() -> ArchiveBuilder<T> {
        ArchiveBuilder::new()
    }

    pub(super) fn with_settings(settings: Settings) -> Self {
        Self { store: Store::new(settings), slots: Slots::new() }
    }

    /// Offers a solution: its objectives as `[f64; 2]`, or an [`Evaluation`] with a violation.
    ///
    /// The offer is refused if the front dominates it or a member equals it. Otherwise it replaces
    /// the members it dominates. If that leaves one too many, the one whose loss costs the least
    /// radius goes: on a tie the offer itself, or else the member of lowest rank. The [`Outcome`]
    /// holds every item that left or was refused.
    ///
    /// # Errors
    /// [`Error::NotFinite`] or [`Error::NanViolation`], with the item.
    ///
    /// # Complexity
    /// O(log N), amortized. A change of scale adds an O(K) pass.
    #[inline]
    pub fn insert(
        &mut self,
        evaluation: impl Into<Evaluation>,
        item: T,
    ) -> Result<Outcome<T>, Rejected<T>> {
        let evaluation = evaluation.into();
        match evaluation.checked(self.store.settings.signs) {
            Err(error) => Err(Rejected::new(error, item)),
            Ok((point, violation)) => Ok(match self.store.judge(point, violation) {
                Ok(admission) => self.keep(admission, Member::new(evaluation.objectives(), item)),
                Err(verdict) => Outcome { verdict, refused: Some(item), removed: Removed::new() },
            }),
        }
    }

    /// As [`insert`](Self::insert), but builds the item only if it will be kept.
    ///
    /// ```
    /// use pareto_archive::ParetoArchive;
    ///
    /// let genome = vec![0.5; 1000];
    /// let mut archive = ParetoArchive::new(100)?;
    /// archive.insert_with([1.0, 1.0], || genome.clone())?;
    /// archive.insert_with([2.0, 2.0], || unreachable!("dominated, so never cloned"))?;
    /// # Ok::<(), pareto_archive::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotFinite`] or [`Error::NanViolation`]. The item is not built.
    ///
    /// # Complexity
    /// As [`insert`](Self::insert).
    #[inline]
    pub fn insert_with(
        &mut self,
        evaluation: impl Into<Evaluation>,
        build_item: impl FnOnce() -> T,
    ) -> Result<Outcome<T>, Error> {
        let evaluation = evaluation.into();
        let (point, violation) = evaluation.checked(self.store.settings.signs)?;
        Ok(match self.store.judge(point, violation) {
            Ok(admission) => {
                self.keep(admission, Member::new(evaluation.objectives(), build_item()))
            }
            Err(verdict) => Outcome { verdict, refused: None, removed: Removed::new() },
        })
    }

    #[inline]
    fn keep(&mut self, admission: Admission, member: Member<T>) -> Outcome<T> {
        let slot = self.slots.put(member);
        let mut removed = Removed::new();
        self.store.admit(admission, slot, |slot| removed.push(self.slots.take(slot)));
        Outcome { verdict: Verdict::Kept, refused: None, removed }
    }

    /// The number of members. O(1).
    pub fn len(&self) -> usize {
        self.store.members.len()
    }

    /// Whether there are no members. O(1).
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of remembered points. O(1).
    pub fn remembered_len(&self) -> usize {
        self.store.remembered.len()
    }

    /// The most members, or `None` if the archive is unbounded. O(1).
    pub fn capacity(&self) -> Option<usize> {
        self.store.settings.capacity
    }

    /// The sense of each objective. O(1).
    pub fn senses(&self) -> [Sense; 2] {
        self.store.settings.signs.senses()
    }

    /// The members, from the best first objective to the worst. O(1) for each.
    pub fn iter(&self) -> Iter<'_, T> {
        Iter { entries: self.store.members.entries(), slots: &self.slots }
    }

    /// The member of this rank in [`iter`](Self::iter)'s order, or `None` past the end. O(log K).
    pub fn get(&self, rank: usize) -> Option<&Member<T>> {
        self.store.members.get(rank).map(|(_, slot)| self.slots.get(slot))
    }

    /// The member with the best first objective, or `None` if there are none. O(1).
    pub fn first(&self) -> Option<&Member<T>> {
        self.iter().next()
    }

    /// The member with the best second objective, or `None` if there are none. O(1).
    pub fn last(&self) -> Option<&Member<T>> {
        self.iter().next_back()
    }

    /// Drops the members and forgets every offer. The settings stay. O(K).
    pub fn clear(&mut self) {
        self.store.clear();
        self.slots.clear();
    }
}

/// The same as [`ParetoArchive::unbounded`].
impl<T> Default for ParetoArchive<T> {
    fn default() -> Self {
        Self::unbounded()
    }
}

/// Inserts the offers one at a time and drops every item that is not kept, those of invalid offers
/// too. To get errors and items back, use [`ParetoArchive::insert_batch`].
impl<T, E: Into<Evaluation>> Extend<(E, T)> for ParetoArchive<T> {
    fn extend<I: IntoIterator<Item = (E, T)>>(&mut self, offers: I) {
        for (evaluation, item) in offers {
            drop(self.insert(evaluation, item));
        }
    }
}

impl<T: fmt::Debug> fmt::Debug for ParetoArchive<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParetoArchive")
            .field("capacity", &self.capacity())
            .field("senses", &self.senses())
            .field("violation", &self.violation())
            .field("members", &self.iter())
            .field("remembered_len", &self.remembered_len())
            .finish_non_exhaustive()
    }
}

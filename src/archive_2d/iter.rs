//! Iterators over members.

use std::fmt;
use std::iter::FusedIterator;

use super::ParetoArchive;
use crate::archive::{IntoIter, Member, Slots};
use crate::engine::Slot;
use crate::staircase::Entries;

/// An iterator that borrows an archive's members, from the best first objective to the worst.
pub struct Iter<'a, T> {
    pub(super) entries: Entries<'a, Slot>,
    pub(super) slots: &'a Slots<Member<T>>,
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a Member<T>;

    fn next(&mut self) -> Option<Self::Item> {
        self.entries.next().map(|(_, slot)| self.slots.get(slot))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.entries.size_hint()
    }
}

impl<T> DoubleEndedIterator for Iter<'_, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.entries.next_back().map(|(_, slot)| self.slots.get(slot))
    }
}

impl<T> ExactSizeIterator for Iter<'_, T> {}

impl<T> FusedIterator for Iter<'_, T> {}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Self { entries: self.entries.clone(), slots: self.slots }
    }
}

impl<T: fmt::Debug> fmt::Debug for Iter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<'a, T> IntoIterator for &'a ParetoArchive<T> {
    type Item = &'a Member<T>;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T> IntoIterator for ParetoArchive<T> {
    type Item = Member<T>;
    type IntoIter = IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        IntoIter::new(self.core.into_members())
    }
}

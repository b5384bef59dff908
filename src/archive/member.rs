//! Members, and the slots that hold them apart from the front.

use crate::engine::{Slot, place};

/// A solution that is or was in an archive: its objectives and the caller's item.
///
/// `O` holds the objectives; you need not name it. With the `serde` feature a member is
/// `Serialize`, as a struct with the fields `objectives` and `item`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Member<T, O = [f64; 2]> {
    objectives: O,
    item: T,
}

impl<T> Member<T> {
    /// The objectives, exactly as they were offered. O(1).
    pub fn objectives(&self) -> [f64; 2] {
        self.objectives
    }
}

impl<T> Member<T, Box<[f64]>> {
    /// The objectives, exactly as they were offered. O(1).
    pub fn objectives(&self) -> &[f64] {
        &self.objectives
    }
}

impl<T, O> Member<T, O> {
    pub(crate) fn new(objectives: O, item: T) -> Self {
        Self { objectives, item }
    }

    /// The item. O(1).
    pub fn item(&self) -> &T {
        &self.item
    }

    /// The item of a member that you own. An archive lends its items by `items_mut`. O(1).
    pub fn item_mut(&mut self) -> &mut T {
        &mut self.item
    }

    /// Takes the item. O(1).
    pub fn into_item(self) -> T {
        self.item
    }
}

/// Members by slot. An item never moves while it is here, however large it is.
#[derive(Clone)]
pub(crate) struct Slots<M> {
    members: Vec<Option<M>>,
    vacant: Vec<Slot>,
}

const FILLED: &str = "the engine names only filled slots";

impl<M> Slots<M> {
    pub(super) fn new() -> Self {
        Self { members: Vec::new(), vacant: Vec::new() }
    }

    #[inline]
    pub(crate) fn put(&mut self, member: M) -> Slot {
        place(&mut self.members, &mut self.vacant, Some(member))
    }

    #[inline]
    pub(crate) fn get(&self, slot: Slot) -> &M {
        self.members[slot].as_ref().expect(FILLED)
    }

    pub(crate) fn get_mut(&mut self, slot: Slot) -> &mut M {
        self.members[slot].as_mut().expect(FILLED)
    }

    #[inline]
    pub(super) fn take(&mut self, slot: Slot) -> M {
        self.vacant.push(slot);
        self.members[slot].take().expect(FILLED)
    }

    /// Every slot in turn, the vacant ones too.
    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = Option<&mut M>> {
        self.members.iter_mut().map(Option::as_mut)
    }

    /// Whether there are many vacant slots, and several for each filled one.
    pub(super) fn are_mostly_vacant(&self) -> bool {
        self.vacant.len() > 1024 + self.members.len() / 4 * 3
    }

    pub(super) fn clear(&mut self) {
        self.vacant.clear();
        self.members.clear();
    }
}

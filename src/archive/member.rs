//! Members, and the slots that hold them apart from the front.

use crate::engine::{Slot, place};

/// A solution that is or was in an archive: its objectives and the caller's item.
#[derive(Clone, Debug, PartialEq)]
pub struct Member<T> {
    objectives: [f64; 2],
    item: T,
}

impl<T> Member<T> {
    pub(super) fn new(objectives: [f64; 2], item: T) -> Self {
        Self { objectives, item }
    }

    /// The objectives, exactly as they were offered. O(1).
    pub fn objectives(&self) -> [f64; 2] {
        self.objectives
    }

    /// The item. O(1).
    pub fn item(&self) -> &T {
        &self.item
    }

    /// Takes the item. O(1).
    pub fn into_item(self) -> T {
        self.item
    }
}

/// Members by slot. An item never moves while it is here, however large it is.
#[derive(Clone)]
pub(super) struct Slots<T> {
    members: Vec<Option<Member<T>>>,
    vacant: Vec<Slot>,
}

impl<T> Slots<T> {
    pub(super) fn new() -> Self {
        Self { members: Vec::new(), vacant: Vec::new() }
    }

    #[inline]
    pub(super) fn put(&mut self, member: Member<T>) -> Slot {
        place(&mut self.members, &mut self.vacant, Some(member))
    }

    #[inline]
    pub(super) fn get(&self, slot: Slot) -> &Member<T> {
        self.members[slot].as_ref().expect("the store names only filled slots")
    }

    #[inline]
    pub(super) fn take(&mut self, slot: Slot) -> Member<T> {
        self.vacant.push(slot);
        self.members[slot].take().expect("the store names only filled slots")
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

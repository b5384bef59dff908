//! A front that changes: a B+ tree of mutually non-dominated points, each with a small value.
//!
//! Leaves are linked and never empty, unless there is only one. They split when full but do not
//! merge; instead the whole tree is repacked when a split finds them less than a quarter full.

mod branch;
mod index;
mod leaf;
mod search;

use std::ops::Range;

use index::Index;
use leaf::{LEAF_CAPACITY, Leaf};
pub(crate) use search::Entries;

use crate::arena::store;
use crate::space::Point;

/// How many points [`Staircase::refill`] puts in a leaf. Fuller leaves would save memory, but the
/// next few inserts would each split one.
const REFILLED_LEAF_LEN: usize = LEAF_CAPACITY * 3 / 4;

/// The tree is repacked when it has more than this many times the leaves that its points would
/// fill. A smaller factor wastes less memory, and repacks more often.
const MOST_LEAF_EXCESS: usize = 4;

/// This many leaves are allowed on top of that, as repacking a small tree gains nothing.
const FREE_LEAVES: usize = 8;

/// The place before a point, or after the last of a leaf. Any change to the tree outdates it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    leaf: usize,
    offset: usize,
}

#[derive(Clone)]
pub(crate) struct Staircase<V> {
    leaves: Vec<Leaf<V>>,
    spare_leaves: Vec<usize>,
    index: Index,
    first_leaf: usize,
    last_leaf: usize,
    len: usize,
}

impl<V: Copy + Default> Staircase<V> {
    /// Points without values are never asked for by position, so the index need not count them.
    const IS_COUNTED: bool = size_of::<V>() > 0;

    pub(crate) fn new() -> Self {
        Self {
            leaves: vec![Leaf::new()],
            spare_leaves: Vec::new(),
            index: Index::new(),
            first_leaf: 0,
            last_leaf: 0,
            len: 0,
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Replaces the contents with a sorted front, reusing the memory.
    pub(crate) fn refill(&mut self, sorted: impl IntoIterator<Item = (Point, V)>) {
        self.leaves.clear();
        self.leaves.push(Leaf::new());
        self.spare_leaves.clear();
        self.index.clear();
        self.first_leaf = 0;
        self.last_leaf = 0;
        self.len = 0;
        let mut sorted = sorted.into_iter().peekable();
        loop {
            let leaf = &mut self.leaves[self.last_leaf];
            sorted.by_ref().take(REFILLED_LEAF_LEN).for_each(|entry| leaf.push(entry));
            let added = leaf.len();
            self.recount(self.last_leaf, added, 0);
            let Some(&([lower_bound, _], _)) = sorted.peek() else { return };
            self.split(self.last_leaf, added, lower_bound);
        }
    }

    /// Adds `point` in place of the points it dominates or equals, and returns the place before it.
    ///
    /// `at` is `self.seek(point[0])`, and nothing here dominates `point`.
    #[inline]
    pub(crate) fn insert(
        &mut self,
        at: Cursor,
        point: Point,
        value: V,
        mut removed: impl FnMut(Point, V),
    ) -> Cursor {
        let dominated = self.remove_dominated_in_later_leaves(at, point, &mut removed);
        let mut at = Cursor { leaf: at.leaf, offset: dominated.start };
        if dominated.is_empty() && self.leaves[at.leaf].len() == LEAF_CAPACITY {
            at = self.make_room(at, point[0]);
        }
        self.leaves[at.leaf].replace(at.offset, dominated.len(), (point, value));
        self.recount(at.leaf, 1, dominated.len());
        at
    }

    /// Removes the points that `point` dominates or equals. `at` is as for [`Self::insert`].
    #[inline]
    pub(crate) fn prune(&mut self, at: Cursor, point: Point, mut removed: impl FnMut(Point, V)) {
        let dominated = self.remove_dominated_in_later_leaves(at, point, &mut removed);
        if !dominated.is_empty() {
            self.remove_from_leaf(at.leaf, dominated);
        }
    }

    /// Reports all that `point` dominates or equals, and removes those in later leaves. Returns the
    /// offsets of those in the cursor's own leaf, which are left for the caller.
    #[inline]
    fn remove_dominated_in_later_leaves(
        &mut self,
        at: Cursor,
        point: Point,
        removed: &mut impl FnMut(Point, V),
    ) -> Range<usize> {
        let leaf = &self.leaves[at.leaf];
        let is_tied = at.offset > 0 && leaf.point(at.offset - 1)[0] == point[0];
        let start = if is_tied { at.offset - 1 } else { at.offset };
        let own = leaf.report_dominated(start, point, removed);
        if own.end == leaf.len() {
            while let Some(next) = self.leaves[at.leaf].next {
                let prefix = self.leaves[next].report_dominated(0, point, removed);
                if prefix.is_empty() {
                    break;
                }
                self.remove_from_leaf(next, prefix);
            }
        }
        own
    }

    /// Drops the leaf too if that empties it, unless it is the only one.
    fn remove_from_leaf(&mut self, id: usize, range: Range<usize>) {
        self.recount(id, 0, range.len());
        let leaf = &mut self.leaves[id];
        leaf.remove(range);
        let Leaf { prev, next, .. } = *leaf;
        if leaf.len() == 0 && (prev.is_some() || next.is_some()) {
            self.link(prev, next);
            self.index.remove(id);
            self.spare_leaves.push(id);
        }
    }

    #[inline]
    fn recount(&mut self, leaf: usize, added: usize, removed: usize) {
        self.len = self.len + added - removed;
        if Self::IS_COUNTED {
            self.index.recount(leaf, added, removed);
        }
    }

    /// Makes `prev` and `next` neighbors. `None` stands for an end of the list.
    fn link(&mut self, prev: Option<usize>, next: Option<usize>) {
        match prev {
            Some(prev) => self.leaves[prev].next = next,
            None => self.first_leaf = next.unwrap_or(self.first_leaf),
        }
        match next {
            Some(next) => self.leaves[next].prev = prev,
            None => self.last_leaf = prev.unwrap_or(self.last_leaf),
        }
    }

    /// Returns the place for `x` in a leaf that is not full.
    #[inline(never)]
    fn make_room(&mut self, at: Cursor, x: f64) -> Cursor {
        let most_leaves = FREE_LEAVES + MOST_LEAF_EXCESS * self.len / LEAF_CAPACITY;
        if self.spare_leaves.is_empty() && self.leaves.len() > most_leaves {
            let entries: Vec<_> = self.entries().collect();
            self.refill(entries);
        } else {
            // Sorted offers only add at one end, so leave the rest nearly full.
            let keep = match at.offset {
                0 if at.leaf == self.first_leaf => 1,
                LEAF_CAPACITY if at.leaf == self.last_leaf => LEAF_CAPACITY - 1,
                _ => LEAF_CAPACITY / 2,
            };
            self.split(at.leaf, keep, self.leaves[at.leaf].point(keep)[0]);
        }
        self.seek(x)
    }

    /// Moves all but `keep` points of a leaf to a new one, which takes every x from `lower_bound`
    /// on.
    fn split(&mut self, id: usize, keep: usize, lower_bound: f64) {
        let sibling = self.leaves[id].split_off(keep);
        let moved = if Self::IS_COUNTED { sibling.len() } else { 0 };
        let new = store(&mut self.leaves, &mut self.spare_leaves, sibling);
        self.link(Some(new), self.leaves[id].next);
        self.link(Some(id), Some(new));
        self.index.split(id, new, lower_bound, moved);
    }

    /// Panics unless the points are a sorted front, and the links and the index describe the
    /// leaves.
    pub(crate) fn assert_invariants(&self) {
        let indexed = self.index.checked_leaves();
        assert_eq!(indexed.len() + self.spare_leaves.len(), self.leaves.len(), "a leaf was lost");
        assert_eq!(self.first_leaf, indexed[0].id);
        assert_eq!(self.last_leaf, indexed[indexed.len() - 1].id);
        let mut previous = None;
        let mut total = 0;
        for (order, child) in indexed.iter().enumerate() {
            let leaf = &self.leaves[child.id];
            let next = indexed.get(order + 1);
            assert_eq!(leaf.prev, previous);
            assert_eq!(leaf.next, next.map(|next| next.id));
            assert!(leaf.len() > 0 || indexed.len() == 1, "leaf {} is empty", child.id);
            assert_eq!(child.count, if Self::IS_COUNTED { leaf.len() } else { 0 });
            leaf.assert_padded();
            let range = child.lower_bound..next.map_or(f64::INFINITY, |next| next.lower_bound);
            assert!(leaf.entries().iter().all(|([x, _], _)| range.contains(x)));
            previous = Some(child.id);
            total += leaf.len();
        }
        assert_eq!(self.len, total);
        assert!(self.points().is_sorted_by(|a, b| a[0] < b[0] && a[1] > b[1]));
    }
}

#[cfg(test)]
mod tests;

//! A tournament tree: the least of many keys, each of which may change.

use std::hint::select_unpredictable;

/// The children of a node. In a wider tree a change more often ends after one comparison, but
/// finding a node's new least key takes longer.
const FANOUT: usize = 8;

/// The keys of a [`Tournament`].
pub(crate) trait Key: Copy + Ord {
    /// No key is less.
    const LEAST: Self;
    /// Stands for an index that has no key, and is greater than any other key.
    const ABSENT: Self;
}

impl Key for u64 {
    const LEAST: Self = 0;
    const ABSENT: Self = u64::MAX;
}

impl Key for u128 {
    const LEAST: Self = 0;
    const ABSENT: Self = u128::MAX;
}

const NO_INDEX: usize = usize::MAX;

/// A tree in which each node holds the least key below it, and that key's index.
///
/// Which of equal keys wins depends on the order of the changes.
#[derive(Clone)]
pub(crate) struct Tournament<K> {
    /// Level by level, from one leaf for each index up to the root.
    nodes: Vec<(K, usize)>,
    capacity: usize,
}

/// Where one level of the tree lies among the nodes.
#[derive(Clone, Copy)]
struct Level {
    start: usize,
    len: usize,
}

impl Level {
    /// The level above, unless this is the root's.
    #[inline]
    fn parent(self) -> Option<Self> {
        (self.len > 1)
            .then(|| Self { start: self.start + self.len, len: self.len.div_ceil(FANOUT) })
    }
}

impl<K: Key> Tournament<K> {
    pub(crate) fn new() -> Self {
        Self { nodes: Vec::new(), capacity: 0 }
    }

    /// Starts over with no keys, in a bulk update that [`Self::end_bulk_update`] must end.
    /// `capacity` is a power of two, and at least 2.
    pub(crate) fn begin_rebuild(&mut self, capacity: usize) {
        self.capacity = capacity;
        let levels = std::iter::successors(Some(self.leaves()), |level| level.parent());
        let node_count = levels.map(|level| level.len).sum();
        self.nodes.clear();
        // Growing in two steps would double the allocation.
        self.nodes.reserve_exact(node_count);
        self.nodes.resize(capacity, (K::ABSENT, NO_INDEX));
        self.nodes.resize(node_count, (K::LEAST, NO_INDEX));
    }

    /// Until [`Self::end_bulk_update`], each change is O(1) and [`Self::least`] means nothing.
    pub(crate) fn begin_bulk_update(&mut self) {
        // No key beats these, so no change goes beyond its leaf.
        self.nodes[self.capacity..].fill((K::LEAST, NO_INDEX));
    }

    /// O(N).
    pub(crate) fn end_bulk_update(&mut self) {
        let mut level = self.leaves();
        while let Some(parents) = level.parent() {
            for parent in 0..parents.len {
                self.nodes[parents.start + parent] = self.least_child(level, parent);
            }
            level = parents;
        }
    }

    /// Every index is below this.
    #[inline]
    pub(super) fn capacity(&self) -> usize {
        self.capacity
    }

    #[inline]
    fn leaves(&self) -> Level {
        Level { start: 0, len: self.capacity }
    }

    /// The least of the nodes of this level that have this parent.
    #[inline]
    fn least_child(&self, level: Level, parent: usize) -> (K, usize) {
        let children = &self.nodes[level.start + parent * FANOUT..][..FANOUT.min(level.len)];
        let mut least = (K::ABSENT, NO_INDEX);
        for &child in children {
            least = select_unpredictable(child.0 < least.0, child, least);
        }
        least
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> K {
        self.nodes[index].0
    }

    /// The least key and its index. The index means nothing if the key is [`Key::ABSENT`].
    #[inline]
    pub(crate) fn least(&self) -> (K, usize) {
        self.nodes[self.nodes.len() - 1]
    }

    /// O(log N), and O(1) when the key is far from the least.
    #[inline]
    pub(crate) fn set(&mut self, index: usize, key: K) {
        self.nodes[index] = (key, index);
        let (parent_key, parent_index) = self.nodes[self.capacity + index / FANOUT];
        if (key < parent_key) | (parent_index == index) {
            self.update_ancestors(index, key);
        }
    }

    #[inline]
    pub(crate) fn remove(&mut self, index: usize) {
        self.set(index, K::ABSENT);
    }

    /// Kept out of line, so that the usual case of [`Self::set`] stays small.
    #[inline(never)]
    fn update_ancestors(&mut self, index: usize, key: K) {
        let mut level = self.leaves();
        let mut parent = index / FANOUT;
        while let Some(parents) = level.parent() {
            let (parent_key, parent_index) = self.nodes[parents.start + parent];
            self.nodes[parents.start + parent] = if key < parent_key {
                (key, index)
            } else if parent_index == index {
                self.least_child(level, parent)
            } else {
                return;
            };
            level = parents;
            parent /= FANOUT;
        }
    }

    /// Checks that each node holds the least key of the leaves below it, and an index that has it.
    pub(crate) fn assert_invariants(&self) {
        let mut level = self.leaves();
        let mut leaves_per_node = 1;
        while let Some(parents) = level.parent() {
            level = parents;
            leaves_per_node *= FANOUT;
            for node in 0..level.len {
                let below = node * leaves_per_node..self.capacity.min((node + 1) * leaves_per_node);
                let (key, index) = self.nodes[level.start + node];
                assert!(below.clone().map(|index| self.get(index)).min() == Some(key));
                assert!(key == K::ABSENT || (below.contains(&index) && self.get(index) == key));
            }
        }
    }
}

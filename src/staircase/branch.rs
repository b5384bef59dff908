//! A branch of the staircase: a short sorted run of children, stored inline.

/// The most children of a branch. At 256, one branch spans about 10,000 points, so most trees have
/// a single level above the leaves. More would make each split of a leaf move more children. Unit
/// tests use a tiny value, so that small inputs build deep trees.
pub(super) const FANOUT: usize = if cfg!(test) { 4 } else { 256 };

/// A node's parent, and the node's offset among that branch's children.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Link {
    pub branch: usize,
    pub offset: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Child {
    /// The child takes the first objectives from here up to the next child's lower bound. That of a
    /// branch's first child is never read.
    pub lower_bound: f64,
    pub id: usize,
    /// The number of points below it.
    pub count: usize,
}

/// A branch splits as soon as it is full. Its children are stored by field, for the search.
#[derive(Clone)]
pub(super) struct Branch {
    /// Infinite from `len` on, so that the search need not look at the length.
    pub lower_bounds: [f64; FANOUT],
    pub ids: [usize; FANOUT],
    pub counts: [usize; FANOUT],
    pub len: usize,
    pub has_branches: bool,
    pub parent: Option<Link>,
}

impl Branch {
    pub(super) fn new(has_branches: bool) -> Self {
        Self {
            lower_bounds: [f64::INFINITY; FANOUT],
            ids: [0; FANOUT],
            counts: [0; FANOUT],
            len: 0,
            has_branches,
            parent: None,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.counts[..self.len].iter().sum()
    }

    pub(super) fn insert(&mut self, offset: usize, child: Child) {
        self.shift_tail(offset, offset + 1);
        self.lower_bounds[offset] = child.lower_bound;
        self.ids[offset] = child.id;
        self.counts[offset] = child.count;
    }

    pub(super) fn remove(&mut self, offset: usize) {
        self.shift_tail(offset + 1, offset);
    }

    pub(super) fn split_off(&mut self, keep: usize) -> Self {
        let mut sibling = self.clone();
        sibling.shift_tail(keep, 0);
        self.shift_tail(self.len, keep);
        sibling
    }

    /// Moves the children from `from` on so that they start at `to`.
    fn shift_tail(&mut self, from: usize, to: usize) {
        let old_len = self.len;
        self.lower_bounds.copy_within(from..old_len, to);
        self.ids.copy_within(from..old_len, to);
        self.counts.copy_within(from..old_len, to);
        self.len = old_len - from + to;
        if to < from {
            self.lower_bounds[self.len..old_len].fill(f64::INFINITY);
        }
    }
}

//! The tree above the leaves: it finds a leaf by first objective or by position.

use super::branch::{Branch, Child, FANOUT, Link};
use crate::arena::store;
use crate::search::{bisect, last_at_most};

#[derive(Clone)]
pub(super) struct Index {
    branches: Vec<Branch>,
    spare_branches: Vec<usize>,
    /// By leaf.
    leaf_links: Vec<Link>,
    root: usize,
}

impl Index {
    /// An index of one empty leaf, leaf 0.
    pub(super) fn new() -> Self {
        let mut index =
            Self { branches: vec![], spare_branches: vec![], leaf_links: vec![], root: 0 };
        index.clear();
        index
    }

    pub(super) fn clear(&mut self) {
        self.branches.clear();
        self.spare_branches.clear();
        self.leaf_links.clear();
        self.add_root(false, 0, 0);
    }

    /// The leaf that takes the first objective `x`.
    #[inline]
    pub(super) fn leaf_for(&self, x: f64) -> usize {
        self.descend(|branch| {
            last_at_most(&branch.lower_bounds, branch.len, |&lower_bound| lower_bound, x)
        })
    }

    /// The leaf that holds the point of this position, and the point's offset in it.
    pub(super) fn leaf_at(&self, mut position: usize) -> (usize, usize) {
        let leaf = self.descend(|branch| {
            let mut offset = 0;
            while position >= branch.counts[offset] {
                position -= branch.counts[offset];
                offset += 1;
            }
            offset
        });
        (leaf, position)
    }

    /// The number of points in the leaves before this one.
    pub(super) fn count_before(&self, leaf: usize) -> usize {
        let mut count = 0;
        let mut link = Some(self.leaf_links[leaf]);
        while let Some(Link { branch, offset }) = link {
            let branch = &self.branches[branch];
            count += branch.counts[..offset].iter().sum::<usize>();
            link = branch.parent;
        }
        count
    }

    /// The last leaf for which `holds`, or else the first. `holds` is true and then false.
    #[inline(never)]
    pub(super) fn last_leaf_where(&self, holds: impl Fn(usize) -> bool) -> usize {
        self.descend(|branch| {
            let first_leaf = |offset: usize| {
                let child = branch.ids[offset];
                if branch.has_branches { self.descend_from(child, |_| 0) } else { child }
            };
            bisect(1..branch.len, |offset| holds(first_leaf(offset))) - 1
        })
    }

    #[inline]
    fn descend(&self, choose_child: impl FnMut(&Branch) -> usize) -> usize {
        self.descend_from(self.root, choose_child)
    }

    #[inline]
    fn descend_from(&self, mut id: usize, mut choose_child: impl FnMut(&Branch) -> usize) -> usize {
        loop {
            let branch = &self.branches[id];
            id = branch.ids[choose_child(branch)];
            if !branch.has_branches {
                return id;
            }
        }
    }

    /// Updates the counts above a leaf that has gained and lost points.
    #[inline]
    pub(super) fn recount(&mut self, leaf: usize, added: usize, removed: usize) {
        let mut link = Some(self.leaf_links[leaf]);
        while let Some(Link { branch, offset }) = link {
            let branch = &mut self.branches[branch];
            branch.counts[offset] = branch.counts[offset] + added - removed;
            link = branch.parent;
        }
    }

    /// Records that `moved` points of `leaf`, those from `lower_bound` on, are now in the leaf
    /// `new`.
    pub(super) fn split(&mut self, leaf: usize, new: usize, lower_bound: f64, moved: usize) {
        self.split_child(self.leaf_links[leaf], Child { lower_bound, id: new, count: moved });
    }

    fn split_child(&mut self, Link { branch: id, offset }: Link, sibling: Child) {
        self.branches[id].counts[offset] -= sibling.count;
        self.attach(Link { branch: id, offset: offset + 1 }, sibling);
        if self.branches[id].len < FANOUT {
            return;
        }
        let parent = match self.branches[id].parent {
            Some(parent) => parent,
            None => self.add_root(true, id, self.branches[id].count()),
        };
        let half = self.branches[id].split_off(FANOUT / 2);
        let lower_bound = half.lower_bounds[0];
        let count = half.count();
        let new = store(&mut self.branches, &mut self.spare_branches, half);
        self.relink(new, 0);
        self.split_child(parent, Child { lower_bound, id: new, count });
    }

    /// Makes a new root with one child, and returns that child's link.
    fn add_root(&mut self, has_branches: bool, id: usize, count: usize) -> Link {
        self.root = store(&mut self.branches, &mut self.spare_branches, Branch::new(has_branches));
        let link = Link { branch: self.root, offset: 0 };
        self.attach(link, Child { lower_bound: f64::NEG_INFINITY, id, count });
        link
    }

    fn attach(&mut self, at: Link, child: Child) {
        let branch = &mut self.branches[at.branch];
        branch.insert(at.offset, child);
        if !branch.has_branches && child.id == self.leaf_links.len() {
            self.leaf_links.push(at);
        }
        self.relink(at.branch, at.offset);
    }

    /// Drops an empty leaf that is not the only one. A neighbor takes over its range.
    pub(super) fn remove(&mut self, leaf: usize) {
        let mut link = self.leaf_links[leaf];
        loop {
            let branch = &mut self.branches[link.branch];
            branch.remove(link.offset);
            match branch.parent {
                Some(parent) if branch.len == 0 => {
                    self.spare_branches.push(link.branch);
                    link = parent;
                }
                _ => return self.relink(link.branch, link.offset),
            }
        }
    }

    /// Tells the children of a branch, from an offset on, their new offsets.
    fn relink(&mut self, branch: usize, from: usize) {
        for offset in from..self.branches[branch].len {
            let child = self.branches[branch].ids[offset];
            let link = Link { branch, offset };
            if self.branches[branch].has_branches {
                self.branches[child].parent = Some(link);
            } else {
                self.leaf_links[child] = link;
            }
        }
    }

    /// Checks the branches, and returns what they say of each leaf, in order.
    pub(super) fn checked_leaves(&self) -> Vec<Child> {
        assert_eq!(self.branches[self.root].parent, None);
        let mut leaves = Vec::new();
        let used = self.check_branch(self.root, f64::NEG_INFINITY, &mut leaves);
        assert_eq!(used + self.spare_branches.len(), self.branches.len(), "a branch was lost");
        leaves
    }

    /// Checks a subtree, appends its leaves, and returns its number of branches.
    fn check_branch(&self, id: usize, lower_bound: f64, leaves: &mut Vec<Child>) -> usize {
        let branch = &self.branches[id];
        assert!((1..FANOUT).contains(&branch.len), "branch {id} is empty or full");
        assert!(branch.lower_bounds[branch.len..].iter().all(|&unused| unused == f64::INFINITY));
        let mut branch_count = 1;
        for offset in 0..branch.len {
            let child = Child {
                lower_bound: if offset == 0 { lower_bound } else { branch.lower_bounds[offset] },
                id: branch.ids[offset],
                count: branch.counts[offset],
            };
            let link = Link { branch: id, offset };
            if branch.has_branches {
                assert_eq!(self.branches[child.id].parent, Some(link));
                assert_eq!(self.branches[child.id].count(), child.count);
                branch_count += self.check_branch(child.id, child.lower_bound, leaves);
            } else {
                assert_eq!(self.leaf_links[child.id], link);
                leaves.push(child);
            }
        }
        branch_count
    }
}

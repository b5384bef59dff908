//! The branches of the staircase: they find a leaf by first objective or by rank.

use super::place;
use crate::search::bisect;

/// The most children of a branch. One branch spans the default memory of a capacity of 100.
const FANOUT: usize = if cfg!(test) { 4 } else { 256 };

/// Where a node hangs in the tree.
#[derive(Clone, Copy)]
struct Link {
    branch: usize,
    slot: usize,
}

#[derive(Clone, Copy)]
struct Child {
    id: usize,
    /// The number of points below it.
    count: usize,
}

#[derive(Clone, Default)]
struct Branch {
    /// Each child takes the first objectives from its fence up to the next. The first is not read.
    fences: Vec<f64>,
    children: Vec<Child>,
    /// Whether the children are branches, not leaves.
    upper: bool,
    parent: Option<Link>,
}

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
        let branches = vec![Branch::default()];
        let mut index = Self { branches, spare_branches: vec![], leaf_links: vec![], root: 0 };
        index.clear();
        index
    }

    pub(super) fn clear(&mut self) {
        self.branches.truncate(1);
        self.spare_branches.clear();
        self.leaf_links.clear();
        self.root = 0;
        let root = &mut self.branches[0];
        (root.upper, root.parent) = (false, None);
        root.fences.clear();
        root.children.clear();
        self.attach(Link { branch: 0, slot: 0 }, f64::NEG_INFINITY, Child { id: 0, count: 0 });
    }

    /// The leaf that takes the first objective `x`.
    #[inline]
    pub(super) fn leaf_for(&self, x: f64) -> usize {
        self.descend(|branch| branch.fences[1..].partition_point(|&fence| fence <= x))
    }

    /// The leaf that holds the point of this rank, and the point's offset in it.
    pub(super) fn leaf_at(&self, mut rank: usize) -> (usize, usize) {
        let leaf = self.descend(|branch| {
            let mut slot = 0;
            while rank >= branch.children[slot].count {
                rank -= branch.children[slot].count;
                slot += 1;
            }
            slot
        });
        (leaf, rank)
    }

    /// The number of points in the leaves before this one.
    pub(super) fn count_before(&self, leaf: usize) -> usize {
        let path = std::iter::successors(Some(self.leaf_links[leaf]), |link| {
            self.branches[link.branch].parent
        });
        let earlier = path.flat_map(|link| &self.branches[link.branch].children[..link.slot]);
        earlier.map(|child| child.count).sum()
    }

    /// The last leaf for which `holds`, or else the first. `holds` is true and then false.
    pub(super) fn last_leaf_where(&self, holds: impl Fn(usize) -> bool) -> usize {
        self.descend(|branch| {
            let first_leaf = |slot: usize| match branch.children[slot].id {
                child if branch.upper => self.descend_from(child, |_| 0),
                leaf => leaf,
            };
            bisect(1..branch.children.len(), |slot| holds(first_leaf(slot))) - 1
        })
    }

    #[inline]
    fn descend(&self, choose_slot: impl FnMut(&Branch) -> usize) -> usize {
        self.descend_from(self.root, choose_slot)
    }

    #[inline]
    fn descend_from(&self, mut id: usize, mut choose_slot: impl FnMut(&Branch) -> usize) -> usize {
        loop {
            let branch = &self.branches[id];
            id = branch.children[choose_slot(branch)].id;
            if !branch.upper {
                return id;
            }
        }
    }

    #[inline]
    pub(super) fn recount(&mut self, leaf: usize, added: usize, removed: usize) {
        let mut link = Some(self.leaf_links[leaf]);
        while let Some(Link { branch, slot }) = link {
            let branch = &mut self.branches[branch];
            let child = &mut branch.children[slot];
            child.count = child.count + added - removed;
            link = branch.parent;
        }
    }

    /// Records that `moved` points of `leaf`, those from `fence` on, are now in the leaf `new`.
    pub(super) fn split(&mut self, leaf: usize, new: usize, fence: f64, moved: usize) {
        self.split_child(self.leaf_links[leaf], fence, Child { id: new, count: moved });
    }

    fn split_child(&mut self, Link { branch: id, slot }: Link, fence: f64, sibling: Child) {
        self.branches[id].children[slot].count -= sibling.count;
        self.attach(Link { branch: id, slot: slot + 1 }, fence, sibling);
        if self.branches[id].children.len() <= FANOUT {
            return;
        }
        let parent = self.branches[id].parent.unwrap_or_else(|| self.grow());
        let full = &mut self.branches[id];
        let half = Branch {
            fences: full.fences.split_off(FANOUT / 2),
            children: full.children.split_off(FANOUT / 2),
            ..*full
        };
        let (fence, count) = (half.fences[0], half.count());
        let new = place(&mut self.branches, &mut self.spare_branches, half);
        self.relink(new, 0);
        self.split_child(parent, fence, Child { id: new, count });
    }

    /// Puts a new root above the old one, and returns the old one's link.
    fn grow(&mut self) -> Link {
        let old = Child { id: self.root, count: self.branches[self.root].count() };
        let root = Branch { upper: true, ..Branch::default() };
        self.root = place(&mut self.branches, &mut self.spare_branches, root);
        let link = Link { branch: self.root, slot: 0 };
        self.attach(link, f64::NEG_INFINITY, old);
        link
    }

    fn attach(&mut self, at: Link, fence: f64, child: Child) {
        let branch = &mut self.branches[at.branch];
        branch.fences.insert(at.slot, fence);
        branch.children.insert(at.slot, child);
        if !branch.upper && child.id == self.leaf_links.len() {
            self.leaf_links.push(at);
        }
        self.relink(at.branch, at.slot);
    }

    /// Drops an empty leaf that is not the only one. A neighbor takes over its range.
    pub(super) fn remove(&mut self, leaf: usize) {
        let mut link = self.leaf_links[leaf];
        loop {
            let branch = &mut self.branches[link.branch];
            branch.fences.remove(link.slot);
            branch.children.remove(link.slot);
            match branch.parent {
                Some(parent) if branch.children.is_empty() => {
                    self.spare_branches.push(link.branch);
                    link = parent;
                }
                _ => return self.relink(link.branch, link.slot),
            }
        }
    }

    /// Tells the children of a branch, from a slot on, where they now hang.
    fn relink(&mut self, branch: usize, from: usize) {
        for slot in from..self.branches[branch].children.len() {
            let (child, link) = (self.branches[branch].children[slot].id, Link { branch, slot });
            if self.branches[branch].upper {
                self.branches[child].parent = Some(link);
            } else {
                self.leaf_links[child] = link;
            }
        }
    }
}

impl Branch {
    fn count(&self) -> usize {
        self.children.iter().map(|child| child.count).sum()
    }
}

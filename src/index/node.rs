//! A node of a tree of bounding boxes.

use smallvec::SmallVec;

use super::rows::Rows;
use super::simd::CornerColumns;

/// The greatest fanout that a tree may have.
pub(super) const MAX_FANOUT: usize = 32;

/// Where an entry is stored. Narrow integers keep the tree small.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Location {
    node: u32,
    row: u32,
}

impl Location {
    pub(super) fn new(node: usize, row: usize) -> Self {
        Self { node: narrow(node), row: narrow(row) }
    }

    #[inline]
    pub(super) fn node(self) -> usize {
        self.node as usize
    }

    #[inline]
    pub(super) fn row(self) -> usize {
        self.row as usize
    }
}

fn narrow(index: usize) -> u32 {
    u32::try_from(index).expect("a tree holds fewer than 2³² rows")
}

/// The columns of a tree's nodes.
///
/// A leaf's row has `width` values, of which the first `objectives` are a point. A branch's row has
/// the least of each value below one child, then the greatest of each, and then the same two
/// corners for the [keys](super::key_map::KeyMap) of the points.
#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub width: usize,
    pub objectives: usize,
}

impl Columns {
    pub(super) fn branch_width(self) -> usize {
        2 * self.width + 2 * self.objectives
    }

    /// A branch's columns for the box of the keys.
    pub(super) fn keys(self) -> CornerColumns {
        CornerColumns { low: 2 * self.width, high: 2 * self.width + self.objectives }
    }
}

#[derive(Clone)]
pub(super) struct Node {
    pub rows: Rows,
    /// For each row, its id in a leaf, or its child node in a branch.
    entries: SmallVec<[u32; MAX_FANOUT]>,
    /// What to add to a column to find its greatest value. It is 0 in a leaf.
    high_offset: usize,
    pub parent: Option<Location>,
}

impl Node {
    pub(super) fn leaf(columns: Columns, capacity: usize) -> Self {
        Self::new(Rows::with_capacity(columns.width, capacity), 0)
    }

    pub(super) fn branch(columns: Columns, capacity: usize) -> Self {
        Self::new(Rows::with_capacity(columns.branch_width(), capacity), columns.width)
    }

    fn new(rows: Rows, high_offset: usize) -> Self {
        Self { rows, entries: SmallVec::new(), high_offset, parent: None }
    }

    /// An empty node of the same kind.
    pub(super) fn sibling(&self, capacity: usize) -> Self {
        Self::new(Rows::with_capacity(self.rows.width(), capacity), self.high_offset)
    }

    #[inline]
    pub(super) fn is_leaf(&self) -> bool {
        self.high_offset == 0
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub(super) fn entry(&self, row: usize) -> usize {
        self.entries[row] as usize
    }

    pub(super) fn set_entry(&mut self, row: usize, entry: usize) {
        self.entries[row] = narrow(entry);
    }

    /// The column that bounds a leaf's `column` from above. From below, the column itself does.
    #[inline]
    pub(super) fn high_column(&self, column: usize) -> usize {
        column + self.high_offset
    }

    /// The columns of the boxes that hold what leaves store in `corners`.
    #[inline]
    pub(super) fn corners(&self, corners: CornerColumns) -> CornerColumns {
        CornerColumns { low: corners.low, high: self.high_column(corners.high) }
    }

    /// The least and the greatest value of a leaf's column in or below this node.
    pub(super) fn bounds(&self, column: usize) -> [f64; 2] {
        [self.rows.least(column), self.rows.greatest(self.high_column(column))]
    }

    #[inline]
    pub(super) fn push(&mut self, entry: usize, values: impl IntoIterator<Item = f64>) {
        self.entries.push(narrow(entry));
        self.rows.push(values);
    }

    pub(super) fn swap_remove(&mut self, row: usize) {
        self.entries.swap_remove(row);
        self.rows.swap_remove(row);
    }
}

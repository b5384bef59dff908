//! Building a whole tree at once, by halving the rows along their widest objective again and again.

use super::key_map::{extent, widest_axis};
use super::node::Node;
use super::tree::Tree;

/// A tree is packed again after this many inserts for each row that it had. Packing more often
/// would cost time, and less often would let the boxes overlap.
const INSERTS_PER_ROW: usize = 3;

/// A larger tree is not packed again, as that one insert would take most of a second.
const MOST_ROWS_TO_REPACK: usize = 1 << 20;

/// The rows that are sampled to find the widest objective.
const AXIS_SAMPLE: usize = 16;

/// Rows on their way into a tree.
struct Source<'a> {
    ids: &'a [usize],
    values: &'a [f64],
    width: usize,
}

impl Source<'_> {
    fn row(&self, index: usize) -> &[f64] {
        &self.values[index * self.width..][..self.width]
    }
}

/// An index into a [`Source`], with the value that it is being ordered by.
type Keyed = (f64, usize);

impl Tree {
    /// Restores the tree's quality after many changes. O(N log N).
    #[cold]
    pub(super) fn repack(&mut self) {
        if self.len > MOST_ROWS_TO_REPACK {
            return self.refit_key_map();
        }
        let mut ids = Vec::with_capacity(self.len);
        let mut values = Vec::with_capacity(self.len * self.columns.width);
        for leaf in self.nodes.drain(..).filter(Node::is_leaf) {
            for row in 0..leaf.len() {
                ids.push(leaf.entry(row));
                values.extend(leaf.rows.row(row));
            }
        }
        self.pack(&ids, &values);
    }

    /// Adapts the keys to the present rows, and leaves every row where it is. O(N).
    fn refit_key_map(&mut self) {
        let leaves = self.nodes.iter().filter(|node| node.is_leaf() && node.len() > 0);
        let leaves: Vec<&Node> = leaves.collect();
        let first_row = |leaf: usize, axis| leaves[leaf].rows.value(0, axis);
        self.key_map.fit(leaves.len(), self.columns.objectives, first_row);
        for index in 0..self.nodes.len() {
            self.measure_box(index);
        }
        self.inserts_until_packing = self.len;
    }

    /// Replaces the contents with these rows. O(N log N).
    pub(super) fn pack(&mut self, ids: &[usize], values: &[f64]) {
        let source = Source { ids, values, width: self.columns.width };
        self.nodes.clear();
        self.spare_nodes.clear();
        self.len = ids.len();
        self.key_map.fit(self.len, self.columns.objectives, |index, axis| source.row(index)[axis]);

        let mut rows_per_entry = 1;
        self.inserts_until_packing = usize::MAX;
        if self.len >= self.sizes.single_leaf {
            rows_per_entry = self.packed_size().pow((self.len - 1).ilog(self.packed_size()));
            self.inserts_until_packing = INSERTS_PER_ROW * self.len;
        }
        let mut order: Vec<Keyed> = (0..self.len).map(|index| (0.0, index)).collect();
        self.root = self.pack_node(&mut order, rows_per_entry, &source);
    }

    /// How full packing leaves a node. The room keeps the next inserts from all splitting one.
    fn packed_size(&self) -> usize {
        self.sizes.fanout * 3 / 4
    }

    /// Makes a node of the rows in `order`, with at most `rows_per_entry` below each of its
    /// entries.
    fn pack_node(&mut self, order: &mut [Keyed], rows_per_entry: usize, source: &Source) -> usize {
        let index = self.nodes.len();
        if rows_per_entry == 1 {
            self.nodes.push(Node::leaf(self.columns, order.len()));
            for &(_, row) in &*order {
                self.push(index, source.ids[row], source.row(row).iter().copied());
            }
            return index;
        }
        self.nodes.push(Node::branch(self.columns, self.sizes.fanout));
        let mut pending = vec![(order.len().div_ceil(rows_per_entry), order)];
        while let Some((children, order)) = pending.pop() {
            if children == 1 {
                let child = self.pack_node(order, rows_per_entry / self.packed_size(), source);
                self.attach(index, child);
            } else {
                let left_children = children / 2;
                let cut = order.len() * left_children / children;
                self.partition(order, cut, source);
                let (left, right) = order.split_at_mut(cut);
                pending.push((children - left_children, right));
                pending.push((left_children, left));
            }
        }
        index
    }

    /// Moves the `cut` rows that are least in the widest objective to the start of `order`.
    fn partition(&self, order: &mut [Keyed], cut: usize, source: &Source) {
        let step = order.len().div_ceil(AXIS_SAMPLE);
        let axis = widest_axis(self.columns.objectives, |axis| {
            let sample = order.iter().step_by(step).map(|&(_, row)| source.row(row)[axis]);
            extent(sample).map(|value| self.key_map.key(axis, value))
        });
        for (value, row) in &mut *order {
            *value = source.row(*row)[axis];
        }
        order.select_nth_unstable_by(cut, |a, b| a.0.total_cmp(&b.0));
    }
}

//! The members, in the archive's order.

use std::sync::OnceLock;

use crate::engine::Slot;
use crate::index::PointId;
use crate::space::SortedColumns;

/// A member's *rank* is its index here, as in the public API. It is no non-dominated rank.
///
/// A newcomer takes the rank of the member that it replaces,
/// and the last member takes the rank of any other that leaves.
#[derive(Clone)]
pub(super) struct Members {
    width: usize,
    entries: Vec<(PointId, Slot)>,
    rows: Vec<f64>,
    /// A cache for the scale of queries, which a swarm makes once for each particle.
    sorted_columns: OnceLock<SortedColumns>,
}

impl Members {
    pub(super) fn new(width: usize) -> Self {
        Self { width, entries: Vec::new(), rows: Vec::new(), sorted_columns: OnceLock::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The number of objectives.
    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn id(&self, rank: usize) -> PointId {
        self.entries[rank].0
    }

    pub(super) fn set_id(&mut self, rank: usize, id: PointId) {
        self.entries[rank].0 = id;
    }

    pub(super) fn slot(&self, rank: usize) -> Slot {
        self.entries[rank].1
    }

    pub(super) fn point(&self, rank: usize) -> &[f64] {
        &self.rows[rank * self.width..][..self.width]
    }

    /// The points, one after another.
    pub(super) fn rows(&self) -> &[f64] {
        &self.rows
    }

    pub(super) fn sorted_columns(&self) -> &SortedColumns {
        self.sorted_columns.get_or_init(|| SortedColumns::of(&self.rows, self.width))
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (PointId, Slot, &[f64])> + Clone {
        let points = self.rows.chunks(self.width);
        self.entries.iter().zip(points).map(|(&(id, slot), point)| (id, slot, point))
    }

    /// Replaces a member, or adds one after the last.
    pub(super) fn set(&mut self, rank: usize, id: PointId, slot: Slot, point: &[f64]) {
        self.sorted_columns.take();
        if rank == self.len() {
            self.entries.push((id, slot));
            self.rows.extend_from_slice(point);
        } else {
            self.entries[rank] = (id, slot);
            self.rows[rank * self.width..][..self.width].copy_from_slice(point);
        }
    }

    pub(super) fn swap_remove(&mut self, rank: usize) {
        self.sorted_columns.take();
        self.entries.swap_remove(rank);
        let last_row = self.len() * self.width;
        self.rows.copy_within(last_row.., rank * self.width);
        self.rows.truncate(last_row);
    }

    /// Removes and returns the members from this rank on.
    pub(super) fn split_off(&mut self, rank: usize) -> Self {
        self.sorted_columns.take();
        let entries = self.entries.split_off(rank);
        Self { entries, rows: self.rows.split_off(rank * self.width), ..Self::new(self.width) }
    }

    /// Gives each member a new slot, and frees the unused memory.
    pub(super) fn compact_slots(&mut self, mut renumber: impl FnMut(Slot) -> Slot) {
        for (_, slot) in &mut self.entries {
            *slot = renumber(*slot);
        }
        self.entries.shrink_to_fit();
        self.rows.shrink_to_fit();
    }
}

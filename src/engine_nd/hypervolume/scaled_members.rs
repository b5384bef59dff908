//! The members' scaled points, in the two layouts that measuring needs.

use crate::engine_nd::flat_rows;
use crate::index::{DistanceIndex, Probe, RegionColumns};
use crate::space::Coordinates;

/// By position.
#[derive(Clone)]
pub(super) struct ScaledMembers {
    /// Each point, and then its [reach](super::measure::VolumeMeasure::reach).
    index: DistanceIndex,
    /// The points again, one after another. An offer reads dozens of them, and the index would have
    /// to gather each from its columns.
    rows: Vec<f64>,
    width: usize,
}

/// A point, and a reach that holds nothing.
fn index_row(point: &[f64]) -> Coordinates {
    point.iter().copied().chain([f64::NEG_INFINITY]).collect()
}

impl ScaledMembers {
    pub(super) fn new(rows: Vec<f64>, width: usize) -> Self {
        let index_rows: Vec<f64> = rows.chunks(width).flat_map(index_row).collect();
        Self { index: DistanceIndex::new(&index_rows, width + 1, width), rows, width }
    }

    pub(super) fn len(&self) -> usize {
        self.index.len()
    }

    pub(super) fn index(&self) -> &DistanceIndex {
        &self.index
    }

    #[inline]
    pub(super) fn point(&self, position: usize) -> &[f64] {
        &self.rows[position * self.width..][..self.width]
    }

    /// Replaces a member, or adds one after the last. It has no reach yet.
    pub(super) fn set(&mut self, position: usize, point: &[f64]) {
        self.index.set_row(position, &index_row(point));
        flat_rows::set(&mut self.rows, position, point);
    }

    pub(super) fn set_reach(&mut self, position: usize, reach: f64) {
        self.index.set_values(position, self.width, [reach]);
    }

    /// The positions of the members that have the probe's target within their reach.
    #[inline]
    pub(super) fn reaching(&self, probe: &Probe<'_>) -> impl Iterator<Item = usize> + use<> {
        let region = RegionColumns { low: 0, high: 0, reach: self.width };
        let mut found = Vec::new();
        self.index.list_reaching(probe, region, f64::NEG_INFINITY, &mut found);
        found.into_iter().map(|(position, _)| position)
    }

    /// Removes a member. The last takes its position.
    pub(super) fn swap_remove(&mut self, position: usize) {
        self.index.swap_remove(position);
        flat_rows::swap_remove(&mut self.rows, self.width, position);
    }

    pub(super) fn assert_invariants(&self) {
        self.index.assert_invariants();
        assert_eq!(self.rows.len(), self.len() * self.width);
        for position in 0..self.len() {
            assert_eq!(&self.index.point(position)[..], self.point(position));
        }
    }
}

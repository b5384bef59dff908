//! Searches over the cells: for the nearest centers, and for the cells that a new center affects.
//!
//! Each cell is one row of a [`DistanceIndex`]. Only this file knows which column holds what.

use smallvec::SmallVec;

use super::cell::{Cell, Summary};
use crate::index::{DistanceIndex, Neighbor, Probe, RegionColumns, Rows};
use crate::space::Coordinates;

/// The points that follow the center in a row, numbered by their order.
#[derive(Clone, Copy)]
enum Part {
    /// The cell's point that has the greatest removal cost.
    Costliest = 1,
    /// The corners of a box around the cell's points.
    Low,
    High,
}

impl Part {
    /// The points in a row, with the center.
    const COUNT: usize = 4;
}

/// The values of the cell's [`Summary`] that follow those points.
#[derive(Clone, Copy)]
pub(super) enum CellLimit {
    /// It is measured from the costliest point.
    Cost,
    /// These two are measured from the box.
    Radius,
    Reach,
}

impl CellLimit {
    /// In the order of their columns.
    const ALL: [Self; 3] = [Self::Cost, Self::Radius, Self::Reach];

    #[inline]
    fn of(self, summary: &Summary) -> f64 {
        match self {
            Self::Cost => summary.cost,
            Self::Radius => summary.radius,
            Self::Reach => summary.reach,
        }
    }
}

/// The row of a cell without points.
fn empty_row(center: &[f64]) -> impl Iterator<Item = f64> {
    let points = std::iter::repeat_n(center, Part::COUNT).flatten().copied();
    points.chain(CellLimit::ALL.map(|_| 0.0))
}

/// By position. All points are scaled.
#[derive(Clone)]
pub(super) struct CellIndex {
    index: DistanceIndex,
    width: usize,
}

impl CellIndex {
    /// Cells without points.
    pub(super) fn new(width: usize, centers: impl Iterator<Item = Coordinates>) -> Self {
        let mut rows = Vec::new();
        centers.for_each(|center| rows.extend(empty_row(&center)));
        let row_width = Part::COUNT * width + CellLimit::ALL.len();
        Self { index: DistanceIndex::new(&rows, row_width, width), width }
    }

    #[inline]
    fn first_column(&self, part: Part) -> usize {
        part as usize * self.width
    }

    #[inline]
    fn column(&self, limit: CellLimit) -> usize {
        Part::COUNT * self.width + limit as usize
    }

    #[inline]
    fn region(&self, limit: CellLimit) -> RegionColumns {
        let (low, high) = match limit {
            CellLimit::Cost => (Part::Costliest, Part::Costliest),
            CellLimit::Radius | CellLimit::Reach => (Part::Low, Part::High),
        };
        RegionColumns {
            low: self.first_column(low),
            high: self.first_column(high),
            reach: self.column(limit),
        }
    }

    #[inline]
    pub(super) fn center(&self, position: usize) -> Coordinates {
        self.index.point(position)
    }

    /// Replaces a cell with one that has no points, or adds that after the last.
    pub(super) fn set_empty(&mut self, position: usize, center: &[f64]) {
        let row: SmallVec<[f64; 64]> = empty_row(center).collect();
        self.index.set_row(position, &row);
    }

    /// Removes a cell. The last takes its position.
    pub(super) fn swap_remove(&mut self, position: usize) {
        self.index.swap_remove(position);
    }

    #[inline]
    pub(super) fn set_costliest(&mut self, position: usize, point: impl Iterator<Item = f64>) {
        self.index.set_values(position, self.first_column(Part::Costliest), point);
    }

    #[inline]
    pub(super) fn set_limits(&mut self, position: usize, summary: &Summary) {
        // One write for all of them looks up the row only once.
        let values = CellLimit::ALL.map(|limit| limit.of(summary));
        self.index.set_values(position, self.column(CellLimit::ALL[0]), values);
    }

    /// Extends a cell's box so that it holds `point`.
    #[inline]
    pub(super) fn widen_box(&mut self, position: usize, point: &[f64]) {
        self.index.widen(position, self.region(CellLimit::Reach), point);
    }

    /// Makes a cell's box the least around these points, if there are any.
    pub(super) fn fit_box(&mut self, position: usize, points: &Rows) {
        if points.len() > 0 {
            let low = (0..self.width).map(|axis| points.least(axis));
            let high = (0..self.width).map(|axis| points.greatest(axis));
            // The high corner follows the low one, so one write sets both.
            self.index.set_values(position, self.first_column(Part::Low), low.chain(high));
        }
    }

    #[inline]
    pub(super) fn two_nearest_centers(&self, probe: &Probe<'_>) -> [Neighbor; 2] {
        self.index.two_nearest(probe)
    }

    /// The cells that have the probe's target within their `limit`, each with the magnitude to it.
    /// Those whose limit is not above `floor` are left out.
    #[inline]
    pub(super) fn within<'a>(
        &self,
        limit: CellLimit,
        floor: f64,
        probe: &Probe<'_>,
        scratch: &'a mut Vec<(usize, f64)>,
    ) -> &'a [(usize, f64)] {
        self.index.list_reaching(probe, self.region(limit), floor, scratch);
        scratch
    }

    pub(super) fn assert_invariants(&self) {
        self.index.assert_invariants();
    }

    /// Panics unless a row describes this cell.
    pub(super) fn assert_describes(&self, position: usize, cell: &Cell) {
        let Cell { points, coordinates, summary, .. } = cell;
        for limit in CellLimit::ALL {
            assert_eq!(self.index.value(position, self.column(limit)), limit.of(summary));
        }
        let value = |part, axis: usize| self.index.value(position, self.first_column(part) + axis);
        for axis in 0..self.width {
            assert!(value(Part::Low, axis) <= coordinates.least(axis));
            assert!(value(Part::High, axis) >= coordinates.greatest(axis));
        }
        let is_stored_costliest = |index: usize| {
            let stored = (0..self.width).map(|axis| value(Part::Costliest, axis));
            points[index].removal_cost() == summary.cost && coordinates.row(index).eq(stored)
        };
        assert!(summary.cost == 0.0 || (0..points.len()).any(is_stored_costliest));
    }
}

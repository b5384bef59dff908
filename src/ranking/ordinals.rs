//! Points whose values are replaced by their *ordinals*: their places in each objective's order.
//!
//! This is the reduction to rank space of Gabow, Bentley and Tarjan (1984). Ties are broken by the
//! points' lexicographic order. So a point dominates another exactly if all its ordinals are less,
//! and neither ties nor the objectives' scales matter from here on.

use std::ops::Range;

use super::Order;

/// Four ordinals, which every processor compares in one instruction if they are signed.
pub(super) type Quad = [i32; 4];

/// Whether no ordinal of `a` exceeds that of `b`.
#[inline]
pub(super) fn at_most(a: &[Quad], b: &[Quad]) -> bool {
    // No difference overflows, and a negative one leaves its sign bit here.
    let mut signs = [0; 4];
    for (a, b) in a.iter().zip(b) {
        signs = std::array::from_fn(|lane| signs[lane] | (b[lane] - a[lane]));
    }
    (signs[0] | signs[1] | signs[2] | signs[3]) >= 0
}

/// The best and the worst corner of the box around some points.
pub(super) struct Corners {
    pub best: Vec<Quad>,
    pub worst: Vec<Quad>,
}

impl Corners {
    /// The length of the box in one objective.
    pub(super) fn extent(&self, axis: usize) -> i32 {
        self.worst.as_flattened()[axis] - self.best.as_flattened()[axis]
    }
}

/// A table of points that can be reordered. The first ordinal of each is its original row.
pub(super) struct Ordinals {
    /// Row by row, each padded with zeros.
    quads: Vec<Quad>,
    quads_per_row: usize,
    width: usize,
}

impl Ordinals {
    /// Takes `len` sorted, distinct points as the `column` of each objective.
    pub(super) fn new(len: usize, width: usize, column: impl Fn(usize) -> Vec<f64>) -> Self {
        let count = i32::try_from(len).expect("a set has fewer than 2³¹ distinct points");
        let quads_per_row = width.div_ceil(4);
        let mut quads = vec![[0; 4]; len * quads_per_row];
        for (row, ordinal) in quads.chunks_mut(quads_per_row).zip(0..count) {
            row[0][0] = ordinal;
        }
        for axis in 1..width {
            let values = column(axis);
            let order = Order::new(len, 1, |row, _| values[row]);
            for (row, ordinal) in order.indices.into_iter().zip(0..count) {
                quads.as_flattened_mut()[row * quads_per_row * 4 + axis] = ordinal;
            }
        }
        Self { quads, quads_per_row, width }
    }

    pub(super) fn len(&self) -> usize {
        self.quads.len() / self.quads_per_row
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    #[inline]
    pub(super) fn point(&self, row: usize) -> &[Quad] {
        &self.quads[row * self.quads_per_row..][..self.quads_per_row]
    }

    #[inline]
    pub(super) fn value(&self, row: usize, axis: usize) -> i32 {
        self.quads.as_flattened()[row * self.quads_per_row * 4 + axis]
    }

    #[inline]
    pub(super) fn swap(&mut self, a: usize, b: usize) {
        for quad in 0..self.quads_per_row {
            self.quads.swap(a * self.quads_per_row + quad, b * self.quads_per_row + quad);
        }
    }

    /// Fills the rows from `start` on with the points that are now in the rows `sources`.
    pub(super) fn rearrange(&mut self, start: usize, sources: &[usize]) {
        let mut moved = Vec::with_capacity(sources.len() * self.quads_per_row);
        sources.iter().for_each(|&row| moved.extend_from_slice(self.point(row)));
        self.quads[start * self.quads_per_row..][..moved.len()].copy_from_slice(&moved);
    }

    pub(super) fn corners(&self, rows: Range<usize>) -> Corners {
        let mut best = vec![[i32::MAX; 4]; self.quads_per_row];
        let mut worst = vec![[0; 4]; self.quads_per_row];
        for row in rows {
            for ((best, worst), quad) in best.iter_mut().zip(&mut worst).zip(self.point(row)) {
                *best = std::array::from_fn(|lane| best[lane].min(quad[lane]));
                *worst = std::array::from_fn(|lane| worst[lane].max(quad[lane]));
            }
        }
        Corners { best, worst }
    }
}

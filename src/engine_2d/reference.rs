//! Points outside a fixed reference point: those that do not beat it in both objectives.
//!
//! They add no hypervolume, so they go first, the furthest out first. Along a front, the excess
//! over the reference point rises in one objective and falls in the other. The furthest out of any
//! run of points is therefore its first or its last.

use std::ops::Range;

use crate::space::{BoundingBox, Point};

/// A reference point, and the ranges of a front by which excesses over it are divided.
pub(super) struct Reference {
    point: Point,
    range: BoundingBox<Point>,
}

impl Reference {
    /// `ends` are the first and last points of a front with at least two.
    pub(super) fn new(point: Point, ends: [Point; 2]) -> Self {
        Self { point, range: BoundingBox::from_ends(ends) }
    }

    /// The greatest excess in any objective as a share of its range, or `None` for a point inside.
    fn excess(&self, point: Point) -> Option<f64> {
        let exceeded_axes = (0..2).filter(|&axis| point[axis] >= self.point[axis]);
        exceeded_axes.map(|axis| self.excess_along(axis, point[axis])).reduce(f64::max)
    }

    fn excess_along(&self, axis: usize, value: f64) -> f64 {
        let BoundingBox { low, high } = self.range;
        let excess = value - self.point[axis];
        let range = high[axis] - low[axis];
        if excess.is_finite() && range.is_finite() {
            excess / range
        } else {
            // Halves cannot overflow.
            (value / 2.0 - self.point[axis] / 2.0) / (high[axis] / 2.0 - low[axis] / 2.0)
        }
    }

    /// Which of two points is further out, unless both are inside. A tie goes to `first`.
    pub(super) fn further_out(&self, first: Point, second: Point) -> Option<Point> {
        match (self.excess(first), self.excess(second)) {
            (None, None) => None,
            (Some(_), None) => Some(first),
            (None, Some(_)) => Some(second),
            (Some(a), Some(b)) => Some(if a >= b { first } else { second }),
        }
    }

    /// The positions that remain of sorted `points` once those outside have gone, or only `k` are
    /// left.
    pub(super) fn trim(&self, points: &[Point], k: usize) -> Range<usize> {
        let mut positions = 0..points.len();
        while positions.len() > k {
            let first = points[positions.start];
            let last = points[positions.end - 1];
            match self.further_out(first, last) {
                Some(point) if point == first => positions.start += 1,
                Some(_) => positions.end -= 1,
                None => break,
            }
        }
        positions
    }
}

//! A leaf of the staircase: a short sorted run of points, stored inline.

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::space::Point;

/// The most points in a leaf. Unit tests use a tiny one, so that small inputs build deep trees.
pub(super) const LEAF: usize = if cfg!(test) { 4 } else { 64 };

/// Fills the unused slots. It lies past every finite point and none dominates it, so searches need
/// not look at the length.
const PADDING: Point = [f64::INFINITY, f64::NEG_INFINITY];

#[derive(Clone)]
pub(super) struct Leaf<V> {
    points: [Point; LEAF],
    values: [V; LEAF],
    len: usize,
    pub prev: Option<usize>,
    pub next: Option<usize>,
}

impl<V: Copy + Default> Leaf<V> {
    pub(super) fn new() -> Self {
        Self {
            points: [PADDING; LEAF],
            values: [V::default(); LEAF],
            len: 0,
            prev: None,
            next: None,
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn point(&self, offset: usize) -> Point {
        self.points[offset]
    }

    #[inline]
    pub(super) fn entry(&self, offset: usize) -> (Point, V) {
        (self.points[offset], self.values[offset])
    }

    /// How many points have a first objective of at most `x`.
    #[inline]
    pub(super) fn count_up_to(&self, x: f64) -> usize {
        let (mut base, mut half) = (0, LEAF / 2);
        while half > 0 {
            base = select_unpredictable(self.points[base + half][0] <= x, base + half, base);
            half /= 2;
        }
        base + usize::from(self.points[base][0] <= x)
    }

    /// Reports the run from `start` on that is no better than `point` in the second objective.
    #[inline]
    pub(super) fn report_dominated(
        &self,
        start: usize,
        point: Point,
        report: &mut impl FnMut(Point, V),
    ) -> Range<usize> {
        let mut end = start;
        while end < LEAF && self.points[end][1] >= point[1] {
            report(self.points[end], self.values[end]);
            end += 1;
        }
        start..end
    }

    pub(super) fn push(&mut self, point: Point, value: V) {
        (self.points[self.len], self.values[self.len]) = (point, value);
        self.len += 1;
    }

    /// Puts one point in place of the `count` points from `start` on.
    #[inline]
    pub(super) fn replace(&mut self, start: usize, count: usize, point: Point, value: V) {
        if count != 1 {
            self.shift_tail(start + count, start + 1);
        }
        (self.points[start], self.values[start]) = (point, value);
    }

    #[inline]
    pub(super) fn remove(&mut self, range: Range<usize>) {
        self.shift_tail(range.end, range.start);
    }

    #[inline]
    fn shift_tail(&mut self, from: usize, to: usize) {
        let old_len = self.len;
        self.points.copy_within(from..old_len, to);
        self.values.copy_within(from..old_len, to);
        self.len = old_len - from + to;
        self.points[self.len.min(old_len)..old_len].fill(PADDING);
    }

    pub(super) fn split_off(&mut self, keep: usize) -> Self {
        let mut sibling = Self::new();
        (keep..self.len).for_each(|i| sibling.push(self.points[i], self.values[i]));
        self.remove(keep..self.len);
        sibling
    }
}

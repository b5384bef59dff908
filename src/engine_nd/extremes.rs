//! The members that must stay: each one that alone has the best value of some objective.

use smallvec::SmallVec;

use super::flat_rows;
use crate::engine::Pinning;

/// The positions of the members that must stay.
pub(super) type Pins = SmallVec<[usize; 8]>;

/// The best value of one objective, and who has it.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Best {
    value: f64,
    holders: usize,
    /// The sum of the holders' positions. When there is one holder, that is its position.
    position_sum: usize,
}

impl Best {
    const NONE: Self = Self { value: f64::INFINITY, holders: 0, position_sum: 0 };

    fn include(&mut self, value: f64, position: usize) {
        if value < self.value {
            *self = Self { value, holders: 1, position_sum: position };
        } else if value == self.value {
            self.holders += 1;
            self.position_sum += position;
        }
    }

    fn exclude(&mut self, value: f64, position: usize) {
        if value == self.value {
            self.holders -= 1;
            self.position_sum -= position;
        }
    }
}

#[derive(Clone)]
pub(super) struct Extremes {
    /// The members' points. They are unscaled, as scaling could make two values equal.
    rows: Vec<f64>,
    /// By objective.
    best: Vec<Best>,
}

impl Extremes {
    pub(super) fn new(width: usize) -> Self {
        Self { rows: Vec::new(), best: vec![Best::NONE; width] }
    }

    fn len(&self) -> usize {
        self.rows.len() / self.best.len()
    }

    /// Replaces a member, or adds one after the last.
    pub(super) fn set(&mut self, position: usize, point: &[f64]) {
        let start = position * point.len();
        if start == self.rows.len() {
            // NaN equals no best value, so excluding it changes nothing.
            self.rows.resize(start + point.len(), f64::NAN);
        }
        for (axis, &value) in point.iter().enumerate() {
            let old = std::mem::replace(&mut self.rows[start + axis], value);
            self.best[axis].include(value, position);
            self.best[axis].exclude(old, position);
        }
        self.replace_lost_holders();
    }

    /// Removes a member. The last member takes its position.
    pub(super) fn swap_remove(&mut self, position: usize) {
        let width = self.best.len();
        let last = self.len() - 1;
        for (axis, best) in self.best.iter_mut().enumerate() {
            let moved = self.rows[last * width + axis];
            best.include(moved, position);
            best.exclude(moved, last);
            best.exclude(self.rows[position * width + axis], position);
        }
        flat_rows::swap_remove(&mut self.rows, width, position);
        self.replace_lost_holders();
    }

    fn replace_lost_holders(&mut self) {
        for axis in 0..self.best.len() {
            if self.best[axis].holders == 0 {
                self.best[axis] = self.find_best(axis);
            }
        }
    }

    fn find_best(&self, axis: usize) -> Best {
        let mut best = Best::NONE;
        for (position, row) in self.rows.chunks(self.best.len()).enumerate() {
            best.include(row[axis], position);
        }
        best
    }

    /// The positions that must stay. If not all fit, the first objectives come first.
    ///
    /// A `newcomer`, given with a position of its own, is taken as one more member.
    pub(super) fn pins(&self, newcomer: Option<(usize, &[f64])>, pinning: Pinning) -> Pins {
        let mut pins = Pins::new();
        for (axis, mut best) in self.best.iter().copied().enumerate() {
            if let Some((position, point)) = newcomer {
                best.include(point[axis], position);
            }
            if best.holders == 1
                && pinning.allows(pins.len() + 1)
                && !pins.contains(&best.position_sum)
            {
                pins.push(best.position_sum);
            }
        }
        pins
    }

    /// Panics unless these are the extremes of the members with these `rows`.
    pub(super) fn assert_invariants(&self, rows: &[f64]) {
        assert_eq!(self.rows, rows);
        for (axis, &best) in self.best.iter().enumerate() {
            assert_eq!(best, self.find_best(axis));
        }
    }
}

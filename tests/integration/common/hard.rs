//! Streams with what real runs have: penalties, a constant objective, and any units.

use rand::RngExt;

use super::many::{Row, converging_rows, grid_rows};
use super::{Rng, pick};

const PENALTIES: [f64; 7] = [1e3, 1e6, 1e12, 1e17, 1e60, 1e300, f64::MAX];
const UNIT_EXPONENTS: [i32; 9] = [-900, -200, -20, 0, 0, 0, 20, 200, 900];

/// One offer, or a batch.
#[derive(Clone)]
pub struct Call {
    pub rows: Vec<Row>,
    pub is_batch: bool,
}

/// Offers in plain units, and the units to state them in.
pub struct HardStream {
    pub calls: Vec<Call>,
    /// Powers of two, so that a change of units rounds nothing.
    pub units: Row,
    /// Most offers but the penalized ones beat it.
    pub reference: Row,
}

impl HardStream {
    /// The offers lie on an integer grid, where ties are common.
    pub fn with_ties(rng: &mut Rng, width: usize, len: usize) -> Self {
        let rows = grid_rows(rng, len, width, 20, 3);
        let reference = vec![pick(rng, &[10.0, 16.0, 30.0]); width];
        Self::new(rng, rows, reference)
    }

    /// The offers close in on a sphere.
    pub fn without_ties(rng: &mut Rng, width: usize, len: usize) -> Self {
        let rows = converging_rows(rng, len + 30, width).split_off(30);
        let reference = vec![pick(rng, &[0.9, 1.2, 3.0]); width];
        Self::new(rng, rows, reference)
    }

    fn new(rng: &mut Rng, mut rows: Vec<Row>, mut reference: Row) -> Self {
        let width = reference.len();
        if width > 2 && rng.random_bool(0.3) {
            let constant = rng.random_range(0..width);
            rows.iter_mut().for_each(|row| row[constant] = 0.0);
            reference[constant] = pick(rng, &[1e-6, 1.0]);
        }
        let draw_penalty = |rng: &mut Rng| (rng.random_range(0..width), pick(rng, &PENALTIES));
        let (start, rest) = rows.split_at_mut(pick(rng, &[0, 8, 25]));
        // A run may begin with nothing but failures, which share one penalty.
        let (axis, penalty) = draw_penalty(rng);
        for row in start {
            row.iter_mut().for_each(|value| *value += 40.0);
            row[axis] = penalty;
        }
        for row in rest {
            if rng.random_bool(0.1) {
                // Being the best in its other objectives keeps it on the front.
                row.iter_mut().for_each(|value| *value *= pick(rng, &[0.0, 0.5, 1.0]));
                let (axis, penalty) = draw_penalty(rng);
                row[axis] = penalty;
            }
        }
        let mut calls = Vec::new();
        while !rows.is_empty() {
            let count = pick(rng, &[1, 1, 1, 1, 1, 1, 2, 6, 40]).min(rows.len());
            calls.push(Call { rows: rows.drain(..count).collect(), is_batch: count > 1 });
        }
        let units = (0..width).map(|_| 2.0_f64.powi(pick(rng, &UNIT_EXPONENTS))).collect();
        Self { calls, units, reference }
    }

    pub fn rows(&self) -> Vec<Row> {
        self.calls.iter().flat_map(|call| call.rows.clone()).collect()
    }

    /// A plain row in the stream's units. A penalty stops at `f64::MAX`.
    pub fn in_units(&self, row: &[f64]) -> Row {
        row.iter().zip(&self.units).map(|(value, unit)| (value * unit).min(f64::MAX)).collect()
    }

    pub fn is_inside(&self, row: &[f64]) -> bool {
        row.iter().zip(&self.reference).all(|(value, end)| value < end)
    }

    /// The same stream in plain units, with only the offers that beat the reference point.
    pub fn plain_inside(&self) -> Self {
        let mut calls = self.calls.clone();
        calls.iter_mut().for_each(|call| call.rows.retain(|row| self.is_inside(row)));
        Self { calls, units: vec![1.0; self.units.len()], reference: self.reference.clone() }
    }
}

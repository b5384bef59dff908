//! Units in which no volume overflows. They are powers of two, so scaling rounds nothing.

use crate::space::{exponent_above, greater, is_inside, power_of_two, times_power_of_two};

/// For each objective, a unit in which the rows reach at most 1 from the reference point.
pub(super) struct Units<'a> {
    reference: &'a [f64],
    scaled_reference: Vec<f64>,
    /// One over each unit, as two factors, because it may be beyond the range of an `f64`.
    factors: Vec<[f64; 2]>,
    /// The binary exponent of the unit of volume.
    volume_exponent: i32,
}

impl<'a> Units<'a> {
    pub(super) fn new(rows: &[f64], reference: &'a [f64]) -> Self {
        let mut extents = vec![0.0; reference.len()];
        for row in rows.chunks_exact(reference.len()).filter(|row| is_inside(row, reference)) {
            for ((extent, value), limit) in extents.iter_mut().zip(row).zip(reference) {
                *extent = greater(*extent, limit - value);
            }
        }
        let exponents = extents.into_iter().map(exponent_above);
        let factors: Vec<[f64; 2]> = exponents
            .clone()
            .map(|exponent| [power_of_two(-exponent / 2), power_of_two(exponent / 2 - exponent)])
            .collect();
        let scaled_reference = scaled(reference, &factors).collect();
        Self { reference, scaled_reference, factors, volume_exponent: exponents.sum() }
    }

    /// The reference point in these units.
    pub(super) fn reference(&self) -> &[f64] {
        &self.scaled_reference
    }

    /// The rows that beat the reference point, in these units. Values that are tiny beside their
    /// unit underflow, so distinct rows may become equal, or come to touch the reference point.
    pub(super) fn scaled_rows_inside(&self, rows: &[f64]) -> Vec<f64> {
        let mut inside = Vec::with_capacity(rows.len());
        for row in rows.chunks_exact(self.reference.len()) {
            if is_inside(row, self.reference) {
                inside.extend(scaled(row, &self.factors));
            }
        }
        inside
    }

    pub(super) fn volume_exponent(&self) -> i32 {
        self.volume_exponent
    }

    /// A volume in the objectives' own units.
    pub(super) fn unscaled_volume(&self, volume: f64) -> f64 {
        times_power_of_two(volume, self.volume_exponent)
    }
}

fn scaled(row: &[f64], factors: &[[f64; 2]]) -> impl Iterator<Item = f64> {
    row.iter().zip(factors).map(|(value, [first, second])| value * first * second)
}

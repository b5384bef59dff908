//! Passes over the rays that estimate a hypervolume contribution.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, f64x8};

use super::at_best_level;
use crate::index::rows::LANES;

/// The rays that one vector instruction covers at most.
pub(crate) const RAY_LANES: usize = 16;

/// The rays that are worked on together, in as many registers as the smaller levels can spare.
pub(crate) const RAY_BATCH: usize = 4 * RAY_LANES;

/// One value for each of [`RAY_BATCH`] rays.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct RayBatch(pub [[f32; RAY_LANES]; RAY_BATCH / RAY_LANES]);

/// Shortens rays from the origin to where they enter the region that any of `points` dominates.
///
/// `points` are rows of `width` values. `reciprocals` has, for each batch of rays and then for each
/// objective, the length over which a ray advances by 1 in that objective. Returns the greatest
/// length.
pub(crate) fn shorten_rays(
    lengths: &mut [RayBatch],
    reciprocals: &[RayBatch],
    points: &[f32],
    width: usize,
) -> f32 {
    at_best_level!(simd => {
        let mut longest = f32x16::splat(simd, 0.0);
        for (index, batch) in lengths.iter_mut().enumerate() {
            let reciprocals = &reciprocals[index * width..][..width];
            let mut shortest = [f32x16::splat(simd, 0.0); RAY_BATCH / RAY_LANES];
            for (shortest, lengths) in shortest.iter_mut().zip(&batch.0) {
                *shortest = f32x16::load_array_ref(simd, lengths);
            }
            let mut rest = points;
            while let Some((point, later)) = rest.split_at_checked(width) {
                // A ray is in the region once it has passed the point in every objective.
                let mut entries = [f32x16::splat(simd, 0.0); RAY_BATCH / RAY_LANES];
                for (&value, reciprocals) in point.iter().zip(reciprocals) {
                    for (entry, reciprocals) in entries.iter_mut().zip(&reciprocals.0) {
                        *entry = entry.max(f32x16::load_array_ref(simd, reciprocals) * value);
                    }
                }
                for (shortest, entry) in shortest.iter_mut().zip(entries) {
                    *shortest = shortest.min(entry);
                }
                rest = later;
            }
            for (lengths, shortest) in batch.0.iter_mut().zip(shortest) {
                *lengths = shortest.to_array();
                longest = longest.max(shortest);
            }
        }
        longest.reduce_max()
    })
}

/// The sum of the lengths, each raised to `power` and multiplied by its weight.
pub(crate) fn weighted_sum_of_powers(lengths: &[RayBatch], weights: &[f64], power: usize) -> f64 {
    const VECTORS: usize = RAY_LANES / LANES;
    at_best_level!(simd => {
        let mut sums = [f64x8::splat(simd, 0.0); VECTORS];
        for (batch, weights) in lengths.iter().zip(weights.as_chunks::<RAY_BATCH>().0) {
            for (narrow, weights) in batch.0.iter().zip(weights.as_chunks::<RAY_LANES>().0) {
                let mut wide = [0.0; RAY_LANES];
                for (wide, &narrow) in wide.iter_mut().zip(narrow) {
                    *wide = f64::from(narrow);
                }
                let mut bases = sums;
                for (base, wide) in bases.iter_mut().zip(wide.as_chunks::<LANES>().0) {
                    *base = f64x8::load_array_ref(simd, wide);
                }
                let mut powers = bases;
                for bit in (0..power.ilog2()).rev() {
                    for (product, &base) in powers.iter_mut().zip(&bases) {
                        *product *= *product;
                        if power & (1 << bit) != 0 {
                            *product *= base;
                        }
                    }
                }
                let terms = powers.iter().zip(weights.as_chunks::<LANES>().0);
                for (sum, (&product, weights)) in sums.iter_mut().zip(terms) {
                    *sum += product * f64x8::load_array_ref(simd, weights);
                }
            }
        }
        (sums[0] + sums[1]).reduce_sum()
    })
}

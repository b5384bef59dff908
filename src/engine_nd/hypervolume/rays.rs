//! Estimated contributions with five or more objectives.
//!
//! Rays leave the point in fixed, evenly spread directions, away from the ideal point. Each ends at
//! the reference point's box, or where it enters the region that another member dominates. The mean
//! of length^M then estimates the volume (Shang, Ishibuchi and Ni, 2020).

use super::measure::{Measure, Measured, Others};
use super::space::{CoordinateSizes, Space};
use crate::index::simd::{self, RAY_BATCH, RAY_LANES, RayBatch};
use crate::index::{Probe, Region};
use crate::space::{BoundingBox, Metric, ScaledMetric, spread_directions};

/// The usual number of rays. More estimate better, in proportionally more time, and each takes 4
/// bytes per member.
pub(super) const RAYS: usize = 256;

/// Lengths are raised to the number of objectives, but to no more than this. The longest rays
/// decide by then, and a higher power could overflow or underflow.
const MAX_POWER: usize = 32;

/// A difference of such coordinates is a normal `f32`, and can be raised to [`MAX_POWER`].
const SIZES: CoordinateSizes = CoordinateSizes { least: 1e-20, greatest: 1e9 };

/// Covers the rounding of a distance to an `f32`.
const REACH_FACTOR: f64 = 1.0 + 1e-6;

/// One value for each ray. An `f32` is precise enough for an estimate, and twice as fast.
type Lengths = [RayBatch; RAYS / RAY_BATCH];

fn all_of_length(length: f32) -> Lengths {
    [RayBatch([[length; RAY_LANES]; RAY_BATCH / RAY_LANES]); RAYS / RAY_BATCH]
}

/// A ray's length is its greatest advance in any one objective. So a member that is worse than a
/// point by more than the point's longest ray, in any objective, ends none of its rays. The index's
/// extra column holds that *reach*.
#[derive(Clone)]
pub(super) struct Rays {
    space: Space,
    /// How many of the batches of [`Lengths`] are in use.
    batches: usize,
    /// As [`simd::shorten_rays`] takes it.
    slowness: Vec<RayBatch>,
    /// Scratch space.
    offsets: Vec<f32>,
}

/// A lower bound on the length of each ray from a point.
#[derive(Clone)]
pub(super) struct RayLengths {
    lengths: Lengths,
    reach: f64,
}

impl Rays {
    /// `count` is a multiple of [`RAY_BATCH`], and at most [`RAYS`].
    pub(super) fn new(count: usize, range: &BoundingBox, reference: Option<&[f64]>) -> Self {
        let width = range.low.len();
        let directions = spread_directions(width, count);
        let mut slowness = Vec::new();
        for batch in directions.chunks(RAY_BATCH * width) {
            for axis in 0..width {
                let of_ray = |ray: usize| batch[ray * width + axis].recip() as f32;
                let vector = |vector| std::array::from_fn(|lane| of_ray(vector * RAY_LANES + lane));
                slowness.push(RayBatch(std::array::from_fn(vector)));
            }
        }
        let metric = ScaledMetric::by_range(Metric::Chebyshev, range);
        Self {
            space: Space::new(metric, SIZES, range, reference),
            batches: count / RAY_BATCH,
            slowness,
            offsets: Vec::new(),
        }
    }

    fn measured(&self, outline: RayLengths) -> Measured<RayLengths> {
        let power = self.space.width().min(MAX_POWER) as u32;
        let sum = simd::sum_of_powers(&outline.lengths[..self.batches], power);
        Measured { volume: sum / (self.batches * RAY_BATCH) as f64, outline }
    }

    /// The lengths of the rays from `point` to the reference point's box.
    fn lengths_to_reference(&self, point: &[f64]) -> Lengths {
        let mut lengths = all_of_length(f32::INFINITY);
        for (batch, slowness) in lengths.iter_mut().zip(self.slowness.chunks(point.len())) {
            for (axis, slowness) in slowness.iter().enumerate() {
                let gap = (self.space.reference[axis] - point[axis]) as f32;
                let rays = batch.0.as_flattened_mut().iter_mut().zip(slowness.0.as_flattened());
                for (length, slowness) in rays {
                    let to_face = gap * slowness;
                    *length = if to_face < *length { to_face } else { *length };
                }
            }
        }
        lengths
    }

    /// Shortens the rays from `point` to where they meet what the given rows dominate.
    fn shorten<R: Iterator<Item = f64>>(
        &mut self,
        rays: &mut RayLengths,
        point: &[f64],
        rows: impl Iterator<Item = R>,
    ) {
        self.offsets.clear();
        for row in rows {
            self.offsets.extend(row.zip(point).map(|(value, own)| (value - own) as f32));
        }
        let lengths = &mut rays.lengths[..self.batches];
        let longest = simd::shorten_rays(lengths, &self.slowness, &self.offsets, point.len());
        rays.reach = f64::from(longest) * REACH_FACTOR;
    }
}

impl Measure for Rays {
    type Outline = RayLengths;

    fn space(&self) -> &Space {
        &self.space
    }

    fn measure(&mut self, point: &[f64], others: Others<'_>) -> Measured<RayLengths> {
        let Others { members, except, newcomer } = others;
        let lengths = self.lengths_to_reference(point);
        let mut rays = RayLengths { lengths, reach: f64::INFINITY };
        self.shorten(&mut rays, point, newcomer.iter().map(|newcomer| newcomer.iter().copied()));
        let probe = Probe::where_worse(point, Metric::Chebyshev);
        members.visit_nearer_than(&probe, rays.reach, |ranks| {
            let ranks = ranks.iter().filter(|&&rank| Some(rank) != except);
            self.shorten(&mut rays, point, ranks.map(|&rank| members.point_values(rank)));
            rays.reach
        });
        self.measured(rays)
    }

    fn neighbors(&mut self, point: &[f64], others: Others<'_>) -> Vec<usize> {
        let probe = Probe::where_better(point, Metric::Chebyshev);
        let region = Region { low: 0, high: 0, reach: point.len() };
        let mut found = Vec::new();
        others.members.list_reaching(&probe, region, f64::NEG_INFINITY, &mut found);
        let ranks = found.into_iter().map(|(rank, _)| rank);
        ranks.filter(|&rank| Some(rank) != others.except).collect()
    }

    fn cube(&self, _: &[f64], side: f64) -> Measured<RayLengths> {
        let lengths = all_of_length(side as f32);
        self.measured(RayLengths { lengths, reach: side * REACH_FACTOR })
    }

    fn bound_beside(
        &mut self,
        point: &[f64],
        outline: &RayLengths,
        _: f64,
        newcomer: &[f64],
    ) -> Measured<RayLengths> {
        let mut rays = outline.clone();
        self.shorten(&mut rays, point, [newcomer.iter().copied()].into_iter());
        self.measured(rays)
    }

    fn reach(outline: &RayLengths) -> Option<f64> {
        Some(outline.reach)
    }
}

//! The covering radius over a whole front, skipping the boxes that some member covers.

use std::ops::Range;

use crate::index::{DistanceIndex, DominanceIndex, Neighbor, Probe};
use crate::space::{BoundingBox, Coordinates, LEAST_SAFE_MAGNITUDE, ScaledMetric};

/// Magnitudes between scaled coordinates are trusted within this range. Outside it, a square may
/// have underflowed, or a coordinate been clamped.
const TRUSTED: Range<f64> = LEAST_SAFE_MAGNITUDE..1e90;

/// A box is skipped only if it is nearer than the furthest point by this factor. Scaled coordinates
/// are rounded, so they may put nearly equal distances in the wrong order.
const SKIP_FACTOR: f64 = 1.0 - 1e-9;

/// The furthest point so far.
struct Furthest {
    magnitude: f64,
    distance: f64,
}

/// The greatest plain distance from a point of `front` to the nearest of `members`, which has a
/// row.
pub(super) fn covering_radius(
    front: &DominanceIndex,
    members: &[f64],
    metric: &ScaledMetric,
) -> f64 {
    let width = metric.width();
    let scaled: Vec<f64> = members.chunks(width).flat_map(|point| metric.scaled(point)).collect();
    let index = DistanceIndex::new(&scaled, width, width);
    let nearest =
        |point: &[f64]| -> Neighbor { index.two_nearest(&Probe::plain(point, metric.metric))[0] };

    let may_hold_a_further_point = |furthest: &Furthest, bounds: &BoundingBox| {
        let low = metric.scaled(&bounds.low);
        let high = metric.scaled(&bounds.high);
        let middle: Coordinates = (0..width).map(|axis| low[axis].midpoint(high[axis])).collect();
        let member = &scaled[nearest(&middle).index * width..][..width];
        let to_far_corner = (0..width).fold(0.0, |magnitude, axis| {
            let side = (member[axis] - low[axis]).max(high[axis] - member[axis]);
            metric.metric.accumulate(magnitude, side)
        });
        let is_clamped = ScaledMetric::is_clamped(&low) || ScaledMetric::is_clamped(&high);
        is_clamped || to_far_corner >= furthest.magnitude * SKIP_FACTOR
    };
    let measure = |furthest: &mut Furthest, point: &[f64]| {
        let scaled_point = metric.scaled(point);
        let Neighbor { index, magnitude } = nearest(&scaled_point);
        let mut distance = metric.distance(point, &members[index * width..][..width]);
        let is_clamped = ScaledMetric::is_clamped(&scaled_point);
        if TRUSTED.contains(&magnitude) && !is_clamped {
            furthest.magnitude = furthest.magnitude.max(magnitude);
        } else if distance > furthest.distance {
            let distances = members.chunks(width).map(|member| metric.distance(point, member));
            distance = distances.fold(distance, f64::min);
        }
        furthest.distance = furthest.distance.max(distance);
    };

    let mut furthest = Furthest { magnitude: 0.0, distance: 0.0 };
    front.search(&mut furthest, may_hold_a_further_point, measure);
    furthest.distance
}

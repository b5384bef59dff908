//! The member nearest to any point.

use crate::engine::Slot;
use crate::space::{Point, ScaledMetric2d};
use crate::staircase::Staircase;

/// Walks outward from the target's first objective, in each direction. A tie goes to the lower
/// position.
///
/// All the members from one on lie in a quadrant, so a walk ends when that quadrant is too far
/// away.
pub(super) fn nearest(
    members: &Staircase<Slot>,
    metric: &ScaledMetric2d,
    target: Point,
) -> Option<Slot> {
    let start = members.seek(target[0]);
    let mut least_distance = f64::INFINITY;
    let mut nearest = None;

    let mut cursor = start;
    while let Some((point, slot)) = members.step_back(&mut cursor) {
        let nearest_in_quadrant = [point[0], point[1].max(target[1])];
        if metric.distance(target, nearest_in_quadrant) > least_distance {
            break;
        }
        let distance = metric.distance(target, point);
        if distance <= least_distance {
            least_distance = distance;
            nearest = Some(slot);
        }
    }

    let mut cursor = start;
    while let Some((point, slot)) = members.step(&mut cursor) {
        let nearest_in_quadrant = [point[0], point[1].min(target[1])];
        if metric.distance(target, nearest_in_quadrant) >= least_distance {
            break;
        }
        let distance = metric.distance(target, point);
        if distance < least_distance {
            least_distance = distance;
            nearest = Some(slot);
        }
    }
    nearest
}

//! Indicators built on each reference point's distance to its nearest point.
//!
//! Between two sorted fronts the squared distances form a Monge matrix, so the nearest point only
//! moves forward as the reference point does, and divide and conquer finds them all. Sets that are
//! not fronts are first split into fronts by non-dominated sorting.

use crate::front::{Front, non_dominated_ranks};
use crate::space::{Error, Metric, Point, Ruler, Sense, Signs, point_key};

/// Inverted generational distance: the mean distance from a point of `reference` to the nearest of
/// `points`. Less is better.
///
/// # Errors
/// [`Error::NotFinite`], [`Error::ReferenceNotFinite`] or [`Error::EmptySet`].
///
/// # Complexity
/// O(N log N) over both sets if each is a front, times the number of non-dominated ranks if not.
pub fn igd(
    points: impl IntoIterator<Item = [f64; 2]>,
    reference: impl IntoIterator<Item = [f64; 2]>,
    senses: [Sense; 2],
) -> Result<f64, Error> {
    nearest_distances(points, reference, senses, |point, _| point).map(mean)
}

/// IGD+: as [`igd`], but a distance counts only the objectives in which the point is worse than the
/// reference point. Less is better, and a set never scores worse than one it dominates.
///
/// # Errors
/// As [`igd`].
///
/// # Complexity
/// O(N log N) over both sets, times the number of non-dominated ranks in `reference`.
pub fn igd_plus(
    points: impl IntoIterator<Item = [f64; 2]>,
    reference: impl IntoIterator<Item = [f64; 2]>,
    senses: [Sense; 2],
) -> Result<f64, Error> {
    let front = Front::with_senses(points, senses)?;
    let no_better =
        |point: Point, target: Point| [point[0].max(target[0]), point[1].max(target[1])];
    nearest_distances(front.points(), reference, senses, no_better).map(mean)
}

/// The greatest distance from a point of `reference` to the nearest of `points`. Less is better.
///
/// # Errors
/// As [`igd`].
///
/// # Complexity
/// As [`igd`].
pub fn covering_radius(
    points: impl IntoIterator<Item = [f64; 2]>,
    reference: impl IntoIterator<Item = [f64; 2]>,
    senses: [Sense; 2],
) -> Result<f64, Error> {
    let distances = nearest_distances(points, reference, senses, |point, _| point)?;
    Ok(distances.into_iter().fold(0.0, f64::max))
}

fn mean(values: Vec<f64>) -> f64 {
    let count = values.len() as f64;
    match values.iter().sum::<f64>() {
        sum if sum.is_finite() => sum / count,
        _ => values.iter().map(|value| value / count).sum::<f64>().min(f64::MAX),
    }
}

/// For each reference point, the least distance to `adjust(point, reference point)`.
fn nearest_distances(
    points: impl IntoIterator<Item = [f64; 2]>,
    reference: impl IntoIterator<Item = [f64; 2]>,
    senses: [Sense; 2],
    adjust: impl Fn(Point, Point) -> Point,
) -> Result<Vec<f64>, Error> {
    let points = split_into_fronts(points, senses)?;
    let reference = split_into_fronts(reference, senses).map_err(Error::in_reference)?;
    if points.is_empty() || reference.is_empty() {
        return Err(Error::EmptySet);
    }
    let ruler = Ruler::unscaled(Metric::Euclidean);
    let distance = |point, target| ruler.distance(adjust(point, target), target);
    let mut distances = Vec::new();
    for targets in &reference {
        let start = distances.len();
        distances.resize(start + targets.len(), f64::MAX);
        for front in &points {
            lower_to_nearest(front, targets, &mut distances[start..], &distance);
        }
    }
    Ok(distances)
}

fn split_into_fronts(
    points: impl IntoIterator<Item = [f64; 2]>,
    senses: [Sense; 2],
) -> Result<Vec<Vec<Point>>, Error> {
    let numbered = Signs::new(senses).numbered_points(points)?;
    let mut points: Vec<Point> = numbered.into_iter().map(|(point, _)| point).collect();
    points.sort_unstable_by_key(|&point| point_key(point));
    let mut fronts: Vec<Vec<Point>> = Vec::new();
    for (rank, &point) in non_dominated_ranks(points.iter().copied()).into_iter().zip(&points) {
        fronts.resize_with(fronts.len().max(rank + 1), Vec::new);
        fronts[rank].push(point);
    }
    Ok(fronts)
}

/// Lowers each of `least` to its target's distance from `front`, which is not empty.
fn lower_to_nearest(
    front: &[Point],
    targets: &[Point],
    least: &mut [f64],
    distance: &impl Fn(Point, Point) -> f64,
) {
    let middle = targets.len() / 2;
    let Some(&target) = targets.get(middle) else { return };
    let mut nearest = (0, f64::INFINITY);
    for (index, &point) in front.iter().enumerate() {
        let distance = distance(point, target);
        if distance < nearest.1 {
            nearest = (index, distance);
        }
    }
    least[middle] = least[middle].min(nearest.1);
    lower_to_nearest(&front[..=nearest.0], &targets[..middle], &mut least[..middle], distance);
    lower_to_nearest(
        &front[nearest.0..],
        &targets[middle + 1..],
        &mut least[middle + 1..],
        distance,
    );
}

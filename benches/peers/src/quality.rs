//! How good a set of kept offers is, judged against all that were offered.

use pareto_archive::{Front, KCenter, Sense, indicators};

use crate::{Point, Result};

const SENSES: [Sense; 2] = [Sense::Minimize; 2];

/// Just beyond the nadir of the scaled front, so that its extremes count.
const REFERENCE: Point = [1.1, 1.1];

pub struct Quality {
    pub size: usize,
    /// The covering radius over the optimum for the capacity, or for the size if unbounded.
    pub radius_ratio: f64,
    pub dominated: usize,
    /// As a share of the whole front's.
    pub hypervolume: f64,
    pub igd_plus: f64,
}

/// Measures with the stream's front scaled to the unit square.
pub fn measure(stream: &[Point], kept: &[usize], capacity: Option<usize>) -> Result<Quality> {
    let front: Vec<Point> = Front::new(stream.iter().copied())?.points().collect();
    let (first, last) = (front[0], front[front.len() - 1]);
    let range = |axis: usize| if front.len() > 1 { (last[axis] - first[axis]).abs() } else { 1.0 };
    let scale = |point: &Point| [(point[0] - first[0]) / range(0), (point[1] - last[1]) / range(1)];
    let members: Vec<Point> = kept.iter().map(|&position| stream[position]).collect();
    let (scaled_members, scaled_front) = (members.iter().map(scale), front.iter().map(scale));

    let best = KCenter::discrete(capacity.unwrap_or(kept.len())).keep_extremes(true);
    let optimum = best.solve(&Front::new(scaled_front.clone())?)?.radius();
    let radius = indicators::covering_radius(scaled_members.clone(), scaled_front.clone(), SENSES)?;
    Ok(Quality {
        size: kept.len(),
        radius_ratio: if radius == optimum { 1.0 } else { radius / optimum },
        dominated: indicators::dominated_count(members.clone(), front.clone(), SENSES)?,
        igd_plus: indicators::igd_plus(scaled_members.clone(), scaled_front.clone(), SENSES)?,
        hypervolume: indicators::hypervolume(scaled_members, REFERENCE, SENSES)?
            / indicators::hypervolume(scaled_front, REFERENCE, SENSES)?,
    })
}

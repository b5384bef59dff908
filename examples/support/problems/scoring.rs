//! Scores points against a problem's true front.

use pareto_archive::nd::indicators;
use pareto_archive::{Error, Sense};

use super::{Point, Problem, dtlz};

/// The least and greatest value of each objective.
#[derive(Clone)]
pub struct Ranges(pub Vec<[f64; 2]>);

impl Ranges {
    /// There must be at least one point.
    pub fn of(points: &[Point]) -> Self {
        let range = |objective: usize| {
            let values = || points.iter().map(move |point| point[objective]);
            [values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max)]
        };
        Self((0..points[0].len()).map(range).collect())
    }

    /// Scales the points so that each range runs from 0 to 1.
    pub fn scale(&self, points: &[Point]) -> Vec<Point> {
        points.iter().map(|point| self.scale_point(point)).collect()
    }

    fn scale_point(&self, point: &[f64]) -> Point {
        let scale_value = |(value, &[low, high]): (&f64, &[f64; 2])| {
            let extent = if high > low { high - low } else { 1.0 };
            (value - low) / extent
        };
        point.iter().zip(&self.0).map(scale_value).collect()
    }

    pub fn senses(&self) -> Vec<Sense> {
        vec![Sense::Minimize; self.0.len()]
    }

    /// The hypervolume of the scaled points, up to `reference` in every objective.
    pub fn hypervolume(&self, points: &[Point], reference: f64) -> Result<f64, Error> {
        indicators::hypervolume(self.scale(points), vec![reference; self.0.len()], self.senses())
    }
}

/// A dense sample of a front. As in published results, points are scaled to its ranges first.
pub struct TrueFront {
    pub problem: Problem,
    pub points: Vec<Point>,
    pub ranges: Ranges,
}

impl TrueFront {
    /// A point is *far* if its scaled distance from the true front is greater than this.
    pub const FAR_DISTANCE: f64 = 0.2;

    pub fn igd_plus(&self, points: &[Point]) -> Result<f64, Error> {
        let reference = self.ranges.scale(&self.points);
        indicators::igd_plus(self.ranges.scale(points), reference, self.ranges.senses())
    }

    /// How many of the points are [far](Self::FAR_DISTANCE) from the front.
    pub fn far_count(&self, points: &[Point]) -> usize {
        let sample = self.ranges.scale(&self.points);
        let is_far = |point: &&Point| {
            // With many objectives the sample is sparse, so a point made for this one is added.
            let nearby = dtlz::optimal_point_near(self.problem, point);
            let nearby = nearby.map(|nearby| self.ranges.scale_point(&nearby));
            let scaled = self.ranges.scale_point(point);
            sample
                .iter()
                .chain(&nearby)
                .all(|optimal| distance(&scaled, optimal) > Self::FAR_DISTANCE)
        };
        points.iter().filter(is_far).count()
    }
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

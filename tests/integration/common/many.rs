//! Seeded inputs and naive twins for any number of objectives.

use pareto_archive::{Metric, Sense, nd};
use rand::RngExt;

use super::{Rng, pick};

pub type Row = Vec<f64>;

/// An integer point within `depth` of the plane whose values sum to `size`.
pub fn grid_row(rng: &mut Rng, width: usize, size: i32, depth: i32) -> Row {
    let mut cuts: Vec<i32> =
        (1..width).map(|_| rng.random_range(0..=size)).chain([0, size]).collect();
    cuts.sort_unstable();
    let mut row: Row = cuts.windows(2).map(|pair| f64::from(pair[1] - pair[0])).collect();
    row[rng.random_range(0..width)] += f64::from(rng.random_range(0..=depth));
    row
}

pub fn grid_rows(rng: &mut Rng, len: usize, width: usize, size: i32, depth: i32) -> Vec<Row> {
    (0..len).map(|_| grid_row(rng, width, size, depth)).collect()
}

/// Points that close in on the unit sphere, as an optimizer's do.
pub fn converging_rows(rng: &mut Rng, len: usize, width: usize) -> Vec<Row> {
    let row = |i: usize| {
        let direction: Row = (0..width).map(|_| rng.random::<f64>()).collect();
        let length = direction.iter().map(|v| v * v).sum::<f64>().sqrt();
        let radius = 1.0 + rng.random::<f64>() * 5.0 / (10 + i) as f64;
        direction.into_iter().map(|value| value / length * radius).collect()
    };
    (0..len).map(row).collect()
}

pub fn random_senses(rng: &mut Rng, width: usize) -> Vec<Sense> {
    (0..width).map(|_| pick(rng, &[Sense::Minimize, Sense::Maximize])).collect()
}

/// Converts between minimized rows and objectives with these senses.
pub fn flip_row(row: &[f64], senses: &[Sense]) -> Row {
    row.iter()
        .zip(senses)
        .map(|(v, sense)| if *sense == Sense::Maximize { -v } else { *v })
        .collect()
}

pub fn rows<T>(archive: &nd::ParetoArchive<T>) -> Vec<Row> {
    archive.iter().map(|member| flip_row(member.objectives(), archive.senses())).collect()
}

pub fn beats(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b) && a != b
}

/// The distinct non-dominated rows, sorted.
pub fn naive_rows_front(all: &[Row]) -> Vec<Row> {
    let mut front = all.to_vec();
    front.retain(|row| !all.iter().any(|other| beats(other, row)));
    front.sort_by(|a, b| a.partial_cmp(b).unwrap());
    front.dedup();
    front
}

/// The ranks of up to `most` members that are alone the best in an objective.
pub fn sole_extremes(members: &[Row], most: usize) -> Vec<usize> {
    let mut extremes = Vec::new();
    for axis in 0..members[0].len() {
        let is_alone_best = |&rank: &usize| {
            members.iter().filter(|other| other[axis] <= members[rank][axis]).count() == 1
        };
        let best = (0..members.len()).find(is_alone_best);
        extremes.extend(best.filter(|rank| !extremes.contains(rank)));
    }
    extremes.truncate(most);
    extremes
}

/// A distance in which an objective where the center is better counts at `discount`. It is at most
/// `max_trade_off` times the distance in which such an objective does not count.
#[derive(Clone)]
pub struct Distance {
    pub metric: Metric,
    pub scales: Row,
    pub discount: f64,
    pub max_trade_off: f64,
}

impl Distance {
    pub fn plain(width: usize) -> Self {
        let scales = vec![1.0; width];
        Self { metric: Metric::Euclidean, scales, discount: 1.0, max_trade_off: f64::INFINITY }
    }

    pub fn distance(&self, point: &[f64], center: &[f64]) -> f64 {
        let distance = self.weighted(point, center, 1.0, self.discount);
        if self.max_trade_off.is_finite() {
            distance.min(self.weighted(point, center, self.max_trade_off, 0.0))
        } else {
            distance
        }
    }

    fn weighted(&self, point: &[f64], center: &[f64], where_worse: f64, where_better: f64) -> f64 {
        let offsets =
            point.iter().zip(center).zip(&self.scales).map(|((p, c), scale)| (c - p) / scale);
        let sides = offsets
            .map(|offset| if offset < 0.0 { -offset * where_better } else { offset * where_worse });
        match self.metric {
            Metric::Euclidean => sides.map(|side| side * side).sum::<f64>().sqrt(),
            Metric::Manhattan => sides.sum(),
            _ => sides.fold(0.0, f64::max),
        }
    }

    pub fn nearest(&self, point: &[f64], centers: &[Row]) -> f64 {
        centers.iter().map(|center| self.distance(point, center)).fold(f64::INFINITY, f64::min)
    }

    pub fn radius(&self, centers: &[Row], points: &[Row]) -> f64 {
        points.iter().map(|point| self.nearest(point, centers)).fold(0.0, f64::max)
    }

    /// The rank of the center to evict, where the last is a newcomer. It spares up to `pinned`
    /// centers that are alone the best in an objective, and checks that its choice is optimal.
    pub fn evicted(&self, centers: &[Row], points: &[Row], pinned: usize) -> usize {
        let pins = sole_extremes(centers, pinned);
        let now: Vec<f64> = points.iter().map(|point| self.nearest(point, centers)).collect();
        let outcome = |rank: usize| {
            let rest = [&centers[..rank], &centers[rank + 1..]].concat();
            let then: Vec<f64> = points.iter().map(|point| self.nearest(point, &rest)).collect();
            let hurt =
                then.iter().zip(&now).filter(|(then, now)| then > now).map(|(then, _)| *then);
            (
                hurt.fold(0.0, f64::max),
                rank + 1 < centers.len(),
                rank,
                then.into_iter().fold(0.0, f64::max),
            )
        };
        let outcomes: Vec<_> =
            (0..centers.len()).filter(|rank| !pins.contains(rank)).map(outcome).collect();
        let chosen = outcomes.iter().min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap();
        assert!(outcomes.iter().all(|other| chosen.3 <= other.3), "the cheapest is optimal");
        chosen.2
    }
}

/// The hypervolume of integer points from 0 up, by counting unit cubes.
pub fn counted_volume(points: &[Row], reference: &[f64]) -> f64 {
    let corner = |mut index: usize| -> Row {
        let digit = |&side: &f64| {
            let value = index % side as usize;
            index /= side as usize;
            value as f64
        };
        reference.iter().map(digit).collect()
    };
    let cubes = (0..reference.iter().product::<f64>() as usize).map(corner);
    cubes.filter(|cube| points.iter().any(|point| point == cube || beats(point, cube))).count()
        as f64
}

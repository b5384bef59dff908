//! How a query measures distances.

use crate::space::Metric;

/// A target point, and how to measure between it and a row.
///
/// The results are *magnitudes*: squared distances under the Euclidean metric, and otherwise
/// distances. They sort as the distances do, and cost no square root.
#[derive(Clone, Copy)]
pub(crate) struct Probe<'a> {
    pub target: &'a [f64],
    pub metric: Metric,
    /// The weight of an objective in which the row's value is above the target's.
    pub weight_above: f64,
    /// The weight of an objective in which it is below.
    pub weight_below: f64,
    pub cap: Option<Cap>,
}

/// Limits a magnitude to a multiple of the part of it that lies on one side of the target.
///
/// That part grows with each difference, as the whole does. So the magnitude to a box is still a
/// lower bound for the rows inside it.
#[derive(Clone, Copy)]
pub(crate) struct Cap {
    /// The objectives in which the row lies on this side count, with their weight.
    pub side: Side,
    /// The multiple. It is finite, so that its product with 0 is 0.
    pub factor: f64,
}

/// Where a row's value lies, seen from the target's.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    Above,
    Below,
}

impl<'a> Probe<'a> {
    /// Every objective counts.
    #[inline]
    pub(crate) fn plain(target: &'a [f64], metric: Metric) -> Self {
        Self { target, metric, weight_above: 1.0, weight_below: 1.0, cap: None }
    }

    /// Only the objectives in which the row is worse than the target count.
    #[inline]
    pub(crate) fn where_worse(target: &'a [f64], metric: Metric) -> Self {
        Self { weight_below: 0.0, ..Self::plain(target, metric) }
    }

    /// Only the objectives in which the row is better than the target count.
    #[inline]
    pub(crate) fn where_better(target: &'a [f64], metric: Metric) -> Self {
        Self { weight_above: 0.0, ..Self::plain(target, metric) }
    }
}

//! The distance from a point to a center that stands for it.

use crate::index::{Cap, Probe, Side};
use crate::space::ScaledMetric;

/// A scaled distance that gives an objective less weight if the center is the better in it.
#[derive(Clone)]
pub(in crate::engine_nd) struct AsymmetricDistance {
    pub metric: ScaledMetric,
    /// The weight of an objective in which the center is better.
    weight_where_better: f64,
    /// The greatest ratio of a magnitude to its part in the objectives where the center is worse.
    cap_factor: Option<f64>,
}

impl AsymmetricDistance {
    /// The distance is at most `max_trade_off` times the distance of IGD+, which counts only the
    /// objectives in which the center is worse.
    pub(super) fn new(metric: ScaledMetric, weight_where_better: f64, max_trade_off: f64) -> Self {
        let as_magnitude = metric.metric.accumulate(0.0, max_trade_off);
        let cap_factor = Some(as_magnitude).filter(|factor| factor.is_finite());
        Self { metric, weight_where_better, cap_factor }
    }

    /// The symmetric distance, in which every objective has its full weight.
    pub(in crate::engine_nd) fn plain(metric: ScaledMetric) -> Self {
        Self::new(metric, 1.0, f64::INFINITY)
    }

    /// Measures from a scaled point to rows that are centers.
    #[inline]
    pub(in crate::engine_nd) fn probe_from_point<'a>(&self, point: &'a [f64]) -> Probe<'a> {
        Probe {
            weight_below: self.weight_where_better,
            cap: self.cap_factor.map(|factor| Cap { side: Side::Above, factor }),
            ..Probe::plain(point, self.metric.metric)
        }
    }

    /// Measures from rows that are points to a scaled center.
    #[inline]
    pub(super) fn probe_to_center<'a>(&self, center: &'a [f64]) -> Probe<'a> {
        Probe {
            weight_above: self.weight_where_better,
            cap: self.cap_factor.map(|factor| Cap { side: Side::Below, factor }),
            ..Probe::plain(center, self.metric.metric)
        }
    }
}

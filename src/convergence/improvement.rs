//! How far one set of members has improved on another, as a share of the front's extent.

use super::snapshot::Snapshot;
use crate::nd::indicators::igd_plus;
use crate::space::{Sense, differ_by_rounding, flipped};

/// An objective's scale is at most this many times its interquartile range, so that far outliers
/// cannot hide the progress of the other members. Evenly spread values span two such ranges. A
/// lower limit would shrink the scale of ordinary fronts, and prolong their runs.
const MAX_INTERQUARTILE_RANGES: f64 = 4.0;

/// Scaled values are limited to this magnitude, so that every distance is finite. A lower limit
/// would hide changes among outliers.
const MAX_SCALED: f64 = 1e100;

/// A gap between an objective's values is left out of its scale if it is this many times as wide as
/// the rest of the range. The quartiles miss such a gap if many members are penalized.
const LEAST_IGNORED_GAP: f64 = 10.0;

/// The weight of an advance in one objective's best value. A mean over all members hardly shows
/// that a front widens. More weight would prolong ordinary runs for the sake of their ends.
const BEST_VALUE_WEIGHT: f64 = 0.5;

/// A loss of this many extents is more than thinning explains.
const LEAST_SETBACK: f64 = 1.0;

pub(super) enum Change {
    /// It is negative for a loss.
    Improvement(f64),
    /// The later members fall so far short that they do not continue the earlier ones.
    Setback,
}

/// Compares two sets of members with the same senses. `ideal` is that of the later one's archive.
///
/// The result is `None` only if a snapshot breaks its invariants.
pub(super) fn between(earlier: &Snapshot, later: &Snapshot, ideal: &[f64]) -> Option<Change> {
    let width = later.senses.len();
    // The quartiles are not symmetric, so a maximized objective must be mirrored before it is scaled.
    let mut scaled_earlier = earlier.minimized();
    let mut scaled_later = later.minimized();
    let senses = &vec![Sense::Minimize; width];
    let ideal: Vec<f64> = flipped(ideal, &later.senses).collect();
    let mut best_value_gain: f64 = 0.0;
    for objective in 0..width {
        let column =
            |rows: &[f64]| -> Vec<f64> { rows.chunks(width).map(|row| row[objective]).collect() };
        let scale = Scale::new(&column(&scaled_earlier), column(&scaled_later));
        let points = scaled_earlier.chunks_mut(width).chain(scaled_later.chunks_mut(width));
        for point in points {
            point[objective] = scale.apply(point[objective]);
        }
        let best = |rows: &[f64]| column(rows).into_iter().fold(f64::MAX, f64::min);
        let later_best = best(&scaled_later);
        // If thinning may evict the extremes, the members' best values come and go for ever.
        if later_best <= scale.apply(ideal[objective]) {
            best_value_gain = best_value_gain.max(best(&scaled_earlier) - later_best);
        }
    }
    let gain = igd_plus(scaled_earlier.chunks(width), scaled_later.chunks(width), senses).ok()?;
    let loss = igd_plus(scaled_later.chunks(width), scaled_earlier.chunks(width), senses).ok()?;
    if loss >= LEAST_SETBACK {
        return Some(Change::Setback);
    }
    let net_gain = gain - loss;
    let widening = BEST_VALUE_WEIGHT * best_value_gain;
    Some(Change::Improvement(if widening > net_gain.abs() { widening } else { net_gain }))
}

/// Maps one objective to units of the front's extent.
struct Scale {
    /// A half if differences of the values could overflow, and otherwise 1.
    factor: f64,
    /// A typical value. Subtracting it first keeps the precision under a large offset.
    origin: f64,
    /// It is positive and finite.
    extent: f64,
}

impl Scale {
    /// Each list has one objective's values, and at least one.
    fn new(earlier: &[f64], mut later: Vec<f64>) -> Self {
        let is_huge = earlier.iter().chain(&later).any(|value| value.abs() > f64::MAX / 2.0);
        let factor = if is_huge { 0.5 } else { 1.0 };
        for value in &mut later {
            *value *= factor;
        }
        // Without repeats, the quartiles differ even if most members share one value.
        later.sort_by(f64::total_cmp);
        later.dedup();

        let origin = later[(later.len() - 1) / 4];
        let extent = extent(&later).unwrap_or_else(|| {
            let earlier = earlier.iter().map(|value| value * factor);
            unit_without_extent(earlier, &later)
        });
        Self { factor, origin, extent }
    }

    fn apply(&self, value: f64) -> f64 {
        let offset = value * self.factor - self.origin;
        (offset / self.extent).clamp(-MAX_SCALED, MAX_SCALED)
    }
}

/// The range of distinct, rising values without far outliers, or `None` if nothing is left of it.
fn extent(values: &[f64]) -> Option<f64> {
    let last = values.len() - 1;
    let interquartile_range = values[3 * last / 4] - values[last / 4];
    let extent = range_without_gaps(values).min(MAX_INTERQUARTILE_RANGES * interquartile_range);
    (extent > 0.0).then_some(extent)
}

/// The range of distinct, rising values. Each gap that dwarfs the rest is left out, widest first,
/// as there may be penalties of several sizes.
fn range_without_gaps(values: &[f64]) -> f64 {
    let length = |part: &[f64]| {
        let [low, high] = [part[0], part[part.len() - 1]];
        if differ_by_rounding(low, high) { 0.0 } else { high - low }
    };
    let gaps = || values.windows(2).map(|pair| pair[1] - pair[0]);
    let mut range = length(values);
    let mut least_ignored = f64::INFINITY;
    while let Some(gap) = gaps().filter(|&gap| gap < least_ignored).reduce(f64::max) {
        // Of several gaps that are equally wide, none dwarfs the rest.
        let is_tied = gaps().filter(|&other| other == gap).count() > 1;
        let rest: f64 = values.chunk_by(|low, high| high - low < gap).map(length).sum();
        if is_tied || gap <= LEAST_IGNORED_GAP * rest {
            break;
        }
        range = rest;
        least_ignored = gap;
    }
    range
}

/// The unit of an objective in which the `later` values, which rise, have no extent: its own change.
fn unit_without_extent(earlier: impl Iterator<Item = f64>, later: &[f64]) -> f64 {
    let [low, high] = [later[0], later[later.len() - 1]];
    let change_from = |value: f64| {
        let above = later.partition_point(|&other| other < value);
        let neighbors = [later[above.saturating_sub(1)], later[above.min(later.len() - 1)]];
        let is_new = neighbors.iter().all(|&other| !differ_by_rounding(value, other));
        is_new.then(|| (value - neighbors[0]).abs().min((value - neighbors[1]).abs()))
    };
    let change = earlier.filter_map(change_from).reduce(f64::max);
    change.unwrap_or_else(|| {
        if differ_by_rounding(low, high) { low.abs().max(f64::MIN_POSITIVE) } else { high - low }
    })
}

//! The range of the objectives that contributions are scaled by, and that places the default
//! reference point.
//!
//! Its test for penalties is stricter than that of [`Scaling::Robust`](crate::Scaling::Robust). A
//! false alarm there only distorts distances, but here it would cut off a part of the front.

use crate::engine::SettingsNd;
use crate::engine_nd::rule::FrontView;
use crate::space::BoundingBox;

/// With fewer members than this, none counts as penalized.
const FEWEST_MEMBERS: usize = 5;

/// How many times as far from the best value as the next member a penalized one must lie. A smaller
/// factor would cut real tails off the front, and a greater one would miss mild penalties.
const PENALTY_FACTOR: f64 = 30.0;

/// Values that crowd more than this span orders of magnitude, and no gap after them is a surprise.
const MAX_CROWDING: f64 = 10.0;

/// With a fixed reference point: the range of the points inside its box, or of all if there is none.
pub(super) fn range_inside(settings: &SettingsNd, view: &FrontView<'_>) -> BoundingBox {
    let width = view.whole.low.len();
    let points = view.members.chunks(width).chain(view.newcomer);
    let is_any_inside = points.clone().any(|point| settings.is_inside(point));
    let mut range = BoundingBox::around(&[], width);
    for point in points.filter(|point| !is_any_inside || settings.is_inside(point)) {
        range.include(point);
    }
    range
}

/// With the default reference point: the range of the settled members, without penalties.
///
/// Newcomers count only in an objective that has no range without them. A far one would otherwise
/// move the reference point out for many evictions, even if it is rejected.
pub(super) fn range_of_settled(view: &FrontView<'_>) -> BoundingBox {
    let width = view.whole.low.len();
    let mut range = BoundingBox::around(view.members, width);
    if let Some(newcomer) = view.newcomer {
        range.include(newcomer);
    }
    for axis in 0..width {
        let settled = view.members.chunks(width).take(view.settled);
        let mut values: Vec<f64> = settled.map(|point| point[axis]).collect();
        values.sort_unstable_by(f64::total_cmp);
        if let &[best, .., worst] = without_penalties(&values)
            && best < worst
        {
            range.low[axis] = best;
            range.high[axis] = worst;
        }
    }
    // An objective that is constant but for rounding errors must not decide evictions. So its range
    // is made as long as its value, beside which those errors count for nothing.
    for axis in range.noisy_constants() {
        range.low[axis] = (range.low[axis] - range.low[axis].abs()).max(f64::MIN);
    }
    range
}

/// Rising values, up to the first wide gap in their last quarter.
///
/// On an unevenly sampled front, such as DTLZ4's, the values crowd near the best, and the rare ones
/// are far apart too. So a gap must be the wider, the more the values below it *crowd*: that is how
/// many times as far from the best value the last of them lies as the one three quarters along.
fn without_penalties(values: &[f64]) -> &[f64] {
    if values.len() < FEWEST_MEMBERS {
        return values;
    }
    // Halves cannot overflow.
    let offset = |index: usize| values[index] / 2.0 - values[0] / 2.0;
    let is_before_gap = |&index: &usize| {
        let crowding = offset(index) / offset(index * 3 / 4);
        crowding < MAX_CROWDING && offset(index + 1) / offset(index) > PENALTY_FACTOR * crowding
    };
    let last = values.len() - 1;
    let last_real = (last - values.len() / 4..last).find(is_before_gap);
    &values[..=last_real.unwrap_or(last)]
}

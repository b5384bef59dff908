//! Choosing among the many ways to cut exactly `k` spans within the optimal radius.
//!
//! Source: Dupin, Nielsen and Talbi, Algorithm 4 and section 6.2. Packing keeps an element back
//! for each span still to come, which Algorithm 4 does not. The paper balances by solving 2-center
//! on neighboring clusters; alone, that needs about K² passes to carry slack across K clusters, so
//! we first share the slack out by recursive halving.
//!
//! Every function returns `k + 1` rising cuts, and needs `0 < k <= len` and a radius that `k` spans
//! can meet.

use super::intervals::Intervals;
use super::radius_search::fewest_spans;
use super::spans::{Spans, Strides};
use crate::search::{bisect, gallop};

/// Which clustering to return when several share the optimal radius. None raises that radius.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Balance {
    /// Radii are evened out, by a quick heuristic.
    #[default]
    Radius,
    /// The largest cluster has as few points as the radius allows, and the rest are evened out.
    Size,
    /// Each cluster, from the best first objective on, takes as many points as it can.
    PackLeft,
    /// Each cluster, from the worst first objective back, takes as many points as it can.
    PackRight,
}

/// Passes over neighboring pairs, at most, so that balancing stays quick for any K.
const PASSES: usize = 12;

/// Neighbors whose radii differ by less than this share are even enough.
const TOLERANCE: f64 = 1.0 / 64.0;

impl Balance {
    pub(super) fn cuts(self, intervals: &Intervals<'_>, k: usize, radius: f64) -> Vec<usize> {
        match self {
            Self::Radius => by_radius(intervals, k, radius),
            Self::Size => by_size(intervals, k, radius),
            Self::PackLeft => pack::<false>(intervals, k, radius),
            Self::PackRight => pack::<true>(intervals, k, radius),
        }
    }
}

pub(super) fn pack<const MIRROR: bool>(spans: &impl Spans, k: usize, radius: f64) -> Vec<usize> {
    let (mut cuts, mut strides) = (vec![0; k + 1], Strides::default());
    for i in 1..=k {
        let reach = spans.stretch::<MIRROR>(cuts[i - 1], radius, &mut strides);
        cuts[i] = reach.index.min(spans.len() - (k - i));
    }
    if MIRROR {
        cuts.reverse();
        cuts.iter_mut().for_each(|cut| *cut = spans.len() - *cut);
    }
    cuts
}

pub(super) fn by_radius(spans: &impl Spans, k: usize, radius: f64) -> Vec<usize> {
    let mut cuts = halve(spans, k, radius, |earliest, latest, share| {
        let goal = spans.separation(earliest, latest) * share;
        let away = |cut| spans.separation(cut, latest);
        let guess = latest - ((latest - earliest) as f64 * share) as usize;
        let after = gallop(earliest + 1..latest, guess, |cut| away(cut) > goal);
        if away(after - 1) - goal < goal - away(after) { after - 1 } else { after }
    });
    settle(&mut cuts, |cuts| even_out_radii(spans, cuts));
    cuts
}

/// Where to cut two neighboring spans so that the dearer costs least, and then the two differ least.
fn even_out_radii(spans: &impl Spans, [start, cut, end]: [usize; 3]) -> usize {
    if end - start == 2 {
        return cut;
    }
    let costs = |cut| [spans.cost(start, cut), spans.cost(cut, end)];
    let score = |[left, right]: [f64; 2]| (left.max(right), (left - right).abs());
    let even_enough = |(dearer, gap): (f64, f64)| gap <= dearer * TOLERANCE;
    let [left, right] = costs(cut);
    let mut best = (cut, score([left, right]));
    if even_enough(best.1) {
        return cut;
    }
    let mut consider = |other: usize| {
        if other != best.0 && start < other && other < end {
            let score = score(costs(other));
            if score < best.1 {
                best = (other, score);
            }
        }
        best
    };
    // Among many points, cost grows about in step with size, and a guess by ratio is enough.
    let cost_of_a_step = left / (cut - start) as f64 + right / (end - cut) as f64;
    let (guess, score) =
        consider(cut.saturating_add_signed(((right - left) / cost_of_a_step) as isize));
    if even_enough(score) {
        return guess;
    }
    let turn = gallop(start + 1..end, guess, |cut| spans.cost(start, cut) < spans.cost(cut, end));
    consider(turn - 1);
    consider(turn).0
}

fn by_size(intervals: &Intervals<'_>, k: usize, radius: f64) -> Vec<usize> {
    let len = intervals.len();
    let max_size = bisect(len.div_ceil(k)..intervals.max_size.min(len), |max_size| {
        fewest_spans(&Intervals { max_size, ..*intervals }, radius, k).is_none()
    });
    let spans = Intervals { max_size, ..*intervals };
    let mut cuts = halve(&spans, k, radius, |earliest, latest, share| {
        latest - ((latest - earliest) as f64 * share).round() as usize
    });
    let mut strides = Strides::default();
    settle(&mut cuts, |[start, cut, end]| {
        let (left, right) = (cut - start, end - cut);
        match left.abs_diff(right) / 2 {
            0 => cut,
            shift if left < right => (cut + shift).min(spans.advance(start, radius, &mut strides)),
            shift => (cut - shift).max(spans.retreat(end, radius, &mut strides)),
        }
    });
    cuts
}

/// Fixes the middle cut, then treats each half alike.
///
/// Packing from the two ends gives the earliest and the latest place for the middle cut. All the
/// slack lies between them, and `choose(earliest, latest, share)` gives the left half its share.
fn halve(
    spans: &impl Spans,
    k: usize,
    radius: f64,
    choose: impl Fn(usize, usize, f64) -> usize,
) -> Vec<usize> {
    let mut cuts = vec![spans.len(); k + 1];
    cuts[0] = 0;
    // A half shares one end with its parent, so the packing from that end is already there.
    let mut latest = pack::<false>(spans, k, radius);
    let mut earliest = pack::<true>(spans, k, radius);
    let mut strides = Strides::default();
    let mut pending = vec![(0, k)];
    while let Some((first, last)) = pending.pop() {
        if last - first < 2 {
            continue;
        }
        let middle = first.midpoint(last);
        let low = earliest[middle].max(cuts[first] + (middle - first));
        let high = latest[middle].min(cuts[last] - (last - middle));
        let share = (middle - first) as f64 / (last - first) as f64;
        let cut = if low == high { low } else { choose(low, high, share) };
        cuts[middle] = cut;

        // Repack both halves from the new cut, until a packing rejoins its old course.
        let (mut reached, mut old) = (cut, latest[middle]);
        for slot in &mut latest[middle + 1..last] {
            if reached == old {
                break;
            }
            reached = spans.advance(reached, radius, &mut strides).min(spans.len() - 1);
            old = std::mem::replace(slot, reached);
        }
        (reached, old) = (cut, earliest[middle]);
        for slot in earliest[first + 1..middle].iter_mut().rev() {
            if reached == old {
                break;
            }
            reached = spans.retreat(reached, radius, &mut strides).max(1);
            old = std::mem::replace(slot, reached);
        }
        pending.extend([(middle, last), (first, middle)]);
    }
    cuts
}

/// Moves each inner cut to where `improve([before, cut, after])` wants it, until none moves.
fn settle(cuts: &mut [usize], mut improve: impl FnMut([usize; 3]) -> usize) {
    let k = cuts.len() - 1;
    let mut unsettled = vec![true; k + 1];
    for pass in 0..PASSES {
        let mut moved = false;
        for step in 1..k {
            let i = if pass % 2 == 0 { step } else { k - step };
            if std::mem::take(&mut unsettled[i]) {
                let cut = improve([cuts[i - 1], cuts[i], cuts[i + 1]]);
                if std::mem::replace(&mut cuts[i], cut) != cut {
                    (unsettled[i - 1], unsettled[i + 1], moved) = (true, true, true);
                }
            }
        }
        if !moved {
            break;
        }
    }
}

//! The default solver: a search on the radius, with a greedy sweep as its test.
//!
//! A sweep that passes lowers the upper bound to the radius it needed. One that fails raises the
//! lower bound to the least radius that would change it. Both bounds are values that were
//! measured, so they meet exactly on the optimum. Guesses affect only how soon.

use super::spans::{Reach, Spans, Strides};
use crate::space::{greater, lesser};

/// After this many sweeps the search only bisects, which takes at most 64 more.
const GUIDED_SWEEPS: usize = 24;

/// The least radius at which `k` spans cover everything. Some finite radius must do.
pub(super) fn least_radius(spans: &impl Spans, k: usize) -> f64 {
    let (mut low, mut high) = (0.0, f64::MAX);
    let (mut laid, mut last_laid) = (Vec::with_capacity(k), Vec::with_capacity(k));
    let mut guide = Guide::default();
    let mut radius = spans.separation(0, spans.len()) / (2 * k) as f64;
    for sweeps in 1.. {
        let sweep = sweep(spans, k, radius, &last_laid, &mut laid);
        std::mem::swap(&mut laid, &mut last_laid);
        if sweep.passed {
            high = sweep.bound;
        } else {
            low = sweep.bound;
        }
        if low >= high {
            break;
        }
        // Halving the bits takes as few steps near 1e-300 as near 1.
        let middle = f64::from_bits(low.to_bits().midpoint(high.to_bits()));
        let guess = guide.suggest(radius, &sweep);
        radius = match sweep.passed {
            _ if sweeps >= GUIDED_SWEEPS || guess.is_nan() => middle,
            true => guess.clamp(middle, high.next_down()),
            false => guess.clamp(low, middle),
        };
    }
    high
}

/// The fewest spans of cost at most `radius` that cover everything, unless that is over `limit`.
pub(super) fn fewest_spans(spans: &impl Spans, radius: f64, limit: usize) -> Option<usize> {
    let (mut cut, mut count, mut strides) = (0, 0, Strides::default());
    while cut < spans.len() {
        if count == limit {
            return None;
        }
        cut = spans.advance(cut, radius, &mut strides);
        count += 1;
    }
    Some(count)
}

struct Sweep {
    passed: bool,
    /// The new upper bound if the sweep passed, and the new lower bound if not.
    bound: f64,
    /// About how many spans the radius takes, as a multiple of those allowed.
    load: f64,
}

/// One span of a sweep. It starts where the one before it ends.
#[derive(Clone, Copy)]
struct Laid {
    reach: Reach,
    strides: Strides,
}

/// Lays up to `k` spans, each as long as `radius` allows.
///
/// The last sweep's span at the same place serves as the guess. Once the radius has nearly settled,
/// it mostly serves as the answer.
fn sweep(spans: &impl Spans, k: usize, radius: f64, last: &[Laid], laid: &mut Vec<Laid>) -> Sweep {
    let (mut cut, mut needed, mut next) = (0, 0.0, f64::INFINITY);
    let (mut old, mut old_start) = (0, 0);
    let mut strides = [spans.len() / (2 * k); 2];
    // The share of a span that the rest would take, were it cut by `radius`.
    let rest = |cut| spans.cost(cut, spans.len()).min(spans.separation(cut, spans.len())) / radius;
    laid.clear();
    while laid.len() < k {
        while let Some(span) = last.get(old).filter(|span| span.reach.index <= cut) {
            (old, old_start) = (old + 1, span.reach.index);
        }
        let known = last.get(old).inspect(|span| strides = span.strides).map(|span| span.reach);
        let reach = match known {
            Some(reach) if old_start == cut && reach.needed <= radius && radius < reach.next => {
                reach
            }
            _ => spans.stretch::<false>(cut, radius, &mut strides),
        };
        (needed, next) = (greater(needed, reach.needed), lesser(next, reach.next));
        laid.push(Laid { reach, strides });
        if reach.index == spans.len() {
            let load = ((laid.len() - 1) as f64 + rest(cut).min(1.0)) / k as f64;
            return Sweep { passed: true, bound: needed, load };
        }
        if reach.index == cut {
            return Sweep { passed: false, bound: next, load: 1.5 };
        }
        cut = reach.index;
    }
    let k = k as f64;
    let by_count = k * (spans.len() - cut) as f64 / cut as f64;
    let by_distance = rest(cut);
    let excess = if by_distance < 2.0 { by_distance } else { by_distance.min(by_count) };
    Sweep { passed: false, bound: next, load: 1.0 + excess / k }
}

/// Suggests the radius at which the load would be 1, by secant steps on the logarithms.
#[derive(Default)]
struct Guide {
    last: Option<Step>,
}

struct Step {
    radius: f64,
    load: f64,
    passed: bool,
    overshoot: f64,
}

impl Guide {
    fn suggest(&mut self, radius: f64, &Sweep { passed, load, .. }: &Sweep) -> f64 {
        let (mut slope, mut overshoot) = (1.0, 1.0);
        if let Some(last) = &self.last {
            let measured = (last.load / load).ln() / (radius / last.radius).ln();
            if measured.is_finite() {
                slope = measured.clamp(0.25, 1.5);
            }
            // Steps that keep falling short grow, so that the other bound moves too.
            if last.passed == passed {
                overshoot = last.overshoot * 2.0;
            }
        }
        self.last = Some(Step { radius, load, passed, overshoot });
        radius * load.powf(overshoot / slope)
    }
}

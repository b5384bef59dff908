//! K-center with the centers limited to some of the points, as the archive needs it.
//!
//! Here a cut is a candidate center, and a span is the gap between two chosen ones. Its cost is
//! the radius at which those two cover everything between them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter::successors;

use super::spans::{Reach, Spans, Strides, Walk};
use super::{balance, radius_search};
use crate::search::{bisect, gallop};
use crate::space::{Point, Ruler};

/// The `k` candidates that cover `points` with the least radius, as indices into `candidates`.
///
/// `candidates` are rising ranks in `points`, and `0 < k < candidates.len()`. With
/// `keep_extremes` and `k > 1`, the first and last candidates are chosen.
pub(crate) fn choose_centers(
    points: &[Point],
    candidates: &[usize],
    ruler: Ruler,
    k: usize,
    keep_extremes: bool,
) -> Vec<usize> {
    let gaps = Gaps { points, candidates, ruler, open_ended: !keep_extremes || k == 1 };
    let count = if gaps.open_ended { k + 1 } else { k - 1 };
    let few_too_many = gaps.len() - count <= count / 2;
    let cuts = few_too_many.then(|| drop_cheapest(&gaps, count)).flatten().unwrap_or_else(|| {
        balance::by_radius(&gaps, count, radius_search::least_radius(&gaps, count))
    });
    cuts.into_iter().filter_map(|cut| gaps.candidate(cut)).collect()
}

/// The cuts left by dropping the cheapest until `count` spans remain, if their radius is optimal.
///
/// With few to drop it mostly is. Such a choice also keeps the gaps other than the widest narrow,
/// which pays when the widest is later filled.
fn drop_cheapest(gaps: &Gaps<'_>, count: usize) -> Option<Vec<usize>> {
    let len = gaps.len();
    let mut neighbors: Vec<_> = (0..=len).map(|cut| [cut.saturating_sub(1), cut + 1]).collect();
    let entry =
        |cut: usize, [left, right]: [usize; 2]| Reverse((gaps.cost(left, right).to_bits(), cut));
    let mut queue: BinaryHeap<_> = (1..len).map(|cut| entry(cut, neighbors[cut])).collect();
    while queue.len() >= count {
        let queued @ Reverse((_, cut)) = queue.pop()?;
        let [left, right] = neighbors[cut];
        match entry(cut, [left, right]) {
            fresh if fresh == queued => (neighbors[left][1], neighbors[right][0]) = (right, left),
            dearer => queue.push(dearer),
        }
    }
    let cuts: Vec<_> = successors(Some(0), |&cut| (cut < len).then(|| neighbors[cut][1])).collect();
    let radius = cuts.windows(2).map(|pair| gaps.cost(pair[0], pair[1])).fold(0.0, f64::max);
    let beaten =
        radius > 0.0 && radius_search::fewest_spans(gaps, radius.next_down(), count).is_some();
    (!beaten).then_some(cuts)
}

/// The radius at which the points of the rising ranks `centers` cover all `points`.
pub(crate) fn radius_of_centers(points: &[Point], centers: &[usize], ruler: Ruler) -> f64 {
    let gaps = Gaps { points, candidates: centers, ruler, open_ended: true };
    (0..gaps.len()).map(|cut| gaps.cost(cut, cut + 1)).fold(0.0, f64::max)
}

struct Gaps<'a> {
    points: &'a [Point],
    candidates: &'a [usize],
    ruler: Ruler,
    /// Whether the first and last cuts stand for the ends of the front, with no center there.
    open_ended: bool,
}

impl Gaps<'_> {
    fn candidate(&self, cut: usize) -> Option<usize> {
        cut.checked_sub(usize::from(self.open_ended)).filter(|&i| i < self.candidates.len())
    }

    fn rank(&self, cut: usize) -> Option<usize> {
        self.candidate(cut).map(|i| self.candidates[i])
    }

    fn place(&self, cut: usize) -> Point {
        let open_end = if cut == 0 { 0 } else { self.points.len() - 1 };
        self.points[self.rank(cut).unwrap_or(open_end)]
    }
}

impl Spans for Gaps<'_> {
    fn len(&self) -> usize {
        if self.open_ended { self.candidates.len() + 1 } else { self.candidates.len() - 1 }
    }

    fn cost(&self, start: usize, end: usize) -> f64 {
        match (self.rank(start), self.rank(end)) {
            (None, None) => f64::INFINITY,
            (None, _) | (_, None) => self.separation(start, end),
            (Some(left), Some(right)) => {
                let ends = [self.points[left], self.points[right]];
                let turn = bisect(
                    left + 1..right,
                    #[inline(always)]
                    |i| self.ruler.leans_left(self.points[i], ends),
                );
                let before = self.ruler.distance(ends[0], self.points[turn - 1]);
                before.max(self.ruler.distance(self.points[turn], ends[1]))
            }
        }
    }

    fn stretch<const MIRROR: bool>(
        &self,
        start: usize,
        radius: f64,
        [first, second]: &mut Strides,
    ) -> Reach {
        let walk = Walk::<MIRROR> { points: self.points, ruler: &self.ruler };
        let extreme = self.points.len() - 1;
        let rank = |cut| match MIRROR {
            false => self.rank(cut),
            true => self.rank(self.len() - cut).map(|rank| extreme - rank),
        };
        let last = rank(self.len()).unwrap_or(extreme);
        let reach = match rank(start) {
            None => walk.hop(0, last, 1.0, radius, second),
            Some(center) => {
                let covered = walk.hop(center, last, 1.0, radius, first);
                if covered.index == last {
                    return covered.ending_at(self.len());
                }
                covered.then(walk.hop(covered.index + 1, last, 1.0, radius, second))
            }
        };
        let within = |cut| rank(cut).is_some_and(|rank| rank <= reach.index);
        reach.ending_at(gallop(start + 1..self.len() + 1, start + 2, within) - 1)
    }

    fn separation(&self, a: usize, b: usize) -> f64 {
        self.ruler.distance(self.place(a), self.place(b))
    }
}

//! What objectives are divided by, and the range that ignores outliers.

use std::borrow::Borrow;
use std::ops::Range;

use super::{BoundingBox, Error, Objective, Point, check_count, from_order_key, order_key};
use crate::search::bisect;

/// What each objective is divided by before a distance is measured.
///
/// Scaling affects only distances and radii. Objectives always come back in your own units. With
/// three or more objectives, one whose range is a mere rounding error counts as constant.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Scaling {
    /// Each objective is divided by its range over the front, so that the front spans 0 to 1 in
    /// each.
    Range,
    /// Each objective is divided by the given scale, which must be positive and finite.
    Fixed([f64; 2]),
    /// The objectives are not scaled, so distances are in their own units.
    None,
    /// Each objective is divided by its range without far outliers, such as penalized points.
    ///
    /// If there are no outliers, this is the same as [`Range`](Self::Range). An outlier does not
    /// affect the scale, but it is still a point of the front, and is covered like any other.
    ///
    /// To find the outliers, the members are sorted by the objective. A cutoff is placed ten times
    /// as far from the best value as the member three quarters of the way along. The cutoff then
    /// moves out past further members, until it meets a gap that is wider than the whole range so
    /// far. Values beyond it are outliers. Values that are far *better* than the rest are found in
    /// the same way.
    ///
    /// So up to a quarter of the members can be outliers at each end, and with fewer than five
    /// members none is. For N members with M objectives, that quarter shrinks to N / (M + 1) or
    /// √(6N) if either is less.
    Robust,
}

impl Scaling {
    /// Checks the scaling for two objectives.
    pub(crate) fn check(self) -> Result<(), Error> {
        let Self::Fixed(scales) = self else { return Ok(()) };
        match Objective::first_invalid(scales, is_valid_scale) {
            None => Ok(()),
            Some((objective, value)) => Err(Error::InvalidScale { objective, value }),
        }
    }

    /// Whether the scale changes with the front's range.
    pub(crate) fn follows_range(self) -> bool {
        match self {
            Self::Range | Self::Robust => true,
            Self::Fixed(_) | Self::None => false,
        }
    }

    /// The box whose sides are the ranges of two objectives, for a front with these `ends`.
    ///
    /// `member` gives each of `len` members by position.
    #[inline]
    pub(crate) fn range_2d(
        self,
        ends: [Point; 2],
        len: usize,
        member: impl Fn(usize) -> Point,
    ) -> BoundingBox<Point> {
        let whole = BoundingBox::from_ends(ends);
        if self != Self::Robust {
            return whole;
        }
        let rising_x = |index: usize| member(index)[0];
        let rising_y = |index: usize| member(len - 1 - index)[1];
        let [left, right] = robust_range([whole.low[0], whole.high[0]], len, 2, rising_x);
        let [bottom, top] = robust_range([whole.low[1], whole.high[1]], len, 2, rising_y);
        BoundingBox { low: [left, bottom], high: [right, top] }
    }

    /// As [`Self::range_2d`], for a sorted front of members alone. It may be empty.
    pub(crate) fn range_of_front(self, front: &[Point]) -> BoundingBox<Point> {
        let first = front.first().copied().unwrap_or_default();
        let last = front.last().copied().unwrap_or_default();
        self.range_2d([first, last], front.len(), |position| front[position])
    }
}

/// A [`Scaling`] whose fixed scales may be for any number of objectives.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ScalingNd {
    Range,
    Fixed(Box<[f64]>),
    None,
    Robust,
}

impl From<Scaling> for ScalingNd {
    fn from(scaling: Scaling) -> Self {
        match scaling {
            Scaling::Range => Self::Range,
            Scaling::Fixed(scales) => Self::Fixed(scales.into()),
            Scaling::None => Self::None,
            Scaling::Robust => Self::Robust,
        }
    }
}

impl ScalingNd {
    /// The same scaling, unless it has fixed scales for any number of objectives but two.
    pub(crate) fn for_two(&self) -> Option<Scaling> {
        match self {
            Self::Range => Some(Scaling::Range),
            Self::Fixed(scales) => scales[..].try_into().ok().map(Scaling::Fixed),
            Self::None => Some(Scaling::None),
            Self::Robust => Some(Scaling::Robust),
        }
    }

    /// Whether the scale changes with the front's range.
    pub(crate) fn follows_range(&self) -> bool {
        self.for_two().is_some_and(Scaling::follows_range)
    }

    /// The box whose sides are the ranges of any number of objectives.
    ///
    /// `whole` is the box around the front, and `members` are rows. A scaling that ignores the
    /// range still needs the front's rough size to avoid overflow, and takes that without outliers.
    pub(crate) fn range(&self, whole: BoundingBox, members: &[f64]) -> BoundingBox {
        let width = whole.low.len();
        self.range_by_columns(whole, || SortedColumns::of(members, width))
    }

    /// As [`Self::range`], for a caller that may have the members' values sorted already.
    pub(crate) fn range_by_columns<C: Borrow<SortedColumns>>(
        &self,
        whole: BoundingBox,
        members: impl FnOnce() -> C,
    ) -> BoundingBox {
        let mut range = whole;
        if *self == Self::Range {
            return range;
        }
        let width = range.low.len();
        for (axis, keys) in members().borrow().0.iter().enumerate() {
            let ends = [range.low[axis], range.high[axis]];
            let nth = |index: usize| from_order_key(keys[index]);
            [range.low[axis], range.high[axis]] = robust_range(ends, keys.len(), width, nth);
        }
        range
    }
}

/// For each objective, the rising [keys](order_key) of some points' values.
#[derive(Clone)]
pub(crate) struct SortedColumns(Vec<Vec<u64>>);

impl SortedColumns {
    pub(crate) fn of(rows: &[f64], width: usize) -> Self {
        let sorted_column = |axis: usize| {
            let mut keys: Vec<u64> = rows.chunks(width).map(|row| order_key(row[axis])).collect();
            keys.sort_unstable();
            keys
        };
        Self((0..width).map(sorted_column).collect())
    }
}

/// Checks fixed scales for `count` objectives, or for any number if that is not known.
pub(crate) fn check_scales(scales: &[f64], count: Option<usize>) -> Result<(), Error> {
    check_count(scales.len())?;
    if let Some(expected) = count.filter(|&count| count != scales.len()) {
        return Err(Error::ScaleCount { expected, found: scales.len() });
    }
    match scales.iter().position(|&scale| !is_valid_scale(scale)) {
        None => Ok(()),
        Some(index) => Err(Error::InvalidScaleAt { index, value: scales[index] }),
    }
}

fn is_valid_scale(scale: f64) -> bool {
    scale > 0.0 && scale.is_finite()
}

/// With fewer members than this, none counts as an outlier.
const FEWEST_MEMBERS: usize = 5;

/// How many times the range of the inner members a value must lie out to be an outlier. A smaller
/// factor would cut real tails off the front, and a larger one would miss mild penalties.
const FENCE_FACTOR: f64 = 10.0;

/// One objective's range `[low, high]` without outliers. `nth` gives `len` members' rising values.
#[inline]
fn robust_range(
    [low, high]: [f64; 2],
    len: usize,
    objectives: usize,
    nth: impl Fn(usize) -> f64,
) -> [f64; 2] {
    if len < FEWEST_MEMBERS {
        return [low, high];
    }
    // With many objectives, few members are far along any one of them.
    let share_of_members = (len - 1) / (objectives + 1).max(4);
    // A great many members crowd where the optimizer searched, so a quarter of them can be all the
    // rest of the front.
    let most_outliers = share_of_members.min(len.saturating_mul(6).isqrt());
    let suspects = len - 1 - most_outliers..len;
    let inner_low = nth(most_outliers);
    let inner_high = nth(suspects.start);

    // The low end is found as the high end of the front's mirror image, where all is negated.
    let mirrored_tail = Tail { origin: -inner_high, inlier: -inner_low, furthest: -low };
    let mirrored_nth = |index: usize| -nth(len - 1 - index);
    let mirrored_low = last_inlier(mirrored_tail, suspects.clone(), mirrored_nth);
    let low = -mirrored_low;

    let high_tail = Tail { origin: low, inlier: inner_high, furthest: high };
    [low, last_inlier(high_tail, suspects, nth)]
}

/// The high end of one objective's values.
struct Tail {
    /// The value from which distances are measured.
    origin: f64,
    /// The value of the first suspect, which is taken to be no outlier.
    inlier: f64,
    /// The end of the front.
    furthest: f64,
}

/// The furthest value of a tail that is no outlier. `nth` gives the rising values of the
/// `suspects`.
#[inline]
fn last_inlier(tail: Tail, mut suspects: Range<usize>, nth: impl Fn(usize) -> f64) -> f64 {
    let Tail { origin, mut inlier, furthest } = tail;
    // Halves cannot overflow.
    let offset = |value: f64| value / 2.0 - origin / 2.0;
    let mut fence = offset(inlier) * FENCE_FACTOR;
    while fence > 0.0 && offset(furthest) > fence {
        let is_within_fence = |index: usize| offset(nth(index)) <= fence;
        let last_within = bisect(suspects.start + 1..suspects.end, is_within_fence) - 1;
        if last_within == suspects.start {
            return inlier;
        }
        suspects.start = last_within;
        inlier = nth(last_within);
        fence = fence.max(offset(inlier) * 2.0);
    }
    furthest
}

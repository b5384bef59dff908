//! What objectives are divided by, and the range that ignores wild values.

use super::{Error, Objective, Point, check_count};
use crate::search::bisect;

/// What each objective is divided by before a distance is measured.
///
/// Scaling affects distances and radii only. Objectives always come back in the user's units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Scaling {
    /// Each objective's range over the front, so that the front spans the unit square.
    Range,
    /// The given scales, which must be positive and finite.
    Fixed([f64; 2]),
    /// Nothing: distances are in the objectives' own units.
    None,
    /// Each objective's range without its far outliers, such as penalized points. With none, it is
    /// [`Range`](Self::Range). An outlier is still a point of the front, and is covered as one.
    ///
    /// A fence stands ten times as far from the best value as the member three quarters along.
    /// It moves out over further members until it meets a gap wider than all the range so far.
    /// Values that are far *better* than the rest are fenced off likewise. So up to a quarter of
    /// the members can be outliers at each end, and it takes five members to tell one. Of N members
    /// with M objectives, that quarter shrinks to N / (M + 1) or √(6N) if either is less.
    Robust,
}

impl Scaling {
    pub(crate) fn check(self) -> Result<(), Error> {
        let Self::Fixed(scales) = self else { return Ok(()) };
        match Objective::first_invalid(scales, is_valid_scale) {
            None => Ok(()),
            Some((objective, value)) => Err(Error::InvalidScale { objective, value }),
        }
    }

    /// The corners of the box whose sides are the ranges, placed like the front's two `ends`.
    ///
    /// `member` gives each of `len` members by rank.
    #[inline]
    pub(crate) fn frame(
        self,
        ends @ [first, last]: [Point; 2],
        len: usize,
        member: impl Fn(usize) -> Point,
    ) -> [Point; 2] {
        if self != Self::Robust {
            return ends;
        }
        let [left, right] = robust_range([first[0], last[0]], len, 2, |i| member(i)[0]);
        let [bottom, top] = robust_range([last[1], first[1]], len, 2, |i| member(len - 1 - i)[1]);
        [[left, top], [right, bottom]]
    }

    /// As [`Self::frame`], for a sorted front of members alone. It may be empty.
    pub(crate) fn frame_of(self, front: &[Point]) -> [Point; 2] {
        let end = |point: Option<&Point>| point.copied().unwrap_or_default();
        self.frame([end(front.first()), end(front.last())], front.len(), |rank| front[rank])
    }
}

/// A [`Scaling`] for any number of objectives.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Scales {
    Range,
    Fixed(Box<[f64]>),
    None,
    Robust,
}

impl From<Scaling> for Scales {
    fn from(scaling: Scaling) -> Self {
        match scaling {
            Scaling::Range => Self::Range,
            Scaling::Fixed(scales) => Self::Fixed(scales.into()),
            Scaling::None => Self::None,
            Scaling::Robust => Self::Robust,
        }
    }
}

impl Scales {
    /// `count` is the number of objectives, if that is known.
    pub(crate) fn check(&self, count: Option<usize>) -> Result<(), Error> {
        let Self::Fixed(scales) = self else { return Ok(()) };
        check_count(scales.len())?;
        if let Some(expected) = count.filter(|&count| count != scales.len()) {
            return Err(Error::ScaleCount { expected, found: scales.len() });
        }
        let Some(index) = scales.iter().position(|&scale| !is_valid_scale(scale)) else {
            return Ok(());
        };
        Err(Error::InvalidScaleAt { index, value: scales[index] })
    }

    /// The same scaling, once [`Self::check`] has passed for two objectives.
    pub(crate) fn for_two(&self) -> Scaling {
        match self {
            Self::Range => Scaling::Range,
            Self::Fixed(scales) => Scaling::Fixed([scales[0], scales[1]]),
            Self::None => Scaling::None,
            Self::Robust => Scaling::Robust,
        }
    }
}

fn is_valid_scale(scale: f64) -> bool {
    scale > 0.0 && scale.is_finite()
}

/// One objective's range `[low, high]` without outliers. `nth` gives `len` members' rising values.
#[inline]
pub(crate) fn robust_range(
    [low, high]: [f64; 2],
    len: usize,
    objectives: usize,
    nth: impl Fn(usize) -> f64,
) -> [f64; 2] {
    if len < 5 {
        return [low, high];
    }
    // With many objectives, few members are far along any one of them. And a great many members
    // crowd where the optimizer searched, so a quarter of them can be all the rest of the front.
    let most_outliers = ((len - 1) / (objectives + 1).max(4)).min(len.saturating_mul(6).isqrt());
    let outer = len - 1 - most_outliers..len;
    let (early, late) = (nth(most_outliers), nth(outer.start));
    let low = -fence_off([-late, -early, -low], outer.clone(), |i| -nth(len - 1 - i));
    [low, fence_off([low, late, high], outer, nth)]
}

/// The furthest value from `origin` that is no outlier.
///
/// `inside` is the first of the members `outer`, and `furthest` the end of the whole front.
#[inline]
fn fence_off(
    [origin, mut inside, furthest]: [f64; 3],
    mut outer: std::ops::Range<usize>,
    nth: impl Fn(usize) -> f64,
) -> f64 {
    // Halves cannot overflow.
    let away = |value: f64| value / 2.0 - origin / 2.0;
    let mut fence = away(inside) * 10.0;
    while fence > 0.0 && away(furthest) > fence {
        let last = bisect(outer.start + 1..outer.end, |i| away(nth(i)) <= fence) - 1;
        if last == outer.start {
            return inside;
        }
        (outer.start, inside) = (last, nth(last));
        fence = fence.max(away(inside) * 2.0);
    }
    furthest
}

//! Distances: the metric, the scaling, and the ruler that applies both.

use super::{Objective, Point};
use crate::Error;

/// How the differences in the two objectives combine into a distance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// The straight-line distance (L2).
    #[default]
    Euclidean,
    /// The sum of the two differences (L1).
    Manhattan,
    /// The greater of the two differences (L∞).
    Chebyshev,
}

impl Metric {
    #[inline]
    fn norm(self, [dx, dy]: [f64; 2]) -> f64 {
        match self {
            Self::Euclidean => (dx * dx + dy * dy).sqrt(),
            Self::Manhattan => dx.abs() + dy.abs(),
            Self::Chebyshev => dx.abs().max(dy.abs()),
        }
    }
}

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
}

impl Scaling {
    pub(crate) fn check(self) -> Result<(), Error> {
        let Self::Fixed(scales) = self else { return Ok(()) };
        match Objective::first_invalid(scales, |scale| scale > 0.0 && scale.is_finite()) {
            None => Ok(()),
            Some((objective, value)) => Err(Error::InvalidScale { objective, value }),
        }
    }
}

/// Distances between these bounds can be squared with no overflow and no loss of precision.
const TINY: f64 = 1e-140;
const HUGE: f64 = 1e140;

/// 2⁶⁰⁰. Multiplying by a power of two is exact, and this one brings any `f64` within the bounds.
const ZOOM: f64 = f64::from_bits((1023 + 600) << 52);

/// Measures scaled distances.
///
/// Every step is correctly rounded, so a distance never shrinks as two points move apart. All the
/// searches along a front rely on that, which is why this does not call `hypot`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ruler {
    metric: Metric,
    /// A power of two for each axis that keeps a range and its reciprocal representable.
    zoom: [f64; 2],
    weight: [f64; 2],
}

impl Ruler {
    pub(crate) fn unscaled(metric: Metric) -> Self {
        Self { metric, zoom: [1.0; 2], weight: [1.0; 2] }
    }

    /// The ruler for a front with these two ends.
    pub(crate) fn new(metric: Metric, scaling: Scaling, [first, last]: [Point; 2]) -> Self {
        let mut ruler = Self::unscaled(metric);
        match scaling {
            Scaling::None => {}
            Scaling::Fixed(scales) => ruler.weight = scales.map(|s| s.recip().min(f64::MAX)),
            Scaling::Range => {
                for axis in (0..2).filter(|&axis| first[axis] != last[axis]) {
                    let zoom = match (last[axis] - first[axis]).abs() {
                        ..TINY => ZOOM,
                        HUGE.. => ZOOM.recip(),
                        _ => 1.0,
                    };
                    ruler.zoom[axis] = zoom;
                    ruler.weight[axis] = (last[axis] * zoom - first[axis] * zoom).abs().recip();
                }
            }
        }
        ruler
    }

    /// The ruler for a sorted front, which may be empty.
    pub(crate) fn for_front(metric: Metric, scaling: Scaling, front: &[Point]) -> Self {
        let end = |point: Option<&Point>| point.copied().unwrap_or_default();
        Self::new(metric, scaling, [end(front.first()), end(front.last())])
    }

    /// The scaled difference `to - from` on each axis.
    #[inline]
    pub(crate) fn offsets(&self, from: Point, to: Point) -> [f64; 2] {
        [0, 1].map(|i| (to[i] * self.zoom[i] - from[i] * self.zoom[i]) * self.weight[i])
    }

    /// The distance, which saturates at `f64::MAX`.
    #[inline]
    pub(crate) fn distance(&self, a: Point, b: Point) -> f64 {
        self.part_of_distance(a, b, 1.0)
    }

    /// The distance times `part`, which is 1 or ½. Half may fit where the whole would overflow.
    #[inline]
    pub(crate) fn part_of_distance(&self, a: Point, b: Point, part: f64) -> f64 {
        let distance = self.metric.norm(self.offsets(a, b));
        if (TINY..HUGE).contains(&distance) {
            distance * part
        } else {
            self.part_of_extreme_distance(a, b, part, distance < TINY)
        }
    }

    #[cold]
    fn part_of_extreme_distance(&self, a: Point, b: Point, part: f64, tiny: bool) -> f64 {
        if tiny {
            return self.metric.norm(self.offsets(a, b).map(|d| d * ZOOM)) * part / ZOOM;
        }
        // Quartered coordinates cannot overflow when subtracted.
        let quarters = self.offsets(a.map(|v| v / 4.0), b.map(|v| v / 4.0));
        (self.metric.norm(quarters.map(|d| d / ZOOM)) * (4.0 * part) * ZOOM).min(f64::MAX)
    }

    /// How far `point` is from the nearer of two centers.
    #[inline]
    pub(crate) fn distance_to_nearer(&self, point: Point, [a, b]: [Point; 2]) -> f64 {
        self.distance(a, point).min(self.distance(point, b))
    }

    /// Whether `point`, on a front, lies strictly nearer to `left` than to `right`.
    ///
    /// Along the front from `left` to `right` this is true and then false.
    #[inline]
    pub(crate) fn leans_left(&self, point: Point, [left, right]: [Point; 2]) -> bool {
        self.distance(left, point) < self.distance(point, right)
    }
}

//! The optimal radius as a function of K, and its elbow.
//!
//! Source: Dupin, Nielsen and Talbi, section 6.5, which names the elbow technique without
//! defining it.

use std::iter::{Copied, Zip};
use std::ops::Range;
use std::slice;

/// The covering radius for each number of clusters up to K. With two objectives, each radius is
/// optimal.
///
/// [`KCenter::radius_curve`](super::KCenter::radius_curve) returns it.
#[derive(Clone, Debug, PartialEq)]
pub struct RadiusCurve {
    least_k: usize,
    max_k: usize,
    /// From `least_k` up to `max_k` or the size of the front, whichever is less.
    radii: Vec<f64>,
}

impl RadiusCurve {
    pub(crate) fn new(least_k: usize, max_k: usize, radii: Vec<f64>) -> Self {
        Self { least_k, max_k, radii }
    }

    /// Returns the radius for `k` clusters. O(1).
    ///
    /// It is `None` if `k` is 0, is more than K, or is too few for the maximum cluster size.
    pub fn radius(&self, k: usize) -> Option<f64> {
        if !(self.least_k..=self.max_k).contains(&k) {
            return None;
        }
        // With more clusters than points, the radius stays 0.
        Some(self.radii.get(k - self.least_k).copied().unwrap_or(0.0))
    }

    /// Iterates over the pairs `(k, radius)` in order of increasing `k`. O(1) per pair.
    ///
    /// The pairs end at K or at the number of points, whichever is less.
    pub fn iter(
        &self,
    ) -> impl DoubleEndedIterator<Item = (usize, f64)> + ExactSizeIterator + Clone {
        self.into_iter()
    }

    /// Returns the `k` beyond which more clusters shrink the radius only a little, or `None` for an
    /// empty front.
    ///
    /// The elbow is the point of the curve that lies furthest below the line between the curve's
    /// ends. On a tie it is the smallest such `k`. A front that consists of separate groups has a
    /// sharp elbow. A smooth front has none, and the answer is then near the square root of K.
    ///
    /// # Complexity
    /// O(K).
    pub fn elbow(&self) -> Option<usize> {
        let first = *self.radii.first()?;
        let last = *self.radii.last()?;
        let steps = (self.radii.len() - 1) as f64;
        let mut elbow = self.least_k;
        let mut greatest_depth = 0.0;
        for (step, (k, radius)) in self.iter().enumerate() {
            let depth = (first - radius) / (first - last) - step as f64 / steps;
            // A flat curve gives NaN, which is never deeper.
            if depth > greatest_depth {
                elbow = k;
                greatest_depth = depth;
            }
        }
        Some(elbow)
    }
}

impl<'a> IntoIterator for &'a RadiusCurve {
    type Item = (usize, f64);
    type IntoIter = Zip<Range<usize>, Copied<slice::Iter<'a, f64>>>;

    fn into_iter(self) -> Self::IntoIter {
        let counts = self.least_k..self.least_k + self.radii.len();
        counts.zip(self.radii.iter().copied())
    }
}

//! Objectives together with a constraint violation.

use super::Error;
use super::{Point, Signs};

/// What evaluating a solution gave: two objectives and a constraint violation.
///
/// Wherever an `Evaluation` is asked for, a plain `[f64; 2]` serves as a feasible one.
///
/// Less violation dominates more, whatever the objectives, so a feasible solution dominates every
/// infeasible one. At equal violation the objectives decide.
///
/// ```
/// use pareto_archive::{Evaluation, ParetoArchive};
///
/// let mut archive = ParetoArchive::new(10)?;
/// archive.insert(Evaluation::constrained([1.0, 1.0], 0.3), "too heavy")?;
/// assert!(!archive.is_feasible());
///
/// archive.insert([8.0, 9.0], "poor but feasible")?;
/// assert!(archive.is_feasible());
/// assert_eq!(archive.len(), 1);
/// # Ok::<(), pareto_archive::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Evaluation {
    objectives: [f64; 2],
    violation: f64,
}

impl Evaluation {
    /// Objectives with the total amount by which the solution breaks its constraints.
    ///
    /// A violation of 0 or less is feasible, and infinity is the worst. NaN is an error in the
    /// call that receives the evaluation.
    #[inline]
    pub fn constrained(objectives: [f64; 2], violation: f64) -> Self {
        Self { objectives, violation }
    }

    /// The objectives, as given.
    #[inline]
    pub fn objectives(&self) -> [f64; 2] {
        self.objectives
    }

    /// The violation, as given.
    #[inline]
    pub fn violation(&self) -> f64 {
        self.violation
    }

    /// The minimized point and the violation, which is 0.0 for all that is feasible.
    #[inline]
    pub(crate) fn checked(self, signs: Signs) -> Result<(Point, f64), Error> {
        let point = signs.point(self.objectives)?;
        if self.violation.is_nan() {
            return Err(Error::NanViolation { position: None });
        }
        Ok((point, if self.violation > 0.0 { self.violation } else { 0.0 }))
    }
}

impl From<[f64; 2]> for Evaluation {
    #[inline]
    fn from(objectives: [f64; 2]) -> Self {
        Self::constrained(objectives, 0.0)
    }
}

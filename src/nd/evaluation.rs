//! What an offer is made of, and the door through which it enters.

use crate::space::{Coordinates, Error, Point, Sense, Signs, checked_violation, minimized};

/// Objectives together with a constraint violation, as in [`Evaluation`](crate::Evaluation).
///
/// ```
/// use pareto_archive::nd::{Evaluation, ParetoArchive};
///
/// let mut archive = ParetoArchive::new(10)?;
/// archive.insert(Evaluation::constrained([1.0, 1.0, 1.0], 0.3), "too heavy")?;
/// archive.insert(vec![8.0, 9.0, 7.0], "poor but feasible")?;
/// assert!(archive.is_feasible() && archive.len() == 1);
/// # Ok::<(), pareto_archive::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Evaluation<O> {
    objectives: O,
    violation: f64,
}

impl<O: AsRef<[f64]>> Evaluation<O> {
    /// Objectives with the total amount by which the solution breaks its constraints.
    ///
    /// A violation of 0 or less is feasible, and infinity is the worst. NaN is an error in the
    /// call that receives the evaluation.
    pub fn constrained(objectives: O, violation: f64) -> Self {
        Self { objectives, violation }
    }
}

/// An [`Evaluation`], or a slice, array or `Vec` of objectives, which counts as feasible.
pub trait Evaluated {
    /// The objectives, as given.
    fn objectives(&self) -> &[f64];

    /// The violation, as given.
    fn violation(&self) -> f64;
}

impl<O: AsRef<[f64]>> Evaluated for O {
    #[inline]
    fn objectives(&self) -> &[f64] {
        self.as_ref()
    }

    #[inline]
    fn violation(&self) -> f64 {
        0.0
    }
}

impl<O: AsRef<[f64]>> Evaluated for Evaluation<O> {
    #[inline]
    fn objectives(&self) -> &[f64] {
        self.objectives.as_ref()
    }

    #[inline]
    fn violation(&self) -> f64 {
        self.violation
    }
}

impl<O: AsRef<[f64]>> Evaluated for &Evaluation<O> {
    #[inline]
    fn objectives(&self) -> &[f64] {
        self.objectives.as_ref()
    }

    #[inline]
    fn violation(&self) -> f64 {
        self.violation
    }
}

/// The senses, or none until the first valid point fixes their number.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Senses(pub Vec<Sense>);

impl Senses {
    /// Senses that the user gave.
    pub(super) fn given(senses: &[Sense]) -> Result<Self, Error> {
        crate::space::check_count(senses.len())?;
        Ok(Self(senses.to_vec()))
    }

    pub(super) fn count(&self) -> Option<usize> {
        (!self.0.is_empty()).then_some(self.0.len())
    }

    /// The minimized point. Before the number is fixed, any will do.
    #[inline(always)]
    pub(super) fn point(&self, objectives: &[f64]) -> Result<Coordinates, Error> {
        match self.count() {
            Some(_) => minimized(objectives, &self.0),
            None => minimized(objectives, &vec![Sense::Minimize; objectives.len()]),
        }
    }

    #[inline(always)]
    pub(super) fn check(&self, evaluation: &impl Evaluated) -> Result<(Coordinates, f64), Error> {
        Ok((self.point(evaluation.objectives())?, checked_violation(evaluation.violation())?))
    }

    /// A shortcut for a valid offer of two objectives, which takes so little time that it shows.
    #[inline(always)]
    pub(super) fn check_pair(&self, evaluation: &impl Evaluated) -> Option<(Point, f64)> {
        let signs = Signs::new(self.0[..].try_into().ok()?);
        let point = signs.point(evaluation.objectives().try_into().ok()?).ok()?;
        Some((point, checked_violation(evaluation.violation()).ok()?))
    }

    /// Fixes the number of objectives, unless it is fixed, and says whether it did.
    #[inline]
    pub(super) fn fix(&mut self, count: usize) -> bool {
        let was_open = self.0.is_empty();
        if was_open {
            self.0.resize(count, Sense::Minimize);
        }
        was_open
    }

    /// The minimized rows of many points.
    pub(super) fn rows(
        &mut self,
        points: impl IntoIterator<Item: AsRef<[f64]>>,
    ) -> Result<Vec<f64>, Error> {
        let mut rows = Vec::new();
        for (position, objectives) in points.into_iter().enumerate() {
            let point = self.point(objectives.as_ref()).map_err(|error| error.at(position))?;
            self.fix(point.len());
            rows.extend_from_slice(&point);
        }
        Ok(rows)
    }
}

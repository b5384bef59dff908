//! Which way each objective is better.

use std::fmt;

use smallvec::SmallVec;

use super::Error;
use super::Point;

/// Whether less or more of an objective is better.
///
/// With the `serde` feature it is written and read as `minimize` or `maximize`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Sense {
    /// Less is better.
    #[default]
    Minimize,
    /// More is better.
    Maximize,
}

/// One of the two objectives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Objective {
    /// The objective at index 0.
    First,
    /// The objective at index 1.
    Second,
}

impl Objective {
    /// The first of two values that fails `valid`, with its objective.
    #[inline]
    pub(crate) fn first_invalid(
        [a, b]: [f64; 2],
        valid: impl Fn(f64) -> bool,
    ) -> Option<(Self, f64)> {
        match (valid(a), valid(b)) {
            (true, true) => None,
            (true, false) => Some((Self::Second, b)),
            (false, _) => Some((Self::First, a)),
        }
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::First => "first objective",
            Self::Second => "second objective",
        })
    }
}

/// Converts between the user's objectives and minimized points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Signs([f64; 2]);

impl Signs {
    #[inline]
    pub(crate) fn new(senses: [Sense; 2]) -> Self {
        Self(senses.map(|sense| match sense {
            Sense::Minimize => 1.0,
            Sense::Maximize => -1.0,
        }))
    }

    pub(crate) fn senses(self) -> [Sense; 2] {
        self.0.map(|sign| if sign > 0.0 { Sense::Minimize } else { Sense::Maximize })
    }

    /// Converts either way: the flip is exact and its own inverse.
    #[inline]
    pub(crate) fn flip(self, values: [f64; 2]) -> [f64; 2] {
        [values[0] * self.0[0], values[1] * self.0[1]]
    }

    /// The door through which the user's objectives enter.
    #[inline]
    pub(crate) fn point(self, objectives: [f64; 2]) -> Result<Point, Error> {
        match Objective::first_invalid(objectives, f64::is_finite) {
            None => Ok(self.flip(objectives)),
            Some((objective, value)) => Err(Error::NotFinite { objective, value, position: None }),
        }
    }

    /// The same door for many points, each paired with its position in the input.
    pub(crate) fn numbered_points(
        self,
        objectives: impl IntoIterator<Item = [f64; 2]>,
    ) -> Result<Vec<(Point, usize)>, Error> {
        let numbered = objectives.into_iter().zip(0..);
        numbered
            .map(|(values, position)| match self.point(values) {
                Ok(point) => Ok((point, position)),
                Err(error) => Err(error.at(position)),
            })
            .collect()
    }
}

/// The most objectives that a point may have.
pub const MAX_OBJECTIVES: usize = 1024;

/// A minimized point of any number of objectives. The usual numbers need no heap.
pub(crate) type Coordinates = SmallVec<[f64; 8]>;

pub(crate) fn check_count(found: usize) -> Result<(), Error> {
    if (1..=MAX_OBJECTIVES).contains(&found) {
        Ok(())
    } else {
        Err(Error::ObjectiveCount { found })
    }
}

/// As [`Signs::flip`], for any number of objectives.
#[inline]
pub(crate) fn flipped(values: &[f64], senses: &[Sense]) -> impl Iterator<Item = f64> {
    let flip = |(&value, sense): (&f64, &Sense)| match sense {
        Sense::Minimize => value,
        Sense::Maximize => -value,
    };
    values.iter().zip(senses).map(flip)
}

/// As [`Signs::point`], for any number of objectives.
#[inline]
pub(crate) fn minimized(objectives: &[f64], senses: &[Sense]) -> Result<Coordinates, Error> {
    let (expected, found) = (senses.len(), objectives.len());
    if found != expected {
        return Err(Error::WrongLength { expected, found, position: None, in_reference: false });
    }
    check_count(found)?;
    match objectives.iter().position(|value| !value.is_finite()) {
        None => Ok(flipped(objectives, senses).collect()),
        Some(index) => Err(Error::NotFiniteAt {
            index,
            value: objectives[index],
            position: None,
            in_reference: false,
        }),
    }
}

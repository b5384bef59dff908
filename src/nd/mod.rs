//! The same API as the crate's root, for any number of objectives.
//!
//! A point is a slice, an array or a `Vec` of 1 to [`MAX_OBJECTIVES`] values. In the complexities,
//! M is the number of objectives.
//!
//! ```
//! use pareto_archive::nd::ParetoArchive;
//!
//! let mut archive = ParetoArchive::new(50)?;
//! for step in 0..2500 {
//!     let (a, b) = (f64::from(step % 50), f64::from(step / 50));
//!     archive.insert([a, b, 100.0 - a - b], step)?; // all minimized
//! }
//! assert_eq!(archive.len(), 50);
//! for member in archive.representatives(5)? {
//!     println!("step {} gives {:?}", member.item(), member.objectives());
//! }
//! # Ok::<(), pareto_archive::Error>(())
//! ```
//!
//! With two objectives, everything here runs the exact algorithms of the crate's root, and gives
//! identical results. With more, choosing the best subset is NP-hard. A single eviction is still
//! the best by the measure that [`ParetoArchive`] describes, but removing many members at once is a
//! heuristic.

mod archive;
mod builder;
mod changes;
#[cfg(feature = "serde")]
mod checkpoint;
mod evaluation;
mod front;
pub mod indicators;
mod iter;
mod kcenter;
mod member;
mod queries;
mod survival;
#[cfg(test)]
mod tests;

pub use archive::ParetoArchive;
pub use builder::ArchiveBuilder;
pub use evaluation::{Evaluated, Evaluation};
pub use front::{Front, non_dominated, sieve};
pub use iter::Iter;
pub use kcenter::{Clustering, KCenter};
pub use member::Member;
pub use survival::Survival;

pub use crate::ranking::Duplicates;
pub use crate::space::MAX_OBJECTIVES;

/// An [`Outcome`](crate::Outcome) for any number of objectives.
pub type Outcome<T> = crate::archive::Outcome<T, Member<T>>;

/// A [`BatchOutcome`](crate::BatchOutcome) for any number of objectives.
pub type BatchOutcome<T> = crate::archive::BatchOutcome<T, Member<T>>;

/// A [`Selector`](crate::Selector) for any number of objectives.
pub type Selector<'a, T> = crate::selection::Selector<'a, T, Member<T>>;

/// An [`IntoIter`](crate::IntoIter) for any number of objectives.
pub type IntoIter<T> = crate::archive::IntoIter<T, Member<T>>;

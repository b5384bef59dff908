//! A bounded two-objective Pareto archive, thinned by exact K-center clustering.

#![warn(missing_docs)]

mod archive;
mod error;
mod front;
pub mod indicators;
mod kcenter;
mod search;
mod selection;
mod space;

pub use archive::{
    ArchiveBuilder, BatchOutcome, IntoIter, Iter, Member, MemoryLimit, Outcome, ParetoArchive,
    Rejected, Scalarization, Verdict,
};
pub use error::Error;
pub use front::Front;
pub use kcenter::{Algorithm, Balance, Ball, Cluster, Clustering, KCenter, RadiusCurve};
pub use selection::{RandomSource, Selector, Survival, UniformFn};
pub use space::{Evaluation, Metric, Objective, Scaling, Sense};

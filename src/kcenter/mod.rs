//! Exact K-center clustering of a front, and exact choice of a subset by radius or by area.

mod area;
mod balance;
mod clustering;
mod curve;
mod dynamic;
mod gaps;
mod intervals;
mod one_center;
mod problem;
mod radius_search;
mod spans;
mod subset;

pub use balance::Balance;
pub use clustering::{Ball, Cluster, Clustering};
pub use curve::RadiusCurve;
pub(crate) use gaps::SortedCandidates;
pub(crate) use problem::cluster_cuts;
pub use problem::{Algorithm, KCenter};

//! Exact K-center clustering of a front.

mod balance;
mod clustering;
mod curve;
mod dynamic;
mod intervals;
mod one_center;
mod problem;
mod radius_search;
mod spans;
mod subset;

pub use balance::Balance;
pub use clustering::{Ball, Cluster, Clustering};
pub use curve::RadiusCurve;
pub(crate) use problem::cluster_cuts;
pub use problem::{Algorithm, KCenter};
pub(crate) use subset::{choose_centers, radius_of_centers};

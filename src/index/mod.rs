//! Spatial indexes for any number of objectives. They answer queries and decide nothing.
//!
//! | Type | Answers |
//! | --- | --- |
//! | [`DominanceIndex`] | Which points dominate this one, and which does it dominate? |
//! | [`DistanceIndex`] | Which rows are near this point? |
//! | [`DelimiterSearch`] | Which of those rows bound the region that a point alone dominates? |
//! | [`Tournament`] | Which of many changing keys is the least? |
//! | [`MinVec`] | The same for a list of floats that grows and shrinks. |
//!
//! Both indexes are one kind of tree of bounding boxes, in `tree.rs`. All vector instructions are
//! in `simd`. No answer depends on a tree's layout or on the processor, except for the order of a
//! list where a method says so.

mod delimiters;
mod distance;
mod dominance;
mod key_map;
mod min_vec;
mod node;
mod packing;
mod probe;
mod rows;
pub(crate) mod simd;
mod tournament;
mod tree;

pub(crate) use delimiters::DelimiterSearch;
pub(crate) use distance::{DistanceIndex, Magnitudes, Neighbor, RegionColumns};
pub(crate) use dominance::{DominanceIndex, PointId, PointIds};
pub(crate) use min_vec::MinVec;
pub(crate) use probe::{Cap, Probe, Side};
pub(crate) use rows::Rows;
pub(crate) use tournament::{Key, Tournament};

#[cfg(test)]
pub(crate) mod tests;

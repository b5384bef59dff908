//! Choosing leaders, parents and survivors.

mod random;
mod selector;
mod survival;

pub use random::{RandomSource, UniformFn};
pub use selector::Selector;
pub use survival::Survival;

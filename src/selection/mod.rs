//! Choosing leaders, parents and survivors.

mod population;
mod random;
mod rare;
mod selector;
mod sparseness;
mod survival;

pub(crate) use population::Population;
pub use random::{RandomSource, UniformFn};
pub use selector::Selector;
pub use survival::Survival;

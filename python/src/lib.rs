//! The Python face of `pareto-archive`. It converts and hands over, and holds no algorithm.

#![allow(clippy::doc_lazy_continuation, reason = "docstrings are in NumPy's style, not Markdown")]

mod archive;
mod convergence;
mod docs;
mod error;
mod functions;
mod input;
mod interrupt;
mod item;
mod lock;
mod settings;

use pyo3::prelude::*;

// The archive's lock relies on the GIL to keep clear of the garbage collector.
#[pymodule(gil_used = true)]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::archive::ParetoArchive;
    #[pymodule_export]
    use crate::convergence::StoppingRule;
    #[pymodule_export]
    use crate::functions::_read_rows;
    #[pymodule_export]
    use crate::functions::indicators::{
        additive_epsilon, covering_radius, dominated_count, hypervolume, hypervolume_estimate, igd,
        igd_plus,
    };
    #[pymodule_export]
    use crate::functions::ranking::{non_dominated, non_dominated_ranks, sparseness, survivors};
    #[pymodule_export]
    use crate::functions::subsets::{k_center, radius_curve, representatives};

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::lock::watch_forks(module.py())
    }
}
